"""What the full editor and the house form both do with a request: resume, check and submit a draft."""

import re
from datetime import datetime
from typing import Any, Protocol

from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone

from apps.accounts.access import SignedInRequest
from apps.applications.models import Application, Draft, Event
from apps.applications.selectors import latest_revision
from apps.applications.services import Submission
from apps.assessments.models import Precheck
from apps.pages.apply import drafts
from apps.pages.apply.forms import DRAFT_NAME, DraftFileForm, RevisionForm, TechnicalData


class FilledForm(Protocol):
    """Either of the two forms."""

    data: QueryDict
    revision: RevisionForm | None

    def technical(self) -> TechnicalData | None: ...

    def submission(self) -> Submission | None: ...


def draft_to_resume(request: SignedInRequest, revises: Application | None) -> Draft | None:
    """The user's latest draft of this revision or, for a new application, the one that the address names."""
    stored = request.user.drafts.filter(revises=revises).order_by("pk")
    if revises:
        return stored.last()
    token = request.GET.get("draft", "")
    return stored.filter(token=token).first() if re.fullmatch(DRAFT_NAME, token) else None


def typed_in(draft: Draft | None) -> QueryDict | None:
    """What the draft holds. None without a draft, or if only a file was attached so far."""
    return QueryDict(draft.data, mutable=True) if draft and draft.data else None


def slot_of(request: SignedInRequest, data: QueryDict, revises: Application | None) -> drafts.DraftSlot:
    """Where the form with these data keeps its draft. Raises `BadRequest` if they name none."""
    token = str(data.get("token", ""))
    if not re.fullmatch(DRAFT_NAME, token):
        raise BadRequest
    return drafts.DraftSlot(request.user, token, revises.pk if revises else None)


def submit(
    slot: drafts.DraftSlot, form: FilledForm, revises: Application | None, now: datetime
) -> str | None:
    """Submit the form, and return the address of the next page. Returns None if the form has faults.

    A new application leads to its receipt, and a revision back to its application.
    """
    submission = form.submission()
    if submission is None:
        return None
    if revises and form.revision:
        drafts.submit_revision(slot, revises, submission, **form.revision.cleaned_data, now=now)
        return revises.get_absolute_url()
    return reverse("receipt", args=[drafts.submit_draft(slot, submission, now=now).pk])


def after_latest_revision(data: QueryDict, revises: Application) -> QueryDict:
    """The data as they were typed, such that sending them again replaces the revision that came between."""
    warned = data.copy()
    warned["after"] = str(latest_revision(revises).number)
    return warned


def current_precheck(draft: Draft | None, form: FilledForm) -> Precheck | None:
    """The draft's latest pre-check, if it was made of the form's data and of the grid as it stands now."""
    if draft is None or not draft.prechecks.exists():
        return None
    technical = form.technical()
    return drafts.current_precheck(draft, technical) if technical else None


def reloaded_at(address: str, anchor: str) -> str:
    """A draft's address, such that a browser loads it anew and goes to the anchor."""
    # A browser reloads the page only if more than the anchor differs.
    return f"{address}&saved={timezone.now():%M%S%f}#{anchor}"


def page_context(slot: drafts.DraftSlot, revises: Application | None) -> dict[str, Any]:
    """What either form's page shows besides its inputs."""
    draft = slot.stored()
    return {
        "revises": revises,
        "request_text": revises and revises.events.filter(kind=Event.Kind.INFORMATION_REQUESTED).last(),
        "slot": slot,
        "file_form": DraftFileForm(),
        "files": draft.attachments.defer("content") if draft else (),
    }


def house_address(revises: Application | None, token: str) -> str:
    """The address of a draft in the house form."""
    page = reverse("revise-house", args=[revises.pk]) if revises else reverse("apply-house")
    return f"{page}?draft={token}"
