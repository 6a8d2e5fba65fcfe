"""Approving several cases together, through its pages and its job."""

from dataclasses import replace

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.accounts.models import Policy
from apps.applications.models import Application, Batch
from apps.applications.services import Content
from apps.assessments.models import Assessment, ChangedPlant, Decision
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import revise, revise_part
from apps.jobs.services import JobError
from apps.letters.models import Letter, Letterhead
from apps.reviews import batch, services
from apps.studies.parts import PLANT
from tests.apps.support import at_once, form_values
from tests.support import studies
from tests.support.cases import case, figure_4_1, generator, inverter, load, transformer

pytestmark = pytest.mark.usefixtures("without_typesetting")

EMISSION = {"frequency_hz": 183, "voltage_pct": 0.005}
HOUSE = case(inverter(8, appliance="photovoltaics"), kva=14, emissions=[EMISSION])


def hydro(kva):
    """TOR D3 exempts up to 500 kVA of these at a point in MV, and up to 1000 kVA in the area."""
    return case(transformer(generator(kva), kva=630), kva=630)


def assessed(world, *documents):
    world.change(world.area, area_generation_kva=0)
    return [world.assessed(each, site=f"Demo Site {number}") for number, each in enumerate(documents)]


def confirming_page(world, applications):
    return world.client(world.engineer).get("/batches/new/", {"case": [each.pk for each in applications]})


def hindrances_of(world, applications):
    candidates = confirming_page(world, applications).context["candidates"]
    return {each.application: each.hindrance for each in candidates}


def filled_form(world, applications):
    sent = form_values(confirming_page(world, applications).text)
    return {"token": sent["token"], "seen": sent["seen"]}


def send(world, form):
    """Sends the form, lets the workers work, and gives the page of the result."""
    client = world.client(world.engineer)
    address = client.post("/batches/start/", form).url
    world.work()
    return client.get(address)


def statuses():
    return list(Application.objects.order_by("pk").values_list("status", flat=True))


def reasons(page):
    return {item.application: item.reason for item in page.context["left"]}


def test_houses_of_one_area_are_each_assessed_again_and_get_their_own_letter(world):
    world.change(world.point, nominal_kv=0.4)
    houses = assessed(world, *[HOUSE] * 10)
    send(world, filled_form(world, houses))
    assert statuses() == ["approved"] * 10
    decisions = Decision.objects.order_by("pk")
    counted = [len(each.assessment.cases["ripple"]["grid"]["area_emissions"]) for each in decisions]
    assert counted == list(range(10))
    assert {each.decided_by for each in decisions} == {world.engineer}
    assert Letter.objects.filter(state="done").count() == 10
    address = houses[3].get_absolute_url()
    assert "Signed together with other cases" in world.client(world.engineer).get(address).text
    assert "Signed together with other cases" not in world.client(world.installer).get(address).text


def test_the_case_that_loses_its_headroom_is_left_open_and_named(world):
    plants = assessed(world, hydro(400), hydro(400), hydro(400), hydro(200))
    page = send(world, filled_form(world, plants))
    assert statuses() == ["approved", "approved", "submitted", "approved"]
    assert "it no longer passes" in reasons(page)[plants[2]]
    assert plants[2].reference in page.text
    assert Application.objects.get(pk=plants[2].pk).verdict == "review"


def test_what_has_changed_since_the_engineer_saw_it_is_left(world):
    revised, decided, written_to, assigned, untouched = assessed(world, *[figure_4_1(14)] * 5)
    form = filled_form(world, [revised, decided, written_to, assigned, untouched])
    larger = figure_4_1(14, kva=390)["installation"]
    revise_part(revised, PLANT, larger, user=world.installer, now=timezone.now())
    world.decide(decided, "rejected", reason="Demo reason")
    world.step(world.installer, written_to, "message", text="Please wait.")
    world.step(world.second, assigned, "assign", assignee=world.second.pk)
    world.work()
    left = reasons(send(world, form))
    assert statuses() == ["submitted", "rejected", "submitted", "submitted", "approved"]
    assert "revised or assessed again" in left[revised]
    assert "Rejected" in left[decided]
    assert "a message" in left[written_to]
    assert "Someone has changed it" in left[assigned]


