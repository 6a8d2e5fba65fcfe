"""Sending back what a GET gave, and sending the same PUT twice."""

import copy
from datetime import UTC, datetime

import pytest

from apps.api.models import LastPut
from apps.applications.models import Application
from apps.customers.models import Customer
from apps.installations.models import Installation
from tests.apps.api.bodies import ADDRESS, application, pointers, problem
from tests.support.cases import figure_4_1
from tests.support.studies import overhead, section, study, table_3_1

pytestmark = pytest.mark.usefixtures("without_typesetting")

CUSTOMER, SITE, APPLICATION = (
    "customers/external/K/",
    "installations/external/A/",
    "applications/external/V/",
)
ANOTHER_PLANT = {"description": figure_4_1(7)["installation"]}


def keyed(world, **more):
    parties = {"customer": ADDRESS | {"external_id": "K"}, "installation": ADDRESS | {"external_id": "A"}}
    return application(world, **parties | more)


@pytest.fixture(params=["installer", "engineer"])
def crm(request, world):
    """A program that has submitted one application, which has been assessed."""
    caller = world.api(getattr(world, request.param))
    caller.put(APPLICATION, keyed(world, interference=table_3_1()))
    world.work()
    return caller


def revisions():
    return Application.objects.get().revisions.count()


def detuning(answer):
    return answer.json()["description"]["equipment"][0]["equipment"][1]["detuning_pct"]


def approve(world):
    world.decide(Application.objects.get(), reason="Demo reason")
    world.work()


def another(value):
    match value:
        case bool():
            return not value
        case int() | float():
            return value + 1000
        case list():
            return [*value, "other"]
        case None:
            return 1000
    return "other"


def with_each_field_changed(body):
    for name, value in body.items():
        if name in ("customer", "installation"):
            yield from (((name, *path), body | {name: part}) for path, part in with_each_field_changed(value))
        else:
            yield (name,), body | {name: another(value)}


def field_at(body, path):
    return field_at(body[path[0]], path[1:]) if path else body


@pytest.mark.parametrize("is_decided", [False, True])
def test_a_body_from_get_can_be_put_back_and_changes_nothing(world, crm, is_decided):
    if is_decided:
        approve(world)
    for url in (CUSTOMER, SITE, APPLICATION):
        read = crm.get(url).json()
        assert crm.put(url, read).json() == read
    (entry,) = crm.get("applications/").json()["results"]
    assert crm.put(APPLICATION, entry).json() == read
    assert revisions() == 1


@pytest.mark.parametrize("url", [CUSTOMER, SITE, APPLICATION])
def test_a_change_to_any_field_is_either_made_or_refused(crm, url):
    made = set()
    for path, _body in with_each_field_changed(crm.get(url).json()):
        body = dict(with_each_field_changed(crm.get(url).json()))[path]
        answer = crm.put(url, body)
        assert answer.status_code in (200, 409, 422), path
        if answer.status_code == 200:
            assert field_at(crm.get(url).json(), path) == field_at(body, path)
            made.add(path[-1])
    assert made >= ADDRESS.keys()


def test_a_changed_read_only_field_is_named(crm):
    body = crm.get(APPLICATION).json()
    body["status"], body["customer"]["id"] = "approved", 999
    assert pointers(crm.put(APPLICATION, body)) == ["/customer/id", "/status"]
    assert pointers(crm.put("customers/external/new/", ADDRESS | {"id": 1})) == ["/id"]


def test_an_edited_body_revises_the_plant_and_keeps_the_study(crm):
    read = crm.get(APPLICATION).json()
    answer = crm.put(APPLICATION, read | ANOTHER_PLANT)
    assert detuning(answer) == 7
    assert answer.json()["interference"] == read["interference"]


def test_a_patch_revises_the_plant(crm):
    read = crm.get(APPLICATION)
    assert (
        detuning(crm.patch(f"applications/{read.json()['id']}/", ANOTHER_PLANT, If_Match=read["ETag"])) == 7
    )


def test_a_point_that_no_description_would_use_is_refused(world, crm):
    other = world.area.points.create(name="Demo Other", grid={"nominal_kv": 20})
    body = crm.get(APPLICATION).json() | {"description": None, "connection_point_id": other.pk}
    assert pointers(crm.put(APPLICATION, body)) == ["/connection_point_id"]


