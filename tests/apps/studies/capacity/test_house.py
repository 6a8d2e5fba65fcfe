"""The house form with the limits of the power, and the pre-check that says how much fits."""

from itertools import combinations

import pytest
from django.utils import timezone

from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.assessments.models import Precheck
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import apply_remedy
from apps.studies.capacity.services import turn_off
from tests.apps.studies.capacity.village import (
    FEED_IN_KW,
    HOUSE_FORM,
    checked,
    house,
    in_a_network,
    on_a_feed,
    photovoltaics,
    text_of,
    ticked,
    typed_house,
    wallbox,
)
from tests.apps.support import form_values

LARGE_ROOF = ticked("photovoltaics", "25")
GO_BY_THE_RESULT = "Where they differ from this, go by them."


@pytest.fixture
def client(world):
    on_a_feed(world)
    return world.client(world.installer)


def stored():
    return latest_revision(Application.objects.latest("pk")).parts["description"]


def prechecked(world, *answers):
    return checked(world, typed_house(world, *answers, step="precheck"))


def test_the_precheck_says_how_much_fits_and_one_click_puts_the_limit_into_the_form(world, client):
    failing = prechecked(world, LARGE_ROOF)
    assert int(FEED_IN_KW) == 19
    assert "Feed-in: Up to 19 kW fit here." in text_of(failing.text)
    assert "Demand:" not in text_of(failing.text)
    assert "Recommended remedy Limit the feed-in to 19 kW." in text_of(failing.text)

    passing = checked(world, form_values(failing.text) | {"remedy": "export_limit"})
    assert "Check your answers" in passing.text
    assert "Export limit 19 kW" in text_of(passing.text)
    assert passing.context["precheck"].verdict == "pass"

    receipt = client.post(HOUSE_FORM, form_values(passing.text) | {"step": "submit"}, follow=True)
    assert stored() == house(photovoltaics(25), export_limit_kw=19)["installation"]
    assert "Export limit 19 kW" in text_of(receipt.text)


def test_a_limit_keeps_the_emissions_with_the_inverter_for_which_they_were_typed(world, client):
    emitting = ticked("battery", "2", has_emissions="yes", hz1="283", amperes1="0.01")
    offered = prechecked(world, LARGE_ROOF, emitting)
    limited = form_values(checked(world, form_values(offered.text) | {"remedy": "export_limit"}).text)
    assert limited["limits-export_limit_kw"] == ["19"]
    assert limited["battery-hz1"] == ["283"]


def test_a_remedy_that_the_house_form_cannot_hold_goes_on_in_the_editor(world, client):
    offered = prechecked(world, ticked("photovoltaics", "21"))
    editor = checked(world, form_values(offered.text) | {"remedy": "cos_phi"})
    assert "data-editor" in editor.text
    assert editor.context["precheck"].cases["capacity"]["installation"]["equipment"][0]["cos_phi"] < 1


def test_a_remedy_of_an_outdated_check_is_not_put_into_the_form(world, client):
    offered = prechecked(world, LARGE_ROOF)
    turn_off(world.area, user=world.engineer, now=timezone.now())
    again = checked(world, form_values(offered.text) | {"remedy": "export_limit"})
    assert "Export limit" not in text_of(again.text)
    assert "fit here" not in again.text


@pytest.mark.parametrize(
    ("appliance", "directions"),
    [("photovoltaics", ["Feed-in"]), ("wallbox", ["Demand"]), ("battery", ["Feed-in", "Demand"])],
)
def test_it_names_the_directions_that_the_house_needs(world, client, appliance, directions):
    text = text_of(prechecked(world, ticked(appliance, "5")).text)
    assert [each for each in ("Feed-in", "Demand") if f"{each}: Up to" in text] == directions
    assert GO_BY_THE_RESULT not in text


def test_on_incomplete_data_it_gives_an_upper_bound(world):
    on_a_feed(world, complete=False)
    text = text_of(prechecked(world, ticked("photovoltaics", "5")).text)
    assert "Feed-in: At most 19 kW fit here. Some data are missing, so less may fit." in text
    assert "Up to" not in text


