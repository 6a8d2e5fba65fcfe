"""The list of applications as the rows of a spreadsheet."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet
from django.db.models.functions import TruncDate
from django.utils.translation import gettext as _

from apps.applications.models import Application, Status
from apps.core.language import say
from engine.report.face import STATUS_LABELS

MOST_ROWS = 50_000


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
