"""Sharing work among a site's variants changes no result."""

import random

import numpy as np
import pytest

from engine import parse_case
from engine.case.places import place_equipment
from engine.circuit.build import Modelling, build_bus
from engine.circuit.deviation import Deviation
from engine.circuit.envelope import envelope, envelopes
from engine.circuit.memo import Memo
from engine.circuit.switching import settings_of
from engine.circuit.workshop import Workshop
from engine.circuit.worst_case import greatest_admittance
from tests.engine.plants import random_plant
from tests.support.cases import bank, case, load, six_transformers, transformer

FREQUENCIES = np.geomspace(100, 1500, 9)
FIRST, SECOND = ("installation", "equipment", 0), ("installation", "equipment", 1)


def places_of(equipment, kv=20):
    return place_equipment(parse_case(case(*equipment, kv=kv)).installation.equipment, kv)


def results_of(circuit, hz):
    worst = greatest_admittance(circuit, hz)
    least = envelope(circuit, FREQUENCIES, most_exact_states=8).least
    return worst.ceiling, settings_of(worst.state), least.tolist()


@pytest.mark.parametrize("most_bytes", [0, 20_000, 10**9])
@pytest.mark.parametrize("seed", range(6))
def test_each_variant_has_the_results_of_a_circuit_of_its_own(seed, most_bytes):
    equipment, hz = random_plant(seed)
    other, _ = random_plant(seed + 100)
    variants = [equipment, [*equipment, *other], [*other, *equipment], [*equipment, *equipment]]
    modellings = [
        Modelling(),
        Modelling(motor_reactance_factor=0.8),
        Modelling(simplified=True),
        Modelling(simplified=True, with_lines=False),
        Modelling(deviation=Deviation(capacitance=1.1)),
        Modelling(deviation=Deviation(inductance=0.97)),
    ]
    workshop = Workshop(Memo(most_bytes))
    chance = random.Random(seed)
    for _ in range(8):
        places, modelling = places_of(chance.choice(variants)), chance.choice(modellings)
        shared = workshop.build(workshop.adopt(places), modelling)
        assert results_of(shared, hz) == results_of(build_bus(places, modelling), hz)


def test_equal_blocking_circuits_are_told_apart_by_their_mistuning():
    blocked = {
        "type": "blocking_circuit",
        "tuned_hz": 217,
        "inductance_mh": 50,
        "equipment": [bank([300, 500], 0)],
    }
    workshop, places = Workshop(), places_of([blocked, blocked])
    for tunings in ({}, {FIRST: 0.98}, {SECOND: 0.98}, {FIRST: 0.98, SECOND: 1.02}):
        modelling = Modelling(deviation=Deviation(tunings=tunings))
        shared = workshop.build(workshop.adopt(places), modelling)
        assert results_of(shared, 217) == results_of(build_bus(places, modelling), 217)


def test_a_branch_that_stays_the_same_is_not_built_again():
    workshop, kept = Workshop(), transformer(load(100), bank([50, 50], 7))
    one, other = (
        workshop.build(workshop.adopt(places_of([kept, transformer(load(kw))])), Modelling())
        for kw in (10, 20)
    )
    assert one.members[0] is other.members[0]
    assert one.members[1] is not other.members[1]


def test_busbars_that_are_swept_together_keep_their_own_frequencies():
    workshop = Workshop()
    all_six, five = (
        workshop.build(workshop.adopt(places_of(six_transformers()[:count])), Modelling()) for count in (6, 5)
    )
    asked = {all_six: FREQUENCIES[::-1], five: FREQUENCIES[:4] + 1}
    together = envelopes(asked)
    for count, circuit in ((6, all_six), (5, five)):
        alone = envelope(build_bus(places_of(six_transformers()[:count]), Modelling()), asked[circuit])
        assert together[circuit].least == pytest.approx(alone.least, rel=1e-12)


def test_a_full_memo_forgets_what_was_asked_for_longest_ago():
    memo = Memo(most_bytes=2)
    memo.keep("old", 1, size=1)
    memo.keep("unused", 2, size=1)
    memo.recall("old")
    memo.keep("new", 3, size=1)
    assert [memo.recall(key) for key in ("old", "unused", "new")] == [1, None, 3]
