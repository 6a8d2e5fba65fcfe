import base64
import secrets

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Event
from apps.core.models import Record
from apps.jobs.models import Job, Queue

KINDS = (
    Event.Kind.SUBMITTED,
    Event.Kind.ASSESSED,
    Event.Kind.INFORMATION_REQUESTED,
    Event.Kind.DECIDED,
    Event.Kind.LETTER_ISSUED,
)


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Target(models.Model):
    url = models.CharField(
        _("Address"), max_length=500, help_text=_("Such as https://crm.example.org/hooks.")
    )
    kinds = models.JSONField(default=list)
    is_active = models.BooleanField(_("Active"), default=True)
    secret = models.CharField(max_length=60, default=new_secret)  # in clear, since it signs

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.url


class Delivery(Job):
    """A row of the outbox."""

    task_name = "webhooks.deliver"
    usual_queue = Queue.OUTGOING

    target = models.ForeignKey(Target, models.CASCADE, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, related_name="+")
    message_id = models.CharField(
        max_length=40
    )  # the same in every attempt, and when it is sent again by hand
    payload = models.TextField()

    def __str__(self) -> str:
        return self.message_id


class Attempt(Record):
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="log")
    at = models.DateTimeField()
    milliseconds = models.PositiveIntegerField()
    result = models.CharField(max_length=300)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.result
