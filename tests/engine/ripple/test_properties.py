"""One plant has one verdict, and neither a gap in the data nor a token makes it pass."""

import pytest

from tests.properties.plants import violations
from tests.properties.random_plants import random_house


@pytest.mark.parametrize("seed", range(30))
def test_a_random_plant_keeps_the_properties(seed):
    assert violations(seed) == []


@pytest.mark.parametrize("seed", range(10))
def test_a_random_house_keeps_the_properties(seed):
    assert violations(seed, random_house) == []
