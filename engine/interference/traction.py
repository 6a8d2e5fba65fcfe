"""The traction current of a railway, and the voltage that it induces (SfB TE 1 (2024), 2.2.2.1)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import DiagramPoint, NormalOperation
from engine.interference import limits
from engine.interference.exposure import Exposure, Method
from engine.interference.integral import CouplingCells
from engine.interference.reduction import NEAR_KM, Screening

COMPENSATION = 0.25  # of the smaller current at a feed boundary, eq. 9
_SAME_CURRENT = 0.03
_BESIDE_KM = 1e-4  # either side of a step or a feed boundary


@dataclass(frozen=True)
class Traction:
    """The source cut into intervals. Each array of currents has one entry for each interval."""

    edges_km: Floats
    is_near: NDArray[np.bool_]  # within 3 km of a substation
    v_per_ka: Complexes
    directed_ka: Floats  # a row for each direction of feeding, with eq. 9 where it holds
    uncompensated_ka: Floats  # the same without eq. 9

    @property
    def current_ka(self) -> Floats:
        """Either direction may drop out, so the two never cancel (e). Parts of one direction add (f)."""
        return np.asarray(max(self.directed_ka, key=lambda each: abs(each @ self.v_per_ka)))

    @property
    def volts(self) -> float:
        """From one end of the target to the other."""
        return float(abs(self.current_ka @ self.v_per_ka))


def traction_of(
    exposure: Exposure, normal: NormalOperation, method: Method, screening: Screening
) -> Traction:
    """The currents of the diagrams, or the plain current, with the coupling along the source."""
    stations = np.array(exposure.source.stations_km or [], dtype=float)
    turns = _turns_km(normal)
    marked = [stations - NEAR_KM, stations + NEAR_KM, turns, turns - _BESIDE_KM, turns + _BESIDE_KM]
    edges = np.unique(np.concatenate([exposure.grid_km, *marked]).round(7))
    middle = (edges[:-1] + edges[1:]) / 2
    is_near = np.asarray((np.abs(middle[:, None] - stations) < NEAR_KM).any(axis=1))
    far = np.diff(exposure.accumulated(method, "far", screening).upto(edges))
    near = np.diff(exposure.accumulated(method, "near", screening).upto(edges))
    coupling: Complexes = np.where(is_near, near, far)
    if normal.current_ka:
        plain = np.full((1, len(middle)), normal.current_ka)
        return Traction(edges, is_near, coupling, plain, plain)
    infeeds = _infeeds(normal, middle)
    from_end = infeeds[1] > infeeds[0]
    alone = infeeds * [~from_end, from_end]
    return Traction(edges, is_near, coupling, _compensated(exposure, infeeds, alone, edges, coupling), alone)


def traction_cells(
    exposure: Exposure, traction: Traction, current_ka: Floats, method: Method, screening: Screening
) -> CouplingCells:
    """The exposure's cells, each with the volts that this current induces in it."""
    far, near = exposure.cells(method, "far", screening), exposure.cells(method, "near", screening)
    low, high = far.source_span_km

    def mean_ka(current: Floats) -> Floats:
        summed = np.concatenate([[0], np.cumsum(current * np.diff(traction.edges_km))])
        before, after = (np.interp(km, traction.edges_km, summed) for km in (low, high))
        return np.asarray((after - before) / (high - low))

    volts = far.v_per_ka * mean_ka(current_ka * ~traction.is_near)
    volts += near.v_per_ka * mean_ka(current_ka * traction.is_near)
    return replace(far, v_per_ka=volts)


def _infeeds(normal: NormalOperation, km: Floats) -> Floats:
    return np.array([_currents(diagram, km) for diagram in (normal.from_start, normal.from_end)])


def _currents(diagram: Sequence[DiagramPoint] | None, km: Floats) -> Floats:
    if not diagram:
        return np.zeros_like(km)
    return np.interp(km, [point.at_km for point in diagram], [point.current_ka for point in diagram], 0, 0)


def _turns_km(normal: NormalOperation) -> Floats:
    """The points of the diagrams, and the places between them at which the two curves cross."""
    points = np.unique([point.at_km for diagram in normal.diagrams for point in diagram])
    starts, ends = points[:-1] + _BESIDE_KM, points[1:] - _BESIDE_KM
    before, after = (np.diff(_infeeds(normal, km), axis=0)[0] for km in (starts, ends))
    crosses = before * after < 0
    shares = before[crosses] / (before - after)[crosses]
    return np.concatenate([points, starts[crosses] + shares * (ends - starts)[crosses]])


def _compensated(
    exposure: Exposure, infeeds: Floats, alone: Floats, edges: Floats, coupling: Complexes
) -> Floats:
    """Around a feed boundary within the stretch flows the greater infeed, less a quarter of the other."""
    km, from_end = (edges[:-1] + edges[1:]) / 2, infeeds[1] > infeeds[0]
    within_m = limits.examined_within_m(exposure.case)
    directed = alone.copy()
    turns = [0, *(1 + np.flatnonzero(np.diff(from_end))), len(km)]
    for (start, boundary), (_, end) in pairwise(pairwise(turns)):
        left, right = infeeds[0, boundary - 1], infeeds[1, boundary]
        # At a vertical step nothing compensates.
        curves_meet = from_end[boundary] and abs(left - right) <= _SAME_CURRENT * max(left, right)
        if not (curves_meet and exposure.runs_past(edges[boundary], within_m)):
            continue
        part = slice(start, end)
        both = [
            _extended(infeeds[side, part], km[part], boundary - start - 1 + side, side) for side in (0, 1)
        ]
        greater = int(abs(both[1] @ coupling[part]) > abs(both[0] @ coupling[part]))
        directed[greater, part] = both[greater] - COMPENSATION * both[1 - greater]
        directed[1 - greater, part] = 0
    return directed


def _extended(current: Floats, km: Floats, last: int, side: int) -> Floats:
    """A diagram that ends at the feed boundary goes on straight beyond it."""
    inner = min(max(last + (1 if side else -1), 0), len(km) - 1)
    slope = (current[last] - current[inner]) / (km[last] - km[inner]) if inner != last else 0
    beyond = (km < km[last] if side else km > km[last]) & (current == 0)
    return np.where(beyond, np.maximum(current[last] + slope * (km - km[last]), 0), current)
