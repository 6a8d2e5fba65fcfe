"""Voltages and loadings on a feed, against the closed form of one resistive cable."""

import math

import pytest

from tests.support.cases import (
    FURTHER_ELEMENTS,
    bank,
    blocking,
    generator,
    inverter,
    line,
    load,
    motor,
    transformer,
)
from tests.support.feeders import amperes_for, assessed, cable, end_voltage_pct, findings, on_cable


def test_a_load_lowers_the_voltage_from_the_low_end_of_the_swing():
    found = findings(
        on_cable(load(30), existing=[load(50)], grid={"supply_swing_pct": 2, "heavy_load_pct": 80})
    )
    before, after = end_voltage_pct(40, supply_pct=98), end_voltage_pct(70, supply_pct=98)
    assert found["lowest_voltage"].value == pytest.approx(after, abs=1e-6)
    assert found["voltage_drop"].value == pytest.approx(before - after, abs=1e-6)
    assert found["lowest_voltage"].working[0].value == pytest.approx(before, abs=1e-6)


def test_the_rise_counts_existing_generation_and_starts_from_light_load():
    found = findings(on_cable(inverter(20), existing=[load(50), inverter(40)], grid={"generation_pct": 75}))
    assert found["highest_voltage"].value == pytest.approx(end_voltage_pct(5 - 30 - 20), abs=1e-6)
    assert found["voltage_rise"].value == pytest.approx(end_voltage_pct(-45) - end_voltage_pct(5), abs=1e-6)
    assert found["voltage_rise"].status == "fail"


def test_generation_above_the_transformer_is_no_part_of_the_rise():
    def rise(*in_medium_voltage):
        feed = [line(*in_medium_voltage, km=10, max_current_a=300), transformer(), cable()]
        return findings(on_cable(inverter(20), grid={"supply_kv": 20, "feed": feed}))["voltage_rise"].value

    assert rise(inverter(4000)) < rise()  # the voltage is 2 % higher, so the same power needs less current


def test_loading_is_the_current_over_the_rating_of_all_cables():
    feed = [cable(ohm=0.2, amperes=50) | {"count": 2}]
    found = findings(on_cable(load(70, step_kw=1), grid={"feed": feed}))["line_loading"]
    assert found.value == pytest.approx(amperes_for(70))
    assert found.status == "fail"


@pytest.mark.parametrize(("fields", "r_over_x"), [({}, 0.35), ({"r_over_x": 0.1}, 0.1)])
def test_a_transformer_to_low_voltage_has_its_resistance(fields, r_over_x):
    feed = [transformer(kva=100, uk=4, **fields)]
    found = findings(on_cable(inverter(80), grid={"supply_kv": 20, "feed": feed}))
    # |U|⁴ − (1 + 2·R·P)·|U|² + |Z|²·P² = 0, per unit of the transformer's rating.
    r, x, p = 0.04 * r_over_x, 0.04, 0.8
    half = (1 + 2 * r * p) / 2
    voltage = math.sqrt(half + math.sqrt(half**2 - (r**2 + x**2) * p**2))
    assert found["highest_voltage"].value == pytest.approx(100 * voltage, abs=1e-6)
    assert found["transformer_loading"].value == pytest.approx(100 * p / voltage, abs=1e-5)


def test_a_winding_of_420_volts_gives_105_percent_of_400():
    feed = [transformer(kva=5000, kv=0.42), cable()]
    found = findings(on_cable(inverter(1), grid={"supply_kv": 20, "feed": feed}))
    assert found["highest_voltage"].value == pytest.approx(end_voltage_pct(-1, supply_pct=105), abs=1e-3)


@pytest.mark.parametrize(
    ("equipment", "limit", "counted_kw"),
    [
        ([inverter(30), inverter(10)], 8, 8),
        ([inverter(5)], 8, 5),
        ([inverter(3, phase="L1"), inverter(2, phase="L2"), inverter(4)], None, 6 * 3 + 4),
        ([inverter(3, phase="L1"), inverter(2, phase="unknown")], None, 6 * 5),
        ([inverter(3, phase="L3")], 1, 6),
        ([generator(4, count=3)], None, 12),
    ],
)
def test_limits_and_single_phase_units_give_the_power_that_counts(equipment, limit, counted_kw):
    found = findings(on_cable(*equipment, export_limit_kw=limit))
    assert found["highest_voltage"].value == pytest.approx(end_voltage_pct(-counted_kw), abs=1e-6)


@pytest.mark.parametrize(("fields", "kw"), [({"charging_kw": 4}, 4), ({"appliance": "battery"}, 10)])
def test_a_battery_charges_at_heavy_load(fields, kw):
    assert findings(on_cable(inverter(10, **fields)))["lowest_voltage"].value == pytest.approx(
        end_voltage_pct(kw)
    )


