"""Queries about an application's assessments, changed plants and approval. Nothing here writes."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.applications.models import Application
from apps.applications.workflow import ConflictError
from apps.assessments.models import Assessment, ChangedPlant, Decision
from apps.assessments.staleness import is_stale

DOCUMENTS = ("cases", "reports")  # the large columns of a calculation, which a `brief` query leaves unread


def latest_assessment(application: Application, *, brief: bool = False) -> Assessment:
    """The application's newest assessment, whether it is done or not."""
    assessments = Assessment.objects.filter(revision__application=application)
    if brief:
        return assessments.defer(*DOCUMENTS).latest("pk")
    return assessments.select_related("revision").latest("pk")


def chosen_plant(assessment: Assessment, *, brief: bool = False) -> ChangedPlant | None:
    """The changed plant that an engineer means to make the condition of an approval."""
    chosen = assessment.changed_plants.filter(is_chosen=True).order_by("pk")
    return (chosen.defer(*DOCUMENTS) if brief else chosen).last()


def chosen_plants(application: Application) -> QuerySet[ChangedPlant]:
    """The application's chosen changed plant, as a query with at most one row.

    It may belong to an earlier assessment, and then no decision can rest on it.
    """
    return ChangedPlant.objects.filter(assessment__revision__application=application, is_chosen=True)


def lapsed_plant(assessment: Assessment) -> ChangedPlant | None:
    """A change that was chosen for an earlier assessment, while this one still has no pass without it."""
    if assessment.verdict == "pass":
        return None
    earlier = chosen_plants(assessment.revision.application).exclude(assessment=assessment)
    return earlier.defer(*DOCUMENTS).first()


def current_assessment(application: Application, seen_id: int | None) -> Assessment:
    """The assessment that was seen, if a decision may rest on it. Otherwise raises `ConflictError`."""
    assessment = latest_assessment(application)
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
    return application.decisions.latest("pk") if application.approval_stands else None
