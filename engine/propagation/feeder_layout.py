"""Gives each node of the feeders a row, so that the nodes of one step of the calculation lie side by side.

The rows are those of the leaves by generation, then those of the chains, and then those of the nodes that
stay. They are worked on in pieces that fit the processor's cache.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Indices, runs
from engine.propagation.equations import summing_matrix
from engine.propagation.feeders import Chains, Feeders


class Piece(NamedTuple):
    """Rows that are worked on together."""

    rows: slice
    children: csr_array | None  # sums the rows of the leaves that hang on each; None if there are none


class Bundle(NamedTuple):
    """Chains that are calculated side by side, the longest first.

    Step n holds node n of each chain that is long enough to have one.
    """

    chains: slice
    steps: list[Piece]


@dataclass(frozen=True)
class FeederLayout:
    """The rows of the nodes, and the pieces that they form."""

    nodes: Indices  # for each row
    row_of: Indices  # for each of the graph's nodes; −1 if it has none
    lines: Indices  # to each leaf's parent, after each chain node, and then the first of each chain
    parent_rows: Indices  # for each leaf
    anchors: Indices  # 2 × chains, as places among the nodes that stay
    leaf_pieces: list[Piece]  # none holds a parent with its child, and children come first
    bundles: list[Bundle]
    staying: Piece

    @classmethod
    def of(cls, feeders: Feeders, staying: Indices, node_count: int, height: int) -> Self:
        """The layout with the nodes `staying` in the last rows, and up to `height` rows in a piece."""
        generations, chains = feeders.generations, feeders.chains
        generation_bounds = np.cumsum([0, *(len(each.nodes) for each in generations)]).tolist()
        leaf_count = generation_bounds[-1]
        step_heights, places = _chain_rows(chains, height)
        nodes = np.concatenate([*(each.nodes for each in generations), chains.nodes[places], staying])
        lines = [*(each.lines for each in generations), chains.lines_after[places], chains.first_lines]
        row_of = np.full(node_count, -1)
        row_of[nodes] = np.arange(len(nodes))

        parent_rows = np.concatenate([nodes[:0], *(row_of[each.parents] for each in generations)])
        children = summing_matrix(parent_rows, len(nodes))
        leaf_pieces = []
        for first, end in pairwise(generation_bounds):
            leaf_pieces += _pieces([*range(first, end, height), end], children)
        bundles = []
        first_chain, first_row = 0, leaf_count
        for heights in step_heights:
            bounds = list(accumulate(heights, initial=first_row))
            bundles.append(Bundle(slice(first_chain, first_chain + heights[0]), _pieces(bounds, children)))
            first_chain += heights[0]
            first_row = bounds[-1]
        return cls(
            nodes=nodes,
            row_of=row_of,
            lines=np.concatenate(lines),
            parent_rows=parent_rows,
            anchors=row_of[chains.anchors] - first_row,
            leaf_pieces=leaf_pieces,
            bundles=bundles,
            staying=_pieces([first_row, len(nodes)], children)[0],
        )

    @property
    def leaf_count(self) -> int:
        return len(self.parent_rows)

    @property
    def chain_count(self) -> int:
        return int(self.anchors.shape[1])

    @property
    def feeder_row_count(self) -> int:
        """The number of rows of leaves and of chain nodes."""
        return len(self.lines) - self.chain_count


def _chain_rows(chains: Chains, height: int) -> tuple[list[list[int]], Indices]:
    """The heights of the steps in bundles of up to `height` chains, and each row's place in the chains."""
    step_heights = []
    places = [chains.firsts[:0]]
    for first in range(0, len(chains.lengths), height):
        lengths = chains.lengths[first : first + height]
        heights = np.searchsorted(-lengths, -np.arange(lengths[0]))  # how many are longer than 0, 1, 2...
        step, chain = runs(heights)
        step_heights.append(heights.tolist())
        places.append(chains.firsts[first + chain] + step)
    return step_heights, np.concatenate(places)


def _pieces(bounds: list[int], children: csr_array) -> list[Piece]:
    """The pieces between these rows."""
    pieces = (slice(first, end) for first, end in pairwise(bounds))
    return [Piece(rows, _rows_unless_empty(children, rows)) for rows in pieces]


def _rows_unless_empty(matrix: csr_array, rows: slice) -> csr_array | None:
    """`matrix[rows]`, made more quickly, or None if that has no entries."""
    pointers = matrix.indptr[rows.start : rows.stop + 1]
    first, end = pointers[0], pointers[-1]
    if first == end:
        return None
    contents = matrix.data[first:end], matrix.indices[first:end], pointers - first
    return csr_array(contents, shape=(len(pointers) - 1, matrix.shape[1]))
