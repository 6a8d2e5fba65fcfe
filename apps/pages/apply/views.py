"""The page on which an installer applies or revises."""

import re
from datetime import datetime
from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied, ValidationError
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Application, Draft, Event
from apps.applications.selectors import latest_revision
from apps.applications.workflow import ConflictError
from apps.assessments.disclosure import disclosed_remedy
from apps.assessments.models import Precheck
from apps.assessments.services import changed_by
from apps.installations.diagram import diagram
from apps.installations.plants import PLANTS
from apps.pages.application.views import visible_application
from apps.pages.apply import drafts
from apps.pages.apply.forms import (
    DRAFT_NAME,
    ApplicationForm,
    DraftFileForm,
    blank_data,
    data_of,
    with_document,
)
from apps.pages.apply.prechecks import precheck_context
from apps.studies.parts import PLANT


@allow(Role.INSTALLER)
def apply(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """The form for a new application. With `pk`, it starts from a copy of that application."""
    original = None if pk is None else visible_application(request, pk)
    return _page(request, start=original, revises=None)


@allow(Role.INSTALLER)
def revise(request: SignedInRequest, pk: int) -> HttpResponse:
    """The form for a new revision of an application, which starts from its latest one."""
    application = visible_application(request, pk)
    return _page(request, start=application, revises=application)


def _page(
    request: SignedInRequest, *, start: Application | None, revises: Application | None
) -> HttpResponse:
    """Handle a posted form, or else show it filled from a draft, from `start`, or with nothing."""
    if request.method == "POST":
        return _posted(request, revises)
    draft = _draft_to_resume(request, revises)
    data = data_of(start) if start else blank_data()
    if draft:
        if draft.data:  # it has none if only a file was attached so far
            data = QueryDict(draft.data, mutable=True)
        data["token"] = draft.token
    form = ApplicationForm(data, revises)
    form.excuse_gaps(technical=True)
    precheck = _current_precheck(draft, data, revises)
    return _render(request, form, revises, **precheck_context(precheck, request.user))


def _draft_to_resume(request: SignedInRequest, revises: Application | None) -> Draft | None:
    """The user's latest draft of this revision or, for a new application, the one that the address names."""
    stored = request.user.drafts.filter(revises=revises).order_by("pk")
    if revises:
        return stored.last()
    token = request.GET.get("draft", "")
    return stored.filter(token=token).first() if re.fullmatch(DRAFT_NAME, token) else None


def _posted(request: SignedInRequest, revises: Application | None) -> HttpResponse:
    """Do what the pressed button asks for: fill in a typical plant, run a pre-check, or submit.

    If that cannot be done, the form is shown again with the reasons.
    """
    data = request.POST
    now = timezone.now()
    if not re.fullmatch(DRAFT_NAME, data.get("token", "")):
        raise BadRequest
    slot = _slot_of(request, data, revises)
    form = ApplicationForm(data, revises)
    try:
        if plant := PLANTS.get(data.get("plant", "")):
            draft = slot.save(with_document(data, PLANT, plant.description), now=now)
            return redirect(_address_of(draft, "connection"))
        if "precheck" in data or "remedy" in data:
            if checked := _save_and_queue_precheck(slot, form, revises):
                return redirect(_address_of(checked, "precheck"))
            form.excuse_gaps(technical=False)
            problems = [_("The check needs the marked fields.")]
        else:
            if application := _submit(slot, form, revises, now):
                return redirect(application)
            problems = [_("Nothing was sent yet. Correct the marked fields and submit again.")]
        slot.save(data, now=now)
    except PermissionDenied as error:
        problems = [str(error)]
    except ValidationError as error:
        problems = error.messages
        if revises and isinstance(error, ConflictError):
            form = _form_after_latest_revision(data, revises)
    return _render(request, form, revises, problems=problems)


def _submit(
    slot: drafts.DraftSlot, form: ApplicationForm, revises: Application | None, now: datetime
) -> Application | None:
    """Submit the form as a new application or as a revision. Returns None if the form has faults."""
    submission = form.submission()
    if submission is None:
        return None
    if revises and form.revision:
        drafts.submit_revision(slot, revises, submission, **form.revision.cleaned_data, now=now)
        return revises
    return drafts.submit_draft(slot, submission, now=now)


def _form_after_latest_revision(data: QueryDict, revises: Application) -> ApplicationForm:
    """The form as it was typed, such that sending it again replaces the revision that came in between."""
    warned = data.copy()
    warned["after"] = str(latest_revision(revises).number)
    return ApplicationForm(warned, revises)


def _save_and_queue_precheck(
    slot: drafts.DraftSlot, form: ApplicationForm, revises: Application | None
) -> Draft | None:
    """Save the draft, queue its pre-check and return it. Returns None if faults prevent the check.

    A remedy that was chosen is first written into the draft, if the check that offered it is still current.
    """
    now = timezone.now()
    data = form.data
    draft = slot.save(data, now=now)
    earlier = _current_precheck(draft, data, revises) if "remedy" in data else None
    remedy = disclosed_remedy(earlier, str(data["remedy"])) if earlier else None
    if remedy:
        part, document = changed_by(remedy)
        form = ApplicationForm(with_document(data, part, document), revises)
        slot.save(form.data, now=now)
    technical = form.technical()
    if technical is None:
        return None
    drafts.queue_precheck(draft, technical, now=now)
    return draft


def _current_precheck(draft: Draft | None, data: QueryDict, revises: Application | None) -> Precheck | None:
    """The draft's latest pre-check, if it was made of these data and of the grid as it stands now."""
    if draft is None or not draft.prechecks.exists():
        return None
    technical = ApplicationForm(data, revises).technical()
    return drafts.current_precheck(draft, technical) if technical else None


def _slot_of(request: SignedInRequest, data: QueryDict, revises: Application | None) -> drafts.DraftSlot:
    return drafts.DraftSlot(request.user, str(data["token"]), revises.pk if revises else None)


def _address_of(draft: Draft, anchor: str) -> str:
    # A browser reloads the page only if more than the anchor differs.
    return f"{draft.get_absolute_url()}&saved={timezone.now():%M%S%f}#{anchor}"


def _render(
    request: SignedInRequest, form: ApplicationForm, revises: Application | None, **more: Any
) -> HttpResponse:
    slot = _slot_of(request, form.data, revises)
    draft = slot.stored()
    equipment = form.plant.form.trees["equipment"].document()
    context = {
        "form": form,
        "revises": revises,
        "request_text": revises and revises.events.filter(kind=Event.Kind.INFORMATION_REQUESTED).last(),
        "slot": slot,
        "address": Draft(token=slot.token, revises=revises).get_absolute_url(),
        "plants": PLANTS,
        "file_form": DraftFileForm(),
        "files": draft.attachments.defer("content") if draft else (),
        "diagram": diagram(equipment, form.point.nominal_kv if form.point else None),
    }
    return render(request, "pages/apply/apply.html", context | more)
