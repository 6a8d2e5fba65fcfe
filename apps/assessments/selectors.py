from typing import Any

from apps.applications.models import Application, Revision
from apps.assessments.models import Assessment
from apps.grid.selectors import case_at


def latest_assessment(application: Application, *, brief: bool = False) -> Assessment:
    assessments = Assessment.objects.filter(revision__application=application)
    return (assessments.defer("case", "report") if brief else assessments.select_related("revision")).latest(
        "pk"
    )


def current_case(revision: Revision) -> dict[str, Any]:
    return case_at(revision.application.point, revision.description)


def is_stale(assessment: Assessment) -> bool:
    """Whether the grid's data has changed since it was queued."""
    return bool(assessment.case != current_case(assessment.revision))
