"""The operator's own work on a case: assigning, notes, conditions and commissioning."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.applications.models import Application
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from tests.apps.api.bodies import ADDRESS, pointers, problem
from tests.support.cases import case, figure_4_1, generator, transformer
from tests.support.studies import table_3_1

pytestmark = pytest.mark.usefixtures("without_typesetting")

GENERATING = case(transformer(generator(450), kva=630))


@pytest.fixture
def operator(world):
    return world.api(world.engineer)


def url_of(application):
    return f"applications/{application.pk}/"


def ids(answer):
    return [each["id"] for each in answer.json()["results"]]


def test_an_engineer_and_a_due_date_are_set_one_at_a_time_and_no_company_sees_them(world, operator):
    url, day = url_of(world.assessed()), str(timezone.localdate() + timedelta(days=3))
    second = operator.get("engineers/").json()["results"][1]
    assert operator.post(url + "assign/", {"assignee_id": second["id"]}).json()["assignee"] == second
    dated = operator.post(url + "assign/", {"due_on": day}).json()
    assert dated["assignee"] == second
    assert dated["due_on"] == day
    company = world.api(world.installer)
    for seen in (company.get(url).json(), company.get("applications/").json()["results"][0]):
        assert seen["assignee"] is None
        assert seen["due_on"] is None
        assert seen["stale"] is None
    assert operator.post(url + "assign/", {"assignee_id": None}).json()["assignee"] is None


def test_an_assignment_that_could_not_be_kept_is_refused(world, operator):
    url = url_of(world.approved()) + "assign/"
    assert pointers(operator.post(url, {"assignee_id": world.installer.pk})) == ["/assignee_id"]
    assert pointers(operator.post(url, {"due_on": "2099-01-01"})) == ["/due_on"]
    assert problem(world.api(world.installer).post(url, {})) == (403, "forbidden")


def test_a_note_reaches_only_the_operators_tokens(world, operator):
    url, company = url_of(world.assessed()), world.api(world.installer)
    assert operator.post(url + "note/", {"text": "Demo secret"}).status_code == 200
    assert "Demo secret" in operator.get(url + "timeline/").text
    assert "Demo secret" not in company.get(url + "timeline/").text
    assert problem(company.post(url + "note/", {"text": "Demo"})) == (403, "forbidden")


def test_stale_agrees_with_the_check_before_a_decision(world, operator):
    world.change(world.area, area_generation_kva=0)
    world.assessed(token="no generator")
    world.assessed(study=table_3_1())
    world.assessed(GENERATING, token="before the approval")
    reopened = world.approved(GENERATING, token="approved")
    assert operator.get(url_of(reopened)).json()["stale"] is False
    operator.post(url_of(reopened) + "reopen/", {"text": "Demo"})
    world.assessed(GENERATING, token="after the approval")
    outdated = world.assessed(token="older rules")
    Assessment.objects.filter(revision__application=outdated).update(engine_version="0")
    listed = [each["stale"] for each in operator.get("applications/").json()["results"]]
    assert listed == [False, False, True, False, False, True]
    assert listed == [is_stale(latest_assessment(each)) for each in Application.objects.order_by("pk")]


def test_stale_costs_no_query_for_each_further_application(world, operator):
    world.attach()
    counts = set()
    for number in range(3):
        world.submit(token=str(number))
        with CaptureQueriesContext(connection) as queries:
            operator.get("applications/")
        counts.add(len(queries))
    assert len(counts) == 1


@pytest.mark.parametrize("statuses", ["approved,withdrawn", ["approved", "withdrawn"]])
def test_the_list_takes_several_statuses(world, operator, statuses):
    approved, withdrawn = world.approved(), world.assessed(token="withdrawn")
    world.assessed(token="open")
    operator.post(url_of(withdrawn) + "withdraw/", {})
    assert ids(operator.get("applications/", {"status": statuses})) == [approved.pk, withdrawn.pk]
    assert problem(operator.get("applications/", {"status": "approved,x"})) == (400, "invalid_parameter")


@pytest.mark.parametrize("path", ["customers/", "installations/"])
def test_the_lists_of_records_take_those_added_or_changed_since_a_time(world, operator, path):
    for name in ("Demo Changed", "Demo Untouched"):
        world.submit(customer=name)
    since = {"changed_since": timezone.now().isoformat()}
    world.submit(customer="Demo Added")
    changed, untouched, added = ids(operator.get(path))
    operator.patch(f"{path}{changed}/", {"city": "Demo Village"}, If_Match="*")
    operator.patch(f"{path}{untouched}/", {"city": ADDRESS["city"]}, If_Match="*")
    assert ids(operator.get(path, since)) == [changed, added]


def test_a_remedy_becomes_a_condition_and_the_letter_names_the_changed_plant(world, operator):
    url, company = url_of(world.assessed(figure_4_1(7))), world.api(world.installer)
    seen = {"assessment_id": operator.get(url).json()["assessment_id"]}
    (remedy, *_others) = operator.get(f"assessments/{seen['assessment_id']}/").json()["ripple"]["report"][
        "remedies"
    ]
    assert pointers(operator.post(url + "make-condition/", seen | {"kind": "none"})) == ["/kind"]
    queued = operator.post(url + "make-condition/", seen | {"kind": remedy["kind"]})
    plant = queued["Location"]
    decision = seen | {"outcome": "approved_with_conditions", "changed_plant_id": queued.json()["id"]}
    assert problem(operator.post(url + "decide/", decision)) == (409, "calculating")
    world.work()
    assert operator.get(plant).json()["verdict"] == "pass"
    assert problem(company.get(plant)) == (404, "not_found")
    assert operator.post(url + "decide/", decision).status_code == 200
    world.work()
    (letter,) = company.get("letters/").json()["results"]
    assert letter["required_changes"] == [{"kind": remedy["kind"], "summary": remedy["summary"]}]
    assert letter["changed_plant_id"] == queued.json()["id"]
    case = company.get(plant).json()["ripple"]["case"]
    assert case["installation"] == remedy["case"]["installation"]
    assert "grid" not in case
    assert problem(world.api(world.rival).get(plant)) == (404, "not_found")


def test_a_condition_can_be_dropped(world, operator):
    made = world.assessed(figure_4_1(7))
    assessment, url = latest_assessment(made), url_of(made)
    condition = {"assessment_id": assessment.pk, "kind": assessment.report_of("ripple").remedies[0].kind}
    plant = operator.post(url + "make-condition/", condition).json()
    assert operator.get(url).json()["changed_plant_id"] == plant["id"]
    assert world.api(world.installer).get(url).json()["changed_plant_id"] is None
    assert operator.post(url + "drop-condition/", {}).json()["changed_plant_id"] is None


def test_an_internal_reason_reaches_only_the_operators_tokens(world, operator):
    made = world.assessed(figure_4_1(7))
    decision = {"assessment_id": latest_assessment(made).pk, "outcome": "approved"}
    operator.post(url_of(made) + "decide/", decision | {"internal_reason": "Demo secret"})
    world.work()
    (letter,) = operator.get("letters/").json()["results"]
    assert letter["reason"] == ""
    assert letter["internal_reason"] == "Demo secret"
    for path in ("letters/", "events/", url_of(made) + "timeline/"):
        assert "Demo secret" not in world.api(world.installer).get(path).text


def test_a_plant_is_measured_and_its_case_closed(world, operator):
    url, today = url_of(world.approved()), str(timezone.localdate())
    (wanted,) = operator.get(url + "requirements/").json()["results"]
    assert wanted["unit"] == "Ω"
    assert wanted["is_least"] is True
    assert wanted["latest"] is None

    def measure(factor, **more):
        body = {"requirement": wanted["key"], "value": factor * wanted["value"], "measured_on": today}
        return operator.post(url + "measurements/", body | more)

    assert measure(0.9).json()["holds"] is False
    assert pointers(operator.post(url + "close/", {"commissioned_on": today})) == ["/text"]
    assert measure(100).json()["errors"][0]["code"] == "unconfirmed"
    confirmed = measure(100, confirmed=True)
    assert confirmed.status_code == 201
    company = world.api(world.installer)
    assert company.get(url + "requirements/").json()["results"][0]["latest"] == confirmed.json()
    assert [each["holds"] for each in company.get(url + "measurements/").json()["results"]] == [False, True]
    assert operator.post(url + "close/", {"commissioned_on": today}).json()["status"] == "closed"


@pytest.mark.parametrize("value", ["1", True, -1, 10**400], ids=["text", "flag", "negative", "huge"])
def test_a_measured_value_is_a_number_in_range(world, operator, value):
    body = {"requirement": "any", "value": value, "measured_on": "2026-01-01"}
    answer = operator.post(url_of(world.assessed()) + "measurements/", body)
    assert problem(answer)[0] in (400, 422)


def test_without_an_approval_nothing_is_prescribed_and_only_a_deciding_token_measures(world, operator):
    url = url_of(world.assessed())
    assert operator.get(url + "requirements/").json()["results"] == []
    assert operator.get(url + "measurements/").json()["results"] == []
    writer = world.api(world.engineer, ["read", "write"])
    for step in ("measurements/", "close/", "make-condition/", "drop-condition/"):
        assert problem(writer.post(url + step, {})) == (403, "missing_scope")
