import copy
from pathlib import Path

import pytest

from engine.case.limits import LIMITS
from engine.report import verdict_of
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.study import TITLES
from tests.cases import (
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
from tests.engine import oracle
from tests.engine.plants import random_feed, random_plant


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


def test_the_next_detuning_that_works_is_offered():
    """8 % comes first in the catalogue, but the second solver finds it failing too."""
    least = {p: oracle.least_ohm(figure_4_1(p)["installation"]["equipment"], 20, 183.33) for p in (8, 12.5)}
    assert least[8] < 400 < least[12.5]
    found = remedy(figure_4_1(7), "detuning")
    assert (found.case, found.verdict, found.summary) == (figure_4_1(12.5), "pass", "Detune C1 to 12.5 %.")
    assert "457 V" in text(found)
    assert "cannot be added to existing capacitors" in text(found)
    assert found.curve.least_ohm[found.curve.frequency_hz.index(183.33)] == pytest.approx(
        least[12.5], rel=1e-5
    )


def test_only_the_bank_at_fault_is_changed():
    harmless, at_fault = transformer(load(100), bank([10], 8)), transformer(load(300), bank([40] * 4, 7))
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
    report = report_of(figure_4_1(14, emissions=[{"frequency_hz": 183, "voltage_pct": 1}]))
    assert (report.verdict, report.remedies) == ("fail", [])
    assert "No detuning, blocking circuit or smaller bank" in report.no_remedy.render()
    assert report_of(figure_4_1(14)).no_remedy is None


def test_an_offered_remedy_never_fails_not_even_mistuned():
    kinds = []
    for seed in range(40):
        equipment, hz = random_plant(seed)
        grid = {"feed": random_feed(seed), "transmitter": {"nominal_kv": 110, "level_pct": 2}}
        grid |= {"measured_level_pct": 1.8, "operate_level_pct": 0.8}
        document = case(*equipment, kva=800, hz=hz, rulebook=[PNE, "tor-d3"][seed % 2], grid=grid)
        old = {circuit["tuned_hz"] for circuit in circuits(document)}
        for found in report_of(document).remedies:
            kinds.append(found.kind)
            assert verdict_of(findings_of(found.case)) == found.verdict != "fail"
            for factor in (0.98, 1.02) if found.kind == "blocking_circuit" else ():
                mistuned = copy.deepcopy(found.case)
                for circuit in circuits(mistuned):
                    circuit["tuned_hz"] *= 1 if circuit["tuned_hz"] in old else factor
                assert verdict_of(findings_of(mistuned)) != "fail"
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
