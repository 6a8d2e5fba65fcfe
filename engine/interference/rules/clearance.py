"""Distances against ohmic coupling (SfB TE 3 (2005), 3.4 and table 4)."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.case.interference.guide_values import is_railway_frequency
from engine.case.interference.lines import Clearance, Source, Target
from engine.findings import URGENCY, at_least, quantity
from engine.interference.exposure import Exposure
from engine.interference.geometry import distances_to_pieces
from engine.interference.induction import Induction, finding
from engine.report.document import Finding
from engine.wording import Phrase, phrase
from engine.wording import mark as _

LEAST_M = 0.5
# Ours: how far masts, tracks and stations may reach beyond a route's axis or end.
MAST_REACH_M, STATION_REACH_M = 10, 100

_MEASURES = {
    "E1": _(
        "Measure E1: check the touch voltage at the telecom plant. If it is too high, use non-conducting "
        "parts, "
        "grade the potential or insulate the standing surface."
    ),
    "E2": _("Measure E2: use non-conducting parts, grade the potential or insulate the standing surface."),
    "E3": _("Measure E3: lay the cable in a closed plastic duct, to 2 m beyond the earthing on both sides."),
    "E4": _("Measure E4: bond the telecom plant to the railway's earth, with the railway's consent."),
    "E5": _("Measure E5: the cable must have an insulating outer sheath."),
}
_OBJECTS = {
    "substation": _("a substation"),
    "transformer_station": _("a transformer station"),
    "mast": _("a mast"),
    "rail": _("a rail"),
}
_STATIONS = ("substation", "transformer_station")
# A clearance to one of these settles a target near the axis. A cable has nothing but its stations.
_ALONG_THE_AXIS = {"overhead_line": ("mast",), "railway": ("rail", "mast"), "cable": tuple(_OBJECTS)}


class ClearanceRow(NamedTuple):
    distance_m: float
    measure: str | None
    measure_above_m: float = LEAST_M


def rule_for(source: Source, to: str, earthed: bool) -> ClearanceRow:
    """The row of table 4. The stations of a 16.7 Hz line are railway plant, and its masts have a row."""
    feeds_railway = is_railway_frequency(source.frequency_hz)
    if source.type == "railway" or to == "rail" or (feeds_railway and to in _STATIONS):
        return (
            ClearanceRow(5, "E4", -1) if earthed else ClearanceRow(1.2, "E4" if to in _STATIONS else "E5", -1)
        )
    if to == "substation" and source.neutral in ("low_impedance", "temporary_low_impedance"):
        return ClearanceRow(150, "E1") if earthed else ClearanceRow(2, "E3")
    if to == "mast" and source.neutral == "low_impedance" and not feeds_railway:
        return ClearanceRow(20, "E2") if earthed else ClearanceRow(2, "E3")
    return ClearanceRow(2, "E1") if earthed else ClearanceRow(LEAST_M, None)


def clearance(study: Induction) -> list[Finding]:
    """The worst of the clearances that are given, and of those that the target's course calls for."""
    found = []
    for exposure in study.exposures:
        found += [_judged(exposure.source, each) for each in exposure.source.clearances or ()]
        if must_be_examined(exposure):
            found.append(_from_the_course(exposure))
    if not found:
        return []
    worst = min(found, key=lambda each: (URGENCY.index(each.status), _share(each)))
    requests = [sentence for each in found if each.missing for sentence in (each.wording, *each.notes)]
    conditions = {each.render(): each for one in found for each in one.conditions}
    merged = finding(
        "clearance",
        worst.status,
        worst.wording,
        *worst.notes,
        *requests,
        **worst.model_dump(include={"value", "limit", "unit"}),
        working=worst.working,
        missing=[path for each in found for path in each.missing],
        conditions=list(conditions.values()),
    )
    return [merged]


def must_be_examined(exposure: Exposure) -> bool:
    return are_examined(exposure.source, exposure.case.target)


def are_examined(source: Source, target: Target) -> bool:
    """Tables 1 and 2, with criterion 3. They are for telecom plant."""
    earthed_line = source.type == "overhead_line" and source.neutral == "low_impedance"
    required = source.type == "railway" or earthed_line or source.neutral == "temporary_low_impedance"
    return required and target.type == "telecom"


def are_stated_kept(source: Source) -> bool:
    """The applicant states that all clearances are kept, and nothing in the source contradicts that."""
    return source.nothing_near and against_nothing_near(source) is None


