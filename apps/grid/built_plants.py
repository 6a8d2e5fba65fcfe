"""Built plants whose approval has been replaced, but which may still stand and load the grid.

An application can be revised for another site, or list only what is added. Commissioning that revision frees
the earlier plant's share of the area's totals, but does not take the plant off the grid.
"""

from collections.abc import Hashable, Iterable, Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet

from apps.grid.models import Reservation, SupplyArea
from apps.grid.powers import Powers

_REVISION = "decision__assessment__revision"
_ADDRESS = ("street", "postcode", "city")


class Described(NamedTuple):
    """A plant as an approval or a revision describes it."""

    site: Hashable
    point_id: int | None
    powers: Powers

    def replaces(self, built: "Described") -> bool:
        """Whether it is at the built plant's site and point, and lists at least its powers."""
        return (self.site, self.point_id) == (built.site, built.point_id) and self.powers.cover(built.powers)


def site_key(site_id: int, parties: Mapping[str, Any]) -> Hashable:
    """Is equal for revisions that name the same record of a site with the same address."""
    return site_id, *(parties["site"][name].casefold() for name in _ADDRESS)


def physical_plants(area: SupplyArea) -> QuerySet[Reservation]:
    """The area's standing reservations and the built plants that are left standing, but no removed one."""
    is_there = Q(is_released=False) | Q(pk__in=left_standing(area))
    return Reservation.objects.filter(is_there, point__area=area, removed_at=None).order_by("pk")


def left_standing(area: SupplyArea) -> list[int]:
    """The ids of the released built plants that the next built one of their application does not replace."""
    released = Reservation.objects.filter(point__area=area, is_built=True, is_released=True)
    of_their_applications = Reservation.objects.filter(
        is_built=True, decision__application__in=released.values("decision__application")
    )
    return [
        built.pk
        for plants in _by_application(of_their_applications)
        for built, successor in zip_longest(plants, plants[1:])
        if built.is_released and not (successor and _described(successor).replaces(_described(built)))
    ]


def _by_application(plants: QuerySet[Reservation]) -> Iterable[list[Any]]:
    """The plants of each application in the order of their approvals, each with its revision's site."""
    with_sites = plants.annotate(
        application_id=F("decision__application"),
        site_id=F(f"{_REVISION}__installation"),
        parties=F(f"{_REVISION}__parties"),
    )
    grouped: dict[int, list[Any]] = {}
    for plant in with_sites.order_by("pk"):
        grouped.setdefault(plant.application_id, []).append(plant)
    return grouped.values()


def _described(plant: Any) -> Described:
    return Described(site_key(plant.site_id, plant.parties), plant.point_id, Powers.of(plant))
