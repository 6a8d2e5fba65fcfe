"""Whether one plant lists at least what another draws and feeds in, told from their stored documents."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from apps.grid.equipment import Equipment, all_elements
from apps.grid.models import Reservation
from engine.case.face import ELEMENT_TYPES
from engine.findings import at_least

Element = Mapping[str, Any]
# The consumers whose power at 50 Hz cannot be told from their data.
_OF_UNKNOWN_POWER = ("rectifier_load", "phase_load", "lighting", "measured_impedance")


@dataclass(frozen=True)
class Powers:
    """The ratings of a plant's equipment, whatever its limits are."""

    generation_kva: float
    demand_kw: float
    of_unknown_power: list[Element]

    @classmethod
    def listed(cls, equipment: Equipment, contracted_kva: float | None) -> Self:
        """What a contract allows beyond both the loads and the generation counts as demand."""
        elements = list(all_elements(equipment))
        generation_kva = sum(map(_generation_kva, elements))
        demand_kva = sum(_demand_kw(each) / _cos_phi_of_demand(each) for each in elements)
        unlisted_kva = max(0, (contracted_kva or 0) - max(generation_kva, demand_kva))
        return cls(
            generation_kva,
            demand_kw=math.fsum(map(_demand_kw, elements)) + unlisted_kva,
            of_unknown_power=[each for each in elements if each["type"] in _OF_UNKNOWN_POWER],
        )

    @classmethod
    def of(cls, plant: Reservation) -> Self:
        """Those of an approved plant or a placed site."""
        return cls.listed(plant.equipment, plant.contracted_kva)

    def cover(self, other: "Powers") -> bool:
        """Whether these are at least the other's. A consumer of unknown power must be listed unchanged."""
        own, others = self.of_unknown_power, other.of_unknown_power
        return (
            at_least(self.generation_kva, other.generation_kva)
            and at_least(self.demand_kw, other.demand_kw)
            and all(own.count(each) >= others.count(each) for each in others)
        )


def _generation_kva(element: Element) -> float:
    if element["type"] not in ("inverter", "generator"):
        return 0
    return float(element.get("count", 1) * element["rated_kva"])


def _demand_kw(element: Element) -> float:
    match element["type"]:
        case "load":
            return float(element["power_kw"])
        case "motor":
            return float(element.get("count", 1) * element["rated_kva"] * _cos_phi_of_demand(element))
        case "inverter":
            if_not_given = element["rated_kva"] if element.get("appliance") == "battery" else 0
            return float(element.get("charging_kw", if_not_given))
        case _:
            return 0


def _cos_phi_of_demand(element: Element) -> float:
    if element["type"] not in ("load", "motor"):
        return 1
    return float(element.get("cos_phi", ELEMENT_TYPES[element["type"]].model_fields["cos_phi"].default))
