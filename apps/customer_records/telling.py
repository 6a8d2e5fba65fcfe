"""Telling timelines, webhooks and applications of the changes that an import has stored.

That takes far longer than the import, so it is done in short transactions. Each deletes the `UntoldChange`s
that it has told of, so a job that is interrupted goes on where it was, and tells of nothing twice.
"""

import time

from celery.exceptions import SoftTimeLimitExceeded
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.customer_records.models import UntoldChange
from apps.customers.models import Customer
from apps.customers.services import hold_records
from apps.installations.models import Installation
from apps.jobs.services import PassingJobError
from apps.reviews.corrections import tell_of_stored_correction
from engine.progress import begin

_PIECE_SECONDS = 0.2
_MOST_IN_A_PIECE = 500
# SQLite has no line of writers: one that waits asks again every 0.1 s, and must find the database free.
_PAUSE_SECONDS = 0.11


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


@transaction.atomic
def _tell_of_some(untold: QuerySet[UntoldChange], user: User) -> None:
    hold_records(user)  # so a second worker waits, and then finds these changes gone
    end = time.monotonic() + _PIECE_SECONDS
    changes = list(untold[:_MOST_IN_A_PIECE])
    told = []
    for change in changes:
        model = Installation if change.is_site else Customer
        tell_of_stored_correction(
            model(pk=change.record_id), change.fields.split(), user=user, now=timezone.now()
        )
        told.append(change.pk)
        if time.monotonic() > end:
            break
    UntoldChange.objects.filter(pk__in=told).delete()
