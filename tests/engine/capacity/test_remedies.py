"""Each remedy is the greatest that fits, and holds when its case is assessed on its own."""

import math

import pytest

from tests.support.cases import generator, inverter, line, load, motor
from tests.support.feeders import assessed, in_network, kw_for, on_cable, two_streets
from tests.support.networks import network_of

STIFF = {"existing": [inverter(30), load(100)]}
CASES = {
    "generation": on_cable(inverter(40, device_type="Demo 40"), contracted_kva=40, **STIFF),
    "demand": on_cable(load(100, step_kw=5), **STIFF),
    "start": on_cable(motor(20, x=16, start_cos_phi=0.6)),
    "step": on_cable(load(100)),
    "phases": on_cable(inverter(4.6, phase="L1")),
    "both ways": on_cable(inverter(40), load(100, step_kw=5), **STIFF),
    "inductive": on_cable(
        inverter(45), grid={"feed": [line(inverter(30), r=0.07, x=0.07, max_current_a=400)]}
    ),
    "full": on_cable(
        inverter(5), existing=[inverter(60)], grid={"limit_overrides": {"line_loading_pct": 90}}
    ),
}


def remedies(name):
    return {each.kind: each for each in assessed(CASES[name]).remedies}


def installation(name, kind):
    return remedies(name)[kind].case["installation"]


@pytest.mark.parametrize("name", CASES)
def test_each_remedy_passes_on_its_own_and_the_first_is_recommended(name):
    report = assessed(CASES[name])
    assert report.verdict == "fail"
    assert [each.recommended for each in report.remedies] == [True] + [False] * (len(report.remedies) - 1)
    assert {assessed(each.case).verdict for each in report.remedies} == {"pass"}


def test_the_export_limit_is_the_greatest_whole_kilowatt_and_the_only_change():
    # The rise counts from the voltage at light load, which is 10 kW.
    fitting_kw = kw_for(100 * (1 + math.sqrt(1 - 0.025)) / 2 + 3) + 10 - 30
    wanted = CASES["generation"]["installation"] | {"export_limit_kw": math.floor(fitting_kw)}
    assert installation("generation", "export_limit") == wanted


def test_the_import_limit_leaves_the_lowest_voltage():
    assert installation("demand", "import_limit")["import_limit_kw"] in (43, 44)  # 144 kW reach 90 % exactly


def test_a_smaller_plant_has_a_smaller_contract_and_is_no_longer_its_device_type():
    kw = installation("generation", "export_limit")["export_limit_kw"]
    assert installation("generation", "smaller_plant") == {"contracted_kva": kw, "equipment": [inverter(kw)]}


def test_a_smaller_plant_keeps_the_doubt_about_its_contract():
    report = assessed(on_cable(inverter(40), contracted_kva=90, **STIFF))
    assert {each.verdict for each in report.remedies} == {"review"}


def test_the_start_ratio_just_keeps_the_rapid_change():
    # 3 % of 1600 kVA, over 20 kVA at a cosine of 0.6, is a ratio of 4.
    assert installation("start", "lower_start_ratio")["equipment"][0]["start_ratio"] in (3.9, 4)


def test_the_step_just_keeps_the_rapid_change():
    assert installation("step", "smaller_steps")["equipment"][0]["step_kw"] in (47, 48)  # 3 % of 1600 kVA


def test_three_phases_remove_the_phase():
    assert installation("phases", "three_phases")["equipment"] == [inverter(4.6)]


def test_the_milder_power_factor_is_taken_where_it_is_enough():
    assert installation("inductive", "cos_phi")["equipment"][0]["cos_phi"] == 0.95


def test_measures_are_joined_where_none_is_enough_alone():
    assert list(remedies("both ways")) == ["several_measures", "smaller_plant"]


def test_no_import_limit_is_offered_within_which_the_motor_cannot_run():
    report = assessed(on_cable(motor(45, start_ratio=1, start_cos_phi=0.5), existing=[load(130)]))
    assert [each.kind for each in report.remedies] == ["smaller_plant"]


def test_the_nearest_buses_that_fit_are_offered_but_not_the_supply():
    network = network_of(**two_streets())
    report = assessed(in_network("B1", inverter(40)), network)
    others = [each for each in report.remedies if each.kind.startswith("other_bus")]
    assert [each.case["grid"]["network"]["bus"] for each in others] == ["Bar", "A1", "A2"]
    assert {assessed(each.case, network).verdict for each in others} == {"pass"}


def test_where_next_to_nothing_fits_the_limit_says_so_and_no_tiny_plant_is_offered():
    (remedy,) = assessed(CASES["full"]).remedies
    assert "Next to nothing" in remedy.details[-1].render()


def test_nothing_is_offered_where_next_to_nothing_fits():
    report = assessed(on_cable(load(11), existing=[load(200)]))
    assert [each.kind for each in report.remedies if each.kind == "import_limit"] == []


def test_the_greatest_plant_that_a_case_accepts_is_assessed():
    assert assessed(on_cable(generator(4e6, count=3))).verdict == "fail"
