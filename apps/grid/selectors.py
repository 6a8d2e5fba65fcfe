"""Reading grid data, and putting together the `grid` of a case from an area, a point and the approvals."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db.models import BigIntegerField, Exists, OuterRef, Q, QuerySet, Sum
from django.db.models.functions import Coalesce

from apps.core.prepared import prepared
from apps.grid.equipment import draws_signal, generates
from apps.grid.models import ConnectionPoint, Containment, Reservation, SupplyArea
from engine.case.face import voltage_level

_VOLTAGE_LEVELS = ("LV", "MV", "HV")  # in rising order
# What a query of reservations joins, so that `grid/plant_name.html` can name each.
NAMES_OF_PLANTS = ("decision__application", "placement__site")
# Of an approved plant: its voltage in kV, its emissions, and whether some of those are unknown.
_Emissions = tuple[float, list[dict[str, float]], bool]


def open_points(or_id: int | None = None) -> QuerySet[ConnectionPoint]:
    """The points that are open for applications, and the one with `or_id` even if it is closed."""
    return ConnectionPoint.objects.filter(Q(is_open=True) | Q(pk=or_id)).select_related("area")


def areas_with_totals() -> QuerySet[SupplyArea]:
    """All areas, each with `approved_kva`: the generation of its standing approvals."""
    standing = Q(points__reservations__is_released=False)
    totals = SupplyArea.objects.annotate(
        approved_kva=Sum("points__reservations__generation_kva", filter=standing)
    )
    return totals.prefetch_related("points").order_by("name")


def transmitter_of(area: Mapping[str, Any], point: Mapping[str, Any]) -> dict[str, Any]:
    """A point's transmitter, from the `grid` of its area and its own. The point's values go first."""
    return {**area.get("transmitter", {}), **point.get("transmitter", {})}


def typed_grid(area: Mapping[str, Any], point: Mapping[str, Any]) -> dict[str, Any]:
    """A case's `grid` from what was typed for an area and a point. It has no network and no approvals."""
    grid = {**area, **point}
    if transmitter := transmitter_of(area, point):
        grid["transmitter"] = transmitter
    return grid


def standing_reservations(area: SupplyArea | int, without: Iterable[int] = ()) -> QuerySet[Reservation]:
    """The area's approved plants and placed sites that count now, except for those in `without`."""
    standing = Reservation.objects.filter(point__area=area, is_released=False)
    return standing.exclude(pk__in=without).order_by("pk")


def _standing_approvals(area: SupplyArea | int, without: Iterable[int]) -> QuerySet[Reservation]:
    """The approved plants alone. What a placed site does to the signal is not known from its power."""
    return standing_reservations(area, without).filter(is_existing_site=False)


def version_in_use(area: SupplyArea) -> str:
    """The name of the version of its network that the area uses, or an empty text if it has none."""
    return str((area.network or {}).get("version", ""))


def is_contained_in(version: str) -> Exists:
    """For a query of reservations: whether this version of the network holds the plant at its point's bus."""
    plant_id = Coalesce(OuterRef("original_id"), OuterRef("pk"), output_field=BigIntegerField())
    marks = Containment.objects.filter(version=version, undone_at=None)
    return Exists(marks.filter(plant=plant_id, bus=OuterRef("point__bus")))


def operation_of(area: SupplyArea, without: Sequence[int] = ()) -> dict[str, Any]:
    """How an area's network is run, with the installations that were approved at its buses.

    One at a point without a bus draws the signal too, but has no place in the model: it is unplaced.
    One that the network's file holds already is left out. If that is one in `without`, it cannot be taken out
    of the file, and the operation says so.
    """
    version = version_in_use(area)
    approved = _approved_beside_the_file(area.pk, version, without)
    connected = [{"bus": bus, "equipment": equipment} for bus, equipment in approved if bus]
    operation = {**(area.network or {}), "connected": connected}
    unplaced = sum(draws_signal(equipment) for bus, equipment in approved if not bus)
    if unplaced:
        operation["unplaced"] = unplaced
    if any(map(draws_signal, _equipment_in_the_file(version, without))):
        operation["holds_own_plant"] = True
    return operation


@prepared
def _approved_beside_the_file(
    area_id: int, version: str, without: Sequence[int]
) -> QuerySet[Reservation, tuple[str, Any]]:
    approved = _standing_approvals(area_id, without).exclude(is_contained_in(version))
    return approved.values_list("point__bus", "equipment")


