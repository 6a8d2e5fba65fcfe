"""The engineers' dashboard: their load, the most urgent applications, and the time to a decision."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from django.db.models import Count, Q
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import OPEN, Application, Status
from apps.applications.selectors import applications_for
from apps.core.charts import LINE_COLOURS, Chart, axis, bars, figure
from apps.core.language import number
from apps.pages.queue.finding import filter_of_view

_MONTHS_SHOWN = 12  # including the present one
_MOST_URGENT_SHOWN = 10
_SOON = timedelta(days=14)


@dataclass(frozen=True)
class DecisionTimes:
    """How many days the decisions of a period took."""

    month: date | None  # its first day; None for all months together
    count: int
    median: float
    nine_in_ten: int  # nine in ten decisions took no longer

    @classmethod
    def of(cls, month: date | None, days: list[int]) -> "DecisionTimes":
        """The figures for decisions that took these numbers of days."""
        median = float(np.median(days))
        nine_in_ten = int(np.percentile(days, 90, method="inverted_cdf"))
        return cls(month, len(days), median, nine_in_ten)


def dashboard_of(user: User, today: date) -> dict[str, Any]:
    """What the dashboard's template needs. `load` has a row for each engineer with open applications."""
    is_overdue = filter_of_view("overdue", user.pk, today)
    counts = {
        "open": Count("pk"),
        "overdue": Count("pk", filter=is_overdue),
        "asked": Count("pk", filter=Q(status=Status.INFORMATION_REQUESTED)),
        "unsigned": Count("pk", filter=Q(status=Status.AWAITING_SIGNATURE)),
    }
    running = Application.objects.filter(status__in=OPEN)
    load = list(running.values("assignee", "assignee__name").annotate(**counts).order_by("-open"))
    months = _days_by_month(today)
    times = [DecisionTimes.of(month, days) for month, days in sorted(months.items())]
    days_of_all_months = [count for days in months.values() for count in days]
    urgent = applications_for(user).filter(due_on__lte=today + _SOON, paused_on=None)
    return {
        "load": load,
        "totals": {name: sum(row[name] for row in load) for name in counts},
        "expired": Application.objects.filter(filter_of_view("expired", user.pk, today)).count(),
        "urgent": urgent.order_by("due_on", "pk")[:_MOST_URGENT_SHOWN],
        "year": DecisionTimes.of(None, days_of_all_months) if months else None,
        "chart": _chart(times) if times else None,
    }


def _days_by_month(today: date) -> dict[date, list[int]]:
    """The days that each first decision of the last twelve months took, by the first day of its month."""
    year, months_since_january = divmod(12 * today.year + today.month - _MONTHS_SHOWN, 12)
    first_day = date(year, months_since_january + 1, 1)
    decided = Application.objects.filter(decided_on__gte=first_day)
    months = defaultdict(list)
    for day, days in decided.values_list("decided_on", "days_to_decision"):
        if day and days is not None:
            months[day.replace(day=1)].append(days)
    return months


def _chart(times: list[DecisionTimes]) -> Chart:
    months = [f"{date_format(each.month or date.min, 'M Y')} ({each.count})" for each in times]
    series: dict[str, list[float]] = {
        _("Median"): [each.median for each in times],
        _("Nine in ten"): [each.nine_in_ten for each in times],
    }
    data = [
        bars(x=months, y=values, name=name, marker={"color": colour}, text=list(map(number, values)))
        for (name, values), colour in zip(series.items(), LINE_COLOURS, strict=False)
    ]
    layout = {
        "height": 300,
        "xaxis": axis(_("Month, with the number of decisions"), type="category"),
        "yaxis": axis(_("Days"), rangemode="nonnegative"),
    }
    caption = _("From submission to the first decision, without the days on which the applicant was asked.")
    return Chart(_("Time to decision"), caption, figure(data, layout))
