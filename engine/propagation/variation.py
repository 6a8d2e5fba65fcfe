"""A solved network with its neighbours in many states, without solving it again.

The network is reduced to its ports, the buses that have neighbours. There V = V₀ − Z·y·V, for the neighbours'
admittances y. Each cell is solved exactly at its centre. Within the cell y strays by at most the radii r, so
|V| ≤ (1 − |Z|·r)⁻¹·|V| of the centre, and this limits how far any other voltage or impedance can stray.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.outline import UnboundedError
from engine.propagation.combinations import CombinationCells
from engine.propagation.neighbours import Neighbour
from engine.propagation.solution import Solution

_BLOCK_ENTRIES = 1 << 18
_NO_SIGNAL = 1e-30  # stands in for 0, since levels are divided by


class Ports:
    """A solution, seen from the buses of these neighbours."""

    def __init__(self, solution: Solution, neighbours: Sequence[Neighbour]) -> None:
        self.solution, self.neighbours = solution, neighbours
        at = np.array([each.bus for each in neighbours], dtype=np.intp)
        self.buses, self.port_of = np.unique(at, return_inverse=True)
        self.volts = solution.at(self.buses)
        every_bus = np.arange(len(solution.equations.topology.node_of))
        self.to_buses = solution.impedances(every_bus, self.buses)
        self.impedances = self.to_buses[self.buses]
        # Neighbours × ports, to add up those that share a bus.
        self.gathering = np.eye(len(self.buses))[self.port_of]

    @property
    def at_neighbours(self) -> Complexes:
        """The network's impedance at each."""
        return np.asarray(self.impedances[self.port_of, self.port_of])


@dataclass(frozen=True)
class Voltages:
    """Cells × buses, for a transmitted level of 1."""

    buses: Indices
    centre: Complexes
    lowest: Floats  # magnitude anywhere in the cell
    highest: Floats
    radius: Floats
    coupling: Complexes  # cells × buses × ports: the impedances between them. Without ports if it is exact

    def of(self, columns: Indices) -> "Voltages":
        tables = (self.centre, self.lowest, self.highest, self.radius, self.coupling)
        return Voltages(self.buses[columns], *(table[:, columns] for table in tables))  # type: ignore[arg-type]


@dataclass(frozen=True)
class Transfer:
    """An admittance Y at one bus multiplies the level at another by 1 − T·Y/(1 + Z·Y).

    Within a cell, Z and T lie in discs. The last axis of T is for the other buses, and that of Z has one
    entry. Before it come the cells and, in a table for several of them, the buses of Y.
    """

    impedance: Complexes
    impedance_radius: Floats
    transfer: Complexes
    transfer_radius: Floats


