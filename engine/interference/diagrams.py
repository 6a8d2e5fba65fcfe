"""How far a source's current diagrams reach, and how they are continued where they end too soon.

A diagram gives a current by the place along the source. The stretch is the part of the source beside which
the target lies near enough to be examined. The diagrams must cover it.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar, assert_never

import numpy as np

from engine.case.interference.currents import DiagramPoint, NormalOperation, ShortCircuit
from engine.case.interference.lines import Source
from engine.interference import scope
from engine.interference.exposure import Exposure, KmRange
from engine.interference.reduction import NEAR_KM

Currents = TypeVar("Currents", ShortCircuit, NormalOperation)
End = Literal["start", "end"]

FORWARD = 1  # toward the end of the source's route
BACKWARD = -1
# A diagram may end short by this share of the source's length, which may have been measured another way.
_COVERED_WITHIN = 0.003
GREATEST_GUESSED_KA = 80  # ours
_SAME_PLACE_KM = 0.005
_REACHED_WITHIN_KM = 1e-6
_LEVEL_WITHIN = 0.03  # of the greatest current


class FedDiagram(NamedTuple):
    """A diagram, and the end of the route from which its current is fed."""

    fed_from: End
    points: list[DiagramPoint]  # by rising kilometres

    @property
    def field(self) -> str:
        """The name of the field that holds it."""
        return f"from_{self.fed_from}"

    @property
    def direction(self) -> int:
        """The direction that leads away from the infeed."""
        match self.fed_from:
            case "start":
                return FORWARD
            case "end":
                return BACKWARD
            case _:
                assert_never(self.fed_from)

    @property
    def outward(self) -> list[DiagramPoint]:
        """The points, beginning at the infeed."""
        return self.points[:: self.direction]


def diagrams_of(currents: ShortCircuit | NormalOperation) -> list[FedDiagram]:
    """Returns the diagrams that are given: none, one or both."""
    diagrams = []
    if currents.from_start:
        diagrams.append(FedDiagram("start", currents.from_start))
    if currents.from_end:
        diagrams.append(FedDiagram("end", currents.from_end))
    return diagrams


def stretch_km(exposure: Exposure) -> KmRange | None:
    """Returns the part of the source beside the target, within the distances of TE 1, table 2-1."""
    return exposure.stretch_km(scope.examined_within_m(exposure.case))


def sole_station_km(source: Source, diagram: FedDiagram) -> float | None:
    """Returns the railway's substation at which a short-circuit diagram begins, if it begins at one.

    That substation is taken to be the only one that feeds, so nothing flows behind it. A diagram that opens
    with a step gives the current from behind, and has no such substation.
    """
    first, second = diagram.outward[:2]
    opens_with_a_step = first.at_km == second.at_km
    if not source.is_railway or opens_with_a_step:
        return None
    is_at_station = any(abs(km - first.at_km) <= _SAME_PLACE_KM for km in source.stations_km or ())
    return first.at_km if is_at_station else None


def sole_stations_km(source: Source) -> list[float]:
    """Returns the substation of each of the source's short-circuit diagrams that begins at one."""
    if source.fault is None:
        return []
    stations_km = [sole_station_km(source, diagram) for diagram in diagrams_of(source.fault)]
    return [km for km in stations_km if km is not None]


def uncovered_stretch_km(exposure: Exposure, currents: ShortCircuit | NormalOperation) -> KmRange | None:
    """Returns the stretch if there are diagrams and they do not cover it, and otherwise None."""
    stretch = stretch_km(exposure)
    if not currents.diagrams or stretch is None:
        return None
    start_km, end_km = stretch
    slack_km = _slack_km(exposure)
    for first_km, last_km in _ranges_that_must_cover(exposure.source, currents):
        if first_km > start_km + slack_km or last_km < end_km - slack_km:
            return stretch
    return None


def _ranges_that_must_cover(source: Source, currents: ShortCircuit | NormalOperation) -> list[KmRange]:
    """Returns the range of each diagram, or one range for both if they may share the stretch.

    Short-circuit diagrams may share it if both begin at one substation, and traction diagrams if they touch.
    """
    starts_km = [points[0].at_km for points in currents.diagrams]
    ends_km = [points[-1].at_km for points in currents.diagrams]
    match currents:
        case ShortCircuit():
            stations_km = sole_stations_km(source)
            may_share = len(stations_km) == 2 and np.ptp(stations_km) <= 2 * _SAME_PLACE_KM
        case NormalOperation():
            may_share = max(starts_km) <= min(ends_km)
        case _:
            assert_never(currents)
    if may_share:
        return [(min(starts_km), max(ends_km))]
    return list(zip(starts_km, ends_km, strict=True))


def fitted(exposure: Exposure, currents: Currents) -> Currents:
    """Returns the currents, with each diagram that ends just short of the stretch continued to its end."""
    stretch = stretch_km(exposure)
    if stretch is None:
        return currents
    changed: dict[str, list[DiagramPoint]] = {}
    for diagram in diagrams_of(currents):
        # A short circuit's current also flows before its diagram's first point, so only the far end matters.
        directions = [diagram.direction] if isinstance(currents, ShortCircuit) else [FORWARD, BACKWARD]
        for direction in directions:
            end_km = _end_km(stretch, direction)
            if 0 < _shortfall_km(diagram.points, direction, end_km) <= _slack_km(exposure):
                points = changed.get(diagram.field, diagram.points)
                changed[diagram.field] = _continued(points, direction, end_km)
    return currents.model_copy(update=changed)


