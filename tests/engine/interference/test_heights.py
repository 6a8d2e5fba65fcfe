"""The conductors' heights in the earth return, against Carson's integral summed another way."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import kv

from engine.interference.coupling import element_coupling
from engine.interference.earth_return import element_ohm_per_m2, line_ohm_per_km
from tests.support.cases import finding, report_of
from tests.support.studies import (
    MAST,
    PHASE_CURRENTS,
    STACKED,
    cable,
    carson_v_per_ka_km,
    fault,
    overhead,
    railway,
    section,
    study,
    v_per_ka_km,
)

LINE = [[0, 0], [16_000, 0]]
BESIDE = {"route": [[4000, 500], [12_000, 500]]}


def normal_v(source, **fields):
    return finding(report_of(study(source, **fields)), "normal_emf").value


def in_a_fault(kind=overhead, ka=40, method="integral", **fields):
    source = kind(route=LINE, fault=fault(ka, 0.6), **fields)
    return report_of(study(source, target=BESIDE, soil_ohm_m=1, method=method))


def test_a_conductor_20_m_high():
    assert 1000 * line_ohm_per_km(np.array(200.0), (20, 0), 50, 50) == pytest.approx(
        43.529 + 78.030j, abs=1e-3
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_table_equals_a_plain_quadrature(seed):
    rng = np.random.default_rng(seed)
    apart, soil = np.exp(rng.uniform(np.log((0.01, 0.1)), np.log((5000, 100_000))))
    heights = rng.uniform(2, 60), rng.choice([-1, 0, 6])
    hz = rng.choice([16.7, 50])
    found = 1000 * line_ohm_per_km(np.array(apart), heights, hz, soil)
    assert found == pytest.approx(carson_v_per_ka_km(apart, *heights, hz, soil), rel=1e-5)


@pytest.mark.parametrize("soil", [0.1, 50, 100_000])
def test_at_ground_level_the_tables_give_the_closed_forms(soil):
    metres = np.geomspace(1, 50_000, 40)
    z = metres * np.sqrt(8e-7j * math.pi**2 * 50 / soil)
    closed = 1000 * soil / (math.pi * metres**2) * (1 - z * np.nan_to_num(kv(1, z)))
    assert line_ohm_per_km(metres, (0, 0), 50, soil) == pytest.approx(closed, rel=1e-4, abs=0)
    element = element_coupling(metres, 50, soil)
    assert element_ohm_per_m2(metres, (0, 0), 0.1, 50, soil) == pytest.approx(element, rel=1e-4, abs=0)


@pytest.mark.parametrize("heights", [(20, 0), (30, -1), (-1, -1.5), (6, -6)])
def test_the_elements_of_a_long_line_add_up_to_it(heights):
    def element(along):
        return element_ohm_per_m2(np.hypot(80, along), heights, 0.1, 50, 20)

    summed = (
        2000 * quad(element, 0, 1e6, points=(100, 1e3, 1e4, 1e5), epsabs=0, epsrel=1e-6, complex_func=True)[0]
    )
    assert summed == pytest.approx(complex(line_ohm_per_km(np.array(80.0), heights, 50, 20)), rel=1e-4)


@pytest.mark.parametrize("method", ["te1", "integral"])
def test_stacked_phases(method):
    source = overhead(section(300, km=14), normal={"current_ka": 2, "phases_m": STACKED})
    assert normal_v(source, method=method) == pytest.approx(2 * 14 * 1.0055, rel=1e-4)


def test_the_earth_wire_raises_the_voltage_in_normal_operation():
    def coupling(a, b):
        return carson_v_per_ka_km(abs(a[0] - b[0]) if a != b else 0.0085, a[1], b[1])

    def from_the_phases(place):
        return np.array([coupling(place, phase) for phase in MAST]) @ PHASE_CURRENTS

    wire = (0, 45)
    target = (20, 0)
    bare = from_the_phases(target)
    wire_current = -from_the_phases(wire) / (coupling(wire, wire) + 120)
    closed = 2 * abs(bare + coupling(target, wire) * wire_current)
    wires = [{"position_m": wire, "r_ohm_per_km": 0.12, "gmr_mm": 8.5}]
    source = overhead(section(20, km=2), normal={"current_ka": 1, "phases_m": MAST, "earth_wires": wires})
    assert normal_v(source) == pytest.approx(closed, rel=1e-5)
    assert closed > 60
    assert 2 * abs(bare) < 60


def test_a_section_that_runs_up_to_a_cable_takes_the_mean_of_its_sharp_field():
    cores = [[-0.1, -1], [0, -1], [0.1, -1]]

    def near_field(metres):
        return -62.832 * np.log(np.hypot(metres - np.array([-0.1, 0, 0.1]), 0.2)) @ PHASE_CURRENTS

    mean = quad(near_field, 0, 4, complex_func=True)[0] / 4
    source = cable(section(0, 4), normal={"current_ka": 1, "phases_m": cores})
    assert normal_v(source, target={"height_m": -0.8}) == pytest.approx(abs(mean), rel=1e-3)


@pytest.mark.parametrize(("kind", "height_m"), [(overhead, 20), (cable, -3), (railway, 6)])
def test_the_integral_takes_the_height_of_any_source(kind, height_m):
    found = finding(in_a_fault(kind, height_m=height_m, frequency_hz=50), "fault_emf_equipment")
    weight = 0.7 if kind is railway else 1
    expected = weight * 40 * 8 * abs(carson_v_per_ka_km(500, height_m, 0, soil=1))
    assert found.value == pytest.approx(expected, rel=0.005)


def test_the_method_te1_has_no_heights():
    found = finding(in_a_fault(method="te1", height_m=30), "fault_emf_equipment")
    assert found.value == pytest.approx(40 * 8 * v_per_ka_km(500, soil=1))


@pytest.mark.parametrize("unknown", [{}, {"height_m": -1}, {"height_m": 0}])
@pytest.mark.parametrize(("ka", "status"), [(25, "pass"), (40, "review")])
def test_an_overhead_line_of_unknown_height_is_also_tried_at_30_m(unknown, ka, status):
    report = in_a_fault(ka=ka, **unknown)
    found = finding(report, "fault_emf_equipment")
    (tried,) = (each.value for each in found.working if each.name == "trial_v")
    assert found.status == status
    assert found.missing == (["sources[0].height_m"] if status == "review" else [])
    assert tried == pytest.approx(ka * 8 * abs(carson_v_per_ka_km(500, 30, 0, soil=1)), rel=0.005)
    assert any("both lines to lie at ground level" in each.message for each in report.assumptions)


def test_a_line_that_fails_at_ground_level_fails():
    assert in_a_fault(ka=45).verdict == "fail"


def test_a_height_above_sea_level_does_not_pass():
    source = overhead(section(20), normal={"current_ka": 3, "phases_m": MAST})
    found = finding(report_of(study(source, target={"height_m": 420})), "normal_emf")
    assert found.status == "review"
    assert found.missing == ["target.height_m"]
