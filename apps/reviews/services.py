"""The steps of a review that span several apps, each in one transaction."""

from datetime import date, datetime

from django.db import transaction

from apps.accounts.models import Company, User
from apps.applications.models import Application
from apps.applications.services import Content, Submission, create_application, lock_applicant
from apps.assessments import decisions
from apps.assessments.models import Decision
from apps.assessments.services import queue_assessment
from apps.jobs import services as jobs
from apps.letters.services import queue_letter
from apps.mails.models import Mail
from apps.reviews.selectors import progress_of


@transaction.atomic
def submit(submission: Submission, *, user: User, now: datetime) -> Application:
    """The same submission a second time gives the first one's application."""
    company = lock_applicant(user)
    key = submission.key(company)
    return Application.objects.filter(submission_key=key).first() or open_case(
        submission.content(company),
        key=key,
        company=company,
        language=submission.language,
        user=user,
        now=now,
    )


@transaction.atomic
def open_case(
    content: Content,
    *,
    key: str,
    company: Company | None,
    language: str,
    user: User,
    now: datetime,
    **keys: str | None,
) -> Application:
    application = create_application(
        content, key=key, company=company, language=language, user=user, now=now, **keys
    )
    queue_assessment(application, now=now)
    return application


@transaction.atomic
def decide(
    application: Application,
    *,
    outcome: str,
    assessment_id: int | None = None,
    conditions: str = "",
    reason: str = "",
    valid_until: date | None = None,
    second_signature: bool = False,
    version: int | None = None,
    user: User,
    now: datetime,
) -> Decision | None:
    """None while it waits for a second signature."""
    ruling = decisions.Ruling(outcome, assessment_id, conditions, reason, valid_until)
    decision = decisions.decide(
        application, ruling, second_signature=second_signature, version=version, user=user, now=now
    )
    if decision:
        queue_letter(decision, now=now)
    return decision


@transaction.atomic
def countersign(application: Application, *, version: int | None = None, user: User, now: datetime) -> None:
    queue_letter(decisions.countersign(application, version=version, user=user, now=now), now=now)


def retry_failed(application: Application, *, now: datetime) -> None:
    notices = Mail.objects.filter(events__application=application, state=Mail.State.FAILED)
    for job in [*progress_of(application).jobs, *notices]:
        jobs.retry(job, now=now)
