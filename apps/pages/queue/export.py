"""The list of applications as a spreadsheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, assert_never

from django.contrib import messages
from django.db.models import QuerySet
from django.db.models.functions import TruncDate
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.applications.models import Application, Status
from apps.core.language import say
from apps.core.spreadsheets import csv_file, xlsx_file
from apps.downloads.orders import File, Order
from apps.downloads.views import to_the_download
from apps.jobs.services import JobError
from apps.pages.queue.queue import QueueForm
from engine.progress import begin
from engine.report.face import STATUS_LABELS

MOST_ROWS = 50_000
_MOST_QUICK_ROWS = 5000


@dataclass(frozen=True)
class ApplicationList(Order):
    """The applications that the list shows for this query, as a spreadsheet."""

    roles = (Role.ENGINEER,)

    query: str
    kind: Literal["csv", "xlsx"]
    is_long: bool

    def is_large(self) -> bool:
        return self.is_long

    def prepare(self, user: User) -> File:
        today = timezone.localdate()
        begin(_("Reading the data"))
        applications = QueueForm(QueryDict(self.query).dict(), user=user).applications(today)
        if applications.count() > MOST_ROWS:
            raise JobError(_too_many_rows())
        name = f"applications-{today}.{self.kind}"
        match self.kind:
            case "csv":
                return File(name, csv_file(rows_of(applications)))
            case "xlsx":
                return File(name, xlsx_file([(_("Applications"), rows_of(applications))]))
            case _:
                assert_never(self.kind)


@allow(*ApplicationList.roles)
@require_GET
def export(request: SignedInRequest, kind: Literal["csv", "xlsx"]) -> HttpResponse:
    """Have the filtered list made into a spreadsheet. If it is too long, show it again with a message."""
    form = QueueForm(request.GET.dict(), user=request.user)
    list_url = f"{reverse('home')}?{form.query()}"
    row_count = form.applications(timezone.localdate()).count()
    if row_count > MOST_ROWS:
        messages.error(request, _too_many_rows())
        return redirect(list_url)
    order = ApplicationList(request.GET.urlencode(), kind, is_long=row_count > _MOST_QUICK_ROWS)
    return to_the_download(request, order, title=_("Export of the applications"), back_url=list_url)


def _too_many_rows() -> str:
    message = ngettext(
        "An export holds up to %(count)d row. Narrow the filters.",
        "An export holds up to %(count)d rows. Narrow the filters.",
        MOST_ROWS,
    )
    return message % {"count": MOST_ROWS}


def rows_of(applications: QuerySet[Application]) -> Iterator[Sequence[object]]:
    """The headings and then a row for each application, in the active language."""
    columns = {
        "reference": _("Reference"),
        "status": _("Status"),
        "verdict": _("Assessment"),
        "parties__customer__name": _("Customer"),
        "parties__site__name": _("Site"),
        "parties__site__street": _("Street and number"),
        "parties__site__postcode": _("Postcode"),
        "parties__site__city": _("Town"),
        "point__area__name": _("Supply area"),
        "point__name": _("Connection point"),
        "company__name": _("Installer"),
        "assignee__name": _("Engineer"),
        "submitted_on": _("Submitted"),
        "due_on": _("Due"),
        "decided_on": _("Decided"),
        "days_to_decision": _("Days to the decision"),
        "valid_until": _("Commission by"),
        "commissioned_on": _("Commissioned on"),
    }
    statuses = {value: str(label) for value, label in Status.choices}
    verdicts = {name: say(label) for name, label in STATUS_LABELS.items()}
    yield list(columns.values())
    found = applications.annotate(submitted_on=TruncDate("submitted_at")).values_list(*columns)
    for reference, status, verdict, *rest in found:
        yield [reference, statuses[status], verdicts[verdict] if verdict else None, *rest]
