"""Random capacity studies against other descriptions of themselves, with less data, and with approvals."""

import pytest

from tests.properties.capacity import violations


@pytest.mark.parametrize("seed", range(36))
def test_a_random_capacity_study_has_every_property(seed):
    assert violations(seed) == []
