"""A network in one switching state: its nodes, and the branches between them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, dijkstra

from engine.arrays import Floats, Indices
from engine.case.connection import SwitchingState
from engine.case.network import Flags, Network, ShuntKind
from engine.propagation.switching import open_ends, switched

HIGHER = 1.3  # times a voltage, the next level of the grid begins


def components(size: int, start: Indices, end: Indices) -> Indices:
    graph = coo_array((np.ones(len(start)), (start, end)), shape=(size, size))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Topology:
    """Closed switches make one node of several buses. A branch's open end is a node of its own."""

    network: Network
    node_of: Indices  # for each bus
    kv: Floats  # for each node
    branches: Indices  # rows of those in service
    start: Indices
    end: Indices

    @classmethod
    def of(cls, network: Network, state: SwitchingState | None = None) -> Self:
        buses, branches, switches = network.buses, network.branches, network.switches
        in_service, closed = switched(network, state)
        joining = switches.joins_buses & closed
        one, other = switches.bus[joining], switches.other[joining]
        live = buses.in_service[one] & buses.in_service[other]
        node_of = components(len(buses.kv), one[live], other[live])
        at = np.array([branches.start, branches.end])
        is_open = open_ends(network, closed)
        kv, ends = np.zeros(node_of.max() + 1), node_of[at]
        kv[node_of] = buses.kv
        ends[is_open] = len(kv) + np.arange(is_open.sum())
        kept = np.flatnonzero(in_service)
        return cls(network, node_of, np.concatenate([kv, buses.kv[at[is_open]]]), kept, *ends[:, kept])

    def __len__(self) -> int:
        return len(self.kv)

    @cached_property
    def shorted(self) -> Flags:
        shunts, shorted = self.network.shunts, np.zeros(len(self), dtype=np.bool_)
        shorted[self.node_of[shunts.bus[(shunts.kind == ShuntKind.SUPPLY) & (shunts.amount == 0)]]] = True
        return shorted

    def reached(self, node: int, barred: Flags) -> Flags:
        """The nodes that can be reached from this one without entering a barred one."""
        free = ~barred
        free[node] = True
        passable = free[self.start] & free[self.end]
        part = components(len(self), self.start[passable], self.end[passable])
        return np.asarray(part == part[node])

    @cached_property
    def supplied(self) -> Flags:
        """The nodes that are joined to a supply, and so are live."""
        shunts, part = self.network.shunts, components(len(self), self.start, self.end)
        return np.isin(part, part[self.node_of[shunts.bus[shunts.kind == ShuntKind.SUPPLY]]])

    def served(self, node: int) -> Flags:
        """What a transmitter is for: the nodes that it reaches without passing a higher voltage."""
        is_star = np.zeros(len(self), dtype=np.bool_)
        is_star[self.node_of] = [not bus_id for bus_id in self.network.buses.id]
        return self.reached(node, self.shorted | ((self.kv > HIGHER * self.kv[node]) & ~is_star))

    def distances_km(self, node: int, lines_alone: bool = False) -> tuple[Floats, Indices]:
        """Along the shortest way, with each node's neighbour on it. Infinite where there is none."""
        km = self.network.branches.km[self.branches] + 1e-9
        if lines_alone:
            km[~self.network.branches.is_line[self.branches]] = np.inf
        pairs = np.sort([self.start, self.end], axis=0)
        order = np.argsort(km)
        # Of parallel branches the shortest, since a sparse matrix would add them.
        first = order[np.unique(pairs[0, order] * len(self) + pairs[1, order], return_index=True)[1]]
        graph = coo_array((km[first], (pairs[0, first], pairs[1, first])), shape=(len(self), len(self)))
        distances, before = dijkstra(graph.tocsr(), False, np.array([node]), True)
        return np.asarray(distances[0]), np.asarray(before[0], dtype=np.intp)