@pytest.mark.parametrize("change", ["grid", "another approval", "engine"])
def test_a_case_that_is_stale_for_any_other_reason_than_the_batch_is_left(world, change):
    *plants, other = assessed(world, hydro(100), hydro(100), hydro(100))
    form = filled_form(world, plants)
    if change == "grid":
        world.change(world.area, area_generation_kva=50)
    elif change == "another approval":
        world.decide(other)
    else:
        Assessment.objects.update(engine_version="0.0.1")
    left = reasons(send(world, form))
    assert statuses()[:2] == ["submitted", "submitted"]
    assert list(left.values()) == [batch.staleness_in_words()] * 2


def test_a_change_of_the_grid_during_a_calculation_approves_nothing_more(world, monkeypatch):
    def calculate_while_the_grid_changes(assessment):
        world.change(world.area, area_generation_kva=850)
        return calculate(assessment)

    form = filled_form(world, assessed(world, hydro(100), hydro(100)))
    calculate = batch.calculate
    monkeypatch.setattr(batch, "calculate", calculate_while_the_grid_changes)
    send(world, form)
    assert statuses() == ["approved", "submitted"]


def test_what_has_come_in_beside_the_form_keeps_a_case_out(world):
    with_message, with_file, moved, quietly_revised = plants = assessed(world, *[figure_4_1(14)] * 4)
    smaller = {"description": figure_4_1(14, kva=390)["installation"]}
    by_installer = {"user": world.installer, "now": timezone.now()}
    revise(with_message, replace(Content.current(with_message), parts=smaller), text="Wait!", **by_installer)
    revise(quietly_revised, replace(Content.current(quietly_revised), parts=smaller), **by_installer)
    world.step(world.installer, with_file, "attach", file=SimpleUploadedFile("a.txt", b"It is 80 kW."))
    elsewhere = moved.parties | {"site": moved.parties["site"] | {"city": "Demo City"}}
    revise(moved, replace(Content.current(moved), parties=elsewhere), **by_installer)
    world.work()
    hindrances = hindrances_of(world, plants)
    assert "a message" in hindrances[with_message]
    assert "A file was attached" in hindrances[with_file]
    assert "address has changed" in hindrances[moved]
    assert hindrances[quietly_revised] == ""


def test_a_point_that_an_engineer_has_set_is_no_hindrance_until_it_is_closed(world):
    submission = replace(world.submission(), point=None)
    application = services.submit(submission, user=world.installer, now=timezone.now())
    services.set_point(application, world.point, user=world.engineer, now=timezone.now())
    world.work()
    assert hindrances_of(world, [application]) == {application: ""}
    world.area.points.update(is_open=False)
    assert "closed" in hindrances_of(world, [application])[application]


def test_a_passing_study_of_induced_voltages_must_be_opened(world):
    harmless = studies.overhead(studies.section(500, 500, km=0.1), fault=studies.fault(1, 0.1))
    application = world.assessed(study=studies.study(harmless))
    assert "check the data of this study" in hindrances_of(world, [application])[application]


def test_stale_cases_can_be_assessed_again_from_the_confirming_page(world):
    plants = assessed(world, hydro(100), hydro(100))
    world.change(world.area, area_generation_kva=50)
    sent = form_values(confirming_page(world, plants).text)
    assert "seen" not in sent
    client = world.client(world.engineer)
    address = client.post("/batches/assess/", {"case": sent["case"], "stale": sent["stale"]}).url
    assert "still being calculated" in client.get(address).text
    world.work()
    assert len(client.get(address).context["ready"]) == 2


