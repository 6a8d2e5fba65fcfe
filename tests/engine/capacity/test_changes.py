"""Rapid changes, trips and unbalance, against the formula d = 100 · S · |cos(ψ − φ)| / Sk."""

import math

import pytest

from tests.support.cases import bank, generator, inverter, load, motor
from tests.support.feeders import assessed, findings, on_cable

AT_ONE_MVA = {"feed": None, "short_circuit_mva": 1, "impedance_angle_deg": 60}


def d(kva, phi_deg):
    return kva / 10 * max(0.1, abs(math.cos(math.radians(60 - phi_deg))))


def angle(cos_phi):
    return math.degrees(math.acos(cos_phi))


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        (inverter(20), d(20, 180)),
        (inverter(20, cos_phi=0.95), d(20, 180 - angle(0.95))),
        (inverter(20, cos_phi=0.87), 0.2),
        (inverter(5, charging_kw=8), d(5, 180)),
        (inverter(3, phase="L2"), d(18, 180)),
        (load(40, cos_phi=0.8, step_kw=8), d(10, angle(0.8))),
        (motor(5, x=20, start_cos_phi=0.3, count=4), d(25, angle(0.3))),
        (motor(5, start_ratio=2, start_cos_phi=0.3), d(10, angle(0.3))),
        (generator(5, x=25, start_cos_phi=0.2), d(20, angle(0.2))),
        (bank([10, 25]), d(25, -90)),
    ],
)
def test_each_kind_of_unit_makes_its_step(unit, expected):
    found = findings(on_cable(unit, grid=AT_ONE_MVA))["rapid_change"]
    assert found.value == pytest.approx(expected)
    assert found.status == "pass"


@pytest.mark.parametrize(
    ("unit", "kva", "missing"),
    [
        (motor(8, x=20), 40, "start_cos_phi"),
        (load(5, appliance="heat_pump"), 40, "start_ratio"),
    ],
)
def test_a_start_of_unknown_angle_is_a_bound_that_cannot_fail(unit, kva, missing):
    found = findings(on_cable(unit, grid=AT_ONE_MVA))["rapid_change"]
    assert (found.value, found.status, found.bound) == (pytest.approx(kva / 10), "review", True)
    assert found.missing == [f"installation.equipment[0].{missing}"]


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        (inverter(70, cos_phi=0.9, charging_kw=70), d(70, 0)),
        (motor(40, start_ratio=0.5, start_cos_phi=0.3), d(40, angle(0.85))),
    ],
)
def test_a_unit_that_starts_or_feeds_in_gently_can_still_fail_by_its_other_step(unit, expected):
    found = findings(on_cable(unit, grid=AT_ONE_MVA))["rapid_change"]
    assert (found.value, found.status) == (pytest.approx(expected), "fail")


def test_a_greater_bound_hides_no_exact_failure():
    found = findings(on_cable(motor(10, x=10), load(70), grid=AT_ONE_MVA))["rapid_change"]
    assert (found.value, found.status) == (pytest.approx(d(70, 0)), "fail")


def test_an_export_limit_lowers_the_rise_but_not_the_trip():
    found = findings(on_cable(inverter(40), inverter(40), export_limit_kw=10, grid=AT_ONE_MVA))
    assert found["voltage_rise"].value == pytest.approx(d(10, 180))
    assert found["generation_trip"].value == pytest.approx(d(80, 180))


@pytest.mark.parametrize(("kva", "status"), [(10, "review"), (70, "fail")])
def test_short_circuit_power_alone_can_fail_the_rise_but_not_pass_it(kva, status):
    assert findings(on_cable(inverter(kva), grid=AT_ONE_MVA))["voltage_rise"].status == status


@pytest.mark.parametrize(("given_mva", "used_mva"), [(1, 1), (5, 1.6)])
def test_the_lower_of_the_given_and_the_feeds_short_circuit_power_wins(given_mva, used_mva):
    found = findings(on_cable(inverter(16), grid={"short_circuit_mva": given_mva}))
    assert found["generation_trip"].value == pytest.approx(1.6 / used_mva)


@pytest.mark.parametrize("grid", [{"short_circuit_mva": None}, {"short_circuit_mva": None, "feed": None}])
def test_without_a_short_circuit_power_no_change_passes(grid):
    found = findings(on_cable(inverter(1), grid=grid))
    assert {found[name].status for name in ("rapid_change", "generation_trip")} == {"review"}
    assert found["rapid_change"].missing == ["grid.short_circuit_mva"]


@pytest.mark.parametrize(
    ("units", "kva", "status"),
    [
        ([load(3.6, phase="L1"), inverter(3, phase="L2")], 6.6, "fail"),
        ([load(3.6, phase="L1"), inverter(3, phase="L1")], 3.6, "pass"),
        ([load(3.68, phase=phase) for phase in ("L1", "L2", "L3")], 3.68, "pass"),
        ([load(3.6, phase="L1"), inverter(3, phase="unknown")], 6.6, "review"),
        ([inverter(3, charging_kw=3, phase="unknown")], 3, "pass"),
        ([inverter(4.6, phase="unknown")], 4.6, "fail"),
        ([motor(2, phase="L3", count=2)], 4, "fail"),
    ],
)
def test_unbalance_is_the_load_on_one_phase_plus_the_generation_on_another(units, kva, status):
    found = findings(on_cable(*units))["unbalance"]
    assert (found.value, found.status) == (pytest.approx(kva), status)


def test_each_setting_on_which_the_result_rests_is_a_condition():
    units = [
        inverter(3, cos_phi=0.9, phase="L1"),
        inverter(3, phase="L2"),
        motor(2, start_ratio=2),
        load(20, step_kw=4),
    ]
    report = assessed(on_cable(*units, export_limit_kw=0, import_limit_kw=11))
    conditions = " ".join(each.render() for finding in report.findings for each in finding.conditions)
    for wanted in (
        "below 0 kW",
        "below 11 kW",
        "cos φ of 0.9",
        "2 times",
        "4 kW at once",
        "U2 on L2",
        "same share",
    ):
        assert wanted in conditions


def test_the_power_factor_to_record_is_one_that_a_unit_is_set_to():
    assert findings(on_cable(inverter(10, cos_phi=0.9), inverter(5)))["cos_phi"].value == 0.9
