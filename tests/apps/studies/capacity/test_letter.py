"""What a letter says about the grid's capacity."""

import io

import pytest
from django.utils import timezone
from pypdf import PdfReader

from apps.applications.models import Application
from apps.assessments.changed_plants import make_condition
from apps.assessments.selectors import latest_assessment
from apps.letters.models import Letter
from apps.studies.capacity.services import turn_off, turn_on
from tests.apps.studies.capacity.village import house, on_a_feed, photovoltaics, wallbox
from tests.apps.support import letter_text
from tests.support import cases

EXPORT_CONDITION = "keep the power that is fed into the grid at or below 19 kW"
NOT_ASSESSED = "We have assessed nothing else, such as flicker, harmonics, fault currents or protection."
NOTHING_AT_50_HZ = "We have assessed nothing else, such as the grid's loading, voltage or protection."
BATTERY = cases.inverter(3, appliance="battery", charging_kw=3, filter_kvar=0)
FOUR_APPLIANCES = [
    photovoltaics(22),
    BATTERY,
    wallbox(11),
    cases.load(2, appliance="heat_pump", start_ratio=2),
]


@pytest.fixture(autouse=True)
def _on_a_feed(world):
    on_a_feed(world)


def first_page(decision):
    return letter_text(decision).split("Yours faithfully")[0]


def approved_with(world, application, kind):
    seen = latest_assessment(application).pk
    plant = make_condition(
        application, assessment_id=seen, kind=kind, user=world.engineer, now=timezone.now()
    )
    world.work()
    return world.decide(
        application, "approved_with_conditions", changed_plant_id=plant.pk, reason="Demo reason"
    )


def test_page_1_prescribes_each_setting_and_says_what_was_assessed(world, without_typesetting):
    limited = house(photovoltaics(25, cos_phi=0.95), wallbox(11), export_limit_kw=19, import_limit_kw=9)
    text = first_page(world.decide(world.assessed(limited)))
    assert EXPORT_CONDITION in text
    assert "keep the demand of the listed equipment at or below 9 kW" in text
    assert "must run under-excited at a fixed cos φ of 0.95" in text
    assert text.count("U1 Photovoltaics") == 2  # in the list, and in its condition
    assert "Send us the record of the settings" in text
    assert "against our own planning limits" in text
    assert NOT_ASSESSED in text
    assert NOTHING_AT_50_HZ not in text
    assert "annex" not in text.lower()


@pytest.mark.parametrize("language", ["en", "de", "cs"])
@pytest.mark.parametrize("as_a_condition", [False, True])
def test_the_approval_of_a_house_with_a_limit_is_one_page(world, language, as_a_condition):
    limit = {} if as_a_condition else {"export_limit_kw": 19}
    application = world.assessed(house(*FOUR_APPLIANCES, kva=25, **limit))
    Application.objects.update(language=language)
    if as_a_condition:
        approved_with(world, application, "export_limit")
    else:
        world.decide(
            application,
            "approved_with_conditions",
            reason="Demo reason. " * 8,
            conditions="Demo condition. " * 5,
        )
    world.work()
    (page,) = PdfReader(io.BytesIO(bytes(Letter.objects.get().pdf))).pages
    assert "19 kW" in " ".join(page.extract_text().split())


def test_a_remedy_that_is_a_setting_is_prescribed_once(world, without_typesetting):
    text = first_page(approved_with(world, world.assessed(house(photovoltaics(25))), "export_limit"))
    conditions = text.partition("Conditions")[2]
    assert EXPORT_CONDITION in conditions
    assert conditions.count("19 kW") == 1
    assert "covers only the changed installation" in conditions


def test_any_other_remedy_keeps_its_own_condition(world, without_typesetting):
    text = first_page(approved_with(world, world.assessed(house(photovoltaics(25))), "smaller_plant"))
    assert "Before commissioning: Reduce the generation to 19 kVA." in text


def test_a_rejection_gives_its_reason_and_the_ways_forward(world, without_typesetting):
    decision = world.decide(world.assessed(house(photovoltaics(25))), "rejected")
    text = first_page(decision)
    assert "raise the grid's voltage by more than the limit of 3 %. (operator's planning limit)" in text
    assert text.count("raise") == 1
    assert "Alternative A\nLimit the feed-in to 19 kW. We recommend this one." in text
    assert "Reduce the generation to 19 kVA." in text
    assert "Feed-in: Up to 19 kW fit here." in letter_text(decision)


def test_a_rejection_in_both_studies_names_no_two_alternatives_alike(world, without_typesetting):
    both = house(photovoltaics(25), cases.bank([25], 0), kva=25)
    text = first_page(world.decide(world.assessed(both), "rejected"))
    names = [line for line in text.splitlines() if line.startswith("Alternative ")]
    assert "objections on ripple control" in text
    assert "the installation fits the grid" in text
    assert "one change may not be enough" in text
    assert len(names) == len(set(names))


def test_ripple_control_does_not_explain_the_words_of_this_study(world, without_typesetting):
    text = first_page(world.decide(world.assessed(house(photovoltaics(60))), "rejected"))
    assert "Un is the grid's nominal voltage." in text
    assert "a signal's strength" not in text


def test_a_required_change_is_detailed_in_the_annex_of_the_study_that_asks_for_it(world, without_typesetting):
    application = world.assessed(house(photovoltaics(25), cases.load(3), kva=25))
    page_1, ripple, capacity = letter_text(approved_with(world, application, "export_limit")).split(
        "Annex to"
    )
    assert EXPORT_CONDITION in page_1
    assert "with the required change" in ripple
    assert "The plant keeps its 25 kW" in capacity
    assert "The limits are the operator's planning limits. Flicker, harmonics and fault currents" in capacity


def test_without_a_load_flow_it_does_not_claim_to_have_assessed_the_loading(world, without_typesetting):
    world.point.grid = {"nominal_kv": 0.4, "short_circuit_mva": 5}
    world.point.save()
    turn_on(world.area, grid={}, user=world.administrator, now=timezone.now())
    text = first_page(world.decide(world.assessed(house(photovoltaics(5))), reason="Demo reason"))
    assert "have not calculated the grid's loading" in text


def test_where_the_study_is_off_the_letter_says_so_and_still_lists_the_limit(world, without_typesetting):
    turn_off(world.area, user=world.administrator, now=timezone.now())
    text = letter_text(world.decide(world.assessed(house(photovoltaics(25), export_limit_kw=19))))
    assert NOTHING_AT_50_HZ in text
    assert "Export limit\n19 kW" in text


def test_it_claims_no_review_of_the_loading_where_no_load_flow_was_made(world, without_typesetting):
    world.point.grid |= {"feed": [], "transmitter": {"nominal_kv": 0.4}}
    world.point.save()
    text = first_page(world.decide(world.assessed(house(photovoltaics(5))), reason="Demo reason"))
    assert "have not calculated the grid's loading" in text
