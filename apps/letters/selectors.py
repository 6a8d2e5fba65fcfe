"""Queries about letters and the letterhead. Nothing here writes."""

from django.db.models import QuerySet, TextChoices
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.selectors import applications_for
from apps.applications.workflow import ConflictError
from apps.assessments.models import Outcome
from apps.core.prepared import prepared
from apps.letters.models import Letter, Letterhead, Mailing


class Standing(TextChoices):
    """What a letter is worth today, as the page that verifies it says."""

    VALID = "valid", _("The approval is valid.")
    EXPIRED = "expired", _("The approval has expired.")
    SUPERSEDED = "superseded", _("A later letter has replaced it.")
    REVOKED = "revoked", _("The approval has been revoked.")
    WITHDRAWN = "withdrawn", _("The approval has been given up.")
    NO_APPROVAL = "no_approval", _("It is no approval, and permits nothing.")


def required_letterhead() -> Letterhead:
    """The letterhead. Raises `ConflictError` if there is none, since no letter can be written without it."""
    letterhead = Letterhead.objects.first()
    if letterhead is None:
        raise ConflictError(
            str(_("There is no letterhead yet. An administrator must enter it.")), "no_letterhead"
        )
    return letterhead


def letters_of(application: Application) -> list[Letter]:
    """An application's letters, written or not, oldest first and without their PDFs."""
    return _letters_of(application.pk)


@prepared
def _letters_of(application_id: int) -> QuerySet[Letter]:
    letters = Letter.objects.filter(decision__application=application_id)
    return letters.select_related("decision").defer("pdf").order_by("pk")


def latest_mailing(letter: Letter) -> Mailing | None:
    """The last attempt to send the letter, or None if there was none."""
    return _latest_mailing.first(letter.pk)


@prepared
def _latest_mailing(letter_id: int) -> QuerySet[Mailing]:
    return Mailing.objects.filter(letter=letter_id).order_by("-pk")[:1]


def has_letterhead() -> bool:
    """Whether an administrator has entered the letterhead."""
    return bool(_letterhead_ids())


@prepared
def _letterhead_ids() -> QuerySet[Letterhead, int]:
    return Letterhead.objects.values_list("pk", flat=True)


def issued_letters() -> QuerySet[Letter]:
    """All letters that have been written, with what `standing_of` needs and without their PDFs."""
    letters = Letter.objects.filter(state=Letter.State.DONE).defer("pdf")
    return letters.select_related("decision__application").prefetch_related(
        "decision__application__decisions"
    )


def letters_for(user: User) -> QuerySet[Letter]:
    """The issued letters that a user may download."""
    return issued_letters().filter(decision__application__in=applications_for(user).values("pk"))


def standing_of(letter: Letter) -> Standing:
    """Whether the letter is a valid approval today and, if it is not, why."""
    decision = letter.decision
    application = decision.application
    # Filtered here and not in the database, since `issued_letters` has fetched the decisions.
    later = [each for each in application.decisions.all() if each.pk > decision.pk]
    if later:
        successor = min(later, key=lambda each: each.pk)
        return Standing.REVOKED if successor.outcome == Outcome.REVOKED else Standing.SUPERSEDED
    if not decision.approves:
        return Standing.NO_APPROVAL
    if not application.approval_stands:
        return Standing.WITHDRAWN
    return Standing.EXPIRED if application.has_expired else Standing.VALID
