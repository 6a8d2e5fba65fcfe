"""Queuing the preview and the import of an uploaded list."""

from datetime import datetime

from django.db import transaction

from apps.core.language import language
from apps.imports.models import ImportRun, ListUpload
from apps.jobs import services as jobs


@transaction.atomic
def queue_upload(upload: ListUpload, *, now: datetime) -> None:
    """Store a new upload, and queue its preview."""
    upload.save()
    _queue_run(upload, confirmed="", now=now)


def current_run(upload: ListUpload, *, now: datetime) -> ImportRun:
    """The upload's run. A preview is queued if there is none yet, or only one in another language."""
    run: ImportRun | None = upload.runs.first()
    if run and not _needs_translating(run):
        return run
    with transaction.atomic():
        run = _locked_run(upload)
        return run if run and not _needs_translating(run) else _queue_run(upload, confirmed="", now=now)


@transaction.atomic
def confirm(upload: ListUpload, stamp: str, *, now: datetime) -> None:
    """Queue the import of what the preview with this stamp showed, or queue a failed run again.

    Nothing happens while a run is pending, or once the file is imported or refused.
    """
    run = _locked_run(upload)
    if run and run.state == run.State.FAILED:
        jobs.retry(run, now=now)
    elif run and run.preview:
        _queue_run(upload, confirmed=stamp, now=now)


def _needs_translating(run: ImportRun) -> bool:
    return bool(run.preview) and run.language != language()


def _locked_run(upload: ListUpload) -> ImportRun | None:
    list(type(upload)._default_manager.select_for_update(no_key=True).filter(pk=upload.pk).values("pk"))
    run: ImportRun | None = upload.runs.first()
    return run


def _queue_run(upload: ListUpload, *, confirmed: str, now: datetime) -> ImportRun:
    """Queue a run in place of the one before, whose preview may hold personal data."""
    upload.runs.all().delete()
    run: ImportRun = upload.runs.model(upload=upload, confirmed=confirmed)
    return jobs.enqueue(run, now=now)
