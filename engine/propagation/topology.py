"""A network in one switching state: its nodes, and the branches between them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from engine.arrays import Flags, Floats, Indices, compressed
from engine.case.connection import SwitchingState
from engine.case.network import Network, ShuntKind
from engine.propagation.switching import open_ends, switched

# A voltage of more than this times another belongs to a higher level of the grid.
HIGHER_LEVEL_RATIO = 1.3
# Added to each branch, so that a transformer is an edge of the graph and lies beyond its upper side.
_LEAST_KM = 1e-9


class ShortestWays(NamedTuple):
    """The shortest way from one node to each of the others."""

    km: Floats  # infinite where there is none
    previous: Indices  # the node before the last; negative at the start, and where there is no way


@dataclass(frozen=True, eq=False)
class Topology:
    """The graph of a network in one switching state. Its length is the number of its nodes.

    Closed switches make one node of several buses. A branch's open end is a node of its own.
    """

    network: Network
    node_of: Indices  # for each bus
    kv: Floats  # for each node
    branches: Indices  # the rows of those in service
    start: Indices  # the node, for each of `branches`
    end: Indices

    @classmethod
    def of(cls, network: Network, state: SwitchingState | None = None) -> Self:
        """The topology in this state, or else in the normal one. Raises `FieldError` for a faulty state."""
        buses, branches = network.buses, network.branches
        in_service, is_closed = switched(network, state)
        node_of = _nodes_of_buses(network, is_closed)
        node_kv = np.zeros(node_of.max() + 1)
        node_kv[node_of] = buses.kv

        end_buses = np.array([branches.start, branches.end])
        end_nodes = node_of[end_buses]
        is_open = open_ends(network, is_closed)
        end_nodes[is_open] = len(node_kv) + np.arange(is_open.sum())
        open_end_kv = buses.kv[end_buses[is_open]]

        rows = np.flatnonzero(in_service)
        start, end = end_nodes[:, rows]
        return cls(network, node_of, np.concatenate([node_kv, open_end_kv]), rows, start, end)

    def __len__(self) -> int:
        return len(self.kv)

    @cached_property
    def shorted(self) -> Flags:
        """For each node, whether it has a supply that counts as a short circuit for the signal."""
        shunts = self.network.shunts
        is_short_circuit = (shunts.kind == ShuntKind.SUPPLY) & (shunts.amount == 0)
        shorted = np.zeros(len(self), dtype=np.bool_)
        shorted[self.node_of[shunts.bus[is_short_circuit]]] = True
        return shorted

    @cached_property
    def island_of(self) -> Indices:
        """For each node, the number of the connected part of the network that holds it."""
        return islands(len(self), self.start, self.end)

    @cached_property
    def supplied(self) -> Flags:
        """For each node, whether it is joined to a supply, and so is live."""
        shunts = self.network.shunts
        supply_nodes = self.node_of[shunts.bus[shunts.kind == ShuntKind.SUPPLY]]
        return np.isin(self.island_of, self.island_of[supply_nodes])

    def reached(self, node: int, barred: Flags) -> Flags:
        """For each node, whether it can be reached from this one without entering a barred one."""
        is_free = ~barred
        is_free[node] = True
        is_passable = is_free[self.start] & is_free[self.end]
        island_of = islands(len(self), self.start[is_passable], self.end[is_passable])
        return np.asarray(island_of == island_of[node])

    def served(self, node: int) -> Flags:
        """For each node, whether a transmitter at this one reaches it without passing a higher voltage."""
        is_star_point = np.zeros(len(self), dtype=np.bool_)
        is_star_point[self.node_of] = self.network.buses.is_star_point()
        # The way between the two lower sides of a three-winding transformer leads over its star point.
        is_higher = (self.kv > HIGHER_LEVEL_RATIO * self.kv[node]) & ~is_star_point
        return self.reached(node, barred=self.shorted | is_higher)

    def shortest_ways(self, node: int, lines_alone: bool = False) -> ShortestWays:
        """The shortest ways from this node. With `lines_alone`, none leads through a transformer."""
        return self.shortest_ways_from_any(np.array([node]), lines_alone)

    def shortest_ways_from_any(self, nodes: Indices, lines_alone: bool = False) -> ShortestWays:
        """The shortest way to each node from whichever of these is nearest to it."""
        table = self.network.branches
        km = table.km[self.branches]
        if lines_alone:
            km[~table.is_line[self.branches]] = np.inf
        return shortest_ways(len(self), self.start, self.end, km, nodes)


def shortest_ways(size: int, start: Indices, end: Indices, km: Floats, origins: Indices) -> ShortestWays:
    """In a graph of `size` vertices, the shortest way to each from whichever origin is nearest to it."""
    # Of parallel branches only the shortest is kept, since a sparse matrix would add them.
    low, high = np.sort([start, end], axis=0)
    by_length = np.argsort(km)
    pair_keys = low[by_length] * size + high[by_length]
    _keys, first_of_pair = np.unique(pair_keys, return_index=True)
    kept = by_length[first_of_pair]

    graph = coo_array((km[kept] + _LEAST_KM, (low[kept], high[kept])), shape=(size, size)).tocsr()
    distances, previous, _origins = dijkstra(
        graph, directed=False, indices=origins, return_predecessors=True, min_only=True
    )
    return ShortestWays(np.asarray(distances), np.asarray(previous, dtype=np.intp))


def _nodes_of_buses(network: Network, is_closed: Flags) -> Indices:
    """Each bus's node. Buses in service share one if closed switches join them."""
    switches, in_service = network.switches, network.buses.in_service
    joins = switches.joins_buses & is_closed
    one, other = switches.bus[joins], switches.other[joins]
    is_live = in_service[one] & in_service[other]
    return islands(len(in_service), one[is_live], other[is_live])


def islands(size: int, start: Indices, end: Indices) -> Indices:
    """For each of `size` vertices, the number of the connected part of the graph that holds it."""
    if not len(start):
        return np.arange(size)
    order, pointers = compressed(start, size)
    graph = csr_array((np.ones(len(start)), end[order], pointers), shape=(size, size), dtype=np.float64)
    _count, island_of = connected_components(graph, directed=False)
    return np.asarray(island_of, dtype=np.intp)
