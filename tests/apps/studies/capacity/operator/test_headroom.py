"""What an approval does to its neighbours, and how an engineer settles which feeds it loads."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.applications.models import Application
from apps.assessments.changed_plants import make_condition
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import assess_again, revise_part
from apps.assessments.staleness import is_stale, stale_among
from apps.grid.models import Reservation, SupplyArea
from apps.networks import services as networks
from apps.reviews.batch import Seen, queue_batch
from apps.studies.capacity.cases import grid_at
from apps.studies.capacity.settling import settle_point
from apps.studies.parts import PLANT
from engine import assess, parse_case
from tests.apps.support import at_once, form_values
from tests.support.cases import line, load
from tests.support.streets import (
    FEED,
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


def opened(world):
    """The values of the list of unsettled plants, as an engineer has opened it."""
    page = world.client(world.engineer).get(reverse("capacity-plants", args=[world.area.pk]))
    return form_values(page.text)


def answer(world, answers, form=None):
    """Sends that list. `answers` holds the scope and the loaded points for each source."""
    typed = form or opened(world)
    for source, (scope, loaded) in answers.items():
        typed[f"point{source.pk}-scope"] = scope
        typed[f"point{source.pk}-loaded"] = [each.pk if each else "network" for each in loaded]
    return world.client(world.engineer).post(reverse("capacity-plants", args=[world.area.pk]), typed)


def test_two_racing_approvals_cannot_share_the_headroom(world, lane):
    first, second = (assessed_at(world, lane, house(25), site) for site in ("Demo A", "Demo B"))
    assert (first.verdict, second.verdict) == ("pass", "pass")
    results = at_once(lambda: world.decide(first), lambda: world.decide(second))
    assert sorted(type(result).__name__ for result in results) == ["ConflictError", "Decision"]
    loser = Application.objects.get(status="submitted")
    assess_again(loser, **by(world.engineer))
    world.work()
    assert latest_assessment(loser).verdict == "fail"


def test_a_batch_stops_at_the_house_that_no_longer_fits(world, lane):
    """38 kW fit, so two houses of 15 kW and then one of 5 kW."""
    houses = [assessed_at(world, lane, house(kw), f"Demo {n}") for n, kw in enumerate((15, 15, 15, 5))]
    seen = [Seen(each.pk, each.version, latest_assessment(each).pk) for each in houses]
    batch = queue_batch(seen, token="token", **by(world.engineer))
    world.work()
    items = batch.items.order_by("pk")
    assert [item.result for item in items] == ["approved", "approved", "left", "approved"]
    assert "no longer passes" in items[2].reason


def test_an_approval_from_while_the_study_was_off_counts(world):
    lane = street(world, "Demo Lane")
    approved_at(world, lane, house(25))
    confirm(world)
    assert powers_at(lane) == [25]


def test_a_limit_that_is_the_condition_is_reserved(world, lane):
    # These two go by the inverter's rating, so an export limit would not help.
    confirm(world, limit_overrides={"generation_trip_lv_pct": 5, "rapid_change_lv_pct": 5})
    application = assessed_at(world, lane, house(50))
    assessment = latest_assessment(application)
    changed = make_condition(
        application, assessment_id=assessment.pk, kind="export_limit", **by(world.engineer)
    )
    world.work()
    world.decide(application, "approved_with_conditions", changed_plant_id=changed.pk, reason="Demo")
    (plant,) = plants_at(lane)
    assert plant["export_limit_kw"] == pytest.approx(39, abs=1.5)


@pytest.mark.parametrize(("limit_kw", "expected"), [(10, [10]), (4, [10, 4])])
def test_a_built_plant_with_another_limit_is_another_plant(world, lane, limit_kw, expected):
    application = approved_at(world, lane, house(20, export_limit_kw=10))
    Application.objects.update(built_reservation=Reservation.objects.get(), status="submitted")
    application.refresh_from_db()
    revised = house(20, export_limit_kw=limit_kw, extension_planned=True)["installation"]
    revise_part(application, PLANT, revised, **by(world.installer))
    world.work()
    world.decide(application, reason="Demo reason")
    assert [plant["export_limit_kw"] for plant in plants_at(lane)] == expected


def test_only_the_unsettled_feeds_lose_their_statement(world, lane):
    near, far = street(world, "Demo Near"), street(world, "Demo Far")
    approved_at(world, lane, house(10))
    assert [doubts_at(each) for each in (lane, near, far)] == [[], ["UNSETTLED_PLANTS"], ["UNSETTLED_PLANTS"]]
    answer(world, {lane: ("these", [near])})
    assert [doubts_at(each) for each in (lane, near, far)] == [[], [], []]
    assert [powers_at(each) for each in (lane, near, far)] == [[10], [10], []]
    approved_at(world, lane, house(5), "Demo Later")
    assert doubts_at(far) == ["UNSETTLED_PLANTS"]


def test_several_points_are_settled_at_once_and_an_untouched_one_stays_open(world, lane):
    near, far = street(world, "Demo Near"), street(world, "Demo Far")
    for point in (lane, near, far):
        approved_at(world, point, house(3), point.name)
    answer(world, {lane: ("these", [near]), near: ("these", [lane])})
    assert [doubts_at(each) for each in (lane, far)] == [["UNSETTLED_PLANTS"], []]


def test_ticks_without_a_scope_are_refused(world, lane):
    near = street(world, "Demo Near")
    approved_at(world, lane, house(10))
    assert "Choose for which plants" in answer(world, {lane: ("", [near])}).text


def test_an_answer_reaches_no_plant_that_came_after_the_page_was_opened(world, lane):
    near = street(world, "Demo Near")
    approved_at(world, lane, house(3))
    form = opened(world)
    approved_at(world, lane, house(20), "Demo Later")
    assert "have changed meanwhile" in answer(world, {lane: ("these", [])}, form).text
    assert doubts_at(near) == ["UNSETTLED_PLANTS"]


def test_an_answer_for_later_plants_holds_until_it_is_taken_back(world, lane):
    near = street(world, "Demo Near")
    approved_at(world, lane, house(10))
    answer(world, {lane: ("all", [near])})
    approved_at(world, lane, house(5), "Demo Later")
    assert powers_at(near) == [10, 5]
    assert doubts_at(street(world, "Demo New")) == ["UNSETTLED_PLANTS"]
    world.client(world.engineer).post(reverse("capacity-take-back", args=[lane.pk]))
    assert doubts_at(near) == ["UNSETTLED_PLANTS"]


def test_one_plant_can_depart_from_the_answer_for_its_point(world, lane):
    near = street(world, "Demo Near")
    settle_point(lane, loaded=[near], **by(world.engineer))
    approved_at(world, lane, house(10))
    approved_at(world, lane, house(5), "Demo Later")
    client = world.client(world.engineer)
    url = reverse("capacity-plant", args=[Reservation.objects.earliest("pk").pk])
    client.post(url, form_values(client.get(url).text) | {str(near.pk): "no"})
    assert powers_at(near) == [5]


@pytest.mark.parametrize(
    ("change", "is_unsettled"), [({"length_km": 0.9}, True), ({"equipment": [load(5)]}, False)]
)
def test_a_no_lapses_when_the_feed_takes_another_route(world, lane, change, is_unsettled):
    near = street(world, "Demo Near")
    approved_at(world, lane, house(10))
    answer(world, {lane: ("these", [])})
    world.change(lane, feed=[FEED[0], FEED[1] | change])
    assert bool(doubts_at(near)) == is_unsettled


@pytest.mark.parametrize(("loads", "expected"), [(False, ["UNSETTLED_PLANTS"]), (True, [])])
def test_a_no_for_a_plant_at_a_bus_lapses_with_another_version(world, lane, loads, expected):
    world.attach()
    approved_at(world, world.point, house(300))
    answer(world, {world.point: ("these", [lane] if loads else [])})
    assert doubts_at(lane) == []
    world.attach()
    assert doubts_at(lane) == expected


def move_away(world, point):
    """Saves the point's form with another area, and gives the objection."""
    area, _is_new = SupplyArea.objects.get_or_create(name="Demo Far", rulebook="tor-d3", grid=world.area.grid)
    client, url = world.client(world.engineer), reverse("edit-point", args=[point.pk])
    response = client.post(url, form_values(client.get(url).text) | {"area": area.pk})
    assert (fresh(point).area == area) == (response.status_code == 302)
    if response.status_code == 302:
        return ""
    (objection,) = response.context["form"].errors["area"]
    assert objection in response.text
    return objection


