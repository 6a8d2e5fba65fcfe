"""The soil's resistivity: given, by name, or from measured coupling (SfB TE 1 (2024), 2.1.5 and annex 7)."""

import math
from collections.abc import Sequence

import numpy as np

from engine.case.interference.case import SOIL, InterferenceCase, SoilMeasurement
from engine.case.interference.guide_values import SOILS, standard_soil_ohm_m
from engine.interference.coupling import mutual_uh_per_km
from engine.interference.earth_return import MU_0, Soil

# The range of the scaled distance x in which eq. 16 is inverted.
_LEAST_X = 1e-8
_GREATEST_X = 1e6
_BISECTIONS = 60
_ONE_FREQUENCY_WITHIN = 0.05  # frequencies whose logarithms lie this close show no slope


def soil_of(case: InterferenceCase, frequency_hz: float) -> Soil:
    """Returns the layers, or else the resistivity in Ω·m, for a source of this frequency."""
    if case.soil_layers:
        return case.soil_layers
    if case.soil_measurements:
        return extrapolated_ohm_m(case.soil_measurements, frequency_hz)
    if isinstance(case.soil_ohm_m, str):
        return SOILS[case.soil_ohm_m].value
    return case.soil_ohm_m or standard_soil_ohm_m(frequency_hz)


def measured_ohm_m(measurement: SoilMeasurement) -> float:
    """Returns the resistivity in Ω·m at which eq. 16 gives the measured voltage (annex 7).

    Bisection finds the x of the measured inductance, and then ρ = a²ωµ₀/x². Annex 7 prints that equation,
    its eq. 4, upside down.
    """
    omega = 2 * math.pi * measurement.frequency_hz
    uh_per_km = 1e6 * measurement.voltage_v / (omega * measurement.current_a * measurement.length_km)
    low, high = _LEAST_X, _GREATEST_X
    for _ in range(_BISECTIONS):
        x = math.sqrt(low * high)
        if mutual_uh_per_km(np.array(x)) > uh_per_km:
            low = x
        else:
            high = x
    x_squared = low * high
    return measurement.distance_m**2 * omega * MU_0 / x_squared


def extrapolated_ohm_m(measurements: Sequence[SoilMeasurement], frequency_hz: float) -> float:
    """Returns the resistivity in Ω·m at this frequency, within the range that a case accepts.

    It lies on the straight line that fits the measurements best on logarithmic axes, which is our choice.
    """
    log_hz = np.log([each.frequency_hz for each in measurements])
    log_ohm_m = np.log([measured_ohm_m(each) for each in measurements])
    if np.ptp(log_hz) > _ONE_FREQUENCY_WITHIN:
        fitted = np.polyval(np.polyfit(log_hz, log_ohm_m, 1), math.log(frequency_hz))
    else:
        fitted = log_ohm_m.mean()
    return math.exp(np.clip(fitted, math.log(SOIL.low), math.log(SOIL.high)))
