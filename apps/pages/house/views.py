"""The two pages for a house or small business: the questions, and then the answers to check and submit."""

from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Application
from apps.applications.workflow import ConflictError
from apps.assessments.disclosure import disclosed_remedy
from apps.assessments.services import changed_by
from apps.core.language import Language
from apps.pages.application.views import visible_application
from apps.pages.apply import drafts, sending
from apps.pages.apply.forms import ApplicationForm
from apps.pages.apply.prechecks import precheck_context
from apps.pages.apply.views import save_and_queue_precheck
from apps.pages.house import answers
from apps.pages.house.conversion import blank_house, editor_data, house_of, is_house, with_plant
from apps.pages.house.forms import HouseForm

_CHECK_PAGE = "&page=check"  # what follows a draft's address


@allow(Role.INSTALLER)
def apply(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """The form for a new house. With `pk`, it starts from a copy of that application."""
    original = None if pk is None else visible_application(request, pk)
    return _page(request, start=original, revises=None)


@allow(Role.INSTALLER)
def revise(request: SignedInRequest, pk: int) -> HttpResponse:
    """The form for a new revision of a house, which starts from its latest one."""
    application = visible_application(request, pk)
    return _page(request, start=application, revises=application)


def _page(
    request: SignedInRequest, *, start: Application | None, revises: Application | None
) -> HttpResponse:
    """Handle a posted form, or else show it filled from a draft, from `start`, or with nothing.

    What the full editor has written, or only it can hold, is opened there.
    """
    if request.method == "POST":
        return _posted(request, revises)
    draft = sending.draft_to_resume(request, revises)
    data = sending.typed_in(draft)
    if draft and data and not is_house(data):
        return redirect(draft)
    if start and not data:
        data = house_of(start)
        if data is None:
            return redirect("revise" if revises else "copy-application", start.pk)
    data = data or blank_house()
    if draft:
        data["token"] = draft.token
    form = HouseForm(data, revises)
    if draft and request.GET.get("page") == "check":
        return _answers_or_faults(request, form, revises)
    form.excuse_gaps()
    return _render(request, "pages/house/questions.html", form, revises)


def _posted(request: SignedInRequest, revises: Application | None) -> HttpResponse:
    """Do what the pressed button asks for. If that cannot be done, a page gives the reasons."""
    data = request.POST
    slot = sending.slot_of(request, data, revises)
    form = HouseForm(data, revises)
    problems: list[str] = []
    try:
        if next_page := _take_step(slot, form, revises):
            return redirect(next_page)
    except PermissionDenied as error:
        problems = [str(error)]
    except ValidationError as error:
        problems = error.messages
        if revises and isinstance(error, ConflictError):
            form = HouseForm(sending.after_latest_revision(data, revises), revises)
    return _answers_or_faults(request, form, revises, problems=problems)


def _take_step(slot: drafts.DraftSlot, form: HouseForm, revises: Application | None) -> str | None:
    """Submit the form, or else save it and go on. Returns the next page's address, or None for faults."""
    now = timezone.now()
    step = form.data.get("step")
    if step == "submit" and (next_page := sending.submit(slot, form, revises, now)):
        return next_page
    if step == "editor":
        return slot.save(editor_data(form), now=now).get_absolute_url()
    if "remedy" in form.data:
        remedied = _with_the_remedy(slot, form, revises)
        if remedied is None:
            return _remedy_in_the_editor(slot, form, revises)
        form, step = remedied, "precheck"
    draft = slot.save(form.data, now=now)
    technical = form.technical()
    if technical is None or form.submission() is None:
        return None
    check_page = sending.house_address(revises, slot.token) + _CHECK_PAGE
    if step == "precheck":
        drafts.queue_precheck(draft, technical, now=now)
        return sending.reloaded_at(check_page, "precheck")
    return check_page


def _with_the_remedy(
    slot: drafts.DraftSlot, form: HouseForm, revises: Application | None
) -> HouseForm | None:
    """The form with the chosen remedy, or None if a house form cannot hold that.

    If the check that offered it is no longer current, the form stays as it is, to be checked again.
    """
    precheck = sending.current_precheck(slot.stored(), form)
    remedy = disclosed_remedy(precheck, str(form.data["remedy"])) if precheck else None
    if remedy is None:
        return form
    _part, plant = changed_by(remedy)
    data = with_plant(form.data, plant, revises)
    return HouseForm(data, revises) if data else None


def _remedy_in_the_editor(slot: drafts.DraftSlot, form: HouseForm, revises: Application | None) -> str | None:
    """Go on in the full editor with a remedy that adds what a house form cannot hold."""
    data = editor_data(form)
    data["remedy"] = str(form.data["remedy"])
    draft = save_and_queue_precheck(slot, ApplicationForm(data, revises), revises)
    return sending.reloaded_at(draft.get_absolute_url(), "precheck") if draft else None


def _answers_or_faults(
    request: SignedInRequest, form: HouseForm, revises: Application | None, **more: Any
) -> HttpResponse:
    """The page "Check your answers" or, while any of them is wrong or missing, the questions again."""
    submission = form.submission()
    if submission is None:
        return _render(request, "pages/house/questions.html", form, revises, faults=form.problems(), **more)
    draft = sending.slot_of(request, form.data, revises).stored()
    files = [each.name for each in draft.attachments.defer("content")] if draft else []
    rows = [
        *answers.party_rows(submission.customer, submission.site),
        *answers.plant_rows(form),
        answers.point_row(submission.point),
        answers.Row(_("Attachments"), files or [_("None")], "sending"),
        answers.Row(_("Language of the letter"), [Language(submission.language).label], "sending"),
    ]
    if form.revision and (message := form.revision.cleaned_data["text"]):
        rows.append(answers.Row(_("Message to the engineer"), message.splitlines(), "sending"))
    context = {
        "rows": rows,
        "kept": _kept_inputs(form.data),
        "can_precheck": submission.point is not None,
        **precheck_context(sending.current_precheck(draft, form), request.user),
    }
    return _render(request, "pages/house/check.html", form, revises, **context, **more)


def _kept_inputs(data: QueryDict) -> list[tuple[str, object]]:
    """The page sends again what it shows, so that no other tab can change what is submitted."""
    return [(name, value) for name, value in data.items() if name not in drafts.NOT_KEPT]


def _render(
    request: SignedInRequest, template: str, form: HouseForm, revises: Application | None, **more: Any
) -> HttpResponse:
    slot = sending.slot_of(request, form.data, revises)
    address = sending.house_address(revises, slot.token)
    context = {"form": form, "address": address, "check_address": address + _CHECK_PAGE}
    return render(request, template, sending.page_context(slot, revises) | context | more)
