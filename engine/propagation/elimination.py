"""Solves the nodal equations of a network that is nearly a tree, at many frequencies together.

Each round removes leaves, and every other node or so of each chain. The meshed core that remains goes to a
pivoting solver. The rounds do not pivot. After a small pivot the residual is checked, and a frequency that
fails is solved again.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from engine.arrays import Complexes, Indices
from engine.propagation.equations import Equations, Values, summed, summing

_DENSE_UP_TO = 25
_TAME = 10  # with no larger multiplier, a solver with threshold pivoting would take the same pivots
_RESIDUAL = 1e-12


@dataclass(frozen=True)
class _Round:
    """Nodes with two neighbours come first, so the arrays for the second neighbour are shorter."""

    nodes: Indices
    first: Indices
    first_edge: Indices
    second: Indices
    second_edge: Indices
    touched: Indices
    onto_touched: csr_array
    bridges: Indices  # the edge between a node's two neighbours
    onto_bridges: csr_array


class Elimination:
    """The order of the work, which depends on the topology alone. Current enters only at the `kept` nodes."""

    def __init__(self, equations: Equations, kept: Indices) -> None:
        self.equations, self.kept, self.rounds = equations, kept, list[_Round]()
        size, (low, high) = equations.size, equations.pairs
        self._alive, self._free = np.ones(size, dtype=bool), np.ones(size, dtype=bool)
        self._free[kept] = False
        self._ends, self._edges, self._edge_count = equations.pairs, np.arange(len(low)), len(low)
        self._rank = np.random.default_rng(0).permutation(size)
        while len(nodes := self._removable()):
            self.rounds.append(self._remove(nodes))
        self._core = np.flatnonzero(self._alive)
        self._core_ends = np.searchsorted(self._core, self._ends)
        self._onto_low, self._onto_high = summing(low, size), summing(high, size)

    def _removable(self) -> Indices:
        """No two of them are neighbours. Leaves go first, then the lot decides."""
        degree = np.bincount(self._ends.ravel(), minlength=self.equations.size)
        chosen = self._free & (degree >= 1) & (degree <= 2)
        rank = self._rank + degree * self.equations.size
        one, other = self._ends[:, chosen[self._ends].all(axis=0)]
        chosen[np.where(rank[one] > rank[other], one, other)] = False
        return np.concatenate([np.flatnonzero(chosen & (degree == count)) for count in (2, 1)])

    def _remove(self, nodes: Indices) -> _Round:
        size = self.equations.size
        position = np.full(size, -1)
        position[nodes] = np.arange(len(nodes))
        side, leaving = np.nonzero(position[self._ends] >= 0)
        owner = position[self._ends[side, leaving]]
        order = np.argsort(owner, kind="stable")
        neighbour, edge = self._ends[1 - side, leaving][order], self._edges[leaving][order]
        chained = len(owner) - len(nodes)
        firsts, seconds = np.r_[0 : 2 * chained : 2, 2 * chained : len(owner)], np.arange(1, 2 * chained, 2)
        first, second = neighbour[firsts], neighbour[seconds]
        self._ends, self._edges = np.delete(self._ends, leaving, axis=1), np.delete(self._edges, leaving)
        self._alive[nodes] = False
        bridges, bridge = np.unique(self._edges_between(first[:chained], second), return_inverse=True)
        touched, target = np.unique(np.concatenate([first, second]), return_inverse=True)
        onto = summing(target, len(touched)), summing(bridge, len(bridges))
        return _Round(nodes, first, edge[firsts], second, edge[seconds], touched, onto[0], bridges, onto[1])

    def _edges_between(self, one: Indices, other: Indices) -> Indices:
        """Those that do not exist yet are added."""
        size, known = self.equations.size, len(self._edges)
        wanted = np.minimum(one, other) * size + np.maximum(one, other)
        keys, first, entry = np.unique(
            np.concatenate([self._ends[0] * size + self._ends[1], wanted]),
            return_index=True,
            return_inverse=True,
        )
        edges = np.empty(len(keys), dtype=np.intp)
        is_new = first >= known
        edges[~is_new] = self._edges[first[~is_new]]
        edges[is_new] = self._edge_count + np.arange(is_new.sum())
        self._ends, self._edges = np.array(np.divmod(keys, size)), edges
        self._edge_count += int(is_new.sum())
        return edges[entry[known:]]

    def solve(self, values: Values, currents: Complexes) -> Complexes:
        """Nodes × frequencies, for the currents into the kept nodes."""
        if not self.equations.size:
            return values.diagonal
        with np.errstate(all="ignore"):
            volts, is_tame = self._eliminated(values, currents)
            if is_tame:
                return volts
            doubtful = np.flatnonzero(~self._holds(values, currents, volts))
        for column in doubtful.tolist():
            right = np.zeros(self.equations.size, dtype=np.complex128)
            right[self.kept] = currents[:, column]
            volts[:, column] = self.equations.factorised(values, column).solve(right)
        return volts

    def _eliminated(self, values: Values, currents: Complexes) -> tuple[Complexes, bool]:
        diagonal, shares, is_tame = values.diagonal.copy(), [], True
        added = self._edge_count - len(values.mutual)
        mutual = np.concatenate([values.mutual, np.zeros((added, diagonal.shape[1]), dtype=np.complex128)])
        for step in self.rounds:
            chained, count = len(step.second), len(step.nodes)
            inverse = _rows(diagonal, step.nodes)
            np.divide(-1, inverse, out=inverse)
            edges = _rows(mutual, np.concatenate([step.first_edge, step.second_edge]))
            second = edges[count:] * inverse[:chained]
            first = np.multiply(edges[:count], inverse, out=inverse)
            _add(mutual, step.bridges, summed(step.onto_bridges, first[:chained] * edges[count:]))
            edges[:count] *= first
            edges[count:] *= second
            _add(diagonal, step.touched, summed(step.onto_touched, edges))
            shares.append((first, second))
            is_tame = is_tame and _is_within(first, _TAME) and _is_within(second, _TAME)
        volts = diagonal
        volts[self._core] = self._of_core(diagonal[self._core], mutual[self._edges], currents)
        for step, (first, second) in zip(self.rounds[::-1], shares[::-1], strict=True):
            first *= _rows(volts, step.first)
            second *= _rows(volts, step.second)
            first[: len(second)] += second
            _set(volts, step.nodes, first)
        return volts, is_tame and bool(np.isfinite(volts[self._core]).all())

    def _of_core(self, diagonal: Complexes, mutual: Complexes, currents: Complexes) -> Complexes:
        (size, count), (low, high) = diagonal.shape, self._core_ends
        rows, columns = (
            np.concatenate([np.arange(size), low, high]),
            np.concatenate([np.arange(size), high, low]),
        )
        data, right = np.vstack([diagonal, mutual, mutual]).T, np.zeros((count, size), dtype=np.complex128)
        right[:, np.searchsorted(self._core, self.kept)] = currents.T
        try:
            if size <= _DENSE_UP_TO:
                matrices = np.zeros((count, size, size), dtype=np.complex128)
                matrices[:, rows, columns] = data
                return np.asarray(np.linalg.solve(matrices, right[..., None])[..., 0].T)
            # All frequencies as blocks of one matrix, which spares a call for each.
            shift = size * np.arange(count)[:, None]
            blocks = csc_array((data.ravel(), ((rows + shift).ravel(), (columns + shift).ravel())))
            solver = splu(blocks, permc_spec="MMD_AT_PLUS_A", panel_size=1, relax=1)
            return np.asarray(solver.solve(right.ravel()).reshape(count, size).T)
        except (np.linalg.LinAlgError, RuntimeError):
            return np.full_like(diagonal, np.nan)

    def _holds(self, values: Values, currents: Complexes, volts: Complexes) -> np.ndarray:
        low, high = self.equations.pairs
        residual = values.diagonal * volts
        scale = _squared_norms(residual)
        for onto, other in ((self._onto_low, high), (self._onto_high, low)):
            flowing = _rows(volts, other)
            flowing *= values.mutual
            residual += summed(onto, flowing)
        residual[self.kept] -= currents
        return np.asarray(np.isfinite(scale) & (_squared_norms(residual) <= _RESIDUAL**2 * scale))


def _is_within(values: Complexes, bound: float) -> bool:
    parts = values.view(np.float64)
    return bool(parts.max(initial=0) < bound and parts.min(initial=0) > -bound)


def _rows(table: Complexes, rows: Indices) -> Complexes:
    return table.take(rows, axis=0)


def _set(table: Complexes, rows: Indices, values: Complexes) -> None:
    """Each row is moved as one item, which is several times as fast as NumPy's own indexing."""
    row = np.dtype((np.void, table.strides[0]))
    table.view(row).ravel()[rows] = values.view(row).ravel()


def _add(table: Complexes, rows: Indices, values: Complexes) -> None:
    values += _rows(table, rows)
    _set(table, rows, values)


def _squared_norms(columns: Complexes) -> np.ndarray:
    parts = columns.view(np.float64)
    return np.asarray(np.einsum("ij,ij->j", parts, parts).reshape(-1, 2).sum(axis=1))
