"""Whether a measured impedance has rows near enough to the signal. A wide gap may hide a resonance."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.case.elements import Element, SeriesElement
from engine.case.faults import format_path
from engine.case.loads import MeasuredImpedance
from engine.findings import at_most
from engine.report.document import Finding
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase

_LIMITS = ("measured_gap_pct", "measured_match_pct")
# The findings that rest on the installation's circuit and on the grid's.
_LEVELS = {
    "level_drop",
    "lowest_level",
    "highest_level",
    "lv_level_drop",
    "lv_level_rise",
    "abnormal_level",
    "network_lowest_level",
    "network_highest_level",
    "transmitter_load",
}


class _Gap(NamedTuple):
    """A table that has no rows near the signal."""

    request: Phrase
    path: str  # of the field that must be completed


def doubted(subject: SiteAtFrequency, finding: Finding) -> Finding:
    """The finding, as `review` if it rests on a table that does not settle the impedance at the signal."""
    if finding.status not in ("pass", "fail"):
        return finding
    gap = _gap_under(subject, finding)
    if gap is None:
        return finding
    notes = [finding.wording, *finding.notes, *subject.site.limits.notes_on(_LIMITS)]
    changes = {"status": "review", "wording": gap.request, "notes": notes, "missing": [gap.path]}
    return finding.model_copy(update=changes).in_language("en")


def _gap_under(subject: SiteAtFrequency, finding: Finding) -> _Gap | None:
    """The first gap in the tables on which this finding rests."""
    if finding.id == "impedance_factor":
        return subject.once(_in_installation)
    if finding.id in _LEVELS:
        return subject.once(_in_installation) or subject.once(_in_grid)
    return None


def _in_installation(subject: SiteAtFrequency) -> _Gap | None:
    for place, table in subject.site.placed(MeasuredImpedance):
        if not _has_rows_near(subject, table):
            request = phrase(
                "{element} was not measured near {frequency} Hz. The installer must give a row within "
                "{match} % of it, or one within {gap} % on either side.",
                element=place.designator,
                frequency=subject.frequency_hz,
                match=subject.limit("measured_match_pct"),
                gap=subject.limit("measured_gap_pct"),
            )
            return _Gap(request, format_path((*place.path, "frequency_hz")))
    return None


def _in_grid(subject: SiteAtFrequency) -> _Gap | None:
    """The first gap in the grid's tables. It names no element, since that may be another customer's."""
    grid = subject.site.grid
    approved = grid.network.connected if grid.network else []
    trees: dict[str, Iterable[Element]] = {
        "grid.feed": grid.feed or [],
        "grid.abnormal_feeds": [element for state in grid.abnormal_feeds for element in state.feed],
        "grid.network.connected": [element for plant in approved for element in plant.equipment],
    }
    for path, equipment in trees.items():
        if not all(_has_rows_near(subject, table) for table in _tables_in(equipment)):
            request = phrase(
                "An impedance in the operator's grid was not measured near {frequency} Hz, so an engineer "
                "must decide.",
                frequency=subject.frequency_hz,
            )
            return _Gap(request, path)
    return None


def _tables_in(equipment: Iterable[Element]) -> Iterator[MeasuredImpedance]:
    for element in equipment:
        if isinstance(element, MeasuredImpedance):
            yield element
        elif isinstance(element, SeriesElement):
            yield from _tables_in(element.equipment)


def _has_rows_near(subject: SiteAtFrequency, table: MeasuredImpedance) -> bool:
    """Whether one row all but matches the signal, or two rows enclose it closely."""
    offsets_pct = [100 * (row_hz / subject.frequency_hz - 1) for row_hz in table.frequency_hz]
    if any(at_most(abs(offset), subject.limit("measured_match_pct")) for offset in offsets_pct):
        return True
    near = [offset for offset in offsets_pct if at_most(abs(offset), subject.limit("measured_gap_pct"))]
    return bool(near) and min(near) < 0 < max(near)
