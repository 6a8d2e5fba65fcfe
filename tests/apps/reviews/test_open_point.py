"""Applications whose connection point is left for an engineer to set."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from apps.applications import correspondence
from apps.applications.selectors import lacks_point
from apps.applications.services import Content
from apps.applications.workflow import ConflictError, actions_for
from apps.assessments import decisions
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import assess_again, revise
from apps.assessments.staleness import is_stale, stale_among
from apps.installations.services import find_or_add_site
from apps.jobs.services import sweep
from apps.reviews import services
from apps.reviews.corrections import correct
from apps.reviews.failures import retry_failures
from tests.apps.api import bodies
from tests.support.cases import figure_4_1
from tests.support.studies import fault, overhead, section, study

pytestmark = pytest.mark.usefixtures("without_typesetting")

HARMLESS = study(overhead(section(500, 500, km=0.1), fault=fault(1, 0.1)))
SOLAR = {"type": "inverter", "rated_kva": 4, "appliance": "photovoltaics"}


def without_point(world, document=None, **options):
    submission = replace(world.submission(document, **options), point=None)
    application = services.submit(submission, user=world.installer, now=timezone.now())
    world.work()
    return application


def set_point(world, application, point, user=None):
    services.set_point(application, point, user=user or world.engineer, now=timezone.now())
    world.work()
    application.refresh_from_db()


def revise_without_point(world, application, **changes):
    content = replace(Content.current(application), point=None, **changes)
    is_new = revise(application, content, user=world.installer, now=timezone.now())
    application.refresh_from_db()
    return is_new


def test_nothing_is_decided_even_if_the_other_study_would_pass(world):
    assert latest_assessment(world.assessed(study=HARMLESS, token="alone")).verdict == "pass"
    application = without_point(world, figure_4_1(14), study=HARMLESS)
    assert lacks_point(application)
    assert latest_assessment(application).verdict == ""
    for outcome in ("approved", "approved_with_conditions", "rejected"):
        with pytest.raises(ConflictError, match="Set the connection point first"):
            world.decide(application, outcome, reason="Demo reason", second_signature=True)


def test_it_waits_quietly_and_can_be_corrected_and_withdrawn(world):
    application = without_point(world)
    held = latest_assessment(application)
    next_month = timezone.now() + timedelta(days=30)
    sweep(now=next_month)
    retry_failures(now=next_month)
    services.retry_failed(application, now=next_month)
    assess_again(application, user=world.engineer, now=next_month)
    assert world.messages == []
    assert list(Assessment.objects.values_list("pk", "state")) == [(held.pk, Assessment.HELD)]
    assert not is_stale(held)
    assert stale_among([held.pk]) == set()

    correct(application.installation, {"city": "Demo Village"}, user=world.engineer, now=timezone.now())
    assert latest_assessment(application).revision.number == 2
    assert latest_assessment(application).lacks_point
    decisions.withdraw(application, user=world.installer, now=timezone.now())
    assert set(application.events.values_list("kind", flat=True)) <= {
        "submitted",
        "mail",
        "corrected",
        "withdrawn",
    }


def test_setting_the_point_revises_and_assesses_and_leaves_a_question_open(world):
    application = without_point(world)
    correspondence.request_information(application, text="Demo?", user=world.engineer, now=timezone.now())
    assert "set_point" in actions_for(application, world.engineer)
    with pytest.raises(PermissionDenied):
        set_point(world, application, world.point, world.installer)

    set_point(world, application, world.point)
    assert application.status == "information_requested"
    assert application.verdict == "pass"
    assert latest_assessment(application).revision.number == 2
    assert (
        application.events.get(kind="revised").text
        == "The operator has set the connection point: Demo Point."
    )
    assert "set_point" not in actions_for(application, world.engineer)
    with pytest.raises(ConflictError, match="already set"):
        set_point(world, application, world.point)
    assert world.decide(application).point_name == "Demo Point"


def test_the_point_must_be_open_and_fit_the_plant(world):
    closed = world.area.points.create(name="Closed", grid={"nominal_kv": 0.4}, is_open=False)
    for n, (element, point, cause) in enumerate(
        [
            (SOLAR, closed, "closed for applications"),
            (SOLAR, world.point, "need a point in low voltage"),
            (SOLAR | {"phase": "L1"}, world.point, "single-phase only up to"),
        ]
    ):
        house = {"installation": {"contracted_kva": 14, "equipment": [element]}}
        application = without_point(world, house, token=str(n))
        with pytest.raises(ValidationError, match=cause):
            set_point(world, application, point)
    with pytest.raises(ConflictError):
        set_point(world, world.submit(study=HARMLESS), world.point)


def test_a_later_revision_keeps_the_point_unless_it_no_longer_applies(world):
    application = without_point(world)
    set_point(world, application, world.point)
    assert not revise_without_point(world, application)
    assert revise_without_point(world, application, parts={"description": figure_4_1(7)["installation"]})
    assert application.point == world.point

    elsewhere = find_or_add_site(application.installation.customer, bodies.ADDRESS)
    revise_without_point(world, application, installation=elsewhere)
    assert lacks_point(application)
    set_point(world, application, world.point)
    revise_without_point(
        world, application, parts={"description": {"contracted_kva": 14, "equipment": [SOLAR]}}
    )
    assert lacks_point(application)
    assert application.verdict == ""
    assert application.gist == []


def test_the_point_is_open_again_for_a_site_whose_address_is_retyped(world):
    application = without_point(world)
    set_point(world, application, world.point)
    moved = application.parties | {"site": application.parties["site"] | {"city": "Demo City"}}
    revise_without_point(world, application, parties=moved)
    assert lacks_point(application)


def test_a_program_leaves_the_point_open_and_the_operators_sets_it(world):
    company, operator = world.api(world.installer), world.api(world.engineer)
    body = bodies.application(world, connection_point_id=None)
    forgotten = {name: value for name, value in body.items() if name != "connection_point_id"}
    assert bodies.pointers(company.post("applications/", forgotten)) == ["/connection_point_id"]

    shown = company.put("applications/external/key/", body).json()
    assert shown["lacks_point"]
    (assessment,) = operator.get("assessments/", {"state": "queued"}).json()["results"]
    assert assessment["state"] == "queued"
    assert assessment["lacks_point"]
    assert company.get(f"assessments/{assessment['id']}/").json()["ripple"] is None
    url = f"applications/{shown['id']}/"
    approval = {"assessment_id": shown["assessment_id"], "outcome": "approved", "reason": "Demo reason"}
    assert bodies.problem(operator.post(f"{url}decide/", approval)) == (409, "no_point")

    assert not operator.patch(url, {"connection_point_id": world.point.pk}, If_Match="*").json()[
        "lacks_point"
    ]
    revised = company.put(
        "applications/external/key/", bodies.application(world, 7, connection_point_id=None)
    )
    assert revised.json()["connection_point_id"] == world.point.pk
    assert len(company.get(f"{url}revisions/").json()["results"]) == 3


@pytest.mark.parametrize("element", [SOLAR | {"phase": "L1"}, figure_4_1(14)["installation"]["equipment"][0]])
def test_without_a_point_a_plant_is_checked_at_a_voltage_that_suits_it(world, element):
    description = {"contracted_kva": 400, "equipment": [element]}
    crm = world.api(world.installer)
    body = bodies.application(world, connection_point_id=None, description=description)
    assert crm.post("applications/", body).status_code == 201
    description["contracted_kva"] = -1
    assert bodies.pointers(crm.post("applications/", body)) == ["/description/contracted_kva"]
