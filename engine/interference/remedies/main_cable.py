"""Gas arresters at the cabinet (SfB TE 3 (2005), annex 5), and its earthing (annex 1 E).

Our text of annex 5 lacks eq. 4 to 13, so eq. 1 to 3 are solved directly.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.case.interference.case import Electrode

FIRING_V = 163
MOST_NORMAL_V = 130
RESERVE = 1.1
LOOP_H_PER_KM = 0.002
# Table A1.11: core diameter in mm, and Ω/km.
_CORES = ((0.35, 176), (0.4, 134), (0.5, 86), (0.6, 60), (0.8, 33), (0.9, 26))


def core_ohm_per_km(diameter_mm: float) -> float:
    """Between the table's rows, by cross-section."""
    resistivity = np.interp(diameter_mm, [d for d, _ in _CORES], [ohm * d**2 for d, ohm in _CORES])
    return float(resistivity) / diameter_mm**2


def electrode_ohm(electrode: Electrode) -> float:
    soil, size, diameter = electrode.soil_ohm_m, electrode.size_m, electrode.diameter_mm / 1000
    return {
        "strip": soil / (math.pi * size) * math.log(2 * size / diameter),
        "ring": soil / (math.pi**2 * size) * math.log(2 * math.pi * size / diameter),
        "rod": soil / (2 * math.pi * size) * math.log(4 * size / diameter),
        "mesh": soil / (2 * size),
    }[electrode.shape]


@dataclass(frozen=True)
class MainCable:
    main_v: float  # E_H
    distribution_v: float  # E_V
    core_ohm: float
    sheath_ohm: float
    reactance_ohm: float
    cores: int
    exchange_earth_ohm: float = 0.5

    def _parallel_ohm(self, fired: float) -> float:
        return 1 / (1 / self.sheath_ohm + fired / self.core_ohm)  # eq. 3

    def _current_a(self, fired: float, earth_ohm: float) -> float:
        loop = self._parallel_ohm(fired) + self.exchange_earth_ohm + earth_ohm
        return self.main_v / math.hypot(loop, self.reactance_ohm)  # eq. 2

    def firing(self, earth_ohm: float) -> float:
        """How many fire until I · R_P has fallen to the firing voltage: a quadratic in R_P."""
        if self.main_v <= FIRING_V:
            return 0
        earths, excess = self.exchange_earth_ohm + earth_ohm, (self.main_v / FIRING_V) ** 2 - 1
        parallel = (earths + math.sqrt(earths**2 + excess * (earths**2 + self.reactance_ohm**2))) / excess
        return min(max(self.core_ohm * (1 / parallel - 1 / self.sheath_ohm), 0), self.cores)

    def remaining_v(self, earth_ohm: float) -> float:
        fired = self.firing(earth_ohm)
        return self.distribution_v + self._current_a(fired, earth_ohm) * (
            earth_ohm + self._parallel_ohm(fired)
        )  # eq. 1

    def greatest_earth_ohm(self, limit_v: float) -> float | None:
        """None where protection at the cabinet is not possible."""
        if self.distribution_v >= limit_v - FIRING_V or self.remaining_v(0) > limit_v:
            return None
        low, high = 0.0, 10_000.0
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if self.remaining_v(middle) <= limit_v else (low, middle)
        return low

    def to_fit(self, earth_ohm: float) -> int:
        return min(math.ceil(round(RESERVE * math.ceil(self.firing(earth_ohm)), 6)), self.cores)
