"""What the capacity study lacks at a connection point, for the set-up page."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.studies.capacity import fingerprints
from apps.studies.capacity.cases import is_stated_complete
from apps.studies.capacity.models import PointSettings
from apps.studies.capacity.open_sites import OpenSites
from apps.studies.capacity.plants import Answers, targets_in
from apps.studies.capacity.selectors import has_feed, settings_in_force

_EVERY_PLANT = _("Every plant, at 50 Hz")
_KEPT_AS = "_stated_for_capacity"


def cannot_assess_at(point: ConnectionPoint) -> Mapping[object, Sequence[object]]:
    """The operator's data without which no plant passes at this point. Nothing where the study is off.

    Unsettled approvals are the engineers' daily work and no part of setting up, so they are not named. Nor is
    the network's file read, which would take too long.
    """
    lacking = list(_lacking_at(point))
    return {_EVERY_PLANT: lacking} if lacking else {}


class _StatedInArea:
    """What was stated in one area, read once for all its points."""

    def __init__(self, area: SupplyArea) -> None:
        self.settings = settings_in_force(area)
        at_points = PointSettings.objects.filter(point__area=area).order_by("pk")
        self.at_point = {each.point_id: each for each in at_points}
        self.open_sites = OpenSites(area)
        self.answers = Answers(area, targets_in(area))

    @classmethod
    def of(cls, area: SupplyArea) -> "_StatedInArea":
        """It is kept on the area's object, which the points of one page share and no later request sees."""
        if _KEPT_AS not in vars(area):
            vars(area)[_KEPT_AS] = cls(area)
        kept: _StatedInArea = vars(area)[_KEPT_AS]
        return kept


def _lacking_at(point: ConnectionPoint) -> Iterator[object]:
    in_area = _StatedInArea.of(point.area)
    settings = in_area.settings
    if settings is None:
        return
    stated = in_area.at_point.get(point.pk)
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
    has_load_flows = point.bus or has_feed(point)
    if has_load_flows and in_area.open_sites.may_load(None if point.bus else point, in_area.answers):
        yield _("an engineer's word on the imported sites")


def has_unrated_line(grid: Document) -> bool:
    """Whether a line on the way to the point, in any switching state, has no rated current."""
    feeds = [grid.get("feed") or (), *(state["feed"] for state in grid.get("abnormal_feeds", ()))]
    return any(each["type"] == "line" and "max_current_a" not in each for feed in feeds for each in feed)
