"""The grid in one switching state, split into islands that can be solved apart."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Indices
from engine.capacity.baseline import Baseline
from engine.capacity.circuit import Circuit
from engine.case.capacity.grid import CapacityGrid
from engine.propagation.topology import islands


class Seat(NamedTuple):
    """Where a connection point lies in one switching state: its island, and its node there."""

    baseline: Baseline
    node: int


class _Island(NamedTuple):
    number: int
    baseline: Baseline
    node_of: Indices  # for each node of the whole grid that lies in it


class _Groups:
    """The rows of a table, sorted once so that those of any island are found quickly."""

    def __init__(self, island_of: Indices) -> None:
        self._order = np.argsort(island_of, kind="stable")
        self._sorted = island_of[self._order]

    def rows_of(self, island: int) -> Indices:
        first, past = np.searchsorted(self._sorted, [island, island + 1])
        return self._order[first:past]


class GridState:
    """The whole grid in one switching state.

    A supply is stiff, so what happens on one side of it does not reach another. An **island** is therefore a
    part of the grid that hangs together without passing a supply, with the supplies at its edge.
    """

    def __init__(self, name: str, circuit: Circuit, node_of: Indices, grid: CapacityGrid) -> None:
        self.name = name  # empty for the normal state
        self.circuit = circuit
        self.node_of = node_of  # for each bus of the network, or for the one end of a feed
        self._grid = grid
        self._latest: _Island | None = None  # only one is kept, since there may be thousands

    @cached_property
    def island_of(self) -> Indices:
        """For each node, the number of its island. It is -1 for a supply, and where no supply reaches."""
        start, end = self.circuit.branches["start"], self.circuit.branches["end"]
        is_supply = self.circuit.is_supply
        is_inner = ~is_supply[start] & ~is_supply[end]
        part_of = islands(len(self.circuit), start[is_inner], end[is_inner])
        next_to_a_supply = np.concatenate([end[is_supply[start]], start[is_supply[end]]])
        is_live = np.isin(part_of, part_of[next_to_a_supply]) & ~is_supply
        return np.where(is_live, part_of, -1)

    def is_at_a_supply(self, bus: int) -> bool:
        """Whether a supply holds this bus's voltage."""
        return bool(self.circuit.is_supply[self.node_of[bus]])

    def is_cut_off(self, bus: int) -> bool:
        """Whether no supply reaches this bus."""
        return self.island_of[self.node_of[bus]] < 0 and not self.is_at_a_supply(bus)

    def seat(self, bus: int) -> Seat | None:
        """Returns where this bus lies, or None if it is cut off or is a supply."""
        if self.island_of[self.node_of[bus]] < 0:
            return None
        baseline, (node,) = self.island_with(np.array([bus]))
        return Seat(baseline, int(node))

    def island_with(self, buses: Indices) -> tuple[Baseline, Indices]:
        """Returns the island in which all these buses lie, and their nodes there."""
        nodes = self.node_of[buses]
        island = int(self.island_of[nodes[0]])
        if self._latest is None or self._latest.number != island:
            self._latest = self._cut_out(island)
        return self._latest.baseline, self._latest.node_of[nodes]

    def _cut_out(self, island: int) -> _Island:
        branches = self.circuit.branches[self._branch_groups.rows_of(island)]
        ends = np.unique([branches["start"], branches["end"]])
        is_supply = self.circuit.is_supply[ends]
        nodes = np.concatenate([ends[is_supply], ends[~is_supply]])
        number_of = np.zeros(len(self.circuit), dtype=np.intp)
        number_of[nodes] = np.arange(len(nodes))
        for column in ("start", "end"):
            branches[column] = number_of[branches[column]]
        circuit = Circuit(self.circuit.nodes[nodes], branches)
        return _Island(island, Baseline(circuit, self._grid, self.name), number_of)

    @cached_property
    def _branch_groups(self) -> _Groups:
        branches = self.circuit.branches
        # A branch that touches a supply belongs to the island of its other end.
        return _Groups(np.maximum(self.island_of[branches["start"]], self.island_of[branches["end"]]))
