"""The voltage in normal operation: of a railway's traction current, and of a three-phase line."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import DiagramPoint, NormalOperation
from engine.interference.coupling import three_phase_v_per_ka_km
from engine.interference.exposure import Exposure, Method
from engine.interference.geometry import REACH_M
from engine.interference.integral import Cells
from engine.interference.reduction import NEAR_KM, Screening

COMPENSATION = 0.25  # of the smaller current at a feed boundary, TE 1 eq. 9
_SAME_CURRENT = 0.03
_GAUSS = 0.5 + np.array([-1, 0, 1]) * np.sqrt(0.15), np.array([5, 8, 5]) / 18


def three_phase_cells(exposure: Exposure, normal: NormalOperation, screening: Screening) -> Cells:
    """By sections under either method, since this field is confined to the line's surroundings."""
    fine, source = exposure.fine, exposure.source

    def coupling(offset_m: Floats) -> Complexes:
        height = exposure.case.target.height_m
        return three_phase_v_per_ka_km(
            offset_m,
            height,
            normal.phases_m or [],
            normal.earth_wires,
            source.frequency_hz,
            exposure.soil_ohm_m,
        )

    offsets = fine.start_m[:, None] + (fine.end_m - fine.start_m)[:, None] * _GAUSS[0]
    distinct, index = np.unique(offsets.round(3), return_inverse=True)
    mean = coupling(distinct)[index.reshape(offsets.shape)] @ _GAUSS[1]
    layers = exposure.layers(fine)
    volts = mean * fine.length_km * layers.used("balanced", screening)
    return Cells(fine.source_start_km, fine.source_end_km, layers.target_km, volts)


def traction_currents(
    exposure: Exposure, normal: NormalOperation, method: Method, screening: Screening
) -> tuple[Floats, Floats, Complexes]:
    """Edges along the source, with the current and the volts between them (SfB TE 1 (2024), 2.2.2.1)."""
    stations = np.array(exposure.source.stations_km or [], dtype=float)
    marked = [point.at_km for diagram in normal.diagrams for point in diagram]
    edges = np.unique(
        np.concatenate([exposure.grid_km, marked, stations, stations - NEAR_KM, stations + NEAR_KM])
    )
    middle = (edges[:-1] + edges[1:]) / 2
    far = np.diff(exposure.accumulated(method, "far", screening).upto(edges))
    near = np.diff(exposure.accumulated(method, "near", screening).upto(edges))
    coupling: Complexes = np.where((np.abs(middle[:, None] - stations) < NEAR_KM).any(axis=1), near, far)
    if normal.current_ka:
        return edges, np.full(len(middle), normal.current_ka), np.asarray(normal.current_ka * coupling)
    infeeds = np.array([_currents(diagram, middle) for diagram in (normal.from_start, normal.from_end)])
    by_direction = _directed(infeeds, middle, coupling, exposure.stretch_km(REACH_M) or (0, 0))
    # Either direction may drop out, so the two never cancel (e). Parts of one direction add (f).
    current = max(by_direction, key=lambda each: abs(each @ coupling))
    return edges, current, current * coupling


def _currents(diagram: Sequence[DiagramPoint] | None, km: Floats) -> Floats:
    if not diagram:
        return np.zeros_like(km)
    return np.interp(km, [point.at_km for point in diagram], [point.current_ka for point in diagram], 0, 0)


def _directed(infeeds: Floats, km: Floats, coupling: Complexes, stretch: tuple[float, float]) -> Floats:
    """The current in each direction: the greater infeed, less a quarter of the other at a boundary."""
    from_end = infeeds[1] > infeeds[0]
    directed = infeeds * [~from_end, from_end]
    turns = [0, *(1 + np.flatnonzero(np.diff(from_end))), len(km)]
    for (start, boundary), (_, end) in pairwise(pairwise(turns)):
        left, right = infeeds[0, boundary - 1], infeeds[1, boundary]
        curves_meet = from_end[boundary] and abs(left - right) <= _SAME_CURRENT * max(left, right)
        if not (curves_meet and stretch[0] < km[boundary] < stretch[1]):
            continue  # at a vertical step nothing compensates
        part = slice(start, end)
        both = [
            _extended(infeeds[side, part], km[part], boundary - start - 1 + side, side) for side in (0, 1)
        ]
        greater = int(abs(both[1] @ coupling[part]) > abs(both[0] @ coupling[part]))
        directed[greater, part], directed[1 - greater, part] = (
            both[greater] - COMPENSATION * both[1 - greater],
            0,
        )
    return np.asarray(directed)


def _extended(current: Floats, km: Floats, last: int, side: int) -> Floats:
    """A diagram that ends at the feed boundary goes on straight beyond it."""
    inner = min(max(last + (1 if side else -1), 0), len(km) - 1)
    slope = (current[last] - current[inner]) / (km[last] - km[inner]) if inner != last else 0
    beyond = (km < km[last] if side else km > km[last]) & (current == 0)
    return np.where(beyond, np.maximum(current[last] + slope * (km - km[last]), 0), current)
