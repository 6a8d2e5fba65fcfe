"""Keeping what an installer types, checking it, and handing it in."""

import string
from dataclasses import dataclass
from datetime import datetime, timedelta
from urllib.parse import quote_plus

from django.core import signing
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import QueryDict
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.backends import may_sign_in
from apps.accounts.models import User
from apps.accounts.selectors import second_factor_mark
from apps.applications import correspondence
from apps.applications.attachments import hand_in
from apps.applications.models import Application, Draft, Status
from apps.applications.selectors import with_operators_values
from apps.applications.services import Content, Submission, lock_applicant
from apps.applications.workflow import begin
from apps.assessments.cases import Cases, build_cases, surroundings_of
from apps.assessments.models import Precheck
from apps.assessments.services import revise
from apps.jobs import services as jobs
from apps.pages.apply.forms import TechnicalData
from apps.reviews.corrections import lock_applications_on, store_typed_parties
from apps.reviews.services import submit
from engine.readers.face import one_line

MOST_DRAFTS = 100  # of one user
MOST_DRAFTS_UNADMITTED = 5  # while the operator has not admitted their company
_MOST_RUNNING_PRECHECKS = 3  # of one user
_LONGEST_TITLE = 200
_NEVER_ESCAPED = f"{string.ascii_letters}{string.digits}_.-~".encode()
_KEY_LIFE = timedelta(days=7)
# Posted values that are not the form's content: its credentials, the button that was pressed, an upload.
NOT_KEPT = ("csrfmiddlewaretoken", "key", "plant", "remedy", "precheck", "step", "file")


@dataclass(frozen=True)
class DraftSlot:
    """Where one draft is kept. Its key lets a page whose session has ended write there, and nothing else."""

    user: User
    token: str
    revises_id: int | None

    @property
    def key(self) -> str:
        """The signed text that opens this slot for a week, or until the user's credentials change."""
        return signing.dumps([self.user.pk, _mark(self.user), self.token, self.revises_id], salt="draft")

    @classmethod
    def opened_by(cls, key: str) -> "DraftSlot":
        """The slot of a key.

        Raises `PermissionDenied` if the key is forged, too old or no longer the user's.
        """
        try:
            user_id, mark, token, revises_id = signing.loads(key, salt="draft", max_age=_KEY_LIFE)
        except signing.BadSignature:
            raise PermissionDenied from None
        user = User.objects.filter(pk=user_id).first()
        if user is None or not (user.is_installer and may_sign_in(user)):
            raise PermissionDenied
        if not constant_time_compare(mark, _mark(user)):
            raise PermissionDenied
        return cls(user, token, revises_id)

    def stored(self) -> Draft | None:
        """The draft in this slot, or None if nothing has been saved yet. Its data are left unread."""
        return self.user.drafts.filter(token=self.token, revises=self.revises_id).defer("data").first()

    def find_or_add_draft(self, now: datetime) -> Draft:
        """The draft in this slot, added if need be. Raises `ValidationError` if the user has too many."""
        if found := self.stored():
            return found
        most = MOST_DRAFTS if self.user.is_admitted else MOST_DRAFTS_UNADMITTED
        if self.user.drafts.count() >= most:
            message = ngettext(
                "You have %(count)d draft. Delete it first.",
                "You have %(count)d drafts. Delete some first.",
                most,
            )
            raise ValidationError(message % {"count": most})
        details = {"revises_id": self.revises_id, "saved_at": now}
        draft, _is_new = self.user.drafts.get_or_create(token=self.token, defaults=details)
        return draft

    def save(self, data: QueryDict, *, now: datetime) -> Draft:
        """Store the posted form in this slot, valid or not, and return its draft."""
        draft = self.find_or_add_draft(now)
        kept = data.copy()
        for name in NOT_KEPT:
            kept.pop(name, None)
        title = ", ".join(filter(None, (data.get("site-name"), data.get("customer-name"))))
        Draft.objects.filter(pk=draft.pk).update(
            data=_urlencoded(kept), title=one_line(title, _LONGEST_TITLE), saved_at=now
        )
        return draft


