"""Users take turns at the workers, so that nobody waits behind somebody else's jobs.

Each user has a line in each queue. Only the jobs at its front are *called*: their messages go to the broker.
The front is as long as the workers have *places*, and a quick worker runs one process more than it has
places. So one user can keep all places busy, but never fills all processes or the broker's queue, however
many jobs they have and however long those take.

The job's row still decides what is to be done. A turn only says when its message is sent.
"""

import logging
import sys
from datetime import datetime, timedelta
from typing import NamedTuple
from uuid import UUID

from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from apps.core.prepared import prepared
from apps.core.row_writing import update_row, write
from apps.jobs import messages
from apps.jobs.models import Job, Pool, Queue, Turn

logger = logging.getLogger(__name__)

_LONGEST_SILENCE = timedelta(seconds=15)  # of a worker whose places count
_POOL_KEPT = timedelta(hours=1)


class Line(NamedTuple):
    """The unfinished jobs of one user in one queue."""

    queue: str
    requester_id: int  # or `Turn.NOBODY`


def line_up(job: Job, queue: str, requester_id: int | None) -> None:
    """Put a waiting job into its user's line, and wake a worker when its turn has come.

    Mails and webhooks have no lines, since nobody's result waits behind them.
    """
    if queue == Queue.OUTGOING:
        transaction.on_commit(lambda: messages.post(job.task_name, job.pk, queue))
        return
    line = Line(queue, requester_id or Turn.NOBODY)
    write(
        "INSERT INTO jobs_turn (task, job_id, queue, requester_id, is_called) VALUES (%s, %s, %s, %s, FALSE) "
        "ON CONFLICT (task, job_id) DO UPDATE "
        "SET queue = excluded.queue, requester_id = excluded.requester_id, is_called = FALSE",
        [job.task_name, job.pk, *line],
    )
    _call_after_commit(line)


def leave(task_name: str, job_id: int) -> int | None:
    """Take a job out of its line, and call the next. Return whose line that was, if it stood in one.

    Call this in the transaction that ends the job's run, so that a retry cannot come in between.
    """
    for line in map(Line._make, _line_of(task_name, job_id)):
        write("DELETE FROM jobs_turn WHERE task = %s AND job_id = %s", [task_name, job_id])
        _call_after_commit(line)
        return line.requester_id
    return None


def drop_needless(model: type[Job], job_id: int | None = None) -> None:
    """Delete the turns of jobs that have gone or ended outside a run, and call the next in their lines."""
    is_ready = Q(state=Job.State.QUEUED, claim=None) | Q(state=Job.State.RUNNING)
    ready = model._default_manager.filter(is_ready, pk=OuterRef("job_id"), queue=OuterRef("queue"))
    needless = turns_of(model).exclude(Exists(ready))
    if job_id is not None:
        needless = needless.filter(job_id=job_id)
    lines = set(needless.values_list("queue", "requester_id"))
    if lines:  # so that SQLite is not locked for nothing
        needless.delete()
    for line in lines:
        _call_after_commit(Line(*line))


def turns_of(model: type[Job]) -> QuerySet[Turn]:
    """Return the turns of this kind of job."""
    return Turn.objects.filter(task=model.task_name)


def call_all_lines() -> None:
    """Call the front of each line. A line stands still if a process has died just before calling it."""
    for line in set(Turn.objects.filter(is_called=False).values_list("queue", "requester_id")):
        _call(Line(*line))


def record_places(worker: UUID, queue: str, places: int, *, now: datetime) -> None:
    """Store how many jobs of one user this worker runs at the same time. A worker that ends says 0."""
    if not Pool.objects.filter(worker=worker).update(places=places, seen_at=now):
        Pool.objects.create(worker=worker, queue=queue, places=places, seen_at=now)
        Pool.objects.filter(queue=queue, seen_at__lt=now - _POOL_KEPT).delete()


def _call_after_commit(line: Line) -> None:
    """Call the front of the line once the transaction has committed, and other processes can see it."""

    def call_if_possible() -> None:
        try:
            _call(line)
        except DatabaseError as error:  # the change stands, and the sweep calls the line
            logger.warning("The next job could not be called: %s", error)

    transaction.on_commit(call_if_possible)


def _call(line: Line) -> None:
    """Send a message for each job at the front of the line that has had none."""
    for turn_id, task_name, job_id, is_called in _front_of(line, _places_in(line.queue)):
        # Of two processes that call the same line, only one finds the row to change.
        if not is_called and update_row(Turn, {"id": turn_id, "is_called": False}, is_called=True):
            messages.post(task_name, job_id, line.queue)


def _places_in(queue: str) -> int:
    """Return the places of all running workers. Until one has said how many it has, no job is held back."""
    pools = _pools_of(queue)
    if not pools:
        return sys.maxsize
    silent_since = timezone.now() - _LONGEST_SILENCE
    # One job is called even while no worker runs, so that the first to start finds it.
    return max(1, sum(places for places, seen_at in pools if seen_at > silent_since))


def _front_of(line: Line, places: int) -> list[tuple[int, str, int, bool]]:
    """Return the turns that are called, and as many of the oldest others as there are places left."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT id, task, job_id, is_called FROM jobs_turn WHERE queue = %s AND requester_id = %s "
            "ORDER BY is_called DESC, id LIMIT %s",
            [*line, places],
        )
        return list(cursor.fetchall())


@prepared
def _line_of(task_name: str, job_id: int) -> QuerySet[Turn, tuple[str, int]]:
    return Turn.objects.filter(task=task_name, job_id=job_id).values_list("queue", "requester_id")


@prepared
def _pools_of(queue: str) -> QuerySet[Pool, tuple[int, datetime]]:
    return Pool.objects.filter(queue=queue).values_list("places", "seen_at")
