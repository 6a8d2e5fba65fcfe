"""Writing the timeline, and the mails that go with it."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, assert_never

from django.db.models import QuerySet
from django.dispatch import Signal

from apps.accounts.models import Role, User
from apps.accounts.selectors import active
from apps.applications.models import Application, Event
from apps.core.prepared import prepared
from apps.core.row_writing import update_row
from apps.customers.models import Customer
from apps.installations.models import Installation
from apps.mails.services import queue_mail

Kind = Event.Kind
# Applicants never see events of these kinds.
_INTERNAL = (
    Kind.NOTE,
    Kind.ASSIGNED,
    Kind.ALLOWANCE,
    Kind.PROPOSED,
    Kind.RETURNED,
    Kind.JUSTIFIED,
    Kind.CONDITION_CHOSEN,
    Kind.CONDITION_DROPPED,
    Kind.SIGNED_TOGETHER,
)

# Sent inside the event's transaction, with `event`.
recorded = Signal()


def record(
    application: Application,
    kind: Kind,
    *,
    user: User | None,
    now: datetime,
    text: str = "",
    internal: bool = False,
    **data: Any,
) -> Event:
    """Add an entry to the timeline. Some kinds are always internal, and `internal` makes any other so."""
    update_row(Application, {"id": application.pk}, changed_at=now)
    is_internal = internal or kind in _INTERNAL
    return _store(
        user, now, application=application, kind=kind, internal=is_internal, text=text.strip(), data=data
    )


def record_change_of(
    changed: Customer | Installation, fields: Iterable[str], *, user: User, now: datetime
) -> Event:
    """Note which fields of a customer, or of one of their sites, have changed. The values stay out."""
    site: Installation | None = None
    match changed:
        case Customer():
            customer = changed
        case Installation():
            customer = changed.customer
            site = changed
        case _:
            assert_never(changed)
    return _store(
        user,
        now,
        customer=customer,
        kind=Kind.CUSTOMER_CHANGED,
        internal=bool(site and site.is_hidden_from_company),
        data={"customer": customer.pk, "installation": site and site.pk, "fields": sorted(fields)},
    )


def _store(user: User | None, now: datetime, **fields: Any) -> Event:
    event = Event.objects.create(at=now, user=user, token_name=user.token_name if user else "", **fields)
    recorded.send(Event, event=event)
    return event


def applicants_of(application: Application) -> list[User]:
    """The users who get the applicant's mails: who submitted it or, once they have left, their colleagues."""
    author = application.submitted_by
    if author.is_active and author.company_id and author.company_id == application.company_id:
        return [author]
    return list(application.company.users.filter(is_active=True)) if application.company else []


def tell_applicant(event: Event, **context: Any) -> None:
    """Mail the applicants about an event, each in their own language or else in that of the letter."""
    application = _application_of(event)
    for each in applicants_of(application):
        tell(each, event, each.language or application.language, **context)


def tell_engineer(event: Event, engineer: User | None) -> None:
    """Mail an engineer about an event, unless they have caused it or no longer work as one."""
    if engineer and engineer.is_active and engineer.is_engineer and engineer != event.user:
        tell(engineer, event, engineer.speaks)


def tell_other_side(event: Event) -> None:
    """Mail the engineer in charge about an installer's event, and the applicants about any other."""
    if event.user and event.user.is_installer:
        tell_engineer(event, _application_of(event).assignee)
    else:
        tell_applicant(event)


def announce_submission(event: Event) -> None:
    """Mail a receipt to the installer who has submitted an application, and a notice to the engineers.

    A program that submits through the API has the answer as its receipt, so its token's owner gets none.
    """
    application = _application_of(event)
    author = application.submitted_by
    is_by_program = bool(event.token_name)
    if author.is_installer and author.wants_receipts and not is_by_program:
        tell(author, event, author.language or application.language, template="receipt")
    engineers = [each for each in _engineers_told_of_submissions() if is_by_program or each != author]
    _notify(engineers, event, "submission")


@prepared
def _engineers_told_of_submissions() -> QuerySet[User]:
    return active(Role.ENGINEER).filter(wants_submission_notices=True)


def announce_wanted_signature(event: Event) -> None:
    """Mail the engineers who may give the second signature: all but the one who gave the first."""
    engineers = active(Role.ENGINEER).filter(wants_signature_notices=True)
    _notify([each for each in engineers if each != event.user], event, "wanted_signature")


def _notify(engineers: Iterable[User], event: Event, template: str) -> None:
    """Mail each engineer a notice in their own language, and keep that out of the timeline.

    The queue shows the same, so nothing is lost if such a mail fails. Erasure finds mails through the
    timeline and cannot reach a mailbox at all, so the template must say nothing about customer or site.
    """
    for each in engineers:
        queue_mail(each.email, template, {"event": event}, language=each.speaks)


def tell(recipient: User, event: Event, language: str, *, template: str = "event", **context: Any) -> None:
    """Mail one person about an event, and note that in the timeline."""
    Event.objects.create(
        application=event.application,
        kind=Kind.MAIL,
        internal=not recipient.is_installer,
        at=event.at,
        mail=queue_mail(recipient.email, template, {"event": event, **context}, language=language),
        data={"recipient": recipient.email, "about": event.kind},
    )


def _application_of(event: Event) -> Application:
    if event.application is None:
        raise ValueError("Only an application's events are mailed.")
    return event.application
