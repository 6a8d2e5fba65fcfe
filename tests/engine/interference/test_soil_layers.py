"""A soil of two layers, against integrals along the real axis, and against the uniform soil it tends to."""

import numpy as np
import pytest
from scipy.special import kv

from engine import parse_case
from engine.case.interference.case import SoilLayers
from engine.interference.earth_return import line_ohm_per_km
from engine.interference.exposure import exposures_of
from engine.interference.findings import findings_of
from engine.interference.induction import Induction
from tests.properties.random_studies import EARTH_WIRE, Dice
from tests.support import soils
from tests.support.cases import finding
from tests.support.pipes import even_emf_v, line_of
from tests.support.soils import GROUND, layers, quadpack_ohm_per_km
from tests.support.studies import (
    MAST,
    PHASE_CURRENTS,
    STACKED,
    fault,
    overhead,
    pipeline,
    railway,
    section,
    study,
)

LOAM_ON_ROCK = layers(50, 100, 3000)
GRAVEL_ON_CLAY = layers(2000, 40, 10)
BOTH_SOILS = pytest.mark.parametrize("soil", [LOAM_ON_ROCK, GRAVEL_ON_CLAY])
FAULT = "fault_emf_persons"


def volts_of(document, finding_id):
    case = parse_case(document)
    return finding(findings_of(Induction(case, exposures_of(case), case.method)), finding_id).value


def engine_ohm_per_km(apart_m, heights_m, hz, soil):
    return complex(line_ohm_per_km(np.array(float(apart_m)), heights_m, hz, SoilLayers(**soil)))


def mean_between(start_m, end_m, function):
    """Returns a function's mean over these distances, by Gauss's rule along their logarithm."""
    shares, weights = np.polynomial.legendre.leggauss(14)
    span = np.log(end_m / start_m)
    distances_m = start_m * np.exp(span * (1 + shares) / 2)
    values = np.array([function(metres) for metres in distances_m])
    return (weights * values * distances_m).sum() * span / 2 / (end_m - start_m)


# Carson's integral


def test_loam_on_rock_gives_the_check_figure():
    assert 1000 * engine_ohm_per_km(400, GROUND, 50, LOAM_ON_ROCK) == pytest.approx(72.30 + 79.67j, abs=0.007)


@pytest.mark.parametrize("seed", range(30))
def test_carsons_integral_agrees_with_quadpack_in_any_soil_that_a_case_accepts(seed):
    dice = Dice(seed)
    soil = layers(dice.scale(0.1, 1e5), dice.scale(0.1, 1e4), dice.scale(0.1, 1e5))
    heights_m = dice.pick(GROUND, (dice.between(5, 60), dice.pick(-1, 0, 6)))
    conditions = (dice.scale(0.05, 5000), heights_m, dice.pick(16.7, 50), soil)
    assert engine_ohm_per_km(*conditions) == pytest.approx(quadpack_ohm_per_km(*conditions), rel=1e-4)


@pytest.mark.parametrize(
    ("soil", "uniform_ohm_m", "share"),
    [
        (layers(200, 35, 200), 200, 1e-5),
        (layers(20, 10_000, 5000), 20, 1e-5),
        (layers(2000, 0.1, 100), 100, 1e-3),
        (layers(50, 0.1, 100), 100, 1e-3),
    ],
)
@pytest.mark.parametrize("apart_m", [2, 150, 3000])
def test_equal_layers_and_a_thick_or_thin_top_tend_to_uniform_soil(soil, uniform_ohm_m, share, apart_m):
    gamma_a = apart_m * np.sqrt(2j * np.pi * 50 * soils.MU_0 / uniform_ohm_m)
    closed_form = 1000 * uniform_ohm_m / (np.pi * apart_m**2) * (1 - gamma_a * kv(1, gamma_a))
    assert engine_ohm_per_km(apart_m, GROUND, 50, soil) == pytest.approx(closed_form, rel=share)


@BOTH_SOILS
@pytest.mark.parametrize(("apart_m", "heights_m"), [(0.3, GROUND), (40, (25, -1)), (2500, GROUND)])
def test_the_quicker_sum_of_the_brute_force_agrees_with_quadpack(soil, apart_m, heights_m):
    expected = quadpack_ohm_per_km(apart_m, heights_m, 50, soil)
    assert soils.line_coupling(heights_m, 50, soil)(apart_m) == pytest.approx(expected, rel=1e-5)


# Sections


@BOTH_SOILS
@pytest.mark.parametrize(("kind", "hz", "expectation"), [(overhead, 50, 1), (railway, 16.7, 0.7)])
def test_a_parallel_cable_takes_the_magnitude_at_ground_level_whatever_the_heights(
    soil, kind, hz, expectation
):
    source = kind(section(400, km=3), height_m=25, fault=fault(2))
    document = study(source, target={"height_m": -1}, soil_layers=soil)
    expected_v = expectation * 2000 * 3 * abs(quadpack_ohm_per_km(400, GROUND, hz, soil))
    assert volts_of(document, FAULT) == pytest.approx(expected_v, rel=1e-4)


@BOTH_SOILS
@pytest.mark.parametrize(("start_m", "end_m"), [(10, 40), (2500, 30), (400, 400.5)])
def test_an_oblique_section_takes_the_mean_of_the_magnitude(soil, start_m, end_m):
    document = study(overhead(section(start_m, end_m), fault=fault(1)), soil_layers=soil)
    mean = mean_between(start_m, end_m, lambda metres: abs(quadpack_ohm_per_km(metres, GROUND, 50, soil)))
    assert volts_of(document, FAULT) == pytest.approx(1000 * mean, rel=1e-4)


