"""Which applications of a page are stale, at about the cost of one."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from apps.applications.models import Revision
from apps.assessments.models import Assessment
from apps.assessments.selectors import current_case
from engine import __version__


def stale_among(assessment_ids: Sequence[int]) -> set[int]:
    """The ids of those for which `is_stale` holds.

    Building a case sums up the area's approvals. Plants of the same kind at one point get the same grid
    data, so it is built once for all of them.
    """
    assessments = (
        Assessment.objects.filter(pk__in=assessment_ids)
        .select_related("revision__application", "revision__point__area")
        .defer("report", "interference_case", "interference_report", "revision__interference")
    )
    cases: dict[Hashable, dict[str, Any] | None] = {}
    stale = set()
    for assessment in assessments.iterator(20):
        revision = assessment.revision
        kind = _what_the_grid_data_depend_on(revision)
        if kind not in cases:
            cases[kind] = current_case(revision)
        shared = cases[kind]
        current = shared and {**shared, "installation": revision.description}
        if assessment.engine_version not in ("", __version__) or assessment.case != current:
            stale.add(assessment.pk)
    return stale


def _what_the_grid_data_depend_on(revision: Revision) -> Hashable:
    application, description = revision.application, revision.description
    if description is None:
        return None
    return (
        revision.point_id,
        application.transformer_as_base,
        application.pk if application.decided_on else None,  # its own approval does not count against it
        bool(description.get("emissions")),
        frozenset(_types_in(description)),
    )


def _types_in(holder: Mapping[str, Any]) -> Iterator[str]:
    for element in holder.get("equipment", ()):
        yield element["type"]
        yield from _types_in(element)
