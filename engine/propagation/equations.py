"""The nodal equations Y·V = I of the part of a network that a signal reaches, at any frequencies.

A *node* is one of the topology's. An *unknown* is a node whose voltage has to be solved for: one that the
signal reaches, and that is neither shorted nor held by the transmitter.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, assert_never

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import SuperLU, splu

from engine.arrays import Complexes, Flags, Floats, Indices, compressed
from engine.case.banks import QUALITY_FACTOR
from engine.case.base_element import MAINS_HZ
from engine.case.faults import FieldError
from engine.case.network import ShuntKind
from engine.circuit import elements
from engine.propagation.topology import Topology
from engine.wording import phrase

# How the transmitter is coupled. `none` is the network as a short circuit sees it: no signal, and only its
# supplies and series impedances.
Drive = Literal["parallel", "series", "none"]
_CACHED_ENTRIES = 1 << 14  # arrays of this size stay in the processor's cache
LEAK = 1e-12  # an admittance to earth at each node, so that an island without any load has a solution
_KVA_PER_MVA = 1000


@dataclass(frozen=True)
class Coefficients:
    """The numbers in the equations, in per unit. Each table has a column for each frequency."""

    diagonal: Complexes  # for each unknown
    mutual: Complexes  # for each of `Equations.pairs`
    currents: Complexes  # that the transmitter drives into each of `Equations.driven`
    own_current: Complexes  # that the transmitter would carry with all unknowns shorted


class Part(NamedTuple):
    """Some of what a signal reaches. Whoever leaves the rest out must add its effect to the coefficients."""

    nodes: Flags  # for each of the topology's nodes
    branches: Flags  # for each of the topology's branches
    links: Indices  # 2 × links: the nodes that the rest joins, so that they need a mutual admittance


class _BranchConstants(NamedTuple):
    """Each is a column with a row for each branch, at 50 Hz."""

    fixed_resistance: Floats
    rising_impedance: Complexes  # the part of the series impedance that grows with the frequency
    conductance: Floats
    spread_load: Floats
    susceptance: Floats
    skin_hz: Floats


class _Placement(NamedTuple):
    """Where the branches' admittances go in the matrix."""

    onto_diagonal: csr_array
    # Closed switches can join both ends of a branch. Its mutual admittance then belongs on the diagonal.
    loops: Indices
    loop_unknowns: Indices
    pairs: Indices
    onto_pairs: csr_array
    pair_of_link: Indices


class _ShuntAmounts(NamedTuple):
    """How much of each model of shunt each unknown has. A model is a kind with a detuning.

    The tables have a further row for the held node, and a further column for the leak.
    """

    models: list[tuple[ShuntKind, float]]
    fixed: csr_array
    of_loads: csr_array


def real_times_complex(matrix: csr_array, values: Complexes) -> Complexes:
    """The product of a real matrix and complex values, without making the matrix complex."""
    parts = np.ascontiguousarray(values).view(np.float64)
    return np.asarray(matrix @ parts).view(np.complex128)


def summing_matrix(rows: Indices, row_count: int, weights: Floats | None = None) -> csr_array:
    """The matrix that adds a vector's entry n, times its weight, to row `rows[n]`. Row −1 drops it."""
    kept = np.flatnonzero(rows >= 0)
    data = np.ones(len(kept)) if weights is None else weights[kept]
    order, pointers = compressed(rows[kept], row_count)
    return csr_array((data[order], kept[order], pointers), shape=(row_count, len(rows)))


