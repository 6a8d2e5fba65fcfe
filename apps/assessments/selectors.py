from typing import Any

from apps.applications.models import Application, Revision
from apps.assessments.models import Assessment
from apps.grid.selectors import case_at


def latest_assessment(application: Application, *, brief: bool = False) -> Assessment:
    assessments = Assessment.objects.filter(revision__application=application)
    return (
        assessments.defer("case", "report", "interference_case", "interference_report")
        if brief
        else assessments.select_related("revision")
    ).latest("pk")


def current_case(revision: Revision) -> dict[str, Any] | None:
    if revision.application.point is None or revision.description is None:
        return None
    case = case_at(revision.application.point, revision.description)
    if revision.application.transformer_as_base:
        case["grid"]["transformer_as_base"] = True
    return case


def is_stale(assessment: Assessment) -> bool:
    """Whether the grid's data or the area's totals have changed since it was queued."""
    return bool(assessment.case != current_case(assessment.revision))
