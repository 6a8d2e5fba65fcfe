"""Importing a network, putting it to use, and attaching points to it."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.networks.models import NetworkVersion
from tests.support.cases import bank, case
from tests.support.networks import as_csv, town

SETTINGS = {"transmitter_bus": "MV", "injection": "parallel", "light_load_pct": "25"}
SETTINGS |= {"state-TOTAL_FORMS": "2", "state-INITIAL_FORMS": "0"}


def imported(world, data):
    client = world.client(world.engineer)
    address = client.post(
        f"/areas/{world.area.pk}/network/versions/", {"file": SimpleUploadedFile("a", data)}
    ).url
    assert "Waiting" in client.get(address).text
    world.work()
    return client, address


def test_the_template_is_a_network_whose_levels_can_be_shown(world):
    data = b"".join(world.client(world.engineer).get("/network-versions/template.xlsx").streaming_content)
    client, address = imported(world, data)
    assert "<span>buses 4</span>" in client.get(address).text
    page = client.post(address, SETTINGS).url
    world.work()
    assert "must give the area&#x27;s transmitted level" in client.get(page).text
    world.change(world.area, transmitter={"level_pct": 2}, operate_level_pct=0.8)
    client.post(page)
    world.work()
    assert "The signal serves 3 buses" in client.get(page).text


def test_a_faulty_file_says_why_and_cannot_be_used(world):
    client, address = imported(world, b"bus,kv\nA,high")
    assert "is not a number" in client.post(address, SETTINGS).text
    world.area.refresh_from_db()
    assert world.area.network is None


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"transmitter_bus": "Z"}, "transmitter_bus", "has no bus"),
        ({"state-1-name": "Detour", "state-1-open": "Line 1; line 9"}, "state-1-open", "no &#x27;line 9"),
        ({"state-0-open": "line 1"}, "state-0-name", "required"),
    ],
)
def test_a_setting_that_does_not_fit_appears_at_its_field(world, change, field, message):
    client, address = imported(world, as_csv(town()).encode())
    assert message in client.post(address, SETTINGS | change).text.split(f'id="id_{field}_error"')[1][:200]


def test_a_new_version_must_keep_the_attached_buses_and_makes_assessments_stale(world):
    world.attach()
    application = world.assessed(case(bank([100])))
    client, address = imported(world, as_csv(town()).replace("A,", "Z,").encode())
    assert "Demo Point (20 kV): The network has no bus" in client.post(address, SETTINGS).text
    assert not is_stale(latest_assessment(application))
    client, address = imported(world, as_csv(town()).encode())
    client.post(address, SETTINGS)
    assert is_stale(latest_assessment(application))
    assert list(NetworkVersion.objects.order_by("pk").values_list("number", flat=True)) == [1, 2, 3]


def test_a_point_keeps_its_typed_feed_for_when_it_is_detached(world):
    world.change(world.point, short_circuit_mva=120, feed=[])
    world.attach()
    assert "feed" not in latest_assessment(world.assessed()).cases["ripple"]["grid"]
    client = world.client(world.engineer)
    assert (
        "does not have the voltage"
        in client.post(f"/areas/{world.area.pk}/network/bus/?id=S", {"point": world.point.pk}).text
    )
    client.post(f"/points/{world.point.pk}/detach/")
    world.point.refresh_from_db()
    assert latest_assessment(world.assessed(token="b")).cases["ripple"]["grid"]["short_circuit_mva"] == 120
