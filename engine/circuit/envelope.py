"""The least and greatest impedance and phase over all states, at many frequencies at once.

The helpers return extremes: an array with a row for each frequency and four columns. These are the least and
the greatest magnitude of the admittance, and its least and greatest angle in radians.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Floats, ascending_once
from engine.circuit.blocks import admittance_blocks, reduce_states
from engine.circuit.bracketing import candidates, has_large_switch
from engine.circuit.reach import Reaches, corners_of
from engine.circuit.tree import Branch, Bus

MOST_EXACT_STATES = 1 << 15
# Stands in for the impedance of an open circuit, since a report holds no infinity.
OPEN_CIRCUIT = 1e9

_MOST_BRANCH_STATES = 2048  # within an enclosure, a branch up to this size is still multiplied out


@dataclass(frozen=True)
class Envelope:
    """The range of a circuit's impedance, per unit. Each array has an entry for each frequency."""

    least: Floats
    greatest: Floats
    least_phase_deg: Floats
    greatest_phase_deg: Floats
    bound: bool  # it encloses every state, but may be wider than they are


def envelope(bus: Bus, frequency_hz: Floats, most_exact_states: int = MOST_EXACT_STATES) -> Envelope:
    """The busbar's envelope. It is exact where the states can be multiplied out, and else an enclosure."""
    return envelopes({bus: frequency_hz}, most_exact_states)[bus]


def envelopes(
    frequencies_hz: Mapping[Bus, Floats], most_exact_states: int = MOST_EXACT_STATES
) -> dict[Bus, Envelope]:
    """The envelope of each busbar at its own frequencies. Those of one site share most of their work."""
    enclosed = {bus: hz for bus, hz in frequencies_hz.items() if bus.state_count > most_exact_states}
    found = {
        bus: _envelope_from(_exact_extremes(bus, hz), bound=False)
        for bus, hz in frequencies_hz.items()
        if bus not in enclosed
    }
    if enclosed:
        all_hz = ascending_once(np.concatenate(list(enclosed.values())))
        reaches = Reaches(all_hz, min(most_exact_states, _MOST_BRANCH_STATES))
        for bus, hz in enclosed.items():
            rows = slice(None) if np.array_equal(hz, all_hz) else all_hz.searchsorted(hz)
            found[bus] = _envelope_from(_enclosed_extremes(reaches.of(bus, rows)), bound=True)
    return found


def _envelope_from(extremes: Floats, bound: bool) -> Envelope:
    least, greatest, least_angle, greatest_angle = np.nan_to_num(extremes.T)
    # The impedance is least where the admittance is greatest, and has the opposite angle.
    return Envelope(
        least=1 / np.maximum(greatest, 1 / OPEN_CIRCUIT),
        greatest=1 / np.maximum(least, 1 / OPEN_CIRCUIT),
        least_phase_deg=-np.degrees(greatest_angle),
        greatest_phase_deg=-np.degrees(least_angle),
        bound=bound,
    )


def _exact_extremes(bus: Bus, frequency_hz: Floats) -> Floats:
    if has_large_switch(bus):
        return np.vstack(
            [_extremes(each.real.copy(), each.imag.copy()) for each in candidates(bus, frequency_hz)]
        )
    only_member = bus.members[0] if len(bus.members) == 1 else None
    if isinstance(only_member, Branch):
        port = only_member.port(frequency_hz)
        if not port.opened.any():
            return _extremes_behind_impedance(only_member.below, port.shorted, frequency_hz)
    return reduce_states(bus, frequency_hz, _extremes)


def _extremes_behind_impedance(below: Bus, series: Complexes, frequency_hz: Floats) -> Floats:
    """A short cut for the usual plant, in which everything hangs behind one transformer.

    The conjugate of its impedance, Y / |Y|² + conj(series), is less work than its admittance. It has the
    same angle as the admittance, and the inverse magnitude.
    """
    extremes = np.empty((len(frequency_hz), 4))
    conjugate = np.array([series.real, -series.imag])[..., None]
    for rows, table in admittance_blocks(below, frequency_hz):
        with np.errstate(invalid="ignore"):
            table /= np.einsum("kij,kij->ij", table, table)
        table += conjugate[:, rows]
        extremes[rows] = _extremes(table[0], table[1])
    extremes[:, [0, 1]] = 1 / extremes[:, [1, 0]]
    return extremes


def _enclosed_extremes(reach: Floats) -> Floats:
    corners = corners_of(reach)
    extremes = _extremes(corners.real, corners.imag)
    # The point that is nearest to 0 may lie on an edge, and 0 itself may lie inside.
    extremes[:, 0] = np.maximum(-reach.min(axis=1), 0)
    return extremes


def _extremes(g: Floats, b: Floats) -> Floats:
    """The extremes of G + jB in each row, without states that draw nothing. It overwrites both arguments."""
    # Slopes rank like angles and cost far less, but one phase of an unbalanced load can have G < 0.
    by_slope = np.fmin.reduce(g, axis=None) >= 0
    with np.errstate(divide="ignore", invalid="ignore"):
        turn = b / g if by_slope else np.arctan2(b, g)
    turns = np.array([np.fmin.reduce(turn, axis=1), np.fmax.reduce(turn, axis=1)])
    least_angle, greatest_angle = np.arctan(turns) if by_slope else turns

    squared = np.add(np.square(g, out=g), np.square(b, out=b), out=g)
    least, greatest = np.fmin.reduce(squared, axis=1), np.fmax.reduce(squared, axis=1)
    if not least.all():
        squared[squared == 0] = np.nan  # which `fmin` skips
        least = np.fmin.reduce(squared, axis=1)
    return np.array([np.sqrt(least), np.sqrt(greatest), least_angle, greatest_angle]).T
