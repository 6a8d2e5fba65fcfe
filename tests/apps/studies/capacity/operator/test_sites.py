"""Imported sites: placed at a point, held by the grid's data, or included in an approval."""

import json
import re
import zipfile
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.assessments.cases import own_reservations
from apps.customer_records import privacy
from apps.grid.models import Reservation, SupplyArea
from apps.grid.selectors import operation_of
from apps.installations.models import Installation, Placement
from apps.studies.capacity.readiness import cannot_assess_at
from apps.studies.capacity.settling import settle_point
from apps.studies.capacity.sites import mark_as_in_the_data, place_site, sites_that_may_count_twice
from tests.apps.support import form_values
from tests.support.streets import (
    ADDRESS,
    STREET,
    approved_at,
    assessed_at,
    by,
    confirm,
    doubts_at,
    fresh,
    house,
    imported_site,
    plants_at,
    powers_at,
    street,
)

pytestmark = pytest.mark.usefixtures("without_typesetting")


@pytest.fixture
def lane(world):
    confirm(world)
    return street(world, "Demo Lane")


def act(world, site, action, **typed):
    client, url = world.client(world.engineer), reverse("capacity-site", args=[world.area.pk, site.pk])
    return client.post(url, form_values(client.get(url).text) | typed | {"action": action})


def send_list(world, **typed):
    client, url = world.client(world.engineer), reverse("capacity-sites", args=[world.area.pk])
    return client.post(url, form_values(client.get(url).text) | typed)


def placed(world, point, **powers):
    site = imported_site(point)
    place_site(site, point, **{"draws_kw": 0, "feeds_in_kw": 30} | powers, **by(world.engineer))
    return site


def test_a_site_costs_the_feeds_their_statement_until_it_is_placed(world, lane):
    other, site = street(world, "Demo Other"), imported_site(lane)
    assert [doubts_at(each) for each in (lane, other)] == [["OPEN_SITES"], ["OPEN_SITES"]]
    act(world, site, "place", feeds_in_kw="12")
    assert [doubts_at(each) for each in (lane, other)] == [[], ["UNSETTLED_PLANTS"]]
    assert plants_at(lane)[0]["equipment"] == [
        {"type": "load", "power_kw": 30, "cos_phi": 0.95},
        {"type": "inverter", "rated_kva": 12},
    ]


def test_a_placed_site_uses_up_headroom_until_it_is_taken_away(world, lane):
    """38 kW fit, and the site feeds in 30 kW."""
    site = placed(world, lane)
    assert assessed_at(world, lane, house(15)).verdict == "fail"
    act(world, site, "take_away")
    assert powers_at(lane) == []
    assert doubts_at(lane) == ["OPEN_SITES"]
    assert Placement.objects.get().ended_by == world.engineer


def test_placing_a_site_anew_counts_it_once(world, lane):
    act(world, placed(world, lane), "place", feeds_in_kw="8")
    assert powers_at(lane) == [8]


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({}, "feeds_in_kw"),  # unknown generation is not none
        ({"draws_kw": "0", "feeds_in_kw": "0"}, "draws_kw"),
        ({"feeds_in_kw": "4", "feeds_one_phase": "on"}, "feeds_one_phase"),
    ],
)
def test_faulty_powers_are_refused_at_their_field(world, typed, field):
    response = act(world, imported_site(world.point), "place", **typed)
    assert list(response.context["placing"].errors) == [field]


def test_a_site_at_a_bus_joins_the_network_and_leaves_ripple_control_alone(world):
    world.attach()
    confirm(world)
    site = imported_site(world.point)
    assert doubts_at(world.point) == ["OPEN_SITES"]
    act(world, site, "place", feeds_in_kw="0")
    assert powers_at(world.point) == [30]
    assert operation_of(fresh(world.point).area)["connected"] == []


def test_the_ticked_sites_or_all_are_held_by_the_data(world, lane):
    first, _second, _third = (imported_site(lane, f"Demo {n}", kva) for n, kva in enumerate((10, None, 30)))
    send_list(world, site=[first.pk])
    assert doubts_at(lane) == ["OPEN_SITES"]
    send_list(world, all="")
    assert doubts_at(lane) == []
    assert powers_at(lane) == []


def test_all_means_only_the_sites_that_were_seen(world, lane):
    imported_site(lane)
    seen = form_values(world.client(world.engineer).get(reverse("capacity-sites", args=[world.area.pk])).text)
    imported_site(lane, "Demo Later")
    send_list(world, all="", seen=seen["seen"])
    assert not Placement.objects.exists()


def test_a_site_is_open_again_when_an_import_changes_it(world, lane):
    held = imported_site(lane, "Demo Held")
    mark_as_in_the_data([held], **by(world.engineer))
    placed(world, lane)
    Installation.objects.update(contracted_kva=90)
    assert doubts_at(lane) == ["OPEN_SITES"]
    send_list(world, all="")  # which must not end the placement of the other
    assert powers_at(lane) == [30]
    assert doubts_at(lane) == ["OPEN_SITES"]


