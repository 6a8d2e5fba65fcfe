"""Saying that a built plant has been taken off the grid, so that it uses up no capacity any more."""

from datetime import datetime

from django.db import transaction

from apps.accounts.models import User
from apps.grid.models import Reservation
from apps.grid.services import lock_area


def may_be_removed(plant: Reservation) -> bool:
    """Whether it counts only because it was built. While its approval stands, it could be built again."""
    if plant.is_existing_site or plant.is_released:
        return plant.is_built
    decision = getattr(plant, "decision", None)
    return decision is not None and not decision.application.approval_stands


@transaction.atomic
def mark_as_removed(plant: Reservation, *, user: User, now: datetime) -> bool:
    """Let the plant count no longer. False if it is not one that may be removed."""
    lock_area(plant.point.area_id)
    stored = Reservation.objects.filter(pk=plant.pk)
    if not may_be_removed(stored.get()):
        return False
    stored.filter(removed_at=None).update(removed_by=user, removed_at=now)
    return True


@transaction.atomic
def take_back(plant: Reservation) -> None:
    """Let a plant that was marked as removed count again."""
    lock_area(plant.point.area_id)
    Reservation.objects.filter(pk=plant.pk).update(removed_by=None, removed_at=None)
