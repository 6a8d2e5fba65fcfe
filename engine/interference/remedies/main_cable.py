"""The circuit of a main cable with arresters at both ends (SfB TE 3 (2005), annex 5), and its earthing.

The EMF drives a current through the sheath and the cores whose arresters have fired, into the earth at the
cabinet and back through that of the exchange. Our text of annex 5 lacks eq. 4 to 13, so eq. 1 to 3 are
solved directly.
"""

import math
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from engine.case.interference.case import Electrode

FIRING_V = 163
RESERVE = 1.1  # so many times the arresters that fire are fitted
LOOP_H_PER_KM = 0.002
_CORE_OHM_PER_KM = {0.35: 176, 0.4: 134, 0.5: 86, 0.6: 60, 0.8: 33, 0.9: 26}  # by mm of diameter: table A1.11
_GREATEST_EARTH_OHM = 10_000.0
_BISECTIONS = 50


def core_ohm_per_km(diameter_mm: float) -> float:
    """Returns the resistance of one core. Between the table's rows it follows the cross-section."""
    times_diameter_squared = [ohm * mm**2 for mm, ohm in _CORE_OHM_PER_KM.items()]
    return float(np.interp(diameter_mm, list(_CORE_OHM_PER_KM), times_diameter_squared)) / diameter_mm**2


def electrode_ohm(electrode: Electrode) -> float:
    """Returns the resistance in Ω between an electrode and the distant earth (annex 1 E)."""
    soil_ohm_m = electrode.soil_ohm_m
    size_m = electrode.size_m
    diameter_m = electrode.diameter_mm / 1000
    match electrode.shape:
        case "strip":
            return soil_ohm_m / (math.pi * size_m) * math.log(2 * size_m / diameter_m)
        case "ring":
            return soil_ohm_m / (math.pi**2 * size_m) * math.log(2 * math.pi * size_m / diameter_m)
        case "rod":
            return soil_ohm_m / (2 * math.pi * size_m) * math.log(4 * size_m / diameter_m)
        case "mesh":
            return soil_ohm_m / (2 * size_m)
        case _:
            assert_never(electrode.shape)


@dataclass(frozen=True)
class MainCable:
    """The cable from the exchange to the cabinet in one short circuit. `earth_ohm` is the cabinet's, R_E2."""

    main_v: float  # E_H, induced in this cable
    distribution_v: float  # E_V, induced beyond the cabinet
    core_ohm: float  # R_A, of one core
    sheath_ohm: float  # R_M
    reactance_ohm: float  # X, of the loop through the earth
    cores: int
    exchange_earth_ohm: float = 0.5  # R_E1

    def firing(self, earth_ohm: float) -> float:
        """Returns how many arresters fire, not rounded to a whole number.

        They fire until I · R_P has fallen to the firing voltage. With eq. 2 that is a quadratic in R_P, and
        eq. 3 turns R_P into the number of cores.
        """
        if self.main_v <= FIRING_V:
            return 0
        earths_ohm = self.exchange_earth_ohm + earth_ohm
        excess = (self.main_v / FIRING_V) ** 2 - 1
        root_ohm = math.sqrt(earths_ohm**2 + excess * (earths_ohm**2 + self.reactance_ohm**2))
        parallel_ohm = (earths_ohm + root_ohm) / excess
        fired = self.core_ohm * (1 / parallel_ohm - 1 / self.sheath_ohm)
        return min(max(fired, 0), self.cores)

    def to_fit(self, earth_ohm: float) -> int:
        """Returns how many cores need arresters: those that fire, and a reserve."""
        with_reserve = RESERVE * math.ceil(self.firing(earth_ohm))
        # 1.1 × 100 is a little more than 110 in floating point.
        return min(math.ceil(round(with_reserve, 6)), self.cores)

    def remaining_v(self, earth_ohm: float) -> float:
        """Returns the voltage that remains at the subscriber once the arresters have fired."""
        parallel_ohm = 1 / (1 / self.sheath_ohm + self.firing(earth_ohm) / self.core_ohm)  # R_P, eq. 3
        loop_ohm = parallel_ohm + self.exchange_earth_ohm + earth_ohm
        current_a = self.main_v / math.hypot(loop_ohm, self.reactance_ohm)  # eq. 2
        return self.distribution_v + current_a * (earth_ohm + parallel_ohm)  # eq. 1

    def greatest_earth_ohm(self, limit_v: float) -> float | None:
        """Returns the greatest `earth_ohm` that keeps the limit, or None if the cabinet cannot keep it."""
        if self.distribution_v >= limit_v - FIRING_V or self.remaining_v(0) > limit_v:
            return None
        keeps_ohm = 0.0
        exceeds_ohm = _GREATEST_EARTH_OHM
        for _ in range(_BISECTIONS):
            middle_ohm = (keeps_ohm + exceeds_ohm) / 2
            if self.remaining_v(middle_ohm) <= limit_v:
                keeps_ohm = middle_ohm
            else:
                exceeds_ohm = middle_ohm
        return keeps_ohm
