"""What an applicant sees of a report whose study has not said what more they may see."""

from engine import Finding, Report
from engine.report.face import STATUS_LABELS, Curves
from engine.wording import Phrase

# These say what was assessed and how it came out. They cannot hold any of the operator's data.
REPORT_HEAD = ("format", "kind", "verdict", "rulebook", "edition", "engine_version")
# The plain fields of a finding, for a study that lets applicants see its figures.
FINDING_FIGURES = ("id", "status", "clause", "value", "limit", "unit", "frequency_hz", "bound")


def outline_of(report: Report) -> Report:
    """The verdict and each finding's result, without any value, sentence, assumption, remedy or curve."""
    findings = [outline_of_finding(each) for each in report.findings]
    return Report(
        **{name: getattr(report, name) for name in REPORT_HEAD},
        message="",
        wording=Phrase(template=STATUS_LABELS[report.verdict]),
        findings=findings,
        assumptions=[],
        curves=Curves(),
    )


def outline_of_finding(finding: Finding) -> Finding:
    """The finding's result and its conditions, without any value or sentence of its own."""
    status = Phrase(template=STATUS_LABELS[finding.status])
    return Finding(
        id=finding.id,
        status=finding.status,
        clause=finding.clause,
        title=finding.title,
        warns=finding.warns,
        message="",
        wording=Phrase(template="{title}: {status}.", values={"title": finding.title, "status": status}),
        # They are written to the applicant, and an approval without them would grant too much.
        conditions=finding.conditions,
    )


def own_paths(paths: list[str]) -> list[str]:
    """The paths into the installation. Any other would show how the grid is built, and becomes “grid”."""
    return list(dict.fromkeys(path if path.startswith("installation") else "grid" for path in paths))


def as_phrase(sentence: str) -> Phrase:
    """A sentence that is translated already, for a place where a report holds a phrase."""
    return Phrase(template="{sentence}", values={"sentence": sentence})


def is_override(wording: Phrase) -> bool:
    """Whether the sentence says that the operator has changed a limit, and why."""
    return {"usual", "limit", "reason"} <= wording.values.keys()
