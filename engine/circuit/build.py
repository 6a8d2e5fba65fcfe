"""From the equipment of a case to a circuit."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from engine.case.banks import Bank
from engine.case.elements import BlockingCircuit, Line, Transformer
from engine.case.loads import Lighting, MeasuredImpedance, PhaseLoad, VaryingLoad
from engine.case.machines import Converter, Machine, Motor
from engine.case.places import Place
from engine.circuit import elements, switching
from engine.circuit.deviation import AS_RATED, Deviation
from engine.circuit.tree import Branch, Bus, Switch


@dataclass(frozen=True)
class Modelling:
    motor_reactance_factor: float = 1
    simplified: bool = False  # transformers and capacitors alone, without losses
    with_lines: bool = True
    deviation: Deviation = AS_RATED

    def reactance_factor(self, machine: Machine) -> float:
        return machine.reactance_factor or (self.motor_reactance_factor if isinstance(machine, Motor) else 1)


def build_bus(places: Iterable[Place], modelling: Modelling) -> Bus:
    return Bus(tuple(member for place in places for member in _members(place, modelling)))


def grid_bus(short_circuit_mva: float) -> Bus:
    return Bus((Switch.fixed(lambda hz: 1 / elements.grid_impedance(short_circuit_mva, hz)),))


def _members(place: Place, modelling: Modelling) -> Iterator[Switch | Branch]:
    lossless = modelling.simplified
    match element := place.element:
        case Line() if not modelling.with_lines:
            yield from build_bus(place.below, modelling).members
        case Transformer():
            port = partial(elements.transformer_port, element, lossless=lossless)
            yield Branch(place, port, build_bus(place.below, modelling))
        case Line():
            port = partial(elements.line_port, element, place.kv, lossless=lossless)
            yield Branch(place, port, build_bus(place.below, modelling))
        case BlockingCircuit():
            tuned_hz = element.tuned_hz * modelling.deviation.tunings.get(place.path, 1)
            port = partial(
                elements.blocking_port, element.model_copy(update={"tuned_hz": tuned_hz}), place.kv
            )
            yield Branch(place, port, build_bus(place.below, modelling))
        case Bank():
            yield from switching.bank_switches(place, element, lossless, modelling.deviation)
        case _ if modelling.simplified:
            return
        case PhaseLoad():
            yield from switching.phase_load_switches(place, element, modelling.deviation)
        case VaryingLoad():
            yield switching.load_switch(place, element)
        case Lighting():
            yield switching.lighting_switch(place, element)
        case MeasuredImpedance():
            yield switching.measured_switch(place, element)
        case Machine():
            yield switching.machine_switch(place, element, modelling.reactance_factor(element))
        case Converter():
            yield from switching.converter_switches(place, element)
