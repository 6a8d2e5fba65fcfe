"""Which planning limit holds where, and when a bus or a branch counts against an applicant."""

import numpy as np

from engine.arrays import Flags, Floats
from engine.case.capacity.grid import CapacityGrid
from engine.case.elements import LEAST_RATING_A
from engine.case.grid import voltage_level

# What an installation changes by no more than this many percentage points is not held against it.
NEGLIGIBLE_POINTS = 0.01
# The same for a line without a rating, as if it had the least that is accepted.
NEGLIGIBLE_AMPERES = LEAST_RATING_A * NEGLIGIBLE_POINTS / 100

_BY_VOLTAGE_LEVEL = ("voltage_rise", "rapid_change", "generation_trip")


def limit_name(finding_id: str, kv: float) -> str:
    """Returns the name of a finding's limit at this voltage. High voltage has those of medium voltage."""
    if finding_id in _BY_VOLTAGE_LEVEL:
        return f"{finding_id}_{'lv' if voltage_level(kv) == 'LV' else 'mv'}_pct"
    return "unbalance_kva" if finding_id == "unbalance" else f"{finding_id}_pct"


def limit_of(finding_id: str, grid: CapacityGrid, kv: float | None = None) -> float:
    """Returns a finding's limit, at this voltage or else at the connection point's."""
    return grid.limit(limit_name(finding_id, kv or grid.nominal_kv))


def ceiling(before: Floats, limit: Floats | float) -> Floats:
    """Returns the most that each value may reach: its limit, or next to nothing more if it is past that."""
    return np.where(before <= limit, limit, before + NEGLIGIBLE_POINTS)


def counts(before: Floats, after: Floats, limit: float) -> Flags:
    """Returns for each value whether the installation takes it over its limit, or noticeably raises it."""
    return np.asarray((after > ceiling(before, limit)) | (after > before + NEGLIGIBLE_POINTS))
