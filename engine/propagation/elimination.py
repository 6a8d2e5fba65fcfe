"""Solves the nodal equations of a network that is nearly a tree, at many frequencies together.

No current enters a node k that a round removes, so its equation is Yₖₖ·Vₖ + Σ Yₖₙ·Vₙ = 0 over its one or two
neighbours n. Its voltage is thus Vₖ = Σ sₙ·Vₙ, with the *shares* sₙ = −Yₖₙ/Yₖₖ. Putting that into the
neighbours' equations adds sₙ·Yₖₙ to each one's diagonal, and s₁·Yₖ₂ to the bridge between them.

The meshed core that remains goes to a solver that pivots. The rounds do not pivot, so after a large share the
residual is checked, and a frequency that fails is solved again.

Every table has a row for each node or edge and a column for each frequency. The time goes into moving these
tables through memory, which is why they are changed in place wherever that is possible.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.propagation.elimination_order import Round, elimination_order
from engine.propagation.equations import Coefficients, Equations, real_times_complex, summing_matrix

_DENSE_UP_TO_NODES = 25
# With no larger share, a solver with threshold pivoting would take the same pivots.
_GREATEST_SAFE_SHARE = 10
_GREATEST_RELATIVE_RESIDUAL = 1e-12


class _Shares(NamedTuple):
    """How much of each neighbour's voltage the nodes of one round take."""

    of_first: Complexes
    of_second: Complexes  # for the chain nodes only

    def are_safe(self) -> bool:
        """Whether they are so small that rounding errors cannot have grown. NaN is not safe."""
        return _is_within(self.of_first, _GREATEST_SAFE_SHARE) and _is_within(
            self.of_second, _GREATEST_SAFE_SHARE
        )


class Elimination:
    """A solver for these equations, for currents that enter only at the unknowns `fed`."""

    def __init__(self, equations: Equations, fed: Indices) -> None:
        self._equations = equations
        self._fed = fed
        self._order = elimination_order(equations.size, equations.pairs, kept=fed)
        low, high = equations.pairs
        self._onto_low = summing_matrix(low, equations.size)
        self._onto_high = summing_matrix(high, equations.size)

    def solve(self, coefficients: Coefficients, currents: Complexes) -> Complexes:
        """The voltages, as unknowns × frequencies. `currents` has a row for each fed unknown."""
        if not self._equations.size:
            return np.zeros_like(coefficients.diagonal)
        # A pivot of 0 gives infinities, which the check of the residual finds.
        with np.errstate(all="ignore"):
            volts, is_safe = self._solve_in_rounds(coefficients, currents)
            if is_safe:
                return volts
            is_accurate = self._has_small_residual(coefficients, currents, volts)
        for column in np.flatnonzero(~is_accurate).tolist():
            right_side = np.zeros(self._equations.size, dtype=np.complex128)
            right_side[self._fed] = currents[:, column]
            volts[:, column] = self._equations.factorised(coefficients, column).solve(right_side)
        return volts

    def _solve_in_rounds(self, coefficients: Coefficients, currents: Complexes) -> tuple[Complexes, bool]:
        """The voltages, and whether they can be trusted without a look at the residual."""
        order = self._order
        diagonal = coefficients.diagonal.copy()
        added_count = order.edge_count - len(coefficients.mutual)
        added_bridges = np.zeros((added_count, diagonal.shape[1]), dtype=np.complex128)
        mutual = np.concatenate([coefficients.mutual, added_bridges])

        shares_by_round = []
        is_safe = True
        for each_round in order.rounds:
            shares = _eliminate(each_round, diagonal, mutual)
            shares_by_round.append(shares)
            is_safe = is_safe and shares.are_safe()

        core_volts = self._core_volts(diagonal[order.core_nodes], mutual[order.core_edges], currents)
        volts = diagonal  # the diagonal is no longer needed, and its memory is in the cache
        volts[order.core_nodes] = core_volts
        for each_round, shares in zip(reversed(order.rounds), reversed(shares_by_round), strict=True):
            _substitute_back(each_round, shares, volts)
        return volts, is_safe and bool(np.isfinite(core_volts).all())

    def _core_volts(self, diagonal: Complexes, mutual: Complexes, currents: Complexes) -> Complexes:
        """The voltages of the core. They are all NaN if its matrix is singular at any frequency."""
        size, frequency_count = diagonal.shape
        low, high = self._order.core_ends
        rows = np.concatenate([np.arange(size), low, high])
        columns = np.concatenate([np.arange(size), high, low])
        entries = np.vstack([diagonal, mutual, mutual]).T
        right_sides = np.zeros((frequency_count, size), dtype=np.complex128)
        right_sides[:, np.searchsorted(self._order.core_nodes, self._fed)] = currents.T
        solve = _solve_dense if size <= _DENSE_UP_TO_NODES else _solve_sparse
        try:
            return solve(rows, columns, entries, right_sides).T
        except (np.linalg.LinAlgError, RuntimeError):
            return np.full_like(diagonal, np.nan)

    def _has_small_residual(self, coefficients: Coefficients, currents: Complexes, volts: Complexes) -> Flags:
        """For each frequency, whether Y·V − I is negligible beside the diagonal's part of Y·V."""
        low, high = self._equations.pairs
        residual = coefficients.diagonal * volts
        squared_scale = _squared_norms(residual)
        for onto_near_end, far_ends in ((self._onto_low, high), (self._onto_high, low)):
            flowing = _rows(volts, far_ends)
            flowing *= coefficients.mutual
            residual += real_times_complex(onto_near_end, flowing)
        residual[self._fed] -= currents
        is_small = _squared_norms(residual) <= _GREATEST_RELATIVE_RESIDUAL**2 * squared_scale
        return np.asarray(np.isfinite(squared_scale) & is_small)


