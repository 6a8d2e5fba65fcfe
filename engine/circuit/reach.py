"""A polygon around the admittances of all states, at many frequencies at once.

The polygon is held as its reach: how far the admittances extend in each of 64 directions of the complex
plane, which geometry calls their support function. The reaches of branches in parallel simply add.
"""

from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Floats
from engine.circuit.blocks import reduce_states
from engine.circuit.elements import TwoPort
from engine.circuit.tree import Branch, Bus, Node, Switch

_DIRECTIONS = np.exp(2j * np.pi * np.arange(64) / 64)
_LEAST_BEND = 1e-7  # in radians; an arc that bends less is taken as straight


def reach_of(node: Node, frequency_hz: Floats, most_states: int) -> Floats:
    """How far the admittances reach in each direction: frequencies × directions.

    A branch with up to `most_states` is multiplied out. For a larger one the result is a bound.
    """
    match node:
        case Bus():
            start = np.zeros((len(frequency_hz), len(_DIRECTIONS)))
            return sum((reach_of(member, frequency_hz, most_states) for member in node.members), start)
        case Branch():
            if node.state_count > most_states:
                port = node.port(frequency_hz)
                return _reach_through(port, reach_of(node.below, frequency_hz, most_states))
        case Switch():
            if node.weights is not None and node.weights.shape[1] == 1:
                # Multiples of one part lie on a line, so the first and the last position reach furthest.
                ends = node.parts(frequency_hz) * node.weights[[0, -1], 0]
                return _reach_of_points(ends.real, ends.imag)
        case _:
            assert_never(node)
    return reduce_states(node, frequency_hz, _reach_of_points)


def corners_of(reach: Floats) -> Complexes:
    """The polygon's corners, where the supporting lines of neighbouring directions meet."""
    turn = _DIRECTIONS[1]
    along = (np.roll(reach, -1, axis=1) - reach * turn.real) / turn.imag
    return np.asarray((reach + 1j * along) * _DIRECTIONS)


def _reach_of_points(conductance: Floats, susceptance: Floats) -> Floats:
    """The reach of each row's points. One projection serves a direction and its opposite."""
    half = _DIRECTIONS[: len(_DIRECTIONS) // 2]
    coordinates = np.stack([conductance, susceptance], axis=1)
    projected = np.column_stack([half.real, half.imag]) @ coordinates
    return np.hstack([projected.max(axis=2), -projected.min(axis=2)])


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
