"""The positions that each piece of equipment can take, with equal ones merged."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.banks import Bank
from engine.case.faults import format_path
from engine.case.loads import Lighting, MeasuredImpedance, PhaseLoad, VaryingLoad
from engine.case.machines import Converter, Machine
from engine.case.places import Place
from engine.circuit import elements
from engine.circuit.deviation import Deviation
from engine.circuit.tree import State, Switch, state_at
from engine.report.operating_state import Setting

LOAD_STEPS = 5
# A bank with more distinct outputs than this becomes several switches.
_MOST_POSITIONS = 4096
_PAIRS = ("L1-L2", "L2-L3", "L3-L1")

Admittance = Callable[[Floats], Complexes]
_Shape = tuple[tuple[float, float], ...]  # a step's sections: share of its output, and detuning


def load_switch(place: Place, load: VaryingLoad) -> Switch:
    powers = _even_steps(load.lowest_kw, load.power_kw)
    return _scaled(place, partial(elements.load_admittance_per_kw, load.cos_phi), powers, powers)


def lighting_switch(place: Place, lighting: Lighting) -> Switch:
    powers = _even_steps(0, lighting.power_kw)
    return _scaled(place, partial(elements.lighting_admittance_per_kw, lighting), powers, powers)


def machine_switch(place: Place, machine: Machine, reactance_factor: float) -> Switch:
    running = range(machine.count + 1)
    return _scaled(place, partial(elements.machine_admittance, machine, reactance_factor), running, running)


def converter_switches(place: Place, converter: Converter) -> Iterator[Switch]:
    if converter.filter_kvar:
        capacitor = partial(elements.step_admittance_per_kvar, 0, np.inf)
        yield _scaled(place, capacitor, [0, converter.filter_kvar], [0, 1])


def measured_switch(place: Place, table: MeasuredImpedance) -> Switch:
    return _scaled(place, partial(elements.measured_admittance, table, place), [0, 1], [0, 1])


def phase_load_switches(place: Place, load: PhaseLoad, deviation: Deviation) -> Iterator[Switch]:
    """A second switch, whose levels are negative, holds a balancing circuit that is switched on its own."""
    parts = _stacked(
        partial(elements.load_admittance_per_kw, load.cos_phi),
        partial(
            elements.step_admittance_per_kvar, load.detuning_pct, load.quality_factor, deviation=deviation
        ),
        partial(elements.reactor_admittance_per_kvar, load.quality_factor),
    )
    pairs = [(_PAIRS.index(load.phases) + offset) % 3 for offset in range(3)]
    powers, balancing = (
        _even_steps(load.lowest_kw, load.power_kw),
        [0, load.capacitor_kvar, load.reactor_kvar],
    )
    follows = load.balancing == "follows_load"
    per_kw = np.array([1, 0, 0]) + follows * np.array(balancing) / load.power_kw
    yield Switch(place, parts, np.outer(powers, per_kw), powers, pairs)
    if any(balancing) and not follows:
        yield Switch(place, parts, np.array([[0.0, 0, 0], balancing]), [0, -1], pairs)


def bank_switches(place: Place, bank: Bank, lossless: bool, deviation: Deviation) -> Iterator[Switch]:
    quality_factor = np.inf if lossless else bank.quality_factor
    steps_kvar = []
    steps_by_shape: dict[_Shape, list[int]] = defaultdict(list)
    for number, step in enumerate(bank.steps(place.kv)):
        steps_kvar.append(sum(section.kvar for section in step))
        shape = tuple((round(section.kvar / steps_kvar[-1], 12), section.detuning_pct) for section in step)
        steps_by_shape[shape].append(number)
    groups = [
        (partial(_step_per_kvar, shape, quality_factor, deviation), steps)
        for shape, steps in steps_by_shape.items()
    ]
    if bank.switching == "any":
        for per_kvar, steps in groups:
            for outputs in _subset_outputs(steps_kvar, steps):
                yield _scaled(place, per_kvar, list(outputs), list(outputs.values()))
        return
    counts = range(len(steps_kvar) + 1) if bank.switching == "sequential" else [len(steps_kvar)]
    weights = [[sum(steps_kvar[n] for n in steps if n < count) for _, steps in groups] for count in counts]
    parts = _stacked(*(per_kvar for per_kvar, _ in groups))
    yield Switch(place, parts, np.array(weights, dtype=float), [(1 << count) - 1 for count in counts])


def settings_of(state: State) -> list[Setting]:
    """A state as the report gives it, in the order of the case."""
    levels: dict[Place, list[float]] = defaultdict(list)
    for switch, position in _unfolded(state):
        if switch.place is not None:
            levels[switch.place].append(switch.levels[position])
    return [_setting(place, levels[place]) for place in sorted(levels, key=lambda place: place.path)]


def _unfolded(state: State) -> Iterator[tuple[Switch, int]]:
    for switch, position in state.items():
        if switch.stands_for:
            yield from state_at(switch.stands_for, position).items()
        else:
            yield switch, position


def _setting(place: Place, levels: list[float]) -> Setting:
    setting, element = (
        partial(Setting, path=format_path(place.path), designator=place.designator),
        place.element,
    )
    if isinstance(element, Bank):
        steps = {
            n: step
            for n, step in enumerate(element.steps(place.kv), start=1)
            if int(sum(levels)) >> n - 1 & 1
        }
        return setting(steps_on=list(steps), output_kvar=sum(s.kvar for step in steps.values() for s in step))
    if isinstance(element, VaryingLoad | Lighting):
        return setting(power_kw=max(levels), balancing=min(levels) < 0 if len(levels) > 1 else None)
    return setting(running=int(levels[0]))


def _even_steps(lowest: float, highest: float) -> list[float]:
    return sorted(set(np.linspace(lowest, highest, LOAD_STEPS).tolist()))


def _stacked(*parts: Admittance) -> Admittance:
    return lambda frequency_hz: np.stack([part(frequency_hz) for part in parts], axis=1)


def _scaled(place: Place, unit: Admittance, amounts: Sequence[float], levels: Sequence[float]) -> Switch:
    weights = np.array(amounts, dtype=float)[:, None]
    return Switch(place, lambda frequency_hz: unit(frequency_hz)[:, None], weights, levels)


def _step_per_kvar(
    shape: _Shape, quality_factor: float, deviation: Deviation, frequency_hz: Floats
) -> Complexes:
    first, *others = (
        share * elements.step_admittance_per_kvar(detuning, quality_factor, frequency_hz, deviation)
        for share, detuning in shape
    )
    return sum(others, first)


def _subset_outputs(steps_kvar: list[float], steps: list[int]) -> Iterator[dict[float, int]]:
    """Each distinct total of the steps, ascending, with the bits of one subset that gives it."""
    outputs = {0.0: 0}
    for step in steps:
        grown = {round(kvar + steps_kvar[step], 9): bits | 1 << step for kvar, bits in outputs.items()}
        grown |= outputs
        if len(grown) > _MOST_POSITIONS:
            yield dict(sorted(outputs.items()))
            grown = {0.0: 0, steps_kvar[step]: 1 << step}
        outputs = grown
    yield dict(sorted(outputs.items()))
