"""The greatest EMF between any two places on a pipeline.

A pipe touches the soil all along, so an EMF that cancels from end to end still raises its voltage.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import ShortCircuit
from engine.interference.cells import CouplingAlongSource, CouplingCells, sums_by_index
from engine.interference.exposure import Exposure, KmRange
from engine.interference.infeeds import FedFrom, Flow, Infeeds
from engine.interference.reduction import Regime, Screening
from engine.interference.short_circuits import WorstShortCircuit, short_circuit_cells, worst_short_circuit

# Complex voltages are compared by their shadows in these directions, which fall short by at most 0.5 %.
_DIRECTIONS = np.exp(-1j * np.pi * np.arange(16) / 16)
# The rough search takes about so many places on the pipe, and so many on the source.
_ROUGH_PIPE_PLACES = 128
_ROUGH_SOURCE_PLACES = 96
_CLOSE_TO_THE_WORST = 0.97
_CLIMBING_STEPS_KM = (0.08, 0.04, 0.02, 0.01, 0.005, 0.0025)
_MORE_THAN_ROUNDING = 1 + 1e-6


def furthest_pair(volts: Complexes) -> tuple[int, int]:
    """Returns the indices, in rising order, of the two complex values that differ most.

    Only the values that lie outermost in one of `_DIRECTIONS` are compared with each other.
    """
    shadows = (_DIRECTIONS[:, None] * volts).real
    outermost = np.unique([shadows.argmin(axis=1), shadows.argmax(axis=1)])
    apart = np.abs(volts[outermost, None] - volts[outermost])
    row, column = np.unravel_index(apart.argmax(), apart.shape)
    first, second = sorted([outermost[row], outermost[column]])
    return int(first), int(second)


@dataclass(frozen=True)
class EmfAlong:
    """The EMF in volts from the target's start up to each place on it."""

    km: Floats
    volts: Complexes

    @classmethod
    def of(cls, cells: CouplingCells, length_km: float) -> "EmfAlong":
        """Returns the running sum of the cells along a target of this length.

        The places lie between the cells, so that each cell is wholly before or after each place.
        """
        cells_km, place_of_strip = np.unique(cells.strips.at_km, return_inverse=True)
        if not len(cells_km):
            return cls(np.array([0, length_km]), np.zeros(2, dtype=np.complex128))
        between_km = (cells_km[:-1] + cells_km[1:]) / 2
        gains = sums_by_index(place_of_strip, cells.by_strip, len(cells_km))
        return cls(np.concatenate([[0], between_km, [length_km]]), np.concatenate([[0], gains.cumsum()]))

    def widest_km(self) -> KmRange:
        """Returns the two places between which the EMF is greatest."""
        first, second = furthest_pair(self.volts)
        return float(self.km[first]), float(self.km[second])

    def between(self, places_km: Floats) -> Floats:
        """Returns a square matrix of the EMF's magnitude between each two of these places."""
        volts = np.interp(places_km, self.km, self.volts)
        return np.asarray(np.abs(volts[:, None] - volts))

    @property
    def greatest_v(self) -> float:
        """The greatest EMF between any two places."""
        return float(self.between(np.array(self.widest_km())).max())

    def telling_places_km(self) -> Floats:
        """Returns a few hundred places at most that show the EMF's course.

        They are the widest pair, the places at which the EMF turns back, and places so close together that
        it changes little between them.
        """
        gains = np.diff(self.volts)
        turns_back = (gains[1:] * gains[:-1].conj()).real < 0
        turns_km = self.km[1:-1][turns_back]
        thinned_km = turns_km[:: 1 + len(turns_km) // _ROUGH_PIPE_PLACES]
        even_km = even_shares(self.km[1:], gains, _ROUGH_PIPE_PLACES)
        return np.unique(np.concatenate([self.widest_km(), thinned_km, even_km]))


def worst_short_circuit_on_pipe(
    exposure: Exposure,
    short_circuit: ShortCircuit,
    end_to_end: WorstShortCircuit,
    method: Method,
    screening: Screening,
) -> WorstShortCircuit:
    """Returns the short circuit that induces most on any part of the pipe, which may be `end_to_end`.

    1. A rough search over all short circuits and all pairs of places finds where to start.
    2. From there the short circuit is moved in ever smaller steps while its greatest EMF grows.
    3. For the two places that it then affects most, every short circuit is tried exactly.
    """

    def emf_of(flows: list[Flow]) -> EmfAlong:
        cells = short_circuit_cells(exposure, flows, method, screening)
        return EmfAlong.of(cells, exposure.drawn_length_km)

    worst_flows = end_to_end.flows
    if short_circuit.diagrams:
        infeeds = Infeeds.of(exposure.source, short_circuit)
        starts_km = _roughly_worst_km(exposure, infeeds, method, screening)
        climbed = [_climbed(infeeds, at_km, fed_from, emf_of) for fed_from, at_km in starts_km.items()]
        worst_flows = max([end_to_end.flows, *climbed], key=lambda flows: emf_of(flows).greatest_v)
    part_km = emf_of(worst_flows).widest_km()
    on_part = worst_short_circuit(exposure, short_circuit, method, screening, part_km)
    return on_part if on_part.volts > end_to_end.volts * _MORE_THAN_ROUNDING else end_to_end


def _climbed(
    infeeds: Infeeds, at_km: float, fed_from: FedFrom, emf_of: Callable[[list[Flow]], EmfAlong]
) -> list[Flow]:
    """Returns the currents of the worst short circuit close to this one."""

    @cache
    def greatest_v(km: float) -> float:
        return emf_of(infeeds.flows(km, fed_from)).greatest_v

    for step_km in _CLIMBING_STEPS_KM:
        at_km = max((at_km, at_km - step_km, at_km + step_km), key=greatest_v)
    return infeeds.flows(at_km, fed_from)


def _roughly_worst_km(
    exposure: Exposure, infeeds: Infeeds, method: Method, screening: Screening
) -> dict[FedFrom, float]:
    """Returns the worst place for each way of feeding, unless that way is clearly milder than another."""
    cells = exposure.cells(method, "far", screening)
    if not cells.v_per_ka.any():
        return {}
    pipe_places_km = EmfAlong.of(cells, exposure.drawn_length_km).telling_places_km()
    # Row 0 stays empty, and stands for the pipe's start.
    row_of_strip = np.searchsorted(pipe_places_km, cells.strips.at_km) + 1
    grid_km = _rough_grid_km(exposure, cells)

    def coupling(regime: Regime) -> CouplingAlongSource:
        """Returns a row for each place on the pipe, with the coupling from the pipe's start up to it."""
        reduced = exposure.cells(method, regime, screening)
        blocks = ((block, row_of_strip[block.strip]) for block in reduced.blocks())
        by_piece = CouplingAlongSource.by_part(blocks, grid_km, parts=len(pipe_places_km) + 2)
        return CouplingAlongSource(grid_km, by_piece.v_per_ka.cumsum(axis=0))

    positions_km = infeeds.positions_km(grid_km)
    profiles = {way: _spreads(volts) for way, volts in infeeds.volts(positions_km, coupling).items()}
    greatest_v = max(profile.max() for profile in profiles.values())
    return {
        way: float(positions_km[profile.argmax()])
        for way, profile in profiles.items()
        if profile.max() >= _CLOSE_TO_THE_WORST * greatest_v
    }


def _rough_grid_km(exposure: Exposure, cells: CouplingCells) -> Floats:
    """Returns few places on the source, which lie closest together where it couples most."""
    low_km, high_km = cells.source_span_km
    even_km = [even_shares(km, cells.v_per_ka, _ROUGH_SOURCE_PLACES // 2) for km in (low_km, high_km)]
    outermost_km = [exposure.grid_km[0], exposure.grid_km[-1], low_km.min(), high_km.max()]
    return np.unique(np.concatenate([*even_km, outermost_km]))


def _spreads(volts: Complexes) -> Floats:
    """Returns for each column nearly the greatest difference between two of its values."""
    directions = _DIRECTIONS if volts.imag.any() else _DIRECTIONS[:1]
    by_direction = [np.ptp((volts * direction).real, axis=0) for direction in directions]
    return np.asarray(np.max(by_direction, axis=0))


def even_shares(km: Floats, volts: Complexes, count: int) -> Floats:
    """Returns up to `count` of these places, with about the same sum of magnitudes between each two."""
    if not len(km):
        return km
    order = np.argsort(km)
    summed = np.abs(volts[order]).cumsum()
    chosen = np.searchsorted(summed, np.linspace(0, summed[-1], count))
    return np.asarray(np.unique(km[order][chosen]))
