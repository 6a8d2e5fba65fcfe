"""How far a source's current diagrams reach, against the stretch beside the target."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from engine.case.interference.currents import DiagramPoint, NormalOperation, ShortCircuit
from engine.case.interference.lines import Source
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.reduction import NEAR_KM

Currents = TypeVar("Currents", ShortCircuit, NormalOperation)

# Kilometres rise away from the infeed at the start, and fall away from the one at the end.
DIRECTIONS = {"from_start": 1, "from_end": -1}
# A diagram may end short by this share of the source's length, which may have been measured another way.
_COVERED_WITHIN = 0.003
_SAME_PLACE_KM = 0.005
_LEVEL_WITHIN = 0.03  # of the greatest current


def directed_diagrams(currents: ShortCircuit | NormalOperation) -> dict[str, list[DiagramPoint]]:
    """Those that are given, by the names of their fields."""
    return {name: diagram for name in DIRECTIONS if (diagram := getattr(currents, name))}


def stretch_km(exposure: Exposure) -> tuple[float, float] | None:
    """The part of the source beside the target, within the distances of SfB TE 1 (2024), table 2-1."""
    return exposure.stretch_km(limits.examined_within_m(exposure.case))


def sole_station_km(source: Source, diagram: Sequence[DiagramPoint], direction: int) -> float | None:
    """The railway's substation at which a fault diagram begins, so that nothing flows behind it.

    A diagram that opens with a step gives the current from behind, and has no such substation.
    """
    first, second = diagram[::direction][:2]
    if source.type != "railway" or first.at_km == second.at_km:
        return None
    is_at_station = any(abs(km - first.at_km) <= _SAME_PLACE_KM for km in source.stations_km or ())
    return first.at_km if is_at_station else None


def sole_stations_km(source: Source) -> list[float]:
    """One for each of the source's fault diagrams that begins at a substation."""
    diagrams = directed_diagrams(source.fault) if source.fault else {}
    found = (sole_station_km(source, diagram, DIRECTIONS[name]) for name, diagram in diagrams.items())
    return [km for km in found if km is not None]


def uncovered_stretch_km(
    exposure: Exposure, currents: ShortCircuit | NormalOperation
) -> tuple[float, float] | None:
    """The stretch, if the diagrams do not cover it.

    Each fault diagram must cover it alone, unless both begin at one substation. Traction diagrams that
    touch may share it between them.
    """
    stretch = stretch_km(exposure)
    if not currents.diagrams or stretch is None:
        return None
    spans = sorted((diagram[0].at_km, diagram[-1].at_km) for diagram in currents.diagrams)
    if isinstance(currents, ShortCircuit):
        stations = sole_stations_km(exposure.source)
        shared = len(stations) == 2 and np.ptp(stations) <= 2 * _SAME_PLACE_KM
    else:
        shared = spans[-1][0] <= spans[0][1]
    if shared:
        spans = [(spans[0][0], max(end for _start, end in spans))]
    slack = _slack_km(exposure)
    is_short = any(start > stretch[0] + slack or end < stretch[1] - slack for start, end in spans)
    return stretch if is_short else None


def fitted(exposure: Exposure, currents: Currents) -> Currents:
    """The currents, with each diagram that ends just short of the stretch continued to its end."""
    stretch = stretch_km(exposure)
    if stretch is None:
        return currents
    changed: dict[str, list[DiagramPoint]] = {}
    for name, diagram in directed_diagrams(currents).items():
        # A fault's current also flows before its diagram's first point, so only the far end matters.
        for direction in [DIRECTIONS[name]] if isinstance(currents, ShortCircuit) else DIRECTIONS.values():
            end_km = stretch[::direction][-1]
            if 0 < _shortfall_km(diagram, direction, end_km) <= _slack_km(exposure):
                changed[name] = _continued(changed.get(name, diagram), direction, end_km)
    return currents.model_copy(update=changed)


def past_the_stretch(exposure: Exposure, fault: ShortCircuit) -> ShortCircuit | None:
    """A railway's fault with its last currents continued to 3 km past the stretch, if a diagram ends sooner.

    There the better rail factor has ceased to hold, so the worst fault may lie there (2.2.2.2 (a)).
    """
    stretch = stretch_km(exposure)
    if exposure.source.type != "railway" or stretch is None:
        return None
    return _past(fault, stretch, NEAR_KM)


def along_the_target(exposure: Exposure, currents: Currents) -> Currents | None:
    """The diagrams continued with their last currents, if the target goes on beyond them and the stretch.

    Far parts of a target add to its voltage, and where no diagram reaches they would count as nothing.
    """
    whole = exposure.stretch_km(np.inf)
    if whole is None or whole == stretch_km(exposure) or not currents.diagrams:
        return None
    if isinstance(currents, ShortCircuit):
        return _past(currents, whole, NEAR_KM if exposure.source.type == "railway" else 0)
    changed: dict[str, list[DiagramPoint]] = {}
    for direction, end_km in zip((-1, 1), whole, strict=True):
        # Traction diagrams share the target between them, so only the one that reaches furthest goes on.
        short_km = min(_shortfall_km(each, direction, end_km) for each in currents.diagrams)
        for name, diagram in directed_diagrams(currents).items():
            if _shortfall_km(diagram, direction, end_km) == short_km > 1e-6:
                changed[name] = _continued(changed.get(name, diagram), direction, end_km)
    return currents.model_copy(update=changed) if changed else None


def rising_outward(currents: ShortCircuit | NormalOperation) -> list[str]:
    """The names of the diagrams whose current, apart from its steps, rises away from the infeed.

    Such a diagram was probably counted from the wrong end, or swapped with the other.
    """
    names = []
    for name, diagram in directed_diagrams(currents).items():
        outward = pairwise(diagram[:: DIRECTIONS[name]])
        rise_ka = sum(far.current_ka - near.current_ka for near, far in outward if far.at_km != near.at_km)
        if rise_ka > _LEVEL_WITHIN * max(point.current_ka for point in diagram):
            names.append(name)
    return names


def _past(fault: ShortCircuit, span_km: tuple[float, float], further_km: float) -> ShortCircuit | None:
    """The fault with each diagram continued so far past the span, unless all of them reach there."""
    changed = {}
    for name, diagram in directed_diagrams(fault).items():
        direction = DIRECTIONS[name]
        past_km = span_km[::direction][-1] + direction * further_km
        if _shortfall_km(diagram, direction, past_km) > 1e-6:
            changed[name] = _continued(diagram, direction, past_km)
    return fault.model_copy(update=changed) if changed else None


def _slack_km(exposure: Exposure) -> float:
    return _COVERED_WITHIN * float(np.ptp(exposure.grid_km))


def _shortfall_km(diagram: Sequence[DiagramPoint], direction: int, km: float) -> float:
    return direction * (km - diagram[::direction][-1].at_km)


def _continued(diagram: Sequence[DiagramPoint], direction: int, km: float) -> list[DiagramPoint]:
    outward = diagram[::direction]
    return [*outward, outward[-1].model_copy(update={"at_km": km})][::direction]
