"""A network's equations with its trees and chains of plain lines replaced by their effect on the rest."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.propagation.elimination import LEAST_BLOCK_WIDTH, block_width
from engine.propagation.equations import Coefficients, Equations, Part, real_times_complex, summing_matrix
from engine.propagation.feeder_block import FeederBlock, Memory
from engine.propagation.feeder_layout import FeederLayout
from engine.propagation.feeder_model import FeederModel
from engine.propagation.feeders import Feeders, find_feeders
from engine.propagation.plain_lines import Lines

# The feeders are worked on piece by piece, so their blocks of frequencies can be wider than the cache.
_BLOCK_ENTRIES = 1 << 20
_CACHED_ENTRIES = 1 << 14  # a few arrays of this size stay in the processor's cache


class Reduced(NamedTuple):
    """The equations of the rest at one block of frequencies. It holds until the next block is reduced."""

    coefficients: Coefficients  # at a frequency that is unsafe, placeholders that have a solution
    is_safe: Flags  # for each frequency
    feeders: FeederBlock

    def levels(self, rest_volts: Complexes) -> Floats:
        """The magnitude of the voltage in each row of the layout. Call it only once."""
        with np.errstate(all="ignore"):
            return self.feeders.levels(rest_volts)


class Reduction:
    """The equations without their feeders, at these frequencies.

    The file's loads are multiplied by `load`. The node `kept` stays, so that a current may enter there.
    """

    def __init__(self, equations: Equations, kept: int, frequency_hz: Floats, load: float) -> None:
        topology = equations.topology
        lines = Lines.of(topology.network.branches, topology.branches, frequency_hz.max(initial=0), load)
        ends = np.array([topology.start, topology.end])
        may_go = _removable_nodes(equations, ends, lines.is_plain)
        may_go[kept] = False
        feeders = find_feeders(ends, may_go, root=equations.node)

        self.rest = rest = Equations(topology, equations.bus, equations.drive, _rest_of(equations, feeders))
        self._frequency_hz = frequency_hz
        self._width = width = _even_width(len(frequency_hz), equations.size, rest.size)
        staying = np.flatnonzero(rest.index >= 0)
        self.layout = FeederLayout.of(
            feeders, staying, len(topology), height=max(1, _CACHED_ENTRIES // width)
        )
        self._load = load
        self._model = FeederModel.of(topology, lines, self.layout, load)
        self._memory = Memory(self.layout, width)
        self._onto_anchors = summing_matrix(self.layout.anchors.ravel(), rest.size)
        self._onto_pairs = summing_matrix(rest.pair_of_link, rest.pairs.shape[1])
        # A chain that returns to its start has no pair. Its mutual admittance belongs on the diagonal.
        self._loops = np.flatnonzero(rest.pair_of_link < 0)

    def blocks(self) -> Iterator[tuple[slice, Reduced]]:
        """Each block of the frequencies, with the equations of the rest there."""
        for first in range(0, len(self._frequency_hz), self._width):
            block = slice(first, first + self._width)
            yield block, self._at(self._frequency_hz[block])

    def _at(self, frequency_hz: Floats) -> Reduced:
        coefficients = self.rest.coefficients(frequency_hz, self._load)
        diagonal, mutual = coefficients.diagonal, coefficients.mutual
        with np.errstate(all="ignore"):  # an exact resonance gives infinities, which count as unsafe
            feeders = FeederBlock(self.layout, self._model, frequency_hz, self._memory)
            diagonal += feeders.at_staying
            diagonal += real_times_complex(self._onto_anchors, feeders.own.reshape(-1, len(frequency_hz)))
            np.subtract.at(diagonal, self.layout.anchors[0, self._loops], 2 * feeders.transfer[self._loops])
            mutual -= real_times_complex(self._onto_pairs, feeders.transfer)
        is_safe = feeders.is_safe & np.isfinite(diagonal).all(axis=0)
        diagonal[:, ~is_safe] = 1
        mutual[:, ~is_safe] = 0
        return Reduced(coefficients, is_safe, feeders)


def _even_width(frequency_count: int, unknown_count: int, staying_count: int) -> int:
    """The width of blocks that suit both the feeders and the rest, and of which the last is no sliver."""
    for_feeders = max(LEAST_BLOCK_WIDTH, _BLOCK_ENTRIES // (unknown_count + 1))
    widest = min(for_feeders, block_width(staying_count))
    block_count = math.ceil(frequency_count / widest)
    return math.ceil(frequency_count / block_count) if block_count else 1


def _removable_nodes(equations: Equations, ends: Indices, is_plain: Flags) -> Flags:
    """For each node, whether it is an unknown with only plain lines to unknowns, and no detuned bank."""
    topology = equations.topology
    is_unknown = equations.index >= 0
    may_go = is_unknown & equations.has_signal  # without a signal, the lines have other constants
    start, end = ends
    joins_unknowns = is_unknown[start] & is_unknown[end] & (start != end)
    may_go[ends.compress(~(is_plain & joins_unknowns), axis=1)] = False
    # Each detuning is a function of the frequency of its own, and every row would need a factor for it.
    shunts = topology.network.shunts
    may_go[topology.node_of[shunts.bus[shunts.detuning_pct != 0]]] = False
    may_go[equations.node] = False
    return may_go


def _rest_of(equations: Equations, feeders: Feeders) -> Part:
    """What the signal reaches outside these feeders."""
    chains = feeders.chains
    nodes = equations.reached.copy()
    branches = np.ones(len(equations.topology.branches), dtype=np.bool_)
    for generation in feeders.generations:
        nodes[generation.nodes] = False
        branches[generation.lines] = False
    nodes[chains.nodes] = False
    branches[chains.first_lines] = False
    branches[chains.lines_after] = False
    return Part(nodes, branches, chains.anchors)
