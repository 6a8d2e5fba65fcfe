"""A pipe's voltage to soil, against closed forms, a ladder in ngspice and a search of every short circuit."""

import cmath
import math

import numpy as np
import pytest

from engine import parse_case
from engine.interference.pipe.constants import constants_of
from tests.properties.random_studies import FLAT_CABLE
from tests.support.cases import finding
from tests.support.every_fault import brute_force
from tests.support.pipe_studies import APART_M, EXPECTATION, curves_of, evenly_induced, report_without_limits
from tests.support.pipes import at_the_fault_v, even_emf_v, finite_differences_v, line_of, ngspice_v, nodes_km
from tests.support.random_pipes import random_pipe_study
from tests.support.soils import layers
from tests.support.studies import (
    MAST,
    PHASE_CURRENTS,
    cable,
    carson_v_per_ka_km,
    diagram,
    fault,
    overhead,
    pipeline,
    railway,
    section,
    study,
    v_per_ka_km,
)

CLOSED_FORM = 1e-3
BRUTE_FORCE = 5e-3
ESTIMATED = 0.02  # away from its peak, the curve of the short circuits comes from a rough scan
USUAL_PIPE = pipeline()["pipe"]


def assert_follows(curve, expected_v, share=CLOSED_FORM):
    """The curve has these volts at its places, within a share of the greatest."""
    expected_v = np.abs(expected_v)
    assert curve.volts == pytest.approx(expected_v, abs=share * expected_v.max())


def assert_follows_ladder(curve, km, volts, share):
    """The curve lies on the ladder's. Its places are rounded, so right at a joint they tell no side."""
    joints_km = km[1:][np.diff(km) == 0]
    is_clear = (np.abs(np.subtract.outer(curve.km, joints_km)) > 2e-4).all(axis=1)
    errors_v = np.array(curve.volts) - np.interp(curve.km, km, np.abs(volts))
    assert np.abs(errors_v[is_clear]).max() <= share * np.abs(volts).max()


# The constants


def engine_constants(pipe, hz, soil):
    case = parse_case(evenly_induced(pipeline(**pipe), km=1) | ({"soil_layers": soil} if soil else {}))
    return constants_of(case.target.pipe, hz, case.soil_layers or 50)


def test_the_constants_of_a_pipe_of_600_mm_are_the_check_figures():
    constants = engine_constants({}, 50, None)
    assert constants.series_ohm_per_km == pytest.approx(0.1041 + 0.5382j, abs=7e-5)
    assert constants.shunt_s_per_km == pytest.approx(0.01885 + 0.00402j, abs=7e-6)


@pytest.mark.parametrize(
    ("pipe", "hz", "soil"),
    [
        ({"diameter_mm": 60, "coating_ohm_m2": 300}, 16.7, None),
        ({"diameter_mm": 1400, "coating_mm": 0.5, "coating_permittivity": 5}, 50, None),
        ({"steel_ohm_mm2_per_m": 0.25, "steel_permeability": 80}, 16.7, None),
        ({}, 50, layers(20, 30, 5000)),
    ],
)
def test_every_field_of_the_pipe_enters_its_constants(pipe, hz, soil):
    constants = engine_constants(pipe, hz, soil)
    expected = line_of(USUAL_PIPE | pipe, hz, soil or 50)
    assert constants.series_ohm_per_km == pytest.approx(expected.series_ohm_per_km, rel=1e-5)
    assert constants.shunt_s_per_km == pytest.approx(expected.shunt_s_per_km, rel=1e-5)


# Closed forms


@pytest.mark.parametrize(("ends", "volts"), [("insulated", 928.8), ("continues", 488.2)])
def test_100_v_per_km_over_20_km_give_the_check_figures(ends, volts):
    report = report_without_limits(evenly_induced(pipeline(start=ends, end=ends), km=20))
    assert finding(report, "pipe_fault_voltage").value == pytest.approx(volts, abs=0.05)


