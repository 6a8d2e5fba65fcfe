"""The signal at every bus, and the impedance at one, over many frequencies.

The feeders are reduced first, and the rest of the network is solved. At a frequency at which that is unsafe,
the whole network is solved instead.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.propagation.elimination import Elimination, block_width
from engine.propagation.equations import Coefficients, Equations
from engine.propagation.reduction import Reduction

# Levels are put into the order of the buses in pieces of this many, for the cache's sake too.
_BUSES_AT_ONCE = 512


@dataclass(frozen=True)
class Signal:
    """The magnitudes in a network, in per unit, for a transmitted level of 1."""

    ratio: Floats  # buses × frequencies: the level over the transmitted one
    admittance: Floats | None  # that the transmitter sees; None where it sits on a short circuit


def signal(equations: Equations, frequency_hz: Floats, load: float = 1) -> Signal:
    """The signal at every bus and each frequency, with the file's loads multiplied by `load`."""
    node_of = equations.topology.node_of
    ratio = np.empty((len(node_of), len(frequency_hz)))
    admittance = np.empty(len(frequency_hz))
    is_safe = np.empty(len(frequency_hz), dtype=np.bool_)

    reduction = Reduction(equations, equations.node, frequency_hz, load)
    rest = reduction.rest
    elimination = Elimination(rest, rest.driven, len(frequency_hz))
    row_of_bus = reduction.layout.row_of[node_of]
    for block, reduced in reduction.blocks():
        volts = elimination.solve(reduced.coefficients, reduced.coefficients.currents)
        admittance[block] = _seen_admittance(rest, reduced.coefficients, volts)
        is_safe[block] = reduced.is_safe
        if equations.size:
            _take_rows(reduced.levels(volts), row_of_bus, out=ratio[:, block])
    ratio[row_of_bus < 0] = 0
    if equations.holds_node:
        ratio[node_of == equations.node] = 1

    for columns, coefficients, elimination in _whole(
        equations, equations.driven, frequency_hz, load, ~is_safe
    ):
        volts = elimination.solve(coefficients, coefficients.currents)
        admittance[columns] = _seen_admittance(equations, coefficients, volts)
        ratio[:, columns] = np.abs(equations.at_nodes(volts, held=1))[node_of]
    return Signal(ratio, None if equations.sits_on_a_short else admittance)


def impedance(equations: Equations, bus: int, frequency_hz: Floats, load: float = 1) -> Complexes:
    """The network's impedance at a bus, in ohms, with the transmitter as a short circuit.

    It is 0 at a bus that is held or shorted. The signal must reach the bus. Where only the equations' leak
    leads to earth, as in an island without a supply or shunts, the huge result is rounding noise.
    """
    topology = equations.topology
    node = topology.node_of[bus]
    per_unit = np.zeros(len(frequency_hz), dtype=np.complex128)
    if equations.index[node] < 0:
        return per_unit
    is_safe = np.empty(len(frequency_hz), dtype=np.bool_)
    unit_currents = np.ones((1, len(frequency_hz)), dtype=np.complex128)

    reduction = Reduction(equations, node, frequency_hz, load)
    fed = reduction.rest.index[[node]]
    elimination = Elimination(reduction.rest, fed, len(frequency_hz))
    for block, reduced in reduction.blocks():
        (per_unit[block],) = elimination.solve(reduced.coefficients, unit_currents[:, block])[fed]
        is_safe[block] = reduced.is_safe

    fed = equations.index[[node]]
    for columns, coefficients, elimination in _whole(equations, fed, frequency_hz, load, ~is_safe):
        (per_unit[columns],) = elimination.solve(coefficients, unit_currents[:, columns])[fed]
    return np.asarray(per_unit * topology.network.buses.kv[bus] ** 2)


def amperes(admittance: float, level_pct: float, kv: float) -> float:
    """The current, in A, that an admittance in per unit of 1 MVA draws at this level and nominal voltage."""
    return admittance * level_pct / 100 * 1000 / math.sqrt(3) / kv


def _whole(
    equations: Equations, fed: Indices, frequency_hz: Floats, load: float, is_wanted: Flags
) -> Iterator[tuple[Indices, Coefficients, Elimination]]:
    """The whole network's equations at the wanted frequencies, block by block, with a solver for them."""
    wanted = np.flatnonzero(is_wanted)
    if not len(wanted):
        return
    elimination = Elimination(equations, fed, len(wanted))
    width = block_width(equations.size)
    for first in range(0, len(wanted), width):
        columns = wanted[first : first + width]
        yield columns, equations.coefficients(frequency_hz[columns], load), elimination


def _seen_admittance(equations: Equations, coefficients: Coefficients, volts: Complexes) -> Floats:
    """The magnitude of the admittance that the transmitter sees, at each frequency."""
    held_back = (coefficients.currents * volts[equations.driven]).sum(axis=0)
    return np.asarray(np.abs(coefficients.own_current - held_back))


def _take_rows(table: Floats, rows: Indices, out: Floats) -> None:
    """Do `out[:] = table[rows]`, without a temporary table of that size."""
    for first in range(0, len(rows), _BUSES_AT_ONCE):
        some = slice(first, first + _BUSES_AT_ONCE)
        out[some] = table.take(rows[some], axis=0)
