"""Telling timelines, webhooks and applications of the changes that an import has stored.

That takes far longer than the import, so it is done in short transactions. Each deletes the `UntoldChange`s
that it has told of, so a job that is interrupted goes on where it was, and tells of nothing twice.
An application cannot be decided while a corrected name or address is still on its way to it.
"""

import time
from datetime import datetime, timedelta

from celery.exceptions import SoftTimeLimitExceeded
from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.parties import DETAILS
from apps.applications.timeline import record_change_of
from apps.applications.workflow import ConflictError
from apps.customer_records.models import CustomerImport, UntoldChange
from apps.customers.models import Customer
from apps.customers.services import hold_records
from apps.installations.models import Installation
from apps.jobs.services import PassingJobError, retry
from apps.reviews.corrections import tell_of_stored_correction
from engine.progress import begin

_PIECE_SECONDS = 0.2
_MOST_IN_A_PIECE = 500
# SQLite has no line of writers: one that waits asks again every 0.1 s, and must find the database free.
_PAUSE_SECONDS = 0.11
_PAUSE_AFTER_A_FAILURE = timedelta(minutes=2)


def tell_of_changes(run_id: int, user: User) -> None:
    """Tell of all changes of this run that are still untold."""
    untold = UntoldChange.objects.filter(run=run_id).order_by("pk")
    total = left = untold.count()
    try:
        while left:
            begin(_("Passing the changes on to timelines and applications"), total - left, total)
            _tell_of_some(untold, user)
            left = untold.count()
            if left and connection.vendor == "sqlite":
                time.sleep(_PAUSE_SECONDS)
    except SoftTimeLimitExceeded:
        raise PassingJobError("") from None


def refuse_while_untold(application: Application, **_signal: object) -> None:
    """Raise `ConflictError` if the application's letter would lack an imported name or address."""
    stored = Application.objects.filter(pk=application.pk)
    of_its_site = Q(is_site=True, record_id__in=stored.values("installation"))
    of_its_customer = Q(is_site=False, record_id__in=stored.values("installation__customer"))
    untold = UntoldChange.objects.filter(of_its_site | of_its_customer).values_list("fields", flat=True)
    if any(name in DETAILS for fields in untold for name in fields.split()):
        message = _(
            "An import has corrected a name or an address, which has not reached this application yet. "
            "Decide once it is shown here."
        )
        raise ConflictError(message, "calculating")


def resume_telling(*, now: datetime) -> None:
    """Queue again the imports that failed with changes untold, since decisions may be waiting for those."""
    failed = CustomerImport.objects.filter(
        state=CustomerImport.State.FAILED, is_imported=True, finished_at__lte=now - _PAUSE_AFTER_A_FAILURE
    )
    for run in failed:
        retry(run, now=now)


@transaction.atomic
def _tell_of_some(untold: QuerySet[UntoldChange], user: User) -> None:
    hold_records(user)  # so a second worker waits, and then finds these changes gone
    end = time.monotonic() + _PIECE_SECONDS
    changes = list(untold[:_MOST_IN_A_PIECE])
    site_ids = [each.record_id for each in changes if each.is_site]
    customer_ids = [each.record_id for each in changes if not each.is_site]
    sites = Installation.objects.filter(customer__erased_at=None).select_related("customer").in_bulk(site_ids)
    customers = Customer.objects.filter(erased_at=None).in_bulk(customer_ids)
    applicants = _with_applications([*customers, *(site.customer_id for site in sites.values())])
    told = []
    for change in changes:
        record = sites.get(change.record_id) if change.is_site else customers.get(change.record_id)
        if record:  # or else it has been erased since
            fields, now = change.fields.split(), timezone.now()
            customer_id = record.customer_id if isinstance(record, Installation) else record.pk
            if customer_id in applicants:
                tell_of_stored_correction(record, fields, user=user, now=now)
            else:
                record_change_of(record, fields, user=user, now=now)
        told.append(change.pk)
        if time.monotonic() > end:
            break
    UntoldChange.objects.filter(pk__in=told).delete()


def _with_applications(customer_ids: list[int]) -> set[int]:
    """Those of these customers who have an application. Most have none, and need no query of their own."""
    theirs = Application.objects.filter(installation__customer__in=customer_ids)
    return set(theirs.values_list("installation__customer", flat=True))
