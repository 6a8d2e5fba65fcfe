"""The nodal equations of what a signal reaches, at any frequencies."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.sparse import csc_array, csr_array, hstack
from scipy.sparse.linalg import SuperLU, splu

from engine.arrays import Complexes, Floats, Indices
from engine.case.banks import QUALITY_FACTOR
from engine.case.base_element import MAINS_HZ
from engine.case.faults import FieldError
from engine.case.network import ShuntKind
from engine.circuit import elements
from engine.propagation.topology import Topology
from engine.wording import phrase

# `none` is the network as a fault sees it: its supplies and series impedances alone.
Drive = Literal["parallel", "series", "none"]
CACHED_ENTRIES = 1 << 14  # arrays of this size stay in the processor's cache
_LEAK = 1e-12  # to earth at each node, so that an island without any load has a solution


@dataclass(frozen=True)
class Values:
    """Each has one column for each frequency."""

    diagonal: Complexes
    mutual: Complexes  # for each pair of nodes
    currents: Complexes  # that the transmitter drives into each node of `driven`
    own_current: Complexes  # that it would carry with all nodes shorted


def summed(matrix: csr_array, values: Complexes) -> Complexes:
    """A real matrix times complex values, without making the matrix complex."""
    return np.asarray(matrix @ np.ascontiguousarray(values).view(np.float64)).view(np.complex128)


def summing(rows: Indices, count: int, weights: Floats | None = None) -> csr_array:
    """Adds entry n to row `rows[n]`, unless that is negative."""
    kept = np.flatnonzero(rows >= 0)
    data = np.ones(len(kept)) if weights is None else weights[kept]
    return csr_array((data, (rows[kept], kept)), shape=(count, len(rows)))


class Equations:
    """For a signal of 1 at a bus: held there, or in series with the transformers that feed it."""

    def __init__(self, topology: Topology, bus: int, drive: Drive) -> None:
        self.topology, self.drive, self.node = topology, drive, int(topology.node_of[bus])
        self.reached = topology.reached(self.node, topology.shorted)
        unknown = self.reached & ~topology.shorted
        unknown[self.node] &= drive != "parallel"
        self.size = int(unknown.sum())
        self.index = np.where(unknown, np.cumsum(unknown) - 1, -1)
        used = self.reached[topology.start] | self.reached[topology.end]
        self._rows, nodes = topology.branches[used], np.array([topology.start[used], topology.end[used]])
        self._scale = 1 / topology.network.branches.ratio[self._rows]
        start, end = self.index[nodes]
        self._own = summing(start, self.size, self._scale**2) + summing(end, self.size)
        self._loops = np.flatnonzero((start == end) & (start >= 0))
        self._loop_nodes = start[self._loops]
        between = (start != end) & (start >= 0) & (end >= 0)
        keys, pair = np.unique(
            (np.minimum(start, end) * self.size + np.maximum(start, end))[between], return_inverse=True
        )
        self.pairs: Indices = np.array(np.divmod(keys, max(self.size, 1)))
        of_branch = np.full(len(start), -1)
        of_branch[between] = pair
        self._mutual = summing(of_branch, len(keys), self._scale)
        self._find_driven(nodes)

    def _find_driven(self, nodes: Indices) -> None:
        emf = (nodes == self.node) & (self.drive != "none")
        if self.drive == "series":
            emf[0], emf[1] = False, emf[1] & ~self.topology.network.branches.is_line[self._rows]
            if not emf.any():
                raise FieldError(
                    phrase("Series injection needs a transformer that feeds the transmitter's bus.")
                )
        self._feeding = np.flatnonzero(emf.any(axis=0))
        self._emf, ends = emf[:, self._feeding], self.index[nodes[:, self._feeding]].ravel()
        self.driven: Indices = np.unique(ends[ends >= 0])
        self._into = summing(np.where(ends >= 0, np.searchsorted(self.driven, ends), -1), len(self.driven))

    def values(self, frequency_hz: Floats, load: float) -> Values:
        """`load` scales the loads."""
        own, mutual = self._branch_admittances(frequency_hz, load)
        shunts = self._shunt_admittances(frequency_hz, load)
        diagonal = summed(self._own, own)
        diagonal += shunts[:-1]
        np.add.at(diagonal, self._loop_nodes, 2 * mutual[self._loops] * self._scale[self._loops, None])
        scale, (first, second) = self._scale[self._feeding, None], self._emf[:, :, None]
        own_part, mutual_part = own[self._feeding], mutual[self._feeding] * scale
        at_start = own_part * scale**2 * first + mutual_part * second
        at_end = own_part * second + mutual_part * first
        own_current = (at_start * first + at_end * second).sum(axis=0) + (self.drive == "parallel") * shunts[
            -1
        ]
        currents = -summed(self._into, np.vstack([at_start, at_end]))
        return Values(diagonal, summed(self._mutual, mutual), currents, own_current)

    def factorised(self, values: Values, column: int = 0) -> SuperLU[np.complex128]:
        (low, high), nodes = self.pairs, np.arange(self.size)
        data = np.concatenate([values.diagonal[:, column], *[values.mutual[:, column]] * 2])
        places = np.concatenate([nodes, low, high]), np.concatenate([nodes, high, low])
        return splu(csc_array((data, places), shape=(self.size, self.size)), permc_spec="MMD_AT_PLUS_A")

    def at_nodes(self, unknowns: Complexes, held: float) -> Complexes:
        """With 0 where the signal does not reach."""
        volts = np.zeros((len(self.topology), *unknowns.shape[1:]), dtype=np.complex128)
        volts[self.node] = held * (self.drive == "parallel")
        volts[self.index >= 0] = unknowns
        return volts

    @cached_property
    def _constants(self) -> list[Floats]:
        table = self.topology.network.branches
        x = table.x[self._rows, None]
        r = np.where(
            table.is_line[self._rows, None], np.maximum(table.r[self._rows, None], elements.LEAST_LOSS * x), 0
        )
        # A transformer's resistance grows with the frequency, as its reactance does.
        rising = np.where(table.is_line[self._rows], 0, table.r[self._rows])[:, None] + 1j * x
        return [
            r,
            rising,
            *(column[self._rows, None] for column in (table.g, table.load, table.b, table.skin_hz)),
        ]

    def _branch_admittances(self, frequency_hz: Floats, load: float) -> tuple[Complexes, Complexes]:
        order, height = frequency_hz / MAINS_HZ, max(1, CACHED_ENTRIES // len(frequency_hz))
        own, mutual = (np.empty((len(self._rows), len(order)), dtype=np.complex128) for _ in range(2))
        basis = np.outer([1, 0, 0], np.ones_like(order)) + np.outer([0, 1, 1j], order)
        for first in range(0, len(self._rows), height):
            rows = slice(first, first + height)
            r, rising, g, spread, b, skin_hz = (each[rows] for each in self._constants)
            series = _linear(r, rising, basis)
            if skin_hz.any():
                series += r * (elements.skin_factor(skin_hz, frequency_hz) - 1)
            shunt = _linear(g + load * spread, 1j * b, basis) if self.drive != "none" else 0 * series
            own[rows], mutual[rows] = elements.nodal_admittances(series, shunt)
        return own, mutual

    @cached_property
    def _shunts(self) -> tuple[Floats, csr_array, csr_array]:
        """The distinct kinds with their detuning, and each node's fixed and varying amounts of them."""
        table, topology = self.topology.network.shunts, self.topology
        nodes = topology.node_of[table.bus]
        # The last row is a transmitter's own bus.
        rows = np.where((nodes == self.node) & (self.drive == "parallel"), self.size, self.index[nodes])
        kept = (rows >= 0) & ((table.kind == ShuntKind.SUPPLY) | (self.drive != "none"))
        kinds, column = np.unique(table.kind + table.detuning_pct / 100, return_inverse=True)
        fixed, loads = (
            csr_array((table.amount[part], (rows[part], column[part])), shape=(self.size + 1, len(kinds)))
            for part in (kept & ~table.is_load, kept & table.is_load)
        )
        leak = csr_array(np.full((self.size + 1, 1), _LEAK))
        return kinds, csr_array(hstack([fixed, leak])), csr_array(hstack([loads, 0 * leak]))

    def _shunt_admittances(self, frequency_hz: Floats, load: float) -> Complexes:
        kinds, fixed, loads = self._shunts
        units = [unit_admittance(ShuntKind(int(kind)), 100 * (kind % 1), frequency_hz) for kind in kinds]
        return summed(
            fixed + load * loads, np.array([*units, np.ones_like(frequency_hz)], dtype=np.complex128)
        )


def _linear(constant: Floats, rising: np.ndarray, basis: Complexes) -> Complexes:
    """constant + rising · order, as a product of real matrices, which is quicker than broadcasting."""
    return np.asarray(np.hstack([constant, rising.real, rising.imag]) @ basis.view(np.float64)).view(
        np.complex128
    )


def unit_admittance(kind: ShuntKind, detuning_pct: float, frequency_hz: Floats) -> Complexes:
    """Of a shunt whose amount is 1."""
    match kind:
        case ShuntKind.RESISTANCE:
            return 1000 * elements.load_admittance_per_kw(1, frequency_hz)
        case ShuntKind.INDUCTANCE:
            return 1000 * elements.reactor_admittance_per_kvar(np.inf, frequency_hz)
        case ShuntKind.CAPACITANCE:
            return 1000 * elements.step_admittance_per_kvar(detuning_pct, QUALITY_FACTOR, frequency_hz)
    return 1 / elements.grid_impedance(1, frequency_hz)
