"""The greatest EMF between any two places on a pipeline.

A pipe touches the soil all along, so an EMF that cancels from end to end still raises its voltage.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import ShortCircuit
from engine.interference.exposure import Accumulated, Exposure, Method, binned
from engine.interference.integral import CouplingCells
from engine.interference.reduction import Regime, Screening
from engine.interference.short_circuits import Flow, Infeeds, WorstShortCircuit, fault_cells, worst_fault

# Complex voltages are compared by their shadows in these directions, which fall short by at most 0.5 %.
_DIRECTIONS = np.exp(-1j * np.pi * np.arange(16) / 16)
_ROUGH_PLACES = 128
_ROUGH_FAULTS = 96
_CLOSE_TO_THE_WORST = 0.97
_CLIMBING_STEPS_KM = (0.08, 0.04, 0.02, 0.01, 0.005, 0.0025)


def furthest_pair(volts: Complexes) -> tuple[int, int]:
    """The indices, in order, of the two complex values that differ most."""
    shadows = (_DIRECTIONS[:, None] * volts).real
    outermost = np.unique([shadows.argmin(axis=1), shadows.argmax(axis=1)])
    apart = np.abs(volts[outermost, None] - volts[outermost])
    first, second = sorted(outermost[list(np.unravel_index(apart.argmax(), apart.shape))])
    return int(first), int(second)


@dataclass(frozen=True)
class EmfAlong:
    """The EMF from the target's start up to each place on it."""

    km: Floats
    volts: Complexes

    @classmethod
    def of(cls, cells: CouplingCells, length_km: float) -> "EmfAlong":
        """The places lie between the cells, so that each cell is wholly before or after one."""
        middles, place = np.unique(cells.target_km, return_inverse=True)
        if not len(middles):
            return cls(np.array([0, length_km]), np.zeros(2, dtype=np.complex128))
        km = np.concatenate([[0], (middles[:-1] + middles[1:]) / 2, [length_km]])
        return cls(km, np.concatenate([[0], binned(place, cells.v_per_ka, len(middles)).cumsum()]))

    def widest_km(self) -> tuple[float, float]:
        """The two places between which the EMF is greatest."""
        first, second = furthest_pair(self.volts)
        return float(self.km[first]), float(self.km[second])

    def between(self, places_km: Floats) -> Floats:
        """The magnitude of the EMF between each two of these places."""
        volts = np.interp(places_km, self.km, self.volts)
        return np.asarray(np.abs(volts[:, None] - volts))

    @property
    def greatest_v(self) -> float:
        """Between any two places."""
        return float(self.between(np.array(self.widest_km())).max())

    def telling_places_km(self) -> Floats:
        """The widest pair, the turns, and places so close that the EMF changes little between them."""
        steps = np.diff(self.volts)
        turns_km = self.km[1:-1][(steps[1:] * steps[:-1].conj()).real < 0]
        thinned_km = turns_km[:: 1 + len(turns_km) // _ROUGH_PLACES]
        even_km = _even_shares(self.km[1:], steps, _ROUGH_PLACES)
        return np.unique(np.concatenate([self.widest_km(), thinned_km, even_km]))


def worst_fault_on_pipe(
    exposure: Exposure, fault: ShortCircuit, whole: WorstShortCircuit, method: Method, screening: Screening
) -> WorstShortCircuit:
    """The worst fault for the part of the pipe that it affects most. `whole` is that from end to end.

    A rough search over all faults and all pairs of places finds where to start. From there the fault is moved
    in ever smaller steps. For the two places that it affects most, every fault is then tried exactly.
    """

    def along(flows: list[Flow]) -> EmfAlong:
        return EmfAlong.of(fault_cells(exposure, flows, method, screening), exposure.drawn_length_km)

    flows = whole.flows
    if fault.diagrams:
        infeeds = Infeeds.of(exposure, fault)
        starts = _roughly_worst(infeeds, method, screening)
        climbed = [_climbed(infeeds, at_km, fed_from, along) for at_km, fed_from in starts]
        flows = max([flows, *climbed], key=lambda each: along(each).greatest_v)
    best = worst_fault(exposure, fault, method, screening, along(flows).widest_km())
    return best if best.volts > whole.volts * (1 + 1e-6) else whole


def _climbed(
    infeeds: Infeeds, at_km: float, fed_from: str, along: Callable[[list[Flow]], EmfAlong]
) -> list[Flow]:
    """The currents of the worst fault close to this one."""

    @cache
    def greatest_v(km: float) -> float:
        return along(infeeds.flows(km, fed_from)).greatest_v

    for step_km in _CLIMBING_STEPS_KM:
        at_km = max((at_km, at_km - step_km, at_km + step_km), key=greatest_v)
    return infeeds.flows(at_km, fed_from)


def _roughly_worst(infeeds: Infeeds, method: Method, screening: Screening) -> list[tuple[float, str]]:
    """The worst fault's place for each way of feeding, unless it is clearly milder than another's."""
    exposure = infeeds.exposure
    cells = exposure.cells(method, "far", screening)
    if not cells.v_per_ka.any():
        return []
    places_km = EmfAlong.of(cells, exposure.drawn_length_km).telling_places_km()
    piece = np.searchsorted(places_km, cells.target_km)
    low, high = cells.source_span_km
    ends_km = [_even_shares(each, cells.v_per_ka, _ROUGH_FAULTS // 2) for each in (low, high)]
    grid_km = np.unique(np.concatenate([*ends_km, exposure.grid_km[[0, -1]], [low.min(), high.max()]]))

    def accumulated(regime: Regime) -> Accumulated:
        by_piece = Accumulated.of(exposure.cells(method, regime, screening), grid_km, piece + 1)
        return Accumulated(grid_km, by_piece.volts.cumsum(axis=0))

    positions = infeeds.positions_km(grid_km)
    spans = {name: _spans(volts) for name, volts in infeeds.volts(positions, accumulated).items()}
    greatest = max(each.max() for each in spans.values())
    return [
        (float(positions[each.argmax()]), name)
        for name, each in spans.items()
        if each.max() >= _CLOSE_TO_THE_WORST * greatest
    ]


def _spans(volts: Complexes) -> Floats:
    """For each column, nearly the greatest difference between two of its values."""
    directions = _DIRECTIONS if volts.imag.any() else _DIRECTIONS[:1]
    return np.asarray(np.max([np.ptp((volts * each).real, axis=0) for each in directions], axis=0))


def _even_shares(km: Floats, volts: Complexes, count: int) -> Floats:
    """Places that cut the cells into parts of about the same coupling."""
    order = np.argsort(km)
    summed = np.abs(volts[order]).cumsum()
    return np.asarray(np.unique(km[order][np.searchsorted(summed, np.linspace(0, summed[-1], count))]))