class Equations:
    """The equations for a signal of 1 at a bus: held there, or in series with the transformers that feed it.

    Raises `FieldError` if the drive is in series and no transformer feeds the bus.
    """

    def __init__(self, topology: Topology, bus: int, drive: Drive, part: Part | None = None) -> None:
        self.topology = topology
        self.bus = bus
        self.drive = drive
        self.node = int(topology.node_of[bus])  # the transmitter's
        self.holds_node = _holds_its_node(drive)
        self.has_signal = drive != "none"
        self.reached = part.nodes if part else topology.reached(self.node, barred=topology.shorted)

        is_unknown = self.reached & ~topology.shorted
        if self.holds_node:
            is_unknown[self.node] = False
        self.size = int(is_unknown.sum())
        self.index = np.where(is_unknown, np.cumsum(is_unknown) - 1, -1)  # each node's unknown, or −1

        is_used = self.reached[topology.start] | self.reached[topology.end]
        if part:
            is_used &= part.branches
        self._branches = topology.branches[is_used]  # rows of the network's table
        self._inverse_ratio = 1 / topology.network.branches.ratio[self._branches]
        self._end_nodes = np.array([topology.start[is_used], topology.end[is_used]])
        self._links = part.links if part else np.empty((2, 0), dtype=np.intp)
        self._place_transmitter(self._end_nodes)

    @cached_property
    def _placement(self) -> _Placement:
        """It waits until it is needed, since a sweep mostly solves only a part of these equations."""
        ends = self.index[self._end_nodes]
        start, end = ends
        at_start = summing_matrix(start, self.size, self._inverse_ratio**2)
        loops = np.flatnonzero((start == end) & (start >= 0))
        pairs, pair_of = _distinct_pairs(np.hstack([ends, self.index[self._links]]), self.size)
        pair_of_branch, pair_of_link = np.split(pair_of, [len(start)])
        return _Placement(
            onto_diagonal=at_start + summing_matrix(end, self.size),
            loops=loops,
            loop_unknowns=start[loops],
            pairs=pairs,
            onto_pairs=summing_matrix(pair_of_branch, pairs.shape[1], self._inverse_ratio),
            pair_of_link=pair_of_link,
        )

    @property
    def pairs(self) -> Indices:
        """2 × pairs: the unknowns that a branch or a link joins, with the lower one first."""
        return self._placement.pairs

    @property
    def pair_of_link(self) -> Indices:
        """The pair of each of the part's links, or −1 for one that returns to its start."""
        return self._placement.pair_of_link

    def _place_transmitter(self, end_nodes: Indices) -> None:
        """Set the branches that the transmitter's voltage acts on, and the unknowns that these drive."""
        has_emf = self._ends_with_emf(end_nodes)
        self._feeding = np.flatnonzero(has_emf.any(axis=0))
        self._has_emf = has_emf[:, self._feeding]
        unknowns = self.index[end_nodes[:, self._feeding]].ravel()
        self.driven: Indices = np.unique(unknowns[unknowns >= 0])
        row_in_driven = np.where(unknowns >= 0, np.searchsorted(self.driven, unknowns), -1)
        self._onto_driven = summing_matrix(row_in_driven, len(self.driven))

    def _ends_with_emf(self, end_nodes: Indices) -> Flags:
        """For the start and the end of each branch, whether the transmitter's voltage acts there."""
        has_emf = np.zeros(end_nodes.shape, dtype=np.bool_)
        match self.drive:
            case "parallel":
                has_emf[:] = end_nodes == self.node
            case "series":
                # A transformer ends at its lower side.
                is_transformer = ~self.topology.network.branches.is_line[self._branches]
                has_emf[1] = is_transformer & (end_nodes[1] == self.node)
                if not has_emf.any():
                    raise FieldError(
                        phrase("Series injection needs a transformer that feeds the transmitter's bus.")
                    )
            case "none":
                pass
            case _:
                assert_never(self.drive)
        return has_emf

    @property
    def sits_on_a_short(self) -> bool:
        """Whether the transmitter holds a node that a supply shorts, so that its current has no value."""
        return self.holds_node and bool(self.topology.shorted[self.node])

    def coefficients(self, frequency_hz: Floats, load: float) -> Coefficients:
        """The numbers in the equations at these frequencies, with the file's loads multiplied by `load`."""
        own, mutual = self._branch_admittances(frequency_hz, load)
        shunts = self._shunt_admittances(frequency_hz, load)
        shunts_at_unknowns, shunts_at_held_node = shunts[:-1], shunts[-1]

        placement = self._placement
        diagonal = real_times_complex(placement.onto_diagonal, own)
        diagonal += shunts_at_unknowns
        of_loops = 2 * mutual[placement.loops] * self._inverse_ratio[placement.loops, None]
        np.add.at(diagonal, placement.loop_unknowns, of_loops)

        currents, own_current = self._transmitter_currents(own, mutual)
        if self.holds_node:
            own_current += shunts_at_held_node
        return Coefficients(diagonal, real_times_complex(placement.onto_pairs, mutual), currents, own_current)

    def factorised(self, coefficients: Coefficients, column: int = 0) -> SuperLU[np.complex128]:
        """The sparse LU factors, with pivoting, of the matrix at the frequency in this column."""
        low, high = self.pairs
        unknowns = np.arange(self.size)
        mutual = coefficients.mutual[:, column]
        entries = np.concatenate([coefficients.diagonal[:, column], mutual, mutual])
        rows = np.concatenate([unknowns, low, high])
        columns = np.concatenate([unknowns, high, low])
        matrix = csc_array((entries, (rows, columns)), shape=(self.size, self.size))
        return splu(matrix, permc_spec="MMD_AT_PLUS_A")

    def at_nodes(self, unknowns: Complexes, held: float) -> Complexes:
        """The voltage at every node, from those of the unknowns and of the held node. The others have 0."""
        volts = np.zeros((len(self.topology), *unknowns.shape[1:]), dtype=np.complex128)
        if self.holds_node:
            volts[self.node] = held
        volts[self.index >= 0] = unknowns
        return volts

    def _transmitter_currents(self, own: Complexes, mutual: Complexes) -> tuple[Complexes, Complexes]:
        """With all unknowns shorted: the current into each driven one, and the transmitter's own."""
        inverse_ratio = self._inverse_ratio[self._feeding, None]
        emf_at_start, emf_at_end = self._has_emf[:, :, None]
        own = own[self._feeding]
        mutual = mutual[self._feeding] * inverse_ratio
        into_start = own * inverse_ratio**2 * emf_at_start + mutual * emf_at_end
        into_end = own * emf_at_end + mutual * emf_at_start
        into_driven = -real_times_complex(self._onto_driven, np.vstack([into_start, into_end]))
        own_current = (into_start * emf_at_start + into_end * emf_at_end).sum(axis=0)
        return into_driven, own_current

    @cached_property
    def _branch_constants(self) -> _BranchConstants:
        table, rows = self.topology.network.branches, self._branches
        is_line = table.is_line[rows, None]
        resistance = table.r[rows, None]
        reactance = table.x[rows, None]
        return _BranchConstants(
            fixed_resistance=np.where(is_line, np.maximum(resistance, elements.LEAST_LOSS * reactance), 0),
            # A transformer's resistance grows with the frequency, as its reactance does.
            rising_impedance=np.where(is_line, 0, resistance) + 1j * reactance,
            conductance=table.g[rows, None],
            spread_load=table.load[rows, None],
            susceptance=table.b[rows, None],
            skin_hz=table.skin_hz[rows, None],
        )

    def _branch_admittances(self, frequency_hz: Floats, load: float) -> tuple[Complexes, Complexes]:
        """Each branch's own and mutual nodal admittance, without its ratio, as branches × frequencies."""
        order = frequency_hz / MAINS_HZ
        basis = np.array([np.ones_like(order), order, 1j * order], dtype=np.complex128)
        own = np.empty((len(self._branches), len(order)), dtype=np.complex128)
        mutual = np.empty_like(own)
        block_height = max(1, _CACHED_ENTRIES // len(order))
        for first in range(0, len(self._branches), block_height):
            rows = slice(first, first + block_height)
            block = _BranchConstants._make(column[rows] for column in self._branch_constants)
            series = _linear_in_order(block.fixed_resistance, block.rising_impedance, basis)
            if block.skin_hz.any():
                series += block.fixed_resistance * (elements.skin_factor(block.skin_hz, frequency_hz) - 1)
            if self.has_signal:
                conductance = block.conductance + load * block.spread_load
                shunt = _linear_in_order(conductance, 1j * block.susceptance, basis)
            else:
                shunt = 0 * series
            own[rows], mutual[rows] = elements.nodal_admittances(series, shunt)
        return own, mutual

    @cached_property
    def _shunt_amounts(self) -> _ShuntAmounts:
        table = self.topology.network.shunts
        nodes = self.topology.node_of[table.bus]
        rows = self.index[nodes]
        if self.holds_node:
            rows[nodes == self.node] = self.size
        counts = rows >= 0
        if not self.has_signal:
            counts &= table.kind == ShuntKind.SUPPLY

        # A model's key is one number, so that `np.unique` can find them: 2.07 is kind 2, detuned by 7 %.
        keys, columns = np.unique((table.kind + table.detuning_pct / 100)[counts], return_inverse=True)
        models = [(ShuntKind(int(key)), 100 * (key % 1)) for key in keys]
        rows, amounts, is_load = rows[counts], table.amount[counts], table.is_load[counts]

        every_row = np.arange(self.size + 1)
        fixed = np.concatenate([amounts[~is_load], np.full(len(every_row), LEAK)])
        fixed_rows = np.concatenate([rows[~is_load], every_row])
        fixed_columns = np.concatenate([columns[~is_load], np.full(len(every_row), len(models))])
        shape = len(every_row), len(models) + 1
        return _ShuntAmounts(
            models,
            fixed=csr_array((fixed, (fixed_rows, fixed_columns)), shape=shape),
            of_loads=csr_array((amounts[is_load], (rows[is_load], columns[is_load])), shape=shape),
        )

    def _shunt_admittances(self, frequency_hz: Floats, load: float) -> Complexes:
        """The admittance to earth at each unknown and then at the held node, at each frequency."""
        amounts = self._shunt_amounts
        of_models = [unit_admittance(kind, detuning, frequency_hz) for kind, detuning in amounts.models]
        of_leak = np.ones_like(frequency_hz)
        per_amount = np.array([*of_models, of_leak], dtype=np.complex128)
        return real_times_complex(amounts.fixed + load * amounts.of_loads, per_amount)


def unit_admittance(kind: ShuntKind, detuning_pct: float, frequency_hz: Floats) -> Complexes:
    """The admittance, in per unit, of a shunt whose amount is 1 MW, 1 Mvar or 1 MVA."""
    match kind:
        case ShuntKind.RESISTANCE:
            return _KVA_PER_MVA * elements.load_admittance_per_kw(1, frequency_hz)
        case ShuntKind.INDUCTANCE:
            return _KVA_PER_MVA * elements.reactor_admittance_per_kvar(np.inf, frequency_hz)
        case ShuntKind.CAPACITANCE:
            per_kvar = elements.step_admittance_per_kvar(detuning_pct, QUALITY_FACTOR, frequency_hz)
            return _KVA_PER_MVA * per_kvar
        case ShuntKind.MACHINE | ShuntKind.SUPPLY:
            return 1 / elements.grid_impedance(1, frequency_hz)
        case _:
            assert_never(kind)


def _distinct_pairs(ends: Indices, size: int) -> tuple[Indices, Indices]:
    """The pairs among these `ends` (2 × branches), and each branch's pair, or −1 if it joins no two."""
    start, end = ends
    joins_unknowns = (start != end) & (start >= 0) & (end >= 0)
    # Parallel branches share a pair. A pair's key is one integer, so that `np.unique` can find them.
    keys = np.minimum(start, end) * size + np.maximum(start, end)
    distinct_keys, pair = np.unique(keys[joins_unknowns], return_inverse=True)
    pair_of_branch = np.full(len(start), -1)
    pair_of_branch[joins_unknowns] = pair
    return np.array(np.divmod(distinct_keys, max(size, 1))), pair_of_branch


def _holds_its_node(drive: Drive) -> bool:
    """Whether a transmitter that is coupled in this way fixes the voltage of its node."""
    match drive:
        case "parallel":
            return True
        case "series" | "none":
            return False
        case _:
            assert_never(drive)


def _linear_in_order(constant: Floats, rising: np.ndarray, basis: Complexes) -> Complexes:
    """constant + rising · order, as branches × frequencies. The rows of `basis` are 1, order and j·order.

    It is found as a product of real matrices, which is quicker than broadcasting.
    """
    factors = np.hstack([constant, rising.real, rising.imag])
    return np.asarray(factors @ basis.view(np.float64)).view(np.complex128)
