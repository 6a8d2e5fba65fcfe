"""A finding's words agree with its value and its status, and a transformer without a ratio is doubted."""

import pytest

from engine.case.limits import describe_limit
from engine.report.document import verdict_of
from tests.engine.ripple.test_appliances import VILLAGE, house
from tests.support.cases import bank, case, figure_4_1, finding, findings_of, ids, load, transformer


@pytest.mark.parametrize(
    ("equipment", "finding_id", "words"),
    [
        ([load(10)], "lv_level_rise", "does not rise. It stays at least {} % lower."),
        (
            [bank([10], 0, switching="fixed")],
            "level_drop",
            "does not lower the signal. It stays at least {} %",
        ),
        (
            [bank([10], 0, switching="fixed")],
            "lv_level_drop",
            "does not drop. It stays at least {} % higher.",
        ),
    ],
)
def test_a_negative_drop_or_rise_is_told_as_a_change_the_other_way(equipment, finding_id, words):
    change = finding(findings_of(house(*equipment)), finding_id)
    assert change.value < 0
    assert words.format(f"{-change.value:.3g}") in change.message


def test_a_drop_of_nothing_has_no_figure():
    drop = finding(findings_of(house(bank([10], 0))), "level_drop")
    assert drop.message == "The installation does not lower the signal."


def test_a_negative_limit_is_explained():
    weak = VILLAGE | {"operate_level_pct": 1.6}
    drop = finding(findings_of(case(load(10), kva=30, kv=0.4, hz=283.33, grid=weak)), "lv_level_drop")
    assert drop.status == "fail"
    assert "too weak in medium voltage already" in drop.message


def test_a_factor_that_does_not_decide_does_not_read_like_a_failure():
    factor = finding(findings_of(figure_4_1(7)), "simplified_impedance_factor")
    assert factor.value < factor.limit
    assert "required" not in factor.message
    assert "for information only" in factor.message


def test_sigma_has_no_unit():
    assert describe_limit("sigma_below_250_hz", 2.5).render().endswith(": 2.5")


def test_a_transformer_with_equal_voltages_gives_a_warning():
    findings = findings_of(house(transformer(load(20), kva=50, uk=4)))
    assert verdict_of(findings) == "pass"
    assert finding(findings, "plausibility").warns
    assert "Secondary voltage of T1: 0.4 kV" in finding(findings, "plausibility").message


def test_a_plant_that_fails_in_medium_voltage_does_not_pass_at_a_point_in_low_voltage():
    strong = {"feed": [transformer(kva=2500, uk=4)], "transmitter": {"nominal_kv": 20}}
    findings = findings_of(case(transformer(load(300), bank([40] * 3, 7)), kv=0.4, grid=strong))
    assert [each.id for each in findings if each.status in ("review", "fail")] == ["plausibility"]
    assert "Check the connection point" in finding(findings, "plausibility").message


def test_equal_voltages_are_doubted_above_low_voltage_too():
    assert finding(findings_of(case(transformer(load(300), kv=20))), "plausibility").warns


@pytest.mark.parametrize(("transmitter", "is_doubted"), [({}, False), ({"nominal_kv": 0.4}, True)])
def test_a_feeds_transformer_is_doubted_only_if_its_primary_voltage_is_stated(transmitter, is_doubted):
    findings = findings_of(house(load(10), grid={"transmitter": transmitter}))
    assert ("plausibility" in ids(findings)) == is_doubted
