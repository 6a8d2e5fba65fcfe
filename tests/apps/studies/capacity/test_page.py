"""An application's page: the answer, the charts, the gaps and the remedies."""

import re

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.applications.selectors import latest_revision
from apps.assessments.selectors import chosen_plant, latest_assessment
from apps.reviews.batch import Seen, queue_batch
from apps.studies.capacity.services import turn_on
from tests.apps.studies.capacity.village import (
    GENEROUS_STEPS,
    STREET_OHM,
    charts_on,
    house,
    in_a_network,
    on_a_feed,
    page_of,
    photovoltaics,
    text_of,
    wallbox,
)
from tests.support import cases

LARGE_ROOF = house(photovoltaics(25))


def context_of(world, application, user=None):
    return world.client(user or world.engineer).get(application.get_absolute_url()).context


def curve(figure, name):
    return next(trace for trace in figure["data"] if trace["name"] == name)


def test_the_first_screen_has_the_cause_the_remedy_and_the_next_step(world):
    on_a_feed(world)
    context = context_of(world, world.assessed(LARGE_ROOF))
    assert context["answer"].chart.title == "Voltage rise along the feeder"
    assert context["answer"].remedy.kind == "export_limit"
    assert context["next_step"].buttons[0].label == "Approve with this remedy…"


def test_the_charts_show_the_voltage_before_and_after_with_their_limits(world):
    on_a_feed(world)
    charts = charts_on(page_of(world, world.engineer, world.assessed(LARGE_ROOF)))
    supply_v = 1.02 * 400
    end_v = (supply_v + (supply_v**2 + 4 * 25_000 * STREET_OHM) ** 0.5) / 2  # U · (U − U₀) = P · R
    voltage, rise = (
        charts["Voltage along the feeder at full feed-in"],
        charts["Voltage rise along the feeder"],
    )
    assert curve(voltage, "Before")["y"][-1] == pytest.approx(102)
    assert curve(voltage, "With the installation")["y"][-1] == pytest.approx(end_v / 4, abs=0.01)
    assert curve(voltage, "Connection point")["x"] == [0.4]
    assert [(each["y0"], each["y1"]) for each in voltage["layout"]["shapes"]] == [(90, 110)]
    assert curve(rise, "With the installation")["y"][-1] == pytest.approx(end_v / 4 - 102, abs=0.01)
    assert curve(rise, "Limit 3\N{NO-BREAK SPACE}%")["y"] == [3, 3]
    amperes = 25_000 / (3**0.5 * end_v)
    loading = curve(charts["Loading of each branch"], "With the installation")
    assert loading["x"] == pytest.approx([100 * amperes / 140, 100 * amperes / (1000 / 3**0.5)], rel=0.001)
    assert "Voltage along the feeder at heavy load" not in charts


@pytest.mark.parametrize(
    ("document", "limits", "amperes", "title"),
    [
        (
            house(photovoltaics(15)),
            {"highest_voltage_pct": 103},
            140,
            "Voltage along the feeder at full feed-in",
        ),
        (house(wallbox(22)), {"lowest_voltage_pct": 97}, 140, "Voltage along the feeder at heavy load"),
        (house(wallbox(22)), {}, 25, "The most loaded lines"),
        (house(wallbox(22)), {"rapid_change_lv_pct": 2}, 140, "Rapid voltage change"),
    ],
)
def test_the_first_chart_is_that_of_the_limit_that_is_broken(world, document, limits, amperes, title):
    on_a_feed(world, GENEROUS_STEPS | limits, max_current_a=amperes)
    context = context_of(world, world.assessed(document))
    assert context["verdict"] == "fail"
    assert context["answer"].chart.title == title


def test_the_names_of_the_network_stay_text_in_the_charts(world):
    in_a_network(world)
    charts = charts_on(page_of(world, world.engineer, world.assessed(house(photovoltaics(22)))))
    hovered = " ".join(curve(charts["Voltage rise along the feeder"], "Before")["hovertext"])
    assert "SECRET-&lt;b&gt;" in hovered
    assert "<b>" not in hovered


