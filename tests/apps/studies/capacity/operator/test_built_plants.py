"""A built plant counts while it may still stand, whatever becomes of its application."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.applications.parties import parties_of
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import revise_part
from apps.assessments.staleness import is_stale, stale_among
from apps.customer_records.privacy import erase
from apps.grid.built_plants import Site
from apps.grid.models import Reservation
from apps.grid.powers import Powers
from apps.grid.selectors import standing_reservations
from apps.networks.containment import mark_as_contained, plants_at_buses
from apps.networks.models import NetworkVersion
from apps.studies.capacity.settling import settle_point
from apps.studies.parts import PLANT
from engine.capacity.plant import Plant
from engine.case.capacity.grid import ApprovedPlant
from tests.apps.studies.capacity import village
from tests.support.cases import inverter, load, motor, transformer
from tests.support.rebuilding import approve, built_at, commission, rebuild, reopen_with
from tests.support.streets import (
    ADDRESS,
    approved_at,
    assessed_at,
    by,
    confirm,
    fresh,
    house,
    imported_site,
    powers_at,
    street,
)

pytestmark = pytest.mark.usefixtures("without_typesetting")

WALLBOX = village.house(village.wallbox(11))


@pytest.fixture
def lane(world):
    """It takes 38 kW of feed-in."""
    confirm(world)
    return street(world, "Demo Lane")


def count_beside(application):
    return len(latest_assessment(application).cases["capacity"]["grid"]["approved"])


def plants_page(world):
    return world.client(world.engineer).get(reverse("capacity-plants", args=[world.area.pk])).text


def say(world, plant, **typed):
    return world.client(world.engineer).post(reverse("capacity-removal", args=[plant.pk]), typed, follow=True)


def test_a_larger_plant_at_the_same_site_replaces_the_built_one(world, lane):
    application = built_at(world, lane, house(25))
    reopen_with(world, application, house(30))
    assert (count_beside(application), application.verdict) == (0, "pass")
    approve(world, application)
    commission(world, application)
    assert powers_at(lane) == [30]


@pytest.mark.parametrize("kw", [25, 30])
@pytest.mark.parametrize("change", ["record", "address", "point"])
def test_a_plant_elsewhere_comes_on_top_of_the_built_one(world, lane, change, kw):
    other = street(world, "Demo Other")
    settle_point(lane, loaded=[other], **by(world.engineer))
    settle_point(other, loaded=[lane], **by(world.engineer))
    application = built_at(world, lane, house(25))
    barn = imported_site(None)
    moved = application.parties | {"site": parties_of(barn)["site"]}
    changes = {
        "record": {"installation": barn},
        "address": {"parties": moved},
        "point": {"point": fresh(other)},
    }
    reopen_with(world, application, house(kw), **changes[change])
    assert (count_beside(application), application.verdict) == (1, "fail")
    approve(world, application)
    assert powers_at(lane) == [25, kw]
    commission(world, application)
    assert powers_at(lane) == [25, kw]
    assert Reservation.objects.latest("pk").original is None  # so it inherits no mark and no answer


@pytest.mark.parametrize(("successor", "kw"), [(WALLBOX, 11), (house(20), 20)])
def test_a_plant_that_its_successor_does_not_cover_counts_until_it_is_removed(world, lane, successor, kw):
    application = built_at(world, lane, house(25))
    rebuild(world, application, successor)
    first, second = Reservation.objects.order_by("pk")
    assert list(standing_reservations(world.area)) == [second]  # which is all that ripple control counts
    neighbour = assessed_at(world, lane, house(20), "Demo Neighbour")
    assert neighbour.verdict == "fail"
    assert "counts until it has been removed" in plants_page(world)
    assert "Removed plants" in say(world, first, removed="").text
    assert powers_at(lane) == [kw]
    assert is_stale(latest_assessment(neighbour))
    say(world, first)
    assert powers_at(lane) == [25, kw]


def at_street(application, street_and_number):
    return application.parties | {"site": application.parties["site"] | {"street": street_and_number}}


def test_a_battery_does_not_stand_for_built_photovoltaics(world, lane):
    application = built_at(world, lane, house(15))
    rebuild(world, application, village.house(inverter(16, appliance="battery", filter_kvar=0)))
    assert powers_at(lane) == [15, 16]


def test_more_generation_under_the_same_contract_replaces_the_built_plant():
    assert Powers.listed([inverter(22)], 30).cover(Powers.listed([inverter(20)], 30))
    assert not Powers.listed([inverter(22)], 22).cover(Powers.listed([inverter(20)], 30))


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("1 Demo Street", "1, demo St.", True),
        ("Hauptstraße 12a", "Hauptstr. 12 a", True),
        ("1 Demo Street", "11 Demo Street", False),
        ("Hauptstraße 12", "Hauptstraße 12a", False),
        ("1 Mill Lane", "1 Miller Lane", False),
    ],
)
def test_an_address_is_the_same_but_for_its_spelling(one, other, is_same):
    first, second = (Site(1, {"site": ADDRESS | {"street": each}}) for each in (one, other))
    assert first.is_same_as(second) == is_same


def test_a_plant_whose_street_is_only_abbreviated_counts_once(world, lane):
    application = built_at(world, lane, house(25))
    abbreviated = application.parties["site"]["street"].replace("Street", "St.")
    assert abbreviated.endswith("St.")
    rebuild(world, application, house(25), parties=at_street(application, abbreviated))
    assert powers_at(lane) == [25]


def test_erasing_the_customer_takes_no_plant_off_the_grid(world, lane):
    application = built_at(world, lane, house(15))
    rebuild(world, application, house(16), parties=at_street(application, "99 Other Road"))
    world.work()
    much_later = timezone.now() + timedelta(days=40 * 365)
    erase(application.installation.customer, user=world.administrator, now=much_later)
    assert powers_at(lane) == [15, 16]


def test_one_revision_does_not_replace_two_built_plants(world, lane):
    application = built_at(world, lane, house(15))
    rebuild(world, application, house(14))
    reopen_with(world, application, house(16))
    assert count_beside(application) == 1


def test_a_plant_can_be_removed_only_once_its_approval_has_ended(world, lane):
    application = built_at(world, lane, house(25))
    plant = Reservation.objects.get()
    assert "Only a built plant" in say(world, plant, removed="").text
    world.decide(application, "revoked", reason="Demo")
    assert powers_at(lane) == [25]
    say(world, plant, removed="")
    assert powers_at(lane) == []


def test_a_plant_that_was_never_built_does_not_count_against_its_revision(world, lane):
    application = approved_at(world, lane, house(25))
    reopen_with(world, application, WALLBOX)
    assert count_beside(application) == 0


def test_the_engineer_reads_why_a_plant_counts_beside_its_revision(world, lane):
    application = built_at(world, lane, house(25))
    reopen_with(world, application, WALLBOX)
    revision = {"revision": latest_assessment(application).revision_id}
    page = world.client(world.engineer).get(reverse("capacity-point", args=[lane.pk]), revision)
    assert "counts beside the revision" in page.text
    assert "counts beside its application" in plants_page(world)


def test_a_list_tells_the_revisions_of_one_application_apart(world, lane):
    application = built_at(world, lane, house(25))
    reopen_with(world, application, house(20))
    smaller = latest_assessment(application)
    revise_part(application, PLANT, house(30)["installation"], **by(world.installer))
    world.work()
    both = [smaller, latest_assessment(application)]
    assert [is_stale(each) for each in both] == [False, False]
    assert stale_among([each.pk for each in both]) == set()


def test_a_plant_that_is_left_standing_can_be_marked_as_contained(world):
    village.in_a_network(world)
    rebuild(world, built_at(world, world.point, house(5)), WALLBOX)
    version = NetworkVersion.objects.get()
    mark_as_contained(version, [plants_at_buses(version)[0].key], **by(world.engineer))
    assert powers_at(world.point) == [11]


@pytest.mark.parametrize("contracted_kva", [1, 500])
def test_the_powers_that_are_compared_are_those_of_the_load_flows(contracted_kva):
    behind = [motor(30, count=2), load(7, cos_phi=0.8), inverter(5, appliance="battery")]
    equipment = [transformer() | {"equipment": behind}, inverter(40, charging_kw=3), inverter(9, cos_phi=0.9)]
    plant = Plant.of_approval(ApprovedPlant(equipment=equipment, contracted_kva=contracted_kva), 20, ())
    powers = Powers.listed(equipment, contracted_kva)
    assert powers.generation_kva == pytest.approx(plant.rated_kva("feed_in"))
    assert powers.demand_kw == pytest.approx(plant.rated_kw("heavy_load") + plant.unlisted_kva)


def test_a_consumer_of_unknown_power_is_covered_only_by_itself():
    lamps = {"type": "lighting"}
    built = Powers.listed([lamps], None)
    assert not Powers.listed([load(100)], None).cover(built)
    assert Powers.listed([load(100), lamps], None).cover(built)