def test_a_company_cannot_take_the_operators_limit_out_of_its_study(world):
    crm = world.api(world.installer)
    pipeline = study(overhead(section(100)), target={"type": "pipeline"})
    made = crm.put(APPLICATION, application(world, interference=pipeline))
    pipeline["target"]["fault_limit_v"] = 1000
    world.api(world.engineer).post(made["Location"] + "submit/", {"interference": pipeline})
    read = crm.get(APPLICATION).json()
    assert crm.put(APPLICATION, read).status_code == 200
    del read["interference"]["target"]["fault_limit_v"]
    assert pointers(crm.put(APPLICATION, read)) == ["/interference/target/fault_limit_v"]


def test_a_body_that_was_read_before_a_revision_cannot_undo_it(crm):
    read = crm.get(APPLICATION).json()
    crm.post(f"applications/{read['id']}/submit/", ANOTHER_PLANT)
    assert problem(crm.put(APPLICATION, read)) == (409, "changed")


def test_a_body_that_was_read_during_the_assessment_can_come_back_after_it(world):
    crm = world.api(world.installer)
    read = crm.put(APPLICATION, application(world)).json()
    world.work()
    assert detuning(crm.put(APPLICATION, read | ANOTHER_PLANT)) == 7


def test_a_time_may_come_back_in_another_notation(crm):
    read = crm.get(CUSTOMER).json()
    in_utc = datetime.fromisoformat(read["changed_at"]).astimezone(UTC).isoformat(timespec="milliseconds")
    assert crm.put(CUSTOMER, read | {"changed_at": in_utc}).status_code == 200


@pytest.mark.parametrize("is_from_the_first_release", [False, True])
def test_a_repeated_put_leaves_a_later_revision_and_if_match_goes_back(world, crm, is_from_the_first_release):
    body = keyed(world, interference=table_3_1())
    if is_from_the_first_release:
        LastPut.objects.all().delete()
    world.api(world.second).post(f"applications/{Application.objects.get().pk}/submit/", ANOTHER_PLANT)
    for headers in ({}, {"If_Match": "*"}):
        repeated = crm.put(APPLICATION, body, **headers)
        assert detuning(repeated) == 7
        assert repeated["Idempotent-Replayed"] == "true"
    assert detuning(crm.put(APPLICATION, body, If_Match=repeated["ETag"])) == 14
    assert revisions() == 3


def test_a_program_goes_back_over_its_own_put_without_more_ado(world):
    crm = world.api(world.installer)
    answers = [crm.put(APPLICATION, application(world, percent)) for percent in (14, 7, 14)]
    assert list(map(detuning, answers)) == [14, 7, 14]


@pytest.mark.parametrize("url", [CUSTOMER, SITE, APPLICATION])
def test_a_repeated_put_leaves_a_later_correction(world, crm, url):
    customer, site = Customer.objects.get(), Installation.objects.get()
    body = {CUSTOMER: ADDRESS, SITE: ADDRESS | {"customer_id": customer.pk}, APPLICATION: keyed(world)}[url]
    crm.put(url, body)
    for path in (f"customers/{customer.pk}/", f"installations/{site.pk}/"):
        world.api(world.second).patch(path, {"city": "Demo Village"}, If_Match="*")
    repeated = crm.put(url, body)
    assert repeated.status_code == 200
    assert Customer.objects.get().city == Installation.objects.get().city == "Demo Village"
    assert "Demo Village" not in crm.put(url, body, If_Match=repeated["ETag"]).text


@pytest.mark.parametrize("naming", ["keys", "no keys", "customer's key", "site's key", "customer_id", "GET"])
def test_a_corrected_address_stays_the_same_record_and_makes_one_revision(world, crm, naming):
    before = crm.get(APPLICATION).json()
    body = copy.deepcopy(before) if naming == "GET" else keyed(world)
    body |= ANOTHER_PLANT
    body["customer"]["street"] = body["installation"]["street"] = "2 Demo Street"
    if naming in ("no keys", "site's key"):
        del body["customer"]["external_id"]
    if naming in ("no keys", "customer's key", "customer_id"):
        del body["installation"]["external_id"]
    if naming == "customer_id":
        body["customer_id"] = before["customer"]["id"]
        del body["customer"]
    after = crm.put(APPLICATION, body).json()
    assert after["customer"]["external_id"] == "K"
    assert after["installation"]["external_id"] == "A"
    assert after["installation"]["street"] == Installation.objects.get().street == "2 Demo Street"
    assert after["customer"]["street"] == Customer.objects.get().street
    listed = crm.get(f"applications/{after['id']}/revisions/").json()["results"]
    assert [each["installation"]["street"] for each in listed] == ["1 Demo Street", "2 Demo Street"]


