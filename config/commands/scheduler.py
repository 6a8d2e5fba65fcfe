"""The scheduler sweeps the jobs every few seconds, and does its slower chores in threads beside that."""

import logging
import signal
import sys
import threading
from collections.abc import Callable
from datetime import datetime

from django.conf import settings
from django.db import close_old_connections
from django.utils import timezone

from apps.customer_records.telling import resume_telling
from apps.jobs.services import record_heartbeat, sweep
from apps.operations.housekeeping import tidy
from apps.reviews.failures import retry_failures

logger = logging.getLogger(__name__)

_SWEEP_SECONDS = 5
# Each chore with the seconds between two of its runs.
CHORES: dict[Callable[..., object], float] = {retry_failures: 60, resume_telling: 60, tidy: 3600}


def run_scheduler() -> None:
    """Schedule until a signal ends the process."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # a container's first process has no default
    schedule(until=threading.Event())


def schedule(*, until: threading.Event) -> None:
    """Sweep in this thread and do each chore in a thread of its own, until the event is set."""
    for chore, seconds in CHORES.items():
        threading.Thread(target=_repeat, args=[chore, seconds, until], daemon=True).start()
    sweep_seconds = min(_SWEEP_SECONDS, settings.JOB_LEASE_SECONDS / 3)  # often enough for a short lease too
    _repeat(_sweep_and_beat, sweep_seconds, until)


def _sweep_and_beat(*, now: datetime) -> None:
    sweep(now=now)
    record_heartbeat("scheduler", now=timezone.now())


def _repeat(chore: Callable[..., object], seconds: float, until: threading.Event) -> None:
    while not until.is_set():
        try:
            chore(now=timezone.now())
        except Exception:  # whatever it was, the next run may succeed
            logger.exception("The scheduler's step %s failed", chore.__name__)
        close_old_connections()
        until.wait(seconds)