@pytest.mark.parametrize(("coating_ohm_m2", "km"), [(300, 12), (100_000, 0.2), (100_000, 20), (1e8, 70)])
def test_a_pipe_with_insulated_ends_follows_the_hyperbolic_sine(coating_ohm_m2, km):
    target = pipeline(coating_ohm_m2=coating_ohm_m2)
    gamma = line_of(target["pipe"]).gamma_per_km
    curve = curves_of(evenly_induced(target, km)).fault
    from_middle_km = np.array(curve.km) - km / 2
    assert_follows(curve, 100 / gamma * np.sinh(gamma * from_middle_km) / np.cosh(gamma * km / 2))


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("continues", "continues"),
        ("continues", "insulated"),
        (2, "insulated"),
        (0.5, 8),
        ("continues", 0.001),
    ],
)
@pytest.mark.parametrize("coating_ohm_m2", [2000, 1e7])
def test_an_end_that_is_earthed_or_continues_reflects_as_its_impedance_says(start, end, coating_ohm_m2):
    """A number is the resistance of an earth at an insulated end."""
    km = 15
    earths = [(at_km, ohm) for at_km, ohm in ((0, start), (km, end)) if not isinstance(ohm, str)]
    ends = {name: kind for name, kind in (("start", start), ("end", end)) if isinstance(kind, str)}
    target = pipeline(*earths, coating_ohm_m2=coating_ohm_m2, **ends)
    line = line_of(target["pipe"])
    ohms = [{"insulated": math.inf, "continues": line.surge_ohm}.get(each, each) for each in (start, end)]
    curve = curves_of(evenly_induced(target, km)).fault
    assert_follows(curve, even_emf_v(line, 100, km, np.array(curve.km), *ohms))


def test_an_earth_at_a_continuing_end_lies_beside_the_endless_pipe():
    line = line_of(USUAL_PIPE)
    both_ohm = 1 / (1 / 3 + 1 / line.surge_ohm)
    curve = curves_of(evenly_induced(pipeline((0, 3), start="continues"), km=10)).fault
    assert_follows(curve, even_emf_v(line, 100, 10, np.array(curve.km), both_ohm))


def test_the_highest_voltage_of_a_resonating_pipe_is_found_between_its_ends():
    target = pipeline((0, 0.001), (300, 0.001), coating_ohm_m2=1e9)
    km = np.linspace(0, 300, 30_001)
    expected_v = np.abs(even_emf_v(line_of(target["pipe"]), 100, 300, km, 0.001, 0.001))
    curve = curves_of(evenly_induced(target, km=300)).fault
    assert curve.worst_v == pytest.approx(expected_v.max(), rel=CLOSED_FORM)
    assert np.interp(curve.worst_km, km, expected_v) == pytest.approx(expected_v.max(), rel=CLOSED_FORM)


def test_a_joint_makes_two_pipes_whose_voltages_add_across_it():
    gamma = line_of(USUAL_PIPE).gamma_per_km
    shorter_v, longer_v = (100 / gamma * cmath.tanh(gamma * km / 2) for km in (6, 14))
    curve = curves_of(evenly_induced(pipeline(joints_km=[6]), km=20)).fault
    at_the_joint_v = [volts for km, volts in zip(curve.km, curve.volts, strict=True) if km == 6]
    assert at_the_joint_v == pytest.approx([abs(shorter_v), abs(longer_v)], rel=CLOSED_FORM)
    assert curve.worst_v == pytest.approx(abs(longer_v), rel=CLOSED_FORM)
    assert curve.across_joints_v == pytest.approx([abs(shorter_v + longer_v)], rel=CLOSED_FORM)


def test_a_joint_at_a_continuing_end_insulates_it():
    target = pipeline(joints_km=[0, 20], start="continues", end="continues")
    assert curves_of(evenly_induced(target, km=20)).fault.worst_v == pytest.approx(928.8, rel=CLOSED_FORM)


def test_a_pipe_that_runs_out_and_back_has_the_voltage_of_one_leg_at_its_turn():
    document = evenly_induced(pipeline(), km=20)
    document["sources"][0]["sections"].append(section(APART_M, km=20, backwards=True))
    curve = curves_of(document).fault
    assert np.interp([0, 20, 40], curve.km, curve.volts) == pytest.approx([928.8] * 3, rel=CLOSED_FORM)


