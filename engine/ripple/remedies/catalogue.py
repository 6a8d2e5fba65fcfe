"""What panel builders offer."""

from collections.abc import Sequence
from itertools import groupby

from engine.case.banks import Bank
from engine.case.places import Place
from engine.ripple.site import Site
from engine.wording import Phrase, phrase, rounded

DETUNINGS_PCT = (5.67, 7, 14)
FURTHER_DETUNINGS_PCT = (8, 12.5)  # fewer makers have them
STEPS_KVAR = (5, 10, 12.5, 15, 20, 25, 30, 40, 50, 60, 75, 100, 150, 200, 250, 300, 400, 500, 600, 800, 1000)
LV_CAPACITOR_VOLTS = (440, 480, 525, 690, 800, 1000)


def changeable_banks(site: Site) -> list[tuple[Place, Bank]]:
    """The banks that a remedy may change. A harmonic filter is none: its tuning and size are its purpose."""
    filters = {capacitor.place for capacitor in site.capacitors if capacitor.is_filter}
    return [(place, bank) for place, bank in site.placed(Bank) if place not in filters]


def outputs_kvar(place: Place, bank: Bank) -> list[float]:
    """The output of each of the bank's steps at its busbar."""
    return [rounded(sum(section.kvar for section in step), digits=6) for step in bank.steps(place.kv)]


def steps_told(place: Place, steps_kvar: Sequence[float]) -> Phrase:
    """A sentence that lists a bank's steps, such as “Steps of C1: 4 × 50 kvar, 25 kvar.”"""
    return phrase("Steps of {element}: {steps}.", element=place.designator, steps=step_sizes(steps_kvar))


def step_sizes(steps_kvar: Sequence[float], digits: int = 3) -> list[Phrase]:
    """The steps in their order, with equal neighbours counted: “4 × 50 kvar” and “25 kvar”."""
    sizes = []
    for kvar, equal in groupby(rounded(kvar, digits=digits) for kvar in steps_kvar):
        count = len(list(equal))
        template = "{count} × {kvar} kvar" if count > 1 else "{kvar} kvar"
        sizes.append(Phrase(template=template, values={"count": count, "kvar": kvar}))
    return sizes


def capacitor_volts(place: Place, detuning_pct: float) -> float:
    """What capacitors carry behind reactors of this detuning: U / (1 − p)."""
    return 1000 * place.kv / (1 - detuning_pct / 100)


def usual_rating_v(volts: float) -> float | None:
    """The least usual rating of a capacitor that bears this voltage. Above low voltage there is none."""
    return next((rating for rating in LV_CAPACITOR_VOLTS if rating >= volts), None)
