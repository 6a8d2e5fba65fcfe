"""What was signed stays as it was signed, whatever is corrected afterwards."""

from functools import partial

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.accounts.models import Company, Policy, User
from apps.applications.models import Application, Revision
from apps.assessments.selectors import latest_assessment
from apps.customer_records.privacy import erase
from apps.customers.models import Customer
from apps.grid.models import ConnectionPoint
from apps.installations.models import Installation
from apps.letters.models import Letter, Letterhead
from apps.reviews import services
from apps.reviews.corrections import correct
from tests.apps.support import at_once, form_values, letter_text, pdf_text


def move_site(world, application, street="9 Other Street"):
    site = Installation.objects.get(pk=application.installation_id)
    correct(site, {"street": street}, user=world.installer, now=timezone.now())
    application.refresh_from_db()


def revise(world, application, **typed):
    client, url = world.client(world.installer), f"/applications/{application.pk}/revise/"
    fields = {name.replace("_", "-"): value for name, value in typed.items()}
    assert client.post(url, form_values(client.get(url).text) | fields).status_code == 302
    application.refresh_from_db()


def test_nothing_that_changes_before_the_worker_writes_the_letter_reaches_it(world, mailoutbox):
    application = world.assessed()
    world.decide(application, second_signature=True)
    User.objects.filter(pk=world.engineer.pk).update(name="Changed signer")
    move_site(world, application, "Changed street")
    Application.objects.update(language="de")
    services.countersign(application, user=world.second, now=timezone.now())
    correct(Customer.objects.get(), {"name": "Changed customer"}, user=world.installer, now=timezone.now())
    User.objects.filter(pk=world.second.pk).update(name="Changed second")
    Company.objects.filter(pk=application.company_id).update(name="Changed company")
    for model in (Letterhead, ConnectionPoint):
        model.objects.update(name="Changed name")
    world.work()
    letter = Letter.objects.get()
    text = pdf_text(letter.pdf)
    assert "Decision: Approved" in text
    assert "Demo Site, 1 Demo Street" in text
    assert "Changed" not in text
    assert "Changed" not in mailoutbox[-1].body
    assert "Changed" not in world.client(None).get(f"/verify/{letter.code}/").text


def test_a_correction_of_a_decided_case_is_a_timeline_entry_and_nothing_else(world):
    application = world.approved()
    version = application.version
    move_site(world, application)
    assert application.parties["site"]["street"] == "1 Demo Street"
    assert application.version == version
    assert application.revisions.count() == 1
    assert application.events.last().text.endswith("→ Demo Site, 9 Other Street, 1000 Demo Town")
    page = world.client(world.installer).get(application.get_absolute_url()).text
    assert "<dd>1 Demo Street, 1000 Demo Town</dd>" in page
    assert "Corrected since" in page
    assert application.reference in world.client(world.engineer).get("/?q=other+street").text


def test_a_letter_after_reopening_has_the_correction(world):
    application = world.approved()
    move_site(world, application)
    world.step(world.engineer, application, "reopen", text="For the new address.")
    world.work()
    assert application.corrected_parties is None
    assert "Demo Site, 9 Other Street" in letter_text(world.decide(application))


def test_a_correction_while_a_signature_is_awaited_follows_when_it_is_sent_back(world):
    application = world.assessed()
    world.decide(application, second_signature=True)
    move_site(world, application)
    assert application.revisions.count() == 1
    world.step(world.second, application, "send_back", text="The address has changed.")
    assert application.parties["site"]["street"] == "9 Other Street"


def test_no_decision_rests_on_an_address_that_the_engineer_has_not_seen(world):
    application = world.assessed()
    seen = latest_assessment(application).pk
    move_site(world, application)
    world.work()
    with pytest.raises(ValidationError, match="newer assessment"):
        services.decide(
            application, outcome="approved", assessment_id=seen, user=world.engineer, now=timezone.now()
        )
    entries = world.client(world.engineer).get(application.get_absolute_url()).context["timeline"]
    (changes,) = [each.changes for each in entries if each.event.kind == "corrected"]
    assert changes == [
        ("Site", "Demo Site, 1 Demo Street, 1000 Demo Town", "Demo Site, 9 Other Street, 1000 Demo Town")
    ]


def test_a_correction_does_not_answer_a_request_for_information(world):
    application = world.assessed()
    world.step(world.engineer, application, "request_information", text="Which reactors?")
    move_site(world, application)
    assert application.status == "information_requested"


def test_a_corrected_address_in_a_revision_stays_the_same_record(world):
    application = world.assessed()
    for model in (Customer, Installation):
        model.objects.update(operator_key="K-1")
    revise(
        world,
        application,
        customer_name="Demo Right",
        customer_street="2 Right Street",
        site_city="Right Town",
    )
    assert list(Customer.objects.values_list("operator_key", "name")) == [("K-1", "Demo Right")]
    assert list(Installation.objects.values_list("operator_key", "city")) == [("K-1", "Right Town")]
    assert [each.parties["customer"]["name"] for each in application.revisions.order_by("number")] == [
        "Demo Customer",
        "Demo Right",
    ]


def test_a_revision_that_names_somebody_else_does_not_rename_the_customers_other_application(world):
    other, application = world.assessed(token="other"), world.assessed()
    revise(world, application, customer_name="Demo Neighbour", customer_street="3 Demo Street")
    other.refresh_from_db()
    assert other.parties["customer"]["name"] == "Demo Customer"
    assert other.installation.customer != application.installation.customer


def test_erasure_reaches_every_copy_and_every_earlier_name(world):
    Policy.objects.create(retention_years=0)
    application = world.assessed(customer="Demo Maiden")
    revise(world, application, customer_name="Demo Married")
    world.work()
    decision = world.decide(
        application, "rejected", reason="Demo Maiden agreed.", internal_reason="Ask Demo Married."
    )
    move_site(world, application)
    world.work()
    erase(Customer.objects.get(), user=world.engineer, now=timezone.now())
    rows = [*Revision.objects.values(), *Application.objects.values(), *application.events.values()]
    stored = str([*rows, *type(decision).objects.values()]).lower()
    assert [name for name in ("maiden", "married", "other street") if name in stored] == []


def test_a_revocation_goes_to_the_corrected_address_and_names_the_site_as_approved(world):
    application = world.approved()
    move_site(world, application)
    correct(Customer.objects.get(), {"street": "5 New Road"}, user=world.installer, now=timezone.now())
    world.step(world.engineer, application, "revoke", reason="Demo")
    text = letter_text(application.decisions.latest("pk"))
    assert "Demo Customer\n5 New Road" in text
    assert "Demo Site, 1 Demo Street" in text


def test_a_decided_page_keeps_the_name_of_its_connection_point(world):
    application = world.approved()
    ConnectionPoint.objects.update(name="Changed name")
    assert "Changed name" not in world.client(world.installer).get(application.get_absolute_url()).text


def test_a_revision_and_a_correction_of_the_same_customer_do_not_deadlock(world):
    world.submit(token="earlier")
    later = world.submit()
    client, url = world.client(world.installer), f"/applications/{later.pk}/revise/"
    for number in range(6):
        typed = form_values(client.get(url).text) | {"customer-postcode": f"20{number}"}
        revised, corrected = at_once(
            partial(client.post, url, typed),
            partial(
                correct,
                Customer.objects.get(),
                {"city": f"Town {number}"},
                user=world.engineer,
                now=timezone.now(),
            ),
        )
        assert revised.status_code in (200, 302)
        assert corrected is None
        world.installer.drafts.all().delete()
