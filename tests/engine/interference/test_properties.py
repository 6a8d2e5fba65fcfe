"""What must hold for any study, on random ones."""

import pytest

from tests.properties.random_studies import Dice, random_study
from tests.properties.routes import violations

SEEDS = range(24)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_study_keeps_the_three_properties(seed):
    assert violations(seed) == []


@pytest.mark.parametrize("field", ["soil_layers", "pipe", "earths", "joints_km"])
def test_those_studies_hold_pipes_and_layers(field):
    assert any(f"'{field}'" in str(random_study(Dice(seed))) for seed in SEEDS)
