"""What a page or a letter leads with, where the plant's size alone does not explain the result."""

import re

import pytest

from apps.assessments.selectors import latest_assessment
from apps.studies.summaries import gists_of
from tests.apps.studies.capacity.village import (
    GENEROUS_STEPS,
    checked,
    house,
    in_a_network,
    on_a_feed,
    page_of,
    photovoltaics,
    text_of,
    ticked,
    typed_house,
    wallbox,
)
from tests.apps.support import letter_text
from tests.support import cases

SIXFOLD = "3.6 kW on one phase count like 21.6 kW on three."
BOTH_PASS = "As regards the grid's capacity and ripple control, all limits that were checked are kept."


def room_on(page):
    return re.search(r'<div id="room">.*?</div>', page, re.S)[0]


def precheck(world, *answers):
    return checked(world, typed_house(world, *answers, step="precheck")).text


def context_of(world, user, application):
    return world.client(user).get(application.get_absolute_url()).context


def test_a_small_single_phase_roof_is_told_why_it_fails(world):
    on_a_feed(world)
    room = room_on(precheck(world, ticked("photovoltaics", "3.6", phases="one", phase="L1")))
    text = text_of(room)
    assert text.index(SIXFOLD) < text.index("breaks the limit of 3 %") < text.index("Up to 19 kW")
    assert "<strong>" not in room


def test_a_wallbox_that_fits_does_not_hide_why_the_roof_fails(world):
    on_a_feed(world)
    application = world.assessed(house(photovoltaics(3.6, phase="L1"), wallbox(22)))
    assert SIXFOLD in text_of(room_on(page_of(world, world.installer, application)))


@pytest.mark.parametrize(("start", "verdict"), [({"start_cos_phi": 0.9}, "fail"), ({}, "review")])
def test_a_start_leads_with_its_own_figure_and_limit(world, start, verdict):
    on_a_feed(world)
    application = world.assessed(house(cases.motor(12, start_ratio=6, **start)))
    assert latest_assessment(application).report_of("capacity").verdict == verdict
    room = room_on(page_of(world, world.installer, application))
    assert re.match(r"Starting M1 changes the voltage by [\d.]+ % of Un, where 8 %", text_of(room))
    assert "<strong>" not in room


def test_a_roof_that_is_too_large_leads_with_what_fits(world):
    on_a_feed(world)
    assert "<strong>Up to 19" in room_on(precheck(world, ticked("photovoltaics", "25")))


def test_a_rejection_gives_the_reason_before_the_three_phase_figure(world, without_typesetting):
    on_a_feed(world)
    text = letter_text(world.decide(world.assessed(house(photovoltaics(3.6, phase="L1"))), "rejected"))
    page_1, annexes = " ".join(text.split()).split("Yours faithfully")
    assert SIXFOLD in page_1
    assert "with three-phase equipment that runs steadily: Feed-in: Up to 19 kW" in annexes


def test_the_headline_of_a_pass_covers_both_studies(world):
    on_a_feed(world)
    assert BOTH_PASS in text_of(precheck(world, ticked("photovoltaics", "19")))
    application = world.assessed(house(photovoltaics(19)))
    assert BOTH_PASS in text_of(page_of(world, world.installer, application))


def test_a_pass_opens_on_the_limit_that_is_nearest(world):
    on_a_feed(world)
    context = context_of(world, world.engineer, world.assessed(house(photovoltaics(19))))
    assert context["answer"].chart.title == "Voltage rise along the feeder"


def test_a_voltage_near_its_nominal_value_is_not_near_its_limit(world):
    on_a_feed(world)
    application = world.assessed(house(photovoltaics(2)))
    assessment = latest_assessment(application)
    (section,) = (
        each
        for each in context_of(world, world.engineer, application)["sections"]
        if each.study.kind == "capacity"
    )
    share = section.study.share_used(assessment.cases["capacity"], section.report)
    assert share == pytest.approx(2 / 19.9, abs=0.01)


def test_only_the_engineers_first_screen_says_which_limit_binds_where(world):
    in_a_network(world)
    application = world.assessed(house(photovoltaics(22)))
    caption = context_of(world, world.engineer, application)["answer"].chart.caption
    assert "The limit that binds is “Voltage rise through generation”, at bus SECRET-far." in caption
    assert "demand" not in caption
    assert "SECRET" not in page_of(world, world.installer, application)


@pytest.mark.parametrize(
    ("limits", "gist"), [({}, "Wallbox 22 kW"), ({"lowest_voltage_pct": 97}, "22 kW demand · ")]
)
def test_the_list_says_the_power_once(world, limits, gist):
    on_a_feed(world, GENEROUS_STEPS | limits)
    (only,) = gists_of(latest_assessment(world.assessed(house(wallbox(22)))).reports_worst_first)
    assert only.render().startswith(gist)


def test_a_pass_that_a_neighbour_has_outdated_warns_the_installer(world, without_typesetting):
    on_a_feed(world)
    waiting = world.assessed(house(photovoltaics(12)), token="first", site="first")
    world.approved(house(photovoltaics(12)), token="second", site="second")
    text = text_of(page_of(world, world.installer, waiting))
    assert "less may fit now. This is the calculation alone, and no decision." in text
    assert "Up to 19 kW fit here. Out of date" in text
