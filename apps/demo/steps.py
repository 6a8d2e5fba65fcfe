"""What people do in the stories. Each step calls the service that the page's button calls."""

from django.utils import timezone

from apps.applications import correspondence
from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.applications.services import Submission
from apps.assessments import commissioning, decisions
from apps.assessments.changed_plants import make_condition
from apps.assessments.models import Outcome
from apps.assessments.selectors import chosen_plant, latest_assessment
from apps.assessments.services import apply_remedy, revise_part
from apps.demo.cast import ENGINEER, person
from apps.demo.story import Step, Story
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks.services import queue_survey
from apps.reviews import services as reviews
from apps.studies.capacity.hosting.services import queue_map
from apps.studies.interference.part import LINES

_MEASURED_OVER_PRESCRIBED = 1.2


def submit(story: Story, *, house_number: int) -> Application:
    """Submit the story's application, as its installer."""
    address = {"street": f"{house_number} Example Street", "postcode": "1000", "city": "Demo Town"}
    submission = Submission(
        token="demo",  # noqa: S106
        customer={"name": story.customer, **address},
        site={"name": story.site, **address},
        point=_point(*story.point) if story.point else None,
        parts=story.parts(),
        language=story.language,
    )
    return reviews.submit(submission, user=person(story.installer), now=timezone.now())


def take(by: str = ENGINEER) -> Step:
    """An engineer takes charge."""
    return lambda application: correspondence.assign(
        application, assignee=person(by), user=person(by), now=timezone.now()
    )


def set_point(point: tuple[str, str]) -> Step:
    """The engineer sets the connection point that the installer left open."""
    return lambda application: reviews.set_point(
        application, _point(*point), user=person(ENGINEER), now=timezone.now()
    )


def set_pipeline_limits(**limits_v: float) -> Step:
    """The engineer enters the limits for a pipeline, which an applicant cannot."""

    def step(application: Application) -> None:
        study = latest_revision(application).parts[LINES.name]
        completed = {**study, "target": {**study["target"], **limits_v}}
        revise_part(application, LINES, completed, user=person(ENGINEER), now=timezone.now())

    return step


def note(text: str, by: str = ENGINEER) -> Step:
    """An engineer writes an internal note."""
    return lambda application: correspondence.add_note(
        application, text=text, user=person(by), now=timezone.now()
    )


def ask(text: str, by: str = ENGINEER) -> Step:
    """An engineer requests information."""
    return lambda application: correspondence.request_information(
        application, text=text, user=person(by), now=timezone.now()
    )


def answer(text: str) -> Step:
    """The installer answers in words."""
    return lambda application: correspondence.answer(
        application, text=text, user=application.submitted_by, now=timezone.now()
    )


def withdraw(text: str) -> Step:
    """The installer withdraws the application."""
    return lambda application: decisions.withdraw(
        application, text=text, user=application.submitted_by, now=timezone.now()
    )


def take_up_the_remedy(application: Application) -> None:
    """The installer revises the plant with the recommended remedy."""
    assessment_id, kind = _recommended(application)
    apply_remedy(
        application, assessment_id=assessment_id, kind=kind, user=application.submitted_by, now=timezone.now()
    )


def require_the_remedy(application: Application) -> None:
    """The engineer chooses the recommended remedy as the condition of an approval."""
    assessment_id, kind = _recommended(application)
    make_condition(
        application, assessment_id=assessment_id, kind=kind, user=person(ENGINEER), now=timezone.now()
    )


def decide(
    refusal: Outcome | None = None,
    *,
    by: str = ENGINEER,
    reason: str = "",
    conditions: str = "",
    second_signature: bool = False,
) -> Step:
    """An engineer approves, unless a refusal is given. A remedy that is required is part of the approval."""
    outcome = refusal or (Outcome.APPROVED_WITH_CONDITIONS if conditions else Outcome.APPROVED)

    def step(application: Application) -> None:
        assessment = latest_assessment(application)
        changed_plant = chosen_plant(assessment)
        reviews.decide(
            application,
            outcome=outcome,
            assessment_id=assessment.pk,
            reason=reason,
            conditions=conditions,
            changed_plant_id=changed_plant.pk if changed_plant else None,
            second_signature=second_signature,
            user=person(by),
            now=timezone.now(),
        )

    return step


def countersign(by: str = ENGINEER) -> Step:
    """Another engineer gives the second signature."""
    return lambda application: reviews.countersign(application, user=person(by), now=timezone.now())


def commission(application: Application) -> None:
    """The engineer records what the approval wanted measured, which all holds, and closes the case."""
    engineer, now, today = person(ENGINEER), timezone.now(), timezone.localdate()
    for requirement in commissioning.requirements(application.decisions.latest("pk")):
        factor = _MEASURED_OVER_PRESCRIBED if requirement.is_least else 1 / _MEASURED_OVER_PRESCRIBED
        value = float(f"{requirement.value * factor:.3g}")
        commissioning.record_measurement(
            application, requirement=requirement.key, value=value, measured_on=today, user=engineer, now=now
        )
    commissioning.close(application, commissioned_on=today, user=engineer, now=now)


def calculate_the_levels(application: Application) -> None:
    """The engineer calculates the network's levels again, since an approval has put a plant into it."""
    queue_survey(SupplyArea.objects.get(points__applications=application), now=timezone.now())


def calculate_the_maps(application: Application) -> None:
    """The engineer calculates both the signal's levels and the hosting capacity after an approval."""
    calculate_the_levels(application)
    queue_map(SupplyArea.objects.get(points__applications=application), now=timezone.now())


def _point(area: str, name: str) -> ConnectionPoint:
    return ConnectionPoint.objects.get(area__name=area, name=name)


def _recommended(application: Application) -> tuple[int, str]:
    """The id of the latest assessment, and the kind of the remedy that it recommends."""
    assessment = latest_assessment(application)
    return assessment.pk, assessment.reports_worst_first[0].remedies[0].kind
