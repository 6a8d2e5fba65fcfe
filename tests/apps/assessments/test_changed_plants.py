"""A remedy as the condition of an approval."""

import io
import json
import math

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from pypdf import PdfReader

from apps.accounts.models import Policy
from apps.assessments.changed_plants import make_condition
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.grid.models import Reservation
from apps.letters.models import Letter
from apps.reviews import services
from apps.reviews.corrections import correct
from engine.wording import unbroken
from tests.apps.support import form_values, letter_text, pdf_text
from tests.support import cases
from tests.support.studies import table_3_1

WITH_CONDITIONS = "approved_with_conditions"


def choose(world, application, kind="detuning"):
    seen = latest_assessment(application).pk
    return make_condition(application, assessment_id=seen, kind=kind, user=world.engineer, now=timezone.now())


@pytest.fixture
def failing(world):
    return world.assessed(cases.figure_4_1(7))


def test_the_letter_orders_the_change_and_its_annex_is_the_changed_plant(world, failing):
    engineer, url = world.client(world.engineer), failing.get_absolute_url()
    assert "Make this a condition" in engineer.get(url).text
    engineer.post(f"{url}condition/{latest_assessment(failing).pk}/detuning/")
    world.work()
    assert engineer.post(f"{url}decide/", decision_form(engineer.get(url))).status_code == 302
    world.work()
    pdf = Letter.objects.get().pdf
    first_page, annex = pdf_text(pdf).split("Annex to")
    assert "Before commissioning: Detune C1 to 14 %." in first_page
    assert "Any further change needs a new application" in first_page
    assert "p 14 %" in annex
    assert "0.653" in annex  # TOR D3 V2.1, figure 4-1, with 14 % reactors
    assert "Fail" not in annex
    (attached,) = PdfReader(io.BytesIO(pdf)).attachments["findings.json"]
    assert json.loads(attached)["reports"][0]["verdict"] == "pass"


def test_the_area_counts_the_changed_plant_and_the_application_stays_as_applied_for(world, failing):
    plant = choose(world, failing)
    world.work()
    world.decide(failing, WITH_CONDITIONS, changed_plant_id=plant.pk)
    assert Reservation.objects.get().equipment[0]["equipment"][1]["detuning_pct"] == 14
    assert failing.revisions.get().parts["description"] == cases.figure_4_1(7)["installation"]


def test_the_applicant_sees_the_change_only_once_it_is_decided(world, failing):
    plant = choose(world, failing)
    world.work()
    installer = world.client(world.installer)
    assert "Required change" not in installer.get(failing.get_absolute_url()).text
    world.decide(failing, WITH_CONDITIONS, changed_plant_id=plant.pk)
    page = installer.get(failing.get_absolute_url())
    assert page.context["report"].verdict == "pass"
    assert unbroken("Detune C1 to 14 %.") in page.text.split('id="standing"')[1].split("</section>")[0]


def test_a_decision_waits_for_the_changed_plants_own_assessment(world, failing):
    with pytest.raises(ValidationError, match="still being calculated"):
        world.decide(failing, WITH_CONDITIONS, changed_plant_id=choose(world, failing).pk)


@pytest.mark.parametrize("outcome", ["approved", "rejected"])
def test_a_required_change_goes_only_with_conditions(world, failing, outcome):
    plant = choose(world, failing)
    world.work()
    with pytest.raises(ValidationError, match="drop the required change"):
        world.decide(failing, outcome, changed_plant_id=plant.pk)


@pytest.mark.parametrize("meanwhile", ["dropped", "replaced", "grid changed", "another application's"])
def test_no_approval_rests_on_a_changed_plant_that_is_not_the_current_one(world, failing, meanwhile):
    plant = choose(world, failing)
    if meanwhile == "dropped":
        world.client(world.second).post(f"{failing.get_absolute_url()}condition/drop/")
    elif meanwhile == "replaced":
        choose(world, failing, "blocking_circuit")
    elif meanwhile == "grid changed":
        world.change(world.area, ripple_hz=[135])
    else:
        failing = world.submit(cases.figure_4_1(7), token="other")
    world.work()
    with pytest.raises(ValidationError, match=r"no longer the chosen|Run the assessment again"):
        world.decide(failing, WITH_CONDITIONS, changed_plant_id=plant.pk)


def test_the_second_signer_signs_the_same_change(world, failing):
    Policy.objects.create(second_signature="always")
    plant = choose(world, failing)
    world.work()
    world.decide(failing, WITH_CONDITIONS, changed_plant_id=plant.pk)
    assert (
        "Detune C1"
        in world.client(world.second).get(failing.get_absolute_url()).text.split('id="proposal"')[1]
    )
    services.countersign(failing, user=world.second, now=timezone.now())
    assert failing.decisions.get().changed_plant == plant


