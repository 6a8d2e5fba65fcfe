"""Solves the meshed core of a network at many frequencies, with pivoting."""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from engine.arrays import Complexes, Indices, compressed

# For a larger matrix, SuperLU asks the system for fresh memory each time, which is slow.
_MOST_UNKNOWNS = 1 << 11


class Core:
    """A solver for `size` nodes with the edges `ends` (2 × edges), for currents that enter at `fed`.

    The frequencies are blocks of one matrix, which spares a call for each. They share their pattern, so the
    order that keeps the factors sparse is found once.
    """

    def __init__(self, size: int, ends: Indices, fed: Indices) -> None:
        nodes, edges = np.arange(size), np.arange(ends.shape[1])
        low, high = ends
        rows = np.concatenate([nodes, low, high])
        columns = np.concatenate([nodes, high, low])
        self._place_of = _sparse_order(rows, columns, size)
        self._fed = self._place_of[fed]

        rows, columns = self._place_of[rows], self._place_of[columns]
        by_row = np.argsort(rows)
        by_column, self._pointers = compressed(columns[by_row], size)
        stored = by_row[by_column]
        self._rows = rows[stored]
        # For each stored entry, its row in the diagonal followed by the mutual admittances.
        self._sources = np.concatenate([nodes, size + edges, size + edges])[stored]

    def solve(self, diagonal: Complexes, mutual: Complexes, currents: Complexes) -> Complexes:
        """The voltages, as nodes × frequencies. They are NaN at and around a singular frequency."""
        volts = np.empty_like(diagonal)
        width = max(1, _MOST_UNKNOWNS // len(diagonal))
        for first in range(0, diagonal.shape[1], width):
            some = slice(first, first + width)
            volts[:, some] = self._solve_together(diagonal[:, some], mutual[:, some], currents[:, some])
        return volts

    def _solve_together(self, diagonal: Complexes, mutual: Complexes, currents: Complexes) -> Complexes:
        size, frequency_count = diagonal.shape
        entries = np.vstack([diagonal, mutual]).T.take(self._sources, axis=1)
        blocks = np.arange(frequency_count)[:, None]
        rows = self._rows + size * blocks
        pointers = np.append(self._pointers[:-1] + len(self._rows) * blocks, entries.size)
        matrix = csc_array((entries.ravel(), rows.ravel(), pointers), shape=(diagonal.size, diagonal.size))
        right_sides = np.zeros((frequency_count, size), dtype=np.complex128)
        right_sides[:, self._fed] = currents.T
        try:
            factors = splu(matrix, permc_spec="NATURAL", panel_size=1, relax=1)
        except RuntimeError:
            return np.full_like(diagonal, np.nan)
        volts = factors.solve(right_sides.ravel()).reshape(frequency_count, size)
        return np.asarray(volts.T.take(self._place_of, axis=0))


def _sparse_order(rows: Indices, columns: Indices, size: int) -> Indices:
    """Each node's place in an order that keeps the factors of a matrix with these entries sparse."""
    if not size:
        return rows
    # SciPy gives the order only with factors, so it gets a matrix of this pattern that cannot be singular.
    entries = np.where(rows == columns, float(size), 1.0)
    pattern = csc_array((entries, (rows, columns)), shape=(size, size))
    return splu(pattern, permc_spec="MMD_AT_PLUS_A", panel_size=1, relax=1).perm_c.astype(np.intp)
