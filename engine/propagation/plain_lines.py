"""Lines as polynomials in the frequency, so that one product of matrices gives thousands of them.

A line has the series impedance z and the shunt admittance y over its whole length. With x² = z·y, it is
exactly a π section with z · sinh x / x in series, and y/2 · tanh (x/2) / (x/2) to earth at each end. Both z
and y are linear in p = j · f / 50 Hz. The two power series are therefore polynomials in p, with real
coefficients. A line is *plain* if they converge quickly for it, and it has no skin effect.

A polynomial is a table with a row for each power of p, from the lowest, and a column for each line.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.case.base_element import MAINS_HZ
from engine.case.network import Branches
from engine.circuit.elements import LEAST_LOSS

# The coefficients of sinh x / x and of tanh (x/2) / x, by rising powers of x².
_SERIES_FACTORS = [1 / math.factorial(2 * power + 1) for power in range(10)]
_SHUNT_FACTORS = [
    1 / 2,
    -1 / 24,
    1 / 240,
    -17 / 40_320,
    31 / 725_760,
    -691 / 159_667_200,
    5461 / 12_454_041_600,
    -929_569 / 20_922_789_888_000,
    3_202_291 / 711_374_856_192_000,
    -221_930_581 / 486_580_401_635_328_000,
]
# Each term of the slower series is about x² / π² times the one before. Terms below this are left out.
_NEGLIGIBLE_TERM = 1e-15
_GREATEST_SQUARE = math.pi**2 * _NEGLIGIBLE_TERM ** (1 / len(_SHUNT_FACTORS))


class PiSections(NamedTuple):
    """The polynomials of some lines' π sections, in per unit."""

    series: Floats  # the impedance between the ends
    shunt: Floats  # the admittance to earth at each end


class Lines(NamedTuple):
    """The polynomials z and y of some lines, and the greatest |x²| that each has in a sweep."""

    impedance: Floats
    admittance: Floats
    greatest_square: Floats
    is_plain: Flags

    @classmethod
    def of(cls, table: Branches, rows: Indices, highest_hz: float, load: float) -> Self:
        """These rows of the table, up to this frequency, with their spread loads multiplied by `load`."""
        reactance, susceptance = table.x[rows], table.b[rows]
        resistance = np.maximum(table.r[rows], LEAST_LOSS * reactance)
        conductance = table.g[rows] + load * table.load[rows]
        order = highest_hz / MAINS_HZ
        square = np.sqrt(resistance**2 + (order * reactance) ** 2)
        square *= np.sqrt(conductance**2 + (order * susceptance) ** 2)
        is_simple_line = table.is_line[rows] & (table.ratio[rows] == 1) & (table.skin_hz[rows] == 0)
        return cls(
            impedance=np.array([resistance, reactance]),
            admittance=np.array([conductance, susceptance]),
            greatest_square=square,
            is_plain=is_simple_line & (square <= _GREATEST_SQUARE),
        )

    def term_count(self, chosen: Indices) -> int:
        """How many terms of the two series these plain lines need."""
        decay = self.greatest_square[chosen].max(initial=0) / math.pi**2
        counts = range(1, len(_SHUNT_FACTORS))
        return next((count for count in counts if decay**count <= _NEGLIGIBLE_TERM), len(_SHUNT_FACTORS))

    def pi_sections(self, chosen: Indices, term_count: int) -> PiSections:
        """The π sections of these plain lines. Each polynomial has two rows for each term."""
        impedance, admittance = self.impedance.take(chosen, axis=1), self.admittance.take(chosen, axis=1)
        square = _product(impedance, admittance)
        return PiSections(
            series=_product(impedance, _power_series(_SERIES_FACTORS[:term_count], square)),
            shunt=_product(admittance, _power_series(_SHUNT_FACTORS[:term_count], square)),
        )


def powers(frequency_hz: Floats, count: int) -> Complexes:
    """The first `count` powers of p (rows), at each frequency (columns)."""
    return np.ascontiguousarray(np.vander(1j * frequency_hz / MAINS_HZ, count, increasing=True).T)


def _power_series(factors: list[float], variable: Floats) -> Floats:
    """Σ factorₙ · variableⁿ as a polynomial, by Horner's rule."""
    total = np.full((1, variable.shape[1]), factors[-1])
    for factor in reversed(factors[:-1]):
        total = _product(variable, total)
        total[0] += factor
    return total


def _product(short: Floats, long: Floats) -> Floats:
    product = np.zeros((len(short) + len(long) - 1, long.shape[1]))
    for power, coefficients in enumerate(short):
        product[power : power + len(long)] += coefficients * long
    return product
