"""A solved network with its neighbours in many states, without solving it again.

The network is reduced to its *ports*, the buses that have neighbours. There V = V₀ − Z·y·V, where V₀ are the
voltages without the neighbours and y their admittances. Each cell of `combinations.py` is solved exactly at
its centre. Within the cell y strays by at most the radii r, so |V| ≤ (1 − |Z|·r)⁻¹·|V| of the centre. That
limits how far any other voltage or impedance can stray.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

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
        self.solution = solution
        self.neighbours = neighbours
        neighbour_buses = np.array([each.bus for each in neighbours], dtype=np.intp)
        # Each port's bus, and each neighbour's port.
        self.buses, self.port_of = np.unique(neighbour_buses, return_inverse=True)
        self.volts = solution.at(self.buses)  # V₀
        every_bus = np.arange(len(solution.equations.topology.node_of))
        self.to_buses = solution.impedances(every_bus, self.buses)  # buses × ports
        self.impedances = self.to_buses[self.buses]  # Z, as ports × ports
        # Neighbours × ports, to add up those that share a bus.
        self.gathering = np.eye(len(self.buses))[self.port_of]

    @property
    def at_neighbours(self) -> Complexes:
        """The network's impedance at each neighbour's bus, in per unit."""
        return np.asarray(self.impedances[self.port_of, self.port_of])


@dataclass(frozen=True)
class Voltages:
    """The signal at some buses, for a transmitted level of 1. The tables are cells × buses."""

    buses: Indices
    centre: Complexes  # at the cell's centre
    lowest: Floats  # the least magnitude anywhere in the cell
    highest: Floats
    radius: Floats  # how far the voltage can lie from `centre`
    coupling: Complexes  # cells × buses × ports: the impedances between them. Without ports if it is exact

    def of(self, columns: Indices) -> "Voltages":
        """The voltages of the buses at these positions in `buses`."""
        return Voltages(
            buses=self.buses[columns],
            centre=self.centre[:, columns],
            lowest=self.lowest[:, columns],
            highest=self.highest[:, columns],
            radius=self.radius[:, columns],
            coupling=self.coupling[:, columns],
        )


@dataclass(frozen=True)
class Transfer:
    """An admittance Y at one bus multiplies the level at another by 1 − T·Y/(1 + Z·Y).

    Z is `impedance` and T is `transfer`. Within a cell, each lies in a disc of the given radius. The last
    axis of T is for the other buses, and that of Z has one entry. Before it come the cells and, in a table
    for several of them, the buses of Y.
    """

    impedance: Complexes
    impedance_radius: Floats
    transfer: Complexes
    transfer_radius: Floats


class _Moves(NamedTuple):
    """The most by which a voltage moves within a cell, as shares of it. Each table is cells × buses."""

    down: Floats
    up: Floats
    sideways: Floats  # at a right angle to the voltage


class Variation:
    """A solution with its neighbours in each of these cells.

    Its methods raise `UnboundedError` where a cell is so wide that it may hold a resonance.
    """

    def __init__(self, ports: Ports, cells: CombinationCells) -> None:
        self.ports = ports
        self.cells = cells
        self.is_exact = not cells.radii.any()  # each cell is one combination
        self._admittances = cells.centres @ ports.gathering  # y, as cells × ports
        self._radii = cells.radii @ ports.gathering  # r

    def voltages(self, buses: Indices) -> Voltages:
        """The signal at these buses, without an applicant."""
        centre = self.ports.solution.at(buses) - self._currents @ self.ports.to_buses[buses].T
        centre[np.abs(centre) < _NO_SIGNAL] = _NO_SIGNAL
        size = np.abs(centre)
        if self.is_exact:
            no_coupling = np.zeros((*size.shape, 0), dtype=np.complex128)
            return Voltages(buses, centre, lowest=size, highest=size, radius=0 * size, coupling=no_coupling)

        coupling = self.ports.to_buses[buses] @ self._sharing
        radius = _times_in_each_cell(np.abs(coupling), self._stray_currents)
        if (radius >= size).any():
            raise UnboundedError
        # A disc is a loose bound for a region that is long and thin. So the first order is taken from the
        # regions' corners, and only the rest from the discs.
        slopes = coupling * self._port_volts[:, None] / centre[..., None]
        moves = self._first_order_moves(slopes)
        higher_order_currents = self._stray_currents - self._radii * np.abs(self._port_volts)
        higher_order = _times_in_each_cell(np.abs(coupling), higher_order_currents)
        lowest = size * (1 - moves.down) - higher_order
        highest = size * np.hypot(1 + moves.up, moves.sideways) + higher_order
        return Voltages(buses, centre, lowest, np.minimum(highest, size + radius), radius, coupling)

    def transfer(self, into: Voltages, others: Voltages) -> Transfer:
        """What an admittance at each bus j of `into` does at each bus k of `others`.

        Z is Zⱼⱼ and T is Zₖⱼ·Vⱼ/Vₖ. The tables are cells × `into` × `others`.
        """
        into_count = len(into.buses)
        impedances = self._impedances(into.buses, np.concatenate([into.buses, others.buses]))
        own = np.diagonal(impedances[..., :into_count], axis1=1, axis2=2)[..., None]
        mutual = impedances[..., into_count:]
        quotient = into.centre[:, :, None] / others.centre[:, None, :]
        if self.is_exact:
            return Transfer(own, np.zeros(own.shape), mutual * quotient, np.zeros(mutual.shape))

        # The stray current at each port, for a current of 1 into each bus j.
        stray_currents = np.abs(into.coupling) @ self._amplification.mT * self._radii[:, None]
        own_radius = (stray_currents * np.abs(into.coupling)).sum(axis=2, keepdims=True)
        mutual_radius = stray_currents @ np.abs(others.coupling).mT
        from_quotient = (np.abs(mutual) + mutual_radius) * self._quotient_share(into, others)
        return Transfer(
            own, own_radius, mutual * quotient, np.abs(quotient) * (mutual_radius + from_quotient)
        )

    @property
    def transmitter_admittance(self) -> float | None:
        """The greatest admittance that the transmitter sees, in per unit. None on a short circuit."""
        as_filed = self.ports.solution.admittance
        if as_filed is None:
            return None
        # By reciprocity, a current at a port adds V₀ times itself to the transmitter's.
        greatest = np.abs(as_filed + self._currents @ self.ports.volts)
        if not self.is_exact:
            greatest += (np.abs(self._port_volts) * self._stray_currents).sum(axis=1)
        return float(greatest.max())

    def _impedances(self, into: Indices, buses: Indices) -> Complexes:
        """Cells × `into` × `buses`: the voltage for a current of 1, with the neighbours at their centres."""
        without_neighbours = self.ports.solution.impedances(buses, into).T
        drawn = self._drawn(self.ports.to_buses[into].T)
        return np.asarray(without_neighbours - drawn.mT @ self.ports.to_buses[buses].T)

    def _drawn(self, volts: Complexes) -> Complexes:
        """The neighbours' currents y·(1 + Z·y)⁻¹·V₀ for each column V₀, as cells × ports × columns."""
        port_count = len(volts)
        drawn = np.zeros((len(self._admittances), *volts.shape), dtype=np.complex128)
        block_height = max(1, _BLOCK_ENTRIES // max(1, port_count) ** 2)
        for first in range(0, len(drawn), block_height):
            cells = slice(first, first + block_height)
            # A port that draws nothing in any of these cells is left out of their equations.
            used = np.flatnonzero(self._admittances[cells].any(axis=0))
            admittances = self._admittances[cells][:, used]
            matrices = np.eye(len(used)) + self.ports.impedances[np.ix_(used, used)] * admittances[:, None]
            drawn[cells, used] = admittances[..., None] * np.linalg.solve(matrices, volts[None, used])
        return drawn

    @cached_property
    def _currents(self) -> Complexes:
        """Cells × ports: what the neighbours draw of the signal, at the cell's centre."""
        return self._drawn(self.ports.volts[:, None])[..., 0]

    @cached_property
    def _port_volts(self) -> Complexes:
        """Cells × ports: V at the cell's centre."""
        return np.asarray(self.ports.volts - self._currents @ self.ports.impedances.T)

    @cached_property
    def _sharing(self) -> Complexes:
        """Cells × ports × ports: the part of a current into a port that the neighbours do not draw off."""
        return np.eye(len(self.ports.buses)) - self._drawn(self.ports.impedances)

    @cached_property
    def _amplification(self) -> Floats:
        """(1 − |Z|·r)⁻¹ for each cell, where Z includes the neighbours at their centres.

        It bounds the voltages only as the sum of all powers of |Z|·r, which it is if its rows have positive
        sums.
        """
        loop_gain = np.abs(self.ports.impedances @ self._sharing) * self._radii[:, None]
        inverse = np.linalg.inv(np.eye(len(self.ports.buses)) - loop_gain)
        if (inverse.sum(axis=2) <= 0).any():
            raise UnboundedError
        return np.asarray(np.abs(inverse))

    @cached_property
    def _stray_currents(self) -> Floats:
        """Cells × ports: the most by which the current differs from that of the centre's admittance."""
        greatest_volts = _times_in_each_cell(self._amplification, np.abs(self._port_volts))
        return np.asarray(self._radii * greatest_volts)

    def _first_order_moves(self, slopes: Complexes) -> _Moves:
        """How far the neighbours' regions move each voltage, to the first order.

        `slopes` are cells × buses × ports: the share by which a voltage drops for an admittance of 1.
        """
        moves = _Moves(*np.zeros((3, *slopes.shape[:2])))
        for neighbour, regions in enumerate(self.cells.regions):
            port = self.ports.port_of[neighbour]
            for number, region in enumerate(regions):
                cells = self.cells.choices[:, neighbour] == number
                drops = np.multiply.outer(region.corners - region.centre, slopes[cells, :, port])
                moves.down[cells] += drops.real.max(axis=0)
                moves.up[cells] -= drops.real.min(axis=0)
                moves.sideways[cells] += np.abs(drops.imag).max(axis=0)
        return moves

    def _quotient_share(self, into: Voltages, others: Voltages) -> Floats:
        """How far Vⱼ/Vₖ strays, as a share of it. What moves both voltages alike does not count.

        With a = coupling/V and the stray currents s, the two shares differ by at most Σ |aⱼ − aₖ|·s over the
        ports. By Cauchy and Schwarz that is at most √(Σ |aⱼ − aₖ|²·s · Σ s), which takes only a product of
        matrices.
        """
        weights = np.sqrt(self._stray_currents)[:, None]
        of_into = into.coupling / into.centre[..., None] * weights
        of_others = others.coupling / others.centre[..., None] * weights
        into_squares = (np.abs(of_into) ** 2).sum(axis=2)[:, :, None]
        other_squares = (np.abs(of_others) ** 2).sum(axis=2)[:, None]
        products = (of_into @ of_others.conj().mT).real
        squared_distance = np.maximum(into_squares + other_squares - 2 * products, 0)
        apart = np.sqrt(squared_distance * self._stray_currents.sum(axis=1)[:, None, None])

        own_share = (into.radius / np.abs(into.centre))[:, :, None]
        other_share = (others.radius / np.abs(others.centre))[:, None]
        return np.asarray(np.minimum(apart, own_share + other_share) / (1 - other_share))


def _times_in_each_cell(matrices: Floats, vectors: Floats) -> Floats:
    """Each cell's matrix times that cell's vector."""
    return np.asarray((matrices @ vectors[..., None])[..., 0])
