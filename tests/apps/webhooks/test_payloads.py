import json

import jsonschema
import pytest

from apps.jobs.services import JobError
from apps.webhooks.models import KINDS, Delivery, Target
from tests.apps.support import form_values

pytestmark = pytest.mark.usefixtures("without_typesetting")


def payloads(world):
    """Those in the outbox by type, each checked against the schema."""
    schema = world.client(None).get("/api/v1/schema/", {"format": "json"}).json()
    found = {each["type"]: each for each in (json.loads(row.payload) for row in Delivery.objects.all())}
    for name, payload in found.items():
        body = schema["webhooks"][name]["post"]["requestBody"]["content"]["application/json"]["schema"]
        jsonschema.validate(payload, {**body, "components": schema["components"]})
    return found


def listen(kinds=KINDS):
    """Loopback is not listed, so no message leaves the outbox."""
    Target.objects.create(url="http://127.0.0.1/", kinds=list(kinds))


def test_a_crm_hears_of_each_step_and_gets_no_name_or_text(world):
    made, crm = world.assessed(), world.api(world.engineer)
    listen()
    url, text = f"applications/{made.pk}/", {"text": "Demo secret"}
    crm.post(url + "assign/", {"assignee_id": world.second.pk})
    crm.patch(f"customers/{made.installation.customer_id}/", {"name": "Demo Heir"}, If_Match="*")
    for step in ("message/", "note/", "withdraw/"):
        crm.post(url + step, text)
    sent = payloads(world)
    kinds = ("assigned", "corrected", "message", "note", "withdrawn")
    assert sent.keys() == {"customer.changed", *(f"application.{kind}" for kind in kinds)}
    assert "Demo" not in json.dumps(sent)


def test_a_changed_site_names_its_customer_by_the_operators_key(world):
    site, crm = world.approved().installation, world.api(world.engineer)
    listen(["customer_changed"])
    crm.patch(f"customers/{site.customer_id}/", {"external_id": "K-17"}, If_Match="*")
    assert not Delivery.objects.exists()
    crm.patch(f"installations/{site.pk}/", {"city": "Demo Village"}, If_Match="*")
    data = payloads(world)["customer.changed"]["data"]
    assert data["customer"] == site.customer_id
    assert data["external_id"] == "K-17"
    assert data["installation"] == site.pk
    assert data["fields"] == ["city"]
    assert "Customer changed" in world.client(world.administrator).get("/webhooks/").text


def test_a_new_target_hears_of_customers_only_if_that_is_chosen(world):
    offered = form_values(world.client(world.administrator).get("/webhooks/new/").text)["kinds"]
    assert set(KINDS) - set(offered) == {"customer_changed"}


def test_a_crm_hears_of_a_failed_assessment_and_no_company_reads_the_cause(world, monkeypatch):
    def fail(*arguments):
        raise JobError("Demo secret")

    monkeypatch.setattr("apps.assessments.services.assess", fail)
    listen(["assessment_failed"])
    world.assessed()
    data = payloads(world)["application.assessment_failed"]["data"]
    for path in (f"assessments/{data['assessment']}/", "assessments/"):
        assert "Demo secret" in world.api(world.engineer).get(path).text
        assert "Demo secret" not in world.api(world.installer).get(path).text
    assert "Demo secret" not in world.api(world.installer).get("events/").text


def test_a_crm_hears_of_a_failed_letter(world, monkeypatch):
    def fail(*arguments):
        raise JobError("Demo secret")

    monkeypatch.setattr("apps.letters.services.signed", fail)
    listen(["letter_failed"])
    world.approved()
    assert payloads(world)["application.letter_failed"]["data"]["step"] == "writing"
    assert "Demo secret" not in world.api(world.installer).get("events/").text
