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


def queue_letter(decision: Decision, *, now: datetime) -> Letter:
    code = "-".join("".join(secrets.choice(_CODE_SIGNS) for _sign in range(5)) for _group in range(4))
    return jobs.enqueue(
        Letter(decision=decision, letterhead=find_or_add_letterhead_copy(), code=code), now=now
    )


def find_or_add_letterhead_copy() -> LetterheadCopy:
    letterhead = required_letterhead()
    details = {field.name: getattr(letterhead, field.name) for field in OperatorDetails._meta.fields}
    return LetterheadCopy.objects.filter(**details).first() or LetterheadCopy.objects.create(**details)


def render_letter(letter: Letter) -> dict[str, Any]:
    try:
        letterhead = letter.letterhead or find_or_add_letterhead_copy()
    except ConflictError as error:
        raise jobs.JobError(error.message) from None
    pdf = signed(letter_pdf(letter.decision, letterhead, letter.code))
    return {"letterhead_id": letterhead.pk, "pdf": pdf, "sha256": hashlib.sha256(pdf).hexdigest()}


def issue_letter(letter: Letter) -> None:
    application, now = letter.decision.application, timezone.now()
    record(
        application, Kind.LETTER_ISSUED, user=None, now=now, letter=letter.pk, outcome=letter.decision.outcome
    )
    for each in applicants_of(application):
        jobs.enqueue(Mailing(letter=letter, recipient=each.email), now=now)


def send_mailing(mailing: Mailing) -> dict[str, Any]:
    letter, letterhead = mailing.letter, mailing.letter.letterhead
    application = letter.decision.application
    with speaking(letter.decision.language):
        outcome = Status(letter.decision.outcome).label
        context = {
            "application": application,
            "parties": letter.decision.assessment.revision.parties,
            "outcome": outcome,
            "letterhead": letterhead,
            "url": settings.BASE_URL + application.get_absolute_url(),
        }
        message = EmailMessage(
            subject=_("Application %(reference)s: %(outcome)s")
            % {"reference": application, "outcome": outcome},
            body=render_to_string("letters/mail.txt", context),
            to=[mailing.recipient],
            reply_to=[letterhead.email] if letterhead and letterhead.email else [],
        )
    message.attach(letter.file_name, bytes(letter.pdf), "application/pdf")
    hand_over(message, mailing)
    return {}


def note_mailing(mailing: Mailing) -> None:
    application, now = mailing.letter.decision.application, timezone.now()
    record(
        application,
        Kind.MAIL,
        user=None,
        now=now,
        recipient=mailing.recipient,
        about=Kind.LETTER_ISSUED.value,
    )
