"""An assessment is stale once it would come out differently, and then no decision can rest on it."""

from collections.abc import Hashable, Sequence

from django.db.models import QuerySet
from django.db.models.fields.json import KeyTransform

from apps.applications.models import Revision
from apps.assessments.cases import current_cases, surroundings_of
from apps.assessments.models import Assessment
from apps.case_forms.paths import Document
from apps.studies.base import Study
from apps.studies.lookup import all_studies
from engine import __version__

_ROWS_AT_A_TIME = 20


def is_stale(assessment: Assessment) -> bool:
    """Whether the grid's data, the area's totals or the engine's rules have changed since it was made."""
    return _is_of_another_engine(assessment) or bool(assessment.cases != current_cases(assessment.revision))


def stale_among(assessment_ids: Sequence[int]) -> set[int]:
    """The ids of those assessments for which `is_stale` holds, at about the cost of asking for one.

    Only the documents of studies with the operator's data are read, since the others can be very large.
    """
    studies = [study for study in all_studies() if study.has_operators_data]
    shared = _SharedCases()
    stale = set()
    for assessment in _with_documents_of(studies, assessment_ids).iterator(_ROWS_AT_A_TIME):
        has_changed = any(_has_case_changed(assessment, study, shared) for study in studies)
        if has_changed or _is_of_another_engine(assessment):
            stale.add(assessment.pk)
    return stale


def _with_documents_of(studies: list[Study], assessment_ids: Sequence[int]) -> QuerySet[Assessment]:
    """The assessments, each with `<kind>_case` and `<kind>_part` for these studies and no other document."""
    documents = {}
    for study in studies:
        documents[f"{study.kind}_case"] = KeyTransform(study.kind, "cases")
        documents[f"{study.kind}_part"] = KeyTransform(study.part.name, "revision__parts")
    assessments: QuerySet[Assessment] = (
        Assessment.objects.filter(pk__in=assessment_ids)
        .exclude(state=Assessment.HELD)  # it has no cases, and would get none now
        .select_related("revision__application", "revision__point__area")
        .defer("cases", "reports", "revision__parts")
        .annotate(**documents)
    )
    return assessments


def _has_case_changed(assessment: Assessment, study: Study, shared: "_SharedCases") -> bool:
    """Whether the study would now build another case for an assessment from `_with_documents_of`."""
    assessed_case: Document | None = getattr(assessment, f"{study.kind}_case")
    document: Document | None = getattr(assessment, f"{study.kind}_part")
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
