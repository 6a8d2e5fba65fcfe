"""The health checks, for whatever watches the instance."""

import logging
from collections.abc import Callable
from datetime import timedelta

import redis
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from apps.accounts.access import PROGRAMS, allow
from apps.jobs.models import Heartbeat, Queue
from apps.operations.broker import ping_broker

logger = logging.getLogger(__name__)

_LONGEST_SILENCE = timedelta(seconds=20)  # of a process that counts as running


@allow(PROGRAMS)
@require_safe
def alive(request: HttpRequest) -> JsonResponse:
    """Answer 200 as long as the web server runs, whatever else is down."""
    return JsonResponse({"status": "ok"})


@allow(PROGRAMS)
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    """Say for each part of the instance whether it works, with the status 503 if one does not.

    The cause is only in the log, since anyone may ask.
    """
    running: list[str] = []

    def read_heartbeats() -> None:
        recent = Heartbeat.objects.filter(seen_at__gt=timezone.now() - _LONGEST_SILENCE)
        running.extend(recent.values_list("name", flat=True))

    checks = {"database": _works(read_heartbeats), "broker": _works(ping_broker)}
    for queue in Queue:
        checks[f"worker_{queue}"] = queue in running
    checks["scheduler"] = "scheduler" in running
    return JsonResponse(checks, status=200 if all(checks.values()) else 503)


def _works(check: Callable[[], object]) -> bool:
    try:
        check()
    except (DatabaseError, redis.RedisError, OSError) as error:
        logger.warning("Not ready: %s", error)
        return False
    return True
