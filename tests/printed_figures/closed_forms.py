"""Pipes and layered soil. No source prints these figures, so the expected ones are calculated apart."""

import cmath

import numpy as np

from engine.case.interference.case import SoilLayers
from engine.case.interference.pipe import Pipe
from engine.interference.earth_return import line_ohm_per_km
from engine.interference.pipe.constants import constants_of
from tests.printed_figures.row import Row
from tests.support.pipe_studies import curves_of, evenly_induced
from tests.support.pipes import at_the_fault_v, even_emf_v, line_of
from tests.support.soils import GROUND, layers, quadpack_ohm_per_km
from tests.support.studies import diagram, fault, pipeline

V_PER_KM = 100
LENGTH_KM = 20
PIPE = pipeline()["pipe"]
LINE = line_of(PIPE)
CONTINUING = pipeline(start="continues", end="continues")
WELL_COATED = pipeline(coating_ohm_m2=1e8)
RESONANT_KM = 70
LOAM_ON_ROCK = layers(50, 100, 3000)


def row(case, what, expected, unit, calculate, remark, decimals=1):
    figures = " ".join(f"{each:.{decimals}f}" for each in expected)
    return Row(case, what, figures, unit, calculate, remark=remark)


def parts(value):
    return [value.real, value.imag]


def insulated_v(km, line=LINE):
    """Returns the voltage at an end of a pipe that is insulated at both."""
    return V_PER_KM / line.gamma_per_km * cmath.tanh(line.gamma_per_km * km / 2)


def our_constants():
    return constants_of(Pipe(**PIPE), 50, 50)


def our_curve(target, km=LENGTH_KM):
    return curves_of(evenly_induced(target, km, V_PER_KM)).fault


def ours_at_the_ends(target):
    volts = our_curve(target).volts
    return [volts[0], volts[-1]]


def ours_with_a_joint():
    curve = our_curve(pipeline(joints_km=[6]))
    return [curve.worst_v, *curve.across_joints_v]


def ours_fed_from_both_ends():
    """Each end feeds the current of the even EMF, wherever the short circuit lies."""
    document = evenly_induced(CONTINUING, LENGTH_KM, V_PER_KM)
    (source,) = document["sources"]
    ka = source["fault"]["current_ka"]
    level = diagram((0, ka), (LENGTH_KM, ka))
    source["fault"] = fault(None, from_start=level, from_end=level)
    return curves_of(document).fault.worst_v


def our_layered_coupling():
    return parts(1000 * line_ohm_per_km(np.array(400.0), GROUND, 50, SoilLayers(**LOAM_ON_ROCK)))


ROWS = [
    row(
        "The pipe",
        "Z′: R, X",
        parts(LINE.series_ohm_per_km),
        "Ω/km",
        lambda: parts(our_constants().series_ohm_per_km),
        "The steel's skin, and Carson's integral by QUADPACK",
        decimals=4,
    ),
    row(
        "The pipe",
        "Y′: G, B",
        parts(1000 * LINE.shunt_s_per_km),
        "mS/km",
        lambda: parts(1000 * our_constants().shunt_s_per_km),
        "The coating's conductance and capacitance",
        decimals=2,
    ),
    row(
        "Insulated ends",
        "Highest voltage",
        [abs(insulated_v(LENGTH_KM))],
        "V",
        lambda: our_curve(pipeline()).worst_v,
        "E′/γ · tanh(γl/2)",
    ),
    row(
        "Continuing ends",
        "Highest voltage",
        [abs(V_PER_KM / (2 * LINE.gamma_per_km) * (1 - cmath.exp(-LINE.gamma_per_km * LENGTH_KM)))],
        "V",
        lambda: our_curve(CONTINUING).worst_v,
        "E′/(2γ) · (1 − e^(−γl))",
    ),
    row(
        "Insulated ends, with 2 Ω at the start",
        "Voltage at the start and at the end",
        abs(even_emf_v(LINE, V_PER_KM, LENGTH_KM, np.array([0, LENGTH_KM]), start_ohm=2)),
        "V",
        lambda: ours_at_the_ends(pipeline((0, 2))),
        "Two waves, each reflected at the other's end",
    ),
    row(
        "Insulated ends, with a joint at km 6",
        "Highest voltage, and that across the joint",
        [abs(insulated_v(14)), abs(insulated_v(6) + insulated_v(14))],
        "V",
        ours_with_a_joint,
        "Two pipes with insulated ends",
    ),
    row(
        "Continuing ends, with a short circuit that both ends feed",
        "Highest voltage",
        [abs(at_the_fault_v(LINE, V_PER_KM, LENGTH_KM / 2, V_PER_KM, LENGTH_KM / 2))],
        "V",
        ours_fed_from_both_ends,
        "E′/γ · (1 − e^(−γl/2)), beside a short circuit in the middle",
    ),
    row(
        f"Insulated ends, {RESONANT_KM} km and 100 MΩ·m²",
        "Voltage at an end",
        [abs(insulated_v(RESONANT_KM, line_of(WELL_COATED["pipe"]))) / 1000],
        "kV",
        lambda: our_curve(WELL_COATED, RESONANT_KM).volts[0] / 1000,
        "E′/γ · tanh(γl/2), near a resonance",
        decimals=2,
    ),
    row(
        "100 m of 50 Ω·m on 3000 Ω·m",
        "Coupling at 400 m: R, X",
        parts(1000 * quadpack_ohm_per_km(400, GROUND, 50, LOAM_ON_ROCK)),
        "mΩ/km",
        our_layered_coupling,
        "Carson's integral by QUADPACK",
        decimals=2,
    ),
]
