"""The coupling of two conductors through a soil of one or two layers. It shares no code with the engine.

A soil is a resistivity in Ω·m, or the document of `soil_layers`. All integrals follow the real axis.
"""

import math
from itertools import pairwise

import numpy as np
from scipy.integrate import quad
from scipy.interpolate import CubicSpline
from scipy.special import j0

MU_0 = 4e-7 * math.pi
GROUND = (0, 0)


def layers(top_ohm_m, top_thickness_m, bottom_ohm_m):
    return {"top_ohm_m": top_ohm_m, "top_thickness_m": top_thickness_m, "bottom_ohm_m": bottom_ohm_m}


def soil_of(document, hz):
    """Returns a case's layers or resistivity, or else the standard soil of that frequency."""
    return document.get("soil_layers") or document.get("soil_ohm_m", 50 if hz == 50 else 30)


def _kernel(wave, image_m, hz, soil):
    """Returns e^(−λH)/(λ + u). For two layers, u is written as the input admittance of a loaded line."""

    def u_of(ohm_m):
        return np.sqrt(wave**2 + 2j * math.pi * hz * MU_0 / ohm_m)

    if isinstance(soil, dict):
        top = u_of(soil["top_ohm_m"])
        bottom = u_of(soil["bottom_ohm_m"])
        tangent = np.tanh(top * soil["top_thickness_m"])
        u = top * (bottom + top * tangent) / (top + bottom * tangent)
    else:
        u = u_of(soil)
    return np.exp(-wave * image_m) / (wave + u)


def _line_ohm_per_km(integral, apart_m, heights_m, hz):
    first_m, second_m = heights_m
    in_air = np.log(np.hypot(apart_m, first_m + second_m) / np.hypot(apart_m, first_m - second_m))
    return 1000j * hz * MU_0 * (in_air + 2 * integral)


def quadpack_ohm_per_km(apart_m, heights_m, hz, soil):
    """Returns Carson's integral for two long conductors, by QUADPACK."""

    def between(low, high):
        fixed = (abs(sum(heights_m)), hz, soil)
        return quad(_kernel, low, high, fixed, weight="cos", wvar=apart_m, complex_func=True, epsabs=1e-11)[0]

    edges = [0, *np.geomspace(1e-7, 100 / apart_m, 25), np.inf]
    integral = sum(between(low, high) for low, high in pairwise(edges))
    return _line_ohm_per_km(integral, apart_m, heights_m, hz)


def _gauss_rule():
    """Returns the points and weights for an integral over x from 0 to ∞, whose integrand swings like cos x.

    The weights fade out slowly over many swings, which then cancel as the endless ones would.
    """
    edges = np.concatenate([[0], np.geomspace(1e-10, 2, 50), np.arange(4, 150, 2)])
    shares, weights = np.polynomial.legendre.leggauss(6)
    half_widths = np.diff(edges)[:, None] / 2
    x = (edges[:-1, None] + half_widths * (1 + shares)).ravel()
    return x, (half_widths * weights).ravel() * np.exp(-((x / 80) ** 6))


_X, _WEIGHTS = _gauss_rule()
_TABLE_M = np.geomspace(1e-3, 3e5, 300)


def _tabulated(weights, heights_m, hz, soil):
    """Returns the integral of the kernel at λ = x/distance with these weights, as a function of distance."""
    kernels = _kernel(_X / _TABLE_M[:, None], abs(sum(heights_m)), hz, soil)
    spline = CubicSpline(np.log(_TABLE_M), (kernels * weights).sum(axis=1) / _TABLE_M)
    return lambda metres: spline(np.log(metres))


def line_coupling(heights_m, hz, soil):
    """Returns Carson's integral in Ω/km as a function of the horizontal distance, by Gauss's rule."""
    integral = _tabulated(_WEIGHTS * np.cos(_X), heights_m, hz, soil)

    def ohm_per_km(apart_m):
        apart_m = np.maximum(np.abs(apart_m), _TABLE_M[0])
        return _line_ohm_per_km(integral(apart_m), apart_m, heights_m, hz)

    return ohm_per_km


def element_coupling(heights_m, least_m, hz, soil):
    """Returns the coupling in Ω/m² of two parallel elements, as a function of their horizontal distance.

    Without heights both lie on the ground.
    """
    first_m, second_m = heights_m or GROUND
    integral_times_distance = _tabulated(_WEIGHTS * 2 * _X * j0(_X), (first_m, second_m), hz, soil)

    def ohm_per_m2(apart_m):
        apart_m = np.maximum(apart_m, _TABLE_M[0] if heights_m else least_m)
        bracket = integral_times_distance(apart_m) / apart_m
        if heights_m:
            bracket += 1 / np.maximum(np.hypot(apart_m, first_m - second_m), least_m)
            bracket -= 1 / np.hypot(apart_m, first_m + second_m)
        return 0.5j * hz * MU_0 * bracket

    return ohm_per_m2


def te1_coupling(hz, soil):
    """Returns what `te1` takes in Ω/km, as a function of the distance: eq. 16, or Carson's magnitude."""
    if isinstance(soil, dict):
        carson = line_coupling(GROUND, hz, soil)
        return lambda apart_m: np.abs(carson(apart_m))

    def ohm_per_km(apart_m):
        x = apart_m * math.sqrt(2 * math.pi * hz * MU_0 / soil)
        polynomial = 142.5 + 45.96 * x - 1.413 * x * x - 198.4 * np.log(x)
        return 2e-6 * math.pi * hz * np.where(x <= 10, polynomial, 400 / x**2)

    return ohm_per_km


def three_phase_coupling(normal, target_height_m, hz, soil):
    """Returns the Ω/km of three phases and their earth wire, as a function of the distance to the right."""
    conductors = [
        (right_m, above_m, np.exp(-2j * math.pi * number / 3))
        for number, (right_m, above_m) in enumerate(normal["phases_m"])
    ]

    def of_conductors(height_m):
        terms = [(x, share, line_coupling((y, height_m), hz, soil)) for x, y, share in conductors]
        return lambda right_m: sum(share * coupling(right_m - x) for x, share, coupling in terms)

    if "earth_wires" in normal:
        (wire,) = normal["earth_wires"]
        right_m, above_m = wire["position_m"]
        own = wire["r_ohm_per_km"] + line_coupling((above_m, above_m), hz, soil)(wire["gmr_mm"] / 1000)
        conductors.append((right_m, above_m, -of_conductors(above_m)(right_m) / own))
    return of_conductors(target_height_m)
