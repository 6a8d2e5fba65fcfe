"""Queries about an application's assessments, changed plants and approval. Nothing here writes."""

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from apps.applications.models import Application
from apps.applications.workflow import ConflictError
from apps.assessments.models import Assessment, ChangedPlant, Decision
from apps.assessments.staleness import is_stale
from apps.core.prepared import prepared

DOCUMENTS = ("cases", "reports")  # the large columns of a calculation, which a `brief` query leaves unread


def latest_assessment(application: Application, *, brief: bool = False) -> Assessment:
    """The application's newest assessment, whether it is done or not."""
    latest = _latest_assessment.first(application.pk, brief=brief)
    if latest is None:
        raise Assessment.DoesNotExist
    return latest


@prepared
def _latest_assessment(application_id: int, *, brief: bool) -> QuerySet[Assessment]:
    assessments = Assessment.objects.filter(revision__application=application_id).order_by("-pk")
    return (assessments.defer(*DOCUMENTS) if brief else assessments.select_related("revision"))[:1]


def latest_assessment_id() -> Subquery:
    """For a query of applications: the id of each one's newest assessment."""
    return Subquery(
        Assessment.objects.filter(revision__application=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    )


def chosen_plant(assessment: Assessment, *, brief: bool = False) -> ChangedPlant | None:
    """The changed plant that an engineer means to make the condition of an approval."""
    chosen = _chosen_plant.first(assessment.pk, brief=brief)
    if chosen:
        chosen.assessment = assessment
    return chosen


@prepared
def _chosen_plant(assessment_id: int, *, brief: bool) -> QuerySet[ChangedPlant]:
    chosen = ChangedPlant.objects.filter(assessment=assessment_id, is_chosen=True).order_by("-pk")
    return (chosen.defer(*DOCUMENTS) if brief else chosen)[:1]


def chosen_plants(application: Application | int) -> QuerySet[ChangedPlant]:
    """The application's chosen changed plant, as a query with at most one row.

    It may belong to an earlier assessment, and then no decision can rest on it.
    """
    return ChangedPlant.objects.filter(assessment__revision__application=application, is_chosen=True)


def lapsed_plant(assessment: Assessment) -> ChangedPlant | None:
    """A change that was chosen for an earlier assessment, while this one still has no pass without it."""
    if assessment.verdict == "pass":
        return None
    return _chosen_for_another.first(assessment.revision.application_id, assessment.pk)


@prepared
def _chosen_for_another(application_id: int, assessment_id: int) -> QuerySet[ChangedPlant]:
    earlier = chosen_plants(application_id).exclude(assessment=assessment_id)
    return earlier.defer(*DOCUMENTS).order_by("pk")[:1]


def current_assessment(application: Application, seen_id: int | None) -> Assessment:
    """The assessment that was seen, if a decision may rest on it. Otherwise raises `ConflictError`."""
    assessment = latest_assessment(application, brief=True)  # reports can be large, and few steps need them
    if assessment.lacks_point:
        raise ConflictError(
            _("Set the connection point first. Without it there is no assessment to decide on."), "no_point"
        )
    if assessment.pending:
        raise ConflictError(
            _("The assessment is still being calculated. Read its result, then decide."), "calculating"
        )
    if assessment.pk != seen_id:
        raise ConflictError(_("There is a newer assessment. Read it before you decide."), "newer_assessment")
    if assessment.state == Assessment.State.FAILED:
        raise ConflictError(
            _("The assessment could not run, so there is nothing to decide on yet."), "assessment_failed"
        )
    if is_stale(assessment):
        raise ConflictError(
            _(
                "The grid's data, the area's totals or the program's rules have changed. Run the assessment "
                "again before you decide."
            ),
            "stale_assessment",
        )
    return assessment


def standing_approval(application: Application) -> Decision | None:
    """The approval that is in force or has merely expired, or None if there is none."""
    if not application.approval_stands:
        return None
    (approval,) = _latest_decision(application.pk)
    approval.application = application
    return approval


@prepared
def _latest_decision(application_id: int) -> QuerySet[Decision]:
    return Decision.objects.filter(application=application_id).order_by("-pk")[:1]