def _eliminate(this_round: Round, diagonal: Complexes, mutual: Complexes) -> _Shares:
    """Remove a round's nodes from `diagonal` and `mutual`, in place, and return their shares."""
    node_count = len(this_round.nodes)
    chain_count = len(this_round.second_neighbours)
    edges = _rows(mutual, this_round.edges)
    to_first, to_second = edges[:node_count], edges[node_count:]  # views of `edges`

    minus_inverse = _rows(diagonal, this_round.nodes)
    np.divide(-1, minus_inverse, out=minus_inverse)
    of_second = to_second * minus_inverse[:chain_count]
    of_first = np.multiply(to_first, minus_inverse, out=minus_inverse)

    across = of_first[:chain_count] * to_second
    _add_to_rows(mutual, this_round.bridges, real_times_complex(this_round.onto_bridges, across))

    # This turns `edges` into what each of them adds to its neighbour's diagonal.
    to_first *= of_first
    to_second *= of_second
    _add_to_rows(diagonal, this_round.touched, real_times_complex(this_round.onto_touched, edges))
    return _Shares(of_first, of_second)


def _substitute_back(this_round: Round, shares: _Shares, volts: Complexes) -> None:
    """Write the voltages of a round's nodes into `volts`, from their neighbours'. Overwrites the shares."""
    from_first, from_second = shares
    from_first *= _rows(volts, this_round.first_neighbours)
    from_second *= _rows(volts, this_round.second_neighbours)
    from_first[: len(from_second)] += from_second
    _set_rows(volts, this_round.nodes, from_first)


def _solve_dense(rows: Indices, columns: Indices, entries: Complexes, right_sides: Complexes) -> Complexes:
    """Frequencies × nodes. Each row of `entries` is one frequency's matrix, at `rows` and `columns`."""
    frequency_count, size = right_sides.shape
    matrices = np.zeros((frequency_count, size, size), dtype=np.complex128)
    matrices[:, rows, columns] = entries
    return np.asarray(np.linalg.solve(matrices, right_sides[..., None])[..., 0])


def _solve_sparse(rows: Indices, columns: Indices, entries: Complexes, right_sides: Complexes) -> Complexes:
    """As `_solve_dense`. The frequencies are blocks of one matrix, which spares a call for each."""
    frequency_count, size = right_sides.shape
    block_starts = size * np.arange(frequency_count)[:, None]
    places = (rows + block_starts).ravel(), (columns + block_starts).ravel()
    factors = splu(csc_array((entries.ravel(), places)), permc_spec="MMD_AT_PLUS_A", panel_size=1, relax=1)
    return np.asarray(factors.solve(right_sides.ravel()).reshape(frequency_count, size))


def _is_within(values: Complexes, bound: float) -> bool:
    """Whether every real and imaginary part lies between −bound and bound."""
    parts = values.view(np.float64)
    return bool(parts.max(initial=0) < bound and parts.min(initial=0) > -bound)


def _rows(table: Complexes, rows: Indices) -> Complexes:
    """A copy of `table[rows]`, made more quickly."""
    return table.take(rows, axis=0)


def _set_rows(table: Complexes, rows: Indices, values: Complexes) -> None:
    """Do `table[rows] = values`. Each row is moved as one item, which is several times as fast."""
    whole_row = np.dtype((np.void, table.strides[0]))
    table.view(whole_row).ravel()[rows] = values.view(whole_row).ravel()


def _add_to_rows(table: Complexes, rows: Indices, values: Complexes) -> None:
    """Do `table[rows] += values`, for distinct rows. Overwrites `values`."""
    values += _rows(table, rows)
    _set_rows(table, rows, values)


def _squared_norms(table: Complexes) -> Floats:
    """Σ |value|² of each column, without a temporary table."""
    parts = table.view(np.float64)
    real_and_imaginary = np.einsum("ij,ij->j", parts, parts).reshape(-1, 2)
    return np.asarray(real_and_imaginary.sum(axis=1))
