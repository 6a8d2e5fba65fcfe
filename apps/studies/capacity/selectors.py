"""Reading what the operator has stated about areas, points and existing sites."""

from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.functions import Coalesce

from apps.grid.models import ConnectionPoint, SupplyArea
from apps.installations.models import Installation, Placement
from apps.studies.capacity.models import AreaSettings, PointSettings

_NO_POWER = -1.0  # stands for an unknown contracted power, since SQL finds no null equal to another


def latest_settings(area: SupplyArea) -> AreaSettings | None:
    """What was last confirmed for the area, even if the study has been turned off since."""
    return AreaSettings.objects.filter(area=area).order_by("pk").last()


def settings_in_force(area: SupplyArea) -> AreaSettings | None:
    """The area's confirmed settings, or None if the study is off there."""
    latest = latest_settings(area)
    return latest if latest and latest.is_on else None


def settings_at(point: ConnectionPoint) -> PointSettings | None:
    """What was last stated for the point."""
    return PointSettings.objects.filter(point=point).order_by("pk").last()


def has_feed(point: ConnectionPoint) -> bool:
    """Whether the point is assessed with its typed feed."""
    return not point.bus and point.grid.get("feed") is not None


def open_sites(area: SupplyArea) -> QuerySet[Installation]:
    """The imported sites at the area's points of which no engineer has said how they count.

    A site is open again once an import has given it another point or contracted power.
    """
    standing = Placement.objects.filter(site=OuterRef("pk"), ended_at=None, listed_point=OuterRef("point"))
    up_to_date = standing.alias(kva=Coalesce("listed_kva", _NO_POWER)).filter(kva=OuterRef("kva"))
    sites = Installation.objects.filter(point__area=area).alias(kva=Coalesce("contracted_kva", _NO_POWER))
    return sites.exclude(Exists(up_to_date))
