"""The rule on the clearances between a telecom plant and a source's masts, rails and stations."""

import math
from collections.abc import Iterator, Sequence
from typing import assert_never

import numpy as np

from engine.case.interference.lines import Clearance, ClearanceObject, Source
from engine.findings import URGENCY, at_least, quantity
from engine.interference import clearances, scope
from engine.interference.exposure import Exposure
from engine.interference.geometry import distances_to_pieces
from engine.interference.induction import Induction
from engine.interference.rule import conditions_of, finding, rule
from engine.report.document import Finding
from engine.wording import mark as _
from engine.wording import phrase


@rule("clearance", _("Clearances"), te_3="3.4, table 4")
def clearance(induction: Induction) -> Iterator[Finding]:
    """Each clearance to a mast, a rail or a station must keep its distance. Where the target comes near one
    of those, the case must give that clearance.
    """
    parts = []
    for exposure in induction.exposures:
        source = exposure.source
        parts += [_of_given(source, given) for given in source.clearances or ()]
        if scope.clearances_must_be_examined(source, induction.case.target):
            parts.append(_of_course(exposure))
    if parts:
        yield _merged(parts)


def _merged(parts: Sequence[Finding]) -> Finding:
    """Returns the worst part, with the requests and the conditions of all."""
    worst = min(parts, key=lambda part: (URGENCY.index(part.status), _share_of_required(part)))
    requests = []
    for part in parts:
        if part.missing:
            requests += [part.wording, *part.notes]
    return finding(
        "clearance",
        worst.status,
        worst.wording,
        *worst.notes,
        *requests,
        value=worst.value,
        limit=worst.limit,
        unit=worst.unit,
        working=worst.working,
        missing=[path for part in parts for path in part.missing],
        conditions=conditions_of(parts),
    )


def _share_of_required(part: Finding) -> float:
    if part.value is None or not part.limit:
        return math.inf
    return part.value / part.limit


def _of_given(source: Source, given: Clearance) -> Finding:
    required = clearances.required_for(source, given)
    wording = phrase(
        "The clearance to {object} is {value} m, and {limit} m need no measure.",
        object=clearances.name_of(given.to),
        value=given.distance_m,
        limit=required.distance_m,
    )
    figures = {"value": given.distance_m, "limit": required.distance_m, "unit": "m"}
    if at_least(given.distance_m, required.distance_m):
        return finding("clearance", "pass", wording, **figures)
    substitute = required.substitute
    if substitute is None or given.distance_m <= required.substitute_above_m:
        note = phrase("This close, no substitute measure applies.")
        return finding("clearance", "fail", wording, note, **figures)
    note = phrase("An engineer must decide whether the substitute measure will do.")
    return finding("clearance", "review", wording, note, substitute, conditions=[substitute], **figures)


def _of_course(exposure: Exposure) -> Finding:
    """Returns a finding that asks for a clearance to each kind of object that the target comes near."""
    source = exposure.source
    name = exposure.designator
    if clearances.are_stated_kept(source):
        wording = phrase("The applicant states that the clearances to {source} are kept.", source=name)
        return finding("clearance", "pass", wording)

    # A route may end at a station that the case does not list.
    ends_km = [0, exposure.route.length_km] if exposure.route else []
    station_m = _least_distance_m(exposure, source.stations_km or [])
    end_m = _least_distance_m(exposure, ends_km)
    knows_stations = bool(source.stations_km or ends_km)
    working = [quantity("nearest_m", _("Least distance from the axis"), exposure.nearest_m)]
    if knows_stations:
        label = _("Least distance from a station or an end of the route")
        working.append(quantity("station_m", label, min(station_m, end_m)))

    lacking = _lacking(exposure, station_m, end_m)
    if not lacking:
        wording = phrase("The target stays beyond all clearances to {source}.", source=name)
        notes = [] if knows_stations else [phrase("Sections do not show stations; none is taken to be near.")]
        return finding("clearance", "pass", wording, *notes, working=working)
    wording = phrase(
        "The target comes close to {source}, so the applicant must give its clearances.", source=name
    )
    notes = [
        phrase(
            "For {source}, the clearance to {object} is missing.", source=name, object=clearances.name_of(to)
        )
        for to in lacking
    ]
    missing = [exposure.path("clearances")]
    return finding("clearance", "review", wording, *notes, working=working, missing=missing)


def _lacking(exposure: Exposure, station_m: float, end_m: float) -> list[ClearanceObject]:
    """Returns the objects that the target comes near, and to which the case gives no clearance."""
    source = exposure.source
    lacking: list[ClearanceObject] = []
    near_axis_m = clearances.row_for(source, "mast").earthed.distance_m + clearances.MAST_REACH_M
    if exposure.nearest_m < near_axis_m and (along_axis := _lacking_along_axis(source)):
        lacking.append(along_axis)
    if _lacks_station(source, station_m, end_m) and "substation" not in lacking:
        lacking.append("substation")
    return lacking


def _lacking_along_axis(source: Source) -> ClearanceObject | None:
    """Returns the object to ask for if the target is near the axis, unless a given clearance settles that."""
    listed = {given.to for given in source.clearances or ()}
    match source.type:
        case "overhead_line":
            return None if "mast" in listed else "mast"
        case "railway":
            return None if listed & {"rail", "mast"} else "rail"
        case "cable":
            # A cable has nothing above ground but its stations.
            return None if listed else "substation"
        case _:
            assert_never(source.type)


def _lacks_station(source: Source, station_m: float, end_m: float) -> bool:
    """Whether the target comes near a listed station or an end of the route, with no clearance to match."""
    given = source.clearances or []
    near_m = clearances.row_for(source, "substation").earthed.distance_m + clearances.STATION_REACH_M
    # A clearance far beyond the distance to the nearest station is one to another station.
    has_nearest_station = any(
        each.to == "substation" and each.distance_m <= station_m + clearances.STATION_REACH_M
        for each in given
    )
    has_any_station = any(each.to in ("substation", "transformer_station") for each in given)
    return (station_m < near_m and not has_nearest_station) or (end_m < near_m and not has_any_station)


def _least_distance_m(exposure: Exposure, places_km: Sequence[float]) -> float:
    """Returns the target's distance from the nearest of these places on the source, or infinity for none."""
    if not places_km:
        return math.inf
    places_m = 1000 * np.array(places_km, dtype=float)
    if exposure.route and exposure.target_route:
        return exposure.target_route.nearest_m(exposure.route.at(places_m))
    # Typed sections lie beside a straight source, which is the real axis here.
    sections = exposure.sections
    start = 1000 * sections.source_start_km + 1j * sections.start_m
    end = 1000 * sections.source_end_km + 1j * sections.end_m
    return min(float(distances_to_pieces(place - start, end - start).min()) for place in places_m)
