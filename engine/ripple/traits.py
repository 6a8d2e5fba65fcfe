"""What each type of element is to the rules: whether it consumes, generates, emits or may resonate.

Each `match` here names the concrete element types and ends in `assert_never`, and `Traits` has no defaults.
A new type therefore needs an answer to each question, and cannot count as harmless by being left out.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple, assert_never

from engine.case.appliances import MOST_HOUSEHOLD_KW
from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Element, Line, Transformer
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place, walk


class ElementRole(Enum):
    """What an element is there for. The role says in which of a site's totals its power counts."""

    SERIES = auto()  # it carries power to other equipment
    BANK = auto()  # it compensates reactive power
    LOAD = auto()  # it consumes, and is no motor
    MOTOR = auto()  # a directly connected motor, which also counts as a load
    ROTATING_GENERATION = auto()
    STATIC_GENERATION = auto()  # it feeds in through a converter
    OTHER = auto()  # it is in no total, and the simplified impedance factor may not leave it out


GENERATION = (ElementRole.ROTATING_GENERATION, ElementRole.STATIC_GENERATION)


class Traits(NamedTuple):
    """The answers that the rules need about an element."""

    role: ElementRole
    emits: bool  # it has power electronics, so the installer must declare the site's emissions
    hides_capacitors: bool  # it may resonate through capacitors that `compensation.py` does not list


def traits_of(element: Element) -> Traits:
    """What this element is to the rules."""
    match element:
        case Transformer() | Line() | BlockingCircuit():
            return Traits(ElementRole.SERIES, emits=False, hides_capacitors=False)
        case CapacitorBank() | ComponentBank():
            return Traits(ElementRole.BANK, emits=False, hides_capacitors=False)
        case Load():
            return Traits(ElementRole.LOAD, emits=False, hides_capacitors=element.filter_kvar > 0)
        case PhaseLoad() | Lighting():
            # The capacitors of a balancing circuit and of lamps are known, and have rules of their own.
            return Traits(ElementRole.LOAD, emits=False, hides_capacitors=False)
        case RectifierLoad():
            return Traits(ElementRole.LOAD, emits=True, hides_capacitors=False)
        case Motor():
            return Traits(ElementRole.MOTOR, emits=False, hides_capacitors=False)
        case Generator():
            return Traits(ElementRole.ROTATING_GENERATION, emits=False, hides_capacitors=False)
        case Inverter():
            return Traits(ElementRole.STATIC_GENERATION, emits=True, hides_capacitors=element.filter_kvar > 0)
        case ActiveFilter():
            return Traits(ElementRole.OTHER, emits=True, hides_capacitors=element.filter_kvar > 0)
        case MeasuredImpedance():
            return Traits(ElementRole.OTHER, emits=False, hides_capacitors=True)
        case _:
            assert_never(element)


def has_large_appliances(places: Iterable[Place]) -> bool:
    """Whether the wallboxes together, or the heat pumps together, draw more than those of a household."""
    kw_of_kind: dict[str, float] = defaultdict(float)
    for place in places:
        element = place.element
        if isinstance(element, Load | Motor) and element.appliance:
            kw_of_kind[element.appliance] += load_kw(element) or rated_kva(place)
    return any(kw > MOST_HOUSEHOLD_KW for kw in kw_of_kind.values())


def rated_kva(place: Place) -> float:
    """The apparent power that the element is rated to carry, draw or feed in.

    A line or a blocking circuit has the sum of what is behind it. That sum ignores the phase angles, and so
    overstates the power. A measured impedance has no rating: see `measured_kva`.
    """
    element = place.element
    match element:
        case Transformer() | Motor() | Generator():
            return element.count * element.rated_kva
        case CapacitorBank() | ComponentBank():
            return element.total_kvar(place.kv)
        case Load() | RectifierLoad() | PhaseLoad() | Lighting():
            return element.power_kw / element.cos_phi
        case Inverter() | ActiveFilter():
            return element.rated_kva
        case Line() | BlockingCircuit():
            return sum(map(rated_kva, place.below))
        case MeasuredImpedance():
            return 0
        case _:
            assert_never(element)


def load_kw(element: Element) -> float:
    """The full active power of an element whose role is `LOAD`, and 0 for any other."""
    match element:
        case Load() | RectifierLoad() | PhaseLoad() | Lighting():
            return element.power_kw
        case Transformer() | Line() | BlockingCircuit() | CapacitorBank() | ComponentBank():
            return 0
        case Motor() | Generator() | Inverter() | ActiveFilter() | MeasuredImpedance():
            return 0
        case _:
            assert_never(element)


def role_of(place: Place) -> ElementRole:
    """The role of the element at this place."""
    return traits_of(place.element).role


def is_load(place: Place) -> bool:
    """Whether the element is a load of any kind, lamps and motors included."""
    return role_of(place) in (ElementRole.LOAD, ElementRole.MOTOR)


def is_generation(place: Place) -> bool:
    """Whether the element feeds in power."""
    return role_of(place) in GENERATION


def consumes(place: Place) -> bool:
    """Whether the element is a load, or a measurement that includes loads."""
    element = place.element
    return is_load(place) or (isinstance(element, MeasuredImpedance) and element.includes_loads)


def charges(place: Place) -> bool:
    """Whether the element is an inverter that also draws power, for a battery."""
    return isinstance(place.element, Inverter) and place.element.charging_kw > 0


def measured_kva(place: Place) -> float:
    """The most that a measured impedance draws in any row, at the nominal voltage. 0 for other elements."""
    table = place.element
    if not isinstance(table, MeasuredImpedance):
        return 0
    least_ohm = min(map(math.hypot, table.r_ohm, table.x_ohm))
    return 1000 * place.kv**2 / least_ohm


def power_kva(places: Iterable[Place]) -> float:
    """The apparent power of all equipment at these places and behind them, without the banks."""
    ends = [place for place in walk(places) if role_of(place) not in (ElementRole.SERIES, ElementRole.BANK)]
    return sum(rated_kva(place) + measured_kva(place) for place in ends)


def kvar_of(places: Iterable[Place]) -> float:
    """The output of the banks among these places. It does not look behind them."""
    return sum(rated_kva(place) for place in places if role_of(place) is ElementRole.BANK)
