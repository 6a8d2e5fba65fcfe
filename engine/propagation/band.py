"""The limits that the signal in a network must keep."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Floats
from engine.case.grid import voltage_level

# Ours: the Meister curve falls at high frequencies, and our text of PNE 33 3430-6 lacks its figure.
_FULL_CEILING_HZ, _LOWER_CEILING_PCT = 500, 5
# Ours: a bus that is out of its band already may move this much further before it counts as affected.
TOLERANCE = 0.001
# Arithmetic alone moves a level by less than this share of it.
ROUNDING = 1e-9
# Ours: a bus that lines alone join to the transmitter's, over no more than this, is in its vicinity.
VICINITY_M = 500


@dataclass(frozen=True)
class LowVoltageBand:
    """For a bus in low voltage: its level over that on the upper side of its distribution transformer."""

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

    least: Floats
    most: float
    low_voltage: LowVoltageBand | None = None
    transmitter: TransmitterRoom | None = None
    most_kvar: Callable[[float], float] = lambda _detuning_pct: math.inf  # in any network, by its detuning

    @classmethod
    def of(cls, limit: Callable[[str], float], operate_pct: float, hz: float, kv: Floats) -> Self:
        """For buses of these voltages. `limit` gives a rulebook's limit by its name."""
        levels, entry = np.unique(kv, return_inverse=True)
        factors = np.array([limit(factor_name(each)) for each in levels])
        most = limit("highest_level_pct")
        if hz > _FULL_CEILING_HZ:
            most = min(most, _LOWER_CEILING_PCT)
        return cls(operate_pct * factors[entry], most)


def factor_name(kv: float) -> str:
    """The limit that gives the least level at this voltage, as a multiple of the operate level."""
    return f"level_factor_{voltage_level(kv).lower()}"
