"""What is said of several studies' reports together."""

from collections.abc import Mapping, Sequence

from apps.case_forms.paths import Document
from apps.studies.lookup import study_of
from engine import Report
from engine.wording import Phrase


def in_reading_order(worst_first: Sequence[Report], cases: Mapping[str, Document]) -> list[Report]:
    """The reports with the worst verdict first, and among those that pass the one nearest to a limit."""
    objecting = [each for each in worst_first if each.verdict != "pass"]
    passing = [each for each in worst_first if each.verdict == "pass"]
    passing.sort(key=lambda each: -study_of(each.kind).share_used(cases[each.kind], each))
    return objecting + passing


def gists_of(worst_first: Sequence[Report]) -> list[Phrase]:
    """A list's gists. A pass after another gist of its part would repeat the power, and is left out."""
    gists = []
    described_parts = set()
    for report in worst_first:
        part = study_of(report.kind).part.name
        if report.gist and (report.verdict != "pass" or part not in described_parts):
            gists.append(report.gist)
            described_parts.add(part)
    return gists
