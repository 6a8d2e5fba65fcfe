"""The signal at every bus, and the impedance at one, over many frequencies."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Floats
from engine.propagation.elimination import Elimination
from engine.propagation.equations import Equations

# Narrower blocks of frequencies cost more in overhead, and wider ones leave the processor's cache.
_BLOCK_ENTRIES, _LEAST_BLOCK = 1 << 16, 16
_TRANSPOSED_ROWS = 2048


@dataclass(frozen=True)
class Signal:
    """For a transmitted level of 1."""

    ratio: Floats  # buses × frequencies
    admittance: Floats | None  # that the transmitter sees; None where it sits on a short circuit


def signal(equations: Equations, frequency_hz: Floats, load: float = 1) -> Signal:
    elimination, topology = Elimination(equations, equations.driven), equations.topology
    ratio, admittance = np.empty((len(frequency_hz), len(topology.node_of))), np.empty(len(frequency_hz))
    # After the unknowns come the transmitter's own bus, and all that the signal does not reach.
    is_held = (topology.node_of == equations.node) & (equations.drive == "parallel")
    rows = np.where(is_held, -2, equations.index[topology.node_of])
    for block in _blocks(equations, frequency_hz):
        values = equations.values(frequency_hz[block], load)
        volts = elimination.solve(values, values.currents)
        admittance[block] = np.abs(
            values.own_current - (values.currents * volts[equations.driven]).sum(axis=0)
        )
        levels = np.empty((equations.size + 2, volts.shape[1]))
        np.abs(volts, out=levels[:-2])
        levels[-2:] = [[1], [0]]
        for first in range(0, len(rows), _TRANSPOSED_ROWS):
            part = slice(first, first + _TRANSPOSED_ROWS)
            ratio[block, part] = levels.take(rows[part], axis=0).T
    return Signal(ratio.T, None if sits_on_a_short(equations) else admittance)


def impedance(equations: Equations, bus: int, frequency_hz: Floats, load: float = 1) -> Complexes:
    """In ohms, with the transmitter as a short circuit. The signal must reach the bus."""
    row, ohm = (
        equations.index[equations.topology.node_of[[bus]]],
        np.zeros(len(frequency_hz), dtype=np.complex128),
    )
    if row[0] >= 0:
        elimination = Elimination(equations, row)
        for block in _blocks(equations, frequency_hz):
            values = equations.values(frequency_hz[block], load)
            ohm[block] = elimination.solve(values, np.ones_like(values.own_current)[None])[row[0]]
    return np.asarray(ohm * equations.topology.network.buses.kv[bus] ** 2)


def sits_on_a_short(equations: Equations) -> bool:
    return equations.drive == "parallel" and bool(equations.topology.shorted[equations.node])


def amperes(admittance: float, level_pct: float, kv: float) -> float:
    return admittance * level_pct / 100 * 1000 / math.sqrt(3) / kv


def _blocks(equations: Equations, frequency_hz: Floats) -> Iterator[slice]:
    width = max(_LEAST_BLOCK, _BLOCK_ENTRIES // (equations.size + 1))
    return (slice(first, first + width) for first in range(0, len(frequency_hz), width))
