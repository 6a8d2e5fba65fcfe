"""What the capacity study lacks at a connection point, for the set-up page."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint
from apps.studies.capacity import fingerprints
from apps.studies.capacity.cases import is_stated_complete
from apps.studies.capacity.selectors import has_feed, open_sites, settings_at, settings_in_force

_EVERY_PLANT = _("Every plant, at 50 Hz")


def cannot_assess_at(point: ConnectionPoint) -> Mapping[object, Sequence[object]]:
    """The operator's data without which no plant passes at this point. Nothing where the study is off.

    Unsettled approvals are the engineers' daily work and no part of setting up, so they are not named. Nor is
    the network's file read, which would take too long.
    """
    lacking = list(_lacking_at(point))
    return {_EVERY_PLANT: lacking} if lacking else {}


def _lacking_at(point: ConnectionPoint) -> Iterator[object]:
    settings = settings_in_force(point.area)
    if settings is None:
        return
    stated = settings_at(point)
    typed = stated.grid if stated and not point.bus else {}
    if point.bus:
        if settings.complete_for != fingerprints.of_network(point.area):
            yield _("the statement that the network is complete")
        if point.grid.get("abnormal_feeds") and not is_stated_complete(point, stated):
            yield _("the statement that the network covers the abnormal feeds")
    else:
        if not has_feed(point):
            yield _("a feed or a bus")
        elif not is_stated_complete(point, stated):
            yield _("the statement that the feed is complete")
        if has_unrated_line(point.grid):
            yield _("the rated current of each line")
        if "short_circuit_mva" not in point.grid | typed:
            yield _("the short-circuit power")
    if "supply_swing_pct" not in settings.grid | typed:
        yield _("the swing of the supply's voltage")
    sites = open_sites(point.area)
    if (sites.exclude(point__bus="") if point.bus else sites.filter(point=point)).exists():
        yield _("an engineer's word on the imported sites")


def has_unrated_line(grid: Document) -> bool:
    """Whether a line on the way to the point, in any switching state, has no rated current."""
    feeds = [grid.get("feed") or (), *(state["feed"] for state in grid.get("abnormal_feeds", ()))]
    return any(each["type"] == "line" and "max_current_a" not in each for feed in feeds for each in feed)
