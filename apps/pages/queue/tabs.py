"""The tabs above the list, each with the number of applications that the filters match in it."""

from dataclasses import dataclass

from apps.pages.queue.finding import OPEN_VIEWS, Search, open_counts, some_in_view
from apps.pages.queue.queue import QueueForm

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


def tally_of(form: QueueForm, search: Search) -> Tally:
    """The counts for a list. They take four queries at most, however many applications there are."""
    passing, *in_open_views = open_counts.first(search, view=form.view) or [0] * (1 + len(OPEN_VIEWS))
    counts = dict(zip(OPEN_VIEWS, in_open_views, strict=True))

    def count(view: str) -> int:
        return some_in_view.count(search, view=view, most=MOST_COUNTED + 1)

    # The expired applications are among the approved ones, and those among the decided ones.
    counts["approved"] = count("approved")
    counts["decided"] = counts["approved"] if counts["approved"] > MOST_COUNTED else count("decided")
    counts["expired"] = count("expired") if counts["approved"] and "expired" in form.views else 0
    counts["all"] = counts["open"] + counts["decided"]
    tabs = [Tab(name, label, form.query(view=name), counts[name]) for name, label in form.views.items()]
    return Tally(tabs, passing, is_more_elsewhere=counts["all"] > counts[form.view])
