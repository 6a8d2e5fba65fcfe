"""The steps of a review that span several apps, each in one transaction."""

from dataclasses import replace
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from apps.accounts.models import Company, User
from apps.applications import correspondence
from apps.applications.models import UNDECIDED, Application
from apps.applications.services import Content, Submission, create_application, lock_applicant
from apps.applications.workflow import begin, lock
from apps.assessments import decisions
from apps.assessments.cases import faults_at
from apps.assessments.models import Decision
from apps.assessments.services import queue_first_assessment, revise
from apps.core.language import speaking
from apps.grid.models import ConnectionPoint
from apps.jobs import services as jobs
from apps.letters.selectors import required_letterhead
from apps.letters.services import queue_letter
from apps.mails.models import Mail
from apps.reviews.corrections import take_up_corrections
from apps.reviews.selectors import progress_of
from apps.studies.parts import PLANT

# Sent in a decision's transaction, with the locked `application`. A receiver refuses the decision by raising
# `ConflictError`.
deciding = Signal()


@transaction.atomic
def submit(submission: Submission, *, user: User, now: datetime) -> Application:
    """Open an application for a submitted form. The same submission a second time gives the first one's."""
    company = lock_applicant(user)
    key = submission.key(company)
    if earlier := Application.objects.filter(submission_key=key).first():
        return earlier
    content = submission.add_parties(company)
    return open_application(
        content, key=key, company=company, language=submission.language, user=user, now=now
    )


@transaction.atomic(savepoint=False)
def open_application(
    content: Content,
    *,
    key: str,
    company: Company | None,
    language: str,
    user: User,
    now: datetime,
    **keys: str | None,
) -> Application:
    """Store a new application and queue its first assessment. `create_application` explains the keys."""
    application = create_application(
        content, key=key, company=company, language=language, user=user, now=now, **keys
    )
    queue_first_assessment(application, now=now)
    return application


@transaction.atomic
def set_point(
    application: Application, point: ConnectionPoint, *, version: int | None = None, user: User, now: datetime
) -> None:
    """Give a plant the connection point that the installer left open, as a revision with its assessment.

    Raises `ValidationError` for the field `point` if that is closed, or if the plant does not fit it.
    """
    application = begin(application, "set_point", user=user, version=version)
    if not point.is_open:
        raise ValidationError({"point": _("This connection point is closed for applications.")})
    content = replace(Content.current(application), point=point)
    if faults := faults_at(point, content.parts[PLANT.name]):
        message = _("The installation does not fit %(point)s. %(faults)s")
        raise ValidationError({"point": message % {"point": point, "faults": faults}})
    with speaking(application.language):
        text = _("The operator has set the connection point: %(point)s.") % {"point": point.name}
    revise(application, content, text=text, user=user, now=now)


@transaction.atomic
def decide(
    application: Application,
    *,
    outcome: str,
    assessment_id: int | None = None,
    conditions: str = "",
    reason: str = "",
    internal_reason: str = "",
    changed_plant_id: int | None = None,
    valid_until: date | None = None,
    second_signature: bool = False,
    version: int | None = None,
    user: User,
    now: datetime,
) -> Decision | None:
    """Make a decision, queue its letter and return it.

    Returns None if it must wait for a second signature.
    """
    ruling = decisions.Ruling(
        outcome=outcome,
        assessment_id=assessment_id,
        conditions=conditions,
        reason=reason,
        valid_until=valid_until,
        internal_reason=internal_reason,
        changed_plant_id=changed_plant_id,
    )
    decision = decisions.decide(
        application, ruling, second_signature=second_signature, version=version, user=user, now=now
    )
    # Without a letterhead this undoes even a first signature, since the second could not be given.
    required_letterhead()
    deciding.send(Application, application=application)
    if decision:
        queue_letter(decision, now=now)
    return decision


@transaction.atomic
def countersign(application: Application, *, version: int | None = None, user: User, now: datetime) -> None:
    """Give the second signature, which puts the decision into effect, and queue its letter."""
    decision = decisions.countersign(application, version=version, user=user, now=now)
    queue_letter(decision, now=now)


@transaction.atomic
def send_back(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """Refuse the second signature, and take up the names and addresses that were corrected meanwhile."""
    decisions.send_back(application, text=text, version=version, user=user, now=now)
    application = lock(application)
    if application.status in UNDECIDED:  # a revocation that is sent back leaves the application decided
        take_up_corrections(application, user=user, now=now)


@transaction.atomic
def reopen(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """Put a decided application back into review, with the names and addresses corrected since its letter."""
    correspondence.reopen(application, text=text, version=version, user=user, now=now)
    take_up_corrections(lock(application), user=user, now=now)


def retry_failed(application: Application, *, now: datetime) -> None:
    """Queue each failed job of the application again, including the mails about its events."""
    notices = Mail.objects.filter(events__application=application, state=Mail.State.FAILED)
    for job in [*progress_of(application).jobs, *notices]:
        jobs.retry(job, now=now)