def test_a_site_counts_once_while_an_approval_includes_it_and_again_afterwards(world, lane):
    site = placed(world, lane, feeds_in_kw=10)
    application = approved_at(world, lane, house(14))
    Installation.objects.update(street=ADDRESS["street"])
    assert powers_at(lane) == [10, 14]
    assert sites_that_may_count_twice(world.area) == [site]
    act(world, site, "overlap", including=Reservation.objects.latest("pk").pk)
    assert powers_at(lane) == [14]
    assert powers_at(lane, own_reservations(application)) == [10]  # a revision may list less
    world.step(world.installer, application, "withdraw")
    assert powers_at(lane) == [10]


def test_an_open_site_spares_only_the_feeds_that_its_point_does_not_load(world, lane):
    near, far = street(world, "Demo Near"), street(world, "Demo Far")
    settle_point(lane, loaded=[near], **by(world.engineer))
    imported_site(lane)
    assert [doubts_at(each) for each in (near, far)] == [["OPEN_SITES"], []]
    assert [bool(cannot_assess_at(fresh(each))) for each in (near, far)] == [True, False]


def test_an_open_site_without_a_bus_may_load_the_network(world):
    world.attach()
    confirm(world)
    bare = world.area.points.create(name="Demo Bare", grid={"nominal_kv": 0.4})
    imported_site(bare)
    assert doubts_at(world.point) == ["OPEN_SITES"]
    settle_point(bare, loaded=[], **by(world.engineer))
    assert doubts_at(world.point) == []


@pytest.fixture
def far_point(world):
    area = SupplyArea.objects.create(name="Demo Far", rulebook="tor-d3", grid=world.area.grid)
    return area.points.create(name="Demo Far", grid=STREET)


@pytest.mark.parametrize(
    ("was_listed", "change"), [(False, "power"), (False, "area"), (True, "area"), (True, "no point")]
)
def test_a_changed_site_is_open_again_where_it_is_placed(world, lane, far_point, was_listed, change):
    near = street(world, "Demo Near")
    settle_point(lane, loaded=[near], **by(world.engineer))
    site = imported_site(lane if was_listed else None)
    place_site(site, lane, draws_kw=5, feeds_in_kw=0, **by(world.engineer))
    assert [doubts_at(each) for each in (lane, near)] == [[], []]
    changes = {"power": {"contracted_kva": 300}, "area": {"point": far_point}, "no point": {"point": None}}
    Installation.objects.update(**changes[change])
    assert [doubts_at(each) for each in (lane, near)] == [["OPEN_SITES"], ["OPEN_SITES"]]
    client = world.client(world.engineer)
    listed = client.get(reverse("capacity-sites", args=[world.area.pk])).text
    link = re.search(rf'href="([^"]*/sites/{site.pk}/)"', listed)[1]
    assert "An import has changed" in client.get(link).text


@pytest.mark.parametrize("is_listed", [True, False])
def test_the_site_of_another_area_is_not_found(world, lane, far_point, is_listed):
    site = imported_site(far_point if is_listed else None)
    if not is_listed:
        place_site(site, far_point, draws_kw=5, feeds_in_kw=0, **by(world.engineer))
    url = reverse("capacity-site", args=[world.area.pk, site.pk])
    assert world.client(world.engineer).post(url, {"action": "held"}).status_code == 404


@pytest.mark.parametrize("powers", [{"feeds_in_kw": 15}, {"feeds_in_kw": 10, "draws_kw": 3}])
def test_an_approval_that_lists_less_cannot_include_a_site(world, lane, powers):
    site = placed(world, lane, **powers)
    approved_at(world, lane, house(14))
    assert (
        "lists less than" in act(world, site, "overlap", including=Reservation.objects.latest("pk").pk).text
    )
    assert len(plants_at(lane)) == 2


def test_an_approval_with_a_lower_limit_includes_a_site_only_once_it_is_built(world, lane):
    site = placed(world, lane, feeds_in_kw=10)
    application = approved_at(world, lane, house(14, export_limit_kw=0))
    approval = Reservation.objects.latest("pk").pk
    assert "once its plant is commissioned" in act(world, site, "overlap", including=approval).text
    world.step(world.engineer, application, "close", commissioned_on=timezone.localdate(), text="Demo")
    act(world, site, "overlap", including=approval)
    assert powers_at(lane) == [14]


def test_an_approval_can_come_on_top_of_its_site(world, lane):
    site = placed(world, lane, feeds_in_kw=10)
    approved_at(world, lane, house(4))
    Installation.objects.update(street=ADDRESS["street"])
    act(world, site, "overlap", including="")
    assert powers_at(lane) == [10, 4]
    assert sites_that_may_count_twice(world.area) == []


def test_the_export_has_the_powers_and_an_erased_site_goes_on_counting(world, lane):
    site = placed(world, lane)
    (exported,) = json.loads(zipfile.ZipFile(privacy.export(site.customer)).read("data.json"))["sites"]
    assert exported["placements"][0]["equipment"] == [{"type": "inverter", "rated_kva": 30}]
    privacy.erase(site.customer, user=world.engineer, now=timezone.now() + timedelta(days=4000))
    assert powers_at(lane) == [30]
    page = world.client(world.engineer).get(reverse("capacity-plants", args=[world.area.pk]))
    assert "Demo Old Mill" not in page.text


def test_the_search_finds_a_site_without_a_point_and_shows_its_name_as_text(world):
    imported_site(None, "<b>Demo</b> Barn")
    url = reverse("capacity-sites", args=[world.area.pk])
    assert "&lt;b&gt;Demo&lt;/b&gt; Barn" in world.client(world.engineer).get(url, {"q": "barn"}).text