def test_an_approved_plant_counts_in_full_with_its_own_limit_and_weight():
    approved = [{"equipment": [load(50)], "import_limit_kw": 20}, {"equipment": [load(3, phase="L1")]}]
    found = findings(on_cable(load(10), grid={"approved": approved, "heavy_load_pct": 50}))
    assert found["lowest_voltage"].value == pytest.approx(end_voltage_pct(20 + 18 + 10))


def test_what_an_approvals_contract_allows_beyond_its_equipment_counts_as_a_load():
    approved = {"equipment": [inverter(10), bank([20])], "contracted_kva": 50}
    listed = {"equipment": [load(0.95 * 40, cos_phi=0.95)]}
    found, wanted = (findings(on_cable(load(10), grid={"approved": [each]})) for each in (approved, listed))
    assert found["lowest_voltage"].value == pytest.approx(wanted["lowest_voltage"].value)


def test_an_approved_plant_in_medium_voltage_hangs_above_the_transformer():
    feed = [line(km=1, r=10, x=0, max_current_a=300), transformer(), cable()]
    grid = {"supply_kv": 20, "feed": feed, "approved": [{"equipment": [load(1000)], "nominal_kv": 20}]}
    before = findings(on_cable(load(10), grid=grid))["lowest_voltage"].working[0].value
    assert before == pytest.approx(100 * (1 + math.sqrt(1 - 4 * 10 * 1e6 / 20_000**2)) / 2)


def test_the_applicants_own_cable_is_solved_but_not_judged():
    found = findings(on_cable(cable(load(100, step_kw=1), ohm=0.1, amperes=10)))
    assert found["lowest_voltage"].value == pytest.approx((100 + end_voltage_pct(100, ohm=0.2)) / 2)
    assert found["line_loading"].status == "pass"


@pytest.mark.parametrize(("kw", "is_reported"), [(0.1, False), (0.2, True)])
def test_a_voltage_that_is_too_low_already_counts_only_if_it_is_noticeably_worsened(kw, is_reported):
    assert (end_voltage_pct(160) - end_voltage_pct(160 + kw) > 0.01) == is_reported
    found = findings(on_cable(load(kw), existing=[load(160)]))
    assert ("lowest_voltage" in found and found["lowest_voltage"].status == "fail") == is_reported


def test_the_least_step_over_a_limit_fails():
    assert findings(on_cable(load(0.02), existing=[load(143.99)]))["lowest_voltage"].status == "fail"


def test_a_load_past_the_cables_greatest_power_fails_for_want_of_a_solution():
    found = findings(on_cable(load(401, step_kw=1)))  # U₀² / 4R is 400 kW
    assert found["load_flow"].status == "fail"


def test_a_grid_without_a_solution_of_its_own_never_passes():
    report = assessed(on_cable(load(1), existing=[load(401)]))
    assert report.verdict == "review"
    assert "Even without the installation" in report.message


def test_the_worst_switching_state_decides():
    detour = {"name": "Detour", "feed": [cable(ohm=0.3)]}
    found = findings(on_cable(inverter(20), grid={"abnormal_feeds": [detour]}))
    assert found["highest_voltage"].value == pytest.approx(end_voltage_pct(-20, ohm=0.3))
    assert "Detour" in found["highest_voltage"].message
    assert found["generation_trip"].value == pytest.approx(100 * 20_000 * 0.3 / 400**2)


def test_complete_data_pass():
    assert assessed(on_cable(load(10), inverter(10), bank([5]))).verdict == "pass"


LEFT_OUT = [*FURTHER_ELEMENTS[2:], bank([5], switching="fixed"), blocking(load(1), hz=183, mh=1)]


@pytest.mark.parametrize(
    "document",
    [
        on_cable(load(10), grid={"complete": None}),
        on_cable(load(10), contracted_kva=11),
        on_cable(load(10), existing=[bank([5], switching="fixed")]),
        on_cable(load(10), grid={"approved": [{"equipment": [LEFT_OUT[0]]}]}),
        on_cable(load(50_000), grid={"nominal_kv": 110, "feed": [cable(ohm=1)], "short_circuit_mva": 9000}),
        *(on_cable(load(10), element) for element in LEFT_OUT),
    ],
)
def test_nothing_that_holds_passes_on_doubtful_data(document):
    found = findings(document)
    assert {found[name].status for name in ("load_flow", "lowest_voltage", "line_loading")} == {"review"}


def test_a_doubt_hides_no_failure():
    assert assessed(on_cable(inverter(60), grid={"complete": None})).verdict == "fail"


