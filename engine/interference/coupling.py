"""The coupling of two lines at ground level, with earth return."""

import math

import numpy as np

from engine.arrays import Complexes, Floats
from engine.interference.earth_return import MU_0, x_per_metre

_POLYNOMIAL_UP_TO = 10


def mutual_uh_per_km(x: Floats) -> Floats:
    """SfB TE 1 (2024), 4, eq. 16a and 16b."""
    return np.where(x <= _POLYNOMIAL_UP_TO, 142.5 + 45.96 * x - 1.413 * x**2 - 198.4 * np.log(x), 400 / x**2)


def _mutual_integral(x: Floats) -> Floats:
    near = np.minimum(x, _POLYNOMIAL_UP_TO)
    inner = near * (142.5 + 45.96 / 2 * near - 1.413 / 3 * near**2 - 198.4 * (np.log(near) - 1))
    return np.asarray(inner + 400 / near - 400 / x)


def mean_v_per_ka_km(
    start_m: Floats, end_m: Floats, least_m: float, frequency_hz: float, soil_ohm_m: float
) -> Floats:
    """The integral mean of ωM′ between two distances, as in TE 1's tables A4-1 and A4-2.

    The distances have a sign, so a crossing is one section. None counts as less than `least_m`.
    """
    scale = x_per_metre(frequency_hz, soil_ohm_m)
    start, end, least = start_m * scale, end_m * scale, np.array(least_m * scale)

    def integral(x: Floats) -> Floats:
        beyond = _mutual_integral(np.maximum(np.abs(x), least)) - _mutual_integral(least)
        return np.asarray(np.sign(x) * (np.minimum(np.abs(x), least) * mutual_uh_per_km(least) + beyond))

    mean = mutual_uh_per_km(np.maximum(np.abs(start + end) / 2, least))
    np.divide(integral(end) - integral(start), end - start, out=mean, where=np.abs(end_m - start_m) > 1e-3)
    return mean * 2 * math.pi * frequency_hz / 1000


def element_coupling(distance_m: Floats, frequency_hz: float, soil_ohm_m: float) -> Complexes:
    """Of two parallel elements of line over uniform soil, in Ω/m²: ρ/(2πr³) · [1 − (1 + γr) e^(−γr)]."""
    z = distance_m * x_per_metre(frequency_hz, soil_ohm_m) * np.sqrt(1j)
    bracket = np.where(np.abs(z) < 1e-3, z * z / 2 - z**3 / 3, 1 - (1 + z) * np.exp(-z))
    return np.asarray(soil_ohm_m / (2 * np.pi) * bracket / distance_m**3)


def near_ohm_per_km(distance_m: Floats | float, frequency_hz: float, soil_ohm_m: float) -> Complexes:
    """ωµ₀/8 + jωµ₀/2π · ln(δ/d), with δ from SfB TE 1 (2024), 5.1, eq. 18d."""
    depth_m = 658 * math.sqrt(soil_ohm_m / frequency_hz)
    return np.asarray(
        1000 * frequency_hz * MU_0 * (np.pi / 4 + 1j * np.log(depth_m / np.asarray(distance_m)))
    )