def test_pipe_that_runs_square_to_the_source_has_no_emf_but_drains_the_rest():
    """The pipe leaves the source for 30 km, which is far beyond the reach of any section."""
    route = [[1000, APART_M], [5000, APART_M], [5000, APART_M + 30_000]]
    source = overhead(route=[[0, 0], [9000, 0]], fault=fault(1))
    line = line_of(USUAL_PIPE)
    tail_ohm = line.surge_ohm / cmath.tanh(line.gamma_per_km * 30)
    curve = curves_of(study(source, target=pipeline(target={"route": route}))).fault
    km = np.array(curve.km)
    beside_v = even_emf_v(line, EXPECTATION * v_per_ka_km(APART_M), 4, np.minimum(km, 4), end_ohm=tail_ohm)
    fading = np.cosh(line.gamma_per_km * np.minimum(34 - km, 30)) / np.cosh(line.gamma_per_km * 30)
    assert_follows(curve, beside_v * fading)


@pytest.mark.parametrize(("kind", "hz", "soil"), [(overhead, 50, 50), (railway, 16.7, 30)])
@pytest.mark.parametrize("coating_ohm_m2", [500, 50_000])
def test_a_fault_fed_from_both_ends_is_worst_beside_a_continuing_pipe(kind, hz, soil, coating_ohm_m2):
    """The pipe lies from km 3 to km 9 of the source, and 1/I runs straight along each diagram."""
    currents = fault(None, from_start=diagram((0, 16), (12, 9)), from_end=diagram((0, 8), (12, 14)))
    target = pipeline(start="continues", end="continues", coating_ohm_m2=coating_ohm_m2)
    source = kind(section(APART_M, km=6), start_km=3, fault=currents)
    km = np.linspace(0, 6, 6001)
    per_ka = EXPECTATION * v_per_ka_km(APART_M, hz)
    before = per_ka / np.interp(3 + km, [0, 12], [1 / 16, 1 / 9])
    after = per_ka / np.interp(3 + km, [0, 12], [1 / 8, 1 / 14])
    expected_v = np.abs(at_the_fault_v(line_of(target["pipe"], hz, soil), before, km, after, 6 - km))
    curve = curves_of(study(source, target=target)).fault
    assert curve.worst_v == pytest.approx(expected_v.max(), rel=CLOSED_FORM)
    assert np.interp(curve.worst_km, km, expected_v) == pytest.approx(expected_v.max(), rel=CLOSED_FORM)


@pytest.mark.parametrize("angle", [{}, {"potential_angle_deg": 180}])
def test_an_earth_potential_rise_adds_by_magnitude_whatever_its_angle(angle):
    document = evenly_induced(pipeline(), km=20)
    document["sources"][0]["fault"] |= {"earth_potential_rise_v": 300, **angle}
    assert curves_of(document).fault.worst_v == pytest.approx(928.8 + 300, rel=CLOSED_FORM)


def test_a_16_7_hz_power_line_has_no_expectation_factor():
    source = overhead(section(APART_M, km=8), frequency_hz=16.7, fault=fault(2))
    curve = curves_of(study(source, target=pipeline())).fault
    line = line_of(USUAL_PIPE, 16.7, 30)
    assert_follows(curve, even_emf_v(line, 2 * v_per_ka_km(APART_M, 16.7), 8, np.array(curve.km)))


def test_traction_currents_that_flow_apart_add_at_their_substation():
    apart = {"from_start": diagram((4, 1), (10, 1)), "from_end": diagram((0, 0.6), (4, 0.6))}
    target = pipeline(start="continues", end="continues")
    curve = curves_of(study(railway(section(APART_M, km=10), normal=apart), target=target)).normal
    per_ka = v_per_ka_km(APART_M, 16.7)
    expected_v = at_the_fault_v(line_of(target["pipe"], 16.7, 30), 0.6 * per_ka, 4, per_ka, 6)
    assert np.interp(4, curve.km, curve.volts) == pytest.approx(abs(expected_v), rel=CLOSED_FORM)


