"""The life of a job. Every step is a conditional update, so a message may come twice or not at all."""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any, TypeVar

from celery.exceptions import SoftTimeLimitExceeded
from django.apps import apps
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.language import language, speaking
from apps.jobs import messages
from apps.jobs.models import Heartbeat, Job, Queue, RunCount

logger = logging.getLogger(__name__)

MOST_LOSSES = 3
PATIENCE = timedelta(days=3)
LONGEST_WAIT = timedelta(days=1)

# Both are sent in the transaction that changes the job. The sender is the job's model, and the argument `job`
# has its new `state` and `error`.
failed = Signal()
postponed = Signal()

AnyJob = TypeVar("AnyJob", bound=Job)


class JobError(Exception):
    """The job cannot be done. The message tells its users why."""


class PassingJobError(JobError):
    """Worth trying again later, without anyone stepping in.

    The next try comes no sooner than `wait`, of which at most `LONGEST_WAIT` counts.
    """

    def __init__(self, message: str, wait: timedelta | None = None) -> None:
        super().__init__(message)
        self.wait = min(wait or timedelta(), LONGEST_WAIT)


def enqueue(job: AnyJob, *, now: datetime) -> AnyJob:
    """Store a new job, and wake a worker once the transaction has committed."""
    job.created_at, job.due_at, job.queue, job.language = now, now + _lease(), job.first_queue(), language()
    job.save()
    _post_after_commit(job, job.queue)
    return job


@transaction.atomic
def retry(job: Job, *, now: datetime) -> None:
    ended = _rows(type(job)).filter(pk=job.pk, state=Job.State.FAILED)
    if ended.update(state=Job.State.QUEUED, finished_at=None, losses=0, error=""):
        _release(job, now)


def hasten(job: Job) -> None:
    """End the pause of a job that waits between two tries."""
    _release(job, timezone.now())


def run(
    model: type[AnyJob],
    job_id: int,
    work: Callable[[AnyJob], dict[str, Any]],
    then: Callable[[AnyJob], object] | None = None,
) -> None:
    """Claim the job, do `work` and store the fields that it returns. `then` shares that transaction."""
    claim = uuid.uuid4()
    started = {"claim": claim, "due_at": timezone.now() + _lease(), "attempts": F("attempts") + 1}
    if not _takeable(model).filter(pk=job_id).update(state=Job.State.RUNNING, **started):
        return
    mine = _rows(model).filter(pk=job_id, state=Job.State.RUNNING, claim=claim)
    job, began = _rows(model).get(pk=job_id), time.monotonic()
    with speaking(job.language):
        try:
            with _heartbeat(mine):
                result = work(job)
            with transaction.atomic():
                ended = {"state": Job.State.DONE, "due_at": None, "finished_at": timezone.now(), "error": ""}
                if mine.update(**ended, **result) and then:
                    vars(job).update(ended | result)
                    then(job)
            outcome = "done"
        except DatabaseError:
            raise  # the lease runs out, and the sweep queues the job again
        except Exception as error:
            outcome = _record_failure(job, mine, error, timezone.now())
    _count_run(job, outcome, time.monotonic() - began)


def job_models() -> list[type[Job]]:
    return [model for model in apps.get_models() if issubclass(model, Job)]


def sweep(*, now: datetime) -> None:
    """Queue again what a worker or the broker lost, and what has paused long enough."""
    broker_answers = True
    for model in job_models():
        overdue = _rows(model).filter(due_at__lte=now)
        silent = overdue.filter(state=Job.State.RUNNING)
        for job_id, code in list(silent.filter(losses__gte=MOST_LOSSES - 1).values_list("pk", "language")):
            with speaking(code):
                reason = _("The worker stopped %(count)d times during this job.") % {"count": MOST_LOSSES}
                _fail(silent, job_id, reason, now)
        silent.update(state=Job.State.QUEUED, claim=None, losses=F("losses") + 1)
        waiting = overdue.filter(state=Job.State.QUEUED)
        for job_id, queue in list(waiting.order_by("pk").values_list("pk", "queue")):
            if broker_answers and waiting.filter(pk=job_id).update(claim=None, due_at=now + _lease()):
                broker_answers = messages.send(model.task_name, job_id, queue)


def beat(name: str, *, now: datetime) -> None:
    Heartbeat.objects.update_or_create(name=name, defaults={"seen_at": now})
    with suppress(OSError):
        (settings.DATA_DIR / f"alive-{name}").touch()  # for a container's health check


