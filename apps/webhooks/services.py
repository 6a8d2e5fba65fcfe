import json
import time
import uuid
from datetime import datetime
from http import HTTPStatus
from http.client import HTTPException
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from standardwebhooks import Webhook

from apps.applications.models import Event
from apps.jobs import services as jobs
from apps.webhooks.addresses import RefusedError, destination_of
from apps.webhooks.models import KINDS, Attempt, Delivery, Target
from apps.webhooks.pauses import wait_of
from apps.webhooks.payloads import payload_of
from apps.webhooks.sending import Answer, post
from engine import __version__


def write_to_outbox(event: Event, **_signal: object) -> None:
    for target in Target.objects.filter(is_active=True) if event.kind in KINDS else ():
        if event.kind in target.kinds:
            message = {"message_id": f"msg_{uuid.uuid4().hex}", "payload": json.dumps(payload_of(event))}
            jobs.enqueue(Delivery(target=target, event=event, **message), now=timezone.now())


def send_again(delivery: Delivery, *, now: datetime) -> None:
    """An administrator's wish goes before a pause that the receiver has asked for."""
    Target.objects.filter(pk=delivery.target_id).update(paused_until=None)
    if delivery.pending:
        jobs.hasten(delivery)
    else:
        same = {name: getattr(delivery, name) for name in ("target", "event", "message_id", "payload")}
        jobs.enqueue(Delivery(**same), now=now)


def deliver(delivery: Delivery) -> dict[str, Any]:
    target, now = delivery.target, timezone.now()
    if not target.is_active:
        raise jobs.JobError(_("The target is switched off."))
    if target.paused_until and now < target.paused_until:
        raise jobs.PassingJobError(_("The receiver has asked for a pause."), wait=target.paused_until - now)
    answer, result = _attempt(delivery, now)
    if 200 <= answer.status < 300:
        return {}
    # The answer says nothing about an address that an administrator has entered meanwhile.
    answering = Target.objects.filter(pk=target.pk, url=target.url)
    now = timezone.now()
    if answer.status == HTTPStatus.GONE and answering.update(is_active=False, gone_at=now):
        raise jobs.JobError(result)
    wait = wait_of(answer.retry_after, now=now)
    if wait and answer.status in (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.SERVICE_UNAVAILABLE):
        answering.update(paused_until=now + wait)  # these speak of the receiver, not of the one message
    raise jobs.PassingJobError(result, wait=wait)


def _attempt(delivery: Delivery, now: datetime) -> tuple[Answer, str]:
    """Sends and logs it. Gives the answer, whose status is 0 if none came, and the line in the log."""
    target, began = delivery.target, time.monotonic()
    signatures = [
        Webhook(secret).sign(delivery.message_id, now, delivery.payload)
        for secret in target.signing_secrets(now=now)
    ]
    headers = {
        "Content-Type": "application/json",
        "User-Agent": f"gridreview/{__version__}",
        "webhook-id": delivery.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(signatures),
    }
    try:
        answer = post(destination_of(target.url), delivery.payload.encode(), headers)
        result = f"HTTP {answer.status}"
    except (RefusedError, OSError) as error:
        answer, result = Answer(0), str(error)
    except HTTPException as error:
        answer, result = Answer(0), type(error).__name__  # its text would repeat what the other side sent
    milliseconds = round(1000 * (time.monotonic() - began))
    Attempt.objects.create(delivery=delivery, at=now, milliseconds=milliseconds, result=result[:300])
    return answer, result
