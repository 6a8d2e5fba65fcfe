"""The mails about a submission and about a signature that is wanted."""

import pytest
from django.utils import timezone

from apps.accounts.models import Policy, User
from apps.applications.models import Event
from apps.customer_records.privacy import erase
from apps.mails.models import Mail
from apps.reviews.services import submit
from tests.apps.support import form_values

pytestmark = pytest.mark.usefixtures("without_typesetting")


def recipients(mails):
    return sorted(mail.to[0].partition("@")[0] for mail in mails)


def test_a_submission_is_confirmed_once_and_announced_in_each_readers_language(world, mailoutbox):
    User.objects.filter(pk=world.second.pk).update(language="de")
    application = world.submit()
    world.assessed()  # the same form again
    assert recipients(mailoutbox) == ["engineer", "installer", "second"]
    mails = {mail.to[0]: mail for mail in mailoutbox}
    receipt = mails[world.installer.email].body
    assert application.reference in receipt
    assert "Demo Site, 1 Demo Street" in receipt
    assert "not an approval" in receipt
    assert mails[world.engineer.email].subject == f"Application {application}: New in the queue"
    assert mails[world.second.email].subject.startswith("Antrag")
    assert application.get_absolute_url() in mails[world.second.email].body


def test_a_program_gets_no_receipt(world, mailoutbox):
    world.installer.token_name = "Demo CRM"
    submit(world.submission(), user=world.installer, now=timezone.now())
    world.work()
    assert recipients(mailoutbox) == ["engineer", "second"]


def test_a_wanted_signature_is_announced_to_those_who_may_give_it(world, mailoutbox):
    User.objects.create_user("gone@demo.example", name="Demo Gone", role="engineer", is_active=False)
    application = world.assessed()
    mailoutbox.clear()
    world.decide(application, reason="Demo Customer has asked.", second_signature=True)
    world.work()
    assert recipients(mailoutbox) == ["second"]
    assert "Demo engineer has signed a decision" in mailoutbox[0].body
    assert "Demo Customer" not in mailoutbox[0].body


def test_each_user_turns_them_off_on_the_account_page(world, mailoutbox):
    world.client(world.installer).post("/account/")
    world.client(world.engineer).post("/account/", {"wants_signature_notices": "on"})
    world.client(world.second).post("/account/", {"wants_submission_notices": "on"})
    world.installer.refresh_from_db()
    shown = form_values(world.client(world.second).get("/account/").text)
    assert shown["wants_submission_notices"] == ["on"]
    assert shown["wants_signature_notices"] == []
    world.decide(world.assessed(), second_signature=True)
    world.work()
    assert recipients(mailoutbox) == ["second"]
    assert "New in the queue" in mailoutbox[0].subject


def test_failed_notices_stay_out_of_the_timeline_and_keep_nothing_that_is_erased(world):
    application = world.submit()
    Mail.objects.update(state=Mail.State.FAILED, due_at=None)
    world.work()
    noted = Event.objects.filter(kind=Event.Kind.MAIL)
    assert [each.data["recipient"] for each in noted] == [world.installer.email]
    world.step(world.installer, application, "withdraw")
    world.work()
    Policy.objects.create(retention_years=0)
    erase(application.installation.customer, user=world.engineer, now=timezone.now())
    kept = " ".join(mail.subject + mail.body for mail in Mail.objects.all())
    assert application.reference in kept
    for words in ("Demo Customer", "Demo Site", "Demo Street"):
        assert words not in kept
