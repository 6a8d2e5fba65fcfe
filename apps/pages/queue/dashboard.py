"""Load, overdue cases and time to decision."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.db.models import Count, Q
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import OPEN, Application, Status
from apps.applications.selectors import applications_for
from apps.core.charts import LINE_COLOURS, Chart, axis, bars, figure
from apps.pages.queue.queue import filter_of_view


@dataclass(frozen=True)
class Times:
    month: date | None
    count: int
    median: float
    nine_in_ten: int

    @classmethod
    def of(cls, month: date | None, days: list[int]) -> "Times":
        return cls(
            month, len(days), float(np.median(days)), int(np.percentile(days, 90, method="inverted_cdf"))
        )


def dashboard_of(user: User, today: date) -> dict[str, Any]:
    is_overdue = filter_of_view("overdue", user, today)
    counts = {
        "open": Count("pk"),
        "overdue": Count("pk", filter=is_overdue),
        "asked": Count("pk", filter=Q(status=Status.INFORMATION_REQUESTED)),
        "unsigned": Count("pk", filter=Q(status=Status.AWAITING_SIGNATURE)),
    }
    running = Application.objects.filter(status__in=OPEN)
    load = list(running.values("assignee", "assignee__name").annotate(**counts).order_by("-open"))
    months = _days_by_month(today)
    times = [Times.of(month, days) for month, days in sorted(months.items())]
    return {
        "load": load,
        "totals": {name: sum(row[name] for row in load) for name in counts},
        "expired": Application.objects.filter(filter_of_view("expired", user, today)).count(),
        "overdue": applications_for(user).filter(is_overdue).order_by("due_on", "pk")[:10],
        "year": Times.of(None, [day for days in months.values() for day in days]) if months else None,
        "chart": _chart(times) if times else None,
    }


def _days_by_month(today: date) -> dict[date, list[int]]:
    year, month = divmod(12 * today.year + today.month - 12, 12)
    decided = Application.objects.filter(decided_on__gte=date(year, month + 1, 1))
    months = defaultdict(list)
    for day, days in decided.values_list("decided_on", "days_to_decision"):
        if day and days is not None:
            months[day.replace(day=1)].append(days)
    return months


def _chart(times: list[Times]) -> Chart:
    months = [f"{date_format(each.month or date.min, 'M Y')} ({each.count})" for each in times]
    series = {
        _("Median"): [each.median for each in times],
        _("Nine in ten"): [each.nine_in_ten for each in times],
    }
    data = [
        bars(x=months, y=values, name=name, marker={"color": colour}, text=values)
        for (name, values), colour in zip(series.items(), LINE_COLOURS, strict=False)
    ]
    layout = {
        "height": 300,
        "xaxis": axis(_("Month, with the number of decisions"), type="category"),
        "yaxis": axis(_("Days"), rangemode="nonnegative"),
    }
    caption = _("From submission to the first decision, without the days on which the applicant was asked.")
    return Chart(_("Time to decision"), caption, figure(data, layout))
