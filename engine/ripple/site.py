"""What the rules ask about an installation, worked out once."""

from functools import cached_property
from typing import TypeVar

from engine.case.elements import CapacitorBank, Generator, Inverter, Load, Motor, Transformer
from engine.case.places import Place, place_equipment, walk
from engine.case.ripple import RippleCase
from engine.circuit.build import Modelling, build_bus
from engine.circuit.tree import Bus
from engine.circuit.worst_case import WorstCase, greatest_admittance

Kind = TypeVar("Kind")


class Site:
    def __init__(self, case: RippleCase, motor_reactance_factor: float) -> None:
        self.case = case
        self.grid = case.grid
        self.installation = case.installation
        self.modelling = Modelling(motor_reactance_factor)
        self.top = place_equipment(case.installation.equipment, case.grid.nominal_kv)
        self.places = list(walk(self.top))
        self._worst: dict[tuple[Bus, float], WorstCase] = {}

    def all(self, kind: type[Kind]) -> list[Kind]:
        return [place.element for place in self.places if isinstance(place.element, kind)]

    def places_of(self, kind: type) -> list[Place]:
        return [place for place in self.places if isinstance(place.element, kind)]

    def worst(self, circuit: Bus, frequency_hz: float) -> WorstCase:
        if (circuit, frequency_hz) not in self._worst:
            self._worst[circuit, frequency_hz] = greatest_admittance(circuit, frequency_hz)
        return self._worst[circuit, frequency_hz]

    @cached_property
    def circuit(self) -> Bus:
        return build_bus(self.top, self.modelling)

    @cached_property
    def simplified_circuit(self) -> Bus:
        return build_bus(self.top, Modelling(simplified=True, with_lines=False))

    @cached_property
    def simplified_circuit_with_lines(self) -> Bus:
        return build_bus(self.top, Modelling(simplified=True))

    @cached_property
    def only_transformer(self) -> Transformer | None:
        transformers = self.all(Transformer)
        return transformers[0] if sum(transformer.count for transformer in transformers) == 1 else None

    @property
    def has_loads(self) -> bool:
        return bool(self.all(Load) or self.all(Motor))

    @property
    def generates(self) -> bool:
        return bool(self.all(Generator) or self.all(Inverter))

    @property
    def only_generates(self) -> bool:
        """A bank beside a generator may serve loads that were left out, unless the installer says not."""
        compensates = bool(self.all(CapacitorBank)) and not self.installation.generation_only
        return self.generates and not self.has_loads and not compensates
