"""Messages that wake a worker. One that gets lost only delays its job, since the sweep sends another."""

import contextvars
import logging
import time
from concurrent.futures import ThreadPoolExecutor

from celery import current_app, current_task
from django.conf import settings

from apps.core.logs import REQUEST_ID

logger = logging.getLogger(__name__)

_courier: ThreadPoolExecutor | None = None


def stop_waiting_for_the_broker() -> None:
    """Make `post` leave its messages to a thread from now on. This is for processes on which people wait."""
    global _courier
    _courier = ThreadPoolExecutor(max_workers=1, thread_name_prefix="courier")


def post(task_name: str, job_id: int, queue: str) -> None:
    """Send a message for a job, without telling the caller whether the broker took it."""
    if _courier is None:
        send(task_name, job_id, queue)
        return
    swept_at = time.monotonic() + settings.JOB_LEASE_SECONDS

    def send_unless_swept() -> None:
        # Dropping what the sweep has taken over keeps the backlog short while the broker hangs.
        if time.monotonic() < swept_at:
            send(task_name, job_id, queue)

    _courier.submit(contextvars.copy_context().run, send_unless_swept)


def send(task_name: str, job_id: int, queue: str) -> bool:
    """Send a message for a job now, and return whether the broker took it."""
    try:
        current_app.send_task(
            task_name, kwargs={"job_id": job_id}, queue=queue, headers={"request_id": REQUEST_ID.get()}
        )
    except Exception as error:  # each broker has errors of its own, and the sweep mends them all
        logger.warning("The broker did not take %s %s: %s", task_name, job_id, error)
        return False
    return True


def queue_of_current_message() -> str | None:
    """Return the queue through which the running task came, or None if it was called without a broker."""
    delivery = current_task.request.delivery_info if current_task else None
    return delivery.get("routing_key") if delivery else None
