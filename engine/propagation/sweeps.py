"""The signal at every bus, and the impedance at one, over many frequencies."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Floats
from engine.propagation.elimination import Elimination
from engine.propagation.equations import Equations

# Narrower blocks of frequencies cost more in overhead, and wider ones leave the processor's cache.
_BLOCK_ENTRIES = 1 << 16
_LEAST_BLOCK_WIDTH = 16
# A table is transposed in pieces of this many buses, for the cache's sake too.
_TRANSPOSED_BUSES = 2048
# The two rows that follow the unknowns in a table of levels. −1 is also what `Equations.index` gives.
_HELD_ROW = -2
_UNREACHED_ROW = -1


@dataclass(frozen=True)
class Signal:
    """The magnitudes in a network, in per unit, for a transmitted level of 1."""

    ratio: Floats  # buses × frequencies: the level over the transmitted one
    admittance: Floats | None  # that the transmitter sees; None where it sits on a short circuit


def signal(equations: Equations, frequency_hz: Floats, load: float = 1) -> Signal:
    """The signal at every bus and each frequency, with the file's loads multiplied by `load`."""
    elimination = Elimination(equations, equations.driven)
    node_of = equations.topology.node_of
    row_of_bus = equations.index[node_of]
    if equations.holds_node:
        row_of_bus[node_of == equations.node] = _HELD_ROW

    # The frequencies are its rows, so that each block of them is written to one stretch of memory.
    ratio = np.empty((len(frequency_hz), len(node_of)))
    admittance = np.empty(len(frequency_hz))
    for block in _frequency_blocks(equations, frequency_hz):
        coefficients = equations.coefficients(frequency_hz[block], load)
        volts = elimination.solve(coefficients, coefficients.currents)
        held_back = (coefficients.currents * volts[equations.driven]).sum(axis=0)
        admittance[block] = np.abs(coefficients.own_current - held_back)
        levels = _levels(volts)
        for first in range(0, len(row_of_bus), _TRANSPOSED_BUSES):
            buses = slice(first, first + _TRANSPOSED_BUSES)
            ratio[block, buses] = levels.take(row_of_bus[buses], axis=0).T
    return Signal(ratio.T, None if equations.sits_on_a_short else admittance)


def impedance(equations: Equations, bus: int, frequency_hz: Floats, load: float = 1) -> Complexes:
    """The network's impedance at a bus, in ohms, with the transmitter as a short circuit.

    It is 0 at a bus that is held or shorted. The signal must reach the bus.
    """
    topology = equations.topology
    unknown = equations.index[topology.node_of[bus]]
    per_unit = np.zeros(len(frequency_hz), dtype=np.complex128)
    if unknown >= 0:
        elimination = Elimination(equations, np.array([unknown]))
        for block in _frequency_blocks(equations, frequency_hz):
            coefficients = equations.coefficients(frequency_hz[block], load)
            unit_current = np.ones((1, len(frequency_hz[block])), dtype=np.complex128)
            per_unit[block] = elimination.solve(coefficients, unit_current)[unknown]
    return np.asarray(per_unit * topology.network.buses.kv[bus] ** 2)


def amperes(admittance: float, level_pct: float, kv: float) -> float:
    """The current, in A, that an admittance in per unit of 1 MVA draws at this level and nominal voltage."""
    return admittance * level_pct / 100 * 1000 / math.sqrt(3) / kv


def _levels(volts: Complexes) -> Floats:
    """The magnitudes of the unknowns, followed by the rows for held and for unreached buses."""
    unknown_count, frequency_count = volts.shape
    levels = np.empty((unknown_count + 2, frequency_count))
    np.abs(volts, out=levels[:unknown_count])
    levels[_HELD_ROW] = 1
    levels[_UNREACHED_ROW] = 0
    return levels


def _frequency_blocks(equations: Equations, frequency_hz: Floats) -> Iterator[slice]:
    width = max(_LEAST_BLOCK_WIDTH, _BLOCK_ENTRIES // (equations.size + 1))
    return (slice(first, first + width) for first in range(0, len(frequency_hz), width))
