"""The coupling of two lines at ground level, with earth return.

The coupling is the voltage that a current in one line induces along the other, per kA and per km.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.case import SoilLayers
from engine.interference.earth_return import (
    MU_0,
    Soil,
    element_ohm_per_m2,
    line_ohm_per_km,
    summed_line_magnitude,
    x_per_metre,
)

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


class _ByDistance(NamedTuple):
    """A coupling in V/(kA·km) as a function of the distance in m, and its integral up to that distance."""

    at: Callable[[Floats], Floats]
    summed: Callable[[Floats], Floats]


def _by_distance(frequency_hz: float, soil: Soil) -> _ByDistance:
    """Returns ωM′. Eq. 16 is for uniform soil, so two layers take the magnitude of Carson's integral."""
    if isinstance(soil, SoilLayers):
        summed = summed_line_magnitude(frequency_hz, soil)
        return _ByDistance(
            at=lambda metres: 1000 * np.abs(line_ohm_per_km(metres, (0, 0), frequency_hz, soil)),
            summed=lambda metres: 1000 * summed(metres),
        )
    scale = x_per_metre(frequency_hz, soil)
    omega = 2 * math.pi * frequency_hz
    return _ByDistance(
        at=lambda metres: omega / 1000 * mutual_uh_per_km(metres * scale),
        summed=lambda metres: omega / 1000 * _mutual_integral(metres * scale) / scale,
    )


def mean_v_per_ka_km(
    start_m: Floats, end_m: Floats, least_m: float, frequency_hz: float, soil: Soil
) -> Floats:
    """Returns the mean of ωM′ between two distances in V/(kA·km), as tables A4-1 and A4-2 have it.

    The distances have a sign, so a crossing is one section. None counts as less than `least_m`.
    """
    coupling = _by_distance(frequency_hz, soil)
    least = np.array(float(least_m))

    def from_the_axis(metres: Floats) -> Floats:
        within_least = np.minimum(np.abs(metres), least) * coupling.at(least)
        beyond_least = coupling.summed(np.maximum(np.abs(metres), least)) - coupling.summed(least)
        return np.asarray(np.sign(metres) * (within_least + beyond_least))

    # A parallel section keeps the value in its middle, since its mean would be 0/0.
    mean = coupling.at(np.maximum(np.abs(start_m + end_m) / 2, least))
    is_oblique = np.abs(end_m - start_m) > _PARALLEL_WITHIN_M
    np.divide(from_the_axis(end_m) - from_the_axis(start_m), end_m - start_m, out=mean, where=is_oblique)
    return mean


def element_coupling(distance_m: Floats, frequency_hz: float, soil: Soil) -> Complexes:
    """Returns the coupling of two short parallel elements of line on the ground, in Ω/m².

    On uniform soil it is ρ/(2πr³) · [1 − (1 + γr) e^(−γr)], with γ = √(jωµ₀/ρ).
    """
    if isinstance(soil, SoilLayers):
        return element_ohm_per_m2(distance_m, (0, 0), 0, frequency_hz, soil)
    z = distance_m * x_per_metre(frequency_hz, soil) * np.sqrt(1j)
    # For a small γr the two terms cancel, and their series is more exact.
    bracket = np.where(np.abs(z) < _SERIES_BELOW, z * z / 2 - z**3 / 3, 1 - (1 + z) * np.exp(-z))
    return np.asarray(soil / (2 * np.pi) * bracket / distance_m**3)


def near_ohm_per_km(distance_m: Floats | float, frequency_hz: float, soil: Soil) -> Complexes:
    """Returns the coupling in Ω/km of two long conductors that lie close together.

    In uniform soil it is ωµ₀/8 + jωµ₀/2π · ln(δ/d), with δ the depth of the return current (5.1, eq. 18d).
    """
    if isinstance(soil, SoilLayers):
        return line_ohm_per_km(np.asarray(distance_m), (0, 0), frequency_hz, soil)
    depth_m = 658 * math.sqrt(soil / frequency_hz)
    bracket = np.pi / 4 + 1j * np.log(depth_m / np.asarray(distance_m))
    return np.asarray(1000 * frequency_hz * MU_0 * bracket)
