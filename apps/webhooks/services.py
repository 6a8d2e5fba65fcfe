"""Putting events into the outbox, and delivering them from there."""

import json
import time
import uuid
from datetime import datetime
from http import HTTPStatus
from http.client import HTTPException
from typing import Any, NoReturn

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from standardwebhooks import Webhook

from apps.applications.models import Event
from apps.core.prepared import prepared
from apps.jobs import services as jobs
from apps.webhooks.addresses import RefusedError, destination_of
from apps.webhooks.models import KINDS, Attempt, Delivery, Target
from apps.webhooks.pauses import wait_of
from apps.webhooks.payloads import payload_of
from apps.webhooks.sending import Answer, post
from engine import __version__

_NO_ANSWER = Answer(status=0)
# These speak of the receiver as a whole, and not of the one message.
_RECEIVER_IS_BUSY = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.SERVICE_UNAVAILABLE)
_LOG_LINE_LENGTH = 300


def write_to_outbox(event: Event, **_signal: object) -> None:
    """Queue a delivery of the event to each active target that has chosen its kind.

    This runs in the transaction that records the event, so that both are stored or neither.
    """
    if event.kind not in KINDS:
        return
    for target in _active_targets():
        if event.kind in target.kinds:
            delivery = Delivery(
                target=target,
                event=event,
                message_id=f"msg_{uuid.uuid4().hex}",
                payload=json.dumps(payload_of(event)),
            )
            jobs.enqueue(delivery, now=timezone.now())


@prepared
def _active_targets() -> QuerySet[Target]:
    return Target.objects.filter(is_active=True)


def send_again(delivery: Delivery, *, now: datetime) -> None:
    """Have a message sent at once: hasten its delivery, or queue a new one if that has ended.

    An administrator's wish goes before a pause that the receiver has asked for.
    """
    Target.objects.filter(pk=delivery.target_id).update(paused_until=None)
    if delivery.pending:
        jobs.hasten(delivery)
        return
    repeat = Delivery(
        target=delivery.target, event=delivery.event, message_id=delivery.message_id, payload=delivery.payload
    )
    jobs.enqueue(repeat, now=now)


def deliver(delivery: Delivery) -> dict[str, Any]:
    """Send a message once, and log the attempt. This is the work of the job, and it has no result to store.

    Raises `PassingJobError` if it is to be tried again, and `JobError` if not.
    """
    now = timezone.now()
    _check_target_takes_messages(delivery.target, now)
    answer, log_line = _send_and_log(delivery, now)
    if not answer.is_success:
        _heed_refusal(delivery.target, answer, log_line)
    return {}


def _check_target_takes_messages(target: Target, now: datetime) -> None:
    if not target.is_active:
        raise jobs.JobError(_("The target is switched off."))
    if target.paused_until and now < target.paused_until:
        raise jobs.PassingJobError(_("The receiver has asked for a pause."), wait=target.paused_until - now)


def _send_and_log(delivery: Delivery, now: datetime) -> tuple[Answer, str]:
    """Send the message and store an `Attempt`. Return the answer, and its line in the log."""
    began = time.monotonic()
    headers = _signed_headers(delivery, now)
    answer = _NO_ANSWER
    try:
        answer = post(destination_of(delivery.target.url), delivery.payload.encode(), headers)
        log_line = f"HTTP {answer.status}"
    except (RefusedError, OSError) as error:
        log_line = str(error)
    except HTTPException as error:
        log_line = type(error).__name__  # its text would repeat what the other side sent
    milliseconds = round(1000 * (time.monotonic() - began))
    Attempt.objects.create(
        delivery=delivery, at=now, milliseconds=milliseconds, result=log_line[:_LOG_LINE_LENGTH]
    )
    return answer, log_line


def _signed_headers(delivery: Delivery, now: datetime) -> dict[str, str]:
    """Return the headers of the Standard Webhooks format, with a signature for each secret in use."""
    signatures = [
        Webhook(secret).sign(delivery.message_id, now, delivery.payload)
        for secret in delivery.target.signing_secrets(now=now)
    ]
    return {
        "Content-Type": "application/json",
        "User-Agent": f"gridreview/{__version__}",
        "webhook-id": delivery.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(signatures),
    }


def _heed_refusal(target: Target, answer: Answer, log_line: str) -> NoReturn:
    """Switch the target off or pause it if its answer asks for that, and raise the job's error."""
    # The answer says nothing about an address that an administrator has entered meanwhile.
    if_same_address = Target.objects.filter(pk=target.pk, url=target.url)
    now = timezone.now()
    if answer.status == HTTPStatus.GONE:
        was_switched_off = if_same_address.update(is_active=False, gone_at=now)
        if was_switched_off:
            raise jobs.JobError(log_line)
    wait = wait_of(answer.retry_after, now=now)
    if wait and answer.status in _RECEIVER_IS_BUSY:
        if_same_address.update(paused_until=now + wait)
    raise jobs.PassingJobError(log_line, wait=wait)
