"""Solves the nodal equations of a network that is nearly a tree, at many frequencies together.

It takes any branches. `reduction.py` is quicker for plain lines, so a sweep takes those away first.

No current enters a node k that a round removes, so its equation is Yₖₖ·Vₖ + Σ Yₖₙ·Vₙ = 0 over its one or two
neighbours n. Its voltage is thus Vₖ = Σ sₙ·Vₙ, with the *shares* sₙ = −Yₖₙ/Yₖₖ. Putting that into the
neighbours' equations adds sₙ·Yₖₙ to each one's diagonal, and s₁·Yₖ₂ to the bridge between them.

The meshed core that remains goes to a solver that pivots. The rounds do not pivot, so after a large share the
residual is checked, and a frequency that fails is solved again.

Every table has a row for each node or edge and a column for each frequency. The time goes into moving these
tables through memory, which is why they are changed in place wherever that is possible.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.propagation.core import Core
from engine.propagation.elimination_order import Round, elimination_order
from engine.propagation.equations import Coefficients, Equations, real_times_complex, summing_matrix

# Narrower blocks of frequencies cost more in overhead, and wider ones leave the processor's cache.
_BLOCK_ENTRIES = 1 << 16
LEAST_BLOCK_WIDTH = 20
# A round with fewer nodes times frequencies takes longer than the core needs for them.
_LEAST_ROUND_ENTRIES = 2000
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


def block_width(size: int) -> int:
    """How many frequencies are best solved together, for so many unknowns."""
    return max(LEAST_BLOCK_WIDTH, _BLOCK_ENTRIES // (size + 1))


class Elimination:
    """A solver for these equations at so many frequencies, for currents that enter at the unknowns `fed`."""

    def __init__(self, equations: Equations, fed: Indices, frequency_count: int) -> None:
        self._equations = equations
        self._fed = fed
        least_round = _LEAST_ROUND_ENTRIES // max(frequency_count, 1)
        self._order = order = elimination_order(equations.size, equations.pairs, fed, least_round)
        self._core = Core(len(order.core_nodes), order.core_ends, np.searchsorted(order.core_nodes, fed))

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

        core_volts = self._core.solve(diagonal[order.core_nodes], mutual[order.core_edges], currents)
        volts = diagonal  # the diagonal is no longer needed, and its memory is in the cache
        volts[order.core_nodes] = core_volts
        for each_round, shares in zip(reversed(order.rounds), reversed(shares_by_round), strict=True):
            _substitute_back(each_round, shares, volts)
        return volts, is_safe and bool(np.isfinite(core_volts).all())

    @cached_property
    def _onto_ends(self) -> list[csr_array]:
        """The matrices that sum a value for each pair at its lower unknown, and at its higher one."""
        return [summing_matrix(unknowns, self._equations.size) for unknowns in self._equations.pairs]

    def _has_small_residual(self, coefficients: Coefficients, currents: Complexes, volts: Complexes) -> Flags:
        """For each frequency, whether Y·V − I is negligible beside the diagonal's part of Y·V."""
        low, high = self._equations.pairs
        residual = coefficients.diagonal * volts
        squared_scale = _squared_norms(residual)
        for onto_near_end, far_ends in zip(self._onto_ends, (high, low), strict=True):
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
