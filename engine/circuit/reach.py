"""A polygon around the admittances of all states, at many frequencies at once.

The polygon is held as its reach: how far the admittances extend in each of 64 directions of the complex
plane, which geometry calls their support function. The reaches of branches in parallel simply add.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.blocks import reduce_states
from engine.circuit.elements import TwoPort
from engine.circuit.memo import Sharing
from engine.circuit.rim import Shape, outermost_candidates, shape_of
from engine.circuit.tree import Branch, Bus, Node, Switch

_DIRECTIONS = np.exp(2j * np.pi * np.arange(64) / 64)
_HALF = len(_DIRECTIONS) // 2
_ONTO_HALF = np.column_stack([_DIRECTIONS.real, _DIRECTIONS.imag])[:_HALF]
_ROWS_AT_A_TIME = 1024  # branches times frequencies
_POINTS_AT_A_TIME = 2048
_LEAST_BEND = 1e-7  # in radians; an arc that bends less is taken as straight


class Reaches:
    """The reaches of circuits at some of the same frequencies. A branch that they share is calculated once.

    A branch with up to `most_states` is multiplied out. For a larger one the result is a bound.
    """

    def __init__(self, frequency_hz: Floats, most_states: int) -> None:
        self._frequency_hz = frequency_hz
        self._most_states = most_states
        self._question = frequency_hz.tobytes(), most_states

    def of(self, node: Node, rows: Indices | slice = slice(None)) -> Floats:
        """How far the admittances reach at these of the frequencies: rows × directions. Only read it."""
        match node:
            case Bus():
                self._prepare(node)
                total = np.zeros((len(self._frequency_hz[rows]), len(_DIRECTIONS)))
                for member in node.members:
                    total += self.of(member, rows)
                return total
            case Branch():
                if node.sharing is None:
                    return self._of_branch(node, rows)
                known = self._recall(node.sharing)
                if known is None:
                    known = self._of_branch(node, slice(None))
                    self._keep(node.sharing, known)
                return known[rows]
            case Switch():
                return _reach_of_switch(node, self._frequency_hz[rows])
            case _:
                assert_never(node)

    def _prepare(self, bus: Bus) -> None:
        """Calculate the busbar's branches of one shape several at a time, which is quicker than singly."""
        by_shape: dict[Shape, dict[Sharing, Branch]] = defaultdict(dict)
        for member in bus.members:
            if (
                not isinstance(member, Branch)
                or not member.sharing
                or self._recall(member.sharing) is not None
            ):
                continue
            if member.state_count <= self._most_states and (shape := shape_of(member)):
                by_shape[shape][member.sharing] = member
        at_a_time = max(1, _ROWS_AT_A_TIME // len(self._frequency_hz))
        for branches in by_shape.values():
            sharings = list(branches)
            for start in range(0, len(sharings), at_a_time):
                batch = sharings[start : start + at_a_time]
                reaches = _reaches_of_rims([branches[each] for each in batch], self._frequency_hz)
                for sharing, reach in zip(batch, reaches, strict=True):
                    self._keep(sharing, reach)

    def _recall(self, sharing: Sharing) -> Floats | None:
        reach: Floats | None = sharing.memo.recall((sharing.make, self._question))
        return reach

    def _keep(self, sharing: Sharing, reach: Floats) -> None:
        sharing.memo.keep((sharing.make, self._question), reach, reach.nbytes)

    def _of_branch(self, branch: Branch, rows: Indices | slice) -> Floats:
        frequency_hz = self._frequency_hz[rows]
        if branch.state_count > self._most_states:
            return _reach_through(branch.port(frequency_hz), self.of(branch.below, rows))
        if shape_of(branch):
            return _reaches_of_rims([branch], frequency_hz)[0]
        return reduce_states(branch, frequency_hz, _reach_of_points)


def _reaches_of_rims(branches: Sequence[Branch], frequency_hz: Floats) -> list[Floats]:
    """The exact reach of each of these branches, which have one shape."""
    reach = np.empty((len(branches) * len(frequency_hz), len(_DIRECTIONS)))
    for rows, candidates in outermost_candidates(branches, frequency_hz):
        reach[rows] = _reach_of_points(candidates.real, candidates.imag)
    return np.split(reach, len(branches))


def _reach_of_switch(switch: Switch, frequency_hz: Floats) -> Floats:
    if switch.amounts is None:
        return reduce_states(switch, frequency_hz, _reach_of_points)
    # Multiples of one part lie on a line, so the first and the last position reach furthest.
    ends = switch.parts(frequency_hz) * switch.amounts[[0, -1]]
    return _reach_of_points(ends.real, ends.imag)


def corners_of(reach: Floats) -> Complexes:
    """The polygon's corners, where the supporting lines of neighbouring directions meet."""
    turn = _DIRECTIONS[1]
    along = (np.roll(reach, -1, axis=1) - reach * turn.real) / turn.imag
    return np.asarray((reach + 1j * along) * _DIRECTIONS)


def _reach_of_points(conductance: Floats, susceptance: Floats) -> Floats:
    """The reach of each row's points. One projection serves a direction and its opposite.

    It takes a few rows at a time, so that their projections stay in the processor's cache.
    """
    row_count, point_count = conductance.shape
    coordinates = np.array([conductance, susceptance]).reshape(2, -1)
    forward, backward = np.empty((2, _HALF, row_count))
    height = max(1, _POINTS_AT_A_TIME // point_count)
    for start in range(0, row_count, height):
        rows = slice(start, start + height)
        projected = _ONTO_HALF @ coordinates[:, start * point_count : (start + height) * point_count]
        row_starts = np.arange(0, projected.shape[1], point_count)
        np.maximum.reduceat(projected, row_starts, axis=1, out=forward[:, rows])
        np.minimum.reduceat(projected, row_starts, axis=1, out=backward[:, rows])
    return np.vstack([forward, -backward]).T.copy()


def _reach_through(port: TwoPort, reach: Floats) -> Floats:
    """The reach of a polygon that is seen through a two-port.

    The two-port bends each edge into an arc, which may reach further than its ends.
    """
    corners = corners_of(reach)
    images = port.input_admittance(corners)
    result = _reach_of_points(images.real, images.imag)

    # An arc's bend is the angle under which the two-port's pole sees the edge. Outward, it is negative.
    from_pole = 1 + port.shorted[:, None] * corners
    bends = np.angle(np.roll(from_pole, -1, axis=1) / from_pole)
    chords = np.roll(images, -1, axis=1) - images
    row, edge = np.nonzero((bends < -_LEAST_BEND) & (chords != 0))

    # From here on, the arrays are outward arcs × directions.
    chord = chords[row, edge, None]
    bend = -bends[row, edge, None]
    radius = np.abs(chord) / (2 * np.sin(bend))
    facing = (-1j * chord / np.abs(chord) * _DIRECTIONS.conj()).real  # cosine to the chord's normal
    middle = ((images[row, edge, None] + chord / 2) * _DIRECTIONS.conj()).real
    crest = middle + radius * (1 - np.cos(bend) * facing)  # the reach of the arc's whole circle
    arc, direction = np.nonzero(facing >= np.cos(bend))  # where that crest lies on the arc itself
    np.maximum.at(result, (row[arc], direction), crest[arc, direction])
    return result
