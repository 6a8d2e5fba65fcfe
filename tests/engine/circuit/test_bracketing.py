"""The envelope of a bank with very many positions, against the extremes of all its states."""

import random

import numpy as np
import pytest

from engine.circuit.bracketing import has_large_switch
from engine.circuit.envelope import envelope
from engine.circuit.tree import admittance_table
from tests.engine.plants import circuit_of
from tests.support.cases import bank, line, load, motor, transformer

FREQUENCIES = np.geomspace(50, 2500, 150)


def random_circuit(seed):
    """Eleven unequal steps, often without losses or anything beside them, so that resonances are sharp."""
    chance = random.Random(seed)
    steps = [round(chance.uniform(5, 100), 3) for _ in range(11)]
    equipment = [bank(steps, chance.choice([0, 7, 14]), quality_factor=chance.choice([30, 1e9]))]
    equipment += chance.choice([[], [load(300)], [motor(100)], [load(2, min_power_kw=2)]])
    match seed % 3:
        case 0:
            return circuit_of(equipment, kv=0.4)
        case 1:
            return circuit_of([line(*equipment, km=0.5, c_nf_per_km=400)], kv=0.4)
    return circuit_of([transformer(*equipment, kva=1000, r_over_x=chance.choice([0, 0.1]))])


@pytest.mark.parametrize("seed", range(24))
def test_the_extremes_are_those_of_all_states(seed):
    circuit = random_circuit(seed)
    table = admittance_table(circuit, FREQUENCIES)
    table[table == 0] = np.nan
    curves = envelope(circuit, FREQUENCIES)
    assert has_large_switch(circuit)
    assert curves.least == pytest.approx(1 / np.nanmax(abs(table), axis=1), rel=1e-7)
    assert curves.greatest == pytest.approx(1 / np.nanmin(abs(table), axis=1), rel=1e-7)
    assert curves.least_phase_deg == pytest.approx(-np.nanmax(np.angle(table, deg=True), axis=1), abs=1e-5)
    assert curves.greatest_phase_deg == pytest.approx(-np.nanmin(np.angle(table, deg=True), axis=1), abs=1e-5)


def test_a_tiny_step_is_found_though_the_samples_near_it_are_past_the_resonance():
    chance = random.Random(1)
    steps = [0.5, *(round(chance.uniform(20, 150), 3) for _ in range(10))]
    circuit = circuit_of([transformer(bank(steps, 0), kva=400, uk=6)])
    tiny_step_alone = admittance_table(circuit, FREQUENCIES)[:, 1]
    assert has_large_switch(circuit)
    assert envelope(circuit, FREQUENCIES).greatest == pytest.approx(1 / abs(tiny_step_alone), rel=1e-7)
