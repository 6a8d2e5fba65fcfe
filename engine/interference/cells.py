"""The coupling of two lines, cut into small cells, and its sum along the source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Complexes, Floats, Indices

_SHORTEST_CELL_KM = 1e-6


@dataclass(frozen=True)
class CouplingCells:
    """Shares of the coupling. Each joins a short part of the source to one place on the target.

    Both methods give their result in this form, so the currents need not know which one was used.
    """

    source_start_km: Floats
    source_end_km: Floats
    target_km: Floats
    v_per_ka: Complexes  # or volts, once the cells have been multiplied by their currents

    @classmethod
    def joined(cls, blocks: Sequence["CouplingCells"]) -> "CouplingCells":
        """Returns the cells of all these blocks."""
        return cls(
            np.concatenate([block.source_start_km for block in blocks]),
            np.concatenate([block.source_end_km for block in blocks]),
            np.concatenate([block.target_km for block in blocks]),
            np.concatenate([block.v_per_ka for block in blocks]),
        )

    @property
    def source_span_km(self) -> tuple[Floats, Floats]:
        """The lower and the upper end of each cell on the source, at least 1 mm apart."""
        low = np.minimum(self.source_start_km, self.source_end_km)
        high = np.maximum(self.source_start_km, self.source_end_km)
        return low, np.maximum(high, low + _SHORTEST_CELL_KM)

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
    def of(cls, cells: CouplingCells, grid_km: Floats, part: Indices | None = None) -> "CouplingAlongSource":
        """Returns the sum of the cells up to each place of the grid. `part` names each cell's row, if any.

        A cell's coupling is spread evenly between its ends. That is a ramp which starts at the lower end,
        and an opposite ramp which starts at the upper end and levels it off.
        """
        low_km, high_km = cells.source_span_km
        rising = np.asarray(cells.v_per_ka / (high_km - low_km), dtype=np.complex128)
        ramp_slope = np.concatenate([rising, -rising])
        ramp_start_km = np.concatenate([low_km, high_km])
        next_place = np.searchsorted(grid_km, ramp_start_km).clip(max=len(grid_km) - 1)

        shape: tuple[int, ...] = (len(grid_km),)
        index = next_place
        if part is not None:
            shape = (int(part.max()) + 1, len(grid_km))
            index = np.tile(part, 2) * len(grid_km) + next_place

        def at_next_place(of_ramps: Complexes) -> Complexes:
            return sums_by_index(index, of_ramps, math.prod(shape)).reshape(shape)

        # From one place to the next, the sum gains from the ramps that start there and from the earlier ones.
        slope_after = at_next_place(ramp_slope).cumsum(axis=-1)
        gains = at_next_place(ramp_slope * (grid_km[next_place] - ramp_start_km))
        gains[..., 1:] += slope_after[..., :-1] * np.diff(grid_km)
        return cls(grid_km, gains.cumsum(axis=-1))

    def up_to(self, km: Floats) -> Complexes:
        """Returns the V/kA of a current from before the start up to each of these places."""
        if self.v_per_ka.ndim == 1:
            return np.asarray(np.interp(km, self.km, self.v_per_ka), dtype=np.complex128)
        # NumPy interpolates only one row at a time.
        position = np.interp(km, self.km, np.arange(len(self.km)))
        before = np.minimum(position.astype(np.intp), len(self.km) - 2)
        gains = np.diff(self.v_per_ka)[:, before]
        return np.asarray(self.v_per_ka[:, before] + gains * (position - before))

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
