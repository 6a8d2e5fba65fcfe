"""Whether one plant lists at least what another draws and feeds in, told from their stored documents."""

import math
from collections import defaultdict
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
    listed_demand_kw: float
    unlisted_kva: float  # what the contract allows beyond both the loads and the generation
    contracted_kva: float
    by_kind: Mapping[str, float]  # of those units that no other kind can stand for
    of_unknown_power: list[Element]

    @classmethod
    def listed(cls, equipment: Equipment, contracted_kva: float | None) -> Self:
        """Those of this equipment, under a contract of this size if it has one."""
        elements = list(all_elements(equipment))
        generation_kva = sum(map(_generation_kva, elements))
        demand_kva = sum(_demand_kw(each) / _cos_phi_of_demand(each) for each in elements)
        return cls(
            generation_kva,
            listed_demand_kw=math.fsum(map(_demand_kw, elements)),
            unlisted_kva=max(0, (contracted_kva or 0) - max(generation_kva, demand_kva)),
            contracted_kva=contracted_kva or 0,
            by_kind=_by_kind(elements),
            of_unknown_power=[each for each in elements if each["type"] in _OF_UNKNOWN_POWER],
        )

    @classmethod
    def of(cls, plant: Reservation) -> Self:
        """Those of an approved plant or a placed site."""
        return cls.listed(plant.equipment, plant.contracted_kva)

    @property
    def demand_kw(self) -> float:
        """What the loads draw, with what the contract allows beyond the equipment."""
        return self.listed_demand_kw + self.unlisted_kva

    def cover(self, other: "Powers") -> bool:
        """Whether these are at least the other's. A consumer of unknown power must be listed unchanged."""
        own, others = self.of_unknown_power, other.of_unknown_power
        return (
            all(at_least(self.by_kind.get(kind, 0), power) for kind, power in other.by_kind.items())
            and self._covers_the_demand_of(other)
            and all(own.count(each) >= others.count(each) for each in others)
        )

    def _covers_the_demand_of(self, other: "Powers") -> bool:
        # More equipment under the same contract leaves less of it unlisted, and yet takes nothing away.
        keeps_the_contract = at_least(self.contracted_kva, other.contracted_kva)
        lists_the_loads = at_least(self.listed_demand_kw, other.listed_demand_kw)
        return (keeps_the_contract and lists_the_loads) or at_least(self.demand_kw, other.demand_kw)


def _by_kind(elements: list[Element]) -> dict[str, float]:
    """The ratings of the batteries, of all other generation, of the wallboxes and of the heat pumps."""
    ratings: defaultdict[str, float] = defaultdict(float)
    for element in elements:
        if kva := _generation_kva(element):
            ratings["battery" if element.get("appliance") == "battery" else "generation"] += kva
        elif appliance := element.get("appliance"):
            ratings[appliance] += _demand_kw(element)
    return ratings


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
