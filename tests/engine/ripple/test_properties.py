"""One plant has one verdict, and neither a gap in the data nor a token makes it pass."""

import pytest

from tests.properties.plants import violations


@pytest.mark.parametrize("seed", range(30))
def test_a_random_plant_keeps_the_three_properties(seed):
    assert violations(seed) == []
