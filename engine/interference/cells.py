"""The coupling of two lines, cut into small cells, and its sum along the source."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.interference.geometry import Sections

_SHORTEST_CELL_KM = 1e-6
_BLOCK = 20_000


@dataclass(frozen=True)
class Strips:
    """Short parts of the target. They need not cover it, and they overlap inside a bend of the source."""

    start_km: Floats
    end_km: Floats
    at_km: Floats  # the place that stands for the whole strip
    are_sections: bool = False  # each has one cell, whose start and end on the source face the strip's own


@dataclass(frozen=True)
class CouplingCells:
    """Shares of the coupling. Each joins a short part of the source to one strip of the target.

    Both methods give their result in this form, so the currents need not know which one was used.
    """

    source_start_km: Floats
    source_end_km: Floats
    strips: Strips
    strip: Indices  # each cell's
    v_per_ka: Complexes  # or volts, once the cells have been multiplied by their currents

    @classmethod
    def of_sections(cls, sections: Sections, v_per_ka: Complexes) -> "CouplingCells":
        """Returns a cell and a strip for each section."""
        start_km, end_km = sections.target_start_km, sections.target_end_km
        strips = Strips(start_km, end_km, at_km=(start_km + end_km) / 2, are_sections=True)
        return cls(
            sections.source_start_km, sections.source_end_km, strips, np.arange(len(sections)), v_per_ka
        )

    @classmethod
    def joined(cls, blocks: Sequence["CouplingCells"]) -> "CouplingCells":
        """Returns the cells of all these blocks, which have the same strips."""
        return cls(
            np.concatenate([block.source_start_km for block in blocks]),
            np.concatenate([block.source_end_km for block in blocks]),
            blocks[0].strips,
            np.concatenate([block.strip for block in blocks]),
            np.concatenate([block.v_per_ka for block in blocks]),
        )

    @property
    def target_km(self) -> Floats:
        """Each cell's place on the target."""
        return self.strips.at_km[self.strip]

    @property
    def by_strip(self) -> Complexes:
        """The sum of each strip's cells."""
        return sums_by_index(self.strip, self.v_per_ka, len(self.strips.at_km))

    @property
    def source_span_km(self) -> tuple[Floats, Floats]:
        """The lower and the upper end of each cell on the source, at least 1 mm apart."""
        low = np.minimum(self.source_start_km, self.source_end_km)
        high = np.maximum(self.source_start_km, self.source_end_km)
        return low, np.maximum(high, low + _SHORTEST_CELL_KM)

    def chosen(self, cells: Indices | slice) -> "CouplingCells":
        """Returns the cells with these indices."""
        start_km, end_km = self.source_start_km[cells], self.source_end_km[cells]
        return CouplingCells(start_km, end_km, self.strips, self.strip[cells], self.v_per_ka[cells])

    def between(self, start_share: Floats, end_share: Floats) -> "CouplingCells":
        """Returns the cells with only the part of the source between these shares of their length."""
        length_km = self.source_end_km - self.source_start_km
        start_km = self.source_start_km + start_share * length_km
        return replace(
            self, source_start_km=start_km, source_end_km=self.source_start_km + end_share * length_km
        )

    def blocks(self) -> Iterator["CouplingCells"]:
        """Yields the cells in small groups, so that what is calculated for each needs little memory."""
        for first in range(0, len(self.strip), _BLOCK):
            yield self.chosen(slice(first, first + _BLOCK))

    def times(self, factor: Floats | float) -> "CouplingCells":
        """Returns the same cells with their coupling scaled, by one factor or by one for each."""
        return replace(self, v_per_ka=self.v_per_ka * factor)


@dataclass(frozen=True)
class CouplingAlongSource:
    """The volts that 1 kA induces if it flows from before the source's start up to each place on it.

    So the voltage of a current between any two places is a difference of two values. The places are the
    last axis of `v_per_ka`. If it has a first axis, that holds separate parts of the target.
    """

    km: Floats
    v_per_ka: Complexes

    @classmethod
    def of(cls, cells: CouplingCells, grid_km: Floats) -> "CouplingAlongSource":
        """Returns the sum of all cells up to each place of the grid."""
        in_one_part = ((block, 0) for block in cells.blocks())
        return cls(grid_km, cls.by_part(in_one_part, grid_km, parts=1).v_per_ka[0])

    @classmethod
    def by_part(
        cls, blocks: Iterable[tuple[CouplingCells, Indices | int]], grid_km: Floats, parts: int
    ) -> "CouplingAlongSource":
        """Returns a row of sums for each part of the target. Each block has cells, and the row of each.

        A cell's coupling is spread evenly between its ends. That is a ramp which starts at the lower end,
        and an opposite ramp which starts at the upper end and levels it off.
        """
        shape = parts, len(grid_km)
        # Of the ramps that start just before each place: their slopes, and what they have gained there.
        slopes = np.zeros(math.prod(shape), dtype=np.complex128)
        gains = np.zeros(math.prod(shape), dtype=np.complex128)
        for cells, part in blocks:
            low_km, high_km = cells.source_span_km
            rising = cells.v_per_ka / (high_km - low_km)
            for start_km, slope in ((low_km, rising), (high_km, -rising)):
                next_place = np.searchsorted(grid_km, start_km).clip(max=len(grid_km) - 1)
                index = part * len(grid_km) + next_place
                np.add.at(slopes, index, slope)
                np.add.at(gains, index, slope * (grid_km[next_place] - start_km))

        # From one place to the next, the sum also gains from the ramps that started earlier.
        slope_after = slopes.reshape(shape).cumsum(axis=-1)
        steps = gains.reshape(shape)
        steps[:, 1:] += slope_after[:, :-1] * np.diff(grid_km)
        return cls(grid_km, steps.cumsum(axis=-1))

    def up_to(self, km: Floats) -> Complexes:
        """Returns the V/kA of a current from before the start up to each of these places."""
        if self.v_per_ka.ndim == 1:
            return np.asarray(np.interp(km, self.km, self.v_per_ka), dtype=np.complex128)
        # NumPy interpolates only one row at a time.
        position = np.interp(km, self.km, np.arange(len(self.km)))
        before = np.minimum(position.astype(np.intp), len(self.km) - 2)
        at_before = self.v_per_ka[:, before]
        return np.asarray(at_before + (self.v_per_ka[:, before + 1] - at_before) * (position - before))

    def between(self, start_km: Floats, end_km: Floats) -> Complexes:
        """Returns the V/kA of a current from each start to its end."""
        return self.up_to(end_km) - self.up_to(start_km)

    def mirrored(self) -> "CouplingAlongSource":
        """Returns the sums from the source's other end, on an axis of negative kilometres."""
        total = self.v_per_ka[..., -1:]
        return CouplingAlongSource(-self.km[::-1], total - self.v_per_ka[..., ::-1])


def sums_by_index(index: Indices, values: Complexes, size: int) -> Complexes:
    """Returns the sum of the values that have each index from 0 to `size` − 1."""
    return np.asarray(np.bincount(index, values.real, size) + 1j * np.bincount(index, values.imag, size))