def _urlencoded(data: QueryDict) -> str:
    """What `data.urlencode()` gives. This sees much sooner that a long route has nothing to escape."""

    def escaped(text: str) -> str:
        raw = text.encode(data.encoding)
        return quote_plus(raw) if raw.translate(None, _NEVER_ESCAPED) else text

    return "&".join(
        f"{escaped(name)}={escaped(str(each))}" for name, values in data.lists() for each in values
    )


def _mark(user: User) -> str:
    """A digest that changes with the user's password, and when they set up a second factor."""
    return salted_hmac("draft", user.password + second_factor_mark(user), algorithm="sha256").hexdigest()[:16]


@transaction.atomic
def queue_precheck(draft: Draft, technical: TechnicalData, *, now: datetime) -> None:
    """Queue a pre-check of the draft in place of its finished ones.

    If the latest is still current, no new one is made, and that one is retried if it has failed.
    """
    lock_applicant(draft.user)
    if technical.lacks_point:
        raise ValidationError(_("The check needs a connection point. You can submit without one."))
    if latest := current_precheck(draft, technical):
        jobs.retry(latest, now=now)
        return
    running = Precheck.objects.filter(draft__user=draft.user, due_at__isnull=False)
    if running.count() >= _MOST_RUNNING_PRECHECKS:
        raise ValidationError(_("Your earlier checks are still running. Try again in a moment."))
    draft.prechecks.filter(due_at=None).delete()
    jobs.enqueue(Precheck(draft=draft, cases=_cases(draft, technical)), now=now)


def current_precheck(draft: Draft, technical: TechnicalData) -> Precheck | None:
    """The draft's latest pre-check, if neither the draft nor the grid has changed since."""
    if technical.lacks_point:
        return None
    latest = draft.prechecks.order_by("pk").last()
    return latest if latest and latest.cases == _cases(draft, technical) else None


def _cases(draft: Draft, technical: TechnicalData) -> Cases:
    """The cases that a submission of the draft would give."""
    parts = with_operators_values(draft.revises, technical.parts)
    return build_cases(parts, surroundings_of(draft.revises, technical.point))


@transaction.atomic
def submit_draft(slot: DraftSlot, submission: Submission, *, now: datetime) -> Application:
    """Open the application that the form describes, give it the draft's files, and delete the draft."""
    application = submit(submission, user=slot.user, now=now)
    _hand_in_and_delete(slot, application, now)
    return application


@transaction.atomic
def submit_revision(
    slot: DraftSlot, application: Application, submission: Submission, *, after: int, text: str, now: datetime
) -> None:
    """Revise the application to what the form holds, give it the draft's files, and delete the draft.

    `after` is the number of the revision that the form started from, and `text` a message to the engineer.
    """
    user = slot.user
    lock_applicant(user)
    lock_applications_on(application.installation.customer)
    application = begin(application, "revise", user=user, version=None)
    typed = {"customer": submission.customer, "site": submission.site}
    site = store_typed_parties(application, typed, user=user, now=now)
    content = Content(site, typed, submission.point, submission.parts)
    is_new = revise(application, content, text=text, after=after, user=user, now=now)
    if not is_new:
        _send_without_revision(slot, application, text, now)
    Application.objects.filter(pk=application.pk).update(language=submission.language)
    _hand_in_and_delete(slot, application, now)


def _send_without_revision(slot: DraftSlot, application: Application, text: str, now: datetime) -> None:
    """Take a form in which no value has changed as the answer to an open request, or else as a message."""
    application.refresh_from_db()
    if application.status == Status.INFORMATION_REQUESTED:
        draft = slot.stored()
        if not text and not (draft and draft.attachments.exists()):
            raise ValidationError(_("Nothing has changed. Change a value, attach a file or write a message."))
        correspondence.answer(application, text=text, user=slot.user, now=now)
    elif text:
        was_sent_before = application.events.filter(user=slot.user, text=text.strip()).exists()
        if not was_sent_before:
            correspondence.send_message(application, text=text, user=slot.user, now=now)


def _hand_in_and_delete(slot: DraftSlot, application: Application, now: datetime) -> None:
    if draft := slot.stored():
        hand_in(draft, application, now=now)
        draft.delete()
