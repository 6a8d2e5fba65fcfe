"""Whether a measured impedance has rows near enough to the signal. A wide gap may hide a resonance."""

from collections.abc import Iterable, Iterator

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


def doubted(subject: SiteAtFrequency, finding: Finding) -> Finding:
    """The finding, as `review` if it rests on a table that does not settle the impedance at the signal."""
    if finding.status not in ("pass", "fail"):
        return finding
    rests_on_grid = finding.id in _LEVELS
    rests_on_site = rests_on_grid or finding.id == "impedance_factor"
    doubt = (rests_on_site and subject.once(_in_installation)) or (rests_on_grid and subject.once(_in_grid))
    if not doubt:
        return finding
    request, path = doubt
    notes = [finding.wording, *finding.notes, *subject.site.limits.notes_on(_LIMITS)]
    changes = {"status": "review", "wording": request, "notes": notes, "missing": [path]}
    return finding.model_copy(update=changes).in_language("en")


def _in_installation(subject: SiteAtFrequency) -> tuple[Phrase, str] | None:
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
            return request, format_path((*place.path, "frequency_hz"))
    return None


def _in_grid(subject: SiteAtFrequency) -> tuple[Phrase, str] | None:
    """It names no element, since that would tell an applicant of another customer's plant."""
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
            return request, path
    return None


def _tables_in(equipment: Iterable[Element]) -> Iterator[MeasuredImpedance]:
    for element in equipment:
        if isinstance(element, MeasuredImpedance):
            yield element
        elif isinstance(element, SeriesElement):
            yield from _tables_in(element.equipment)


def _has_rows_near(subject: SiteAtFrequency, table: MeasuredImpedance) -> bool:
    offsets_pct = [100 * (row_hz / subject.frequency_hz - 1) for row_hz in table.frequency_hz]
    if any(at_most(abs(offset), subject.limit("measured_match_pct")) for offset in offsets_pct):
        return True
    near = [offset for offset in offsets_pct if at_most(abs(offset), subject.limit("measured_gap_pct"))]
    return bool(near) and min(near) < 0 < max(near)
