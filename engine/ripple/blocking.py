"""Blocking circuits: what they block, and what they cost at 50 Hz (TOR D3 V2.1, 5; PNE 33 3430-6:2011, 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.case.base_element import MAINS_HZ
from engine.case.elements import BlockingCircuit
from engine.case.places import Place, walk
from engine.circuit.elements import blocking_capacitance_uf, blocking_port
from engine.circuit.tree import admittance_in, fully_on
from engine.findings import at_least, at_most
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import rated_kva


@dataclass(frozen=True)
class Rating:
    circuit: BlockingCircuit
    kv: float
    kva: float

    @property
    def capacitance_uf(self) -> float:
        return blocking_capacitance_uf(self.circuit)

    @property
    def current_a(self) -> float:
        return self.kva / (math.sqrt(3) * self.kv)

    @property
    def drop_pct(self) -> float:
        """Of the nominal voltage, at that current."""
        return (
            100
            * self.kva
            / 1000
            * float(abs(blocking_port(self.circuit, self.kv, np.array([MAINS_HZ])).shorted[0]))
        )


def through_kva(behind: Sequence[Place], subject: SiteAtFrequency) -> float:
    """What flows to this equipment: its ratings, but no more than a transformer above it carries."""
    site = subject.site
    above = (
        rated_kva(place)
        for place in site.places
        if behind and place.element.type == "transformer" and behind[0].path[: len(place.path)] == place.path
        if place is not behind[0]
    )
    return min([sum(map(rated_kva, behind)) or site.installation.contracted_kva, *above])


def rating_of(subject: SiteAtFrequency, place: Place, circuit: BlockingCircuit) -> Rating:
    return Rating(circuit, place.kv, through_kva(place.below, subject))


def greatest_drop_pct(subject: SiteAtFrequency, places: Sequence[Place]) -> float:
    """At 50 Hz, on the way to any equipment. The drops of circuits in series add."""

    def drop_pct(place: Place) -> float:
        own = (
            rating_of(subject, place, place.element).drop_pct
            if isinstance(place.element, BlockingCircuit)
            else 0
        )
        return own + greatest_drop_pct(subject, place.below)

    return max(map(drop_pct, places), default=0)


def blocks(subject: SiteAtFrequency, place: Place, circuit: BlockingCircuit) -> bool:
    """Tuned near this ripple frequency, and there at least as high in impedance as what is behind it."""
    if not at_most(
        100 * abs(circuit.tuned_hz / subject.frequency_hz - 1), subject.limit("blocking_tolerance_pct")
    ):
        return False
    branch, frequency = subject.site.branch_at[place], np.array([subject.frequency_hz])
    behind = admittance_in(branch.below, [fully_on(branch.below)], frequency)[0, 0]
    return at_least(abs(branch.port(frequency).shorted[0] * behind), 1)


def blocked_places(subject: SiteAtFrequency) -> set[Place]:
    circuits = subject.site.placed(BlockingCircuit)
    return {
        behind
        for place, circuit in circuits
        if blocks(subject, place, circuit)
        for behind in walk(place.below)
    }
