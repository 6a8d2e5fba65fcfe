"""Finding the network of a case, and what the levels in an area's network depend on."""

from collections.abc import Mapping
from typing import Any

from apps.grid.models import SupplyArea
from apps.grid.selectors import operation_of, transmitter_of
from apps.networks.models import NetworkVersion, Survey
from engine import Network

# Without the file and the model, which can be many megabytes each.
VERSIONS = NetworkVersion.objects.defer("content", "model").select_related("area", "uploaded_by")


def network_of(operation: Mapping[str, Any]) -> Network:
    """The network of the version that this operation names."""
    return NetworkVersion.objects.defer("content", "model").get(pk=operation["version"]).network


def row_count_of(operation: Mapping[str, Any]) -> int | None:
    """The rows in all tables of that version's file, without loading it. None if it is not read yet."""
    versions = NetworkVersion.objects.filter(pk=operation["version"])
    row_counts = versions.values_list("report__read", flat=True).first()
    return None if row_counts is None else sum(row_counts.values())


def is_large(version_id: int | str) -> bool:
    """Whether this version's network is too large for a request to load the levels in it."""
    return NetworkVersion.objects.only("report").get(pk=version_id).is_large


def network_for(case: Mapping[str, Any]) -> Network | None:
    """The network in which a case is assessed, or None if it has none."""
    operation = case.get("grid", {}).get("network")
    return network_of(operation) if operation else None


def latest_survey(area: SupplyArea) -> Survey | None:
    """The area's latest survey. Its result, which can be many megabytes, is read only once it is used."""
    return area.surveys.defer("result").order_by("pk").last()


def basis_of(area: SupplyArea) -> dict[str, Any]:
    """All that the levels in an area's network depend on. A survey with another basis is stale."""
    overrides = {each["limit"]: each["value"] for each in area.grid.get("limit_overrides", ())}
    return {
        "rulebook": area.rulebook,
        "limits": overrides,
        "ripple_hz": area.grid["ripple_hz"],
        "sent_pct": area.grid.get("transmitter", {}).get("level_pct"),
        "operate_pct": area.grid.get("operate_level_pct"),
        "operation": operation_of(area),
        "transmitter": _transmitter_load(area),
    }


def _transmitter_load(area: SupplyArea) -> dict[str, float]:
    """The transmitter's current and maximum, or {} if neither the area nor an attached point states both.

    Where several state them, the most heavily loaded entry counts.
    """
    attached_grids = area.points.exclude(bus="").order_by("pk").values_list("grid", flat=True)
    of_points = [transmitter_of(area.grid, grid) for grid in attached_grids]
    loads = [
        {"current_a": each["current_a"], "max_current_a": each["max_current_a"]}
        for each in (area.grid.get("transmitter", {}), *of_points)
        if "current_a" in each and "max_current_a" in each
    ]
    return max(loads, key=lambda each: each["current_a"] / each["max_current_a"], default={})
