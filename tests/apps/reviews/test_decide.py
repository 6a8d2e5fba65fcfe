import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.assessments.models import Decision
from apps.assessments.selectors import latest_assessment
from apps.letters.models import Letter
from engine import __version__
from tests.apps.support import at_once
from tests.support.cases import figure_4_1

pytestmark = pytest.mark.usefixtures("without_typesetting")

CASES = {"pass": figure_4_1(14), "fail": figure_4_1(7), "review": figure_4_1(14, many_motors=True)}


def post(world, application, seen=None, **fields):
    seen = seen or latest_assessment(application).pk
    return world.client(world.engineer).post(
        f"/applications/{application.pk}/decide/", {"assessment_id": seen, **fields}
    )


@pytest.mark.parametrize(
    ("verdict", "outcome", "needs_reason"),
    [
        ("pass", "approved", False),
        ("pass", "approved_with_conditions", False),
        ("pass", "rejected", True),
        ("fail", "approved", True),
        ("fail", "approved_with_conditions", True),
        ("fail", "rejected", False),
        ("review", "approved", True),
        ("review", "rejected", True),
    ],
)
def test_a_decision_against_the_verdict_needs_a_reason(world, verdict, outcome, needs_reason):
    application = world.assessed(CASES[verdict])
    fields = {"outcome": outcome, "conditions": "Seal it." if "conditions" in outcome else ""}
    response = post(world, application, reason=" \n", **fields)
    assert Decision.objects.exists() != needs_reason
    if needs_reason:
        assert list(response.context["offers"]["decide"].form.errors) == ["reason"]
        post(world, application, reason="Measured on site.", **fields)
    application.refresh_from_db()
    assert application.status == Letter.objects.get().decision.outcome == outcome


@pytest.mark.parametrize(
    ("outcome", "conditions"), [("approved_with_conditions", ""), ("approved", "Seal it.")]
)
def test_conditions_and_outcome_must_agree(world, outcome, conditions):
    response = post(world, world.assessed(), outcome=outcome, conditions=conditions)
    assert list(response.context["offers"]["decide"].form.errors) == ["conditions"]


def test_no_decision_before_the_result(world):
    with pytest.raises(ValidationError):
        world.decide(world.submit(), reason="In a hurry.")


def test_changed_grid_data_needs_a_new_assessment_which_the_engineer_has_seen(world):
    application = world.assessed()
    seen = latest_assessment(application).pk
    world.change(world.area, ripple_hz=[135])
    page = post(world, application, outcome="approved", reason="Typed with care.").text
    assert "Run the assessment again" in page
    assert "Typed with care." in page

    world.client(world.engineer).post(f"/applications/{application.pk}/assess/")
    world.work()
    assert latest_assessment(application).verdict == "fail"
    assert "newer assessment" in post(world, application, seen, outcome="approved", reason="Typed.").text
    assert not Decision.objects.exists()


def test_two_engineers_at_once_make_one_decision(world):
    application = world.assessed()
    results = at_once(
        lambda: world.decide(application), lambda: world.decide(application, "rejected", reason="No.")
    )
    assert sorted(type(result).__name__ for result in results) == ["ConflictError", "Decision"]
    assert Letter.objects.count() == 1


def test_a_pass_from_an_earlier_engine_is_assessed_again_before_a_decision(world, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("apps.assessments.services.__version__", "0.1.0")
        application = world.assessed(CASES["pass"])
    post(world, application, outcome="approved")
    assert not Decision.objects.exists()
    world.client(world.engineer).post(reverse("assess-again", args=[application.pk]))
    world.work()
    post(world, application, outcome="approved")
    assert Decision.objects.get().assessment.engine_version == __version__
