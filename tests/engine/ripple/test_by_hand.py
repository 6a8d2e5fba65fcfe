import pytest

from tests.cases import (
    PNE,
    bank,
    case,
    figure_4_1,
    finding,
    generator,
    inverter,
    load,
    report_of,
    transformer,
)

FILTER = {"type": "capacitor_bank", "steps_kvar": [10], "tuned_hz": [345]}


@pytest.mark.parametrize(
    ("document", "rule"),
    [
        (figure_4_1(0), "plain_capacitors"),
        (figure_4_1(14, hz=250), "detuning"),
        (case(transformer(load(300), FILTER)), "filter_absorption"),
        (case(transformer(generator(400))), "generation_at_connection"),
        (case(transformer(load(300), inverter(50))), "disturbance_at_ripple"),
        (figure_4_1(14, emissions=[{"frequency_hz": 183, "voltage_pct": 1}]), "disturbance_at_ripple"),
        (case(load(30), bank([10], 14), kv=0.4), "lv_level_drop"),
        (figure_4_1(14, rulebook=PNE), "lowest_level"),
        (figure_4_1(14, rulebook=PNE, hz=167), "scope"),
    ],
)
def test_a_rule_that_is_not_calculated_prevents_a_pass(document, rule):
    report = report_of(document)
    assert finding(report, rule).status == "review"
    assert report.verdict != "pass"
