"""How near a passing plant comes to the limits: the share that it takes of the room that was left."""

from apps.case_forms.paths import Document
from apps.studies.capacity import sizes
from apps.studies.capacity.room import hostings_for
from apps.studies.limit_chart import has_figures
from engine import Finding, Report


def share_used(installation: Document, report: Report) -> float:
    """The greatest share. An applicant's report lacks the grid's values, so the size counts as well."""
    of_findings = [_share_of(each) for each in report.findings if has_figures(each)]
    of_the_size = [
        min(1, sizes.most_kw(installation, each.id) / each.value)
        for each in hostings_for(installation, report)
        if each.value
    ]
    return max([*of_findings, *of_the_size], default=0)


def nearest_finding(report: Report) -> Finding | None:
    """The finding of whose room the plant takes the most."""
    return max(filter(has_figures, report.findings), key=_share_of, default=None)


def _share_of(finding: Finding) -> float:
    """It counts from the value without the plant, since a voltage of 103 % is not near a limit of 110 %."""
    before = next((step.value for step in finding.working if step.name == "before_pct"), 0)
    room = (finding.limit or 0) - before
    taken = (finding.value or 0) - before
    return min(1, max(0, taken / room)) if room else 1