def test_a_crossing_counts_with_the_least_distance():
    def magnitude(metres):
        return abs(quadpack_ohm_per_km(metres, GROUND, 50, LOAM_ON_ROCK))

    source = overhead(route=[[0, 0], [4000, 0]], fault=fault(1))
    document = study(source, target={"route": [[1000, -100], [2000, 300]]}, soil_layers=LOAM_ON_ROCK)
    over_the_width = 12 * magnitude(6) + sum((m - 6) * mean_between(6, m, magnitude) for m in (100, 300))
    assert volts_of(document, FAULT) == pytest.approx(1000 * over_the_width / 400, rel=1e-4)


@BOTH_SOILS
@pytest.mark.parametrize("phases_m", [MAST, STACKED])
@pytest.mark.parametrize("method", ["te1", "integral"])
def test_three_phases_and_their_earth_wire_couple_through_both_layers(soil, phases_m, method):
    def to_phases(right_m, above_m):
        couplings = [quadpack_ohm_per_km(abs(right_m - x), (y, above_m), 50, soil) for x, y in phases_m]
        return PHASE_CURRENTS @ couplings

    wire_right_m, wire_m = EARTH_WIRE["position_m"]
    gmr_m = EARTH_WIRE["gmr_mm"] / 1000
    own = EARTH_WIRE["r_ohm_per_km"] + quadpack_ohm_per_km(gmr_m, (wire_m, wire_m), 50, soil)
    in_wire = -to_phases(wire_right_m, wire_m) / own
    ohm_per_km = to_phases(300, -1) + in_wire * quadpack_ohm_per_km(
        300 - wire_right_m, (wire_m, -1), 50, soil
    )
    normal = {"current_ka": 1, "phases_m": phases_m, "earth_wires": [EARTH_WIRE]}
    source = overhead(section(300, km=2), normal=normal)
    document = study(source, target={"height_m": -1}, soil_layers=soil, method=method)
    assert volts_of(document, "normal_emf") == pytest.approx(2000 * abs(ohm_per_km), rel=1e-3)


# The double integral


def beside_a_long_line(target, soil, **source):
    """Returns a case under `integral`, whose target runs for 5 km at 300 m from a line of 200 km."""
    line = overhead(route=[[-100_000, 0], [100_000, 0]], fault=fault(1), **source)
    target = target | {"route": [[0, 300], [5000, 300]], "height_m": -1}
    return study(line, target=target, method="integral", soil_layers=soil)


@BOTH_SOILS
@pytest.mark.parametrize(("source", "heights_m"), [({}, GROUND), ({"height_m": 30}, (30, -1))])
def test_the_double_integral_beside_a_long_line_is_carsons_integral(soil, source, heights_m):
    expected_v = 5000 * abs(quadpack_ohm_per_km(300, heights_m, 50, soil))
    assert volts_of(beside_a_long_line({}, soil, **source), FAULT) == pytest.approx(expected_v, rel=3e-3)


@pytest.mark.parametrize("soil", [LOAM_ON_ROCK, GRAVEL_ON_CLAY, layers(1, 3, 100_000), layers(1e5, 3000, 1)])
def test_the_double_integral_of_bent_routes_is_the_plain_double_sum(soil):
    source = [[0, 0], [2000, 300], [3500, -400]]
    target = [[500, 200], [1800, 700], [1500, 1200], [4200, 100]]

    def elements(route):
        corners = np.array([complex(*point) for point in route])
        points = np.interp(np.linspace(0, len(route) - 1, 100 * len(route) - 99), range(len(route)), corners)
        return (points[:-1] + points[1:]) / 2, np.diff(points)

    on_source, of_source = elements(source)
    on_target, of_target = elements(target)
    ohm_per_m2 = soils.element_coupling(None, 6, 50, soil)(np.abs(on_source[:, None] - on_target))
    ohm = (ohm_per_m2 * (of_source[:, None] * of_target.conj()).real).sum()
    line = overhead(route=source, fault=fault(1))
    document = study(line, target={"route": target}, method="integral", soil_layers=soil)
    assert volts_of(document, FAULT) == pytest.approx(1000 * abs(ohm), rel=3e-3)


def test_under_integral_equal_layers_are_uniform_soil():
    layered = beside_a_long_line({}, layers(300, 20, 300))
    uniform = layered | {"soil_layers": None, "soil_ohm_m": 300}
    assert volts_of(layered, FAULT) == pytest.approx(volts_of(uniform, FAULT), rel=1e-4)


# Pipes


@BOTH_SOILS
@pytest.mark.parametrize(("method", "share"), [("te1", 1e-4), ("integral", 3e-3)])
def test_the_layers_enter_both_a_pipes_emf_and_its_impedance(soil, method, share):
    """A poor coating makes the voltage depend on the pipe's impedance."""
    target = pipeline(coating_ohm_m2=1000)
    v_per_km = 700 * quadpack_ohm_per_km(300, GROUND, 50, soil)
    expected_v = abs(even_emf_v(line_of(target["pipe"], 50, soil), v_per_km, 5, at_km=0))
    document = beside_a_long_line(target, soil) | {"method": method}
    assert volts_of(document, "pipe_fault_voltage") == pytest.approx(expected_v, rel=share)
