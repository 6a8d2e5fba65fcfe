"""The remedies that a failing case is offered, and that each of them really holds."""

import copy
import math
import re
from pathlib import Path

import pytest

from engine.case.limits import LIMITS
from engine.report.document import verdict_of
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.titles import TITLES
from tests.engine import oracle
from tests.engine.plants import at_corners, random_feed, random_plant
from tests.support.cases import (
    PNE,
    bank,
    case,
    figure_4_1,
    finding,
    findings_of,
    load,
    power_station,
    report_of,
    transformer,
)


def remedy(document, kind):
    (found,) = [each for each in report_of(document).remedies if each.kind == kind]
    return found


def elements(equipment):
    for element in equipment:
        yield element
        yield from elements(element.get("equipment", ()))


def circuits(document):
    return [
        each for each in elements(document["installation"]["equipment"]) if each["type"] == "blocking_circuit"
    ]


def text(found):
    return " ".join(detail.render() for detail in found.details)


def test_the_next_detuning_of_the_catalogue_is_offered_first():
    """12.5 % would hold too, by the second solver, but is only a further choice."""
    least = {p: oracle.least_ohm(figure_4_1(p)["installation"]["equipment"], 20, 183.33) for p in (12.5, 14)}
    assert least[12.5] > 400
    found, *others = report_of(figure_4_1(7)).remedies
    assert found.case == figure_4_1(14)
    assert found.summary == "Detune C1 to 14 %."
    assert found.recommended
    assert not any(each.recommended for each in others)
    assert "4 × 40 kvar" in text(found)
    assert "465 V. Order those of C1 rated for at least 480 V" in text(found)
    assert "cannot be added to existing capacitors" in text(found)
    assert found.curve.least_ohm[found.curve.frequency_hz.index(183.33)] == pytest.approx(least[14], rel=1e-5)


def test_a_detuning_that_holds_only_as_rated_is_not_offered():
    """With 7 % the factor is 0.403 as rated, and 0.34 at a corner."""
    plant = transformer(load(504, cos_phi=0.85), bank([50] * 4, 5.67), kva=630, uk=4)
    assert remedy(case(plant, kva=630, hz=216.67), "detuning").summary == "Detune C1 to 14 %."


def test_a_bank_entered_by_its_tuning_is_detuned_too():
    tuned = {"type": "capacitor_bank", "steps_kvar": [25] * 4, "tuned_hz": [210] * 4}
    assert remedy(case(transformer(load(300), tuned), hz=283.33), "detuning").summary == "Detune C1 to 7 %."


def test_a_huge_capacitor_is_ordered_behind_a_coupling_transformer():
    found = remedy(figure_4_1(7), "blocking_circuit")
    (circuit,) = circuits(found.case)
    ratio, mh, uf = map(
        float, re.search(r"1 : (\d+), with ([\d.]+) mH and ([\d.]+) µF", text(found)).groups()
    )
    assert uf * ratio**2 > 10_000
    assert uf < 10_000
    assert mh == pytest.approx(circuit["inductance_mh"] * ratio**2, rel=1e-3)
    assert 1 / (2 * math.pi * math.sqrt(mh * uf * 1e-9)) == pytest.approx(183.33, rel=1e-3)


def test_no_bank_is_offered_that_keeps_less_than_half():
    """From 250 Hz only 10 kvar may be plain."""
    report = report_of(case(transformer(load(300), bank([10] * 4, 0)), hz=283.33))
    assert "smaller_bank" not in [each.kind for each in report.remedies]


def test_only_the_bank_at_fault_is_changed():
    harmless = transformer(load(100), bank([10], 8))
    at_fault = transformer(load(300), bank([40] * 4, 7))
    found = remedy(case(harmless, at_fault, kva=1000), "detuning")
    assert found.case["installation"]["equipment"][0] == harmless


def test_a_smaller_bank_states_what_is_lost():
    found = remedy(case(transformer(load(800), bank([100] * 4, 0), kva=1000, uk=4), kva=1000), "smaller_bank")
    assert found.summary == "Reduce C1 to 300 kvar, which loses 100 kvar of compensation."


