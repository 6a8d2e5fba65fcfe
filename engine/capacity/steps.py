"""The steps of power that single units of a plant make."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from engine.capacity.plant import (
    SINGLE_PHASE_WEIGHT,
    Plant,
    charging_kw,
    count_of,
    demand_kva,
    generation_kva,
    lagging,
)
from engine.case.banks import Bank
from engine.case.loads import Load
from engine.case.machines import Generator, Inverter, Machine, Motor
from engine.case.places import Place
from engine.report.capacity import LoadCase

# For a heat pump that does not give its own: that of a compressor which starts directly on the line.
DIRECT_START_RATIO = 8


@dataclass(frozen=True)
class Step:
    """The power that one unit takes on or drops at once, in kVA and counted as drawn."""

    place: Place
    kind: Literal["start", "load_step", "switching", "stop_or_charging"]
    kva: complex
    load_case: LoadCase | None  # whose equipment the unit belongs to; None for a bank
    has_angle: bool = True


def start_ratio(machine: Machine) -> float:
    """Returns the starting over the rated current, as given or else from the subtransient reactance."""
    return machine.start_ratio or 100 / machine.subtransient_pct


def steps_of(plant: Plant) -> Iterator[Step]:
    """Yields each step that a unit of the plant can make. In LV, a single-phase one counts sixfold."""
    for place in plant.all_places:
        weight = SINGLE_PHASE_WEIGHT if place.is_single_phase and plant.is_in_lv else 1
        for step in _steps_at(place):
            yield Step(place, step.kind, weight * step.kva, step.load_case, step.has_angle)


def _steps_at(place: Place) -> Iterator[Step]:
    element = place.element
    if isinstance(element, Motor | Generator):
        load_case: LoadCase = "heavy_load" if isinstance(element, Motor) else "feed_in"
        starting = start_ratio(element) * element.rated_kva * lagging(element.start_cos_phi or 1)
        yield Step(place, "start", starting, load_case, has_angle=element.start_cos_phi is not None)
        # Even a machine that starts gently can stop at once.
        running = (demand_kva(element) + generation_kva(element)) / count_of(element)
        yield Step(place, "stop_or_charging", running, load_case)
    elif isinstance(element, Inverter):
        yield Step(place, "switching", generation_kva(element), "feed_in")
        if charging_kw(element):
            yield Step(place, "stop_or_charging", demand_kva(element), "heavy_load")
    elif isinstance(element, Load):
        share = (element.step_kw or element.power_kw) / element.power_kw
        yield Step(place, "load_step", share * demand_kva(element), "heavy_load")
        if ratio := element.start_ratio or (DIRECT_START_RATIO if element.appliance == "heat_pump" else 0):
            yield Step(place, "start", ratio * demand_kva(element), "heavy_load", has_angle=False)
    elif isinstance(element, Bank):
        largest_kvar = max(sum(section.kvar for section in step) for step in element.steps(place.kv))
        yield Step(place, "switching", -1j * largest_kvar, None)
