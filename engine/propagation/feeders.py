"""Finds the trees and chains of plain lines in a network, which is most of a distribution grid.

A *leaf* is a node with one line, which leads to its *parent*. Taking the leaves away makes new ones, so the
trees go in *generations*. What then remains has *chains*: runs of nodes with two lines each, between two
*anchors*. An anchor is any node that stays.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order

from engine.arrays import Flags, Indices, compressed

# With fewer leaves than this share of the nodes, long tails remain, and these are quicker as chains.
_LEAST_SHARE_OF_LEAVES = 0.02
# A chain is calculated node by node, so a longer one is cut into several that are calculated side by side.
_LONGEST_CHAIN = 127


class Generation(NamedTuple):
    """Leaves that can be taken away together. Each array has an entry for each of them."""

    nodes: Indices
    parents: Indices
    lines: Indices


class Chains(NamedTuple):
    """The chains, the longest first. Each runs from its start to its end, which may be one anchor."""

    anchors: Indices  # 2 × chains: the start and the end
    lengths: Indices  # in nodes, without the anchors
    firsts: Indices  # where each chain begins in the following two
    nodes: Indices
    lines_after: Indices  # for each of `nodes`
    first_lines: Indices  # for each chain, from its start to its first node


@dataclass(frozen=True)
class Feeders:
    """The trees, from their tips inwards, and the chains that they leave."""

    generations: list[Generation]
    chains: Chains


def find_feeders(ends: Indices, may_go: Flags, root: int) -> Feeders:
    """The feeders in a connected graph with the branches `ends` (2 × branches).

    Only nodes that `may_go` are part of a feeder. The `root` must not be one of them.
    """
    graph = _Graph(ends, may_go)
    generations = []
    while len(leaves := graph.nodes_with(lines=1)) > _LEAST_SHARE_OF_LEAVES * graph.remaining_count:
        generations.append(graph.remove(leaves))
    return Feeders(generations, graph.chains(root))


class _Graph:
    """What remains of a graph while its leaves are taken away."""

    def __init__(self, ends: Indices, may_go: Flags) -> None:
        self._ends = ends
        self._may_go = may_go
        self._line_remains = np.ones(ends.shape[1], dtype=np.bool_)
        self._degree = np.bincount(ends.ravel(), minlength=len(may_go))
        self.remaining_count = int(np.count_nonzero(self._degree))
        # The sum of the numbers of each node's lines names a leaf's line, and a chain node's other line.
        self._line_sum = np.zeros(len(may_go), dtype=np.intp)
        for nodes in ends:
            np.add.at(self._line_sum, nodes, np.arange(len(nodes)))

    def nodes_with(self, lines: int) -> Indices:
        """The nodes that may go, and that have so many lines left."""
        return np.flatnonzero(self._may_go & (self._degree == lines))

    def remove(self, leaves: Indices) -> Generation:
        """Take these leaves away, with their lines."""
        lines = self._line_sum[leaves]
        parents = self._far_ends(lines, leaves)
        self._line_remains[lines] = False
        self._degree[leaves] = 0
        self.remaining_count -= len(leaves)
        np.subtract.at(self._degree, parents, 1)
        np.subtract.at(self._line_sum, parents, lines)
        return Generation(leaves, parents, lines)

    def chains(self, root: int) -> Chains:
        """The chains among the remaining nodes."""
        walk, previous = self._walk(root)
        nodes = walk[self._may_go[walk] & (self._degree[walk] == 2)]
        # A walk in depth that enters a chain follows it to its end.
        firsts, lengths = _runs_of(nodes, previous)
        places = np.arange(len(nodes)) - np.repeat(firsts, lengths)
        nodes = nodes[places % (_LONGEST_CHAIN + 1) < _LONGEST_CHAIN]
        firsts, lengths = _runs_of(nodes, previous)
        longest_first = np.argsort(-lengths, kind="stable")
        firsts, lengths = firsts[longest_first], lengths[longest_first]

        line_before = self._lines_from(previous)
        lines_after = self._line_sum[nodes] - line_before[nodes]
        lasts = firsts + lengths - 1
        anchors = np.array([previous[nodes[firsts]], self._far_ends(lines_after[lasts], nodes[lasts])])
        return Chains(anchors, lengths, firsts, nodes, lines_after, line_before[nodes[firsts]])

    def _walk(self, root: int) -> tuple[Indices, Indices]:
        """The nodes in the order of a walk in depth, and for each node the one that it was entered from."""
        size = len(self._may_go)
        start, end = self._ends.compress(self._line_remains, axis=1)
        order, pointers = compressed(start, size)
        graph = csr_array((np.ones(len(start)), end[order], pointers), shape=(size, size))
        walk, previous = depth_first_order(graph, root, directed=False)
        return walk.astype(np.intp), previous.astype(np.intp)

    def _lines_from(self, previous: Indices) -> Indices:
        """For each node of the walk, a line that joins it to the one that it was entered from."""
        line_before = np.full(len(previous), -1)
        for near, far in (self._ends, self._ends[::-1]):
            lines = np.flatnonzero(previous[far] == near)
            line_before[far[lines]] = lines
        return line_before

    def _far_ends(self, lines: Indices, near_ends: Indices) -> Indices:
        start, end = self._ends
        return np.asarray(start[lines] + end[lines] - near_ends)


def _runs_of(nodes: Indices, previous: Indices) -> tuple[Indices, Indices]:
    """Where each run of nodes that were entered one from the other begins, and how long it is."""
    begins_run = np.ones(len(nodes), dtype=np.bool_)
    begins_run[1:] = previous[nodes[1:]] != nodes[:-1]
    firsts = np.flatnonzero(begins_run)
    return firsts, np.diff(firsts, append=len(nodes))
