"""A site's capacitors in one form, however they were entered. The rules on capacitors see only this form."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.case.banks import Bank, CapacitorBank
from engine.case.elements import Line
from engine.case.loads import Lighting, PhaseLoad
from engine.case.places import Place
from engine.circuit.elements import resonance_hz
from engine.findings import at_least, at_most
from engine.ripple.limits import LimitsInForce


@dataclass(frozen=True, eq=False)
class Capacitor:
    """A capacitor behind its reactor, if it has one."""

    place: Place
    kvar: float
    detuning_pct: float
    quality_factor: float
    is_filter: bool = False

    @property
    def is_plain(self) -> bool:
        return self.detuning_pct == 0

    @property
    def is_detuned(self) -> bool:
        return not self.is_plain and not self.is_filter


Step = tuple[Capacitor, ...]  # capacitors that are always on together


@dataclass(frozen=True)
class Controller:
    """Steps on one busbar that are switched as a bank. All that a busbar has always on is one such step."""

    steps: tuple[Step, ...]
    switching: str
    above: tuple[Place, ...]  # the series elements from the connection point down to its busbar

    @property
    def capacitors(self) -> list[Capacitor]:
        return [capacitor for step in self.steps for capacitor in step]

    def is_combined(self, signal_hz: float, least_share_pct: float) -> bool:
        """Whether it always runs with branches tuned to both sides of the signal (TOR D3 V2.1, 4.3.1)."""

        def is_above_signal(capacitor: Capacitor) -> bool:
            return resonance_hz(capacitor.detuning_pct) > signal_hz

        detuned = [capacitor for capacitor in self.capacitors if capacitor.is_detuned]
        if not detuned:
            return False
        share_above_pct = 100 * total_kvar(filter(is_above_signal, detuned)) / total_kvar(detuned)
        if not at_least(min(share_above_pct, 100 - share_above_pct), least_share_pct):
            return False
        sides_of_steps = [{is_above_signal(each) for each in step if each.is_detuned} for step in self.steps]
        each_has_both = all(len(sides) == 2 for sides in sides_of_steps)
        alternate = all(sides_of_steps) and all(one != other for one, other in pairwise(sides_of_steps))
        return each_has_both or (self.switching == "sequential" and alternate)


def total_kvar(capacitors: Iterable[Capacitor]) -> float:
    return sum(capacitor.kvar for capacitor in capacitors)


def controllers_of(top: Sequence[Place], limits: LimitsInForce) -> list[Controller]:
    """The banks and balancing capacitors of a tree. A converter's own filter is not among them."""
    switched = []
    always_on: dict[tuple[Place, ...], list[Capacitor]] = defaultdict(list)
    for place, above in _on_busbars(top, (), 0, limits):
        element = place.element
        if isinstance(element, Bank) and element.switching == "fixed":
            always_on[above] += [each for step in _steps(place, element, limits) for each in step]
        elif isinstance(element, Bank):
            switched.append(Controller(_steps(place, element, limits), element.switching, above))
        elif isinstance(element, PhaseLoad) and element.capacitor_kvar:
            capacitor = Capacitor(place, element.capacitor_kvar, element.detuning_pct, element.quality_factor)
            switched.append(Controller(((capacitor,),), "any", above))
    return switched + [Controller((tuple(step),), "fixed", above) for above, step in always_on.items()]


def lamp_capacitors(places: Iterable[Place]) -> list[Capacitor]:
    """Those of parallel compensation, which bring the lamps' power factor to 1."""
    return [
        Capacitor(place, lamps.power_kw * math.tan(math.acos(lamps.cos_phi)), 0, math.inf)
        for place in places
        if isinstance(lamps := place.element, Lighting) and lamps.ballast == "parallel"
    ]


def _on_busbars(
    places: Sequence[Place], above: tuple[Place, ...], run_m: float, limits: LimitsInForce
) -> Iterator[tuple[Place, tuple[Place, ...]]]:
    """Each element with the series elements above its busbar. A few metres of cable are no new busbar."""
    for place in places:
        yield place, above
        length_m = run_m + 1000 * place.element.length_km if isinstance(place.element, Line) else math.inf
        if math.isfinite(length_m) and at_most(length_m, limits["busbar_length_m"]):
            yield from _on_busbars(place.below, above, length_m, limits)
        else:
            yield from _on_busbars(place.below, (*above, place), 0, limits)


def _steps(place: Place, bank: Bank, limits: LimitsInForce) -> tuple[Step, ...]:
    is_entered_as_filter = isinstance(bank, CapacitorBank) and bank.tuned_hz is not None

    def capacitor(kvar: float, detuning_pct: float) -> Capacitor:
        is_filter = is_entered_as_filter and at_least(resonance_hz(detuning_pct), limits["filter_from_hz"])
        return Capacitor(place, kvar, detuning_pct, bank.quality_factor, is_filter)

    return tuple(tuple(capacitor(*section) for section in step) for step in bank.steps(place.kv))
