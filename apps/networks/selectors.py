from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from apps.grid.models import SupplyArea
from apps.grid.selectors import operation_of, transmitter_of
from apps.networks.models import NetworkVersion
from engine import Network
from engine.arrays import Floats
from engine.case.face import Operation, Transmitter
from engine.propagation.face import Band, OperatedNetwork
from engine.ripple.face import RULEBOOKS, band_for_banks

VERSIONS = NetworkVersion.objects.defer("content", "model").select_related("area", "uploaded_by")


def network_of(operation: Mapping[str, Any]) -> Network:
    return NetworkVersion.objects.defer("content").get(pk=operation["version"]).network


def network_for(case: Mapping[str, Any]) -> Network | None:
    operation = case.get("grid", {}).get("network")
    return network_of(operation) if operation else None


def basis_of(area: SupplyArea) -> dict[str, Any]:
    """All that the levels in its network depend on."""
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
    """Its current and its maximum, which the attached points state. The most heavily loaded entry counts."""
    stated = (
        transmitter_of(area.grid, grid)
        for grid in area.points.exclude(bus="").order_by("pk").values_list("grid", flat=True)
    )
    loads = [
        {"current_a": each["current_a"], "max_current_a": each["max_current_a"]}
        for each in (area.grid.get("transmitter", {}), *stated)
        if "current_a" in each and "max_current_a" in each
    ]
    return max(loads, key=lambda each: each["current_a"] / each["max_current_a"], default={})


@dataclass(frozen=True)
class Running:
    """A network with the area's signal and limits."""

    basis: Mapping[str, Any]
    operated: OperatedNetwork

    @classmethod
    def on(cls, basis: Mapping[str, Any]) -> "Running":
        operation, factor = basis["operation"], RULEBOOKS[basis["rulebook"]].motor_reactance_factor
        return cls(basis, OperatedNetwork(network_of(operation), Operation.model_validate(operation), factor))

    def band(self, hz: float, kv: Floats) -> Band:
        """The limits at this frequency, for buses of these voltages."""
        limits = {**RULEBOOKS[self.basis["rulebook"]].limits, **self.basis["limits"]}
        transmitter_kv = float(self.operated.network.buses.kv[self.operated.transmitter])
        # A survey that was queued by an earlier release has no entry for the transmitter.
        transmitter = Transmitter(**self.basis.get("transmitter", {})).model_copy(
            update={"nominal_kv": transmitter_kv}
        )
        return band_for_banks(limits, transmitter, self.basis["operate_pct"], hz, kv)
