"""The states that `rim` keeps reach as far as all states do."""

import random

import numpy as np
import pytest

from engine.circuit.rim import outermost_candidates, shape_of
from engine.circuit.tree import admittance_table
from tests.engine.plants import circuit_of
from tests.support.cases import bank, line, load, motor, transformer

FREQUENCIES = np.geomspace(50, 2500, 300)
DIRECTIONS = np.exp(2j * np.pi * np.arange(48) / 48)


def random_branch(seed):
    """Coarse steps, weak series elements and few losses bring the pole close to the states."""
    chance = random.Random(seed)
    steps = [chance.choice([10, 25, 50, 200, 400]) for _ in range(chance.randint(2, 4))]
    equipment = [
        bank(steps, chance.choice([0, 5.67, 7, 14]), quality_factor=chance.choice([10, 50, 500])),
        load(chance.choice([5, 100, 700, 3000]), cos_phi=chance.uniform(0.5, 1)),
        motor(chance.choice([10, 100, 400]), count=chance.randint(1, 4)),
        load(chance.choice([50, 400]), min_power_kw=20),
    ]
    chosen = chance.sample(equipment, chance.randint(2, 4))
    if seed % 4 == 0:
        return circuit_of([line(*chosen, km=chance.choice([0.1, 2]), c_nf_per_km=400)], kv=0.4).members[0]
    series = transformer(*chosen, kva=chance.choice([250, 1000]), r_over_x=chance.choice([0, 0.02, 0.2]))
    return circuit_of([series]).members[0]


def reach(admittances):
    return (admittances[..., None] * DIRECTIONS).real.max(axis=1)


@pytest.mark.parametrize("seed", range(40))
def test_no_state_reaches_further_than_the_candidates(seed):
    branch = random_branch(seed)
    expected = reach(admittance_table(branch, FREQUENCIES))
    found = np.full_like(expected, np.nan)
    for rows, candidates in outermost_candidates([branch], FREQUENCIES):
        found[rows] = reach(candidates)
    assert (np.abs(found - expected) <= 1e-9 * expected.max(axis=1, keepdims=True)).all()


def test_most_states_of_a_usual_substation_are_left_out():
    equipment = load(700, cos_phi=0.85), motor(100, count=3), bank([25, 50, 100, 100, 200], 7)
    (branch,) = circuit_of([transformer(*equipment, kva=1000)]).members
    kept = sum(candidates.size for _rows, candidates in outermost_candidates([branch], FREQUENCIES))
    assert kept < len(FREQUENCIES) * branch.state_count / 5


def test_a_branch_with_another_branch_behind_it_has_no_rim():
    (branch,) = circuit_of([transformer(load(100), line(load(50), km=0.1))]).members
    assert shape_of(branch) is None
