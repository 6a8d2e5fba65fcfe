"""Whether mail works: a test message, and what became of the last one."""

import json
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.core.cache import cache
from django.core.mail import EmailMessage
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from apps.mails.models import Mail

# A test says nothing about another server, login or sender.
_TESTED_SETTINGS = (
    "EMAIL_BACKEND",
    "EMAIL_HOST",
    "EMAIL_PORT",
    "EMAIL_HOST_USER",
    "EMAIL_HOST_PASSWORD",
    "EMAIL_USE_TLS",
    "EMAIL_USE_SSL",
    "DEFAULT_FROM_EMAIL",
)


@dataclass(frozen=True)
class MailTest:
    """The outcome of a test message."""

    recipient: str
    at: datetime
    error: str = ""  # as the mail server or the system gave it


def send_test_message(recipient: str, *, now: datetime) -> MailTest:
    """Send a test message, then store and return its outcome.

    It does not go through the queue, so that the administrator gets the server's answer at once.
    """
    body = _("If you can read this, gridreview at %(address)s can send mail.") % {
        "address": settings.BASE_URL
    }
    try:
        EmailMessage(_("Test message from gridreview"), body + "\n", to=[recipient]).send()
        error = ""
    except (OSError, ValueError) as cause:  # the second for a login or address that cannot be encoded
        error = str(cause) or type(cause).__name__
    # Losing this entry only makes the page ask for another test.
    cache.set(_cache_key(), (recipient, now, error), timeout=None)
    return MailTest(recipient, now, error)


def last_test() -> MailTest | None:
    """The outcome of the last test with the present mail settings, or None if there was none."""
    stored = cache.get(_cache_key())
    return MailTest(*stored) if stored else None


def held_up_mail() -> Mail | None:
    """The latest mail that waits for another try, since the mail server did not take it."""
    waiting = Mail.objects.filter(due_at__isnull=False).exclude(error="")
    return waiting.defer("body").order_by("-pk").first()


def _cache_key() -> str:
    tested = json.dumps([getattr(settings, name) for name in _TESTED_SETTINGS])
    return "mail-test:" + salted_hmac("mail test", tested, algorithm="sha256").hexdigest()
