"""An approved plant that a version of the network holds counts once, in every study."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.applications.models import Application
from apps.assessments.cases import current_cases, own_reservations
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import assess_again
from apps.assessments.staleness import is_stale
from apps.grid.models import Containment, Reservation
from apps.grid.selectors import operation_of
from apps.networks import services
from apps.networks.selectors import network_for
from engine import assess, parse_case
from tests.apps.support import form_values
from tests.support.streets import by, confirm, doubts_at, fresh, plants_at

pytestmark = pytest.mark.usefixtures("without_typesetting")


@pytest.fixture
def version(world):
    attached = world.attach()
    confirm(world)
    return attached


def send(world, version, **typed):
    """Ticks the first plant at bus A on the version's page."""
    ticked = {"plant": f"{Reservation.objects.earliest('pk').pk}:A"}
    return world.client(world.engineer).post(reverse("network-plants", args=[version.pk]), ticked | typed)


def counts(world):
    """How many plants ripple control and capacity add to the network."""
    return len(operation_of(fresh(world.point).area)["connected"]), len(plants_at(world.point))


def use(version):
    services.use_version(version, {"transmitter_bus": "MV"}, now=timezone.now())


def test_a_contained_plant_is_left_out_until_that_is_undone(world, version):
    world.approved()
    neighbour = world.assessed(token="other")
    assert counts(world) == (1, 1)
    send(world, version)
    assert counts(world) == (0, 0)
    assert is_stale(latest_assessment(neighbour))
    send(world, version, undo="")
    assert counts(world) == (1, 1)
    mark = Containment.objects.get()
    assert (mark.marked_by, mark.undone_by) == (world.engineer, world.engineer)


def test_it_counts_again_in_an_earlier_and_in_a_later_version(world, version):
    world.approved()
    holding = world.attach()
    send(world, holding)
    use(version)
    assert counts(world) == (1, 1)
    use(holding)
    assert counts(world) == (0, 0)
    world.attach()
    assert counts(world) == (1, 1)


def test_a_later_version_takes_the_marks_over_in_one_step(world, version):
    world.approved()
    world.approved(token="other")
    send(world, version)
    client, url = world.client(world.engineer), reverse("network-plants", args=[world.attach().pk])
    client.post(url, form_values(client.get(url, {"as_before": 1}).text))
    assert counts(world) == (1, 1)


def test_it_counts_again_when_its_point_leaves_the_bus(world, version):
    world.approved()
    send(world, version)
    services.attach_point(world.point, "B")
    assert counts(world) == (1, 1)
    services.detach_point(world.point)
    assert operation_of(fresh(world.point).area)["unplaced"] == 1
    assert len(plants_at(world.point)) == 1


def test_a_plant_is_not_marked_at_a_bus_that_nobody_saw(world, version):
    world.approved()
    services.attach_point(world.point, "B")
    send(world, version)
    assert not Containment.objects.exists()


def test_an_application_cannot_pass_against_its_own_contained_plant(world, version):
    application = world.approved()
    send(world, version)
    assert doubts_at(world.point) == []
    assert doubts_at(world.point, own_reservations(application)) == ["OWN_PLANT_CONTAINED"]


@pytest.mark.parametrize(("is_contained", "verdict"), [(False, "pass"), (True, "review")])
def test_nor_does_ripple_control_pass_it(world, version, is_contained, verdict):
    application = world.approved()
    if is_contained:
        send(world, version)
    case = current_cases(latest_assessment(application).revision)["ripple"]
    assert assess(parse_case(case), network_for(case)).verdict == verdict


def test_the_mark_outlasts_a_new_letter_for_the_same_plant(world, version):
    application = world.approved()
    send(world, version)
    Application.objects.update(status="submitted")
    assess_again(application, **by(world.engineer))
    world.work()
    world.decide(application, reason="Demo reason")
    assert Reservation.objects.count() == 2
    assert counts(world) == (0, 0)
