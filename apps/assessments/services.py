"""Revising an application, queueing its assessments, and the work of the jobs that calculate them."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Revision
from apps.applications.parties import site_address
from apps.applications.selectors import latest_number, latest_revision
from apps.applications.services import Content, add_revision
from apps.applications.timeline import Kind, record
from apps.applications.workflow import ConflictError, begin, lock, lock_by_id
from apps.assessments.cases import current_cases, faults_at, is_point_missing
from apps.assessments.disclosure import disclosed_remedy
from apps.assessments.models import Assessment, Calculation, Trial
from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.case_forms.fault_places import say_faults
from apps.case_forms.paths import Document
from apps.core.prepared import prepared
from apps.core.row_writing import update_row
from apps.jobs import services as jobs
from apps.networks.selectors import network_for
from apps.studies.lookup import study_of
from apps.studies.parts import PLANT, Part
from apps.studies.summaries import gists_of
from engine import CaseError, Report, __version__, assess, parse_case
from engine.report.face import Remedy, verdict_of


def queue_assessment(application: Application, *, now: datetime, user: User | None = None) -> Assessment:
    """Queue an assessment of the latest revision, with the operator's data as they stand now.

    If its plant has no connection point, the assessment is only held, and no worker hears of it.
    It waits in the line of `user`, or else in that of the revision's author.
    """
    update_row(Application, {"id": application.pk}, verdict="", gist=[])
    return _queue_for(latest_revision(application), now, user)


def queue_first_assessment(application: Application, *, now: datetime) -> Assessment:
    """Do as `queue_assessment` does for an application that this transaction has added.

    It has no verdict to take back, and its connection point has only just been read.
    """
    revision = latest_revision(application)
    revision.point = application.point
    return _queue_for(revision, now, user=None)


def _queue_for(revision: Revision, now: datetime, user: User | None) -> Assessment:
    if is_point_missing(revision.parts, revision.point):
        return Assessment.objects.create(revision=revision, state=Assessment.HELD, created_at=now)
    assessment = Assessment(revision=revision, cases=current_cases(revision))
    return jobs.enqueue(assessment, now=now, requester_id=user.pk if user else None)


def record_assessment(assessment: Assessment) -> None:
    """Note a finished assessment in the timeline.

    If it is the latest, the list of applications gets its verdict and the gist of its reports.
    """
    ((application_id, revision_number),) = _application_and_number(assessment.revision_id)
    application = lock_by_id(application_id)
    if latest_assessment(application, brief=True) == assessment:
        gist = [each.model_dump(mode="json") for each in gists_of(assessment.reports_worst_first)]
        update_row(Application, {"id": application.pk}, verdict=assessment.verdict, gist=gist)
    record(
        application,
        Kind.ASSESSED,
        user=None,
        now=timezone.now(),
        assessment=assessment.pk,
        revision=revision_number,
        verdict=assessment.verdict,
    )


@prepared
def _application_and_number(revision_id: int) -> QuerySet[Revision, tuple[int, int]]:
    return Revision.objects.filter(pk=revision_id).values_list("application", "number")


@transaction.atomic
def assess_again(
    application: Application, *, transformer_as_base: bool | None = None, user: User, now: datetime
) -> None:
    """Queue a new assessment if the latest is stale, or else retry that one if it has failed.

    `transformer_as_base` first gives or withdraws the engineer's allowance of that name. None leaves it as it
    is.
    """
    application = begin(application, "assess", user=user, version=None)
    if transformer_as_base is not None and transformer_as_base != application.transformer_as_base:
        application.transformer_as_base = transformer_as_base
        application.save(update_fields=["transformer_as_base"])
        record(application, Kind.ALLOWANCE, user=user, now=now, transformer_as_base=transformer_as_base)
    latest = latest_assessment(application)
    if is_stale(latest):
        queue_assessment(application, now=now, user=user)
    else:
        jobs.retry(latest, now=now)


@transaction.atomic
def revise(
    application: Application,
    content: Content,
    *,
    text: str = "",
    after: int | None = None,
    user: User,
    now: datetime,
) -> bool:
    """Add a revision with this content and queue its assessment. False if nothing differs from the latest.

    `after` is the number of the revision that the user saw. If there is a later one, nothing is saved.
    """
    application = begin(application, "revise", user=user, version=None)
    content = with_known_point(content, application)
    has_missed_a_revision = after is not None and after != latest_number(application)
    if has_missed_a_revision and content != Content.of(latest_revision(application)):
        message = _(
            "Someone else has revised this application meanwhile, so nothing was saved. Read the "
            "timeline in a new tab. Sending this again replaces their changes."
        )
        raise ConflictError(message, "changed")
    is_new = add_revision(application, content, text=text, user=user, now=now)
    if is_new:
        queue_assessment(application, now=now)
    return is_new


def with_known_point(content: Content, application: Application) -> Content:
    """The content with the application's connection point, if it leaves the point open.

    An installer who still does not know the point must not undo an engineer's work. The point is open again
    only for another site or address, or for a plant that no longer fits it, and the timeline shows that.
    """
    point = application.point
    if point is None or not is_point_missing(content.parts, content.point):
        return content
    is_same_site = content.installation.pk == application.installation_id
    is_same_address = site_address(content.parties) == site_address(application.parties)
    if is_same_site and is_same_address and not faults_at(point, content.parts[PLANT.name]):
        return replace(content, point=point)
    return content


@transaction.atomic
def revise_part(
    application: Application,
    part: Part,
    document: Document,
    *,
    after: int | None = None,
    user: User,
    now: datetime,
) -> bool:
    """Add a revision with a new document for one part and all the rest as it stands. See `revise`."""
    current = Content.current(lock(application))
    content = replace(current, parts={**current.parts, part.name: document})
    return revise(application, content, after=after, user=user, now=now)


@transaction.atomic
def apply_remedy(
    application: Application, *, assessment_id: int, kind: str, user: User, now: datetime
) -> None:
    """Add a revision that carries out a remedy.

    Raises `ConflictError` unless the latest assessment offers it.
    """
    assessment = latest_assessment(lock(application))
    remedy = disclosed_remedy(assessment, kind) if assessment.pk == assessment_id else None
    if remedy is None:
        raise ConflictError(_("The application had already moved on. This is how it stands now."), "changed")
    part, document = changed_by(remedy)
    revise_part(application, part, document, user=user, now=now)


def part_changed_by(remedy: Remedy) -> Part:
    """The part of an application that a remedy changes."""
    return study_of(remedy.case["kind"]).part


def changed_by(remedy: Remedy) -> tuple[Part, Document]:
    """The part of an application that a remedy changes, and that part's document with the change."""
    part = part_changed_by(remedy)
    return part, part.taken_from(remedy.case)


def queue_trial(assessment: Assessment, case: Document, *, user: User, now: datetime) -> Trial:
    """Queue an engineer's variant of one of the assessment's cases."""
    return jobs.enqueue(Trial(assessment=assessment, cases={case["kind"]: case}, created_by=user), now=now)


def calculate(calculation: Calculation) -> dict[str, Any]:
    """Run the engine on each case of a calculation, and return the fields that its job stores."""
    if not calculation.cases:  # no finding at all would count as a pass
        raise ValueError("No study is made of this application.")
    reports = {kind: _report_on(case) for kind, case in calculation.cases.items()}
    return {
        "reports": {kind: calculation.set_aside_long_lists(report) for kind, report in reports.items()},
        "verdict": verdict_of(finding for report in reports.values() for finding in report.findings),
        "engine_version": __version__,
    }


def _report_on(case: Document) -> Report:
    """The engine's report. Faults in the case fail the job, with a message in the words of the form."""
    try:
        return assess(parse_case(case), network_for(case))
    except CaseError as error:
        vocabulary = study_of(case["kind"]).part.layout.vocabulary
        raise jobs.JobError(say_faults(error, case, vocabulary)) from None
