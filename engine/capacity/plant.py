"""What the equipment of a plant draws and feeds in at 50 Hz.

Every power is complex, in kVA, and counts as drawn. So generation has a negative real part, and
under-excited generation a positive imaginary one.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self, assert_never

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.capacity.grid import ApprovedPlant
from engine.case.elements import BlockingCircuit, Element, Line, Transformer
from engine.case.faults import Path
from engine.case.grid import voltage_level
from engine.case.installation import Installation
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place, place_equipment, walk
from engine.report.capacity import LoadCase

Phase = Literal["L1", "L2", "L3"]
PHASES: tuple[Phase, ...] = ("L1", "L2", "L3")
# A single-phase unit draws three times the current of a three-phase one, and that current returns through
# a neutral of about the same impedance. So it changes its phase's voltage six times as much.
SINGLE_PHASE_WEIGHT = 6

Powers = dict[Place, complex]


def lagging(cos_phi: float) -> complex:
    """Returns 1 kVA that draws active and reactive power at this power factor."""
    return complex(cos_phi, math.sqrt(1 - cos_phi**2))


def demand_kva(element: Element) -> complex:
    """Returns what the element draws at full load, with all machines of its `count`."""
    if isinstance(element, Load):
        return element.power_kw / element.cos_phi * lagging(element.cos_phi)
    if isinstance(element, Motor):
        return element.count * element.rated_kva * lagging(element.cos_phi)
    if isinstance(element, Inverter):
        return charging_kw(element)
    return 0


def generation_kva(element: Element) -> complex:
    """Returns what the element draws while it generates at its rating, with all machines of its `count`."""
    if not isinstance(element, Inverter | Generator):
        return 0
    return -count_of(element) * element.rated_kva * lagging(element.cos_phi).conjugate()


POWER_IN: dict[LoadCase, Callable[[Element], complex]] = {"feed_in": generation_kva, "heavy_load": demand_kva}


def charging_kw(inverter: Inverter) -> float:
    """Returns what the inverter draws at most. A battery that does not say is taken to draw its rating."""
    return inverter.rated_kva if is_charging_unknown(inverter) else inverter.charging_kw


def is_charging_unknown(inverter: Inverter) -> bool:
    """Whether it is a battery whose charging power is not given."""
    return inverter.appliance == "battery" and "charging_kw" not in inverter.model_fields_set


def count_of(element: Element) -> int:
    """Returns how many like units the element stands for."""
    return getattr(element, "count", 1)


def may_be_on(place: Place, phase: Phase) -> bool:
    """Whether the element is single-phase, and on this phase or an unknown one."""
    return getattr(place.element, "phase", None) in (phase, "unknown")


def is_left_out(element: Element) -> bool:
    """Whether the load flows lack the element. A bank that can be switched is not lacking: it is off."""
    match element:
        case Transformer() | Line() | Load() | Motor() | Generator() | Inverter():
            return False
        case CapacitorBank() | ComponentBank():
            return element.switching == "fixed"
        case (
            BlockingCircuit()
            | RectifierLoad()
            | PhaseLoad()
            | Lighting()
            | ActiveFilter()
            | MeasuredImpedance()
        ):
            return True
        case _:
            assert_never(element)


def fullest_phase(powers: Powers) -> Phase:
    """Returns the phase whose single-phase units have the greatest apparent power."""
    return max(
        PHASES, key=lambda phase: sum(abs(kva) for place, kva in powers.items() if may_be_on(place, phase))
    )


def with_single_phase_weight(powers: Powers, phase: Phase) -> Powers:
    """Returns the powers as a balanced load flow takes them: this phase sixfold, and no other."""
    weighted = {place: kva for place, kva in powers.items() if not place.is_single_phase}
    for place, kva in powers.items():
        if may_be_on(place, phase):
            weighted[place] = SINGLE_PHASE_WEIGHT * kva
    return weighted


@dataclass(frozen=True, eq=False)
class Plant:
    """The equipment behind one connection point, with the limits that a controller keeps."""

    places: Sequence[Place]  # those directly at the connection point
    kv: float
    export_limit_kw: float | None = None
    import_limit_kw: float | None = None
    unlisted_kva: float = 0  # what an approval's contract allows beyond its equipment; it counts as a load
    phase: Phase | None = None  # whose single-phase units count; without it, the fullest

    @classmethod
    def of(cls, described: Installation | ApprovedPlant, kv: float, path: Path = ("installation",)) -> Self:
        """Returns the plant of an applicant or of an approval. `path` leads to its description."""
        places = place_equipment(described.equipment, kv, (*path, "equipment"))
        return cls(places, kv, described.export_limit_kw, described.import_limit_kw)

    @classmethod
    def of_approval(cls, approved: ApprovedPlant, kv: float, path: Path) -> Self:
        """Returns an approved plant. It may use all its contract, whether or not its equipment is listed."""
        plant = cls.of(approved, kv, path)
        return replace(plant, unlisted_kva=max(0, (approved.contracted_kva or 0) - plant.listed_kva))

    @property
    def listed_kva(self) -> float:
        """The apparent power of its loads or of its generation, whichever is greater."""
        return max(map(self.rated_kva, POWER_IN))

    @cached_property
    def all_places(self) -> list[Place]:
        """Its elements at any depth."""
        return list(walk(self.places))

    @property
    def left_out(self) -> list[Place]:
        """The elements that the load flows lack."""
        return [place for place in self.all_places if is_left_out(place.element)]

    @property
    def largest_motor_kw(self) -> float:
        """What its largest motor draws, or 0. No import limit below that can be kept."""
        motors = [place.element for place in self.all_places if isinstance(place.element, Motor)]
        return max((motor.rated_kva * motor.cos_phi for motor in motors), default=0)

    @cached_property
    def on_each_phase(self) -> list[Self]:
        """The plant once for each phase that may be the worst.

        That is the fullest alone, unless the single-phase units differ in their power factors.
        """
        for load_case in POWER_IN:
            powers = [kva for place, kva in self.rated(load_case).items() if place.is_single_phase]
            if self.is_in_lv and len({round(cmath.phase(kva), 9) for kva in powers}) > 1:
                return [replace(self, phase=phase) for phase in PHASES]
        return [self]

    @property
    def is_in_lv(self) -> bool:
        """Whether it is connected in low voltage, where single-phase units count sixfold."""
        return voltage_level(self.kv) == "LV"

    def rated(self, load_case: LoadCase) -> Powers:
        """Returns the full power of each element that runs in this load case."""
        power_of = POWER_IN[load_case]
        return {place: kva for place in self.all_places if (kva := power_of(place.element))}

    def rated_kva(self, load_case: LoadCase) -> float:
        """Returns the sum of the apparent powers of the elements that run in this load case."""
        return sum(map(abs, self.rated(load_case).values()))

    def rated_kw(self, load_case: LoadCase) -> float:
        """Returns the active power that they draw or feed in without a limit."""
        return abs(sum(self.rated(load_case).values()).real)

    def limit_kw(self, load_case: LoadCase) -> float | None:
        """Returns the export limit for feed-in, and the import limit for heavy load."""
        return self.export_limit_kw if load_case == "feed_in" else self.import_limit_kw

    def limited_kw(self, load_case: LoadCase) -> float:
        """Returns the active power that passes the connection point within the limit."""
        rated_kw, limit_kw = self.rated_kw(load_case), self.limit_kw(load_case)
        return rated_kw if limit_kw is None else min(rated_kw, limit_kw)

    def weighted(self, load_case: LoadCase) -> Powers:
        """Returns the powers without a limit, and with the weight of single-phase units."""
        rated = self.rated(load_case)
        return with_single_phase_weight(rated, self.phase or fullest_phase(rated)) if self.is_in_lv else rated

    def counted(self, load_case: LoadCase) -> Powers:
        """Returns the powers that a load flow takes: weighted, and all scaled alike to the limit."""
        rated_kw = self.rated_kw(load_case)
        share = self.limited_kw(load_case) / rated_kw if rated_kw else 0
        return {place: share * kva for place, kva in self.weighted(load_case).items()}
