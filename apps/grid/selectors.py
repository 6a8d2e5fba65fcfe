from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet, Sum

from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from engine.case.face import voltage_level

_LEVELS = ("LV", "MV", "HV")


def open_points(or_id: int | None = None) -> QuerySet[ConnectionPoint]:
    return ConnectionPoint.objects.filter(Q(is_open=True) | Q(pk=or_id)).select_related("area")


def areas_with_totals() -> QuerySet[SupplyArea]:
    standing = Q(points__reservations__is_released=False)
    totals = SupplyArea.objects.annotate(
        approved_kva=Sum("points__reservations__generation_kva", filter=standing)
    )
    return totals.prefetch_related("points").order_by("name")


def transmitter_of(area: Mapping[str, Any], point: Mapping[str, Any]) -> dict[str, Any]:
    """What the point says of its transmitter goes before what the area says."""
    return {**area.get("transmitter", {}), **point.get("transmitter", {})}


def typed_grid(area: Mapping[str, Any], point: Mapping[str, Any]) -> dict[str, Any]:
    """A case's `grid` from what was typed for an area and a point. It has no network and no approvals."""
    transmitter = transmitter_of(area, point)
    return {**area, **point, **({"transmitter": transmitter} if transmitter else {})}


def _approved(area: SupplyArea, without: Iterable[int]) -> QuerySet[Reservation]:
    return (
        Reservation.objects.filter(point__area=area, is_released=False).exclude(pk__in=without).order_by("pk")
    )


def operation_of(area: SupplyArea, without: Sequence[int] = ()) -> dict[str, Any]:
    """How its network is run, with the installations that were approved at its buses.

    One at a point without a bus draws the signal too, but has no place in the model: it is unplaced.
    """
    approved = _approved(area, without).values_list("point__bus", "equipment")
    connected = [{"bus": bus, "equipment": equipment} for bus, equipment in approved if bus]
    unplaced = sum(_draws_signal(equipment) for bus, equipment in approved if not bus)
    return {**(area.network or {}), "connected": connected, **({"unplaced": unplaced} if unplaced else {})}


def grid_with_approvals(
    point: ConnectionPoint, installation: Mapping[str, Any], without: Sequence[int] = ()
) -> dict[str, Any]:
    """A case's `grid` for this installation at this point, with the network and the area's approvals.

    `without` names the reservations that do not count.
    A total that cannot touch this installation is left out, so that a change to it makes nothing stale.
    """
    grid = typed_grid(point.area.grid, point.grid)
    if point.bus:
        for typed in ("feed", "short_circuit_mva"):
            grid.pop(typed, None)
        _take_the_areas_level(grid, point)
        grid["network"] = {**operation_of(point.area, without), "bus": point.bus}
    existing_kva, existing_emissions = grid.pop("area_generation_kva", None), grid.pop("area_emissions", [])
    approved = _approved(point.area, without)
    if existing_kva is not None and _generates(installation.get("equipment", ())):
        # A plant in low voltage is part of the network above it, but not the other way round.
        reach = _LEVELS[: _LEVELS.index(voltage_level(point.nominal_kv)) + 1]
        sizes = approved.filter(generation_kva__gt=0).values_list("nominal_kv", "generation_kva")
        grid["area_generation_kva"] = existing_kva + sum(
            kva for kv, kva in sizes if voltage_level(kv) in reach
        )
    if installation.get("emissions"):
        grid["area_emissions"] = existing_emissions + [
            _referred(emission, kv / point.nominal_kv)
            for kv, emissions in approved.values_list("nominal_kv", "emissions")
            for emission in emissions
        ]
    return grid


def _take_the_areas_level(grid: dict[str, Any], point: ConnectionPoint) -> None:
    """A level that the point gives for a busbar of its own is not that at the network's transmitter."""
    of_area, of_point = point.area.grid.get("transmitter", {}), point.grid.get("transmitter", {})
    has_own_busbar = "nominal_kv" in of_point and of_point["nominal_kv"] != of_area.get("nominal_kv")
    if has_own_busbar and "level_pct" in of_area:
        grid["transmitter"]["level_pct"] = of_area["level_pct"]


def _generates(equipment: Iterable[Mapping[str, Any]]) -> bool:
    return any(
        each["type"] in ("generator", "inverter") or _generates(each.get("equipment", ()))
        for each in equipment
    )


def _draws_signal(equipment: Iterable[Mapping[str, Any]]) -> bool:
    """Anything does but an inverter without a filter, and a transformer with nothing else behind it."""
    return any(
        _draws_signal(each.get("equipment", ()))
        if each["type"] == "transformer"
        else each["type"] != "inverter" or each.get("filter_kvar")
        for each in equipment
    )


def _referred(emission: dict[str, float], ratio: float) -> dict[str, float]:
    """An emission stays a current only where its own point had no short-circuit power."""
    return emission | {"current_a": emission["current_a"] * ratio} if "current_a" in emission else emission