def against_nothing_near(source: Source) -> Phrase | None:
    """What shows that a mast, a rail or a station lies within the distances of table 4."""
    if source.cable_entry:
        return phrase(
            "The target enters a station or the earthing of this line, so it does not keep the clearances. "
            "Remove this tick, or correct that entry."
        )
    for given in source.clearances or ():
        needed_m = rule_for(source, given.to, given.part == "earthed").distance_m
        if not at_least(given.distance_m, needed_m):
            return phrase(
                "The clearance to {object} is given as {value} m, which is less than {limit} m. Remove this "
                "tick, or correct the clearance.",
                object=Phrase(template=_OBJECTS[given.to]),
                value=given.distance_m,
                limit=needed_m,
            )
    return None


def _share(found: Finding) -> float:
    """Of the distance that needs no measure."""
    return found.value / found.limit if found.value is not None and found.limit else math.inf


def _judged(source: Source, given: Clearance) -> Finding:
    rule = rule_for(source, given.to, given.part == "earthed")
    wording = phrase(
        "The clearance to {object} is {value} m, and {limit} m need no measure.",
        object=Phrase(template=_OBJECTS[given.to]),
        value=given.distance_m,
        limit=rule.distance_m,
    )
    figures = {"value": given.distance_m, "limit": rule.distance_m, "unit": "m"}
    if at_least(given.distance_m, rule.distance_m):
        return finding("clearance", "pass", wording, **figures)
    if rule.measure is None or given.distance_m <= rule.measure_above_m:
        return finding(
            "clearance", "fail", wording, phrase("This close, no substitute measure applies."), **figures
        )
    measure = Phrase(template=_MEASURES[rule.measure])
    note = phrase("An engineer must decide whether the substitute measure will do.")
    return finding("clearance", "review", wording, note, measure, conditions=[measure], **figures)


def _from_the_course(exposure: Exposure) -> Finding:
    """Asks for a clearance to each kind of object that the target comes near."""
    source, name = exposure.source, exposure.designator
    if are_stated_kept(source):
        wording = phrase("The applicant states that the clearances to {source} are kept.", source=name)
        return finding("clearance", "pass", wording)
    stations_m = _distances_m(exposure, source.stations_km or [])
    ends_m = _distances_m(exposure, [0, exposure.route.length_m / 1000] if exposure.route else [])
    working = [quantity("nearest_m", _("Least distance from the axis"), exposure.nearest_m)]
    if stations_m or ends_m:
        label = _("Least distance from a station or an end of the route")
        working.append(quantity("station_m", label, min(stations_m + ends_m)))
    lacking = [
        phrase(
            "For {source}, the clearance to {object} is missing.",
            source=name,
            object=Phrase(template=_OBJECTS[each]),
        )
        for each in _lacking(exposure, min(stations_m, default=math.inf), min(ends_m, default=math.inf))
    ]
    if not lacking:
        wording = phrase("The target stays beyond all clearances to {source}.", source=name)
        unseen = not stations_m and not ends_m
        notes = [phrase("Sections do not show stations; none is taken to be near.")] if unseen else []
        return finding("clearance", "pass", wording, *notes, working=working)
    path = exposure.path("clearances")
    template = _("The target comes close to {source}, so the applicant must give its clearances.")
    wording = phrase(template, source=name)
    return finding("clearance", "review", wording, *lacking, working=working, missing=[path])


def _lacking(exposure: Exposure, station_m: float, end_m: float) -> Iterator[str]:
    """The objects that are near, by the distances from the axis, a station and an end, but not listed."""
    source, given = exposure.source, exposure.source.clearances or []
    listed = {each.to for each in given}
    along_the_axis = _ALONG_THE_AXIS[source.type]
    near_axis = exposure.nearest_m < rule_for(source, "mast", True).distance_m + MAST_REACH_M
    lacks_axis = near_axis and listed.isdisjoint(along_the_axis)
    near_m = rule_for(source, "substation", True).distance_m + STATION_REACH_M
    # A clearance far beyond the distance to the nearest station is one to another station.
    to_station = any(
        each.to == "substation" and each.distance_m <= station_m + STATION_REACH_M for each in given
    )
    lacks_station = (station_m < near_m and not to_station) or (
        end_m < near_m and listed.isdisjoint(_STATIONS)
    )
    if lacks_axis and source.type != "cable":
        yield along_the_axis[0]
    if lacks_station or (lacks_axis and source.type == "cable"):
        yield "substation"


def _distances_m(exposure: Exposure, places_km: Sequence[float]) -> list[float]:
    """From the target to each of these places on the source's axis."""
    places_m = 1000 * np.array(places_km, dtype=float)
    if exposure.route and exposure.target_route:
        return [exposure.target_route.nearest_m(exposure.route.at(each[None])) for each in places_m]
    sections = exposure.sections
    start = 1000 * sections.source_start_km + 1j * sections.start_m
    piece = 1000 * sections.source_end_km + 1j * sections.end_m - start
    return [float(distances_to_pieces(each - start, piece).min()) for each in places_m]
