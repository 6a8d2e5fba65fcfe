import random
from datetime import UTC, date, datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from apps.applications import correspondence
from apps.applications.models import Event
from apps.applications.workflow import actions_for
from apps.assessments.selectors import latest_assessment
from apps.grid.models import Reservation
from apps.letters.models import Letter
from apps.letters.selectors import issued_letters, standing_of
from apps.pages.application.steps import STEPS
from apps.reviews import services
from tests.apps.support import form_values


def march(day):
    return datetime(2026, 3, day, 12, tzinfo=UTC)


def test_the_due_date_and_the_time_to_decision_pause_while_the_applicant_is_asked(world):
    application = services.submit(world.submission(), user=world.installer, now=march(1))
    world.work()
    assert application.due_on == date(2026, 3, 29)
    assert application.is_overdue is True
    correspondence.request_information(application, text="Why?", user=world.engineer, now=march(5))
    application.refresh_from_db()
    assert not application.is_overdue
    correspondence.send_message(application, text="Soon.", user=world.installer, now=march(9))
    correspondence.answer(application, text="So.", user=world.installer, now=march(15))
    application.refresh_from_db()
    assert application.due_on == date(2026, 4, 8)
    seen = latest_assessment(application).pk
    services.decide(application, outcome="approved", assessment_id=seen, user=world.engineer, now=march(18))
    application.refresh_from_db()
    assert application.due_on is None
    assert application.days_to_decision == 7
    assert application.valid_until == date(2027, 3, 18)


@pytest.mark.parametrize("meanwhile", ["message", "assign", "withdraw"])
def test_a_step_over_someone_elses_change_is_refused_and_keeps_the_text(world, meanwhile):
    application = world.assessed()
    application.refresh_from_db()
    typed = {"version": application.version, "assessment_id": latest_assessment(application).pk}
    other = world.second if meanwhile == "assign" else world.installer
    assert world.step(other, application, meanwhile, text="News.", assignee=other.pk) == {}
    client, url = world.client(world.engineer), f"/applications/{application.pk}/decide/"
    page = client.post(url, typed | {"outcome": "approved", "reason": "Typed with care."}).text
    assert "Typed with care." in page
    assert ("not possible now" if meanwhile == "withdraw" else "Someone else has changed") in page
    assert not application.decisions.exists()
    client.post(url, form_values(page.split('<article id="decide"')[1].split("</form>")[0]))
    assert application.decisions.exists() == (meanwhile != "withdraw")


def test_master_data_is_not_saved_over_someone_elses_change(world):
    client, url = world.client(world.engineer), f"/points/{world.point.pk}/"
    mine = form_values(client.get(url).text) | {"name": "Demo Mine"}
    world.change(world.point, measured_level_pct=1.2)
    page = client.post(url, mine).text
    world.point.refresh_from_db()
    assert world.point.name == "Demo Point"
    assert "Someone else has changed" in page
    client.post(url, form_values(page))
    world.point.refresh_from_db()
    assert world.point.name == "Demo Mine"


def test_the_timeline_has_everything_and_installers_see_nothing_internal(world):
    application = world.assessed()
    world.step(world.engineer, application, "assign", assignee=world.second.pk, due_on="2031-02-03")
    world.step(world.engineer, application, "note", text="A secret <b>note</b>")
    world.step(world.engineer, application, "message", text="An open word")
    world.decide(application)
    world.work()
    public = ["submitted", "mail", "assessed", "message", "mail", "decided", "letter_issued", "mail"]
    pages = [
        world.client(user).get(application.get_absolute_url()) for user in (world.installer, world.engineer)
    ]
    kinds = [[each.event.kind for each in page.context["timeline"]][::-1] for page in pages]
    assert kinds == [public, [*public[:3], "assigned", "mail", "note", *public[3:]]]
    assert ["A secret &lt;b&gt;" in page.text for page in pages] == [False, True]
    assert "Demo second" not in pages[0].text
    for change in (Event.save, Event.delete):
        with pytest.raises(TypeError):
            change(application.events.first())


@pytest.mark.parametrize("seed", range(3))
def test_random_steps_do_what_is_offered_and_leave_one_valid_letter_at_most(world, seed, monkeypatch):
    monkeypatch.setattr("apps.letters.services.letter_pdf", lambda *_: b"%PDF")
    choose, application, today = random.Random(seed).choice, world.assessed(), timezone.localdate()
    text = {"text": "Demo"}
    for _ in range(250):
        application.refresh_from_db()
        deciding = {"assessment_id": latest_assessment(application).pk, "reason": "Demo"}
        deciding |= {
            "outcome": choose(["approved", "approved", "rejected"]),
            "second_signature": choose([0, 1]),
        }
        name, arguments = choose(
            [
                *(
                    (name, text)
                    for name in ("request_information", "answer", "send_back", "reopen", "withdraw")
                ),
                *[("decide", deciding)] * 2,
                ("countersign", {}),
                ("revoke", {"reason": "Demo", "second_signature": choose([0, 1])}),
                ("close", {"commissioned_on": today, **text}),
            ]
        )
        user, before = choose([world.installer, world.engineer, world.engineer]), application.version
        user = world.second if name == "countersign" else user
        try:
            STEPS[name].service(application, **arguments, user=user, now=timezone.now())
        except (ValidationError, PermissionDenied):
            assert name not in actions_for(application, user)
            application.refresh_from_db()
            assert application.version == before
            continue
        assert name in actions_for(application, user)
        world.work()
        application.refresh_from_db()
        letters = issued_letters().filter(decision__application=application)
        assert [standing_of(each) for each in letters].count("valid") == application.approval_stands
        assert (
            Letter.objects.filter(decision__application=application).count() == application.decisions.count()
        )
        reserved = Reservation.objects.filter(decision__application=application, is_released=False).count()
        assert reserved == bool(application.approval_stands or application.built_reservation_id)
        assert (application.due_on is not None) == application.is_open
        if application.status == "withdrawn":
            application = world.assessed(token=str(application.pk))


def test_another_companys_installer_is_stopped_by_the_services_too(world):
    with pytest.raises(PermissionDenied):
        correspondence.send_message(world.submit(), text="Hi", user=world.rival, now=timezone.now())
