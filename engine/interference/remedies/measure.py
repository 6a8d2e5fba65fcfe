"""What all protective measures share: the voltages that remain, against their limits."""

import bisect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from engine.case.interference.lines import Target
from engine.findings import at_most
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.pipe.induction import PipeInduction
from engine.interference.reduction import Screening
from engine.report.document import Measure
from engine.wording import Phrase


class Stress(NamedTuple):
    """A voltage with its limit, which is infinite where none is known."""

    volts: float
    limit_v: float

    @property
    def holds(self) -> bool:
        """Whether the voltage keeps the limit."""
        return math.isinf(self.limit_v) or at_most(self.volts, self.limit_v)


@dataclass(frozen=True)
class Stresses:
    """The voltages on the target: one for each source's short circuit, and one in normal operation."""

    short_circuits: dict[Exposure, Stress]
    normal: Stress | None

    @classmethod
    def of(cls, induction: Induction) -> "Stresses":
        """Returns the voltages with their limits. A short circuit's is the lower one, that for equipment."""
        if induction.on_pipe:
            return cls.on_pipe(induction.on_pipe, induction.case.target)
        short_circuits = {}
        for exposure, voltage in induction.in_short_circuit.items():
            duration_s = voltage.short_circuit.duration_s
            limit_v = limits.short_circuit_limit_v(limits.EQUIPMENT, duration_s, induction.case.target)
            short_circuits[exposure] = Stress(voltage.volts, limit_v or math.inf)
        normal = None
        if induction.in_normal_operation:
            normal = Stress(induction.normal_v, induction.normal_limit_v or math.inf)
        return cls(short_circuits, normal)

    @classmethod
    def on_pipe(cls, induced: PipeInduction, target: Target) -> "Stresses":
        """Returns a pipe's voltages to soil with the operator's limits."""
        short_circuits = {
            exposure: Stress(voltage.envelope.worst_v, target.fault_limit_v or math.inf)
            for exposure, voltage in induced.in_short_circuit.items()
        }
        normal = None
        if envelope := induced.of_all_in_operation:
            normal = Stress(envelope.worst_v, target.normal_limit_v or math.inf)
        return cls(short_circuits, normal)

    @classmethod
    def screened(cls, induction: Induction, screening: Screening) -> "Stresses":
        """Returns the voltages that remain with a better sheath or a further conductor."""
        return cls.of(replace(induction, screening=screening))

    @property
    def short_circuits_hold(self) -> bool:
        """Whether each short circuit keeps its own limit."""
        return all(stress.holds for stress in self.short_circuits.values())

    @property
    def hold(self) -> bool:
        """Whether every limit is kept."""
        return self.short_circuits_hold and (self.normal is None or self.normal.holds)

    @property
    def worst_short_circuit(self) -> Stress | None:
        """The one that is highest against its limit or, where no limit is known, the highest."""
        stresses = self.short_circuits.values()
        return max(stresses, key=lambda stress: (stress.volts / stress.limit_v, stress.volts), default=None)

    def with_short_circuits(self, volts: Mapping[Exposure, float]) -> "Stresses":
        """Returns the same limits, with these voltages in the short circuits."""
        short_circuits = {
            exposure: Stress(volts[exposure], stress.limit_v)
            for exposure, stress in self.short_circuits.items()
        }
        return Stresses(short_circuits, self.normal)

    def without_normal(self) -> "Stresses":
        """Returns the same limits, with no voltage left in normal operation."""
        if self.normal is None:
            return self
        return Stresses(self.short_circuits, Stress(0, self.normal.limit_v))


def mildest(settings: Sequence[float], remaining_with: Callable[[float], Stresses]) -> tuple[float, Stresses]:
    """Returns the first setting that keeps every limit, or else the last, and the voltages that remain.

    The settings run from the mildest to the strongest, so bisection finds it.
    """
    remaining_with = cache(remaining_with)
    index = bisect.bisect_left(
        settings, True, hi=len(settings) - 1, key=lambda each: remaining_with(each).hold
    )
    return settings[index], remaining_with(settings[index])


def cost_along(induction: Induction, eur_per_km: float | None) -> float | None:
    """Returns the cost in € of something that is laid along the whole target, if its price is known."""
    return None if eur_per_km is None else eur_per_km * induction.target_length_km


def measure(
    kind: str,
    remaining: Stresses,
    wording: Phrase,
    *details: Phrase,
    cost_eur: float | None = None,
    setting: float | None = None,
    greatest_earth_ohm: float | None = None,
) -> Measure:
    """Returns a report's measure, with what remains in the worst short circuit and in normal operation."""
    short_circuit = remaining.worst_short_circuit
    return Measure(
        kind=kind,
        wording=wording,
        details=list(details),
        suffices=remaining.hold,
        fault_v=short_circuit.volts if short_circuit else None,
        normal_v=remaining.normal.volts if remaining.normal else None,
        cost_eur=cost_eur,
        setting=setting,
        greatest_earth_ohm=greatest_earth_ohm,
    )