def test_another_key_moves_the_application_to_another_site(world, crm):
    site = ADDRESS | {"external_id": "B", "name": "Demo Other Site"}
    moved = crm.put(APPLICATION, keyed(world, installation=site)).json()
    assert moved["installation"]["external_id"] == "B"
    assert moved["installation"]["name"] == "Demo Other Site"
    assert crm.get(SITE).json()["name"] == ADDRESS["name"]


def test_a_decided_application_keeps_its_details_while_the_record_is_corrected(world, crm):
    approve(world)
    body = keyed(world, interference=table_3_1())
    body["customer"]["name"] = "Demo Heir"
    assert crm.put(APPLICATION, body).json()["customer"]["name"] == ADDRESS["name"]
    read = crm.get(APPLICATION).json()
    assert read["corrected"]["customer"]["name"] == "Demo Heir"
    assert crm.put(APPLICATION, read).status_code == 200
    assert crm.get(CUSTOMER).json()["name"] == "Demo Heir"
    read["installation"]["street"] = "2 Demo Street"
    assert problem(crm.put(APPLICATION, read)) == (409, "wrong_status")
    assert crm.get(SITE).json()["street"] == ADDRESS["street"]


def test_a_correction_by_key_does_not_resubmit_a_rejected_application(world, crm):
    world.decide(Application.objects.get(), "rejected", reason="Demo reason")
    body = keyed(world, interference=table_3_1())
    body["customer"]["name"] = "Demo Heir"
    assert crm.put(APPLICATION, body).json()["status"] == "rejected"


def test_contact_fields_stay_unless_a_body_names_them(world, crm):
    contact = {"contact_name": "Demo Contact", "email": "contact@demo.example", "phone": "+43 1 000"}
    assert crm.put(CUSTOMER, ADDRESS | contact).json().items() >= contact.items()
    assert crm.put(CUSTOMER, ADDRESS).json().items() >= contact.items()
    assert crm.put(CUSTOMER, ADDRESS | {"phone": None}).json()["phone"] == ""
    assert pointers(crm.put(CUSTOMER, ADDRESS | {"email": "nobody"})) == ["/email"]
    assert crm.get(APPLICATION).json()["customer"]["email"] == contact["email"]
    assert revisions() == 1
    new = application(world, customer=ADDRESS | contact | {"name": "Demo New"})
    assert crm.post("applications/", new).json()["customer"].items() >= contact.items()


def forget_puts():
    """As for an application from the first release."""
    LastPut.objects.all().delete()


def test_a_first_put_after_an_upgrade_goes_back_over_the_programs_own_revision(world):
    crm = world.api(world.installer)
    for percent in (7, 14):
        crm.put(APPLICATION, keyed(world, detuning=percent))
    forget_puts()
    assert detuning(crm.put(APPLICATION, keyed(world, detuning=7))) == 7


def test_a_first_put_after_an_upgrade_leaves_a_correction(world):
    crm = world.api(world.installer)
    site = crm.put(APPLICATION, keyed(world)).json()["installation"]["id"]
    forget_puts()
    world.api(world.engineer).patch(f"installations/{site}/", {"street": "2 Right Street"}, If_Match="*")
    assert crm.put(APPLICATION, keyed(world)).json()["installation"]["street"] == "2 Right Street"


def test_a_repeat_that_also_asks_for_something_new_is_not_dropped_in_silence(world):
    crm = world.api(world.installer)
    made = crm.put(APPLICATION, keyed(world))
    forget_puts()
    world.api(world.engineer).post(made["Location"] + "submit/", ANOTHER_PLANT)
    assert problem(crm.put(APPLICATION, keyed(world, language="de"))) == (409, "changed")


