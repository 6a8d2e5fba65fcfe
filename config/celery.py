"""The Celery app. A message only wakes a worker: the database holds each job and its result."""

import sys
from typing import Any

from celery import Celery
from celery.signals import task_prerun
from django.conf import settings
from django.db import close_old_connections

from apps.core.logs import REQUEST_ID
from config.servers import redis_without_tls


def _redis_broker() -> dict[str, Any]:
    return {
        "broker_url": redis_without_tls(settings.REDIS_URL),
        "broker_use_ssl": settings.REDIS_TLS or False,
        "broker_transport_options": {
            # Instances that share a Redis must not take each other's messages.
            "global_keyprefix": f"gridreview:{settings.DATABASES['default']['NAME']}:",
            "socket_connect_timeout": 2,
            "socket_timeout": 5,
            "max_retries": 0,
            # A job that ends while Redis is away could not be acknowledged there. Its process would count as
            # busy for good, and a worker without a free one never connects again. The sweep mends any loss.
            "ack_emulation": False,
        },
        # Together, these let a worker take a message only when it has a free process, since another may have.
        "worker_prefetch_multiplier": 1,
        "task_acks_late": True,
    }


def _embedded_broker() -> dict[str, Any]:
    folder = settings.DATA_DIR / "queue"
    folder.mkdir(exist_ok=True)
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "config.broker:Transport",
        "broker_transport_options": {
            "data_folder_in": str(folder),
            "data_folder_out": str(folder),
            "polling_interval": 0.1,
        },
        # With a polling transport, a full prefetch window stalls the worker for two seconds.
        "worker_prefetch_multiplier": 0,
    }


def _options() -> dict[str, Any]:
    """Return Celery's settings. Celery calls this on first use, when Django's settings can be read."""
    broker = _redis_broker() if settings.REDIS_URL else _embedded_broker()
    return {
        **broker,
        "broker_connection_max_retries": None,
        # Celery would connect to the database anew for each job, which costs more than a small job does.
        "CELERY_DB_REUSE_MAX": sys.maxsize,
        "task_default_queue": "quick",
        "task_ignore_result": True,
        "task_publish_retry": False,
        "worker_enable_remote_control": False,
        "worker_redirect_stdouts": False,
    }


app = Celery("gridreview")
app.add_defaults(_options)
app.set_default()
app.autodiscover_tasks()


@task_prerun.connect
def _carry_request_id(task: Any, **_: Any) -> None:
    """Give a job's log lines the id of the request that queued it."""
    REQUEST_ID.set(getattr(task.request, "request_id", None) or "")


@task_prerun.connect
def _check_the_connection(task: Any, **_: Any) -> None:
    """Have a connection to the database replaced if it is old or broken, as Django does for a request."""
    if not task.request.is_eager:
        close_old_connections()