def test_a_line_and_a_railway_add_as_squares_at_each_place():
    """An earth of 1 Ω drains the two frequencies differently, so their curves have different shapes."""
    target = pipeline((0, 1), target={"route": [[1000, -60], [11_000, -60]], "height_m": -1})
    power = overhead(route=[[0, 0], [12_000, 0]], normal={"current_ka": 2, "phases_m": MAST})
    traction = railway(route=[[0, -460], [12_000, -460]], normal={"current_ka": 0.2})
    curve = curves_of(study(power, traction, target=target)).normal
    km = np.array(curve.km)
    of_phases = PHASE_CURRENTS @ [carson_v_per_ka_km(60 - right_m, above_m, -1) for right_m, above_m in MAST]
    at_50_hz = even_emf_v(line_of(USUAL_PIPE), 2 * of_phases, 10, km, 1)
    at_16_7_hz = even_emf_v(line_of(USUAL_PIPE, 16.7, 30), 0.2 * v_per_ka_km(400, 16.7), 10, km, 1)
    assert_follows(curve, np.hypot(abs(at_50_hz), abs(at_16_7_hz)))


# A ladder in ngspice

LADDER_SECTIONS = [
    section(400, 40, km=1.5),
    section(40, km=3),
    section(60, 250, km=1, backwards=True),
    section(250, 900, km=2.5),
]


def ladder_emfs_v(km, v_per_km_at):
    """Returns the EMF of each cell along `LADDER_SECTIONS`, by the distance in its middle."""
    middles_km = (km[:-1] + km[1:]) / 2
    turns_km = [0, 1.5, 4.5, 4.5, 5.5, 8]
    distances_m = np.interp(middles_km, turns_km, [400, 40, 40, 60, 250, 900])
    signs = np.where((middles_km > 4.5) & (middles_km < 5.5), -1, 1)
    return signs * np.diff(km) * np.array([v_per_km_at(metres) for metres in distances_m])


@pytest.mark.parametrize(
    ("kind", "hz", "soil", "coating_ohm_m2"), [(overhead, 50, 50, 8000), (railway, 16.7, 30, 3e6)]
)
def test_a_pipe_with_earths_and_a_joint_agrees_with_a_ladder_in_ngspice(
    tmp_path, kind, hz, soil, coating_ohm_m2
):
    target = pipeline((0.8, 4), (6.2, 1.5), joints_km=[3], end="continues", coating_ohm_m2=coating_ohm_m2)
    pipe = target["pipe"]
    km = nodes_km(pipe, [0, 1.5, 4.5, 5.5, 8], step_km=0.02)
    cell_v = ladder_emfs_v(km, lambda metres: 5 * EXPECTATION * v_per_ka_km(metres, hz))
    volts = ngspice_v(tmp_path, pipe, line_of(pipe, hz, soil), hz, km, cell_v)
    curve = curves_of(study(kind(*LADDER_SECTIONS, fault=fault(5)), target=target)).fault
    assert_follows_ladder(curve, km, volts, share=1e-3)
    assert curve.worst_v == pytest.approx(np.abs(volts).max(), rel=1e-3)
    before_v, after_v = volts[km == 3]
    assert curve.across_joints_v == pytest.approx([abs(after_v - before_v)], rel=1e-3)


def test_the_finite_differences_of_the_brute_force_agree_with_ngspice(tmp_path):
    pipe = pipeline((0.8, 4), joints_km=[3], start="continues")["pipe"]
    line = line_of(pipe)
    km = nodes_km(pipe, [0, 8], step_km=0.2)
    cell_v = 100 * np.diff(km) * np.exp(1j * km[1:])
    ours = finite_differences_v(pipe, line, km, cell_v[:, None])[:, 0]
    assert ours == pytest.approx(ngspice_v(tmp_path, pipe, line, 50, km, cell_v), rel=1e-6)


# Brute force


