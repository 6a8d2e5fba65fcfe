"""The life of a job.

A job is queued, then claimed by one run, and ends as done or failed. A claim is a lease: it lasts until the
job's `due_at`, and the run renews it while it works. The scheduler's `sweep` queues a job again whose lease
has run out. Every step is a conditional update of the row, so a message may come twice or not at all.
`apps.jobs.turns` decides when a waiting job's message is sent.
"""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any, Literal, TypeVar

from celery.exceptions import SoftTimeLimitExceeded
from django.apps import apps
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.language import language, speaking
from apps.core.row_writing import update_statement, write
from apps.jobs import messages, turns
from apps.jobs.models import Heartbeat, Job, Queue, RunCount
from apps.jobs.progress import Notes
from engine.progress import listening

logger = logging.getLogger(__name__)

MOST_LOSSES = 3  # a job fails once its worker has stopped this many times during it
PATIENCE = timedelta(days=3)  # after this age, a passing error fails a job too
LONGEST_WAIT = timedelta(days=1)  # of a pause that another server asks for
_LONGEST_OWN_PAUSE = timedelta(hours=1)
_MOST_DOUBLINGS = 16  # keeps the doubled pause within what a timedelta can hold
_RENEWALS_PER_LEASE = 4
_SECONDS_BETWEEN_NOTES = 0.25  # so a job that is over sooner stores no progress

# Both are sent in the transaction that changes the job. The sender is the job's model, and the argument `job`
# has its new `state` and `error`.
failed = Signal()
postponed = Signal()

AnyJob = TypeVar("AnyJob", bound=Job)
_Ending = Literal["done", "postponed", "failed"]  # of one run


class JobError(Exception):
    """The job cannot be done. The message tells its users why."""


class PassingJobError(JobError):
    """The job cannot be done now, but is worth trying again later without anyone stepping in.

    The next try comes no sooner than `wait`, of which at most `LONGEST_WAIT` counts.
    """

    def __init__(self, message: str, wait: timedelta | None = None) -> None:
        super().__init__(message)
        self.wait = min(wait or timedelta(), LONGEST_WAIT)


def enqueue(job: AnyJob, *, now: datetime, requester_id: int | None = None) -> AnyJob:
    """Store a new job, and wake a worker once the transaction has committed and the job's turn has come.

    `requester_id` is the user who asks for it, if that is not the one whom the job names.
    """
    job.created_at = now
    job.due_at = now + _lease()
    job.queue = job.first_queue()
    job.language = language()
    job.save()
    turns.line_up(job, job.queue, requester_id or job.requester_id())
    return job


@transaction.atomic
def retry(job: Job, *, now: datetime) -> None:
    """Queue a failed job again. A job in any other state is left as it is."""
    if_failed = _rows(type(job)).filter(pk=job.pk, state=Job.State.FAILED)
    was_queued = if_failed.update(state=Job.State.QUEUED, finished_at=None, losses=0, error="")
    if was_queued:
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
    """Claim a job, do its `work`, and store the fields that `work` returns. Each Celery task calls this.

    `then` gets the finished job, in the transaction that stores the result. Nothing happens if the job
    cannot be claimed, for example because another worker has it.
    """
    claim = _claim(model, job_id)
    job = _read(model, job_id) if claim else None
    if claim is None or job is None:
        turns.drop_needless(model, job_id)
        return
    # Matches no row once the sweep has taken the job away, so that a late run writes nothing.
    claimed = _rows(model).filter(pk=job_id, state=Job.State.RUNNING, claim=claim)
    began = time.monotonic()
    ending: _Ending
    with speaking(job.language):
        try:
            with _attended(claimed, Notes(claim)):
                result = work(job)
            _store_result(job, claim, result, then)
            ending = "done"
        except DatabaseError:
            raise  # the lease runs out, and the sweep queues the job again
        except Exception as error:
            ending = _record_failure(job, claimed, error, timezone.now())
    _count_run(job, ending, time.monotonic() - began)


def job_models() -> list[type[Job]]:
    """Return the model of each kind of job, from all apps."""
    return [model for model in apps.get_models() if issubclass(model, Job)]


def sweep(*, now: datetime) -> None:
    """Queue again what a worker or the broker has lost, and what has paused long enough."""
    broker_answers = True
    for model in job_models():
        overdue = _rows(model).filter(due_at__lte=now)
        _take_from_silent_workers(overdue, now)
        if broker_answers:  # otherwise each further message would wait for its timeout too
            turns.drop_needless(model)
            broker_answers = _send_again(overdue, now)
    if broker_answers:
        turns.call_all_lines()


def record_heartbeat(name: str, *, now: datetime) -> None:
    """Store that the scheduler, or a worker of the queue with this name, is running."""
    Heartbeat.objects.update_or_create(name=name, defaults={"seen_at": now})
    with suppress(OSError):
        (settings.DATA_DIR / f"alive-{name}").touch()  # for a container's health check