class Variation:
    """Its methods raise `UnboundedError` where a cell is so wide that it may hold a resonance."""

    def __init__(self, ports: Ports, cells: CombinationCells) -> None:
        self.ports, self.cells = ports, cells
        self.is_exact = not cells.radii.any()
        self._admittances = cells.centres @ ports.gathering
        self._radii = cells.radii @ ports.gathering

    def voltages(self, buses: Indices) -> Voltages:
        """The signal at these buses, without an applicant."""
        centre = self.ports.solution.at(buses) - self._currents @ self.ports.to_buses[buses].T
        centre[np.abs(centre) < _NO_SIGNAL] = _NO_SIGNAL
        size = np.abs(centre)
        if self.is_exact:
            return Voltages(buses, centre, size, size, 0 * size, np.zeros((*size.shape, 0), np.complex128))
        coupling = self.ports.to_buses[buses] @ self._sharing
        radius = _times(np.abs(coupling), self._stray_currents)
        if (radius >= size).any():
            raise UnboundedError
        down, up, sideways = self._first_order(coupling * self._port_volts[:, None] / centre[..., None])
        higher_order = _times(np.abs(coupling), self._stray_currents - self._radii * np.abs(self._port_volts))
        lowest = size * (1 - down) - higher_order
        highest = size * np.hypot(1 + up, sideways) + higher_order
        return Voltages(buses, centre, lowest, np.minimum(highest, size + radius), radius, coupling)

    def transfer(self, into: Voltages, others: Voltages) -> Transfer:
        """From each of the buses `into` to each of the `others`. T = Zₖⱼ·Vⱼ/Vₖ."""
        count = len(into.buses)
        both = np.concatenate([into.buses, others.buses])
        impedances = self.ports.solution.impedances(both, into.buses).T - (
            self._drawn(self.ports.to_buses[into.buses].T).transpose(0, 2, 1) @ self.ports.to_buses[both].T
        )
        own = np.diagonal(impedances[..., :count], axis1=1, axis2=2)[..., None]
        mutual = impedances[..., count:]
        quotient = into.centre[:, :, None] / others.centre[:, None, :]
        if self.is_exact:
            return Transfer(own, np.zeros(own.shape), mutual * quotient, np.zeros(mutual.shape))
        strays = np.abs(into.coupling) @ self._amplifying.transpose(0, 2, 1) * self._radii[:, None]
        own_radius = (strays * np.abs(into.coupling)).sum(axis=2, keepdims=True)
        mutual_radius = strays @ np.abs(others.coupling).transpose(0, 2, 1)
        quotient_share = self._quotient_share(into, others)
        radius = np.abs(quotient) * (mutual_radius + (np.abs(mutual) + mutual_radius) * quotient_share)
        return Transfer(own, own_radius, mutual * quotient, radius)

    @property
    def transmitter_admittance(self) -> float | None:
        """The greatest that the transmitter sees. None where it sits on a short circuit."""
        if (as_filed := self.ports.solution.admittance) is None:
            return None
        greatest = np.abs(as_filed + self._currents @ self.ports.volts)
        if not self.is_exact:
            greatest += (np.abs(self._port_volts) * self._stray_currents).sum(axis=1)
        return float(greatest.max())

    def _drawn(self, volts: Complexes) -> Complexes:
        """Cells × ports × columns: the neighbours' currents, for each column of voltages without them."""
        drawn = np.zeros((len(self._admittances), *volts.shape), dtype=np.complex128)
        height = max(1, _BLOCK_ENTRIES // max(1, len(volts)) ** 2)
        for first in range(0, len(drawn), height):
            rows = slice(first, first + height)
            used = np.flatnonzero(self._admittances[rows].any(axis=0))
            admittances = self._admittances[rows][:, used]
            matrices = np.eye(len(used)) + self.ports.impedances[np.ix_(used, used)] * admittances[:, None]
            drawn[rows, used] = admittances[..., None] * np.linalg.solve(matrices, volts[None, used])
        return drawn

    @cached_property
    def _currents(self) -> Complexes:
        return self._drawn(self.ports.volts[:, None])[..., 0]

    @cached_property
    def _port_volts(self) -> Complexes:
        return np.asarray(self.ports.volts - self._currents @ self.ports.impedances.T)

    @cached_property
    def _sharing(self) -> Complexes:
        """How much of a current into each port the network carries at each port, beside the neighbours."""
        return np.eye(len(self.ports.buses)) - self._drawn(self.ports.impedances)

    @cached_property
    def _amplifying(self) -> Floats:
        """(1 − |Z|·r)⁻¹. It is the sum of all powers of |Z|·r if its rows have positive sums."""
        loop = np.abs(self.ports.impedances @ self._sharing) * self._radii[:, None]
        inverse = np.linalg.inv(np.eye(len(self.ports.buses)) - loop)
        if (inverse.sum(axis=2) <= 0).any():
            raise UnboundedError
        return np.asarray(np.abs(inverse))

    @cached_property
    def _stray_currents(self) -> Floats:
        """The most by which the current at each port differs from that of the centre's admittance."""
        return np.asarray(self._radii * _times(self._amplifying, np.abs(self._port_volts)))

    def _first_order(self, slopes: Complexes) -> Floats:
        """How far the neighbours' regions move each voltage down, up and sideways, as shares of it."""
        moves = np.zeros((3, *slopes.shape[:2]))
        for column, regions in enumerate(self.cells.regions):
            for number, region in enumerate(regions):
                cells = self.cells.choices[:, column] == number
                slope = slopes[cells, :, self.ports.port_of[column]]
                drops = np.multiply.outer(region.corners - region.centre, slope)
                moves[0, cells] += drops.real.max(axis=0)
                moves[1, cells] -= drops.real.min(axis=0)
                moves[2, cells] += np.abs(drops.imag).max(axis=0)
        return moves

    def _quotient_share(self, into: Voltages, others: Voltages) -> Floats:
        """How far Vⱼ/Vₖ strays, as a share of it. What moves both voltages alike does not count.

        The sum over the ports is bounded by Cauchy and Schwarz, which takes only a product of matrices.
        """
        weights = np.sqrt(self._stray_currents)[:, None]
        one, other = (each.coupling / each.centre[..., None] * weights for each in (into, others))
        squares = (np.abs(one) ** 2).sum(axis=2)[:, :, None] + (np.abs(other) ** 2).sum(axis=2)[:, None]
        distance = np.maximum(squares - 2 * (one @ other.conj().transpose(0, 2, 1)).real, 0)
        apart = np.sqrt(distance * self._stray_currents.sum(axis=1)[:, None, None])
        own_share = (into.radius / np.abs(into.centre))[:, :, None]
        other_share = (others.radius / np.abs(others.centre))[:, None]
        return np.asarray(np.minimum(apart, own_share + other_share) / (1 - other_share))


def _times(matrices: Floats, vectors: Floats) -> Floats:
    """One product for each cell."""
    return np.asarray((matrices @ vectors[..., None])[..., 0])
