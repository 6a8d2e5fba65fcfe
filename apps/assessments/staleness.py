"""An assessment is stale once it would come out differently, and then no decision can rest on it."""

from collections.abc import Hashable, Sequence

from django.db.models import QuerySet
from django.db.models.fields.json import KeyTransform

from apps.applications.models import Revision
from apps.assessments.cases import current_cases, surroundings_of
from apps.assessments.models import Assessment
from apps.case_forms.paths import Document
from apps.core.prepared import prepared, reading_once
from apps.grid.models import ConnectionPoint
from apps.studies.base import Study
from apps.studies.lookup import all_studies, study_of
from engine import __version__

_ROWS_AT_A_TIME = 25


def is_stale(assessment: Assessment) -> bool:
    """Whether the grid's data, the area's totals or the engine's rules have changed since it was made."""
    return _is_of_another_engine(assessment) or bool(assessment.cases != current_cases(assessment.revision))


def stale_among(assessment_ids: Sequence[int]) -> set[int]:
    """The ids of those assessments for which `is_stale` holds, at about the cost of asking for one.

    Only the documents of studies with the operator's data are read, since the others can be very large.
    """
    studies = [study for study in all_studies() if study.has_operators_data]
    kinds = tuple(study.kind for study in studies)
    ids = list(assessment_ids)
    shared = _SharedCases()
    stale = set()
    for start in range(0, len(ids), _ROWS_AT_A_TIME):
        assessments = _with_documents(ids[start : start + _ROWS_AT_A_TIME], kinds=kinds)
        _load_points([each.revision for each in assessments])
        with reading_once():  # the cases of one area ask for the same totals
            for assessment in assessments:
                has_changed = any(_has_case_changed(assessment, study, shared) for study in studies)
                if has_changed or _is_of_another_engine(assessment):
                    stale.add(assessment.pk)
    return stale


@prepared
def _with_documents(assessment_ids: list[int], *, kinds: tuple[str, ...]) -> QuerySet[Assessment]:
    """The assessments, with `<kind>_case` and `<part>_part` for these studies and with no other document."""
    documents = {}
    for study in map(study_of, kinds):
        documents[f"{study.kind}_case"] = KeyTransform(study.kind, "cases")
        documents[f"{study.part.name}_part"] = KeyTransform(study.part.name, "revision__parts")
    of_the_application = ("revision__application__transformer_as_base", "revision__application__decided_on")
    assessments: QuerySet[Assessment] = (
        Assessment.objects.filter(pk__in=assessment_ids)
        .exclude(state=Assessment.HELD)  # it has no cases, and would get none now
        .select_related("revision__application")
        .only("engine_version", "revision__point", *of_the_application)
        .annotate(**documents)
    )
    return assessments


def _load_points(revisions: list[Revision]) -> None:
    """Give each revision its point and area. A join would repeat their data for each revision."""
    points = {
        each.pk: each for each in _points_with(sorted({each.point_id for each in revisions if each.point_id}))
    }
    for revision in revisions:
        if revision.point_id:
            revision.point = points[revision.point_id]


@prepared
def _points_with(point_ids: list[int]) -> QuerySet[ConnectionPoint]:
    return ConnectionPoint.objects.filter(pk__in=point_ids).select_related("area").order_by()


def _has_case_changed(assessment: Assessment, study: Study, shared: "_SharedCases") -> bool:
    """Whether the study would now build another case for an assessment from `_with_documents`."""
    assessed_case: Document | None = getattr(assessment, f"{study.kind}_case")
    document: Document | None = getattr(assessment, f"{study.part.name}_part")
    return assessed_case != shared.current_case(study, assessment.revision, document)


def _is_of_another_engine(assessment: Assessment) -> bool:
    """Whether another version of the engine has calculated it. One that is not done has no version yet."""
    return assessment.engine_version not in ("", __version__)


class _SharedCases:
    """Builds a case once for all revisions that get the same data, since building sums up a whole area."""

    def __init__(self) -> None:
        self._built: dict[Hashable, Document | None] = {}

    def current_case(self, study: Study, revision: Revision, document: Document | None) -> Document | None:
        """The case that the study would build now from this document of the revision."""
        if document is None:
            return None
        application = revision.application
        key = (
            study.kind,
            revision.point_id,
            application.transformer_as_base,
            # Whether its own approvals count against it depends on the revision.
            revision.pk if application.decided_on else None,
            study.what_operators_data_depend_on(document),
        )
        if key not in self._built:
            self._built[key] = study.build_case(document, surroundings_of(application, revision.point))
        similar = self._built[key]
        return similar and study.part.put_into(similar, document)
