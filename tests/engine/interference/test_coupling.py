"""The coupling against the printed tables of SfB TE 1 (2024) and against closed forms."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from engine.interference.coupling import element_coupling
from engine.interference.earth_return import line_ohm_per_km
from tests.support.cases import finding, report_of
from tests.support.studies import (
    MAST,
    PHASE_CURRENTS,
    cable,
    fault,
    overhead,
    railway,
    section,
    study,
    table_3_1,
    v_per_ka_km,
)


def volts(*sources, finding_id="fault_emf_equipment", **fields):
    return finding(report_of(study(*sources, **fields)), finding_id).value


@pytest.mark.parametrize(("start", "end", "printed"), [(5, 5, 310.6), (5, 2000, 34.4), (30, 200, 127.0)])
def test_table_a4_1(start, end, printed):
    assert volts(overhead(section(start, end), fault=fault())) == pytest.approx(printed, rel=0.01)


def test_table_a4_2_and_the_expectation_factor_of_a_railway_fault():
    report = report_of(study(railway(section(5, 100), fault=fault(), normal={"current_ka": 1})))
    assert finding(report, "normal_emf").value == pytest.approx(65.4, rel=0.01)
    assert finding(report, "fault_emf_equipment").value == pytest.approx(0.7 * 65.4, rel=0.01)


def test_table_3_1_with_its_first_row_corrected():
    table = report_of(table_3_1()).curves.sources[0].table
    assert table.total_v_per_ka == pytest.approx(74.2, rel=0.005)
    assert table.v_per_ka_km[0] == pytest.approx(215.5, abs=0.06)
    assert table.total_v_per_ka == pytest.approx(74.5, abs=0.06)
    assert table.product[0] == pytest.approx(0.135, abs=1e-4)
    assert table.reciprocal[0] == pytest.approx(0.1552, abs=1e-4)
    assert table.used[0] == pytest.approx(0.1552, abs=1e-4)
    assert table.product[1] == 0.225
    assert table.used[1] == table.product[1]


@pytest.mark.parametrize(("start", "end", "excess"), [(10, 40, 0.04), (100, 400, 0.10)])
def test_a_section_takes_the_integral_mean_and_not_the_geometric_distance(start, end, excess):
    mean = volts(overhead(section(start, end), fault=fault()))
    assert mean == pytest.approx(quad(v_per_ka_km, start, end)[0] / (end - start), rel=1e-9)
    assert v_per_ka_km(math.sqrt(start * end)) / mean - 1 == pytest.approx(excess, abs=0.006)


def test_a_section_that_runs_backwards_subtracts():
    found = volts(overhead(section(20, km=3), section(200, backwards=True), fault=fault()))
    assert found == pytest.approx(3 * v_per_ka_km(20) - v_per_ka_km(200))


def test_long_parallel_lines_in_closed_form():
    closed = line_ohm_per_km(np.array(200.0), (0, 0), 50, 50)
    assert 1000 * closed == pytest.approx(44.505 + 76.780j, abs=0.001)
    along = quad(lambda s: element_coupling(np.hypot(200, s), 50, 50), 0, np.inf, complex_func=True)[0]
    assert 2000 * along == pytest.approx(complex(closed), rel=1e-4)


def test_the_polynomial_is_18_percent_off_near_8_4():
    metres = np.array(8.4 / math.sqrt(8e-7 * math.pi**2))
    exact = 1000 * abs(line_ohm_per_km(metres, (0, 0), 50, 50))
    by_polynomial = volts(overhead(section(float(metres)), fault=fault()))
    assert abs(by_polynomial / exact - 1) == pytest.approx(0.18, abs=0.01)


def test_table_a4_3_for_a_flat_cable():
    normal = {"current_ka": 0.1, "phases_m": [[-0.07, 0], [0, 0], [0.07, 0]]}
    turn = np.exp(2j * np.pi / 3)
    closed = 2 * math.pi * 50 * 2e-4 * 100 * abs(np.log([0.27, 0.2, 0.13]) @ turn ** np.arange(3))
    found = volts(cable(section(0.2), normal=normal), finding_id="normal_emf")
    assert found == pytest.approx(4.00, rel=0.01)
    assert found == pytest.approx(closed, rel=1e-3)


def shallow_v_per_ka_km(target):
    """The mast with an earth wire at 45 m, by ωµ₀/8 + jωµ₀/2π · ln(658/d), which leaves the heights out."""

    def coupling(a, b):
        apart_m = math.dist(a, b) or 0.0085  # to itself, a wire counts its geometric mean radius
        return math.pi**2 * 50e-4 + 1j * 2 * math.pi * 50 * 2e-4 * math.log(658 / apart_m)

    def from_the_phases(place):
        return np.array([coupling(place, phase) for phase in MAST]) @ PHASE_CURRENTS

    wire = (0, 45)
    wire_current = -from_the_phases(wire) / (coupling(wire, wire) + 0.12)
    return 1000 * abs(from_the_phases(target) + coupling(target, wire) * wire_current)


@pytest.mark.parametrize("metres", [0, 5, 10, 20, 30, 50, 100])
def test_equation_18a_holds_with_the_product_under_the_root(metres):
    def term(x, y):
        x1, y1 = MAST[0]
        wire = math.log(658**2 / (45**2 + metres**2)) * math.log(
            ((45 - y) ** 2 + x**2) / ((45 - y1) ** 2 + x1**2)
        )
        return 22 * math.log((y**2 + (metres - x) ** 2) / (y1**2 + (metres - x1) ** 2)) - wire

    a, b = term(*MAST[1]), term(*MAST[2])
    full = shallow_v_per_ka_km((metres, 0))
    assert 1.4 * math.sqrt(a * a + b * b - a * b) == pytest.approx(full, rel=0.08)


def test_soil_is_found_again_from_measurements():
    measurements = [
        {
            "frequency_hz": hz,
            "distance_m": 100,
            "length_km": 1,
            "current_a": 2,
            "voltage_v": 0.002 * v_per_ka_km(100, hz, soil=200 * (hz / 50) ** -0.2),
        }
        for hz in (100, 400, 800)
    ]
    report = report_of(study(overhead(section(100), fault=fault()), soil_measurements=measurements))
    assert finding(report, "soil_resistivity").value == pytest.approx(200)
    assert f"{200 * (16.7 / 50) ** -0.2:.0f} Ω·m at 16.7 Hz" in finding(report, "soil_resistivity").message
    assert finding(report, "fault_emf_persons").value == pytest.approx(v_per_ka_km(100, soil=200))
