import pytest
from django.utils import timezone

from apps.studies.capacity.models import HostingMap
from tests.apps.api.test_schema import check
from tests.apps.studies.capacity.hosting.street import (
    DEMAND_KW,
    FEED_IN_KW,
    confirm,
    in_the_street,
    rounded_down,
    solar,
    with_typed_feed,
)

pytestmark = pytest.mark.usefixtures("without_typesetting")


@pytest.fixture
def every_network_is_large(monkeypatch):
    monkeypatch.setattr("apps.studies.capacity.hosting.api.MOST_ROWS_AT_ONCE", 0)


def ask(world, user=None, scopes=None):
    return world.api(user or world.engineer, scopes).get(
        f"connection-points/{world.point.pk}/hosting-capacity/"
    )


def problem(response):
    assert response["Content-Type"] == "application/problem+json"
    return response.status_code, response.json()["code"]


def fits_the_schema(world, path, response):
    schema = world.client(None).get("/api/v1/schema/", {"format": "json"}).json()
    check(schema, schema["paths"][f"/api/v1/{path}"]["get"], response)


def with_a_faulty_state(world):
    in_the_street(world)
    world.area.network["states"] = [{"name": "Demo state", "open": ["line secret"]}]
    world.area.save()


@pytest.mark.parametrize("set_up", [in_the_street, with_typed_feed])
def test_a_small_grid_is_answered_at_once_and_counts_each_approval(world, set_up):
    set_up(world)
    before = ask(world).json()
    assert before["feed_in"]["kw"] == rounded_down(FEED_IN_KW)
    assert before["demand"]["kw"] == rounded_down(DEMAND_KW)
    assert before["demand"]["limit"] == "line_loading"
    assert before["feed_in"]["is_upper_bound"] is False
    world.approved(solar(30, export_limit_kw=20))
    assert ask(world).json()["feed_in"]["kw"] == rounded_down(FEED_IN_KW - 20)


def test_a_company_gets_the_figures_and_no_place(world):
    in_the_street(world)
    confirm(world, complete=False)
    operators, companys = ask(world), ask(world, world.installer)
    assert operators.json()["demand"]["place"].startswith("line ")
    assert operators.json()["doubts"]
    own = {"is_upper_bound": True, "limit": None, "place": None, "switching_state": None}
    assert companys.json() == {
        "connection_point_id": world.point.pk,
        "feed_in": {"kw": rounded_down(FEED_IN_KW), **own},
        "demand": {"kw": rounded_down(DEMAND_KW), **own},
        "doubts": None,
    }
    for response in (operators, companys):
        fits_the_schema(world, "connection-points/{id}/hosting-capacity/", response)


def test_it_needs_the_scope_to_read_and_a_point_that_the_token_sees(world):
    in_the_street(world)
    assert problem(ask(world, scopes=["write"])) == (403, "missing_scope")
    world.area.points.update(is_open=False)
    assert problem(ask(world, world.installer)) == (404, "not_found")
    assert ask(world).status_code == 200


def test_a_point_without_the_study_or_a_feed_gets_a_problem(world):
    assert problem(ask(world)) == (409, "study_off")
    confirm(world)
    assert problem(ask(world)) == (409, "no_feed")


def test_only_the_operator_reads_why_a_calculation_failed(world):
    with_a_faulty_state(world)
    assert "line secret" in ask(world).json()["detail"]
    assert problem(ask(world, world.installer)) == (409, "calculation_failed")
    assert "secret" not in ask(world, world.installer).text


def test_a_large_network_goes_to_a_worker_again_after_each_approval(world, every_network_is_large):
    in_the_street(world)
    ask(world)
    waiting = ask(world)
    assert (waiting.status_code, waiting["Retry-After"]) == (202, "1")
    fits_the_schema(world, "connection-points/{id}/hosting-capacity/", waiting)
    assert len(world.messages) == 1
    world.work()
    assert ask(world).json()["feed_in"]["kw"] == rounded_down(FEED_IN_KW)
    world.approved(solar(20))
    assert ask(world).status_code == 202
    world.work()
    assert ask(world).json()["feed_in"]["kw"] == rounded_down(FEED_IN_KW - 20)
    assert HostingMap.objects.count() == 1


def test_a_workers_failure_is_told_once_and_then_tried_again(world, every_network_is_large):
    with_a_faulty_state(world)
    ask(world)
    world.work()
    failed = ask(world, world.installer)
    assert problem(failed) == (409, "calculation_failed")
    assert "secret" not in failed.text
    assert ask(world).status_code == 202


@pytest.mark.parametrize("role", ["installer", "engineer"])
def test_an_assessment_has_the_study_only_where_it_is_on(world, role):
    crm = world.api(getattr(world, role))

    def assessment_of(application):
        return crm.get(f"assessments/{crm.get(f'applications/{application.pk}/').json()['assessment_id']}/")

    assert assessment_of(world.assessed(token="before")).json()["capacity"] is None
    in_the_street(world)
    response = assessment_of(world.assessed(solar(45, export_limit_kw=40)))
    fits_the_schema(world, "assessments/{id}/", response)
    assert response.json()["capacity"]["report"]["kind"] == "capacity"
    assert ("grid" in response.json()["capacity"]["case"]) == (role == "engineer")


def test_the_export_limit_is_recorded_at_commissioning(world):
    in_the_street(world)
    crm, url = world.api(world.engineer), f"applications/{world.approved(solar(30, export_limit_kw=20)).pk}/"
    response = crm.get(url + "requirements/")
    fits_the_schema(world, "applications/{id}/requirements/", response)
    (limit,) = (each for each in response.json()["results"] if each["is_setting"])
    assert (limit["key"], limit["value"], limit["unit"]) == ("export_limit@0", 20, "kW")
    body = {"requirement": limit["key"], "measured_on": str(timezone.localdate())}
    assert crm.post(url + "measurements/", body | {"value": 21}).json()["holds"] is False
    assert crm.post(url + "measurements/", body | {"value": 20}).json()["holds"] is True
