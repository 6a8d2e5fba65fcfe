"""Storing the operator's settings for an area and for a point.

Each service takes the area's lock, so that no decision is checked against half of a change.
"""

from datetime import datetime

from django.db import transaction

from apps.accounts.models import User
from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.services import lock_area
from apps.studies.capacity import fingerprints
from apps.studies.capacity.cases import ANY_KV
from apps.studies.capacity.models import AreaSettings, PointSettings
from apps.studies.capacity.selectors import settings_in_force
from engine.capacity.face import PLANNING_LIMITS, CapacityGrid

AREA_FIELDS = ("supply_swing_pct", "heavy_load_pct", "light_load_pct", "generation_pct")
POINT_FIELDS = ("short_circuit_mva", "impedance_angle_deg", "supply_swing_pct")


@transaction.atomic
def turn_on(area: SupplyArea, *, grid: Document, user: User, now: datetime) -> AreaSettings:
    """Confirm these settings, and make the study in the area from now on.

    `grid` may hold the `AREA_FIELDS`, `limit_overrides` and `complete`. The last is about the network as
    `area` has it, and lapses with another version or other switching states. Faulty values raise pydantic's
    `ValidationError`.
    """
    checked = CapacityGrid.model_validate({"nominal_kv": ANY_KV} | grid)
    lock_area(area.pk)
    return AreaSettings.objects.create(
        area=area,
        is_on=True,
        grid=checked.model_dump(include=set(AREA_FIELDS), exclude_none=True),
        limits={name: checked.limit(name) for name in PLANNING_LIMITS},
        complete_for=fingerprints.of_network(area) if checked.complete and area.network else "",
        stated_by=user,
        stated_at=now,
    )


@transaction.atomic
def turn_off(area: SupplyArea, *, user: User, now: datetime) -> None:
    """Make the study in this area no longer. Its limits are kept, to be confirmed again."""
    lock_area(area.pk)
    if last := settings_in_force(area):
        AreaSettings.objects.create(
            area=area, is_on=False, grid=last.grid, limits=last.limits, stated_by=user, stated_at=now
        )


@transaction.atomic
def describe_point(point: ConnectionPoint, *, grid: Document, user: User, now: datetime) -> PointSettings:
    """Store what the point needs at 50 Hz beside its typed feed.

    `grid` may hold the `POINT_FIELDS` and `complete`. The last is about the feeds as `point` has them, and
    lapses when they change. Faulty values raise pydantic's `ValidationError`.
    """
    checked = CapacityGrid.model_validate({"nominal_kv": ANY_KV} | grid)
    lock_area(point.area_id)
    return PointSettings.objects.create(
        point=point,
        grid=checked.model_dump(include=set(POINT_FIELDS), exclude_none=True),
        complete_for=fingerprints.of_feeds(point) if checked.complete else "",
        stated_by=user,
        stated_at=now,
    )
