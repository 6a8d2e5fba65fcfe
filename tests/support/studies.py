"""Builders for the documents of interference cases, and two couplings that share no code with the engine."""

import math
from itertools import pairwise

import numpy as np
from scipy.integrate import quad

# The places of three phases: metres to the right of the axis, and above the ground.
MAST = [[7.75, 20], [14.25, 20], [11, 31]]
STACKED = [[0, 20], [0, 29], [0, 38]]
PHASE_CURRENTS = np.exp(-2j * np.pi / 3) ** np.arange(3)


def section(start, end=None, km=1, backwards=False, **reduction):
    """Returns a typed section between two distances in metres. Without `end` it is parallel."""
    ends = {"start_distance_m": start, "end_distance_m": start if end is None else end}
    return {**ends, "length_km": km, "reversed": backwards, "reduction": reduction or None}


def fault(ka=1, seconds=0.2, **fields):
    """Returns a short circuit. With `ka=None` the fields must give its current another way."""
    return {"duration_s": seconds, **({"current_ka": ka} if ka else {}), **fields}


def diagram(*points):
    """Returns a current diagram from pairs of km and kA."""
    return [{"at_km": km, "current_ka": ka} for km, ka in points]


def _source(sections, fields):
    return {**({"sections": list(sections)} if sections else {}), **fields}


def overhead(*sections, **fields):
    """Returns a 50 Hz overhead line with a low-impedance neutral."""
    usual = {"type": "overhead_line", "frequency_hz": 50, "neutral": "low_impedance"}
    return _source(sections, usual | fields)


def cable(*sections, **fields):
    return overhead(*sections, type="cable", **fields)


def railway(*sections, **fields):
    return _source(sections, {"type": "railway", "frequency_hz": 16.7, **fields})


def study(*sources, target=None, **fields):
    """Returns a case. Its target is a telecom line, and routes are in local metres by default."""
    system = {"crs": "local"} if any("route" in source for source in sources) else {}
    target = {"type": "telecom", **(target or {})}
    return {"kind": "interference", **system, "target": target, "sources": list(sources), **fields}


def pipeline(*earths, joints_km=(), target=None, **pipe):
    """Returns a target with a pipe's data and all three limits. Each earth is a pair of km and Ω.

    Unless `pipe` says otherwise, it has 600 mm, 100 kΩ·m² and insulated ends. `target` has further fields.
    """
    usual = {"diameter_mm": 600, "coating_ohm_m2": 100_000, "start": "insulated", "end": "insulated"}
    if earths:
        usual["earths"] = [{"at_km": km, "earth_ohm": ohm} for km, ohm in earths]
    if joints_km:
        usual["joints_km"] = list(joints_km)
    limits = {"fault_limit_v": 1000, "normal_limit_v": 60, "corrosion_limit_v": 15}
    return {"type": "pipeline", **limits, "pipe": usual | pipe, **(target or {})}


def table_3_1(seconds=0.2, **fields):
    """The worked example of SfB TE 1 (2024), at 10 kA."""
    sections = [
        section(10, 40, km=0.4, earth_wire=0.5, sheath=0.9, environment=0.3),
        section(40, 50, km=1, earth_wire=0.5, sheath=0.9, environment=0.5),
        section(50, 90, km=0.35, earth_wire=0.5, sheath=0.9, environment=0.5),
        section(90, 150, km=0.115, earth_wire=0.25, sheath=0.9, environment=0.4),
        section(150, 60, km=0.4, earth_wire=0.25, sheath=0.9, environment=0.7),
    ]
    return study(overhead(*sections, fault=fault(10, seconds)), **fields)


def winding(km, vertices, seed, aside_m=0):
    """A route that runs east and swings a few hundred metres either way."""
    rng = np.random.default_rng(seed)
    east = np.linspace(0, 1000 * km, vertices)
    north = sum(
        rng.uniform(0.5, 1) * wave / 25 * np.sin(2 * np.pi * east / wave + rng.uniform(0, 7))
        for wave in (700, 2300, 9000)
    )
    return np.column_stack([east, north + aside_m]).tolist()


def v_per_ka_km(metres, hz=50, soil=None):
    """Returns the coupling of parallel lines by TE 1, eq. 16, written out again for the tests."""
    standard_soil = 50 if hz > 20 else 30
    x = metres * math.sqrt(8e-7 * math.pi**2 * hz / (soil or standard_soil))
    mutual = 142.5 + 45.96 * x - 1.413 * x * x - 198.4 * math.log(x) if x <= 10 else 400 / x**2
    return 2 * math.pi * hz * mutual / 1000


def carson_v_per_ka_km(apart_m, first_m, second_m, hz=50, soil=50):
    """Carson's integral for two heights, summed along the real axis by QUADPACK."""
    omega_mu = 8e-7 * math.pi**2 * hz
    image = abs(first_m + second_m)

    def integrand(wave):
        return np.exp(-wave * image) / (wave + np.sqrt(wave**2 + 1j * omega_mu / soil))

    edges = [0, *np.geomspace(1e-6, 40 / image, 30)]
    integral = sum(
        quad(integrand, low, high, weight="cos", wvar=apart_m, complex_func=True)[0]
        for low, high in pairwise(edges)
    )
    direct = math.log(math.hypot(apart_m, image) / math.hypot(apart_m, first_m - second_m))
    return 1e6j * omega_mu / (2 * math.pi) * (direct + 2 * integral)