def _takeable(model: type[AnyJob]) -> QuerySet[AnyJob]:
    """The jobs that the current message may start. It may be old, and the job postponed or moved since."""
    is_due = Q(claim=None) | Q(due_at__lte=timezone.now())
    jobs = _rows(model).filter(is_due, state=Job.State.QUEUED)
    queue = messages.queue_of_current_message()
    return jobs.filter(queue=queue) if queue else jobs


@transaction.atomic
def _release(job: Job, now: datetime) -> None:
    """Let a waiting job be taken at once, and wake a worker of the queue that it is in by now."""
    waiting = _rows(type(job)).filter(pk=job.pk, state=Job.State.QUEUED)
    if waiting.update(claim=None, due_at=now + _lease()):
        _post_after_commit(job, waiting.get().queue)


def _record_failure(job: Job, mine: QuerySet[Any], error: Exception, now: datetime) -> str:
    if isinstance(error, PassingJobError) and now - job.created_at < PATIENCE:
        pause = min(_lease() * 2 ** min(job.attempts - 1, 16), timedelta(hours=1))
        due_at = now + max(pause, error.wait)
        # It keeps its claim, which marks the pause.
        _announce(postponed, mine, job.pk, state=Job.State.QUEUED, due_at=due_at, error=str(error))
        return "postponed"
    if isinstance(error, SoftTimeLimitExceeded | MemoryError) and job.queue == Queue.QUICK:
        if mine.update(state=Job.State.QUEUED, claim=None, due_at=now + _lease(), queue=Queue.LONG):
            messages.post(job.task_name, job.pk, Queue.LONG)
        return "postponed"
    _fail(mine, job.pk, _reason(job, error), now)
    return "failed"


def _reason(job: Job, error: Exception) -> str:
    if isinstance(error, JobError):
        return str(error)
    if isinstance(error, SoftTimeLimitExceeded):
        return _("It took longer than %(seconds)d seconds.") % {"seconds": settings.JOB_TIME_LIMIT_SECONDS}
    if isinstance(error, MemoryError):
        return _("It needed more than %(megabytes)d MB of memory.") % {"megabytes": settings.JOB_MEMORY_MB}
    logger.error("%s %s failed", job.task_name, job.pk, exc_info=error)
    reason = _("An internal error occurred (%(kind)s). The server's log has the details.")
    return reason % {"kind": type(error).__name__}


def _count_run(job: Job, outcome: str, seconds: float) -> None:
    logger.info("%s %s %s in %.3f s", job.task_name, job.pk, outcome, seconds)
    bound = next((each for each in RunCount.BOUNDS_SECONDS if seconds <= each), RunCount.BOUNDS_SECONDS[-1])
    bucket: dict[str, Any] = {"task": job.task_name, "outcome": outcome, "up_to_seconds": bound}
    while not RunCount.objects.filter(**bucket).update(runs=F("runs") + 1, seconds=F("seconds") + seconds):
        RunCount.objects.get_or_create(**bucket)


def _fail(jobs: QuerySet[Any], job_id: int, reason: str, now: datetime) -> None:
    _announce(failed, jobs, job_id, state=Job.State.FAILED, due_at=None, finished_at=now, error=reason)


@transaction.atomic
def _announce(signal: Signal, jobs: QuerySet[Any], job_id: int, **changes: Any) -> None:
    """Change the job if it is still among `jobs`, and send the signal."""
    if not jobs.filter(pk=job_id).update(**changes):
        return
    job = _rows(jobs.model).get(pk=job_id)
    try:
        with transaction.atomic():
            signal.send(jobs.model, job=job)
    except (InterfaceError, OperationalError):
        raise  # an outage undoes the change too, so both are made again later
    except Exception:  # a receiver's fault would come back each time, and the job would never end
        logger.exception("The new state of %s %s could not be announced", job.task_name, job_id)


@contextmanager
def _heartbeat(mine: QuerySet[Any]) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(settings.JOB_LEASE_SECONDS / 4):
            try:
                mine.all().update(due_at=timezone.now() + _lease())
            except DatabaseError:
                logger.exception("A job's lease could not be renewed")
            finally:
                connection.close()

    thread = threading.Thread(target=renew, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def _post_after_commit(job: Job, queue: str) -> None:
    transaction.on_commit(lambda: messages.post(job.task_name, job.pk, queue))


def _rows(model: type[AnyJob]) -> QuerySet[AnyJob]:
    return model._default_manager.all()


def _lease() -> timedelta:
    return timedelta(seconds=settings.JOB_LEASE_SECONDS)