def test_neither_a_colleagues_put_nor_a_body_from_get_lets_a_repeat_undo_a_revision(world):
    crm, colleague = world.api(world.engineer), world.api(world.second)
    crm.put(APPLICATION, keyed(world))
    world.work()
    colleague.put(APPLICATION, colleague.get(APPLICATION).json() | ANOTHER_PLANT)
    world.work()
    assert crm.put(APPLICATION, crm.get(APPLICATION).json()).status_code == 200
    assert detuning(crm.put(APPLICATION, keyed(world))) == 7


def test_a_repeat_over_the_programs_own_change_is_asked_about(world):
    crm = world.api(world.installer)
    crm.put(CUSTOMER, ADDRESS)
    made = crm.put(APPLICATION, keyed(world))
    crm.post(made["Location"] + "submit/", ANOTHER_PLANT)
    assert problem(crm.put(APPLICATION, keyed(world))) == (409, "changed")
    assert detuning(crm.get(APPLICATION)) == 7
    crm.patch(f"customers/{made.json()['customer']['id']}/", {"city": "Demo Village"}, If_Match="*")
    assert problem(crm.put(CUSTOMER, ADDRESS)) == (409, "changed")


def test_a_repeat_that_undoes_nothing_succeeds_after_the_programs_own_correction(world):
    crm = world.api(world.installer)
    customer = crm.put(CUSTOMER, ADDRESS).json()["id"]
    site = crm.put(SITE, ADDRESS | {"customer_id": customer}).json()["id"]
    body = {"installation_id": site, "connection_point_id": world.point.pk, **ANOTHER_PLANT}
    crm.put(APPLICATION, body)
    crm.put(CUSTOMER, ADDRESS | {"city": "Demo Village"})
    assert crm.put(APPLICATION, body).json()["customer"]["city"] == "Demo Village"


def test_the_details_of_another_known_site_move_the_application_and_overwrite_nothing(world, crm):
    other = ADDRESS | {"name": "Demo Hall 2"}
    crm.put("installations/external/B/", other | {"customer_id": Customer.objects.get().pk})
    moved = crm.put(APPLICATION, application(world, installation=other))
    assert moved.json()["installation"]["external_id"] == "B"
    assert crm.get(SITE).json()["name"] == ADDRESS["name"]


def test_a_corrected_customer_keeps_their_key_when_the_same_body_adds_a_site(world, crm):
    body = application(
        world, customer=ADDRESS | {"name": "Demo Right"}, installation=ADDRESS | {"external_id": "B"}
    )
    assert crm.put(APPLICATION, body).json()["customer"]["external_id"] == "K"
    assert Customer.objects.get().name == "Demo Right"


def test_a_body_that_was_read_before_a_change_of_key_cannot_undo_it(crm):
    read = crm.get(APPLICATION).json()
    crm.patch(f"customers/{read['customer']['id']}/", {"external_id": "K2"}, If_Match="*")
    assert pointers(crm.put(APPLICATION, read)) == ["/customer/external_id"]


def test_a_company_cannot_lift_the_operators_limit_by_a_patch_or_in_two_steps(world):
    crm, pipe = world.api(world.installer), study(overhead(section(100)), target={"type": "pipeline"})
    url = crm.put(APPLICATION, application(world, interference=pipe))["Location"]
    limited = pipe | {"target": {"type": "pipeline", "fault_limit_v": 10}}
    world.api(world.engineer).post(url + "submit/", {"interference": limited})
    world.work()
    refused = crm.patch(url, crm.get(url).json() | {"interference": pipe}, If_Match="*")
    assert pointers(refused) == ["/interference/target/fault_limit_v"]
    crm.post(url + "submit/", {"interference": None})
    assert (
        crm.post(url + "submit/", {"interference": pipe}).json()["interference"]["target"]["fault_limit_v"]
        == 10
    )


def test_a_decision_that_left_out_a_change_can_be_sent_again_under_its_key(world):
    crm = world.api(world.engineer)
    url = crm.put(APPLICATION, keyed(world, detuning=7))["Location"]
    world.work()
    seen = {"assessment_id": crm.get(url).json()["assessment_id"]}
    crm.post(url + "make-condition/", seen | {"kind": "detuning"})
    decision = seen | {"outcome": "approved", "reason": "Demo"}
    assert problem(crm.post(url + "decide/", decision, Idempotency_Key="k")) == (409, "change_left_out")
    crm.post(url + "drop-condition/", {})
    assert crm.post(url + "decide/", decision, Idempotency_Key="k").status_code == 200