def test_a_change_for_one_study_is_no_pass_for_the_other(world):
    application = world.assessed(cases.figure_4_1(7), study=table_3_1(seconds=1))
    first = choose(world, application)
    world.work()
    with pytest.raises(ValidationError, match="goes against the verdict"):
        world.decide(application, WITH_CONDITIONS, changed_plant_id=first.pk)
    both = choose(world, application, "sheath")
    world.work()
    decision = world.decide(application, WITH_CONDITIONS, changed_plant_id=both.pk, internal_reason="Demo")
    assert "Detune C1 to 14 %. Use a cable whose sheath" in letter_text(decision)


def decision_form(page):
    return form_values(page.text.split('<article id="decide"')[1].split("</form>")[0])


def test_an_approval_cannot_leave_out_the_chosen_change(world, failing):
    choose(world, failing)
    world.work()
    with pytest.raises(ValidationError, match="leaves it out"):
        world.decide(failing, WITH_CONDITIONS, conditions="Demo", reason="Fine with 14 %")


def test_a_change_that_a_new_assessment_has_ended_must_be_chosen_again_or_dropped(world, failing):
    choose(world, failing)
    correct(failing.installation.customer, {"postcode": "2000"}, user=world.installer, now=timezone.now())
    world.work()
    engineer, url = world.client(world.engineer), failing.get_absolute_url()
    assert "Detune C1" in engineer.get(url).text.split('id="lapsed-change"')[1].split("</section>")[0]
    with pytest.raises(ValidationError, match="Choose it again or drop it"):
        world.decide(failing, reason="Fine with 14 %")
    engineer.post(f"{url}condition/drop/")
    assert world.decide(failing, reason="Fine as it is").changed_plant is None


def test_a_form_that_is_sent_again_does_not_approve_without_the_change_that_a_colleague_dropped(
    world, failing
):
    choose(world, failing)
    world.work()
    engineer, url = world.client(world.engineer), failing.get_absolute_url()
    typed = decision_form(engineer.get(url)) | {"conditions": "Demo", "internal_reason": "Fine with 14 %"}
    world.client(world.second).post(f"{url}condition/drop/")
    refused = engineer.post(f"{url}decide/", typed)
    assert "not the one that you saw" in refused.text
    assert "Required change dropped" in refused.text
    engineer.post(f"{url}decide/", decision_form(refused))
    assert not failing.decisions.exists()


def test_a_revocation_concerns_the_changed_plant(world, failing):
    plant = choose(world, failing)
    world.work()
    world.decide(failing, WITH_CONDITIONS, changed_plant_id=plant.pk)
    world.step(world.engineer, failing, "revoke", reason="Demo")
    world.work()
    (attached,) = PdfReader(io.BytesIO(Letter.objects.latest("pk").pdf)).attachments["findings.json"]
    assert json.loads(attached)["required_changes"] == ["Detune C1 to 14 %."]


@pytest.fixture
def with_an_emitting_remedy(world):
    """The plant emits nothing, but its remedy does. No study offers such a remedy yet."""
    world.change(world.area, area_emissions=[{"frequency_hz": 183.33, "voltage_pct": 0.09}])
    application = world.assessed(cases.figure_4_1(7))
    assessment = latest_assessment(application)
    (remedy,) = (each for each in assessment.reports["ripple"]["remedies"] if each["kind"] == "detuning")
    remedy["case"]["installation"]["emissions"] = [{"frequency_hz": 183.33, "voltage_pct": 0.06}]
    Assessment.objects.filter(pk=assessment.pk).update(reports=assessment.reports)
    return application


def test_a_changed_plant_is_assessed_with_the_totals_that_it_touches(world, with_an_emitting_remedy):
    plant = choose(world, with_an_emitting_remedy)
    world.work()
    plant.refresh_from_db()
    disturbance = cases.finding(plant.report_of("ripple"), "disturbance_at_ripple")
    assert disturbance.value == pytest.approx(math.hypot(0.09, 0.06))
    assert plant.verdict == "fail"


def test_no_approval_rests_on_a_changed_plant_whose_totals_have_changed(world, with_an_emitting_remedy):
    plant = choose(world, with_an_emitting_remedy)
    world.work()
    world.change(world.area, area_emissions=[])
    with pytest.raises(ValidationError, match="since the changed plant was assessed"):
        world.decide(with_an_emitting_remedy, WITH_CONDITIONS, changed_plant_id=plant.pk, reason="Demo")
    again = choose(world, with_an_emitting_remedy)
    world.work()
    assert world.decide(with_an_emitting_remedy, WITH_CONDITIONS, changed_plant_id=again.pk, reason="Demo")
