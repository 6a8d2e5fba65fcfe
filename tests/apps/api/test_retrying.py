"""Idempotency keys, external ids and ETags."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError

from apps.applications.models import Application
from apps.assessments.models import Assessment
from apps.customers.models import Customer
from tests.apps.api.bodies import ADDRESS, application, problem
from tests.apps.support import at_once

pytestmark = pytest.mark.usefixtures("without_typesetting")


def test_a_key_replays_the_first_answer_and_refuses_another_body(world):
    crm, body = world.api(world.installer), application(world)
    first = crm.post("applications/", body, Idempotency_Key="a")
    world.work()
    again = world.api(world.installer).post(
        "applications/", dict(reversed(body.items())), Idempotency_Key="a"
    )
    assert again.status_code == 201
    assert again.content == first.content
    assert again["Location"] == first["Location"]
    assert "Idempotent-Replayed" not in first
    assert "Idempotent-Replayed" in again
    for path, other in (("applications/", application(world, 7)), ("customers/", body)):
        assert problem(crm.post(path, other, Idempotency_Key="a")) == (422, "idempotency_key_reused")
    assert problem(crm.post("applications/", body, Idempotency_Key="a b")) == (400, "invalid_header")
    assert Application.objects.count() == 1
    assert (
        world.api(world.rival).post("applications/", body, Idempotency_Key="a").json()["id"]
        != first.json()["id"]
    )

    def attach(content):
        file = {"file": SimpleUploadedFile("a.txt", content)}
        return crm.post(first["Location"] + "attachments/", file, Idempotency_Key="b").status_code

    assert attach(b"one") == 201
    assert attach(b"one") == 201
    assert attach(b"two") == 422


def test_a_refusal_is_replayed_but_an_outage_is_not(world, monkeypatch):
    def away(*arguments, **options):
        raise OperationalError

    crm, faulty = world.api(world.installer), application(world, 0.07)
    refusals = [crm.post("applications/", faulty, Idempotency_Key="a") for _ in range(2)]
    assert problem(refusals[1]) == (422, "invalid")
    assert refusals[0].content == refusals[1].content
    with monkeypatch.context() as patch:
        patch.setattr("apps.reviews.services.queue_first_assessment", away)
        assert problem(crm.post("applications/", application(world), Idempotency_Key="b")) == (
            503,
            "unavailable",
        )
    assert not Customer.objects.exists()
    assert crm.post("applications/", application(world), Idempotency_Key="b").status_code == 201


def test_twenty_calls_at_once_with_one_key_make_one_application(world):
    crm = world.api(world.engineer)
    answers = at_once(*[lambda: crm.post("applications/", application(world), Idempotency_Key="a")] * 20)
    assert {(each.status_code, each.json()["id"]) for each in answers} == {
        (201, Application.objects.get().pk)
    }
    assert Assessment.objects.count() == 1
    assert [name for name, _job in world.messages].count("assessments.assess") == 1


def test_upserts_at_once_make_one_row(world):
    crm = world.api(world.engineer)
    answers = at_once(*[lambda: crm.put("applications/external/V/1/", application(world))] * 6)
    assert sorted(each.status_code for each in answers) == [200] * 5 + [201]
    assert Application.objects.get().revisions.count() == Customer.objects.count() == 1
    revised = crm.put("applications/external/V/1/", application(world, 7)).json()
    assert revised["external_id"] == "V/1"
    assert Application.objects.get().revisions.count() == 2
    assert problem(crm.post("applications/", application(world, external_id="V/1"))) == (
        409,
        "external_id_taken",
    )


def test_each_side_has_its_own_external_ids(world):
    ours, theirs, operator = map(world.api, (world.installer, world.rival, world.engineer))
    made = ours.put("customers/external/K1/", ADDRESS).json()
    assert theirs.put("customers/external/K1/", ADDRESS).status_code == 201
    assert operator.get("customers/external/K1/").status_code == 404
    assert (
        operator.patch(f"customers/{made['id']}/", {"external_id": "OP"}, If_Match="*").json()["external_id"]
        == "OP"
    )
    assert ours.get("customers/", {"external_id": "K1"}).json()["results"] == [made]
    moved = application(world, customer=ADDRESS | {"external_id": "K1", "city": "Demo Village"})
    customer = ours.post("applications/", moved).json()["customer"]
    assert customer["id"] == made["id"]
    assert customer["city"] == "Demo Village"


def test_an_update_needs_the_current_etag_and_only_one_of_two_wins(world):
    crm = world.api(world.installer)
    created = crm.post("customers/", ADDRESS)
    url, tag = created["Location"], created["ETag"]
    assert problem(crm.patch(url, {"city": "A"})) == (428, "precondition_required")
    answers = at_once(*[lambda city=city: crm.patch(url, {"city": city}, If_Match=tag) for city in "AB"])
    assert sorted(each.status_code for each in answers) == [200, 412]
    assert crm.get(url).json() == min(answers, key=lambda each: each.status_code).json()
    assert problem(crm.put("customers/external/new/", ADDRESS, If_Match=tag)) == (412, "precondition_failed")


def test_an_action_on_an_application_that_has_changed_is_refused(world):
    made, crm = world.assessed(), world.api(world.engineer)
    seen = crm.get(f"applications/{made.pk}/")
    world.api(world.installer).patch(
        f"customers/{made.installation.customer_id}/", {"name": "Demo Heir"}, If_Match="*"
    )
    decision = {"assessment_id": seen.json()["assessment_id"], "outcome": "approved"}
    assert crm.post(f"applications/{made.pk}/decide/", decision, If_Match=seen["ETag"]).status_code == 412
    assert crm.get("applications/", {"search": "heir"}).json()["results"][0]["status"] == "submitted"


def test_deciding_during_a_calculation_says_so_and_leaves_the_key_free(world):
    crm = world.api(world.engineer)
    created = crm.post("applications/", application(world))
    decision = {"assessment_id": created.json()["assessment_id"], "outcome": "approved"}
    early = crm.post(created["Location"] + "decide/", decision, Idempotency_Key="a")
    assert problem(early) == (409, "calculating")
    assert early["Retry-After"] == "2"
    world.work()
    later = crm.post(created["Location"] + "decide/", decision, Idempotency_Key="a")
    assert later.json()["status"] == "approved"


def test_a_missing_letterhead_and_an_outdated_etag_leave_the_key_free(world):
    made, crm = world.assessed(), world.api(world.engineer)
    url = f"applications/{made.pk}/"
    decision = {"assessment_id": crm.get(url).json()["assessment_id"], "outcome": "approved"}

    def decide(etag):
        return crm.post(url + "decide/", decision, Idempotency_Key="a", If_Match=etag)

    world.letterhead.delete()
    assert problem(decide("*")) == (409, "no_letterhead")
    world.letterhead.save()
    assert problem(decide('"outdated"')) == (412, "precondition_failed")
    assert decide(crm.get(url)["ETag"]).status_code == 200
