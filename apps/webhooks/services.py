import json
import time
import uuid
from datetime import datetime
from http.client import HTTPException
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from standardwebhooks import Webhook

from apps.applications.models import Event
from apps.jobs import services as jobs
from apps.webhooks.addresses import RefusedError, destination_of
from apps.webhooks.models import KINDS, Attempt, Delivery, Target
from apps.webhooks.sending import post
from engine import __version__


def write_to_outbox(event: Event, **_signal: object) -> None:
    """The payload names things and holds no personal data. The receiver fetches the rest with its token."""
    for target in Target.objects.filter(is_active=True) if event.kind in KINDS else ():
        if event.kind in target.kinds:
            application = event.application
            names = {"reference": application.reference, "external_id": application.operator_key}
            payload = {
                "type": f"application.{event.kind}",
                "timestamp": event.at.isoformat(),
                "data": {"event": event.pk, "application": application.pk, **names, **event.data},
            }
            message_id = f"msg_{uuid.uuid4().hex}"
            jobs.enqueue(
                Delivery(target=target, event=event, message_id=message_id, payload=json.dumps(payload)),
                now=timezone.now(),
            )


def send_again(delivery: Delivery, *, now: datetime) -> None:
    if delivery.pending:
        jobs.hasten(delivery)
    else:
        same = {name: getattr(delivery, name) for name in ("target", "event", "message_id", "payload")}
        jobs.enqueue(Delivery(**same), now=now)


def deliver(delivery: Delivery) -> dict[str, Any]:
    target, now, began = delivery.target, timezone.now(), time.monotonic()
    if not target.is_active:
        raise jobs.JobError(_("The target is switched off."))
    headers = {
        "Content-Type": "application/json",
        "User-Agent": f"gridreview/{__version__}",
        "webhook-id": delivery.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(target.secret).sign(delivery.message_id, now, delivery.payload),
    }
    try:
        status = post(destination_of(target.url), delivery.payload.encode(), headers)
        result = f"HTTP {status}"
    except (RefusedError, OSError) as error:
        status, result = 0, str(error)
    except HTTPException as error:
        status, result = 0, type(error).__name__  # its text would repeat what the other side sent
    milliseconds = round(1000 * (time.monotonic() - began))
    Attempt.objects.create(delivery=delivery, at=now, milliseconds=milliseconds, result=result[:300])
    if not 200 <= status < 300:
        raise jobs.PassingJobError(result)
    return {}
