"""The list of applications and its export, the dashboard, and the pages of the standard conditions."""

from typing import Literal, assert_never

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Status
from apps.applications.selectors import applications_for
from apps.assessments.models import ConditionText
from apps.core.forms import ModelForm
from apps.core.pages import edit_page
from apps.core.paging import PAGE_SIZE, page_of
from apps.core.spreadsheets import csv_file, xlsx_file
from apps.pages.queue.dashboard import dashboard_of
from apps.pages.queue.export import MOST_ROWS, rows_of
from apps.pages.queue.queue import SHOWN_COLUMNS, QueueForm
from apps.pages.queue.rows import ids_among, rows_for, stale_in_review
from apps.pages.queue.tabs import tally_of


class ConditionTextForm(ModelForm):
    """A standard condition in one language."""

    class Meta:
        model = ConditionText
        fields = ["title", "language", "text"]


@allow(*Role)
@require_GET
def home(request: SignedInRequest) -> HttpResponse:
    """The list of applications, with an installer's drafts. Administrators go on to the set-up page."""
    user = request.user
    if user.is_administrator:
        return redirect("setup")
    today = timezone.localdate()
    form = QueueForm.for_page(request.GET.dict(), user=user)
    shown = form.applications(today).select_related(None).select_related("company", "point__area", "assignee")
    page = page_of(shown.only(*SHOWN_COLUMNS), request)
    rows = rows_for(user, page.rows)
    drafts = user.drafts.defer("data").select_related("revises").order_by("-saved_at")
    context = {
        "form": form,
        "page": page,
        "rows": rows,
        "tally": tally_of(form, today),
        "offers_batch": user.is_engineer and any(each.can_be_ticked for each in rows),
        "may_be_stale": [each.pk for each in page.rows if each.status == Status.SUBMITTED and each.verdict],
        "drafts": drafts if user.is_installer else (),
    }
    return render(request, "pages/queue/queue.html", context)


@allow(Role.ENGINEER, Role.INSTALLER)
@require_GET
def stale_marks(request: SignedInRequest) -> HttpResponse:
    """The marks for those rows of a list whose assessment is stale.

    Finding them builds a case for each connection point, so the list asks for them once it is shown.
    """
    asked_for = ids_among(request.GET.getlist("case"), PAGE_SIZE)
    visible = applications_for(request.user).filter(pk__in=asked_for).values_list("pk", flat=True)
    stale = stale_in_review(list(visible))
    return render(request, "pages/queue/stale_marks.html", {"stale": stale})


@allow(Role.ENGINEER)
@require_GET
def export(request: SignedInRequest, kind: Literal["csv", "xlsx"]) -> HttpResponseBase:
    """The filtered list as a spreadsheet. If it is too long, the list is shown again with a message."""
    form = QueueForm(request.GET.dict(), user=request.user)
    applications = form.applications(timezone.localdate())
    if applications.count() > MOST_ROWS:
        message = ngettext(
            "An export holds up to %(count)d row. Narrow the filters.",
            "An export holds up to %(count)d rows. Narrow the filters.",
            MOST_ROWS,
        )
        messages.error(request, message % {"count": MOST_ROWS})
        return redirect(f"{reverse('home')}?{form.query()}")
    rows = rows_of(applications)
    match kind:
        case "csv":
            file = csv_file(rows)
        case "xlsx":
            file = xlsx_file([(_("Applications"), rows)])
        case _:
            assert_never(kind)
    return FileResponse(file, as_attachment=True, filename=f"applications-{timezone.localdate()}.{kind}")


@allow(Role.ENGINEER)
@require_GET
def dashboard(request: SignedInRequest) -> HttpResponse:
    """The page with the engineers' load, the most urgent applications and the time to a decision."""
    return render(request, "pages/queue/dashboard.html", dashboard_of(request.user, timezone.localdate()))


@allow(Role.ENGINEER)
@require_GET
def condition_texts(request: SignedInRequest) -> HttpResponse:
    """The list of standard conditions."""
    return render(request, "pages/queue/condition_texts.html", {"texts": ConditionText.objects.all()})


@allow(Role.ENGINEER)
def edit_condition_text(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """The page that edits a standard condition or, without `pk`, adds one."""
    text = None if pk is None else get_object_or_404(ConditionText, pk=pk)
    title = text.title if text else _("New condition text")
    return edit_page(request, ConditionTextForm, text, title=title, back="condition-texts")


@allow(Role.ENGINEER)
@require_POST
def delete_condition_text(request: SignedInRequest, pk: int) -> HttpResponse:
    """Delete a standard condition. Decisions that have used it keep their copy."""
    ConditionText.objects.filter(pk=pk).delete()
    return redirect("condition-texts")
