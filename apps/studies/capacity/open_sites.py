"""Which feeds, and whether the network, lack a site of which no engineer has said how it counts."""

from itertools import chain

from django.db.models import QuerySet

from apps.core.prepared import prepared
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.studies.capacity.plants import Answers, Target
from apps.studies.capacity.selectors import open_sites


class OpenSites:
    """An area's open sites, by the points at which they are listed and as some of them are still placed."""

    def __init__(self, area: SupplyArea) -> None:
        self.points = _points_of_open_sites(area.pk)
        for point in self.points:
            point.area = area
        self.placed = _placed_open_sites(area.pk)

    def may_load(self, target: Target, answers: Answers) -> bool:
        """Whether one of them loads the target, or nobody has said that it does not."""
        at_points = (answers.all_load(point, target) for point in self.points)
        as_placed = (answers.loads(site, target) for site in self.placed)
        return any(loads is not False for loads in chain(at_points, as_placed))


@prepared
def _points_of_open_sites(area_id: int) -> QuerySet[ConnectionPoint]:
    return ConnectionPoint.objects.filter(area=area_id, pk__in=open_sites(area_id).values("point"))


@prepared
def _placed_open_sites(area_id: int) -> QuerySet[Reservation]:
    sites = open_sites(area_id)
    placed = Reservation.objects.filter(point__area=area_id, is_released=False, placement__site__in=sites)
    return placed.select_related("point")
