"""The order in which Gaussian elimination removes the nodes of a network that is nearly a tree.

The equations are a graph, with a node for each unknown and an edge for each mutual admittance. Removing a
*leaf*, which has one neighbour, changes only that neighbour's diagonal. Removing a *chain node*, which has
two, also adds to the edge between them, its *bridge*. Neither makes the graph denser.

Nodes that are not neighbours can be removed at the same time. So each *round* takes the leaves and about a
third of each chain in a few array operations. What the rounds leave is the *core*.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Indices
from engine.propagation.equations import summing_matrix


@dataclass(frozen=True)
class Round:
    """Nodes that are removed together.

    The chain nodes come first and the leaves after them. The arrays about a second neighbour are therefore
    shorter, and line up with the start of the others.
    """

    nodes: Indices
    first_neighbours: Indices
    second_neighbours: Indices
    edges: Indices  # to the first neighbours, then to the second ones
    touched: Indices  # each neighbour once
    onto_touched: csr_array  # sums a value for each of `edges` at its neighbour
    bridges: Indices  # each bridge once
    onto_bridges: csr_array  # sums a value for each chain node at its bridge


@dataclass(frozen=True)
class EliminationOrder:
    """The rounds, and the core that they leave. It depends on the topology alone, not on the frequency."""

    rounds: list[Round]
    edge_count: int  # the edges of the equations, and after them the bridges that had to be added
    core_nodes: Indices
    core_edges: Indices
    core_ends: Indices  # 2 × core edges, as positions in `core_nodes`


def elimination_order(size: int, pairs: Indices, kept: Indices, least_round: int) -> EliminationOrder:
    """The order for `size` nodes, joined by the edges `pairs` (2 × edges). The `kept` stay in the core.

    The rounds end when one would take no more than `least_round` nodes.
    """
    graph = _ShrinkingGraph(size, pairs, kept)
    rounds = []
    while len(nodes := graph.removable_nodes()) > least_round:
        rounds.append(graph.remove(nodes))
    core_nodes = np.flatnonzero(graph.remains)
    return EliminationOrder(
        rounds=rounds,
        edge_count=graph.edge_count,
        core_nodes=core_nodes,
        core_edges=graph.edges,
        core_ends=np.searchsorted(core_nodes, graph.ends),
    )


class _ShrinkingGraph:
    """What remains of the graph between two rounds. Nodes and edges keep their numbers throughout."""

    def __init__(self, size: int, pairs: Indices, kept: Indices) -> None:
        self.size = size
        self.remains = np.ones(size, dtype=bool)
        self.ends = pairs  # 2 × remaining edges, with the lower node first
        self.edge_count: int = pairs.shape[1]  # with those that were removed
        self.edges = np.arange(self.edge_count)  # the number of each remaining edge
        self._may_go = np.ones(size, dtype=bool)
        self._may_go[kept] = False
        # Buses are often numbered along their feeder. By those numbers, a round would take only one node of
        # each chain. The seed is fixed so that a case has one answer.
        self._random_rank = np.random.default_rng(0).permutation(size)

    def removable_nodes(self) -> Indices:
        """The nodes of the next round: chain nodes, then leaves. No two of them are neighbours.

        Of two neighbours that could both go, a leaf goes before a chain node, and otherwise the one with the
        lower random rank.
        """
        degree = np.bincount(self.ends.ravel(), minlength=self.size)
        is_leaf = degree == 1
        is_chain_node = degree == 2
        is_chosen = self._may_go & (is_leaf | is_chain_node)

        rank = self._random_rank + degree * self.size  # every leaf ranks below every chain node
        joins_two_chosen = is_chosen[self.ends].all(axis=0)
        one, other = self.ends[:, joins_two_chosen]
        waiting = np.where(rank[one] > rank[other], one, other)
        is_chosen[waiting] = False
        chain_nodes = np.flatnonzero(is_chosen & is_chain_node)
        leaves = np.flatnonzero(is_chosen & is_leaf)
        return np.concatenate([chain_nodes, leaves])

    def remove(self, nodes: Indices) -> Round:
        """Remove what `removable_nodes` gave, add the bridges, and return the round that does so."""
        neighbours, edges = self._detach(nodes)
        # These list two entries for each chain node, and then one for each leaf.
        chain_count = len(edges) - len(nodes)
        firsts = np.concatenate([np.arange(0, 2 * chain_count, 2), np.arange(2 * chain_count, len(edges))])
        seconds = np.arange(1, 2 * chain_count, 2)
        firsts_then_seconds = np.concatenate([firsts, seconds])

        bridge_of_node = self._join(neighbours[firsts[:chain_count]], neighbours[seconds])
        bridges, row_in_bridges = np.unique(bridge_of_node, return_inverse=True)
        touched, row_in_touched = np.unique(neighbours[firsts_then_seconds], return_inverse=True)
        return Round(
            nodes=nodes,
            first_neighbours=neighbours[firsts],
            second_neighbours=neighbours[seconds],
            edges=edges[firsts_then_seconds],
            touched=touched,
            onto_touched=summing_matrix(row_in_touched, len(touched)),
            bridges=bridges,
            onto_bridges=summing_matrix(row_in_bridges, len(bridges)),
        )

    def _detach(self, nodes: Indices) -> tuple[Indices, Indices]:
        """Delete these nodes with their edges. Returns each edge's far end and number, node by node."""
        position = np.full(self.size, -1)
        position[nodes] = np.arange(len(nodes))
        side, column = np.nonzero(position[self.ends] >= 0)
        by_node = np.argsort(position[self.ends[side, column]], kind="stable")
        far_ends = self.ends[1 - side, column][by_node]
        edges = self.edges[column][by_node]

        self.ends = np.delete(self.ends, column, axis=1)
        self.edges = np.delete(self.edges, column)
        self.remains[nodes] = False
        return far_ends, edges

    def _join(self, one: Indices, other: Indices) -> Indices:
        """Add an edge between each of these pairs of nodes that has none, and return every pair's edge."""
        # A pair's key is one integer, so that `np.unique` can match the wanted pairs with the existing ones.
        existing_keys = self.ends[0] * self.size + self.ends[1]
        wanted_keys = np.minimum(one, other) * self.size + np.maximum(one, other)
        keys, first_seen_at, row_in_keys = np.unique(
            np.concatenate([existing_keys, wanted_keys]), return_index=True, return_inverse=True
        )
        is_new = first_seen_at >= len(existing_keys)
        new_count = int(is_new.sum())
        edges = np.empty(len(keys), dtype=np.intp)
        edges[~is_new] = self.edges[first_seen_at[~is_new]]
        edges[is_new] = self.edge_count + np.arange(new_count)

        self.ends = np.array(np.divmod(keys, self.size))
        self.edges = edges
        self.edge_count += new_count
        return edges[row_in_keys[len(existing_keys) :]]
