"""A balanced load flow at constant power, by fixed-point iteration on one sparse LU factorisation.

With the supplies' voltages held, the other nodes have U = U₀ − Z · conj(S / U). Here U₀ is their voltage
without any load, S is the power that they draw, and Z is the inverse of their admittance matrix.
"""

from contextlib import suppress

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import SuperLU, splu

from engine.arrays import Complexes, Floats, Indices, compressed
from engine.capacity.circuit import Circuit

TOLERANCE = 1e-8  # of Un, between two iterations
# Enough to find a solution down to about 53 % of Un, just above the voltage's collapse.
_MOST_ITERATIONS = 200
_RUNAWAY = 2  # a step of this many times Un belongs to no solution


def factorised(
    rows: Indices, columns: Indices, values: Complexes, size: int
) -> SuperLU[np.complex128] | None:
    """Returns the LU factors of an admittance matrix, or None if it is singular. Like entries add up."""
    order, pointers = compressed(columns, size)
    matrix = csc_array((values[order], rows[order], pointers), shape=(size, size))
    matrix.sum_duplicates()
    with suppress(RuntimeError):
        # The matrix is symmetrical and nearly a tree. This order keeps its factors as sparse as it is.
        return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.1, relax=1, panel_size=1)
    return None


class LoadFlow:
    """Solves one circuit for any powers. Its supplies must be its first nodes.

    Arrays of powers and voltages have a column for each node, and a row for each load flow.
    """

    def __init__(self, circuit: Circuit) -> None:
        self.supply_count = supply_count = int(circuit.is_supply.sum())
        self._free_count = len(circuit) - supply_count
        rows, columns, values = circuit.two_ports()
        rows, columns = rows - supply_count, columns - supply_count  # a supply's is now negative
        is_between_free = (rows >= 0) & (columns >= 0)
        self._factors = factorised(
            rows[is_between_free], columns[is_between_free], values[is_between_free], self._free_count
        )
        is_from_a_supply = (rows >= 0) & (columns < 0)
        self._fed_nodes = rows[is_from_a_supply]
        self._feeding_supplies = columns[is_from_a_supply] + supply_count
        self._feeding_admittances = values[is_from_a_supply]

    def response(self, currents: Complexes) -> Complexes:
        """Returns the voltages Z · I that these injected currents cause. Both leave out the supplies."""
        if self._factors is None:
            return np.full_like(currents, np.nan)
        return np.asarray(self._factors.solve(currents.T).T)

    def solve(self, supply_voltage: Floats, drawn: Complexes, guess: Complexes | None = None) -> Complexes:
        """Returns the voltages for each row of powers. A row that has no solution is NaN."""
        supplies, free = slice(self.supply_count), slice(self.supply_count, None)
        unloaded = self._unloaded(supply_voltage)
        voltage = np.full(drawn.shape, np.nan, dtype=np.complex128)
        first = np.broadcast_to(unloaded, drawn[:, free].shape) if guess is None else guess[:, free]
        with np.errstate(all="ignore"):  # a row without a solution may overflow
            self._iterate(unloaded, drawn[:, free], first, solved=voltage[:, free])
        has_solution = ~np.isnan(voltage[:, -1])
        voltage[has_solution, supplies] = supply_voltage
        return voltage

    def _unloaded(self, supply_voltage: Floats) -> Complexes:
        injected = np.zeros(self._free_count, dtype=np.complex128)
        from_supplies = -self._feeding_admittances * supply_voltage[self._feeding_supplies]
        np.add.at(injected, self._fed_nodes, from_supplies)
        return self.response(injected)

    def _iterate(self, unloaded: Complexes, drawn: Complexes, voltage: Complexes, solved: Complexes) -> None:
        """Writes each row into `solved` once it has settled, and goes on with the others."""
        open_rows = np.arange(len(drawn))
        for _ in range(_MOST_ITERATIONS):
            previous = voltage
            voltage = unloaded - self.response(np.conj(drawn / previous))
            step = abs(voltage - previous).max(axis=1)
            goes_on = (step > TOLERANCE) & (step < _RUNAWAY)
            if goes_on.all():
                continue
            has_settled = step <= TOLERANCE
            solved[open_rows[has_settled]] = voltage[has_settled]
            if not goes_on.any():
                return
            open_rows, drawn, voltage = open_rows[goes_on], drawn[goes_on], voltage[goes_on]
