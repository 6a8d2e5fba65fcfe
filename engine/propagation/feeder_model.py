"""The feeders' impedances and admittances, as real factors times functions of the frequency.

The factors are found once. A piece of a table is then one product of matrices, made when it is needed.
"""

from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.case.network import ShuntKind
from engine.propagation.equations import LEAK, unit_admittance
from engine.propagation.feeder_layout import FeederLayout
from engine.propagation.plain_lines import Lines, powers
from engine.propagation.topology import Topology

_LINES_AT_ONCE = 1 << 12  # so that their polynomials stay in the processor's cache


class Table(NamedTuple):
    """A table with a column for each frequency, of which only the wanted rows are ever calculated."""

    factors: Floats  # functions × rows
    functions: Complexes  # functions × frequencies

    def rows(self, rows: slice, out: Complexes | None = None) -> Complexes:
        """These rows, which are written to `out` if that is given."""
        # A real factor multiplies the real and the imaginary part alike, which halves the work.
        parts = None if out is None else out.view(np.float64)
        product = np.matmul(self.factors[:, rows].T, self.functions.view(np.float64), out=parts)
        return np.asarray(product).view(np.complex128)


class FeederModel(NamedTuple):
    """The factors of the powers of the frequency, and after them of the shunts of each of `kinds`."""

    series: Floats  # with a column for each of the layout's lines
    shunt: Floats  # with a column for each of its rows; a node that stays has only its share of those lines
    kinds: list[ShuntKind]

    @classmethod
    def of(cls, topology: Topology, lines: Lines, layout: FeederLayout, load: float) -> Self:
        """The model of the feeders in this layout, with the file's loads multiplied by `load`."""
        series, at_each_end = _line_polynomials(lines, layout.lines)
        amounts = _shunt_amounts(topology, layout, load)
        row_count = len(layout.nodes)
        start_rows = layout.row_of[topology.start[layout.lines]]
        end_rows = layout.row_of[topology.end[layout.lines]]
        shunt = np.empty((len(at_each_end) + len(amounts), row_count))
        for power, factors in enumerate(at_each_end):
            shunt[power] = np.bincount(start_rows, factors, row_count)
            shunt[power] += np.bincount(end_rows, factors, row_count)
        shunt[0, : layout.feeder_row_count] += LEAK
        for function, amount in enumerate(amounts.values(), start=len(at_each_end)):
            shunt[function] = amount
        return cls(series, shunt, list(amounts))

    def tables(self, frequency_hz: Floats) -> tuple[Table, Table]:
        """The impedance of each of the layout's lines, and the admittance to earth at each of its rows."""
        of_lines = powers(frequency_hz, len(self.series))
        of_kinds = [unit_admittance(kind, 0, frequency_hz) for kind in self.kinds]
        return Table(self.series, of_lines), Table(self.shunt, np.vstack([of_lines, *of_kinds]))


def _line_polynomials(lines: Lines, chosen: Indices) -> tuple[Floats, Floats]:
    """The series impedance of each chosen line, and its admittance to earth at each end."""
    term_count = lines.term_count(chosen)
    series, shunt = np.empty((2, 2 * term_count, len(chosen)))
    for first in range(0, len(chosen), _LINES_AT_ONCE):
        some = slice(first, first + _LINES_AT_ONCE)
        series[:, some], shunt[:, some] = lines.pi_sections(chosen[some], term_count)
    return series, shunt


def _shunt_amounts(topology: Topology, layout: FeederLayout, load: float) -> dict[ShuntKind, Floats]:
    """For each kind of shunt on the feeders, how much of it every row has."""
    table = topology.network.shunts
    rows = layout.row_of[topology.node_of[table.bus]]
    is_on_feeder = (rows >= 0) & (rows < layout.feeder_row_count)
    amounts = np.where(table.is_load, load * table.amount, table.amount)
    of_kinds = {}
    for kind in ShuntKind:
        chosen = np.flatnonzero(is_on_feeder & (table.kind == kind.value))
        if len(chosen):
            of_kinds[kind] = np.asarray(
                np.bincount(rows[chosen], amounts[chosen], len(layout.nodes)), np.float64
            )
    return of_kinds
