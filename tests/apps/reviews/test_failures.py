"""A failed assessment or letter tells the operator, is tried again, and shows an applicant no cause."""

from datetime import timedelta
from pkgutil import resolve_name

from django.utils import timezone

from apps.assessments.models import Decision
from apps.assessments.selectors import latest_assessment
from apps.letters.models import Letter, Letterhead
from apps.reviews.failures import retry_failures
from tests.apps.conftest import ADDRESS
from tests.apps.support import pdf_text, posted


def make_fail(monkeypatch, name):
    """Until the returned list is emptied."""
    real, broken = resolve_name(name), [True]

    def perhaps(*arguments):
        if broken:
            raise ZeroDivisionError
        return real(*arguments)

    monkeypatch.setattr(name, perhaps)
    return broken


def retry_after(world, **pause):
    retry_failures(now=timezone.now() + timedelta(**pause))
    world.work()


def test_no_decision_is_made_without_a_letterhead(world):
    application = world.assessed()
    Letterhead.objects.all().delete()
    assert "no letterhead yet" in world.client(world.engineer).get(application.get_absolute_url()).text
    for more in ({}, {"second_signature": "on"}):
        fields = {"outcome": "approved", "assessment_id": latest_assessment(application).pk, **more}
        assert (
            "no letterhead yet" in world.step(world.engineer, application, "decide", **fields)["__all__"][0]
        )
    assert application.status == "submitted"
    assert not Decision.objects.exists()


def test_a_stored_letter_that_lacked_a_letterhead_follows_once_there_is_one(world):
    world.decide(world.assessed())
    Letter.objects.update(letterhead=None)
    Letterhead.objects.all().delete()
    world.work()
    retry_after(world, days=9)
    assert Letter.objects.get().attempts == 1
    Letterhead.objects.create(name="Demo Latecomer", **ADDRESS)
    retry_after(world, seconds=0)
    assert "Demo Latecomer" in pdf_text(Letter.objects.get().pdf)


def test_a_failed_letter_tells_its_signer_and_the_administrators_once(world, monkeypatch, mailoutbox):
    application, broken = world.assessed(), make_fail(monkeypatch, "apps.letters.services.signed")
    mailoutbox.clear()  # of the mails about the submission
    world.decide(application)
    world.work()
    retry_after(world, minutes=3)
    assert Letter.objects.get().attempts == 2
    assert sorted(mail.to[0] for mail in mailoutbox) == [
        "administrator@demo.example",
        "engineer@demo.example",
    ]
    assert "ZeroDivisionError" in mailoutbox[0].body
    page = world.client(world.installer).get(application.get_absolute_url()).text
    assert "The letter could not be written." in page
    assert "ZeroDivisionError" not in page
    broken.clear()
    retry_after(world, minutes=3)
    assert Letter.objects.get().state == "failed"
    retry_after(world, minutes=16)
    assert mailoutbox[-1].to == ["installer@demo.example"]


def test_a_letter_that_waits_for_the_certificate_tells_the_operator(world, settings, tmp_path, mailoutbox):
    settings.SIGNING_CERTIFICATE = str(tmp_path / "missing.p12")
    world.decide(world.assessed())
    world.work()
    assert "certificate cannot be opened" in mailoutbox[-1].body


def test_a_failed_assessment_tells_the_engineers_and_shows_the_applicant_no_cause(
    world, monkeypatch, mailoutbox
):
    make_fail(monkeypatch, "apps.assessments.services.assess")
    application = world.assessed()
    alarms = [mail for mail in mailoutbox if "ZeroDivisionError" in mail.body]
    assert sorted(mail.to[0] for mail in alarms) == ["engineer@demo.example", "second@demo.example"]
    client, crm = world.client(world.installer), world.api(world.installer)
    form = client.post("/applications/new/", posted(world, precheck=""))["Location"]
    world.work()
    pages = [client.get(application.get_absolute_url()), client.get(form)]
    assert all("could not run" in each.text for each in pages)
    assert "assessment_failed" in crm.get("events/").text
    for answer in (*pages, crm.get("assessments/"), crm.get("events/")):
        assert "internal error" not in answer.text
    assert "ZeroDivisionError" in world.client(world.engineer).get(application.get_absolute_url()).text


def test_a_failed_assessment_runs_again_as_soon_as_the_grids_data_changes(world, monkeypatch):
    broken = make_fail(monkeypatch, "apps.assessments.services.assess")
    application = world.assessed()
    broken.clear()
    retry_after(world, seconds=0)
    assert latest_assessment(application).state == "failed"
    world.change(world.point, short_circuit_mva=150)
    retry_after(world, seconds=0)
    assert latest_assessment(application).verdict == "pass"


def test_deciding_during_a_calculation_says_so(world):
    application = world.submit()
    fields = {"outcome": "approved", "assessment_id": latest_assessment(application).pk}
    assert (
        "still being calculated" in world.step(world.engineer, application, "decide", **fields)["__all__"][0]
    )
