"""Built plants whose approval has been replaced, but which may still stand and load the grid.

An application can be revised for another site, or list only what is added. Commissioning that revision frees
the earlier plant's share of the area's totals, but does not take the plant off the grid.
"""

import re
from collections.abc import Iterable, Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet

from apps.core.prepared import prepared
from apps.grid.models import Reservation, SupplyArea
from apps.grid.powers import Powers

_ADDRESS = ("street", "postcode", "city")
_SHORTEST_ABBREVIATION = 2  # a single letter may be part of a house number, as in “12 a”


class Site(NamedTuple):
    """The site that a revision or an application names."""

    record_id: int
    parties: Mapping[str, Any]

    def is_same_as(self, other: "Site") -> bool:
        """Whether record and address are the same, but for letter case, punctuation and abbreviations."""
        own, others = self._words(), other._words()
        if self.record_id != other.record_id or len(own) != len(others):
            return False
        return all(_is_same_word(*pair) for pair in zip(own, others, strict=True))

    def _words(self) -> list[str]:
        """The numbers and the words of its address. An abbreviation keeps its full stop."""
        address = " ".join(self.parties["site"][name] for name in _ADDRESS)
        return re.findall(r"\d+|[^\W\d]+\.?", address.casefold())


def _is_same_word(one: str, other: str) -> bool:
    shorter, longer = sorted((one, other), key=lambda word: len(word.rstrip(".")))
    stem = shorter.rstrip(".")
    is_abbreviated = shorter.endswith(".") and len(stem) >= _SHORTEST_ABBREVIATION
    return longer.startswith(stem) if is_abbreviated else longer.rstrip(".") == stem


def physical_plants(area: SupplyArea) -> QuerySet[Reservation]:
    """The area's standing reservations and the built plants that are left standing, but no removed one."""
    return _physical_plants(area.pk, left_standing(area))


def read_physical_plants(area: SupplyArea) -> list[Reservation]:
    """The rows of `physical_plants`, which every case of the area reads."""
    return _read_physical_plants(area.pk, left_standing(area))


def _physical_plants(area_id: int, left_standing_ids: list[int]) -> QuerySet[Reservation]:
    is_there = Q(is_released=False) | Q(pk__in=left_standing_ids)
    return Reservation.objects.filter(is_there, point__area=area_id, removed_at=None).order_by("pk")


_read_physical_plants = prepared(_physical_plants)


def left_standing(area: SupplyArea) -> list[int]:
    """The ids of the released built plants that the next built one of their application does not replace."""
    return [
        built.pk
        for plants in _by_application(_built_with_a_released_one(area.pk))
        for built, successor in zip_longest(plants, plants[1:])
        if built.is_released and not (successor and _replaces(successor, built))
    ]


@prepared
def _built_with_a_released_one(area_id: int) -> QuerySet[Reservation]:
    """The built plants of each application that has a released one in the area, with `application_id`."""
    released = Reservation.objects.filter(point__area=area_id, is_built=True, is_released=True)
    of_their_applications = Reservation.objects.filter(
        is_built=True, decision__application__in=released.values("decision__application")
    )
    return of_their_applications.annotate(application_id=F("decision__application")).order_by("pk")


def _by_application(plants: Iterable[Any]) -> Iterable[list[Reservation]]:
    """The plants of each application, in the order of their approvals."""
    grouped: dict[int, list[Reservation]] = {}
    for plant in plants:
        grouped.setdefault(plant.application_id, []).append(plant)
    return grouped.values()


def _replaces(successor: Reservation, built: Reservation) -> bool:
    is_in_its_place = (successor.site_number, successor.point_id) == (built.site_number, built.point_id)
    return is_in_its_place and Powers.of(successor).cover(Powers.of(built))
