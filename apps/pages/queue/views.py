"""The list of applications, the dashboard, and the pages of the standard conditions."""

from dataclasses import replace

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Draft, Status
from apps.assessments.models import ConditionText
from apps.core.forms import ModelForm
from apps.core.pages import edit_page
from apps.core.paging import PAGE_SIZE, page_from
from apps.core.prepared import prepared
from apps.pages.queue.dashboard import dashboard_of
from apps.pages.queue.finding import ids_in_view, shown_applications
from apps.pages.queue.queue import QueueForm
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
    form = QueueForm.for_page(request.GET.dict(), user=user)
    search = form.search(timezone.localdate()).narrowed()
    view, order = form.view, form.chosen_order
    ids = page_from(
        lambda start, end: ids_in_view(search, view=view, order=order, start=start, end=end), request
    )
    page = replace(ids, rows=shown_applications(ids.rows, search.reader))
    rows = rows_for(user, page.rows)
    context = {
        "form": form,
        "page": page,
        "rows": rows,
        "tally": tally_of(form, search),
        "offers_batch": user.is_engineer and any(each.can_be_ticked for each in rows),
        "may_be_stale": [each.pk for each in page.rows if each.status == Status.SUBMITTED and each.verdict],
        "drafts": _drafts_of(user.pk) if user.is_installer else (),
    }
    return render(request, "pages/queue/queue.html", context)


@prepared
def _drafts_of(user_id: int) -> QuerySet[Draft]:
    return Draft.objects.filter(user=user_id).defer("data").select_related("revises").order_by("-saved_at")


@allow(Role.ENGINEER, Role.INSTALLER)
@require_GET
def stale_marks(request: SignedInRequest) -> HttpResponse:
    """The marks for those rows of a list whose assessment is stale.

    Finding them builds a case for each connection point, so the list asks for them once it is shown.
    """
    asked_for = ids_among(request.GET.getlist("case"), PAGE_SIZE)
    stale = stale_in_review(asked_for, request.user)
    return render(request, "pages/queue/stale_marks.html", {"stale": stale})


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
