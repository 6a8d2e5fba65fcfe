"""The page on which an installer applies or revises."""

import re
from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied, ValidationError
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Application, Draft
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
    """With `pk`, it starts from a copy of that application."""
    return _page(request, None if pk is None else visible_application(request, pk), None)


@allow(Role.INSTALLER)
def revise(request: SignedInRequest, pk: int) -> HttpResponse:
    application = visible_application(request, pk)
    return _page(request, application, application)


def _page(request: SignedInRequest, start: Application | None, revises: Application | None) -> HttpResponse:
    if request.method == "POST":
        return _posted(request, revises)
    stored = request.user.drafts.filter(revises=revises).order_by("pk")
    wanted = request.GET.get("draft", "")
    draft = (
        stored.last()
        if revises
        else stored.filter(token=wanted).first()
        if re.fullmatch(DRAFT_NAME, wanted)
        else None
    )
    data = data_of(start) if start else blank_data()
    if draft:
        data = QueryDict(draft.data, mutable=True) if draft.data else data
        data["token"] = draft.token
    form = ApplicationForm(data, revises)
    form.excuse_gaps(technical=True)
    return _render(request, form, revises, **precheck_context(_precheck(draft, data, revises), request.user))


def _posted(request: SignedInRequest, revises: Application | None) -> HttpResponse:
    data, now = request.POST, timezone.now()
    if not re.fullmatch(DRAFT_NAME, data.get("token", "")):
        raise BadRequest
    slot = drafts.DraftSlot(request.user, str(data["token"]), revises.pk if revises else None)
    form = ApplicationForm(data, revises)
    problems = [_("Nothing was sent yet. Correct the marked fields and submit again.")]
    try:
        if plant := PLANTS.get(data.get("plant", "")):
            return redirect(
                _at(slot.save(with_document(data, PLANT, plant.description), now=now), "connection")
            )
        if "precheck" in data or "remedy" in data:
            if checked := _check(slot, form, revises):
                return redirect(_at(checked, "precheck"))
            form.excuse_gaps(technical=False)
            problems = [_("The check needs the marked fields.")]
        elif submission := form.submission():
            if revises and form.revision:
                drafts.submit_revision(slot, revises, submission, **form.revision.cleaned_data, now=now)
            return redirect(revises or drafts.submit_draft(slot, submission, now=now))
        slot.save(data, now=now)
    except PermissionDenied as error:
        problems = [str(error)]
    except ValidationError as error:
        problems = error.messages
        if revises and isinstance(error, ConflictError):
            seen = data.copy()
            seen["after"] = str(latest_revision(revises).number)
            form = ApplicationForm(seen, revises)
    return _render(request, form, revises, problems=problems)


def _check(slot: drafts.DraftSlot, form: ApplicationForm, revises: Application | None) -> Draft | None:
    """With the remedy that was chosen, if the check that offered it is still current."""
    now, data = timezone.now(), form.data
    draft = slot.save(data, now=now)
    earlier = _precheck(draft, data, revises) if "remedy" in data else None
    if remedy := earlier and disclosed_remedy(earlier, str(data["remedy"])):
        form = ApplicationForm(with_document(data, *changed_by(remedy)), revises)
        slot.save(form.data, now=now)
    if technical := form.technical():
        drafts.queue_precheck(draft, technical, now=now)
    return draft if technical else None


def _precheck(draft: Draft | None, data: QueryDict, revises: Application | None) -> Precheck | None:
    if draft and draft.prechecks.exists() and (technical := ApplicationForm(data, revises).technical()):
        return drafts.current_precheck(draft, technical)
    return None


def _at(draft: Draft, anchor: str) -> str:
    # A browser reloads the page only if more than the anchor differs.
    return f"{draft.get_absolute_url()}&saved={timezone.now():%M%S%f}#{anchor}"


def _render(
    request: SignedInRequest, form: ApplicationForm, revises: Application | None, **more: Any
) -> HttpResponse:
    slot = drafts.DraftSlot(request.user, str(form.data["token"]), revises.pk if revises else None)
    draft, equipment = slot.stored(), form.plant.form.trees["equipment"].document()
    context = {
        "form": form,
        "revises": revises,
        "request_text": revises and revises.events.filter(kind="information_requested").last(),
        "slot": slot,
        "address": Draft(token=slot.token, revises=revises).get_absolute_url(),
        "plants": PLANTS,
        "file_form": DraftFileForm(),
        "files": draft.attachments.defer("content") if draft else (),
        "diagram": diagram(equipment, form.point.nominal_kv if form.point else None),
    }
    return render(request, "pages/apply/apply.html", context | more)
