"""The limits that the signal in a network must keep.

A comment that begins with "Ours" marks a threshold for which the rulebooks give no number.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Floats
from engine.case.grid import voltage_level

# Ours: the Meister curve falls at high frequencies, and our text of PNE 33 3430-6 lacks its figure.
_FULL_CEILING_HZ = 500
_LOWER_CEILING_PCT = 5
# Ours: a bus that is out of its band already is affected if it moves further by this share of its level.
TOLERANCE = 0.001
# Arithmetic alone moves a level by less than this share of it.
ROUNDING = 1e-9
# Ours: a bus that lines alone join to the transmitter's, over no more than this, is in its vicinity.
VICINITY_M = 500


@dataclass(frozen=True)
class LowVoltageBand:
    """The limits on a level in low voltage, as multiples of that on the upper side of its transformer."""

    least: Callable[[float], float]  # from the least level on that side, in % of Un
    most: float


@dataclass(frozen=True)
class TransmitterRoom:
    """What a bank in the transmitter's vicinity may add to its current."""

    vicinity_m: float
    added_a: float


@dataclass(frozen=True)
class Band:
    """The levels between which each bus must stay, in % of Un, and what else a new bank must keep."""

    least: Floats  # for each bus
    most: float
    low_voltage: LowVoltageBand | None = None
    transmitter: TransmitterRoom | None = None
    # The greatest bank that is allowed in any network, by its detuning.
    most_kvar: Callable[[float], float] = lambda _detuning_pct: math.inf

    @classmethod
    def of(cls, limit: Callable[[str], float], operate_pct: float, hz: float, kv: Floats) -> Self:
        """The band at this frequency for buses of these voltages, whose receivers respond at `operate_pct`.

        `limit` gives a rulebook's limit by its name.
        """
        distinct_kv, row_of_bus = np.unique(kv, return_inverse=True)
        factors = np.array([limit(factor_name(each)) for each in distinct_kv])
        most = limit("highest_level_pct")
        if hz > _FULL_CEILING_HZ:
            most = min(most, _LOWER_CEILING_PCT)
        return cls(operate_pct * factors[row_of_bus], most)


def factor_name(kv: float) -> str:
    """The name of the limit on the least level at this voltage, which is a multiple of the operate level."""
    return f"level_factor_{voltage_level(kv).lower()}"
