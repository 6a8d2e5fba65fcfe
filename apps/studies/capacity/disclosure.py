"""What an applicant sees of a capacity study: their own figures, and never another bus or plant.

Everything is picked by name, so a new field, finding, remedy or curve stays out until it is listed here.
"""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.core.language import language, say
from apps.studies.capacity.remedy_kinds import OWN_REMEDIES
from apps.studies.disclosure import (
    FINDING_FIGURES,
    REPORT_HEAD,
    as_phrase,
    outline_of_finding,
    own_paths,
)
from engine import Finding, Report
from engine.report.face import STATUS_LABELS, Assumption, Curves, Remedy
from engine.wording import Phrase

_OF_A_CASE = ("kind", "installation")
_OF_A_REMEDY = ("kind", "summary", "wording", "order", "details", "verdict", "recommended")
# The value and the sentence of these findings are about the applicant's own plant or connection point.
_WITH_OWN_FIGURES = {
    "load_flow",
    "rapid_change",
    "generation_trip",
    "unbalance",
    "voltage_drop",
    "short_circuit_power",
    "hosting_feed_in",
    "hosting_demand",
    "export_limit",
    "import_limit",
    "cos_phi",
}
# The working of any other holds the grid's short-circuit power, or the figures of a bus or branch.
_WITH_OWN_WORKING = {"unbalance"}
# These show the worst bus or branch of the grid, which may be anybody's.
_OF_THE_WHOLE_GRID = {
    "voltage_rise",
    "highest_voltage",
    "lowest_voltage",
    "line_loading",
    "transformer_loading",
}


def applicants_case(case: Mapping[str, Any]) -> dict[str, Any]:
    """The case without the operator's grid data and without other customers' plants."""
    return {name: case[name] for name in _OF_A_CASE}


def applicants_report(report: Report) -> Report:
    """The report without any name or figure of another place in the grid."""
    remedies = [_remedy(each) for each in report.remedies if each.kind in OWN_REMEDIES]
    return Report(
        **{name: getattr(report, name) for name in REPORT_HEAD},
        message="",
        wording=_wording(report),
        cause=report.cause,
        gist=report.gist,
        findings=[_finding(each) for each in report.findings],
        assumptions=[
            Assumption(message="", wording=each.wording) for each in report.assumptions if _is_own(each)
        ],
        remedies=remedies,
        no_remedy=_no_remedy() if report.verdict == "fail" and not remedies else None,
        curves=Curves(),
    )


def _wording(report: Report) -> Phrase:
    """The sentence of the deciding finding as an applicant may see it. A pass has a general one."""
    if report.deciding_finding:
        return _finding(report.deciding_finding).wording
    return (
        report.wording if _is_fixed_text(report.wording) else Phrase(template=STATUS_LABELS[report.verdict])
    )


def _finding(finding: Finding) -> Finding:
    """The finding as an applicant may see it. Of one that is not listed above, that is only its result."""
    if finding.id not in _WITH_OWN_FIGURES | _OF_THE_WHOLE_GRID:
        return outline_of_finding(finding)
    shown = Finding(
        **{name: getattr(finding, name) for name in FINDING_FIGURES},
        rounded_value=finding.rounded_value if finding.id in _WITH_OWN_FIGURES else None,
        warns=finding.warns,
        title=finding.title,
        message="",
        wording=finding.wording,
        notes=[each for each in finding.notes if _is_fixed_text(each)],
        working=finding.working if finding.id in _WITH_OWN_WORKING else [],
        missing=own_paths(finding.missing),
        conditions=finding.conditions,
    )
    if finding.id in _WITH_OWN_FIGURES or _is_an_estimate(finding):
        return shown
    shown = shown.model_copy(update={"value": None, "bound": False})
    return shown.model_copy(update={"wording": _result_and_limit(shown)})


def _is_an_estimate(finding: Finding) -> bool:
    """Whether it comes from the short-circuit power, and so is about the applicant's own point alone."""
    return any(step.name == "change_pct" for step in finding.working)


def _result_and_limit(finding: Finding) -> Phrase:
    """A sentence with the finding's result and its limit, and without its value."""
    sentences = {
        "pass": _("%(title)s: the installation keeps the limit of %(limit)s."),
        "fail": _("%(title)s: the installation breaks the limit of %(limit)s."),
        "review": _(
            "%(title)s: an engineer must judge whether the installation keeps the limit of %(limit)s."
        ),
    }
    if finding.limit is None or finding.status not in sentences:
        return outline_of_finding(finding).wording
    words = {"title": say(finding.title), "limit": finding.shown_limit(language())}
    return as_phrase(sentences[finding.status] % words)


def _remedy(remedy: Remedy) -> Remedy:
    """The remedy with its findings as an applicant may see them."""
    return Remedy(
        **{name: getattr(remedy, name) for name in _OF_A_REMEDY},
        findings=[_finding(each) for each in remedy.findings],
        case=remedy.case,  # `applicants_view` passes it through `applicants_case`, for every study
    )


def _no_remedy() -> Phrase:
    """What an applicant reads if only another bus would help, or nothing at all."""
    return as_phrase(
        _(
            "We have found no change to the installation with which it would fit here. Ask us whether the "
            "grid can be reinforced, or whether another connection point is possible."
        )
    )


def _is_own(assumption: Assumption) -> bool:
    """Whether it is about the applicant's own equipment, or is a general one that quotes nothing."""
    if assumption.paths:
        return all(path.startswith("installation") for path in assumption.paths)
    return _is_fixed_text(assumption.wording)


def _is_fixed_text(sentence: Phrase) -> bool:
    """Whether the sentence has no place for a name or a figure, and so can give none away."""
    return not sentence.values
