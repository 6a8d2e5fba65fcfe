"""Writing a mail, and handing it to the mail server."""

import smtplib
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.language import speaking
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.mails.models import Mail

_FIRST_PERMANENT_CODE = 500  # SMTP replies from this code on say that another try is of no use


def queue_mail(recipient: str, template: str, context: dict[str, Any], *, language: str) -> Mail:
    """Write a mail from `templates/mails/<template>.txt`, and store it as a job for a worker to send.

    The first line of the template is the subject.
    """
    with speaking(language):
        text = render_to_string(f"mails/{template}.txt", {"base_url": settings.BASE_URL, **context})
    subject, _break, body = text.strip().partition("\n")
    mail = Mail(recipient=recipient, subject=" ".join(subject.split()), body=body.strip() + "\n")
    return jobs.enqueue(mail, now=timezone.now())


def send_mail(mail: Mail) -> dict[str, Any]:
    """Send a queued mail, and return the fields to store: the body is dropped."""
    hand_over(EmailMessage(mail.subject, mail.body, to=[mail.recipient]), mail)
    return {"body": ""}


def hand_over(message: EmailMessage, job: Job) -> None:
    """Give a job's message to the mail server.

    Raises `JobError` if the server refuses it for good, and `PassingJobError` if another try may succeed.
    """
    # If a dying worker makes it go twice, mail programs know the second by its id.
    name = f"{job.task_name}.{job.pk}.{job.created_at.timestamp():.6f}"
    message.extra_headers["Message-ID"] = f"<{name}@{urlsplit(settings.BASE_URL).hostname}>"
    try:
        message.send()
    except OSError as error:
        reason = _("The mail could not be handed over: %(cause)s") % {"cause": error}
        if _refused_for_good(error):
            raise jobs.JobError(reason) from None
        raise jobs.PassingJobError(reason) from None


def _refused_for_good(error: OSError) -> bool:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= _FIRST_PERMANENT_CODE for code, _reply in error.recipients.values())
    return isinstance(error, smtplib.SMTPDataError) and error.smtp_code >= _FIRST_PERMANENT_CODE