@pytest.mark.parametrize("feed", [None, []])
def test_without_anything_above_the_connection_point_nothing_passes(feed):
    found = findings(on_cable(load(1), grid={"feed": feed}))
    assert found["load_flow"].status == "review"
    assert found["load_flow"].missing == ["grid.feed"]


def test_without_the_swing_only_the_voltages_themselves_need_review():
    found = findings(on_cable(load(10), inverter(10), grid={"supply_swing_pct": None}))
    assert {name for name, each in found.items() if each.status == "review"} == {
        "highest_voltage",
        "lowest_voltage",
    }


def test_an_unrated_cable_needs_review_only_if_its_current_rises():
    grid = {"feed": [cable(load(100), amperes=None)]}
    assert findings(on_cable(load(1), grid=grid))["line_loading"].status == "review"
    assert "line_loading" not in findings(on_cable(inverter(5), grid=grid))


def test_an_override_sets_the_limit_and_is_listed():
    overrides = [{"limit": "voltage_rise_lv_pct", "value": 1, "reason": "Long feeder"}]
    report = assessed(on_cable(inverter(20), grid={"limit_overrides": overrides}))
    assert (report.findings[0].id, report.findings[0].status, report.findings[0].limit) == (
        "voltage_rise",
        "fail",
        1,
    )
    assert any("Long feeder" in each.message for each in report.assumptions)


@pytest.mark.parametrize(
    ("mva", "verdict", "warns"), [(0.3, "review", False), (0.7, "pass", True), (0.9, "pass", False)]
)
def test_a_short_circuit_power_below_the_feeds_own_is_a_warning_and_then_a_doubt(mva, verdict, warns):
    report = assessed(on_cable(load(1), grid={"short_circuit_mva": mva}))
    assert (report.verdict, bool(report.warnings)) == (verdict, warns)


@pytest.mark.parametrize(("kw", "verdict"), [(10, "pass"), (45, "review")])
def test_one_far_above_it_is_a_warning_and_settles_nothing_near_the_limit(kw, verdict):
    report = assessed(on_cable(load(kw), grid={"short_circuit_mva": 1600}))
    assert report.warnings
    assert report.verdict == verdict


@pytest.mark.parametrize("slip", [cable(ohm=0.0002), cable(amperes=99_999), transformer(kva=100_000)])
def test_a_feed_with_a_slip_of_unit_does_not_pass(slip):
    grid = {"supply_kv": 20, "feed": [transformer(), slip, cable()]}
    assert "wrong unit" in assessed(on_cable(load(1), grid=grid)).message


@pytest.mark.parametrize(
    ("own", "field"),
    [(cable(inverter(45), ohm=5), "length_km"), (transformer(inverter(45), kva=20), "rated_kva")],
)
def test_an_own_branch_that_would_swallow_the_feed_in_does_not_pass(own, field):
    assert findings(on_cable(own))["load_flow"].missing == [f"installation.equipment[0].{field}"]
    assert assessed(on_cable(load(1), grid={"approved": [{"equipment": [own]}]})).verdict == "review"


def test_an_import_limit_that_one_motor_breaks_does_not_pass():
    found = findings(on_cable(motor(10, start_ratio=1), import_limit_kw=5))
    assert found["load_flow"].missing == ["installation.import_limit_kw"]


def test_a_fuller_phase_elsewhere_hides_no_existing_unit_on_a_side_branch():
    side_branch = cable(inverter(4.6, phase="L2"), ohm=0.2)
    found = findings(on_cable(inverter(1), existing=[side_branch, inverter(4.7, phase="L1")]))
    assert found["voltage_rise"].value > end_voltage_pct(-6 * 4.6, ohm=0.3) - 100


def test_a_fuller_phase_with_less_active_power_hides_no_other():
    found = findings(on_cable(inverter(3.6, phase="L1"), inverter(3.68, phase="L2", cos_phi=0.9)))
    assert found["highest_voltage"].value == pytest.approx(end_voltage_pct(-6 * 3.6))
    assert found["generation_trip"].value == pytest.approx(6 * 3.6 / 16)


def test_feed_in_that_pulls_the_voltage_below_its_limit_fails():
    grid = {"feed": [line(r=0.003, x=1, max_current_a=1000)], "short_circuit_mva": 0.16}
    found = findings(on_cable(inverter(70), grid=grid))
    assert found["lowest_voltage"].status == "fail"
    # Over a reactance alone, P = U · √(U₀² − U²) / X.
    assert found["hosting_feed_in"].value == pytest.approx(160 * 0.9 * math.sqrt(1 - 0.9**2), rel=0.01)
