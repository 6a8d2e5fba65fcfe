"""Blocking circuits: what they block, and what they cost at 50 Hz (TOR D3 V2.1, 5; PNE 33 3430-6:2011, 5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.case.base_element import MAINS_HZ
from engine.case.elements import BlockingCircuit, Transformer
from engine.case.places import Place, walk
from engine.circuit.elements import blocking_capacitance_uf, blocking_port
from engine.circuit.safe_side import SINGLE_PHASE_CURRENT
from engine.circuit.tree import admittance_in, fully_on
from engine.findings import at_least, at_most
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import rated_kva


@dataclass(frozen=True)
class Rating:
    """A blocking circuit with the voltage at which it stands and the power that flows through it."""

    circuit: BlockingCircuit
    kv: float
    kva: float

    @property
    def capacitance_uf(self) -> float:
        """The capacitance per phase that tunes its reactor."""
        return blocking_capacitance_uf(self.circuit)

    @property
    def current_a(self) -> float:
        """The current in each phase at that power."""
        return self.kva / (math.sqrt(3) * self.kv)

    @property
    def drop_pct(self) -> float:
        """The voltage across the circuit at 50 Hz and that current, in % of the nominal voltage."""
        impedance = blocking_port(self.circuit, self.kv, np.array([MAINS_HZ])).shorted[0]  # per unit of 1 MVA
        return 100 * self.kva / 1000 * float(abs(impedance))


def through_kva(behind: Sequence[Place], subject: SiteAtFrequency) -> float:
    """The power that flows to this equipment, which hangs on one busbar.

    It is the sum of the ratings, or the contracted power where there are none, but no more than any
    transformer above can carry. A single-phase unit counts as the three-phase one of its current.
    """
    site = subject.site
    single_phase_kva = sum(rated_kva(place) for place in walk(behind) if place.is_single_phase)
    rated_sum_kva = sum(map(rated_kva, behind)) + (SINGLE_PHASE_CURRENT - 1) * single_phase_kva
    own_kva = rated_sum_kva or site.installation.contracted_kva
    if not behind:
        return own_kva
    transformers_kva = [
        rated_kva(place) for place, _transformer in site.placed(Transformer) if _is_above(place, behind[0])
    ]
    return min([own_kva, *transformers_kva])


def _is_above(upper: Place, lower: Place) -> bool:
    return upper is not lower and lower.path[: len(upper.path)] == upper.path


def rating_of(subject: SiteAtFrequency, place: Place, circuit: BlockingCircuit) -> Rating:
    """The rating that a blocking circuit of the site needs for the equipment behind it."""
    return Rating(circuit, place.kv, through_kva(place.below, subject))


def greatest_drop_pct(subject: SiteAtFrequency, places: Sequence[Place]) -> float:
    """The greatest 50 Hz drop across blocking circuits on the way to any equipment. Drops in series add."""
    drops_pct = []
    for place in places:
        drop_pct = greatest_drop_pct(subject, place.below)
        if isinstance(place.element, BlockingCircuit):
            drop_pct += rating_of(subject, place, place.element).drop_pct
        drops_pct.append(drop_pct)
    return max(drops_pct, default=0)


def blocks(subject: SiteAtFrequency, place: Place, circuit: BlockingCircuit) -> bool:
    """Whether the circuit keeps this ripple frequency from the equipment behind it.

    It must be tuned near the frequency, and there have at least the impedance of that equipment fully on.
    """
    mistuning_pct = 100 * abs(circuit.tuned_hz / subject.frequency_hz - 1)
    if not at_most(mistuning_pct, subject.limit("blocking_tolerance_pct")):
        return False
    branch = subject.site.branch_at[place]
    frequency = np.array([subject.frequency_hz])
    admittance_behind = admittance_in(branch.below, [fully_on(branch.below)], frequency)[0, 0]
    own_impedance = branch.port(frequency).shorted[0]
    return at_least(abs(own_impedance * admittance_behind), 1)


def blocked_places(subject: SiteAtFrequency) -> set[Place]:
    """All equipment behind a circuit that blocks this ripple frequency."""
    blocked: set[Place] = set()
    for place, circuit in subject.site.placed(BlockingCircuit):
        if blocks(subject, place, circuit):
            blocked.update(walk(place.below))
    return blocked
