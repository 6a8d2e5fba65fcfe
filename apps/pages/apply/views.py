"""The full editor, in which an installer applies for anything, or revises it."""

from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Application, Draft
from apps.applications.workflow import ConflictError
from apps.assessments.disclosure import disclosed_remedy
from apps.assessments.services import changed_by
from apps.core.memory import collector_paused
from apps.installations.diagram import diagram
from apps.installations.forms import typed_so_far
from apps.pages.application.views import visible_application
from apps.pages.apply import drafts, sending
from apps.pages.apply.forms import ApplicationForm, blank_data, data_of, with_document
from apps.pages.apply.prechecks import precheck_context
from apps.pages.apply.subjects import number_of
from apps.pages.house.conversion import house_of, is_house
from apps.studies.lookup import all_parts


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


@collector_paused()
def _page(
    request: SignedInRequest, *, start: Application | None, revises: Application | None
) -> HttpResponse:
    """Handle a posted form, or else show it filled from a draft, from `start`, or with nothing.

    What the house form has written, or can hold without loss, is opened there.
    """
    if request.method == "POST":
        return _posted(request, revises)
    draft = sending.draft_to_resume(request, revises)
    typed = sending.typed_in(draft)
    if draft and typed and is_house(typed):
        return redirect(sending.house_address(revises, draft.token))
    if start and not typed and house_of(start):
        return redirect("revise-house" if revises else "copy-house", start.pk)
    data = typed or (data_of(start) if start else blank_data())
    if draft:
        data["token"] = draft.token
    form = ApplicationForm(data, revises)
    precheck = None
    if draft and draft.prechecks.exists():
        precheck = sending.current_precheck(draft, form)
        if precheck is None:  # looking for it may have marked the gaps as faults
            form = ApplicationForm(data, revises)
    form.excuse_gaps(technical=True)
    return _render(request, form, revises, **precheck_context(precheck, request.user))


def _posted(request: SignedInRequest, revises: Application | None) -> HttpResponse:
    """Do what the pressed button asks for: fill in an example, run a pre-check, or submit.

    If that cannot be done, the form is shown again with the reasons.
    """
    data = request.POST
    now = timezone.now()
    slot = sending.slot_of(request, data, revises)
    form = ApplicationForm(data, revises)
    try:
        for part in all_parts().values():
            if example := part.examples.get(data.get("plant", "")):
                draft = slot.save(with_document(data, part, example.description), now=now)
                return redirect(sending.reloaded_at(draft.get_absolute_url(), f"part-{number_of(part)}"))
        if "precheck" in data or "remedy" in data:
            if checked := save_and_queue_precheck(slot, form, revises):
                return redirect(sending.reloaded_at(checked.get_absolute_url(), "precheck"))
            form.excuse_gaps(technical=False)
            problems = [_("The check needs the marked fields.")]
        else:
            if next_page := sending.submit(slot, form, revises, now):
                return redirect(next_page)
            problems = [_("Nothing was sent yet. Correct the marked fields and submit again.")]
        slot.save(data, now=now)
    except PermissionDenied as error:
        problems = [str(error)]
    except ValidationError as error:
        problems = error.messages
        if revises and isinstance(error, ConflictError):
            form = ApplicationForm(sending.after_latest_revision(data, revises), revises)
    return _render(request, form, revises, problems=problems)


def save_and_queue_precheck(
    slot: drafts.DraftSlot, form: ApplicationForm, revises: Application | None
) -> Draft | None:
    """Save the draft, queue its pre-check and return it. Returns None if faults prevent the check.

    A remedy that was chosen is first written into the draft, if the check that offered it is still current.
    """
    now = timezone.now()
    data = form.data
    draft = slot.save(data, now=now)
    earlier = sending.current_precheck(draft, ApplicationForm(data, revises)) if "remedy" in data else None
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


def _render(
    request: SignedInRequest, form: ApplicationForm, revises: Application | None, **more: Any
) -> HttpResponse:
    slot = sending.slot_of(request, form.data, revises)
    context = {
        **sending.page_context(slot, revises),
        "form": form,
        "address": Draft(token=slot.token, revises=revises).get_absolute_url(),
        "diagram": diagram(typed_so_far(form.plant.form), form.point.nominal_kv if form.point else None),
    }
    return render(request, "pages/apply/apply.html", context | more)
