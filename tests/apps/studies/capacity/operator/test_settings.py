"""Turning the study on, a point's data for 50 Hz, and the `grid` that they give."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.grid.models import ConnectionPoint, Reservation
from apps.networks import services as networks
from apps.studies.capacity.cases import MOST_PLANTS, grid_at, grid_of_network, is_on
from apps.studies.capacity.models import AreaSettings
from apps.studies.capacity.readiness import cannot_assess_at
from apps.studies.capacity.services import describe_point
from engine import assess, parse_case
from engine.capacity.face import PLANNING_LIMITS
from tests.apps.support import form_values
from tests.support.cases import line, load
from tests.support.streets import (
    FEED,
    STREET,
    assessed_at,
    by,
    confirm,
    doubts_at,
    fresh,
    house,
    imported_site,
    street,
)

pytestmark = pytest.mark.usefixtures("without_typesetting")

DETOUR = {"name": "Demo detour", "measured_level_pct": 1.5, "feed": [*FEED, line(max_current_a=100)]}


def send(world, user, route, pk, **typed):
    """Opens a page, types over its form, and sends it."""
    client, url = world.client(user), reverse(route, args=[pk])
    return client.post(url, form_values(client.get(url).text) | typed)


def send_settings(world, **typed):
    return send(world, world.administrator, "capacity-settings", world.area.pk, **typed)


def case_at(point):
    installation = {"contracted_kva": 5, "equipment": [load(5)]}
    return parse_case({"kind": "capacity", "grid": grid_at(fresh(point)), "installation": installation})


def test_the_study_is_off_until_the_limits_are_confirmed(world):
    application = world.assessed()
    assert list(latest_assessment(application).cases) == ["ripple"]
    assert cannot_assess_at(world.point) == {}
    send_settings(world)
    assert is_on(world.area)
    assert is_stale(latest_assessment(application))


def test_all_eleven_limits_are_kept_with_who_confirmed_them(world):
    send_settings(world, unbalance_kva="4,6", supply_swing_pct="1.5")
    stored = AreaSettings.objects.get()
    usual = {name: limit.usual for name, limit in PLANNING_LIMITS.items()}
    assert stored.limits == usual | {"unbalance_kva": 4.6}
    assert stored.stated_by == world.administrator
    grid = grid_at(world.point)
    assert grid["limit_overrides"] == [{"limit": "unbalance_kva", "value": 4.6}]
    assert grid["supply_swing_pct"] == 1.5


def test_turning_off_keeps_the_limits_for_the_next_time(world):
    send_settings(world, unbalance_kva="4.6")
    world.client(world.administrator).post(reverse("capacity-off", args=[world.area.pk]))
    assert grid_at(world.point) is None
    send_settings(world)
    assert case_at(world.point).grid.limit("unbalance_kva") == 4.6


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"light_load_pct": "80", "heavy_load_pct": "60"}, "light_load_pct"),
        ({"highest_voltage_pct": "10"}, "highest_voltage_pct"),
        ({"line_loading_pct": ""}, "line_loading_pct"),
        ({"supply_swing_pct": "much"}, "supply_swing_pct"),
    ],
)
def test_a_faulty_setting_is_refused_at_its_field(world, typed, field):
    assert list(send_settings(world, **typed).context["form"].errors) == [field]
    assert not is_on(world.area)


def test_the_statement_on_a_network_lapses_with_another_version(world):
    world.attach()
    send_settings(world, complete="on")
    assert grid_at(fresh(world.point))["complete"]
    world.attach()
    assert doubts_at(world.point) == ["NETWORK_NOT_STATED"]
    send_settings(world)  # the box is no longer ticked
    assert not grid_of_network(fresh(world.point).area)["complete"]


def test_the_statement_on_a_network_lapses_with_other_switching_states(world):
    version = world.attach(states=[{"name": "Demo tie", "open": ["line 1"], "close": ["line 4"]}])
    confirm(world)
    assert grid_at(fresh(world.point))["network"]["states"][0]["name"] == "Demo tie"
    networks.use_version(version, {"transmitter_bus": "MV"}, now=timezone.now())
    assert doubts_at(world.point) == ["NETWORK_NOT_STATED"]


def test_nobody_vouches_for_a_version_that_came_after_they_opened_the_page(world):
    world.attach()
    client, url = world.client(world.administrator), reverse("capacity-settings", args=[world.area.pk])
    typed = form_values(client.get(url).text) | {"complete": "on"}
    world.attach()
    assert "Someone else has changed" in client.post(url, typed).text
    assert not is_on(world.area)


def test_a_feed_begins_at_the_transmitter_and_brings_its_abnormal_states(world):
    confirm(world)
    point = street(world, "Demo Lane", abnormal_feeds=[DETOUR])
    send(world, world.engineer, "capacity-point", point.pk, impedance_angle_deg="30", supply_swing_pct="1")
    grid = case_at(point).grid
    assert grid.supply_kv == 20
    assert [len(state.feed) for state in grid.abnormal_feeds] == [3]
    assert grid.impedance_angle_deg == 30
    assert grid.supply_swing_pct == 1
    assert grid.complete


@pytest.mark.parametrize(("stated", "expected"), [(0.8, 0.8), (5, 1.1)])
def test_the_lower_short_circuit_power_holds(world, stated, expected):
    confirm(world)
    point = street(world, "Demo Lane")
    describe_point(point, grid={"short_circuit_mva": stated}, **by(world.engineer))
    assert grid_at(point)["short_circuit_mva"] == expected


def test_saving_a_point_unchanged_keeps_its_statement_and_invents_no_ratio(world):
    confirm(world)
    point = street(world, "Demo Lane")
    assert send(world, world.engineer, "edit-point", point.pk, name="Demo Road").status_code == 302
    transformer, cable = fresh(point).grid["feed"]
    assert "r_over_x" not in transformer
    assert cable["max_current_a"] == 270
    assert doubts_at(point) == []


@pytest.mark.parametrize(
    "change",
    [
        {"feed": [FEED[0], {**FEED[1], "length_km": 0.1}]},
        {"feed": [FEED[0], {**FEED[1], "equipment": [load(5)]}]},
        {"abnormal_feeds": [DETOUR]},
    ],
)
def test_the_statement_on_a_feed_lapses_when_it_is_edited(world, change):
    confirm(world)
    point = street(world, "Demo Lane")
    world.change(point, **change)
    assert doubts_at(point) == ["FEED_NOT_STATED"]
    assert list(cannot_assess_at(fresh(point)).values()) == [["the statement that the feed is complete"]]


def test_typed_abnormal_feeds_keep_a_bus_from_passing_until_the_network_covers_them(world):
    world.attach()
    confirm(world)
    world.change(world.point, abnormal_feeds=[{"name": "Demo detour", "feed": [line()]}])
    assert doubts_at(world.point) == ["TYPED_STATES"]
    send(world, world.engineer, "capacity-point", world.point.pk, complete="on")
    assert case_at(world.point).grid.complete


def test_a_house_passes_only_on_a_feed_that_is_stated_complete(world):
    confirm(world)
    unstated = world.area.points.create(name="Demo Alley", grid=STREET)
    verdicts = [
        latest_assessment(assessed_at(world, point, house(10), point.name)).report_of("capacity").verdict
        for point in (street(world, "Demo Lane"), unstated)
    ]
    assert verdicts == ["pass", "review"]


def test_the_set_up_page_names_what_a_point_lacks(world):
    confirm(world, supply_swing_pct=None)
    world.area.points.create(name="Demo Alley", grid={"nominal_kv": 0.4, "feed": [line()]})
    page = world.client(world.administrator).get(reverse("setup-points")).text
    assert "the statement that the feed is complete, the rated current of each line" in page
    assert "a feed or a bus, the short-circuit power, the swing" in page


def test_the_set_up_page_takes_no_query_for_a_point(world, django_assert_max_num_queries):
    confirm(world)
    for number in range(20):
        imported_site(street(world, f"Demo {number}"))
    with django_assert_max_num_queries(10):
        lacking = [
            cannot_assess_at(point) for point in fresh(world.point).area.points.exclude(pk=world.point.pk)
        ]
    assert [list(each.values()) for each in lacking] == [[["an engineer's word on the imported sites"]]] * 20


def reserve(*points, kv=None):
    plant = {"generation_kva": 0, "emissions": [], "equipment": [load(0.01)]}
    rows = [Reservation(point=point, nominal_kv=kv or point.nominal_kv, **plant) for point in points]
    Reservation.objects.bulk_create(rows)


@pytest.mark.parametrize("plant_kv", [0.4, 10, 110])
@pytest.mark.parametrize(
    "grid",
    [
        {"nominal_kv": 0.4},
        {"nominal_kv": 0.4, "short_circuit_mva": 2, "transmitter": {"nominal_kv": 20}},
        {"nominal_kv": 20, "feed": []},
        {"nominal_kv": 110, "feed": [line()], "shared_mv_load_kw": 5000},
        STREET,
    ],
)
def test_any_point_gives_a_case_that_can_be_assessed(world, grid, plant_kv):
    confirm(world)
    point = world.area.points.create(name="Demo Lane", grid=grid)
    reserve(point, kv=plant_kv)  # the point's voltage may have been changed since
    assert assess(case_at(point)).verdict == "review"


def test_a_thousand_points_with_plants_can_be_listed(world):
    confirm(world)
    points = [
        ConnectionPoint(area=world.area, name=f"Demo {n}", grid={"nominal_kv": 0.4}) for n in range(1001)
    ]
    reserve(*ConnectionPoint.objects.bulk_create(points))
    street(world, "Demo Lane")
    page = world.client(world.engineer).get(reverse("areas"))
    assert "Unsettled: 1001" in page.text


def test_more_plants_than_a_case_holds_cost_the_statement(world):
    confirm(world)
    point = street(world, "Demo Lane")
    reserve(*[point] * MOST_PLANTS)
    assert case_at(point).grid.complete
    reserve(point)
    assert not case_at(point).grid.complete


def test_a_points_page_names_the_networks_unrated_lines_although_it_is_complete(world):
    world.attach()
    confirm(world)
    page = world.client(world.engineer).get(reverse("capacity-point", args=[world.point.pk])).text
    assert "The data count as complete." in page
    assert "Lines and transformers without a rating: 4." in page
    assert "line 1, line 2" in page


def test_the_list_of_areas_links_the_points_that_lack_data(world):
    confirm(world)
    ready = street(world, "Demo Lane")
    page = world.client(world.administrator).get(reverse("areas")).text
    assert reverse("capacity-point", args=[world.point.pk]) in page
    assert reverse("capacity-point", args=[ready.pk]) not in page
