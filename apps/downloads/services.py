"""Queuing an order, preparing it in a worker, and dropping its result."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import asdict
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.language import language
from apps.core.locks import hold
from apps.downloads.models import KEPT_FOR, Chunk, Download
from apps.downloads.orders import Order, PageOrder
from apps.downloads.selectors import download_for
from apps.jobs import services as jobs

MOST_KEPT = 30  # for one user, whose oldest give way
_DOUBLE_CLICK = timedelta(seconds=2)
_CHUNK_BYTES = 2_000_000


@transaction.atomic
def ask_for(order: Order, *, title: str = "", back_url: str = "", user: User, now: datetime) -> Download:
    """Queue an order in place of an equal earlier one, unless that will give today's data just as well.

    That holds for a job that has not begun, and for the first of a double click.
    """
    hold(f"downloads of user {user.pk}")
    theirs, key = Download.objects.filter(user=user), _key_of(order)
    earlier = theirs.filter(key=key).first()
    if earlier and earlier.pending and (not earlier.attempts or now - earlier.created_at < _DOUBLE_CLICK):
        return earlier
    oldest = list(theirs.exclude(key=key).order_by("-pk").values_list("pk", flat=True)[MOST_KEPT - 1 :])
    _drop([earlier.pk, *oldest] if earlier else oldest)
    download = Download(
        user=user, key=key, kind=_kind_of(order), arguments=asdict(order), title=title, back_url=back_url
    )
    return jobs.enqueue(download, now=now)


def find_or_ask_for(order: PageOrder, *, user: User, now: datetime) -> Download:
    """Return the job for a part of a page. One is queued if there is none, or if the last has failed."""
    earlier = download_for(user, _key_of(order), now=now)
    if earlier and earlier.state != Download.State.FAILED:
        return earlier
    return ask_for(order, user=user, now=now)


def _kind_of(order: Order) -> str:
    return f"{type(order).__module__}.{type(order).__name__}"


def _key_of(order: Order) -> str:
    whole = json.dumps([_kind_of(order), asdict(order), language()], sort_keys=True)
    return hashlib.sha256(whole.encode()).hexdigest()[:32]


def prepare_download(download: Download) -> dict[str, Any]:
    """Make the result and store its chunks, and return the fields that the job stores."""
    order = download.order
    if order is None or not order.is_allowed_for(download.user):
        raise jobs.JobError(_("There is no such page, or it is not yours to see."))
    file = order.prepare(download.user)
    size = 0
    with file.content:
        while (content := file.content.read(_CHUNK_BYTES)) and _store(download, content, is_first=not size):
            size += len(content)
    return {"file_name": file.name, "size": size}


@transaction.atomic
def _store(download: Download, content: bytes, *, is_first: bool) -> bool:
    """Add a chunk, or return False if the download has been dropped or given to another run."""
    if not Download.objects.select_for_update().filter(pk=download.pk, claim=download.claim).exists():
        return False
    if is_first:
        download.chunks.all().delete()  # of a run that was lost
    Chunk.objects.create(download=download, content=content)
    return True


def note_fetching(download: Download) -> None:
    """Store that the file has been handed out, so that reloading its page does not start it again."""
    Download.objects.filter(pk=download.pk, was_fetched=False).update(was_fetched=True)


def drop_all_about(application_ids: Collection[int]) -> None:
    """Delete each download that may hold data of these applications or of their customer, done or not."""
    about = [
        each.pk
        for each in Download.objects.all()
        if not each.order or each.order.may_be_about(application_ids)
    ]
    _drop(about)


def drop_expired(*, now: datetime) -> None:
    """Delete the results that nobody can fetch any more."""
    _drop(list(Download.objects.filter(finished_at__lt=now - KEPT_FOR).values_list("pk", flat=True)))


def _drop(download_ids: list[int]) -> None:
    for pk in download_ids:
        with transaction.atomic():
            # Locked first, so that its worker adds no chunk between the two deletions.
            if Download.objects.select_for_update().filter(pk=pk).exists():
                Download.objects.filter(pk=pk).delete()
