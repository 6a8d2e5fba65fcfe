"""The coupling of two lines at ground level, with earth return.

The coupling is the voltage that a current in one line induces along the other, per kA and per km.
"""

import math

import numpy as np

from engine.arrays import Complexes, Floats
from engine.interference.earth_return import MU_0, x_per_metre

_POLYNOMIAL_UP_TO = 10  # the x at which eq. 16a gives way to eq. 16b
_PARALLEL_WITHIN_M = 1e-3
_SERIES_BELOW = 1e-3


def mutual_uh_per_km(x: Floats) -> Floats:
    """Returns the mutual inductance M′ in µH/km at the scaled distance x (eq. 16a and 16b)."""
    polynomial = 142.5 + 45.96 * x - 1.413 * x**2 - 198.4 * np.log(x)
    return np.where(x <= _POLYNOMIAL_UP_TO, polynomial, 400 / x**2)


def _mutual_integral(x: Floats) -> Floats:
    """Returns the integral of M′ from 0 to x."""
    near = np.minimum(x, _POLYNOMIAL_UP_TO)
    of_polynomial = near * (142.5 + 45.96 / 2 * near - 1.413 / 3 * near**2 - 198.4 * (np.log(near) - 1))
    return np.asarray(of_polynomial + 400 / near - 400 / x)


def mean_v_per_ka_km(
    start_m: Floats, end_m: Floats, least_m: float, frequency_hz: float, soil_ohm_m: float
) -> Floats:
    """Returns the mean of ωM′ between two distances in V/(kA·km), as tables A4-1 and A4-2 have it.

    The distances have a sign, so a crossing is one section. None counts as less than `least_m`.
    """
    scale = x_per_metre(frequency_hz, soil_ohm_m)
    start_x = start_m * scale
    end_x = end_m * scale
    least_x = np.array(least_m * scale)

    def from_the_axis(x: Floats) -> Floats:
        within_least = np.minimum(np.abs(x), least_x) * mutual_uh_per_km(least_x)
        beyond_least = _mutual_integral(np.maximum(np.abs(x), least_x)) - _mutual_integral(least_x)
        return np.asarray(np.sign(x) * (within_least + beyond_least))

    # A parallel section keeps the value in its middle, since its mean would be 0/0.
    mean = mutual_uh_per_km(np.maximum(np.abs(start_x + end_x) / 2, least_x))
    is_oblique = np.abs(end_m - start_m) > _PARALLEL_WITHIN_M
    np.divide(from_the_axis(end_x) - from_the_axis(start_x), end_x - start_x, out=mean, where=is_oblique)
    return mean * 2 * math.pi * frequency_hz / 1000


def element_coupling(distance_m: Floats, frequency_hz: float, soil_ohm_m: float) -> Complexes:
    """Returns the coupling of two short parallel elements of line on uniform soil, in Ω/m².

    It is ρ/(2πr³) · [1 − (1 + γr) e^(−γr)], with γ = √(jωµ₀/ρ).
    """
    z = distance_m * x_per_metre(frequency_hz, soil_ohm_m) * np.sqrt(1j)
    # For a small γr the two terms cancel, and their series is more exact.
    bracket = np.where(np.abs(z) < _SERIES_BELOW, z * z / 2 - z**3 / 3, 1 - (1 + z) * np.exp(-z))
    return np.asarray(soil_ohm_m / (2 * np.pi) * bracket / distance_m**3)


def near_ohm_per_km(distance_m: Floats | float, frequency_hz: float, soil_ohm_m: float) -> Complexes:
    """Returns the coupling in Ω/km of two long conductors that lie close together.

    It is ωµ₀/8 + jωµ₀/2π · ln(δ/d), where δ is the depth of the return current (5.1, eq. 18d).
    """
    depth_m = 658 * math.sqrt(soil_ohm_m / frequency_hz)
    bracket = np.pi / 4 + 1j * np.log(depth_m / np.asarray(distance_m))
    return np.asarray(1000 * frequency_hz * MU_0 * bracket)
