"""Which feeds, and whether the network, lack a site of which no engineer has said how it counts."""

from itertools import chain

from apps.grid.models import Reservation, SupplyArea
from apps.studies.capacity.plants import Answers, Target
from apps.studies.capacity.selectors import open_sites


class OpenSites:
    """An area's open sites, by the points at which they are listed and as some of them are still placed."""

    def __init__(self, area: SupplyArea) -> None:
        sites = open_sites(area)
        self.points = list(area.points.filter(pk__in=sites.values("point")))
        placed = Reservation.objects.filter(point__area=area, is_released=False, placement__site__in=sites)
        self.placed = list(placed.select_related("point"))

    def may_load(self, target: Target, answers: Answers) -> bool:
        """Whether one of them loads the target, or nobody has said that it does not."""
        at_points = (answers.all_load(point, target) for point in self.points)
        as_placed = (answers.loads(site, target) for site in self.placed)
        return any(loads is not False for loads in chain(at_points, as_placed))
