"""The steps that need no assessment: asking, answering, writing, assigning and reopening."""

from datetime import date, datetime

from django.db import transaction

from apps.accounts.models import User
from apps.applications.models import Application, Status
from apps.applications.timeline import Kind, record, tell_engineer, tell_other_side
from apps.applications.workflow import begin, move


@transaction.atomic
def request_information(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """Ask the applicant a question, and pause the due date until they answer."""
    application = begin(application, "request_information", user=user, version=version)
    application.assignee = application.assignee or user  # so that the answer reaches someone
    move(application, Status.INFORMATION_REQUESTED, now=now)
    tell_other_side(record(application, Kind.INFORMATION_REQUESTED, user=user, now=now, text=text))


@transaction.atomic
def answer(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """Answer a request for information in words alone, which puts the application back into review.

    An installer's revision answers a request too: see `services.add_revision`.
    """
    application = begin(application, "answer", user=user, version=version)
    move(application, Status.SUBMITTED, now=now)
    tell_engineer(record(application, Kind.ANSWERED, user=user, now=now, text=text), application.assignee)


@transaction.atomic
def send_message(application: Application, *, text: str, user: User, now: datetime) -> None:
    """Add a message to the timeline, and mail it to the other side."""
    application = begin(application, "message", user=user, version=None)
    if user.is_installer:
        move(application, application.status, now=now)  # an engineer must have seen it before deciding
    tell_other_side(record(application, Kind.MESSAGE, user=user, now=now, text=text))


@transaction.atomic
def add_note(application: Application, *, text: str, user: User, now: datetime) -> None:
    """Add a note to the timeline that only engineers can read."""
    application = begin(application, "note", user=user, version=None)
    record(application, Kind.NOTE, user=user, now=now, text=text)


@transaction.atomic
def assign(
    application: Application,
    *,
    assignee: User | None,
    due_on: date | None = None,
    version: int | None = None,
    user: User,
    now: datetime,
) -> None:
    """Set the engineer in charge and the due date, and mail an engineer who is newly in charge.

    The due date stays as it is if none is given, or if the application is no longer open.
    """
    application = begin(application, "assign", user=user, version=version)
    if due_on is None or not application.is_open:
        due_on = application.due_on
    has_new_assignee = assignee != application.assignee
    if not has_new_assignee and due_on == application.due_on:
        return
    application.assignee = assignee
    application.due_on = due_on
    move(application, application.status, now=now)
    event = record(
        application,
        Kind.ASSIGNED,
        user=user,
        now=now,
        assignee=assignee.name if assignee else None,
        due_on=due_on.isoformat() if due_on else None,
    )
    if has_new_assignee:
        tell_engineer(event, assignee)


@transaction.atomic
def reopen(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """Put a decided application back into review. An approval stands until the next decision replaces it."""
    application = begin(application, "reopen", user=user, version=version)
    move(application, Status.SUBMITTED, now=now)
    tell_other_side(record(application, Kind.REOPENED, user=user, now=now, text=text))
