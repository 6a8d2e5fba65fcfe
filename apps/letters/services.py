"""A letter's way from the decision to the applicant: it is queued, rendered, issued and mailed."""

import hashlib
import secrets
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.applications.models import Status
from apps.applications.timeline import Kind, applicants_of, record
from apps.applications.workflow import ConflictError
from apps.assessments.models import Decision
from apps.core.language import speaking
from apps.jobs import services as jobs
from apps.letters.content import letter_pdf
from apps.letters.models import Letter, LetterheadCopy, Mailing, OperatorDetails
from apps.letters.selectors import required_letterhead
from apps.letters.signing import signed
from apps.mails.services import hand_over

# Twenty of these are 99 bits, and none is mistaken for another when it is typed from paper.
_CODE_SIGNS = "abcdefghjkmnpqrstuvwxyz23456789"
_CODE_GROUPS = 4
_SIGNS_IN_A_GROUP = 5


def queue_letter(decision: Decision, *, now: datetime) -> Letter:
    """Queue the letter of a decision, with the letterhead as it stands now."""
    letter = Letter(decision=decision, letterhead=find_or_add_letterhead_copy(), code=_new_code())
    return jobs.enqueue(letter, now=now)


def _new_code() -> str:
    """A random code for the address of the page that verifies a letter."""
    groups = []
    for _group in range(_CODE_GROUPS):
        groups.append("".join(secrets.choice(_CODE_SIGNS) for _sign in range(_SIGNS_IN_A_GROUP)))
    return "-".join(groups)


def find_or_add_letterhead_copy() -> LetterheadCopy:
    """The unchangeable copy of the present letterhead. Raises `ConflictError` if there is no letterhead."""
    letterhead = required_letterhead()
    details = {field.name: getattr(letterhead, field.name) for field in OperatorDetails._meta.fields}
    return LetterheadCopy.objects.filter(**details).first() or LetterheadCopy.objects.create(**details)


def render_letter(letter: Letter) -> dict[str, Any]:
    """Draw and seal the letter's PDF, and return the fields that its job stores."""
    try:
        letterhead = letter.letterhead or find_or_add_letterhead_copy()
    except ConflictError as error:
        raise jobs.JobError(error.message) from None
    pdf = signed(letter_pdf(letter.decision, letterhead, letter.code))
    return {"letterhead_id": letterhead.pk, "pdf": pdf, "sha256": hashlib.sha256(pdf).hexdigest()}


def issue_letter(letter: Letter) -> None:
    """Note a rendered letter in the timeline, and queue its mailing to each applicant."""
    decision = letter.decision
    now = timezone.now()
    record(
        decision.application,
        Kind.LETTER_ISSUED,
        user=None,
        now=now,
        letter=letter.pk,
        outcome=decision.outcome,
    )
    for applicant in applicants_of(decision.application):
        jobs.enqueue(Mailing(letter=letter, recipient=applicant.email), now=now)


def send_mailing(mailing: Mailing) -> dict[str, Any]:
    """Hand the mail with the letter's PDF to the mail server. Its job has no fields to store."""
    letter = mailing.letter
    with speaking(letter.decision.language):
        message = _covering_mail(letter, mailing.recipient)
    message.attach(letter.file_name, bytes(letter.pdf), "application/pdf")
    hand_over(message, mailing)
    return {}


def _covering_mail(letter: Letter, recipient: str) -> EmailMessage:
    application = letter.decision.application
    letterhead = letter.letterhead
    outcome = Status(letter.decision.outcome).label
    context = {
        "application": application,
        "parties": letter.decision.assessment.revision.parties,
        "outcome": outcome,
        "letterhead": letterhead,
        "url": settings.BASE_URL + application.get_absolute_url(),
    }
    return EmailMessage(
        subject=_("Application %(reference)s: %(outcome)s") % {"reference": application, "outcome": outcome},
        body=render_to_string("letters/mail.txt", context),
        to=[recipient],
        reply_to=[letterhead.email] if letterhead and letterhead.email else [],
    )


def note_mailing(mailing: Mailing) -> None:
    """Note in the timeline that the letter has been mailed to this recipient."""
    record(
        mailing.letter.decision.application,
        Kind.MAIL,
        user=None,
        now=timezone.now(),
        recipient=mailing.recipient,
        about=Kind.LETTER_ISSUED.value,
    )
