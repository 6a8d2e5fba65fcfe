"""Real capacitors, reactors and blocking circuits differ from their ratings."""

import pytest

from engine.report.document import verdict_of
from tests.engine import oracle
from tests.engine.plants import at_corners
from tests.support.cases import PNE, bank, blocking, case, finding, findings_of, ids, line, load, transformer

FEED = [transformer(kva=400, uk=4), line(km=0.2, x=0.08)]


def narrow(**grid):
    """It holds as rated, with 0.403."""
    return case(
        transformer(load(504, cos_phi=0.85), bank([50] * 4, 7), kva=630, uk=4), kva=630, hz=216.67, grid=grid
    )


def test_a_plant_that_fails_only_at_a_corner_passes_with_a_warning():
    findings = findings_of(narrow())
    found = finding(findings, "tolerance")
    least_ohm = min(
        oracle.least_ohm(each, 20, 216.67) for each in at_corners(narrow()["installation"]["equipment"])
    )
    assert found.value == pytest.approx(least_ohm / (400 / 0.63))
    assert found.value == pytest.approx(0.33992, rel=1e-4)
    assert found.limit == 0.4
    assert found.warns
    assert verdict_of(findings) == "pass"


def test_the_operator_can_leave_that_plant_to_an_engineer():
    assert finding(findings_of(narrow(tolerance_needs_review=True)), "tolerance").status == "review"


def test_the_corners_are_settings():
    names = ("capacitance_below_pct", "capacitance_above_pct", "inductance_tolerance_pct")
    exact = [{"limit": name, "value": 0, "reason": "Measured parts"} for name in names]
    findings = findings_of(narrow(limit_overrides=exact))
    assert finding(findings, "tolerance").value == pytest.approx(finding(findings, "impedance_factor").value)


def test_a_plant_that_holds_at_each_corner_gets_no_warning():
    plant = transformer(load(320, cos_phi=0.85), bank([40] * 3, 14), uk=4)
    found = finding(findings_of(case(plant, grid={"tolerance_needs_review": True})), "tolerance")
    assert found.value == pytest.approx(0.75031, rel=1e-4)
    assert found.status == "info"
    assert not found.warns


def test_a_corner_does_not_change_the_rated_detuning():
    findings = findings_of(case(transformer(load(300), bank([40], 7)), hz=283.33))
    assert not finding(findings, "tolerance").warns


def test_without_capacitors_there_is_no_such_finding():
    assert "tolerance" not in ids(findings_of(case(transformer(load(300)))))


@pytest.mark.parametrize("rulebook", ["tor-d3", PNE])
def test_in_low_voltage_the_deciding_level_is_taken(rulebook):
    equipment = [load(80, cos_phi=0.8), bank([15, 15], 7)]
    grid = {
        "feed": FEED,
        "transmitter": {"nominal_kv": 20},
        "measured_level_pct": 1.8,
        "operate_level_pct": 0.8,
    }
    findings = findings_of(case(*equipment, kva=100, kv=0.4, hz=216.67, rulebook=rulebook, grid=grid))
    ratio = min(
        state[2].min()
        for each in at_corners(equipment)
        for state in oracle.feed_states(FEED, 20, 216.67, each)
    )
    # PNE judges the lowest level, and TOR the drop against medium voltage.
    expected = 1.8 * ratio if rulebook == PNE else 100 * (1 - ratio)
    assert finding(findings, "tolerance").value == pytest.approx(expected)


def blocked(*circuits_mh, hz=183.33):
    """The findings on a resonant bank behind blocking circuits of these inductances, in series."""
    behind = bank([50] * 4, 7)
    for mh in circuits_mh:
        behind = blocking(behind, hz=hz, mh=mh)
    return findings_of(case(transformer(load(400, cos_phi=0.85), behind, kva=630, uk=6), kva=500))


def test_a_blocking_circuit_that_holds_only_when_tuned_exactly_needs_review():
    findings = blocked(0.004)
    assert finding(findings, "impedance_factor").status == "pass"
    assert finding(findings, "blocking_circuit").status == "review"
    assert "0.233" in finding(findings, "blocking_circuit").message


@pytest.mark.parametrize(
    ("circuits_mh", "status"), [([0.2], "info"), ([200], "review"), ([0.15, 0.15], "review")]
)
def test_a_drop_above_10_percent_needs_review_also_in_two_parts(circuits_mh, status):
    """200 kvar draw 289 A, at which 0.236 mH drop a tenth of the voltage."""
    assert finding(blocked(*circuits_mh), "blocking_circuit").status == status


def test_a_circuit_that_is_rated_a_little_off_the_signal_still_blocks_when_mistuned():
    plant = transformer(load(400, cos_phi=0.85), blocking(bank([60] * 4, 0), hz=184, mh=0.15), kva=630, uk=6)
    assert verdict_of(findings_of(case(plant, kva=500))) == "pass"
