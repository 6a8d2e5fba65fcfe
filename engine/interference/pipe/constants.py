"""A pipe's impedance along it and its admittance to the soil."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from engine.case.interference.pipe import Pipe
from engine.interference.earth_return import MU_0, Soil, line_ohm_per_km

_EPSILON_0 = 8.8541878e-12


class PipeConstants(NamedTuple):
    """The constants of the pipe as a line, at one frequency."""

    series_ohm_per_km: complex  # Z′
    shunt_s_per_km: complex  # Y′

    @property
    def gamma_per_km(self) -> complex:
        """γ = √(Z′Y′). A voltage dies away along the pipe as e^(−γx)."""
        return cmath.sqrt(self.series_ohm_per_km * self.shunt_s_per_km)

    @property
    def wave_ohm(self) -> complex:
        """Z₀ = √(Z′/Y′), the impedance to soil of a pipe that goes on for ever."""
        return self.series_ohm_per_km / self.gamma_per_km


def constants_of(pipe: Pipe, frequency_hz: float, soil: Soil) -> PipeConstants:
    """Returns Z′ = √(jωµ₀µr ρs)/(πD) + Ze and Y′ = πD (1/rc + jωε₀εr/t).

    The current flows in the steel's outer skin, and Ze is Carson's integral for its return through the soil.
    """
    omega = 2 * math.pi * frequency_hz
    diameter_m = pipe.diameter_mm / 1000
    girth_m = math.pi * diameter_m
    steel_ohm_m = pipe.steel_ohm_mm2_per_m * 1e-6
    skin_ohm_per_m = cmath.sqrt(1j * omega * MU_0 * pipe.steel_permeability * steel_ohm_m) / girth_m
    earth_ohm_per_km = complex(line_ohm_per_km(np.array(diameter_m / 2), (0, 0), frequency_hz, soil))
    farad_per_m2 = _EPSILON_0 * pipe.coating_permittivity / (pipe.coating_mm / 1000)
    siemens_per_m2 = 1 / pipe.coating_ohm_m2 + 1j * omega * farad_per_m2
    return PipeConstants(1000 * skin_ohm_per_m + earth_ohm_per_km, 1000 * girth_m * siemens_per_m2)