def test_what_needs_a_closer_look_is_neither_offered_nor_approved_if_it_is_sent(world):
    unusual = case(transformer(load(100), uk=14))
    cases = assessed(world, figure_4_1(7), unusual, *[figure_4_1(14)] * 3)
    _failing, _unusual, asked, conditioned, reopened = cases
    world.step(world.engineer, asked, "request_information", text="Why?")
    ChangedPlant.objects.create(
        assessment=latest_assessment(conditioned),
        remedy_kinds=[],
        created_by=world.engineer,
        created_at=timezone.now(),
    )
    world.decide(reopened)
    world.step(world.engineer, reopened, "reopen", text="Demo reason")
    hindered = confirming_page(world, cases).context["hindered"]
    expected = ["not a pass", "with a warning", "question", "chosen as a condition", "decided before"]
    for words, each in zip(expected, hindered, strict=True):
        assert words in each.hindrance
    page = send(world, {"token": "a", "seen": [each.seen for each in hindered]})
    assert list(reasons(page).values()) == [each.hindrance for each in hindered]
    assert Decision.objects.count() == 1


def test_the_operators_rule_sends_each_case_to_the_second_signature(world):
    Policy.objects.create(second_signature=Policy.SecondSignature.ALWAYS)
    page = send(world, filled_form(world, assessed(world, figure_4_1(14), figure_4_1(14))))
    assert statuses() == ["awaiting_signature"] * 2
    assert len(page.context["proposed"]) == 2
    assert not Letter.objects.exists()


def test_sending_twice_or_from_two_pages_decides_once(world):
    plants = assessed(world, hydro(100), hydro(100))
    form, other_form = filled_form(world, plants), filled_form(world, plants)
    clients = [world.client(world.engineer), world.client(world.engineer)]
    first, second = at_once(*[lambda each=each: each.post("/batches/start/", form).url for each in clients])
    assert first == second
    page = send(world, other_form)
    assert Batch.objects.count() == 2
    assert Decision.objects.count() == 2
    assert set(reasons(page).values()) == {"Its status is now: Approved."}


@pytest.mark.parametrize(
    ("error", "expected"),
    [
        (SoftTimeLimitExceeded(), ["approved", "approved", "approved"]),  # it goes on in the long queue
        (JobError("Demo fault"), ["approved", "submitted", "approved"]),
        (RuntimeError(), ["approved", "submitted", "submitted"]),
    ],
)
def test_an_interrupted_batch_keeps_what_it_has_done_and_names_the_rest(world, monkeypatch, error, expected):
    def fail_once(assessment):
        monkeypatch.setattr(batch, "calculate", calculate)
        raise error

    form = filled_form(world, assessed(world, *[hydro(100)] * 3))
    calculate = batch.calculate
    monkeypatch.setattr(batch, "calculate", fail_once)
    page = send(world, form)
    assert statuses() == expected
    assert len(page.context["left"]) == expected.count("submitted")


def test_an_engineer_who_was_switched_off_meanwhile_signs_nothing(world):
    form = filled_form(world, assessed(world, figure_4_1(14)))
    world.client(world.engineer).post("/batches/start/", form)
    world.engineer.is_active = False
    world.engineer.save()
    world.work()
    assert statuses() == ["submitted"]


def test_all_passing_follows_the_filters_and_the_limit(world, monkeypatch):
    cases = assessed(world, figure_4_1(14), figure_4_1(7), figure_4_1(14), figure_4_1(14))
    client = world.client(world.engineer)
    page = client.get("/batches/new/", {"all": 1, "show": "open", "q": cases[2].reference})
    assert [each.application for each in page.context["candidates"]] == [cases[2]]
    monkeypatch.setattr("apps.pages.queue.batch_views.MOST_CASES", 2)
    page = client.get("/batches/new/", {"all": 1, "show": "open"})
    assert [each.application for each in page.context["candidates"]] == [cases[0], cases[2]]
    assert "These are the first 2" in page.text


def test_a_form_that_cannot_be_carried_out_starts_no_batch(world):
    form = filled_form(world, assessed(world, figure_4_1(14)))
    client = world.client(world.engineer)
    for seen in (["x"], ["999999-1-1"], form["seen"] * 2, ["1-99999999999-1"]):
        assert client.post("/batches/start/", {"seen": seen}).status_code == 400
    assert "Tick the cases" in client.post("/batches/start/", follow=True).text
    assert "Tick the cases" in client.get("/batches/new/", {"case": ["x", "9" * 30]}, follow=True).text
    Letterhead.objects.all().delete()
    assert "There is no letterhead yet" in client.post("/batches/start/", form, follow=True).text
    assert not Batch.objects.exists()