def past_the_stretch(exposure: Exposure, short_circuit: ShortCircuit) -> ShortCircuit | None:
    """Returns a railway's short circuit continued to 3 km past the stretch, or None if it reaches there.

    So far out the better factor of the rails has ceased to hold, and the worst place may be there
    (2.2.2.2 (a)).
    """
    stretch = stretch_km(exposure)
    if not exposure.source.is_railway or stretch is None:
        return None
    return _short_circuit_continued(short_circuit, stretch, NEAR_KM)


def along_the_target(exposure: Exposure, currents: Currents) -> Currents | None:
    """Returns the currents continued along the whole target, or None if nothing needs to be continued.

    Parts of the target beyond the stretch add to its voltage, and would count as nothing where no diagram
    reaches.
    """
    whole = exposure.stretch_km(np.inf)
    if whole is None or whole == stretch_km(exposure) or not currents.diagrams:
        return None
    match currents:
        case ShortCircuit():
            return _short_circuit_continued(currents, whole, NEAR_KM if exposure.source.is_railway else 0)
        case NormalOperation():
            return _traction_continued(currents, whole)
        case _:
            assert_never(currents)


def toward_the_infeed(exposure: Exposure, short_circuit: ShortCircuit) -> ShortCircuit | None:
    """Returns the diagrams continued back to where the target begins, or None if all reach there.

    Nearer to its infeed a short circuit draws more current, so 1/I goes on as between the first two places.
    """
    whole = exposure.stretch_km(np.inf)
    if whole is None:
        return None
    changed = {}
    for diagram in diagrams_of(short_circuit):
        begin_km = _end_km(whole, -diagram.direction)
        is_short = _shortfall_km(diagram.points, -diagram.direction, begin_km) > _slack_km(exposure)
        if is_short and sole_station_km(exposure.source, diagram) is None:
            outward = [_extrapolated(diagram, begin_km), *diagram.outward]
            changed[diagram.field] = outward[:: diagram.direction]
    return short_circuit.model_copy(update=changed) if changed else None


def _extrapolated(diagram: FedDiagram, km: float) -> DiagramPoint:
    """Returns the point at a place before the diagram. Its current is never less than the diagram's first."""
    first = diagram.outward[0]
    near, far = next((near, far) for near, far in pairwise(diagram.outward) if near.at_km != far.at_km)
    slope = (1 / far.current_ka - 1 / near.current_ka) / (far.at_km - near.at_km)
    inverse = 1 / first.current_ka + slope * (km - first.at_km)
    current_ka = max(1 / max(inverse, 1 / GREATEST_GUESSED_KA), first.current_ka)
    return first.model_copy(update={"at_km": km, "current_ka": current_ka})


def rising_outward(currents: ShortCircuit | NormalOperation) -> list[FedDiagram]:
    """Returns the diagrams whose current, apart from its steps, rises away from the infeed.

    Such a diagram was probably counted from the wrong end, or swapped with the other.
    """
    return [diagram for diagram in diagrams_of(currents) if _rises_outward(diagram)]


def _rises_outward(diagram: FedDiagram) -> bool:
    slopes = [(near, far) for near, far in pairwise(diagram.outward) if far.at_km != near.at_km]
    rise_ka = sum(far.current_ka - near.current_ka for near, far in slopes)
    return rise_ka > _LEVEL_WITHIN * max(point.current_ka for point in diagram.points)


def _short_circuit_continued(
    short_circuit: ShortCircuit, covered: KmRange, further_km: float
) -> ShortCircuit | None:
    """Continues each diagram away from its infeed to so far past the range. None if all reach there."""
    changed = {}
    for diagram in diagrams_of(short_circuit):
        direction = diagram.direction
        wanted_km = _end_km(covered, direction) + direction * further_km
        if _shortfall_km(diagram.points, direction, wanted_km) > _REACHED_WITHIN_KM:
            changed[diagram.field] = _continued(diagram.points, direction, wanted_km)
    return short_circuit.model_copy(update=changed) if changed else None


def _traction_continued(normal: NormalOperation, covered: KmRange) -> NormalOperation | None:
    """Continues the diagrams to both ends of the range. None if they reach there."""
    changed: dict[str, list[DiagramPoint]] = {}
    for direction in (BACKWARD, FORWARD):
        end_km = _end_km(covered, direction)
        least_shortfall_km = min(_shortfall_km(points, direction, end_km) for points in normal.diagrams)
        if least_shortfall_km <= _REACHED_WITHIN_KM:
            continue
        # Traction diagrams share the target between them, so only the one that reaches furthest goes on.
        for diagram in diagrams_of(normal):
            if _shortfall_km(diagram.points, direction, end_km) == least_shortfall_km:
                points = changed.get(diagram.field, diagram.points)
                changed[diagram.field] = _continued(points, direction, end_km)
    return normal.model_copy(update=changed) if changed else None


def _slack_km(exposure: Exposure) -> float:
    return _COVERED_WITHIN * float(np.ptp(exposure.grid_km))


def _end_km(covered: KmRange, direction: int) -> float:
    start_km, end_km = covered
    return end_km if direction == FORWARD else start_km


def _shortfall_km(points: Sequence[DiagramPoint], direction: int, km: float) -> float:
    """Returns by how much a diagram ends before this place, in that direction. Negative if it goes beyond."""
    last = points[::direction][-1]
    return direction * (km - last.at_km)


def _continued(points: Sequence[DiagramPoint], direction: int, km: float) -> list[DiagramPoint]:
    """Returns a diagram whose last current in that direction goes on up to this place."""
    if direction == FORWARD:
        return [*points, points[-1].model_copy(update={"at_km": km})]
    return [points[0].model_copy(update={"at_km": km}), *points]
