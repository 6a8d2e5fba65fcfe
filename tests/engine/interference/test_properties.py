"""What must hold for any study, on random ones."""

import pytest

from tests.properties.routes import violations


@pytest.mark.parametrize("seed", range(24))
def test_a_random_study_keeps_the_three_properties(seed):
    assert violations(seed) == []
