"""The traction current of a railway, and the voltage that it induces (SfB TE 1 (2024), 2.2.2.1).

Substations feed the trains from both ends, so the two currents flow against each other. The feed boundary
is the place at which their diagrams cross.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Complexes, Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import DiagramPoint, NormalOperation
from engine.interference import scope
from engine.interference.cells import CouplingCells
from engine.interference.diagrams import BACKWARD, FORWARD
from engine.interference.exposure import Exposure
from engine.interference.reduction import NEAR_KM, Screening

COMPENSATION = 0.25  # of the smaller current at a feed boundary, eq. 9
_SAME_CURRENT = 0.03  # the share by which two diagrams may differ where they meet
_BESIDE_KM = 1e-4  # either side of a step or a feed boundary
_NO_COUPLING_V_PER_KA = 1e-9
# The rows of an array that has the currents of both directions.
_FROM_START = 0
_FROM_END = 1


@dataclass(frozen=True)
class Traction:
    """The source cut into intervals, with the coupling and the currents of each interval."""

    edges_km: Floats
    is_near: NDArray[np.bool_]  # within 3 km of a substation
    v_per_ka: Complexes
    directed_ka: Floats  # a row for each direction of feeding, with eq. 9 where it holds
    uncompensated_ka: Floats  # the same without eq. 9

    @property
    def current_ka(self) -> Floats:
        """The currents of the direction that induces more.

        Either direction may drop out, so the two never cancel (e). Parts of one direction add (f).
        """
        return np.asarray(max(self.directed_ka, key=lambda currents: abs(currents @ self.v_per_ka)))

    @property
    def greatest_ka(self) -> float:
        """The greatest of those currents that couples with the target."""
        couples = np.abs(self.v_per_ka) > _NO_COUPLING_V_PER_KA
        return float(self.current_ka[couples].max(initial=0))

    @property
    def volts(self) -> float:
        """The voltage from one end of the target to the other."""
        return float(abs(self.current_ka @ self.v_per_ka))


def traction_of(
    exposure: Exposure, normal: NormalOperation, method: Method, screening: Screening
) -> Traction:
    """Returns the coupling along the source, with the currents of the diagrams or the single current."""
    stations_km = np.array(exposure.source.stations_km or [], dtype=float)
    edges_km = _edges_km(exposure, normal, stations_km)
    middles_km = _middles(edges_km)
    is_near = np.asarray((np.abs(middles_km[:, None] - stations_km) < NEAR_KM).any(axis=1))
    far = np.diff(exposure.coupling_along(method, "far", screening).up_to(edges_km))
    near = np.diff(exposure.coupling_along(method, "near", screening).up_to(edges_km))
    v_per_ka: Complexes = np.where(is_near, near, far)
    if normal.current_ka:
        single_ka = np.full((1, len(middles_km)), normal.current_ka)
        return Traction(edges_km, is_near, v_per_ka, directed_ka=single_ka, uncompensated_ka=single_ka)
    diagrams_ka = _diagrams_ka(normal, middles_km)
    return Traction(
        edges_km,
        is_near,
        v_per_ka,
        directed_ka=_compensated(exposure, diagrams_ka, edges_km, v_per_ka),
        uncompensated_ka=_greater_alone(diagrams_ka),
    )


def traction_cells(
    exposure: Exposure, traction: Traction, current_ka: Floats, method: Method, screening: Screening
) -> CouplingCells:
    """Returns the exposure's cells, each with the volts that these currents of the intervals induce in it."""
    far = exposure.cells(method, "far", screening)
    near = exposure.cells(method, "near", screening)
    low_km, high_km = far.source_span_km

    def mean_in_cells(of_intervals: Floats) -> Floats:
        summed = np.concatenate([[0], np.cumsum(of_intervals * np.diff(traction.edges_km))])
        up_to_low = np.interp(low_km, traction.edges_km, summed)
        up_to_high = np.interp(high_km, traction.edges_km, summed)
        return np.asarray((up_to_high - up_to_low) / (high_km - low_km))

    volts = far.v_per_ka * mean_in_cells(current_ka * ~traction.is_near)
    volts += near.v_per_ka * mean_in_cells(current_ka * traction.is_near)
    return replace(far, v_per_ka=volts)


def _edges_km(exposure: Exposure, normal: NormalOperation, stations_km: Floats) -> Floats:
    """Returns every place at which the coupling, the regime or the course of a current changes."""
    turns_km = _turns_km(normal)
    near_zones = [stations_km - NEAR_KM, stations_km + NEAR_KM]
    around_turns = [turns_km, turns_km - _BESIDE_KM, turns_km + _BESIDE_KM]
    return np.unique(np.concatenate([exposure.grid_km, *near_zones, *around_turns]).round(7))


def _middles(edges: Floats) -> Floats:
    return (edges[:-1] + edges[1:]) / 2


