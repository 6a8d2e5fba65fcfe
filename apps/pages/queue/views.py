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
from apps.assessments.models import Assessment, ConditionText
from apps.core.forms import ModelForm
from apps.core.pages import edit_page
from apps.core.paging import page_of
from apps.core.spreadsheets import csv_file, xlsx_file
from apps.pages.queue.dashboard import dashboard_of
from apps.pages.queue.export import MOST_ROWS, rows_of
from apps.pages.queue.queue import SHOWN_COLUMNS, QueueForm


class ConditionTextForm(ModelForm):
    class Meta:
        model = ConditionText
        fields = ["title", "language", "text"]


@allow(*Role)
@require_GET
def home(request: SignedInRequest) -> HttpResponse:
    if request.user.is_administrator:
        return redirect("areas")
    form = QueueForm(request.GET.dict(), user=request.user)
    found = form.applications(timezone.localdate()).select_related(None)
    page = page_of(found.select_related("company", "point__area", "assignee").only(*SHOWN_COLUMNS), request)
    unassessed = Assessment.objects.filter(
        revision__application__in=[each.pk for each in page.rows if not each.verdict]
    )
    states = dict(unassessed.order_by("pk").values_list("revision__application", "state"))
    context = {
        "form": form,
        "page": page,
        "failed": [pk for pk, state in states.items() if state == Assessment.State.FAILED],
        "drafts": request.user.drafts.defer("data").select_related("revises").order_by("-saved_at")
        if request.user.is_installer
        else (),
    }
    return render(request, "pages/queue/queue.html", context)


@allow(Role.ENGINEER)
@require_GET
def export(request: SignedInRequest, kind: str) -> HttpResponseBase:
    applications = QueueForm(request.GET.dict(), user=request.user).applications(timezone.localdate())
    if applications.count() > MOST_ROWS:
        messages.error(
            request,
            ngettext(
                "An export holds up to %(count)d row. Narrow the filters.",
                "An export holds up to %(count)d rows. Narrow the filters.",
                MOST_ROWS,
            )
            % {"count": MOST_ROWS},
        )
        return redirect(reverse("home", query=request.GET))
    rows = rows_of(applications)
    file = csv_file(rows) if kind == "csv" else xlsx_file([(_("Applications"), rows)])
    return FileResponse(file, as_attachment=True, filename=f"applications-{timezone.localdate()}.{kind}")


@allow(Role.ENGINEER)
@require_GET
def dashboard(request: SignedInRequest) -> HttpResponse:
    return render(request, "pages/queue/dashboard.html", dashboard_of(request.user, timezone.localdate()))


@allow(Role.ENGINEER)
@require_GET
def condition_texts(request: SignedInRequest) -> HttpResponse:
    return render(request, "pages/queue/condition_texts.html", {"texts": ConditionText.objects.all()})


@allow(Role.ENGINEER)
def edit_condition_text(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    text = None if pk is None else get_object_or_404(ConditionText, pk=pk)
    title = text.title if text else _("New condition text")
    return edit_page(request, ConditionTextForm, text, title=title, back="condition-texts")


@allow(Role.ENGINEER)
@require_POST
def delete_condition_text(request: SignedInRequest, pk: int) -> HttpResponse:
    ConditionText.objects.filter(pk=pk).delete()
    return redirect("condition-texts")
