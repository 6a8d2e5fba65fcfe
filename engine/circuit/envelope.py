"""The least and greatest impedance and phase over all states, at many frequencies at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Floats
from engine.circuit.blocks import admittance_blocks
from engine.circuit.elements import TwoPort
from engine.circuit.tree import Branch, Bus, Node, Switch

MOST_EXACT_STATES = 1 << 15
# Stands in for the impedance of an open circuit, since a report holds no infinity.
OPEN_CIRCUIT = 1e9

_MOST_BRANCH_STATES = 2048
_DIRECTIONS = np.exp(2j * np.pi * np.arange(64) / 64)


@dataclass(frozen=True)
class Envelope:
    least: Floats
    greatest: Floats
    least_phase_deg: Floats
    greatest_phase_deg: Floats
    bound: bool


def envelope(bus: Bus, frequency_hz: Floats, most_exact_states: int = MOST_EXACT_STATES) -> Envelope:
    """Exact where the states can be multiplied out, else an enclosure."""
    bound = bus.state_count > most_exact_states
    if bound:
        extremes = _enclosed_extremes(_reach(bus, frequency_hz, min(most_exact_states, _MOST_BRANCH_STATES)))
    elif (
        len(bus.members) == 1
        and isinstance(only := bus.members[0], Branch)
        and not only.port(frequency_hz).opened.any()
    ):
        extremes = _behind_impedance(only.below, only.port(frequency_hz).shorted, frequency_hz)
    else:
        extremes = _over_states(bus, frequency_hz, _extremes)
    least, greatest, least_angle, greatest_angle = np.nan_to_num(extremes.T)
    return Envelope(
        least=1 / np.maximum(greatest, 1 / OPEN_CIRCUIT),
        greatest=1 / np.maximum(least, 1 / OPEN_CIRCUIT),
        least_phase_deg=-np.degrees(greatest_angle),
        greatest_phase_deg=-np.degrees(least_angle),
        bound=bound,
    )


def _over_states(node: Node, frequency_hz: Floats, reduce: Callable[[Floats, Floats], Floats]) -> Floats:
    blocks = [(rows, reduce(*table)) for rows, table in admittance_blocks(node, frequency_hz)]
    result = np.empty((len(frequency_hz), blocks[0][1].shape[1]))
    for rows, reduced in blocks:
        result[rows] = reduced
    return result


def _behind_impedance(below: Bus, series: Complexes, frequency_hz: Floats) -> Floats:
    """The usual plant, one transformer. Its conjugate impedance is less work than its admittance."""
    extremes, conjugate = np.empty((len(frequency_hz), 4)), np.array([series.real, -series.imag])[..., None]
    for rows, table in admittance_blocks(below, frequency_hz):
        with np.errstate(invalid="ignore"):
            table /= np.einsum("kij,kij->ij", table, table)
        table += conjugate[:, rows]
        extremes[rows] = _extremes(table[0], table[1])
    extremes[:, :2] = 1 / extremes[:, 1::-1]
    return extremes


def _extremes(g: Floats, b: Floats) -> Floats:
    """Least and greatest magnitude and angle of each row. Overwrites both arguments.

    A state that draws nothing is left out.
    """
    # Slopes rank like angles and cost far less, but one phase of an unbalanced load can have G < 0.
    by_slope = np.fmin.reduce(g, axis=None) >= 0
    with np.errstate(divide="ignore", invalid="ignore"):
        turn = b / g if by_slope else np.arctan2(b, g)
    squared = np.add(np.square(g, out=g), np.square(b, out=b), out=g)
    least, greatest = np.fmin.reduce(squared, axis=1), np.fmax.reduce(squared, axis=1)
    if not least.all():
        squared[squared == 0] = np.nan
        least = np.fmin.reduce(squared, axis=1)
    turns = np.array([np.fmin.reduce(turn, axis=1), np.fmax.reduce(turn, axis=1)])
    return np.array([np.sqrt(least), np.sqrt(greatest), *(np.arctan(turns) if by_slope else turns)]).T


def _enclosed_extremes(reach: Floats) -> Floats:
    corners = _corners(reach)
    extremes = _extremes(corners.real, corners.imag)
    extremes[:, 0] = np.maximum(-reach.min(axis=1), 0)
    return extremes


def _reach(node: Node, frequency_hz: Floats, most_states: int) -> Floats:
    """How far the admittances reach in each direction: their support function, frequencies × directions."""
    if isinstance(node, Bus):
        start = np.zeros((len(frequency_hz), len(_DIRECTIONS)))
        return sum((_reach(member, frequency_hz, most_states) for member in node.members), start)
    if isinstance(node, Branch) and node.state_count > most_states:
        return _reach_through(node.port(frequency_hz), _reach(node.below, frequency_hz, most_states))
    if isinstance(node, Switch) and node.weights is not None and node.weights.shape[1] == 1:
        ends = node.parts(frequency_hz) * node.weights[[0, -1], 0]
        return _reach_of_points(ends.real, ends.imag)
    return _over_states(node, frequency_hz, _reach_of_points)


def _reach_of_points(g: Floats, b: Floats) -> Floats:
    half = _DIRECTIONS[: len(_DIRECTIONS) // 2]
    coordinates = np.stack([g, b], axis=1)
    projected = np.column_stack([half.real, half.imag]) @ coordinates
    return np.hstack([projected.max(axis=2), -projected.min(axis=2)])


def _corners(reach: Floats) -> Complexes:
    """Where the supporting lines of neighbouring directions meet."""
    turn = _DIRECTIONS[1]
    along = (np.roll(reach, -1, axis=1) - reach * turn.real) / turn.imag
    return np.asarray((reach + 1j * along) * _DIRECTIONS)


def _reach_through(port: TwoPort, reach: Floats) -> Floats:
    """A two-port bends each edge of the polygon into an arc, which may reach further than its ends."""
    corners = _corners(reach)
    from_pole = 1 + port.shorted[:, None] * corners
    bend = np.angle(np.roll(from_pole, -1, axis=1) / from_pole)
    start = port.input_admittance(corners)
    further = _reach_of_points(start.real, start.imag)
    chord = np.roll(start, -1, axis=1) - start
    row, edge = np.nonzero((bend < -1e-7) & (chord != 0))
    chord, bend = chord[row, edge, None], -bend[row, edge, None]
    facing = (-1j * chord / np.abs(chord) * _DIRECTIONS.conj()).real
    middle = ((start[row, edge, None] + chord / 2) * _DIRECTIONS.conj()).real
    crest = middle + np.abs(chord) / (2 * np.sin(bend)) * (1 - np.cos(bend) * facing)
    arc, direction = np.nonzero(facing >= np.cos(bend))
    np.maximum.at(further, (row[arc], direction), crest[arc, direction])
    return further
