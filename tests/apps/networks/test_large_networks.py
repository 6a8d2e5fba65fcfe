"""What is done otherwise for a network that is too large for a request. Here, every network counts as one."""

import pytest
from django.utils import timezone

from apps.downloads.models import Download
from apps.networks.models import NetworkVersion, PackedNetwork
from apps.networks.packing import packed, unpacked
from apps.networks.selectors import network_of
from apps.operations.housekeeping import tidy
from engine import Network, read_network
from tests.support.networks import as_csv, town


@pytest.fixture
def large(monkeypatch):
    monkeypatch.setattr("apps.networks.models.LEAST_LARGE_ROWS", 0)


@pytest.mark.parametrize("without", ["", "mains"])
def test_packing_loses_nothing(without):
    document = read_network(as_csv(town()).encode()).to_document()
    document.pop(without, None)
    assert unpacked(packed(Network.from_document(document))).to_document() == document


@pytest.mark.usefixtures("large")
def test_the_packed_copy_is_used_and_is_made_again_when_it_is_missing_or_outdated(world):
    model = world.attach().model
    PackedNetwork.objects.update(reading=0, content=b"outdated")
    assert network_of(world.area.network).to_document() == model
    PackedNetwork.objects.all().delete()
    tidy(now=timezone.now())
    NetworkVersion.objects.update(model=None)
    assert network_of(world.area.network).to_document() == model


def test_a_worker_prepares_the_same_levels_that_a_small_network_shows_at_once(world, request):
    world.attach()
    client, address = world.client(world.engineer), f"/areas/{world.area.pk}/network/"
    at_once = client.get(address).context["overview"]
    request.getfixturevalue("large")
    assert "Waiting" in client.get(address).text
    world.work()
    page = client.get(address)
    assert page.context["overview"] == at_once
    assert "Buses nearest to a limit" in page.text


def test_a_buss_sweep_is_calculated_once_until_its_data_change(world):
    world.attach()
    client, address = world.client(world.engineer), f"/areas/{world.area.pk}/network/bus/?id=A"
    assert "Waiting" in client.get(address).text
    world.work()
    assert "Room for capacitors" in client.get(address).text
    assert Download.objects.count() == 1
    world.change(world.area, ripple_hz=[283.33])
    assert "Room for capacitors" not in client.get(address).text


def test_a_worker_draws_an_applications_map(world, request):
    world.attach()
    application, client = world.assessed(), world.client(world.engineer)
    at_once = client.get(application.get_absolute_url()).text
    request.getfixturevalue("large")
    address = f"{application.get_absolute_url()}map/0/"
    assert f'hx-get="{address}"' in client.get(application.get_absolute_url()).text
    assert "Waiting" in client.get(address).text
    world.work()
    drawn = client.get(address).text
    assert '"name":"Transmitter"' in drawn
    assert drawn in at_once
