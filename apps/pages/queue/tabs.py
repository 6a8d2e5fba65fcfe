"""The tabs above the list, each with the number of applications that the filters match in it."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Count

from apps.applications.models import OPEN
from apps.pages.queue.queue import OPEN_VIEWS, PASSING, QueueForm, filter_of_view

# Open applications are few, and are counted exactly. The others only grow, so their count stops here.
MOST_COUNTED = 999


@dataclass(frozen=True)
class Tab:
    """One view of the list."""

    name: str
    label: object
    query: str  # of its address
    count: int

    @property
    def shown_count(self) -> str:
        """The count, or the number at which counting has stopped."""
        is_cut_off = self.name not in OPEN_VIEWS and self.count > MOST_COUNTED
        return f"{MOST_COUNTED}+" if is_cut_off else str(self.count)


@dataclass(frozen=True)
class Tally:
    """What the filters match."""

    tabs: list[Tab]
    passing: int  # in the present view
    is_more_elsewhere: bool  # whether the view hides some of what the filters match


def tally_of(form: QueueForm, today: date) -> Tally:
    """The counts for a list. They take four queries at most, however many applications there are."""
    matched = form.matched().select_related(None)
    filters = {name: filter_of_view(name, form.user, today) for name in form.views}
    counters = {name: Count("pk", filter=filters[name]) for name in form.views if name in OPEN_VIEWS}
    counts = matched.filter(status__in=OPEN).aggregate(
        passing=Count("pk", filter=filters[form.view] & PASSING), **counters
    )
    # Each of these views is a part of the one before it, so none needs counting after an empty one.
    is_empty = False
    for name in ("decided", "approved", "expired"):
        if name in form.views:
            counts[name] = 0 if is_empty else matched.filter(filters[name])[: MOST_COUNTED + 1].count()
            is_empty = not counts[name]
    counts["all"] = counts["open"] + counts["decided"]
    tabs = [Tab(name, label, form.query(view=name), counts[name]) for name, label in form.views.items()]
    return Tally(tabs, counts["passing"], is_more_elsewhere=counts["all"] > counts[form.view])
