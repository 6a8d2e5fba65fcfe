"""Random networks against brute force, and against other descriptions of themselves."""

import pytest

from tests.properties.networks import violations


@pytest.mark.parametrize("seed", range(36))
def test_a_random_network_has_every_property(seed):
    assert violations(seed) == []
