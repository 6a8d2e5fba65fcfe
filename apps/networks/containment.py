"""Marking the approved plants that a version of the network holds, so that they do not count twice.

A mark holds for one version and one bus. A later file may be an older export, so it inherits no mark.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction

from apps.accounts.models import User
from apps.grid.built_plants import physical_plants
from apps.grid.models import Containment, Reservation
from apps.grid.selectors import NAMES_OF_PLANTS
from apps.grid.services import lock_area
from apps.networks.models import NetworkVersion


@dataclass(frozen=True)
class PlantAtBus:
    """A plant that counts at a bus, as the page of one version lists it."""

    reservation: Reservation
    mark: Containment | None  # for this version
    is_in_another_version: bool

    @property
    def key(self) -> str:
        """Names the plant with its bus, so that a form cannot mark it at a bus that nobody has seen."""
        return f"{self.reservation.pk}:{self.reservation.point.bus}"


def plants_at_buses(version: NetworkVersion) -> list[PlantAtBus]:
    """The approved plants and placed sites at the buses of the version's area, the oldest first."""
    at_buses = physical_plants(version.area).exclude(point__bus="")
    marks = Containment.objects.filter(plant__point__area=version.area, undone_at=None)
    here = {
        (each.plant_id, each.bus): each
        for each in marks.filter(version=str(version.pk)).select_related("marked_by")
    }
    elsewhere = set(marks.exclude(version=str(version.pk)).values_list("plant", "bus"))
    plants = []
    for each in at_buses.select_related("point", *NAMES_OF_PLANTS):
        place = (each.plant_id, each.point.bus)
        plants.append(PlantAtBus(each, here.get(place), place in elsewhere))
    return plants


@transaction.atomic
def mark_as_contained(version: NetworkVersion, keys: Collection[str], *, user: User, now: datetime) -> int:
    """Say that the version holds the plants with these keys, and return how many were marked."""
    lock_area(version.area_id)
    plants = [each.reservation for each in plants_at_buses(version) if each.key in keys and not each.mark]
    marks = [
        Containment(
            plant_id=each.plant_id, version=str(version.pk), bus=each.point.bus, marked_by=user, marked_at=now
        )
        for each in plants
    ]
    return len(Containment.objects.bulk_create(marks))


@transaction.atomic
def undo_marks(version: NetworkVersion, keys: Collection[str], *, user: User, now: datetime) -> int:
    """Let the plants with these keys count on top of the version again, and return how many they are."""
    lock_area(version.area_id)
    marks = [each.mark for each in plants_at_buses(version) if each.key in keys and each.mark]
    for mark in marks:
        mark.undone_by, mark.undone_at = user, now
    return Containment.objects.bulk_update(marks, ["undone_by", "undone_at"])