def _claim(model: type[Job], job_id: int) -> uuid.UUID | None:
    """Mark the job as running, and return the claim of this run, or None if it may not start.

    The message may be old, and its job may have been postponed or moved to another queue since.
    """
    claim, now = uuid.uuid4(), timezone.now()
    was_taken = write(
        f"UPDATE {model._meta.db_table} "  # noqa: S608
        "SET state = 'running', claim = %s, due_at = %s, attempts = attempts + 1 "
        "WHERE id = %s AND state = 'queued' AND (claim IS NULL OR due_at <= %s) "
        "AND queue = COALESCE(%s, queue)",
        [claim, now + _lease(), job_id, now, messages.queue_of_current_message()],
    )
    return claim if was_taken else None


def _read(model: type[AnyJob], job_id: int) -> AnyJob | None:
    """Return the job with this id, or None if it has been deleted. This is quicker than building a query."""
    found = _rows(model).raw(f"SELECT * FROM {model._meta.db_table} WHERE id = %s", [job_id])  # noqa: S608
    return next(iter(found), None)


def _store_result(
    job: AnyJob, claim: uuid.UUID, result: dict[str, Any], then: Callable[[AnyJob], object] | None
) -> None:
    """Mark the job as done with its result, and call `then`, unless the run has lost its claim."""
    done = {"state": Job.State.DONE, "due_at": None, "finished_at": timezone.now(), "error": "", **result}
    if_claimed = {"id": job.pk, "state": Job.State.RUNNING, "claim": claim}
    # Turning a large result into JSON takes seconds, and on SQLite a transaction keeps everybody else out.
    statement = update_statement(type(job), if_claimed, done)
    with transaction.atomic():
        was_stored = write(*statement)
        if not was_stored:
            turns.drop_needless(type(job), job.pk)  # the job may have been deleted
            return
        if job.queue != Queue.OUTGOING:
            turns.leave(job.task_name, job.pk)
        if then:
            vars(job).update(done)
            then(job)


def _take_from_silent_workers(overdue: QuerySet[Job], now: datetime) -> None:
    """Queue the running jobs whose lease has run out, or fail those that have been lost too often."""
    silent = overdue.filter(state=Job.State.RUNNING)
    lost_too_often = silent.filter(losses__gte=MOST_LOSSES - 1)  # this loss is not counted yet
    for job_id, job_language in list(lost_too_often.values_list("pk", "language")):
        with speaking(job_language):
            reason = _("The worker stopped %(count)d times during this job.") % {"count": MOST_LOSSES}
            _fail(silent, job_id, reason, now)
    silent.update(state=Job.State.QUEUED, claim=None, losses=F("losses") + 1)


def _send_again(overdue: QuerySet[Job], now: datetime) -> bool:
    """Send a new message for each overdue job that waits. Stop and return False if the broker takes none.

    A job whose turn has not come has had no message to lose. One without a turn, after a pause or a restore,
    joins its line.
    """
    model = overdue.model
    turn = turns.turns_of(model).filter(job_id=OuterRef("pk"))
    waiting = overdue.filter(state=Job.State.QUEUED).exclude(Exists(turn.filter(is_called=False)))
    listed = waiting.annotate(has_turn=Exists(turn)).order_by("pk").values_list("pk", "queue", "has_turn")
    for job_id, queue, has_turn in list(listed):
        is_still_waiting = waiting.filter(pk=job_id).update(claim=None, due_at=now + _lease())
        if not is_still_waiting:
            continue
        if not has_turn and queue != Queue.OUTGOING:
            _line_up_again(_rows(model).filter(pk=job_id))
        elif not messages.send(model.task_name, job_id, queue):
            return False
    return True


def _line_up_again(jobs: QuerySet[Job]) -> None:
    """Put these jobs into the lines of the queues that they are in by now."""
    for job in jobs.only("queue"):  # the other columns can be large, and few of them are needed
        turns.line_up(job, job.queue, job.requester_id())


@transaction.atomic
def _release(job: Job, now: datetime) -> None:
    """Let a waiting job be taken at once, and wake a worker of the queue that it is in by now."""
    waiting = _rows(type(job)).filter(pk=job.pk, state=Job.State.QUEUED)
    if waiting.update(claim=None, due_at=now + _lease()):
        _line_up_again(waiting)


def _record_failure(job: Job, claimed: QuerySet[Any], error: Exception, now: datetime) -> _Ending:
    """Postpone the job, move it to the long queue or fail it, whichever the error calls for."""
    if isinstance(error, PassingJobError) and now - job.created_at < PATIENCE:
        _postpone(job, claimed, error, now)
        return "postponed"
    if isinstance(error, SoftTimeLimitExceeded | MemoryError) and job.queue == Queue.QUICK:
        _move_to_long_queue(job, claimed, now)
        return "postponed"
    _fail(claimed, job.pk, _reason(job, error), now)
    return "failed"


