"""The EMF along a pipe, interval by interval, and the choice of the places between the intervals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Complexes, Floats, Indices, runs
from engine.interference.cells import CouplingAlongSource, CouplingCells, Strips, sums_by_index
from engine.interference.pipe.constants import PipeConstants

# Places are rounded to 1 cm, since a shorter interval would cost the equations their digits.
_DECIMALS = 5
_LEAST_KM = 10.0**-_DECIMALS
# A pipe without EMF can still have a peak of a standing wave. With so many places for each length 1/|γ| it is
# missed by 0.03 % at most. A pipe that needs more than the most is too lossy for such waves.
_EVEN_FOR_EACH_LENGTH = 20
_FEWEST_EVEN, _MOST_EVEN = 300, 5000
# The telling places are added in so many rounds, with at most so many in each.
_ROUNDS = 4
_ADDED_IN_A_ROUND = 48
_NEGLIGIBLE_BEND = 1e-4  # of the greatest EMF from the pipe's start


@dataclass(frozen=True)
class PipeEmf:
    """The EMF in each interval between places on the pipe, which is taken to be even within it."""

    km: Floats  # from the pipe's start to its end
    v_per_km: Complexes  # the last axis has the intervals, and any others have the states of the source

    @classmethod
    def of(cls, states: Sequence[CouplingCells], km: Floats) -> "PipeEmf":
        """Returns a row for each of these cells, which hold volts."""
        rows = []
        for cells in states:
            overlaps = _overlaps(cells.strips, km)
            volts = cells.by_strip[overlaps.strip] * overlaps.share
            rows.append(sums_by_index(overlaps.interval, volts, len(km) - 1))
        return cls(km, np.array(rows) / np.diff(km))


def places_on(length_km: float, wanted: Iterable[Floats]) -> Floats:
    """Returns these places in their order along a pipe of this length, with both of its ends."""
    return np.unique(on_pipe(np.concatenate([[0, length_km], *wanted]), length_km))


def on_pipe(km: Floats, length_km: float) -> Floats:
    """Returns the places as they are calculated. One just beyond an end counts as that end."""
    return np.asarray(np.clip(km, 0, length_km).round(_DECIMALS))


def even_places_km(length_km: float, constants: PipeConstants) -> Floats:
    """Returns places in even steps, so close together that the voltage is smooth between them."""
    count = _EVEN_FOR_EACH_LENGTH * length_km * abs(constants.gamma_per_km)
    return np.linspace(0, length_km, int(np.clip(count, _FEWEST_EVEN, _MOST_EVEN)))


def edges_km(cells: CouplingCells) -> list[Floats]:
    """Returns every place at which the EMF of these cells changes, which includes each turn of the pipe."""
    return [cells.strips.start_km, cells.strips.end_km]


def telling_places_km(cells: CouplingCells, even_km: Floats) -> Floats:
    """Returns the few places at which the EMF changes most, so that it is nearly even between them.

    Between two places, an even EMF would add up along a straight line. Starting from `even_km`, each round
    adds the places at which the real sum lies furthest from those lines.
    """
    km = places_on(even_km[-1], [*edges_km(cells), even_km])
    gains = PipeEmf.of([cells], km).v_per_km[0] * np.diff(km)
    summed = np.concatenate([[0], gains.cumsum()])
    is_even = np.isin(km, even_km)
    is_chosen = is_even.copy()
    for _round in range(_ROUNDS):
        bend = np.abs(summed - np.interp(km, km[is_chosen], summed[is_chosen]))
        bent = np.flatnonzero(bend > _NEGLIGIBLE_BEND * np.abs(summed).max())
        most_bent_first = bent[np.argsort(-bend[bent])]
        interval = is_chosen.cumsum()[most_bent_first]
        _intervals, first_of_each = np.unique(interval, return_index=True)
        is_chosen[most_bent_first[np.sort(first_of_each)[:_ADDED_IN_A_ROUND]]] = True
    return np.asarray(km[is_chosen & ~is_even])


def coupling_by_interval(cells: CouplingCells, km: Floats, grid_km: Floats) -> CouplingAlongSource:
    """Returns a row for each interval of the pipe, with its coupling per km summed along the source."""
    overlaps = _overlaps(cells.strips, km)
    share_per_km = overlaps.share / np.diff(km)[overlaps.interval]
    overlap_counts = np.bincount(overlaps.strip, minlength=len(cells.strips.at_km))
    first_overlap = overlap_counts.cumsum() - overlap_counts

    def entered(block: CouplingCells) -> tuple[CouplingCells, Indices]:
        """A cell whose strip reaches into several intervals is entered once for each."""
        cell, step = runs(overlap_counts[block.strip])
        overlap = first_overlap[block.strip[cell]] + step
        parts = block.chosen(cell).times(share_per_km[overlap])
        if cells.strips.are_sections:
            parts = parts.between(overlaps.start_share[overlap], overlaps.end_share[overlap])
        return parts, overlaps.interval[overlap]

    return CouplingAlongSource.by_part(map(entered, cells.blocks()), grid_km, parts=len(km) - 1)


class _Overlaps(NamedTuple):
    """Each strip with each interval that it reaches into, and the part of the strip that lies there."""

    strip: Indices
    interval: Indices
    start_share: Floats  # of the way along the strip
    end_share: Floats

    @property
    def share(self) -> Floats:
        return self.end_share - self.start_share


def _overlaps(strips: Strips, km: Floats) -> _Overlaps:
    start_km = np.minimum(on_pipe(strips.start_km, km[-1]), km[-1] - _LEAST_KM)
    end_km = np.maximum(on_pipe(strips.end_km, km[-1]), start_km + _LEAST_KM / 2)
    first = np.searchsorted(km, start_km, side="right") - 1
    last = np.searchsorted(km, end_km, side="left") - 1
    strip, step = runs(last - first + 1)
    interval = first[strip] + step
    shares = (km[[interval, interval + 1]] - start_km[strip]) / (end_km - start_km)[strip]
    start_share, end_share = shares.clip(0, 1)
    return _Overlaps(strip, interval, start_share, end_share)
