"""The workers: one Celery worker for each queue."""

import gc
import logging
import os
import resource
import signal
import sys
import threading
import uuid
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import assert_never

from celery import signals
from celery.exceptions import SecurityWarning
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

from apps.jobs.services import JobError, record_heartbeat
from apps.jobs.turns import record_places
from apps.letters.pdf import check_libraries
from apps.letters.signing import load_signer
from apps.studies.lookup import all_studies
from config.celery import app
from config.commands.names import QUEUES, QueueName
from engine import assess, parse_case

logger = logging.getLogger(__name__)

_BEAT_SECONDS = 5
_GRACE_SECONDS = 30  # from telling a job that its time is up to killing its process
_LONG_QUEUE_NICENESS = 10
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # with Python's 700, a small job sets off dozens of collections
_SPARE_PROCESSES = 1  # of a quick worker, which stay free for others while one user has all its places
_QUIET = ("--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel=WARNING")


def run_workers(queues: Sequence[QueueName] = QUEUES) -> int:
    """Run a worker for each queue, forked after the imports, and return the exit status.

    If one of them ends, all do.
    """
    app.loader.import_default_modules()
    if "quick" in queues:  # which writes the letters
        check_libraries()
        _warn_of_a_bad_certificate()
    if set(queues) != {"outgoing"}:
        _warm_the_engine_up()
    gc.freeze()  # or every full collection would walk all imported modules again
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if len(queues) == 1:
        return _run_worker(queues[0])
    children = _fork_workers(queues)
    return _wait_until_all_end(children)


def _warm_the_engine_up() -> None:
    """Assess each study's example, so that no process has to load the engine while somebody waits."""
    for study in all_studies():
        assess(parse_case(study.example_case))


def _warn_of_a_bad_certificate() -> None:
    """Log a signing certificate that cannot be opened. Letters wait for it, while all else goes on."""
    try:
        if settings.SIGNING_CERTIFICATE:
            load_signer()
    except JobError as error:
        logger.warning("See GRIDREVIEW_SIGNING_CERTIFICATE and GRIDREVIEW_SIGNING_PASSPHRASE: %s", error)


def _fork_workers(queues: Sequence[QueueName]) -> list[int]:
    """Start a process for each queue, and return their ids."""
    children: list[int] = []
    for queue in queues:
        child = os.fork()
        if child == 0:  # this is the new process
            if children:  # one warning against running as root is enough
                warnings.simplefilter("ignore", SecurityWarning)
            sys.exit(_run_worker(queue))
        children.append(child)
    return children


def _wait_until_all_end(children: list[int]) -> int:
    """Stop all children once one ends or a signal comes. Return 1 if the first to end has failed."""
    not_yet_told = set(children)

    def tell_to_stop(*_: object) -> None:
        while not_yet_told:
            with suppress(ProcessLookupError):
                os.kill(not_yet_told.pop(), signal.SIGTERM)

    for signal_number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signal_number, tell_to_stop)
    first, status = os.wait()
    not_yet_told.discard(first)
    tell_to_stop()
    for child in children:
        if child != first:
            os.waitpid(child, 0)
    return 0 if status == 0 else 1


def _run_worker(queue: QueueName) -> int:
    """Work on one queue in this process, until a signal ends it."""
    pool = _set_up_pool(queue)
    stopping = threading.Event()
    beating = threading.Thread(target=_keep_beating, args=[queue, stopping], daemon=True)
    signals.worker_ready.connect(lambda **_: beating.start(), weak=False)
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # Django's set-up stays
    app.worker_main(["--quiet", "worker", f"--queues={queue}", f"--hostname={queue}@%h", *pool, *_QUIET])
    return 0


def _set_up_pool(queue: QueueName) -> list[str]:
    """Arrange the limits of a queue's pool, and return Celery's options for it."""
    match queue:
        case "quick":
            count = _places_in(queue) + _SPARE_PROCESSES
            return _set_up_processes(count, settings.QUICK_JOB_SECONDS, niceness=0)
        case "long":
            return _set_up_processes(
                _places_in(queue), settings.JOB_TIME_LIMIT_SECONDS, niceness=_LONG_QUEUE_NICENESS
            )
        case "outgoing":
            # Threads have no time limit, but each call to another server has a timeout of its own.
            return ["--pool=threads", "--concurrency=8"]
        case _:
            assert_never(queue)


def _places_in(queue: QueueName) -> int:
    """Return how many jobs of one user this worker runs at the same time. The setting 0 means one a core."""
    places: int = settings.WORKERS if queue == "quick" else settings.LONG_WORKERS
    return places or os.cpu_count() or 1


def _set_up_processes(count: int, seconds: int, *, niceness: int) -> list[str]:
    """Have each process of the pool limit itself as it starts, and return the options for the pool."""

    def limit_this_process(**_: object) -> None:
        most_bytes = settings.JOB_MEMORY_MB * 2**20
        with suppress(ValueError, OSError):  # macOS has no such limit, and a lower one may be in force
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
        if niceness:
            os.nice(niceness)

    signals.worker_process_init.connect(limit_this_process, weak=False)
    return [
        f"--concurrency={count}",
        f"--soft-time-limit={seconds}",
        f"--time-limit={seconds + _GRACE_SECONDS}",
    ]


def _keep_beating(queue: QueueName, stopping: threading.Event) -> None:
    """Tell the database that this worker runs and which places it has, and at the end that it has none."""
    worker = uuid.uuid4()
    while not stopping.is_set():
        _beat(worker, queue, _places_in(queue))
        stopping.wait(_BEAT_SECONDS)
    _beat(worker, queue, places=0)


def _beat(worker: uuid.UUID, queue: QueueName, places: int) -> None:
    try:
        if queue != "outgoing":  # which has no lines
            record_places(worker, queue, places, now=timezone.now())
        record_heartbeat(queue, now=timezone.now())
    except DatabaseError as error:
        logger.warning("The database took no heartbeat: %s", error)
    connection.close()  # the pool may fork at any time