def _postpone(job: Job, claimed: QuerySet[Any], error: PassingJobError, now: datetime) -> None:
    """Let the job wait for a pause that doubles with each attempt, or for as long as the error asks."""
    doublings = min(job.attempts - 1, _MOST_DOUBLINGS)
    pause = min(_lease() * 2**doublings, _LONGEST_OWN_PAUSE)
    due_at = now + max(pause, error.wait)
    # It keeps its claim, which marks the pause.
    _change_and_announce(postponed, claimed, job.pk, state=Job.State.QUEUED, due_at=due_at, error=str(error))


@transaction.atomic
def _move_to_long_queue(job: Job, claimed: QuerySet[Any], now: datetime) -> None:
    was_moved = claimed.update(state=Job.State.QUEUED, claim=None, due_at=now + _lease(), queue=Queue.LONG)
    if was_moved:
        requester_id = turns.leave(job.task_name, job.pk)
        turns.line_up(job, Queue.LONG, requester_id)


def _reason(job: Job, error: Exception) -> str:
    """Return what users read about a failure. An unexpected error is logged, and only its kind is told."""
    if isinstance(error, JobError):
        return str(error)
    if isinstance(error, SoftTimeLimitExceeded):
        return _("It took longer than %(seconds)d seconds.") % {"seconds": settings.JOB_TIME_LIMIT_SECONDS}
    if isinstance(error, MemoryError):
        return _("It needed more than %(megabytes)d MB of memory.") % {"megabytes": settings.JOB_MEMORY_MB}
    logger.error("%s %s failed", job.task_name, job.pk, exc_info=error)
    reason = _("An internal error occurred (%(kind)s). The server's log has the details.")
    return reason % {"kind": type(error).__name__}


def _count_run(job: Job, ending: _Ending, seconds: float) -> None:
    """Log a run, and add it to the bucket of the metrics that its time falls into."""
    logger.info("%s %s %s in %.3f s", job.task_name, job.pk, ending, seconds)
    bounds = RunCount.BOUNDS_SECONDS
    bound = next((each for each in bounds if seconds <= each), bounds[-1])
    write(
        "INSERT INTO jobs_runcount (task, outcome, up_to_seconds, runs, seconds) VALUES (%s, %s, %s, 1, %s) "
        "ON CONFLICT (task, outcome, up_to_seconds) DO UPDATE "
        "SET runs = jobs_runcount.runs + 1, seconds = jobs_runcount.seconds + excluded.seconds",
        [job.task_name, ending, bound, seconds],
    )


def _fail(jobs: QuerySet[Any], job_id: int, reason: str, now: datetime) -> None:
    _change_and_announce(
        failed, jobs, job_id, state=Job.State.FAILED, due_at=None, finished_at=now, error=reason
    )


@transaction.atomic
def _change_and_announce(signal: Signal, jobs: QuerySet[Any], job_id: int, **changes: Any) -> None:
    """If the job is still among `jobs`, change it, take it out of its line, and send the signal."""
    if not jobs.filter(pk=job_id).update(**changes):
        return
    job = _rows(jobs.model).get(pk=job_id)
    turns.leave(job.task_name, job_id)
    try:
        with transaction.atomic():
            signal.send(jobs.model, job=job)
    except (InterfaceError, OperationalError):
        raise  # an outage undoes the change too, so both are made again later
    except Exception:  # a receiver's error would come back each time, and the job would never end
        logger.exception("The new state of %s %s could not be announced", job.task_name, job_id)


@contextmanager
def _attended(claimed: QuerySet[Any], notes: Notes) -> Iterator[None]:
    """Renew the lease of the claimed job and store its progress from a thread, while the block runs."""
    finished = threading.Event()
    thread = threading.Thread(target=_attend, args=[claimed, notes, finished], daemon=True)
    thread.start()
    # A job that runs within a transaction, as the demo's do, is seen by nobody. On SQLite, the thread would
    # also wait for that transaction's lock, while the transaction waits for the thread.
    listener = None if connection.in_atomic_block else notes
    try:
        with listening(listener):
            yield
    finally:
        finished.set()
        thread.join()
        with suppress(DatabaseError):  # housekeeping deletes what is left
            notes.discard()


def _attend(claimed: QuerySet[Any], notes: Notes, finished: threading.Event) -> None:
    between_renewals = settings.JOB_LEASE_SECONDS / _RENEWALS_PER_LEASE
    renewed_at = time.monotonic()
    while not finished.wait(min(_SECONDS_BETWEEN_NOTES, between_renewals)):
        try:
            if time.monotonic() - renewed_at >= between_renewals:
                renewed_at = time.monotonic()
                claimed.all().update(due_at=timezone.now() + _lease())
            notes.store()
        except Exception:  # whatever it was, a job without this thread would be taken away and run twice
            logger.exception("A job's lease or progress could not be stored")
            connection.close()
            finished.wait(between_renewals)  # so that an outage does not flood the log
    connection.close()


def _rows(model: type[AnyJob]) -> QuerySet[AnyJob]:
    return model._default_manager.all()


def _lease() -> timedelta:
    return timedelta(seconds=settings.JOB_LEASE_SECONDS)
