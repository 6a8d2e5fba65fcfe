"""The switches of loads, machines and converters, which may be single-phase or the appliances of a house.

`safe_side` has the assumptions. The positions that they add come first, so the last is still "fully on".
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.loads import Load
from engine.case.machines import Converter, Generator, Motor
from engine.case.places import Place
from engine.circuit import elements
from engine.circuit.safe_side import (
    MOST_FILTER_SHARE,
    MOST_KVA_WITH_GUESSED_FILTER,
    compressor_of,
    weight_of,
)
from engine.circuit.switching import LOAD_STEPS, Admittance, load_switch, scaled_switch
from engine.circuit.tree import Switch

# A step with a detuning of 0 and an infinite quality factor is a plain capacitor.
_FILTER_PER_KVAR = partial(elements.step_admittance_per_kvar, 0, np.inf)


def load_switches(place: Place, load: Load, motor_reactance_factor: float) -> Iterator[Switch]:
    """A load in its steps, and its filter if it has one. The levels are kW."""
    switch = load_switch(place, load)
    weight = weight_of(load)
    if weight > 1:
        per_kw = partial(elements.load_admittance_per_kw, load.cos_phi)
        powers_kw = [multiple * load.power_kw for multiple in range(2, weight + 1)]
        switch = _widened(switch, per_kw, powers_kw, [load.power_kw] * len(powers_kw))
    if load.appliance == "heat_pump":
        compressor = partial(elements.machine_admittance, compressor_of(load), motor_reactance_factor)
        switch = _widened(switch, compressor, range(1, weight + 1), [load.power_kw] * weight)
    if load.may_draw_nothing and load.lowest_kw:
        switch = _widened(switch, _FILTER_PER_KVAR, amounts=[0], levels=[0])
    yield switch
    if load.filter_kvar:
        filters_kvar = [multiple * load.filter_kvar for multiple in range(weight + 1)]
        yield scaled_switch(place, _FILTER_PER_KVAR, filters_kvar, levels=[0] * len(filters_kvar))


def machine_switch(place: Place, machine: Motor | Generator, reactance_factor: float) -> Switch:
    """Equal machines, from none running to all. The levels are the number that run."""
    weight = weight_of(machine)
    per_machine = partial(elements.machine_admittance, machine, reactance_factor)
    switch = _counted(place, per_machine, machine.count, weight)
    if isinstance(machine, Motor) and machine.appliance == "heat_pump":
        compressor = partial(elements.machine_admittance, compressor_of(machine), reactance_factor)
        multiples = range(1, weight * machine.count + 1)
        switch = _widened(switch, compressor, multiples, [math.ceil(each / weight) for each in multiples])
    return switch


def converter_switches(place: Place, converter: Converter) -> Iterator[Switch]:
    """A converter's filter capacitors, off or on. Without any, it is an open circuit and has no switch."""
    weight = weight_of(converter)
    if converter.filter_kvar:
        yield _counted(place, lambda hz: converter.filter_kvar * _FILTER_PER_KVAR(hz), 1, weight)
    elif has_guessed_filter(place):
        most_kvar = weight * MOST_FILTER_SHARE * converter.rated_kva
        filters_kvar = np.linspace(0, most_kvar, LOAD_STEPS).tolist()
        yield scaled_switch(place, _FILTER_PER_KVAR, filters_kvar, [bool(kvar) for kvar in filters_kvar])


def has_guessed_filter(place: Place) -> bool:
    """Whether it is an approved plant's small converter, whose unknown filter takes each usual size.

    An applicant's own filter is never guessed, since a guess could fail the plant.
    """
    converter = place.element
    is_small = isinstance(converter, Converter) and converter.rated_kva <= MOST_KVA_WITH_GUESSED_FILTER
    is_approved = place.path[:3] == ("grid", "network", "connected")
    return is_small and is_approved and place.has_unknown_filter


def _counted(place: Place, unit: Admittance, count: int, weight: int) -> Switch:
    """From none to `count` equal units, each of which acts as up to `weight`. The levels count units."""
    switch = scaled_switch(place, unit, amounts=range(count + 1), levels=range(count + 1))
    if weight == 1:
        return switch
    multiples = range(count + 1, weight * count + 1)
    return _widened(switch, unit, multiples, [count] * len(multiples))


def _widened(switch: Switch, unit: Admittance, amounts: Sequence[float], levels: Sequence[float]) -> Switch:
    """The switch with further positions before its own, which are these multiples of another admittance."""
    assert switch.weights is not None  # noqa: S101

    def parts(frequency_hz: Floats) -> Complexes:
        return np.column_stack([unit(frequency_hz), switch.parts(frequency_hz)])

    own_count, part_count = switch.weights.shape
    further = np.column_stack([amounts, np.zeros((len(amounts), part_count))])
    own = np.column_stack([np.zeros(own_count), switch.weights])
    return replace(switch, parts=parts, weights=np.vstack([further, own]), levels=[*levels, *switch.levels])
