"""A site's capacitors in one form, however they were entered. The rules on capacitors see only this form."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, assert_never

from engine.case.banks import Bank, CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Line, Transformer
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place
from engine.circuit.elements import resonance_hz
from engine.findings import at_least, at_most
from engine.ripple.limits import LimitsInForce


@dataclass(frozen=True, eq=False)
class Capacitor:
    """A capacitor behind its reactor, if it has one."""

    place: Place
    kvar: float  # at the busbar
    detuning_pct: float  # 0 without a reactor
    quality_factor: float
    is_filter: bool = False  # it is tuned to absorb a harmonic

    @property
    def is_plain(self) -> bool:
        """Whether it has no reactor."""
        return self.detuning_pct == 0

    @property
    def is_detuned(self) -> bool:
        """Whether it has a reactor and is no harmonic filter."""
        return not self.is_plain and not self.is_filter


Step = tuple[Capacitor, ...]  # capacitors that are always on together


@dataclass(frozen=True)
class Controller:
    """Steps on one busbar that are switched as one bank.

    All fixed capacitors of a busbar together form a controller with a single step.
    """

    steps: tuple[Step, ...]
    switching: Literal["any", "sequential", "fixed"]
    above: tuple[Place, ...]  # the series elements from the connection point down to its busbar

    @property
    def capacitors(self) -> list[Capacitor]:
        return [capacitor for step in self.steps for capacitor in step]

    def is_combined(self, signal_hz: float, least_share_pct: float) -> bool:
        """Whether it always runs with branches tuned to both sides of the signal (TOR D3 V2.1, 4.3.1).

        Each side must have at least `least_share_pct` of the detuned output.
        """

        def is_above_signal(capacitor: Capacitor) -> bool:
            return resonance_hz(capacitor.detuning_pct) > signal_hz

        detuned = [capacitor for capacitor in self.capacitors if capacitor.is_detuned]
        if not detuned:
            return False
        share_above_pct = 100 * total_kvar(filter(is_above_signal, detuned)) / total_kvar(detuned)
        if not at_least(min(share_above_pct, 100 - share_above_pct), least_share_pct):
            return False
        sides_of_steps = [{is_above_signal(each) for each in step if each.is_detuned} for step in self.steps]
        # Either each step has both sides, or the steps come on from one side and the other in turn.
        each_has_both = all(len(sides) == 2 for sides in sides_of_steps)
        alternate = all(sides_of_steps) and all(one != other for one, other in pairwise(sides_of_steps))
        return each_has_both or (self.switching == "sequential" and alternate)


def total_kvar(capacitors: Iterable[Capacitor]) -> float:
    """The output of these capacitors at their busbars."""
    return sum(capacitor.kvar for capacitor in capacitors)


def controllers_of(top: Sequence[Place], limits: LimitsInForce) -> list[Controller]:
    """The compensation in a tree of equipment: its banks, and the capacitors of its balancing circuits."""
    switched = []
    always_on: dict[tuple[Place, ...], list[Capacitor]] = defaultdict(list)
    for place, above in _on_busbars(top, above=(), run_m=0, limits=limits):
        controller = _controller_at(place, above, limits)
        if controller is None:
            continue
        if controller.switching == "fixed":
            always_on[above] += controller.capacitors
        else:
            switched.append(controller)
    fixed = [Controller((tuple(step),), "fixed", above) for above, step in always_on.items()]
    return switched + fixed


def _controller_at(place: Place, above: tuple[Place, ...], limits: LimitsInForce) -> Controller | None:
    """The compensation of one element, if it has any. A new element type must say so here."""
    element = place.element
    match element:
        case CapacitorBank() | ComponentBank():
            return Controller(_steps(place, element, limits), element.switching, above)
        case PhaseLoad():
            if not element.capacitor_kvar:
                return None
            capacitor = Capacitor(place, element.capacitor_kvar, element.detuning_pct, element.quality_factor)
            only_step = (capacitor,)
            return Controller((only_step,), "any", above)
        case Lighting():
            return None  # see `lamp_capacitors`
        case Inverter() | ActiveFilter() | MeasuredImpedance():
            return None  # their capacitors are no compensation: see `Traits.hides_capacitors`
        case Transformer() | Line() | BlockingCircuit() | Load() | RectifierLoad() | Motor() | Generator():
            return None
        case _:
            assert_never(element)


def lamp_capacitors(places: Iterable[Place]) -> list[Capacitor]:
    """The plain capacitors of lamps with parallel compensation, which bring their power factor to 1."""
    capacitors = []
    for place in places:
        lamps = place.element
        if isinstance(lamps, Lighting) and lamps.ballast == "parallel":
            kvar = lamps.power_kw * math.tan(math.acos(lamps.cos_phi))
            capacitors.append(Capacitor(place, kvar, detuning_pct=0, quality_factor=math.inf))
    return capacitors


def appliance_filters(places: Iterable[Place]) -> list[Capacitor]:
    """The filters of wallboxes and heat pumps, as the plain capacitors that they may be."""
    return [
        Capacitor(place, place.element.filter_kvar, detuning_pct=0, quality_factor=math.inf)
        for place in places
        if isinstance(place.element, Load) and place.element.filter_kvar
    ]


def _on_busbars(
    places: Sequence[Place], above: tuple[Place, ...], run_m: float, limits: LimitsInForce
) -> Iterator[tuple[Place, tuple[Place, ...]]]:
    """Each element with the series elements above its busbar. A few metres of cable are no new busbar.

    `run_m` is the length of cable that already lies between that busbar and these places.
    """
    for place in places:
        yield place, above
        if isinstance(place.element, Line):
            length_m = run_m + 1000 * place.element.length_km
            if at_most(length_m, limits["busbar_length_m"]):
                yield from _on_busbars(place.below, above, length_m, limits)
                continue
        yield from _on_busbars(place.below, (*above, place), 0, limits)


def _steps(place: Place, bank: Bank, limits: LimitsInForce) -> tuple[Step, ...]:
    """A bank's steps. Only one that was entered as a filter, and is tuned high enough, counts as such."""
    is_entered_as_filter = isinstance(bank, CapacitorBank) and bank.tuned_hz is not None

    def capacitor(kvar: float, detuning_pct: float) -> Capacitor:
        is_filter = is_entered_as_filter and at_least(resonance_hz(detuning_pct), limits["filter_from_hz"])
        return Capacitor(place, kvar, detuning_pct, bank.quality_factor, is_filter)

    return tuple(tuple(capacitor(*section) for section in step) for step in bank.steps(place.kv))
