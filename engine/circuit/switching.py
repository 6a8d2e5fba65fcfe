"""The positions that each piece of equipment can take, with equal ones merged."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from engine.case.elements import CapacitorBank, Inverter, Load, Machine
from engine.case.faults import format_path
from engine.case.places import Place
from engine.circuit import elements
from engine.circuit.elements import Complexes, Floats
from engine.circuit.tree import State, Switch
from engine.report import Setting

LOAD_STEPS = 5
# A bank with more distinct outputs than this becomes several switches.
_MOST_POSITIONS = 4096

Admittance = Callable[[Floats], Complexes]


def load_switch(place: Place, load: Load) -> Switch:
    powers = np.unique(np.linspace(load.lowest_kw, load.power_kw, LOAD_STEPS)).tolist()
    return _scaled(place, partial(elements.load_admittance_per_kw, load.cos_phi), powers, powers)


def machine_switch(place: Place, machine: Machine, reactance_factor: float) -> Switch:
    running = range(machine.count + 1)
    return _scaled(place, partial(elements.machine_admittance, machine, reactance_factor), running, running)


def inverter_switches(place: Place, inverter: Inverter) -> Iterator[Switch]:
    if inverter.filter_kvar:
        capacitor = partial(elements.step_admittance_per_kvar, 0, np.inf)
        yield _scaled(place, capacitor, [0, inverter.filter_kvar], [0, 1])


def bank_switches(place: Place, bank: CapacitorBank, lossless: bool = False) -> Iterator[Switch]:
    quality_factor = np.inf if lossless else bank.quality_factor
    steps_by_detuning: dict[float, list[int]] = defaultdict(list)
    for step, detuning in enumerate(bank.step_detunings_pct):
        steps_by_detuning[detuning].append(step)
    groups = [
        (partial(elements.step_admittance_per_kvar, detuning, quality_factor), steps)
        for detuning, steps in steps_by_detuning.items()
    ]
    if bank.switching == "any":
        for per_kvar, steps in groups:
            for outputs in _subset_outputs(bank.steps_kvar, steps):
                yield _scaled(place, per_kvar, list(outputs), list(outputs.values()))
        return
    total = len(bank.steps_kvar)
    counts = range(total + 1) if bank.switching == "sequential" else [total]
    weights = [
        [sum(bank.steps_kvar[step] for step in steps if step < count) for _, steps in groups]
        for count in counts
    ]
    yield Switch(
        place,
        lambda frequency_hz: np.stack([per_kvar(frequency_hz) for per_kvar, _ in groups], axis=1),
        np.array(weights, dtype=float),
        [(1 << count) - 1 for count in counts],
    )


def settings_of(state: State) -> list[Setting]:
    """A state as the report gives it, in the order of the case."""
    levels: dict[Place, float] = defaultdict(float)
    for switch, position in state.items():
        if switch.place is not None:
            levels[switch.place] += switch.levels[position]
    return [_setting(place, levels[place]) for place in sorted(levels, key=lambda place: place.path)]


def _setting(place: Place, level: float) -> Setting:
    path, designator, element = format_path(place.path), place.designator, place.element
    if isinstance(element, CapacitorBank):
        steps = [step for step in range(len(element.steps_kvar)) if int(level) >> step & 1]
        output = sum(element.steps_kvar[step] for step in steps)
        return Setting(path=path, designator=designator, steps_on=[s + 1 for s in steps], output_kvar=output)
    if isinstance(element, Load):
        return Setting(path=path, designator=designator, power_kw=level)
    return Setting(path=path, designator=designator, running=int(level))


def _scaled(place: Place, unit: Admittance, amounts: Sequence[float], levels: Sequence[float]) -> Switch:
    weights = np.array(amounts, dtype=float)[:, None]
    return Switch(place, lambda frequency_hz: unit(frequency_hz)[:, None], weights, levels)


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
