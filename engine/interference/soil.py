"""The soil's resistivity: given, by name, or from measured coupling (SfB TE 1 (2024), 2.1.5 and annex 7)."""

import math
from collections.abc import Sequence

import numpy as np

from engine.case.interference.case import SOIL, InterferenceCase, SoilMeasurement
from engine.case.interference.guide_values import SOILS, standard_soil_ohm_m
from engine.interference.coupling import mutual_uh_per_km
from engine.interference.earth_return import MU_0


def soil_ohm_m(case: InterferenceCase, frequency_hz: float) -> float:
    if case.soil_measurements:
        return extrapolated_ohm_m(case.soil_measurements, frequency_hz)
    if isinstance(case.soil_ohm_m, str):
        return SOILS[case.soil_ohm_m].value
    return case.soil_ohm_m or standard_soil_ohm_m(frequency_hz)


def measured_ohm_m(measurement: SoilMeasurement) -> float:
    """Inverts eq. 16. Annex 7 prints its eq. 4 upside down: it is ρ = a²ωµ₀/x²."""
    omega = 2 * math.pi * measurement.frequency_hz
    mutual = 1e6 * measurement.voltage_v / (omega * measurement.current_a * measurement.length_km)
    low, high = 1e-8, 1e6
    for _ in range(60):
        x = math.sqrt(low * high)
        low, high = (x, high) if mutual_uh_per_km(np.array(x)) > mutual else (low, x)
    return measurement.distance_m**2 * omega * MU_0 / (low * high)


def extrapolated_ohm_m(measurements: Sequence[SoilMeasurement], frequency_hz: float) -> float:
    """Along the straight line that fits best on logarithmic axes, which is our choice."""
    hz, ohm_m = np.log([(each.frequency_hz, measured_ohm_m(each)) for each in measurements]).T
    line = np.polyfit(hz, ohm_m, 1) if np.ptp(hz) > 0.05 else [ohm_m.mean()]
    return math.exp(
        np.clip(np.polyval(line, math.log(frequency_hz)), math.log(SOIL.low), math.log(SOIL.high))
    )