def test_the_nearest_buses_that_fit_are_advice_without_a_button(world):
    in_a_network(world)
    page = page_of(world, world.engineer, world.assessed(house(photovoltaics(22))))
    advice = re.search(r'id="other-buses".*?</details>', page, re.S)[0]
    assert "Connect at bus SECRET-near" in advice
    assert not re.search(r'action="[^"]*other_bus', page)
    assert reverse("hosting-map", args=[world.area.pk]) in page


def test_each_gap_in_the_grid_leads_an_engineer_to_a_page_that_opens(world):
    on_a_feed(world, complete=False, max_current_a=None)
    turn_on(world.area, grid={}, user=world.administrator, now=timezone.now())
    application = world.assessed(house(photovoltaics(5)))
    gaps = context_of(world, application)["results"].gaps
    labels = {"Whether the grid's data are complete", "Swing of the supply's voltage", "Feed"}
    assert {gap.label for gap in gaps} == labels
    assert {world.client(world.engineer).get(gap.url).status_code for gap in gaps} == {200}
    assert [gap.label for gap in context_of(world, application, world.installer)["results"].gaps] == [
        "Data of the grid"
    ]
    assert "no rating" in page_of(world, world.engineer, application)


def test_the_installer_is_asked_for_what_the_plant_lacks(world):
    on_a_feed(world)
    context = context_of(world, world.assessed(house(cases.motor(12, start_ratio=6), kva=30)))
    questions = context["offers"]["request_information"].form.initial["text"]
    assert "correct the contracted power" in questions
    assert "Which power factor cos φ does M1 Motor have when it starts?" in questions


def test_a_remedy_as_a_condition_has_both_studies_assessed_again(world):
    on_a_feed(world)
    application = world.assessed(LARGE_ROOF)
    seen = latest_assessment(application)
    world.client(world.engineer).post(
        reverse("make-condition", args=[application.pk, seen.pk, "smaller_plant"])
    )
    world.work()
    changed = chosen_plant(seen)
    assert changed.verdict == "pass"
    assert changed.cases["ripple"]["installation"]["equipment"][0]["rated_kva"] == 19
    assert set(changed.reports) == {"ripple", "capacity"}


def test_where_both_studies_fail_the_first_remedy_becomes_a_revision(world):
    on_a_feed(world)
    application = world.assessed(house(photovoltaics(25), cases.bank([25], 0), kva=25))
    step = context_of(world, application)["next_step"]
    assert "It fails in more than one study" in step.sentence
    world.client(world.engineer).post(step.buttons[1].url)
    world.work()
    assert latest_revision(application).number == 2
    assert context_of(world, application)["answer"].remedy.kind == "export_limit"


@pytest.mark.parametrize(
    ("code", "clause"), [("en", "operator's planning limit"), ("de", "Planungsgrenzwert")]
)
def test_the_clause_is_in_the_readers_language(world, code, clause):
    on_a_feed(world)
    application = world.assessed(LARGE_ROOF)
    page = world.client(world.engineer).get(application.get_absolute_url(), headers={"accept-language": code})
    clauses = re.findall(r'<p class="clause">(.*?)</p>', page.text[page.text.index('id="capacity"') :])
    assert clause in text_of(clauses[0])


def test_a_batch_leaves_the_house_for_which_its_first_approval_has_left_no_room(world, without_typesetting):
    on_a_feed(world)
    houses = [world.assessed(house(photovoltaics(12)), token=name, site=name) for name in ("first", "second")]
    for each in houses:
        each.refresh_from_db()
    seen = [Seen(each.pk, each.version, latest_assessment(each).pk) for each in houses]
    batch = queue_batch(seen, token="once", user=world.engineer, now=timezone.now())
    world.work()
    first, second = batch.items.order_by("pk")
    assert first.result == "approved"
    assert "it no longer passes. The feed-in would raise the voltage" in second.reason
    assert "12 kW feed-in" in text_of(world.client(world.engineer).get(reverse("home")).text)
