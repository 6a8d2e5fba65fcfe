"""Writing the timeline, and the mails that go with it."""

from datetime import datetime
from typing import Any

from django.dispatch import Signal

from apps.accounts.models import User
from apps.applications.models import Application, Event
from apps.mails.services import queue_mail

Kind = Event.Kind
_INTERNAL = (Kind.NOTE, Kind.ASSIGNED, Kind.ALLOWANCE, Kind.PROPOSED, Kind.RETURNED)

# Sent inside the event's transaction, with `event`.
recorded = Signal()


def record(
    application: Application, kind: Kind, *, user: User | None, now: datetime, text: str = "", **data: Any
) -> Event:
    event = Event.objects.create(
        application=application,
        kind=kind,
        internal=kind in _INTERNAL,
        at=now,
        user=user,
        token_name=user.token_name if user else "",
        text=text.strip(),
        data=data,
    )
    Application.objects.filter(pk=application.pk).update(changed_at=now)
    recorded.send(Event, event=event)
    return event


def applicants_of(application: Application) -> list[User]:
    """Who submitted it or, once they have left, their colleagues."""
    author = application.submitted_by
    if author.is_active and author.company_id and author.company_id == application.company_id:
        return [author]
    return list(application.company.users.filter(is_active=True)) if application.company else []


def tell_applicant(event: Event) -> None:
    for each in applicants_of(event.application):
        _tell(each, event, each.language or event.application.language)


def tell_engineer(event: Event, engineer: User | None) -> None:
    if engineer and engineer.is_active and engineer.is_engineer and engineer != event.user:
        _tell(engineer, event, engineer.speaks)


def tell_other_side(event: Event) -> None:
    if event.user and event.user.is_installer:
        tell_engineer(event, event.application.assignee)
    else:
        tell_applicant(event)


def _tell(recipient: User, event: Event, language: str) -> None:
    Event.objects.create(
        application=event.application,
        kind=Kind.MAIL,
        internal=not recipient.is_installer,
        at=event.at,
        mail=queue_mail(recipient.email, "event", {"event": event}, language=language),
        data={"recipient": recipient.email, "about": event.kind},
    )
