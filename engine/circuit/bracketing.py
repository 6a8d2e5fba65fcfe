"""The positions of a large bank among which a circuit's extremes lie, found without trying all of them.

As one plain switch goes through its amounts and all others stand still, the circuit's admittance moves along
a circle. Around a circle, the magnitude rises once and falls once. So does the angle, unless it never turns.
Among samples of the positions, each extreme therefore lies between the two neighbours of the best sample,
however sharp a resonance between them is.
"""

import math
from collections.abc import Iterator

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.elements import TwoPort
from engine.circuit.tree import Branch, Bus, Switch, admittance_table, switches

_LEAST_POSITIONS = 1024  # with fewer, it is as quick to try all
_BRACKETED_INTERVALS = 8  # two for each of the four extremes
_CIRCLES_AT_A_TIME = 128


def has_large_switch(bus: Bus) -> bool:
    """Whether `candidates` can take this circuit, and is worth it."""
    # One phase of unbalanced equipment may have any angle, which would jump at 180°.
    is_balanced = not any(switch.stands_for for switch in switches(bus))
    largest = _largest_switch(_split(bus)[1])
    return is_balanced and largest is not None and largest.state_count >= _LEAST_POSITIONS


def candidates(bus: Bus, frequency_hz: Floats) -> Iterator[Complexes]:
    """Admittances among which are the extremes of magnitude and angle: frequencies × states, in blocks."""
    branch, busbar = _split(bus)
    switch = _largest_switch(busbar)
    if switch is None or switch.amounts is None:
        raise TypeError("The circuit has no plain switch.")
    amounts = np.sort(switch.amounts)
    others = Bus(tuple(member for member in busbar.members if member is not switch))
    beside = admittance_table(others, frequency_hz)
    unit = switch.parts(frequency_hz)
    port = branch.port(frequency_hz) if branch else TwoPort.in_series(np.zeros_like(unit[:, 0]))
    height = max(1, _CIRCLES_AT_A_TIME // others.state_count)
    for start in range(0, len(frequency_hz), height):
        rows = slice(start, start + height)
        yield _bracketed(port.rows(rows), beside[rows], unit[rows], amounts)


def _bracketed(port: TwoPort, beside: Complexes, unit: Complexes, amounts: Floats) -> Complexes:
    """The admittances around the best samples, for each state of what is `beside` the switch."""

    def admittances_at(positions: Indices) -> Complexes:
        """Frequencies × states beside it × positions."""
        at_busbar = beside[..., None] + unit[..., None] * amounts[positions]
        return port.input_admittance(at_busbar.reshape(len(unit), -1)).reshape(at_busbar.shape)

    last = len(amounts) - 1
    stride = math.isqrt(last // _BRACKETED_INTERVALS)  # which makes the two rounds equally large
    samples = np.append(np.arange(0, last, stride), last)
    sampled = admittances_at(samples)
    # A state that draws nothing has no angle, and is no extreme. The least magnitude may then be right beside
    # it, far from the least sample. But around a circle through 0 the angle never turns, so the first sample
    # that draws anything is an extreme of the angle, and its bracket holds that position.
    draws = sampled != 0
    best = [
        np.where(draws, sign * measure, -np.inf).argmax(axis=-1)
        for measure in (np.abs(sampled), np.angle(sampled))
        for sign in (1, -1)
    ]
    around = samples[np.stack(best, axis=-1), None] + np.arange(1 - stride, stride)
    positions = around.clip(0, last).reshape(*beside.shape, -1)
    return admittances_at(positions).reshape(len(unit), -1)


def _split(bus: Bus) -> tuple[Branch | None, Bus]:
    """The branch that is all of the circuit, if there is one, and the busbar on which the rest hangs."""
    only_member = bus.members[0] if len(bus.members) == 1 else None
    return (only_member, only_member.below) if isinstance(only_member, Branch) else (None, bus)


def _largest_switch(busbar: Bus) -> Switch | None:
    plain = [each for each in busbar.members if isinstance(each, Switch) and each.amounts is not None]
    return max(plain, key=lambda switch: switch.state_count, default=None)
