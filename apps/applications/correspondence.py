"""Steps that need no assessment: asking, answering, writing, assigning."""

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
    application = begin(application, "request_information", user=user, version=version)
    application.assignee = application.assignee or user  # so that the answer reaches someone
    move(application, Status.INFORMATION_REQUESTED, now=now)
    tell_other_side(record(application, Kind.INFORMATION_REQUESTED, user=user, now=now, text=text))


@transaction.atomic
def answer(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """In words alone. A revision answers too."""
    application = begin(application, "answer", user=user, version=version)
    move(application, Status.SUBMITTED, now=now)
    tell_engineer(record(application, Kind.ANSWERED, user=user, now=now, text=text), application.assignee)


@transaction.atomic
def send_message(application: Application, *, text: str, user: User, now: datetime) -> None:
    application = begin(application, "message", user=user, version=None)
    if user.is_installer:
        move(application, application.status, now=now)  # an engineer must have seen it before deciding
    tell_other_side(record(application, Kind.MESSAGE, user=user, now=now, text=text))


@transaction.atomic
def add_note(application: Application, *, text: str, user: User, now: datetime) -> None:
    record(begin(application, "note", user=user, version=None), Kind.NOTE, user=user, now=now, text=text)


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
    application = begin(application, "assign", user=user, version=version)
    due_on = (due_on if application.is_open else None) or application.due_on
    if (assignee, due_on) == (application.assignee, application.due_on):
        return
    newcomer = assignee if assignee != application.assignee else None
    application.assignee, application.due_on = assignee, due_on
    move(application, application.status, now=now)
    details = {"assignee": assignee and assignee.name, "due_on": due_on and due_on.isoformat()}
    tell_engineer(record(application, Kind.ASSIGNED, user=user, now=now, **details), newcomer)  # type: ignore[arg-type]


@transaction.atomic
def reopen(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    """An approval stands until the next decision supersedes it."""
    application = begin(application, "reopen", user=user, version=version)
    move(application, Status.SUBMITTED, now=now)
    tell_other_side(record(application, Kind.REOPENED, user=user, now=now, text=text))
