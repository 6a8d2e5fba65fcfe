"""For whatever watches the instance."""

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

SILENCE = timedelta(seconds=20)


@allow(PROGRAMS)
@require_safe
def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@allow(PROGRAMS)
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    """Says which part is down. Why is in the log, since anyone may ask."""
    heard: list[str] = []
    recent = Heartbeat.objects.filter(seen_at__gt=timezone.now() - SILENCE)
    checks = {
        "database": _works(lambda: heard.extend(recent.values_list("name", flat=True))),
        "broker": _works(ping_broker),
        **{f"worker_{queue}": queue in heard for queue in Queue},
        "scheduler": "scheduler" in heard,
    }
    return JsonResponse(checks, status=200 if all(checks.values()) else 503)


def _works(check: Callable[[], object]) -> bool:
    try:
        check()
    except (DatabaseError, redis.RedisError, OSError) as error:
        logger.warning("Not ready: %s", error)
        return False
    return True
