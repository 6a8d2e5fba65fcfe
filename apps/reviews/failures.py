"""When an assessment or a letter fails, the operator is told once, and it is tried again until it works."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Role, User
from apps.accounts.selectors import active
from apps.applications.models import UNDECIDED, Application
from apps.applications.timeline import Kind, record, tell
from apps.applications.workflow import lock
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import queue_assessment
from apps.assessments.staleness import is_stale
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.letters.models import Letter, Letterhead, Mailing

# After the first try, the second, and so on. The last holds for all further ones.
_PAUSES = (timedelta(minutes=2), timedelta(minutes=15), timedelta(hours=2), timedelta(days=1))


def announce_assessment(job: Assessment, **_signal: object) -> None:
    """Note in the timeline that an assessment has failed, and mail the engineer in charge."""
    application = lock(job.revision.application)
    engineers = _in_charge(application.assignee)
    _announce(
        application, Kind.ASSESSMENT_FAILED, job, engineers, assessment=job.pk, revision=job.revision.number
    )


def announce_letter(job: Letter, **_signal: object) -> None:
    """Note in the timeline that a letter could not be written, and mail the engineer who decided.

    Administrators hear of it too, since letterhead and certificate are theirs to mend.
    """
    recipients = [*_in_charge(job.decision.decided_by), *active(Role.ADMINISTRATOR)]
    application = lock(job.decision.application)
    _announce(application, Kind.LETTER_FAILED, job, recipients, letter=job.pk, step="writing")


def announce_mailing(job: Mailing, **_signal: object) -> None:
    """Note in the timeline that a letter could not be mailed, and mail the engineer who decided."""
    decision = job.letter.decision
    recipients = _in_charge(decision.decided_by)
    application = lock(decision.application)
    _announce(application, Kind.LETTER_FAILED, job, recipients, letter=job.letter_id, step="mailing")


def retry_failures(*, now: datetime) -> None:
    """Queue the failed assessments of undecided applications again, and the letters that were not written.

    That happens at once where the cause is known to be gone, and otherwise after ever longer pauses.
    """
    unassessed = Application.objects.filter(status__in=UNDECIDED, verdict="")
    for application in unassessed.filter(revisions__assessments__state=Job.State.FAILED).distinct():
        _retry_assessment(application, now)
    unwritten = Letter.objects.filter(
        state=Job.State.FAILED, decision__application__installation__customer__erased_at=None
    )
    for letter in unwritten.defer("pdf"):
        _retry_letter(letter, now)


@transaction.atomic
def _retry_assessment(application: Application, now: datetime) -> None:
    application = lock(application)
    assessment = latest_assessment(application)
    if application.status not in UNDECIDED or assessment.state != Job.State.FAILED:
        return
    if is_stale(assessment):  # the operator has changed the grid's data, perhaps to mend this
        queue_assessment(application, now=now)
    elif _has_paused(assessment, now):
        jobs.retry(assessment, now=now)


@transaction.atomic
def _retry_letter(letter: Letter, now: datetime) -> None:
    # A letter that lacks a letterhead can succeed as soon as there is one, and not before.
    is_worth_trying = _has_paused(letter, now) if letter.letterhead_id else Letterhead.objects.exists()
    if is_worth_trying:
        jobs.retry(letter, now=now)


def _has_paused(job: Job, now: datetime) -> bool:
    """Whether the pause after the job's latest try is over."""
    tries = max(job.attempts, 1)
    pause = _PAUSES[min(tries, len(_PAUSES)) - 1]
    return job.finished_at is None or job.finished_at + pause <= now


def _in_charge(engineer: User | None) -> list[User]:
    """That engineer or, if there is none who still works here, all of them."""
    if engineer and engineer.is_active and engineer.is_engineer:
        return [engineer]
    return list(active(Role.ENGINEER))


def _announce(application: Application, kind: Kind, job: Job, recipients: list[User], **data: Any) -> None:
    """Note a failure in the timeline and mail the recipients, unless it has been noted before.

    The cause goes into the mails alone, since the applicant reads the timeline.
    """
    if any(each.data == data for each in application.events.filter(kind=kind)):
        return
    event = record(application, kind, user=None, now=timezone.now(), **data)
    for each in recipients:
        tell(each, event, each.speaks, template="failure", cause=job.error, recipient_role=each.role)
