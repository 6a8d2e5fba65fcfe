"""One row of a table in docs/validation.md."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np


def decimals(figure):
    """Returns how many digits a printed figure has after its point."""
    return len(figure.partition(".")[2])


@dataclass(frozen=True)
class Row:
    """One printed figure, or several with spaces between them. They are text, to keep their last digit.

    Our value must round to the printed one, or else lie within `tolerance_pct`, which `remark` explains.
    """

    place: str
    what: str
    printed: str
    unit: str
    calculate: Callable
    tolerance_pct: float | None = None
    remark: str = ""

    @property
    def cells(self):
        return self.printed.split()

    @cached_property
    def ours(self):
        return np.array(self.calculate(), dtype=float).reshape(len(self.cells))

    @property
    def deviations_pct(self):
        """How far each of our values lies above the printed one, which is 0 where it rounds to that."""
        printed = np.array(self.cells, dtype=float)
        half_digits = np.array([0.5 * 10.0 ** -decimals(cell) for cell in self.cells])
        rounds = abs(self.ours - printed) <= half_digits * (1 + 1e-9)
        return np.where(rounds, 0, 100 * (self.ours / printed - 1))