def assert_same_highest(curve, expected):
    """The voltages that are judged agree, and the place that is named has the highest."""
    highest_v = expected.volts.max()
    at_the_place_v = np.interp(curve.worst_km + np.array([-1e-4, 0, 1e-4]), expected.km, expected.volts)
    assert curve.worst_v == pytest.approx(highest_v, rel=BRUTE_FORCE)
    assert at_the_place_v.max() == pytest.approx(highest_v, rel=BRUTE_FORCE)
    assert curve.across_joints_v == pytest.approx(expected.across_joints_v, rel=BRUTE_FORCE)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_pipe_agrees_with_a_search_of_every_short_circuit(seed):
    document = random_pipe_study(seed, size_km=5)
    curves = curves_of(document)
    # Over a cable the EMF turns within a few metres.
    has_cable = any(source["type"] == "cable" for source in document["sources"])
    in_faults, in_operation = brute_force(document, cell_m=1.5 if has_cable else 5, element_m=20)
    assert_same_highest(curves.fault, in_faults)
    assert_same_highest(curves.normal, in_operation)
    assert_follows_ladder(curves.fault, in_faults.km, in_faults.volts, ESTIMATED)
    assert_follows_ladder(curves.normal, in_operation.km, in_operation.volts, BRUTE_FORCE)


def assert_agrees_with_fine_cells(document):
    curves = curves_of(document)
    in_faults, in_operation = brute_force(document, cell_m=0.25, element_m=2)
    assert_same_highest(curves.fault, in_faults)
    assert_same_highest(curves.normal, in_operation)


@pytest.mark.parametrize("start_m", [17, 23, 26])
def test_the_peak_is_found_where_the_pipe_crosses_over_a_three_phase_cable(start_m):
    """The EMF of a cable's three phases turns within a few metres of its axis."""
    normal = {"current_ka": 1, "phases_m": FLAT_CABLE}
    source = cable(route=[[0, 0], [600, 0]], height_m=-4.5, fault=fault(1), normal=normal)
    route = [[100, start_m], [500, -19]]
    target = pipeline(start="continues", end="continues", target={"route": route, "height_m": -1.5})
    assert_agrees_with_fine_cells(study(source, target=target))


def test_under_integral_a_current_may_end_anywhere_beside_a_short_pipe():
    apart = {"from_start": diagram((0.33, 1), (0.85, 1)), "from_end": diagram((0, 1), (0.33, 1))}
    currents = fault(None, from_start=diagram((0, 9), (0.85, 3)), from_end=diagram((0, 3), (0.85, 9)))
    source = railway(route=[[0, 0], [850, 0]], fault=currents, normal=apart)
    target = pipeline(target={"route": [[280, -250], [540, -200]], "height_m": -1.5})
    assert_agrees_with_fine_cells(study(source, target=target, method="integral"))


def test_a_short_circuit_that_faces_a_joint_is_not_smeared_over_both_its_sides():
    currents = fault(None, from_start=diagram((0, 9), (0.2, 2)), from_end=diagram((0, 2), (0.2, 9)))
    source = railway(section(APART_M, km=0.1), start_km=0.05, fault=currents, normal={"current_ka": 1})
    target = pipeline(joints_km=[0.0325, 0.0625], start="continues", end="continues")
    assert_agrees_with_fine_cells(study(source, target=target))


def test_each_joint_of_a_long_pipe_gets_its_own_worst_short_circuit():
    """The joint at km 46.5 lies just past a turn, on a part of the pipe that couples little."""
    near = section(30, km=40)
    detour = [section(900, km=6.3), section(900, km=1, backwards=True), section(900, km=5)]
    currents = fault(None, from_start=diagram((0, 12), (100, 6)), from_end=diagram((0, 6), (100, 12)))
    source = railway(near, *detour, near, start_km=2, fault=currents, normal={"current_ka": 1})
    target = pipeline(joints_km=[*range(8, 41, 8), 45, 46.5, 48, *range(56, 90, 8)])
    document = study(source, target=target)
    in_faults, _in_operation = brute_force(document, cell_m=50, element_m=100)
    assert_same_highest(curves_of(document).fault, in_faults)
