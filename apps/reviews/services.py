"""The steps of a review that span several apps, each in one transaction."""

from datetime import datetime

from django.db import transaction

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.services import Submission, create_application
from apps.assessments.models import Decision
from apps.assessments.services import queue_assessment, record_decision
from apps.jobs import services as jobs
from apps.letters.services import queue_letter
from apps.reviews.selectors import progress_of


@transaction.atomic
def submit(submission: Submission, *, user: User, now: datetime) -> Application:
    application, is_new = create_application(submission, user=user, now=now)
    if is_new:
        queue_assessment(application, now=now)
    return application


@transaction.atomic
def decide(
    application: Application,
    *,
    assessment_id: int,
    outcome: str,
    conditions: str = "",
    reason: str = "",
    user: User,
    now: datetime,
) -> Decision:
    decision = record_decision(
        application,
        assessment_id=assessment_id,
        outcome=outcome,
        conditions=conditions,
        reason=reason,
        user=user,
        now=now,
    )
    queue_letter(decision, now=now)
    return decision


def retry_failed(application: Application, *, now: datetime) -> None:
    for job in progress_of(application).jobs:
        jobs.retry(job, now=now)
