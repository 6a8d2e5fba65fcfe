"""The life of a job. Every step is a conditional update, so a message may come twice or not at all."""

import logging
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any, TypeVar

from celery import current_app
from celery.exceptions import SoftTimeLimitExceeded
from django.apps import apps
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.jobs.models import Job

logger = logging.getLogger(__name__)

MOST_LOSSES = 3
PATIENCE = timedelta(days=3)

AnyJob = TypeVar("AnyJob", bound=Job)


class JobError(Exception):
    """The job cannot be done. The message tells its users why."""


class PassingJobError(JobError):
    """Worth trying again later, without anyone stepping in."""


def enqueue(job: AnyJob, *, now: datetime) -> AnyJob:
    """Store a new job, and wake a worker once the transaction has committed."""
    job.created_at, job.due_at = now, now + _lease()
    job.save()
    _send_after_commit(type(job), job.pk)
    return job


def retry(job: Job, *, now: datetime) -> None:
    failed = _rows(type(job)).filter(pk=job.pk, state=Job.State.FAILED)
    if failed.update(state=Job.State.QUEUED, due_at=now + _lease(), finished_at=None, losses=0, error=""):
        _send_after_commit(type(job), job.pk)


def run(
    model: type[AnyJob],
    job_id: int,
    work: Callable[[AnyJob], dict[str, Any]],
    then: Callable[[AnyJob], object] | None = None,
) -> None:
    """Claim the job, do `work` and store the fields that it returns. `then` shares that transaction."""
    claim = uuid.uuid4()
    waiting = _rows(model).filter(pk=job_id, state=Job.State.QUEUED)
    started = {"claim": claim, "due_at": timezone.now() + _lease(), "attempts": F("attempts") + 1}
    if not waiting.update(state=Job.State.RUNNING, **started):
        return
    mine = _rows(model).filter(pk=job_id, state=Job.State.RUNNING, claim=claim)
    job = _rows(model).get(pk=job_id)
    try:
        with _heartbeat(mine):
            result = work(job)
        with transaction.atomic():
            done = mine.update(
                state=Job.State.DONE, due_at=None, finished_at=timezone.now(), error="", **result
            )
            if done and then:
                then(job)
    except DatabaseError:
        raise  # the lease runs out, and the sweep queues the job again
    except Exception as error:
        _record_failure(job, mine, error, timezone.now())


def sweep(*, now: datetime) -> None:
    """Queue again what a worker or the broker lost."""
    for model in apps.get_models():
        if not issubclass(model, Job):
            continue
        overdue = _rows(model).filter(due_at__lte=now)
        silent = overdue.filter(state=Job.State.RUNNING)
        reason = _("The worker stopped %(count)d times during this job.") % {"count": MOST_LOSSES}
        _fail(silent.filter(losses__gte=MOST_LOSSES - 1), reason, now)
        silent.update(state=Job.State.QUEUED, claim=None, losses=F("losses") + 1)
        waiting = overdue.filter(state=Job.State.QUEUED)
        for job_id in list(waiting.order_by("pk").values_list("pk", flat=True)):
            if waiting.filter(pk=job_id).update(due_at=now + _lease()) and not _send(model, job_id):
                return


def _record_failure(job: Job, mine: QuerySet[Any], error: Exception, now: datetime) -> None:
    if isinstance(error, PassingJobError) and now - job.created_at < PATIENCE:
        pause = min(_lease() * 2 ** min(job.attempts - 1, 16), timedelta(hours=1))
        mine.update(state=Job.State.QUEUED, claim=None, due_at=now + pause, error=str(error))
    elif isinstance(error, JobError):
        _fail(mine, str(error), now)
    elif isinstance(error, SoftTimeLimitExceeded):
        seconds = settings.JOB_TIME_LIMIT_SECONDS
        _fail(mine, _("It took longer than %(seconds)d seconds.") % {"seconds": seconds}, now)
    else:
        logger.error("%s %s failed", job.task_name, job.pk, exc_info=error)
        reason = _("An internal error occurred (%(kind)s). The server's log has the details.")
        _fail(mine, reason % {"kind": type(error).__name__}, now)


def _fail(jobs: QuerySet[Any], reason: str, now: datetime) -> None:
    jobs.update(state=Job.State.FAILED, due_at=None, finished_at=now, error=reason)


@contextmanager
def _heartbeat(mine: QuerySet[Any]) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(settings.JOB_LEASE_SECONDS / 4):
            try:
                mine.all().update(due_at=timezone.now() + _lease())
            except DatabaseError:
                logger.exception("A job's lease could not be renewed")
            finally:
                connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def _send_after_commit(model: type[Job], job_id: int) -> None:
    transaction.on_commit(lambda: _send(model, job_id))


def _send(model: type[Job], job_id: int) -> bool:
    try:
        current_app.send_task(model.task_name, kwargs={"job_id": job_id})
    except Exception as error:  # each broker has errors of its own, and the sweep mends them all
        logger.warning("The broker did not take %s %s: %s", model.task_name, job_id, error)
        return False
    return True


def _rows(model: type[AnyJob]) -> QuerySet[AnyJob]:
    return model._default_manager.all()


def _lease() -> timedelta:
    return timedelta(seconds=settings.JOB_LEASE_SECONDS)