def test_a_small_house_that_fails_on_one_phase_is_told_which_figure_counts(world, client):
    page = prechecked(world, ticked("photovoltaics", "3.6", phases="one", phase="L1"))
    assert page.context["precheck"].verdict == "fail"  # sixfold, it is 21.6 kW
    assert "Up to 19 kW fit here." in text_of(page.text)
    assert GO_BY_THE_RESULT in text_of(page.text)


def test_the_added_power_of_no_mix_of_appliances_exceeds_its_equipment(world, client):
    powers = {"photovoltaics": "0.7", "battery": "0.1", "wallbox": "1.1", "heat_pump": "2.2"}  # inexact sums
    mixes = [mix for count in range(1, 5) for mix in combinations(powers, count)]
    for number, mix in enumerate(mixes):
        answers = [ticked(kind, powers[kind]) for kind in mix]
        client.post(HOUSE_FORM, typed_house(world, *answers, {"token": f"mix{number}"}))
    world.work()
    reports = [latest_assessment(each).report_of("capacity") for each in Application.objects.all()]
    assert len(reports) == 15
    assert {each.status for report in reports for each in report.findings if each.id == "load_flow"} == {
        "pass"
    }


@pytest.mark.parametrize(
    ("typed", "fault"),
    [("7000", "for 7000 W, write 7"), ("-1", "0"), ("much", "is not a number")],
)
def test_a_slip_in_the_export_limit_is_named_and_kept(world, client, typed, fault):
    page = client.post(HOUSE_FORM, typed_house(world, LARGE_ROOF, {"limits-export_limit_kw": typed}))
    (problem,) = page.context["faults"]
    assert fault in text_of(problem.message)
    assert problem.anchor == "question-limits-export_limit_kw"
    assert form_values(page.text)["limits-export_limit_kw"] == [typed]


def test_a_hidden_export_limit_counts_for_nothing(world, client):
    client.post(HOUSE_FORM, typed_house(world, ticked("wallbox", "11"), {"limits-export_limit_kw": "much"}))
    assert "export_limit_kw" not in stored()


@pytest.mark.parametrize("limits", [{"export_limit_kw": 0}, {"export_limit_kw": 7.5, "import_limit_kw": 9}])
def test_a_house_with_limits_opens_in_its_form_and_comes_back_unchanged(world, client, limits):
    document = house(photovoltaics(10), wallbox(11), **limits)
    application = world.assessed(document)
    form = client.get(f"/applications/{application.pk}/revise/", follow=True)
    assert form.context["form"].document() == document["installation"]
    client.post(form.context["address"], form_values(form.text) | {"step": "submit", "site-name": "Demo New"})
    assert latest_revision(application).number == 2
    assert stored() == document["installation"]


def test_only_a_house_with_an_import_limit_is_asked_for_one(client):
    assert "limits-import_limit_kw" not in client.get(HOUSE_FORM).text


@pytest.mark.parametrize(
    ("document", "kind"),
    [
        (house(photovoltaics(21)), "export_limit"),
        (house(photovoltaics(21)), "cos_phi"),
        (house(photovoltaics(21)), "smaller_plant"),
        (house(photovoltaics(3.6, phase="L1")), "three_phases"),
        (house(photovoltaics(5), wallbox(22), wallbox(22), wallbox(22), kva=66), "import_limit"),
    ],
)
def test_a_house_that_a_remedy_has_changed_loses_nothing_in_its_form(world, client, document, kind):
    application = world.assessed(document)
    seen = latest_assessment(application).pk
    apply_remedy(application, assessment_id=seen, kind=kind, user=world.installer, now=timezone.now())
    remedied = stored()
    assert remedied != document["installation"]
    form = client.get(f"/applications/{application.pk}/revise/", follow=True)
    client.post(form.context["address"], form_values(form.text) | {"step": "submit", "site-name": "Demo New"})
    assert latest_revision(application).number == 3
    assert stored() == remedied


def test_a_house_in_a_network_does_not_wait_in_the_long_queue(world):
    in_a_network(world)
    prechecked(world, ticked("photovoltaics", "5"))
    assert Precheck.objects.get().queue == "quick"