def test_a_point_stays_in_its_area_while_a_feed_would_lose_a_plant(world, lane):
    near = street(world, "Demo Near")
    approved_at(world, lane, house(10))
    assert "or may do so" in move_away(world, lane)
    settle_point(lane, loaded=[near], **by(world.engineer))
    assert "its plants load another feed" in move_away(world, lane)
    assert "plants at other points load its feed" in move_away(world, near)
    settle_point(lane, loaded=[], **by(world.engineer))
    assert move_away(world, lane) == ""


def test_nor_does_it_take_an_open_site_away(world, lane):
    street(world, "Demo Near")
    imported_site(lane)
    assert "imported sites" in move_away(world, lane)


def test_a_point_moves_freely_where_the_study_was_never_on(world):
    lane, _near = street(world, "Demo Lane"), street(world, "Demo Near")
    approved_at(world, lane, house(10))
    assert move_away(world, lane) == ""


def test_the_network_behind_a_customer_loads_the_feed(world):
    confirm(world)
    feed = [line(km=5, r=0.2, x=0.4, max_current_a=100)]
    grid = {"nominal_kv": 110, "short_circuit_mva": 1000, "transmitter": {"nominal_kv": 110}, "feed": feed}
    point = street(world, "Demo Works", **grid, shared_mv_load_kw=30_000)
    installation = {"contracted_kva": 500, "equipment": [load(500)]}
    report = assess(parse_case({"kind": "capacity", "grid": grid_at(point), "installation": installation}))
    current_a = (30_000 + 500) / (3**0.5 * 110 * 0.98)  # with the supply at its lowest
    loading = next(each for each in report.findings if each.id == "line_loading")
    assert loading.value == pytest.approx(current_a, rel=0.01)


