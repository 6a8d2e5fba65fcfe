"""The positions that each piece of equipment can take, with equal ones merged."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.banks import Bank, CapacitorBank, ComponentBank, Step
from engine.case.elements import BlockingCircuit, Line, Transformer
from engine.case.faults import format_path
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad, VaryingLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place
from engine.circuit import elements
from engine.circuit.deviation import Deviation
from engine.circuit.tree import State, Switch, state_at
from engine.report.operating_state import Setting

LOAD_STEPS = 5
# A bank with more distinct outputs than this becomes several switches.
_MOST_POSITIONS = 4096
# The states of a site's variants differ in few elements, so most of their settings are the same.
_KEPT_SETTINGS = 2048
_KEPT_BANKS = 128  # a bank is built again for each tolerance, with the same steps
_PAIRS = ("L1-L2", "L2-L3", "L3-L1")
_OFF_OR_ON = (0, 1)
# The level of a balancing circuit that is on. It is negative, so that it cannot be taken for the load's kW.
_BALANCING_ON = -1

Admittance = Callable[[Floats], Complexes]  # at the given frequencies
# For each section of a step, its share of the output and its detuning. Steps of one shape differ only in
# size, so their admittances are multiples of one another.
_Shape = tuple[tuple[float, float], ...]


def load_switch(place: Place, load: VaryingLoad) -> Switch:
    """A load in even steps from its lowest to its full power. The levels are kW."""
    powers_kw = _even_steps(load.lowest_kw, load.power_kw)
    per_kw = partial(elements.load_admittance_per_kw, load.cos_phi)
    return scaled_switch(place, per_kw, amounts=powers_kw, levels=powers_kw)


def lighting_switch(place: Place, lighting: Lighting) -> Switch:
    """Lamps in even steps from off to all. The levels are kW."""
    powers_kw = _even_steps(0, lighting.power_kw)
    per_kw = partial(elements.lighting_admittance_per_kw, lighting)
    return scaled_switch(place, per_kw, amounts=powers_kw, levels=powers_kw)


def measured_switch(place: Place, table: MeasuredImpedance) -> Switch:
    """A measured impedance, off or on."""
    admittance = partial(elements.measured_admittance, table, place)
    return scaled_switch(place, admittance, amounts=_OFF_OR_ON, levels=_OFF_OR_ON)


def phase_load_switches(place: Place, load: PhaseLoad, deviation: Deviation) -> Iterator[Switch]:
    """A load between two phases, and a second switch if its balancing circuit is switched on its own.

    Both have three parts, each across the next pair of phases: the load, the capacitor and the reactor.
    """
    load_per_kw = partial(elements.load_admittance_per_kw, load.cos_phi)
    capacitor_per_kvar = partial(
        elements.step_admittance_per_kvar, load.detuning_pct, load.quality_factor, deviation=deviation
    )
    reactor_per_kvar = partial(elements.reactor_admittance_per_kvar, load.quality_factor)
    parts = _stacked(load_per_kw, capacitor_per_kvar, reactor_per_kvar)
    pairs = [(_PAIRS.index(load.phases) + offset) % 3 for offset in range(3)]
    powers_kw = _even_steps(load.lowest_kw, load.power_kw)
    load_alone = np.array([1.0, 0, 0])
    balancing_kvar = np.array([0.0, load.capacitor_kvar, load.reactor_kvar])
    match load.balancing:
        case "follows_load":
            weights_per_kw = load_alone + balancing_kvar / load.power_kw
            yield Switch(place, parts, np.outer(powers_kw, weights_per_kw), powers_kw, pairs)
        case "switched":
            yield Switch(place, parts, np.outer(powers_kw, load_alone), powers_kw, pairs)
            if balancing_kvar.any():
                yield Switch(place, parts, np.outer(_OFF_OR_ON, balancing_kvar), [0, _BALANCING_ON], pairs)
        case _:
            assert_never(load.balancing)


def bank_switches(place: Place, bank: Bank, lossless: bool, deviation: Deviation) -> Iterator[Switch]:
    """The switches of a bank. A level has one bit for each step that is on, the first step's lowest."""
    quality_factor = np.inf if lossless else bank.quality_factor
    steps_kvar, numbers_by_shape = _shapes_of(tuple(bank.steps(place.kv)))
    groups = [
        (partial(_step_per_kvar, shape, quality_factor, deviation), numbers)
        for shape, numbers in numbers_by_shape.items()
    ]
    match bank.switching:
        case "any":
            for per_kvar, numbers in groups:
                for outputs_kvar, bits in _subset_outputs(steps_kvar, numbers):
                    yield scaled_switch(place, per_kvar, outputs_kvar, bits)
        case "sequential":
            yield _first_steps_switch(place, groups, steps_kvar, counts=range(len(steps_kvar) + 1))
        case "fixed":
            yield _first_steps_switch(place, groups, steps_kvar, counts=[len(steps_kvar)])
        case _:
            assert_never(bank.switching)


@lru_cache(maxsize=_KEPT_BANKS)
def _shapes_of(steps: tuple[Step, ...]) -> tuple[tuple[float, ...], Mapping[_Shape, tuple[int, ...]]]:
    """The output of each step, and for each shape the numbers of the steps that have it."""
    steps_kvar = tuple(map(_output_kvar, steps))
    numbers_by_shape: dict[_Shape, tuple[int, ...]] = defaultdict(tuple)
    for number, (step, kvar) in enumerate(zip(steps, steps_kvar, strict=True)):
        shape = tuple((round(section.kvar / kvar, 12), section.detuning_pct) for section in step)
        numbers_by_shape[shape] += (number,)
    return steps_kvar, numbers_by_shape


