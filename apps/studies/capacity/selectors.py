"""Reading what the operator has stated about areas, points and existing sites."""

from django.db.models import BigIntegerField, Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from apps.core.prepared import prepared
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.installations.models import Installation, Placement
from apps.studies.capacity.models import AreaSettings, PointSettings

_NO_POWER = -1.0  # stands for an unknown contracted power, since SQL finds no null equal to another
_NO_POINT = -1


def latest_settings(area: SupplyArea) -> AreaSettings | None:
    """What was last confirmed for the area, even if the study has been turned off since."""
    return _latest_of_area.first(area.pk)


@prepared
def _latest_of_area(area_id: int) -> QuerySet[AreaSettings]:
    return AreaSettings.objects.filter(area=area_id).order_by("-pk")[:1]


def settings_in_force(area: SupplyArea) -> AreaSettings | None:
    """The area's confirmed settings, or None if the study is off there."""
    latest = latest_settings(area)
    return latest if latest and latest.is_on else None


def settings_at(point: ConnectionPoint) -> PointSettings | None:
    """What was last stated for the point."""
    return _latest_of_point.first(point.pk)


@prepared
def _latest_of_point(point_id: int) -> QuerySet[PointSettings]:
    return PointSettings.objects.filter(point=point_id).order_by("-pk")[:1]


def has_feed(point: ConnectionPoint) -> bool:
    """Whether the point is assessed with its typed feed."""
    return not point.bus and point.grid.get("feed") is not None


def sites_of(area: SupplyArea) -> QuerySet[Installation]:
    """The sites about which this area's pages may say how they count.

    A site belongs to the area of its listed point. Without one, it belongs to any area until it is placed.
    """
    placed_elsewhere = _standing_placements().filter(reservation__isnull=False).exclude(_placed_in(area))
    is_free = Q(point=None) & ~Q(pk__in=placed_elsewhere.values("site"))
    return Installation.objects.filter(Q(point__area=area) | is_free)


def open_sites(area: SupplyArea | int) -> QuerySet[Installation]:
    """The sites that are listed or placed in the area, and of which no engineer has said how they count.

    A site is open again once an import has given it another point or contracted power.
    """
    is_placed_here = Q(pk__in=_standing_placements().filter(_placed_in(area)).values("site"))
    points = ConnectionPoint.objects.filter(area=area)
    sites = Installation.objects.filter(Q(point__in=points) | is_placed_here).alias(
        kva=Coalesce("contracted_kva", _NO_POWER), at=_or_no_point("point")
    )
    standing = _standing_placements().alias(
        kva=Coalesce("listed_kva", _NO_POWER), at=_or_no_point("listed_point")
    )
    return sites.exclude(Exists(standing.filter(site=OuterRef("pk"), kva=OuterRef("kva"), at=OuterRef("at"))))


def _standing_placements() -> QuerySet[Placement]:
    return Placement.objects.filter(ended_at=None)


def _placed_in(area: SupplyArea | int) -> Q:
    return Q(reservation__point__area=area)


def _or_no_point(field: str) -> Coalesce:
    return Coalesce(field, _NO_POINT, output_field=BigIntegerField())
