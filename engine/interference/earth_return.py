"""Carson's coupling of conductors above or in the soil, with their heights.

Its integrals over λ swing too much to be summed along the real axis. So the cosine or Bessel function is
split into two waves, and each is summed along a ray of the complex plane on which it dies away. The results
are tabulated over the logarithm of the distance.

In the formulas, H = |h₁ + h₂| is the depth of one conductor's image under the other, and u = √(λ² + γ²).
A soil of two layers differs only in its u.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Literal, assert_never

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.case import SoilLayers

MU_0 = 4e-7 * math.pi

# The resistivity of a uniform soil in Ω·m, or two layers.
Soil = float | SoilLayers
# Whether an integral is that of two long lines, or that of two short elements of line.
Shape = Literal["line", "element"]

_STEP = 0.05  # of the logarithms of both the distance and λ
_NEAREST_M, _FURTHEST_M = 1e-4, 1e7
_LOG_DISTANCE = np.arange(math.log(_NEAREST_M), math.log(_FURTHEST_M) + _STEP, _STEP)
_LOG_LAMBDA = np.arange(math.log(1e-14), math.log(1e7), _STEP)
_RAY = np.exp(1j * np.pi / 8)  # half-way to the branch point of u, which lies at −45°
_DIED_AWAY = 500  # the product of λ and distance beyond which a wave is as good as zero


def x_per_metre(frequency_hz: float, soil_ohm_m: float) -> float:
    """Returns |γ| = √(ωµ₀/ρ) in 1/m, which turns a distance into the x of eq. 16c."""
    return math.sqrt(MU_0 * 2 * math.pi * frequency_hz / soil_ohm_m)


def depth_m(frequency_hz: float, soil: Soil) -> float:
    """Returns 1/|γ|, the depth that the return current reaches. Of two layers, the greater counts."""
    ohm_m = max(soil.top_ohm_m, soil.bottom_ohm_m) if isinstance(soil, SoilLayers) else soil
    return 1 / x_per_metre(frequency_hz, ohm_m)


def line_ohm_per_km(
    distance_m: Floats, heights_m: tuple[float, float], frequency_hz: float, soil: Soil
) -> Complexes:
    """Returns the coupling in Ω/km of two long conductors that lie this far apart horizontally.

    Z′ = jωµ₀/2π · [ln(√(a² + H²)/√(a² + (h₁ − h₂)²)) + 2 ∫ e^(−λH) cos(λa)/(λ + u) dλ]
    """
    direct_m = np.hypot(distance_m, heights_m[0] - heights_m[1])
    bracket = soil_term(distance_m, heights_m, frequency_hz, soil) - np.log(direct_m)
    return np.asarray(1000j * frequency_hz * MU_0 * bracket)


def soil_term(
    distance_m: Floats, heights_m: tuple[float, float], frequency_hz: float, soil: Soil
) -> Complexes:
    """Returns the bracket of `line_ohm_per_km` without the direct distance, which is smooth everywhere."""
    image_m = abs(sum(heights_m))
    horizontal_m = np.clip(np.abs(distance_m), _NEAREST_M, _FURTHEST_M)
    integral = _table("line", image_m, frequency_hz, soil)
    return np.asarray(np.log(np.hypot(horizontal_m, image_m)) + integral(np.log(horizontal_m)))


def element_ohm_per_m2(
    distance_m: Floats, heights_m: tuple[float, float], least_m: float, frequency_hz: float, soil: Soil
) -> Complexes:
    """Returns the coupling in Ω/m² of two parallel elements of line, taken to be at least `least_m` apart.

    jωµ₀/4π · [1/√(r² + (h₁ − h₂)²) − 1/√(r² + H²) + ∫ 2λ/(λ + u) · e^(−λH) J₀(λr) dλ]
    """
    image_m = abs(sum(heights_m))
    horizontal_m = np.clip(distance_m, _NEAREST_M, _FURTHEST_M)
    direct_m = np.maximum(np.hypot(horizontal_m, heights_m[0] - heights_m[1]), least_m)
    scaled_integral = _table("element", image_m, frequency_hz, soil)
    of_soil = (scaled_integral(np.log(horizontal_m)) - 1) / np.hypot(horizontal_m, image_m)
    return np.asarray(0.5j * frequency_hz * MU_0 * (1 / direct_m + of_soil))


@lru_cache(maxsize=64)
def summed_line_magnitude(frequency_hz: float, soil: Soil) -> Callable[[Floats], Floats]:
    """Returns the integral of |Z′| at ground level over the distance, in Ω/km times m, up to a distance in m.

    Only differences of its values have a meaning.
    """
    from scipy.interpolate import CubicSpline

    distance_m = np.exp(_LOG_DISTANCE)
    magnitude = np.abs(line_ohm_per_km(distance_m, (0, 0), frequency_hz, soil))
    # Since da = a d(ln a).
    summed = CubicSpline(_LOG_DISTANCE, magnitude * distance_m).antiderivative()
    return lambda up_to_m: np.asarray(summed(np.log(up_to_m)))


@lru_cache(maxsize=256)
def _table(shape: Shape, image_m: float, frequency_hz: float, soil: Soil) -> Callable[[Floats], Complexes]:
    """Returns the integral over λ as a function of the logarithm of the horizontal distance."""
    from scipy.interpolate import CubicSpline

    match shape:
        case "line":
            lambda_power = 0
            scale = np.ones(len(_LOG_DISTANCE))
        case "element":
            lambda_power = 1
            scale = np.hypot(np.exp(_LOG_DISTANCE), image_m)  # √(r² + H²) keeps it finite at r = 0
        case _:
            assert_never(shape)

    integral = np.zeros(len(_LOG_DISTANCE), dtype=np.complex128)
    for ray, wave in ((_RAY, _wave(shape)), (_RAY.conjugate(), _wave(shape).conj())):
        lambdas = ray * np.exp(_LOG_LAMBDA)
        u = _u(lambdas, frequency_hz, soil)
        weights = _STEP * lambdas * np.exp(-lambdas * image_m) / (lambdas + u) * lambdas**lambda_power
        # Both axes have the same logarithmic step, so the sums for all distances are one convolution.
        integral += np.convolve(wave, weights[::-1], "valid")
    return CubicSpline(_LOG_DISTANCE, integral * scale)


def _u(lambdas: Complexes, frequency_hz: float, soil: Soil) -> Complexes:
    """Returns u at the surface. In two layers, k is the share of a wave that the lower one sends back."""
    if not isinstance(soil, SoilLayers):
        return np.asarray(np.sqrt(lambdas**2 + 1j * x_per_metre(frequency_hz, soil) ** 2))
    top = _u(lambdas, frequency_hz, soil.top_ohm_m)
    bottom = _u(lambdas, frequency_hz, soil.bottom_ohm_m)
    k = (top - bottom) / (top + bottom) * np.exp(-2 * top * soil.top_thickness_m)
    return np.asarray(top * (1 - k) / (1 + k))


@cache
def _wave(shape: Shape) -> Complexes:
    """Returns the wave that dies away on the upper ray, at each product of a λ and a distance."""
    from scipy.special import hankel1

    steps = np.arange(len(_LOG_LAMBDA) + len(_LOG_DISTANCE) - 1)
    products = _RAY * np.minimum(np.exp(_LOG_LAMBDA[0] + _LOG_DISTANCE[0] + _STEP * steps), _DIED_AWAY)
    match shape:
        case "line":
            return np.asarray(np.exp(1j * products))
        case "element":
            return np.asarray(hankel1(0, products))
        case _:
            assert_never(shape)