def test_the_power_station_gets_blocking_circuits_at_its_generators():
    """As PNE 33 3430-6:2011, 3.2, example 1, prescribes."""
    found = remedy(power_station(km=20), "blocking_circuit")
    assert [circuit["equipment"][0]["type"] for circuit in circuits(found.case)] == ["generator"] * 2
    assert "3849 A at 10.5 kV" in text(found)
    assert "Harmonic 5: series resonance" in text(found)
    assert finding(findings_of(found.case), "blocking_circuit").value <= 10


def test_a_blocking_circuit_moves_up_where_the_loads_absorb():
    found = remedy(case(transformer(load(400), kva=4000), kva=100), "blocking_circuit")
    assert found.summary == "Add a blocking circuit right below T1."


def test_each_failing_frequency_gets_its_circuit():
    found = remedy(figure_4_1(0, hz=[383.33, 1050]), "blocking_circuit")
    assert sorted(circuit["tuned_hz"] for circuit in circuits(found.case)) == [383.33, 1050]


def test_if_nothing_helps_the_report_says_so():
    report = report_of(figure_4_1(7, emissions=[{"frequency_hz": 183, "voltage_pct": 1}]))
    assert report.verdict == "fail"
    assert report.remedies == []
    assert "No detuning, blocking circuit or smaller bank" in report.no_remedy.render()
    assert report_of(figure_4_1(14)).no_remedy is None


def kvar_of(document):
    return [
        sum(each["steps_kvar"])
        for each in elements(document["installation"]["equipment"])
        if "steps_kvar" in each
    ]


def in_single_branches(equipment):
    """Whether the second solver knows all of its banks."""
    return not any("second_detuning_pct" in each for each in elements(equipment))


def random_case_with_a_feed(seed):
    equipment, hz = random_plant(seed)
    grid = {"feed": random_feed(seed), "transmitter": {"nominal_kv": 110, "level_pct": 2}}
    grid |= {"measured_level_pct": 1.8, "operate_level_pct": 0.8}
    return case(*equipment, kva=800, hz=hz, rulebook=[PNE, "tor-d3"][seed % 2], grid=grid)


def assert_holds_at_the_corners(document, found):
    findings = findings_of(found.case)
    assert verdict_of(findings) == found.verdict
    assert found.verdict != "fail"
    assert not any(each.warns for each in findings if each.id == "tolerance")
    mended = found.case["installation"]["equipment"]
    if finding(findings, "impedance_factor").status == "pass" and in_single_branches(mended):
        (hz,) = document["grid"]["ripple_hz"]
        least_ohm = 0.4 * 500  # the limit times the base impedance of 800 kVA at 20 kV
        assert min(oracle.least_ohm(each, 20, hz) for each in at_corners(mended)) >= least_ohm


def assert_keeps_half_of_each_bank(document, found):
    for before, after in zip(kvar_of(document), kvar_of(found.case), strict=True):
        assert 2 * after >= before


def assert_holds_with_its_new_circuits_mistuned(document, found):
    old_hz = {circuit["tuned_hz"] for circuit in circuits(document)}
    for factor in (0.98, 1.02):
        mistuned = copy.deepcopy(found.case)
        for circuit in circuits(mistuned):
            if circuit["tuned_hz"] not in old_hz:
                circuit["tuned_hz"] *= factor
        assert verdict_of(findings_of(mistuned)) != "fail"


def test_an_offered_remedy_holds_when_mistuned_and_at_the_corners():
    kinds = []
    for seed in range(48):
        document = random_case_with_a_feed(seed)
        for found in report_of(document).remedies:
            kinds.append(found.kind)
            assert_holds_at_the_corners(document, found)
            assert_keeps_half_of_each_bank(document, found)
            if found.kind == "blocking_circuit":
                assert_holds_with_its_new_circuits_mistuned(document, found)
    assert len(kinds) > 40
    assert set(kinds) == {"detuning", "combined_detuning", "blocking_circuit", "smaller_bank"}


def test_the_manual_names_every_finding_and_limit():
    manual = (Path(__file__).parents[3] / "docs" / "ripple-rules.md").read_text(encoding="utf-8")
    assert [name for name in (*TITLES, *LIMITS) if f"`{name}`" not in manual] == []


def test_every_limit_of_a_rulebook_can_be_overridden():
    assert {name for rulebook in RULEBOOKS.values() for name in rulebook.limits} == set(LIMITS)
    assert all(
        value in LIMITS[name].span for each in RULEBOOKS.values() for name, value in each.limits.items()
    )
