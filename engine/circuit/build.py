"""From the equipment of a case to a circuit.

Each `match` here names the concrete element types and ends in `assert_never`. An element without a model
is therefore an error, for mypy and at run time. Left out in silence, it would let its case pass.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import assert_never

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Line, SeriesElement, Transformer
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place
from engine.circuit import elements, switching, units
from engine.circuit.deviation import AS_RATED, Deviation
from engine.circuit.memo import Sharing
from engine.circuit.tree import Branch, Bus, Switch

# `members_of` gives the models of these no deviation.
_ALWAYS_AS_RATED = (Load, RectifierLoad, Motor, Generator)


@dataclass(frozen=True)
class Modelling:
    """The choices with which equipment becomes a circuit."""

    motor_reactance_factor: float = 1  # the rulebook's K, for a motor that gives none
    simplified: bool = False  # series elements and banks alone, with lossless transformers, lines and banks
    with_lines: bool = True  # if not, what is behind a line hangs on the busbar before it
    deviation: Deviation = AS_RATED

    def choices_at(self, place: Place) -> Hashable:
        """All of these choices that bear on an element and what is below it, wherever that stands."""
        choices = self.motor_reactance_factor, self.simplified, self.with_lines
        if isinstance(place.element, _ALWAYS_AS_RATED):
            return choices
        depth = len(place.path)
        tunings = tuple(
            (path[depth:], tuning)
            for path, tuning in (
                self.deviation.tunings.items() if isinstance(place.element, SeriesElement) else ()
            )
            if path[:depth] == place.path
        )
        return choices, self.deviation.capacitance, self.deviation.inductance, tunings

    def reactance_factor(self, machine: Motor | Generator) -> float:
        """The factor K on a machine's subtransient reactance: its own, or else the default for its type."""
        if machine.reactance_factor:
            return machine.reactance_factor
        match machine:
            case Motor():
                return self.motor_reactance_factor
            case Generator():
                return 1
            case _:
                assert_never(machine)


def build_bus(places: Iterable[Place], modelling: Modelling) -> Bus:
    """The circuit of the elements that hang on one busbar, with all that is behind them."""
    return Bus(tuple(member for place in places for member in members_of(place, modelling, build_bus)))


def grid_bus(short_circuit_mva: float) -> Bus:
    """The upstream grid as a circuit with one state: the impedance of its short-circuit power."""
    return Bus((Switch.fixed(lambda hz: 1 / elements.grid_impedance(short_circuit_mva, hz)),))


def members_of(
    place: Place,
    modelling: Modelling,
    build_below: Callable[[Iterable[Place], Modelling], Bus],
    sharing: Sharing | None = None,
) -> Iterator[Switch | Branch]:
    """What one element adds to its busbar. Only series elements and banks are in a simplified circuit."""
    is_full = not modelling.simplified
    lossless = modelling.simplified
    element = place.element
    match element:
        case Transformer():
            port = partial(elements.transformer_port, element, lossless=lossless)
            yield Branch(place, port, build_below(place.below, modelling), sharing)
        case Line():
            below = build_below(place.below, modelling)
            if modelling.with_lines:
                port = partial(elements.line_port, element, place.kv, lossless=lossless)
                yield Branch(place, port, below, sharing)
            else:
                yield from below.members
        case BlockingCircuit():
            tuned_hz = element.tuned_hz * modelling.deviation.tunings.get(place.path, 1)
            as_tuned = element.model_copy(update={"tuned_hz": tuned_hz})
            port = partial(elements.blocking_port, as_tuned, place.kv)
            yield Branch(place, port, build_below(place.below, modelling), sharing)
        case CapacitorBank() | ComponentBank():
            yield from switching.bank_switches(place, element, lossless, modelling.deviation)
        case Load():
            if is_full:
                yield from units.load_switches(place, element, modelling.motor_reactance_factor)
        case RectifierLoad():
            if is_full:
                yield switching.load_switch(place, element)
        case Motor() | Generator():
            if is_full:
                yield units.machine_switch(place, element, modelling.reactance_factor(element))
        case Inverter() | ActiveFilter():
            if is_full:
                yield from units.converter_switches(place, element)
        case PhaseLoad():
            if is_full:
                yield from switching.phase_load_switches(place, element, modelling.deviation)
        case Lighting():
            if is_full:
                yield switching.lighting_switch(place, element)
        case MeasuredImpedance():
            if is_full:
                yield switching.measured_switch(place, element)
        case _:
            assert_never(element)
