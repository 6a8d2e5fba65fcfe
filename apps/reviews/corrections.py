"""Correcting a customer or a site, without changing what anybody has signed.

An undecided application takes a correction as a new revision, so that no decision rests on details which
the engineer has not seen. Any other gets a timeline entry, and keeps the correction for its next revision.
"""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any, assert_never

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import UNDECIDED, Application
from apps.applications.parties import DETAILS, Details, Parties, details_of, in_one_line, party_of
from apps.applications.selectors import applications_on, is_record_of, may_correct, reads_record
from apps.applications.services import Content, search_text, store_revision
from apps.applications.timeline import Kind, record, record_change_of, tell_engineer
from apps.applications.workflow import move
from apps.assessments.services import queue_assessment
from apps.customers.models import Customer
from apps.customers.services import find_or_add_customer
from apps.installations.models import Installation
from apps.installations.selectors import installations_for
from apps.installations.services import find_or_add_site


@transaction.atomic
def correct(
    row: Customer | Installation,
    values: Mapping[str, Any],
    *,
    user: User,
    now: datetime,
    revising: Application | None = None,
) -> None:
    """Store new values in a customer's or site's record, and tell each application that stands on it.

    `revising` is an application that is left out, since the caller gives it a revision with these values.
    """
    applications = lock_applications_on(row)
    stored = type(row).objects.select_for_update(no_key=True).get(pk=row.pk)
    changed = {name: value for name, value in values.items() if getattr(stored, name) != value}
    if changed and not may_correct(user, stored):
        raise PermissionDenied(
            _("An application that is not your company's uses this record. Ask the operator to change it.")
        )
    for name, value in values.items():
        setattr(row, name, value)
    if not changed:
        return
    row.changed_at = now
    row.save(update_fields=[*changed, "changed_at"])
    record_change_of(row, changed, user=user, now=now)
    printed = {name: value for name, value in changed.items() if name in DETAILS}
    for application in applications:
        if printed and application != revising:
            _pass_on(application, row, printed, user, now)


@transaction.atomic(savepoint=False)
def tell_of_stored_correction(
    row: Customer | Installation, changed: Collection[str], *, user: User, now: datetime
) -> None:
    """Tell of a change to these fields as `correct` does, for a record in which an import has stored it.

    The applications get the values that the record has by now, so that no later correction is undone.
    """
    applications = lock_applications_on(row)
    stored = type(row).objects.get(pk=row.pk)
    customer = stored.customer if isinstance(stored, Installation) else stored
    if customer.erased_at:
        return
    record_change_of(stored, changed, user=user, now=now)
    printed = {name: getattr(stored, name) for name in changed if name in DETAILS}
    for application in applications if printed else ():
        _pass_on(application, stored, printed, user, now)


def lock_applications_on(row: Customer | Installation) -> list[Application]:
    """Lock and return the applications that name this customer or site.

    Whoever may correct a record locks these before the record. Any other order could end in a deadlock.
    """
    return list(applications_on(row).select_for_update(no_key=True, of=["self"]))


def take_up_corrections(application: Application, *, user: User, now: datetime) -> None:
    """Give a locked, undecided application the revision that its waiting corrections make."""
    if application.corrected_parties is None:
        return
    number = store_revision(application, Content.current(application), user=user, now=now)
    move(application, application.status, now=now)
    event = record(application, Kind.CORRECTED, user=user, now=now, revision=number)
    tell_engineer(event, application.assignee)
    queue_assessment(application, now=now)


def store_typed_parties(
    application: Application, typed: Parties, *, user: User, now: datetime
) -> Installation:
    """Store the names and addresses typed into a revision, and return the record of that revision's site.

    Details that mean another customer or site find or add its record. Any others correct the records that the
    application already names, which so keep their ids and keys. A record that the user may not change stays
    as it is, and only the revision holds the new details.
    """
    site = application.installation
    if means_another(typed["customer"], site.customer, application, user):
        customer = find_or_add_customer(user.company, typed["customer"])
        return find_or_add_site(customer, typed["site"])
    _correct_from_revision(site.customer, typed["customer"], application, user, now)
    if means_another(typed["site"], site, application, user):
        if not reads_record(user, site.customer):
            return site
        return find_or_add_site(site.customer, typed["site"], hidden=site.is_hidden_from_company)
    _correct_from_revision(site, typed["site"], application, user, now)
    return site


def means_another(typed: Details, row: Customer | Installation, application: Application, user: User) -> bool:
    """Whether these details name another customer or site, and so must not overwrite this one.

    They do if another record has exactly these details, or if both name and street are new while other
    applications use this record too.
    """
    if typed in (application.parties[party_of(row)], details_of(row)):
        return False
    if _records_beside(row, user).filter(**typed).exists():
        return True
    is_shared = applications_on(row).exclude(pk=application.pk).exists()
    return is_shared and has_new_name_and_street(typed, row, application)


def has_new_name_and_street(typed: Details, row: Customer | Installation, application: Application) -> bool:
    """Whether both name and street differ from those in the record and those in the application."""
    before = application.parties[party_of(row)]
    return all(typed[name] not in (before[name], getattr(row, name)) for name in ("name", "street"))


def _records_beside(row: Customer | Installation, user: User) -> QuerySet[Customer] | QuerySet[Installation]:
    """The records that the user's revision could name in place of this one."""
    match row:
        case Customer():
            return Customer.objects.filter(company=user.company, erased_at=None)
        case Installation():
            return installations_for(user).filter(
                customer=row.customer_id, is_hidden_from_company=row.is_hidden_from_company
            )
        case _:
            assert_never(row)


def _correct_from_revision(
    row: Customer | Installation, typed: Details, application: Application, user: User, now: datetime
) -> None:
    """Write into the record those details that the user has retyped, if they may correct it."""
    before = application.current_parties[party_of(row)]
    retyped = {name: typed[name] for name in DETAILS if typed[name] != before[name]}
    if retyped and may_correct(user, row):
        correct(row, retyped, user=user, now=now, revising=application)


def _pass_on(
    application: Application, row: Customer | Installation, printed: Details, user: User, now: datetime
) -> None:
    """Give a locked application the corrected details: as a revision if it is undecided, or else to keep."""
    party = party_of(row)
    before = application.current_parties
    after = {**before, party: before[party] | printed}
    if after == before:
        return
    application.corrected_parties = None if after == application.parties else after
    if application.status in UNDECIDED:
        take_up_corrections(application, user=user, now=now)
        return
    application.search_text = search_text(application)
    application.save(update_fields=["corrected_parties", "search_text"])
    record(
        application,
        Kind.CORRECTED,
        user=user,
        now=now,
        text=f"{in_one_line(before[party])} → {in_one_line(after[party])}",
        internal=not is_record_of(application.company_id, row),
        part=party,  # stored events have it under this key
    )
