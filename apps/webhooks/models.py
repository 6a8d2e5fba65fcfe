import base64
import secrets
from datetime import datetime, timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Event
from apps.core.models import Record
from apps.jobs.models import Job, Queue

# A mail only tells somebody of another event. An internal reason, a condition and the note that several
# cases were signed together come with their decision.
_UNANNOUNCED = (
    Event.Kind.MAIL,
    Event.Kind.JUSTIFIED,
    Event.Kind.CONDITION_CHOSEN,
    Event.Kind.CONDITION_DROPPED,
    Event.Kind.SIGNED_TOGETHER,
)
KINDS = tuple(each for each in Event.Kind if each not in _UNANNOUNCED)
# A receiver must be ready for a message without an application, so a new target does not start with it.
USUAL_KINDS = tuple(each for each in KINDS if each != Event.Kind.CUSTOMER_CHANGED)
OLD_SECRET_LASTS = timedelta(days=1)


def new_secret() -> str:
    """Return a random signing secret in the Standard Webhooks format."""
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Target(models.Model):
    """An address that gets a message for each event of the chosen kinds."""

    url = models.CharField(
        _("Address"), max_length=500, help_text=_("Such as https://crm.example.org/hooks.")
    )
    kinds = models.JSONField(default=list)
    is_active = models.BooleanField(_("Active"), default=True)
    secret = models.CharField(max_length=60, default=new_secret)  # in clear, since it signs
    old_secrets = models.JSONField(default=dict)  # each with the moment until which it signs too
    gone_at = models.DateTimeField(null=True)  # when the receiver answered 410, which switched it off
    paused_until = models.DateTimeField(null=True)  # the receiver has asked for no message before this

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.url

    def renew_secret(self, *, now: datetime) -> None:
        """Give the target a new secret, without saving it.

        The old one signs too for a day, so that the receiver can change over without losing a message.
        """
        lasting = {secret: self.old_secrets[secret] for secret in self._lasting_secrets(now)}
        self.old_secrets = lasting | {self.secret: (now + OLD_SECRET_LASTS).isoformat()}
        self.secret = new_secret()

    def signing_secrets(self, *, now: datetime) -> list[str]:
        """Return the secrets that sign a message now: the current one, then the old ones that still last."""
        return [self.secret, *self._lasting_secrets(now)]

    def _lasting_secrets(self, now: datetime) -> list[str]:
        return [secret for secret, until in self.old_secrets.items() if now < datetime.fromisoformat(until)]


class Delivery(Job):
    """A row of the outbox: the job that brings one event to one target."""

    task_name = "webhooks.deliver"
    usual_queue = Queue.OUTGOING

    target = models.ForeignKey(Target, models.CASCADE, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, related_name="+")
    # The same in every attempt, and when it is sent again by hand.
    message_id = models.CharField(max_length=40)
    payload = models.TextField()

    def __str__(self) -> str:
        return self.message_id


class Attempt(Record):
    """One try to send a delivery, as the administrator's log shows it."""

    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="log")
    at = models.DateTimeField()
    milliseconds = models.PositiveIntegerField()
    result = models.CharField(max_length=300)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.result
