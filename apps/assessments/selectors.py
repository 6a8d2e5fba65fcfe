from typing import Any

from apps.applications.models import Application, Revision
from apps.assessments.models import Assessment, Decision
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import case_at
from engine import __version__

DOCUMENTS = ("case", "report", "interference_case", "interference_report")


def latest_assessment(application: Application, *, brief: bool = False) -> Assessment:
    assessments = Assessment.objects.filter(revision__application=application)
    if brief:
        return assessments.defer(*DOCUMENTS).latest("pk")
    return assessments.select_related("revision").latest("pk")


def standing_approval(application: Application) -> Decision | None:
    return application.decisions.latest("pk") if application.approval_stands else None


def own_reservations(application: Application) -> list[int]:
    """They must not count against the application itself."""
    approvals = application.decisions.filter(reservation__isnull=False)
    return list(approvals.values_list("reservation", flat=True)) if application.decided_on else []


def case_for(
    point: ConnectionPoint | None, description: dict[str, Any] | None, application: Application | None
) -> dict[str, Any] | None:
    if point is None or description is None:
        return None
    case = case_at(point, description, without=own_reservations(application) if application else ())
    if application and application.transformer_as_base:
        case["grid"]["transformer_as_base"] = True
    return case


def current_case(revision: Revision) -> dict[str, Any] | None:
    return case_for(revision.point, revision.description, revision.application)


def is_stale(assessment: Assessment) -> bool:
    """Whether the grid's data, the area's totals or the engine's rules have changed since it was made."""
    is_outdated = assessment.engine_version not in ("", __version__)
    return is_outdated or bool(assessment.case != current_case(assessment.revision))
