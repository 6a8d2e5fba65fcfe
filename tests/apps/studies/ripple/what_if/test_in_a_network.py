"""A what-if for a point at a bus of a network."""

import pytest

from apps.assessments.models import Trial
from apps.assessments.selectors import latest_assessment
from tests.apps.support import form_values
from tests.support.cases import bank, case, finding


def test_what_if_keeps_the_bus(world):
    world.attach()
    assessment = latest_assessment(world.assessed(case(bank([2000]))))
    client, address = world.client(world.engineer), f"/assessments/{assessment.pk}/what-if/"
    page = client.post(address, form_values(client.get(address).text) | {"transmitter-level_pct": "4"}).url
    world.work()
    doubled = finding(Trial.objects.get().report_of("ripple"), "network_lowest_level").value
    assert doubled == pytest.approx(2 * finding(assessment.report_of("ripple"), "network_lowest_level").value)
    assert "Lowest level in the network" in client.get(page).text