def test_a_withdrawn_approval_frees_the_headroom_and_asks_nothing(world, lane):
    near = street(world, "Demo Near")
    world.step(world.installer, approved_at(world, lane, house(10)), "withdraw")
    assert powers_at(lane) == []
    assert doubts_at(near) == []


@pytest.mark.parametrize(("loaded", "expected"), [([], []), ([None], ["PLANTS_WITHOUT_BUS"])])
def test_a_network_is_incomplete_while_a_plant_without_a_bus_may_load_it(world, lane, loaded, expected):
    world.attach()
    confirm(world)
    approved_at(world, lane, house(10))
    assert doubts_at(world.point) == ["PLANTS_WITHOUT_BUS"]
    answer(world, {lane: ("these", loaded)})
    assert doubts_at(world.point) == expected
    networks.attach_point(fresh(lane), "S")
    assert doubts_at(world.point) == []
    assert [plant["bus"] for plant in plants_at(world.point)] == ["S"]


def test_a_plant_at_a_bus_can_load_a_typed_feed(world, lane):
    world.attach()
    approved_at(world, world.point, house(300))
    assert doubts_at(lane) == ["UNSETTLED_PLANTS"]
    answer(world, {world.point: ("these", [lane])})
    assert [plant["nominal_kv"] for plant in plants_at(lane)] == [20]


def test_a_list_finds_the_same_assessments_stale_as_their_pages(world, lane):
    near, far = street(world, "Demo Near"), street(world, "Demo Far")
    settle_point(lane, loaded=[near], **by(world.engineer))
    plain = {"installation": {"contracted_kva": 5, "equipment": [load(5)]}}  # ripple control sees no change
    waiting = [assessed_at(world, point, plain, point.name) for point in (lane, near, far)]
    approved = approved_at(world, lane, plain)
    assessments = [latest_assessment(each) for each in (*waiting, approved)]
    assert [is_stale(each) for each in assessments] == [True, True, False, False]
    assert stale_among([each.pk for each in assessments]) == {each.pk for each in assessments[:2]}


def test_more_plants_and_points_take_no_more_queries(world, lane):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            grid_at(fresh(lane))
            opened(world)
        return len(captured)

    approved_at(world, street(world, "Demo First"), house(3))
    before = queries()
    for number in range(3):
        approved_at(world, street(world, f"Demo {number}"), house(3), f"Demo {number}")
    assert queries() == before