def _turns_km(normal: NormalOperation) -> Floats:
    """Returns the points of the diagrams, and the places between them at which the two cross."""

    def lead_of_end_ka(km: Floats) -> Floats:
        diagrams_ka = _diagrams_ka(normal, km)
        return np.asarray(diagrams_ka[_FROM_END] - diagrams_ka[_FROM_START])

    points_km = np.unique([point.at_km for diagram in normal.diagrams for point in diagram])
    starts_km = points_km[:-1] + _BESIDE_KM
    ends_km = points_km[1:] - _BESIDE_KM
    before = lead_of_end_ka(starts_km)
    after = lead_of_end_ka(ends_km)
    crosses = before * after < 0
    shares = before[crosses] / (before - after)[crosses]
    crossings_km = starts_km[crosses] + shares * (ends_km - starts_km)[crosses]
    return np.concatenate([points_km, crossings_km])


def _diagrams_ka(normal: NormalOperation, km: Floats) -> Floats:
    """Returns a row for each direction, with its diagram's current at these places, or 0 outside it."""
    return np.array([_read_off(normal.from_start, km), _read_off(normal.from_end, km)])


def _read_off(diagram: Sequence[DiagramPoint] | None, km: Floats) -> Floats:
    if not diagram:
        return np.zeros_like(km)
    points_km = [point.at_km for point in diagram]
    currents_ka = [point.current_ka for point in diagram]
    return np.interp(km, points_km, currents_ka, left=0, right=0)


def _is_fed_from_end(diagrams_ka: Floats) -> NDArray[np.bool_]:
    return np.asarray(diagrams_ka[_FROM_END] > diagrams_ka[_FROM_START])


def _greater_alone(diagrams_ka: Floats) -> Floats:
    """Returns both rows, each with its current only where that is the greater one."""
    from_end = _is_fed_from_end(diagrams_ka)
    return np.asarray(diagrams_ka * [~from_end, from_end])


def _compensated(exposure: Exposure, diagrams_ka: Floats, edges_km: Floats, v_per_ka: Complexes) -> Floats:
    """Returns both rows with eq. 9 applied around each feed boundary that the target runs past.

    On both sides of it flows the current that induces more, less a quarter of the other.
    """
    km = _middles(edges_km)
    directed_ka = _greater_alone(diagrams_ka)
    changes = 1 + np.flatnonzero(np.diff(_is_fed_from_end(diagrams_ka)))
    # A run is a sequence of intervals that are fed from the same end.
    runs = pairwise([0, *changes, len(km)])
    for (start, boundary), (_boundary, end) in pairwise(runs):
        if not _compensates_at(boundary, exposure, diagrams_ka, edges_km):
            continue
        both_runs = slice(start, end)
        first_beyond = boundary - start
        from_start = _extended(diagrams_ka[_FROM_START, both_runs], km[both_runs], first_beyond - 1, FORWARD)
        from_end = _extended(diagrams_ka[_FROM_END, both_runs], km[both_runs], first_beyond, BACKWARD)
        directed_ka[:, both_runs] = 0
        if abs(from_end @ v_per_ka[both_runs]) > abs(from_start @ v_per_ka[both_runs]):
            directed_ka[_FROM_END, both_runs] = from_end - COMPENSATION * from_start
        else:
            directed_ka[_FROM_START, both_runs] = from_start - COMPENSATION * from_end
    return directed_ka


def _compensates_at(boundary: int, exposure: Exposure, diagrams_ka: Floats, edges_km: Floats) -> bool:
    """Whether the edge with this index is a feed boundary within the stretch (d).

    At a substation the currents flow apart, and at a vertical step the diagrams do not meet.
    """
    flow_together = diagrams_ka[_FROM_END, boundary] > diagrams_ka[_FROM_START, boundary]
    before_ka = diagrams_ka[_FROM_START, boundary - 1]
    after_ka = diagrams_ka[_FROM_END, boundary]
    diagrams_meet = abs(before_ka - after_ka) <= _SAME_CURRENT * max(before_ka, after_ka)
    if not (flow_together and diagrams_meet):
        return False
    return exposure.runs_past(edges_km[boundary], scope.examined_within_m(exposure.case))


def _extended(current_ka: Floats, km: Floats, last: int, direction: int) -> Floats:
    """Returns the currents, continued in a straight line where the diagram ends at the feed boundary.

    `last` is the index of the last interval before the boundary, for a current in that direction.
    """
    previous = min(max(last - direction, 0), len(km) - 1)
    slope = 0
    if previous != last:
        slope = (current_ka[last] - current_ka[previous]) / (km[last] - km[previous])
    straight_on = np.maximum(current_ka[last] + slope * (km - km[last]), 0)
    is_beyond = direction * (km - km[last]) > 0
    return np.where(is_beyond & (current_ka == 0), straight_on, current_ka)