def _first_steps_switch(
    place: Place,
    groups: Sequence[tuple[Admittance, Sequence[int]]],
    steps_kvar: Sequence[float],
    counts: Sequence[int],
) -> Switch:
    """A switch with a position for each count, in which that many of the bank's first steps are on.

    Each group is one part: the admittance per kvar of a shape, and the numbers of the steps that have it.
    """

    def kvar_on(numbers: Sequence[int], count: int) -> float:
        return sum(steps_kvar[number] for number in numbers if number < count)

    parts = _stacked(*(per_kvar for per_kvar, _numbers in groups))
    weights = [[kvar_on(numbers, count) for _per_kvar, numbers in groups] for count in counts]
    bits = [(1 << count) - 1 for count in counts]
    return Switch(place, parts, np.array(weights, dtype=float), bits)


@lru_cache(maxsize=_KEPT_BANKS)
def _subset_outputs(
    steps_kvar: tuple[float, ...], numbers: tuple[int, ...]
) -> list[tuple[list[float], list[int]]]:
    """Tables of each distinct total of these steps, ascending, and the bits of one subset that gives it.

    Where the totals become too many for one switch, the remaining steps begin another table.
    """
    tables = []
    bits_by_kvar = {0.0: 0}
    for number in numbers:
        step_kvar = steps_kvar[number]
        step_bit = 1 << number
        with_step = {round(kvar + step_kvar, 9): bits | step_bit for kvar, bits in bits_by_kvar.items()}
        grown = with_step | bits_by_kvar  # a total that the earlier steps give already keeps their bits
        if len(grown) > _MOST_POSITIONS:
            tables.append(bits_by_kvar)
            grown = {0.0: 0, step_kvar: step_bit}
        bits_by_kvar = grown
    tables.append(bits_by_kvar)
    return [(sorted(table), [table[kvar] for kvar in sorted(table)]) for table in tables]


def _step_per_kvar(
    shape: _Shape, quality_factor: float, deviation: Deviation, frequency_hz: Floats
) -> Complexes:
    first, *others = (
        share * elements.step_admittance_per_kvar(detuning, quality_factor, frequency_hz, deviation)
        for share, detuning in shape
    )
    return sum(others, first)


def _output_kvar(step: Step) -> float:
    return sum(section.kvar for section in step)


def _even_steps(lowest: float, highest: float) -> list[float]:
    step = (highest - lowest) / (LOAD_STEPS - 1)
    return sorted({float(highest), *(lowest + number * step for number in range(LOAD_STEPS - 1))})


def _stacked(*parts: Admittance) -> Admittance:
    """The parts side by side: frequencies × parts."""
    return lambda frequency_hz: np.stack([part(frequency_hz) for part in parts], axis=1)


def scaled_switch(
    place: Place, unit: Admittance, amounts: Sequence[float], levels: Sequence[float]
) -> Switch:
    """A switch whose positions are these multiples of one admittance."""
    weights = np.array(amounts, dtype=float)[:, None]
    return Switch(place, lambda frequency_hz: unit(frequency_hz)[:, None], weights, levels)


def settings_of(state: State) -> list[Setting]:
    """A state as the report gives it: one setting for each element, in the order of the case."""
    levels: dict[Place, list[float]] = defaultdict(list)
    for switch, position in _unfolded(state):
        if switch.place is not None:
            levels[switch.place].append(switch.levels[position])
    return [_setting(place, *levels[place]) for place in sorted(levels, key=lambda place: place.path)]


def _unfolded(state: State) -> Iterator[tuple[Switch, int]]:
    """The positions of a state, with a switch that stands for a subtree replaced by that subtree's own."""
    for switch, position in state.items():
        if switch.stands_for:
            yield from state_at(switch.stands_for, position).items()
        else:
            yield switch, position


@lru_cache(maxsize=_KEPT_SETTINGS)
def _setting(place: Place, *levels: float) -> Setting:
    """An element's setting, from the level of each of its switches."""
    setting = partial(
        Setting, path=format_path(place.path), designator=place.designator, label=place.appliance
    )
    element = place.element
    match element:
        case CapacitorBank() | ComponentBank():
            bits = int(sum(levels))
            steps = element.steps(place.kv)
            on = [number for number in range(len(steps)) if bits & (1 << number)]
            output_kvar = sum(section.kvar for number in on for section in steps[number])
            return setting(steps_on=[number + 1 for number in on], output_kvar=output_kvar)
        case Load() | RectifierLoad() | Lighting() | PhaseLoad():
            has_balancing_switch = isinstance(element, PhaseLoad) and len(levels) > 1
            balancing = _BALANCING_ON in levels if has_balancing_switch else None
            return setting(power_kw=max(levels), balancing=balancing)
        case Motor() | Generator() | Inverter() | ActiveFilter() | MeasuredImpedance():
            return setting(running=int(levels[0]))
        case Transformer() | Line() | BlockingCircuit():
            raise TypeError(f"{place.designator} is a series element, which has no switch.")
        case _:
            assert_never(element)