@prepared
def _equipment_in_the_file(version: str, plant_ids: Sequence[int]) -> QuerySet[Reservation, Any]:
    in_the_file = Reservation.objects.filter(is_contained_in(version), pk__in=plant_ids)
    return in_the_file.values_list("equipment", flat=True)


def points_with_unplaced_approvals(area: SupplyArea) -> QuerySet[ConnectionPoint]:
    """The points without a bus at which an approved installation draws the signal."""
    approved = _standing_approvals(area, ()).filter(point__bus="").values_list("point", "equipment")
    return area.points.filter(pk__in={point for point, equipment in approved if draws_signal(equipment)})


def grid_with_approvals(
    point: ConnectionPoint, installation: Mapping[str, Any], without: Sequence[int] = ()
) -> dict[str, Any]:
    """A case's `grid` for this installation at this point, with the network and the area's approvals.

    `without` names the reservations that do not count.
    A total that cannot touch this installation is left out, so that a change to it makes nothing stale.
    """
    grid = typed_grid(point.area.grid, point.grid)
    if point.bus:
        _put_network_in_place_of_feed(grid, point, without)
    existing_kva = grid.pop("area_generation_kva", None)
    existing_emissions = grid.pop("area_emissions", [])
    if existing_kva is not None and generates(installation.get("equipment", ())):
        grid["area_generation_kva"] = existing_kva + _approved_generation_kva(point, without)
    if installation.get("emissions"):
        approved = _emissions_of_approvals(point.area_id, without)
        grid["area_emissions"] = existing_emissions + _approved_emissions(approved, point)
        if any(is_unknown for _kv, _emissions, is_unknown in approved):
            grid["area_emissions_unknown"] = True
    return grid


def _put_network_in_place_of_feed(
    grid: dict[str, Any], point: ConnectionPoint, without: Sequence[int]
) -> None:
    grid.pop("feed", None)
    grid.pop("short_circuit_mva", None)
    _take_the_areas_level(grid, point)
    grid["network"] = {**operation_of(point.area, without), "bus": point.bus}


def _approved_generation_kva(point: ConnectionPoint, without: Sequence[int]) -> float:
    """The generation that is approved at the point's voltage level and below it.

    A plant in low voltage belongs to the network above it too, but not the other way round.
    """
    own_level = _VOLTAGE_LEVELS.index(voltage_level(point.nominal_kv))
    counted_levels = _VOLTAGE_LEVELS[: own_level + 1]
    sizes = _sizes_of_generation(point.area_id, without)
    return sum(kva for kv, kva in sizes if voltage_level(kv) in counted_levels)


@prepared
def _sizes_of_generation(area_id: int, without: Sequence[int]) -> QuerySet[Reservation, tuple[float, float]]:
    generating = _standing_approvals(area_id, without).filter(generation_kva__gt=0)
    return generating.values_list("nominal_kv", "generation_kva")


@prepared
def _emissions_of_approvals(area_id: int, without: Sequence[int]) -> QuerySet[Reservation, _Emissions]:
    return _standing_approvals(area_id, without).values_list("nominal_kv", "emissions", "emissions_unknown")


def _approved_emissions(approved: list[_Emissions], point: ConnectionPoint) -> list[dict[str, float]]:
    """The emissions of the approved installations, referred to the point's voltage."""
    return [
        _referred(emission, kv / point.nominal_kv)
        for kv, emissions, _is_unknown in approved
        for emission in emissions
    ]


def _take_the_areas_level(grid: dict[str, Any], point: ConnectionPoint) -> None:
    """Set the transmitted level in `grid` to the area's, if the point gives one for another busbar.

    A level that the point gives for a busbar of its own is not that at the network's transmitter.
    """
    of_area = point.area.grid.get("transmitter", {})
    of_point = point.grid.get("transmitter", {})
    has_own_busbar = "nominal_kv" in of_point and of_point["nominal_kv"] != of_area.get("nominal_kv")
    if has_own_busbar and "level_pct" in of_area:
        grid["transmitter"]["level_pct"] = of_area["level_pct"]


def _referred(emission: dict[str, float], ratio: float) -> dict[str, float]:
    """The emission with its current multiplied by this ratio of voltages. One in per cent is unchanged.

    An emission stays a current only where its own point had no short-circuit power.
    """
    return emission | {"current_a": emission["current_a"] * ratio} if "current_a" in emission else emission
