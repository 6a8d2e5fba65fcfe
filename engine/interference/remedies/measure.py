"""What all protective measures share: the voltages that remain, against their limits."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from engine.findings import at_most
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.voltages import total_normal_v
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
    """Each source's fault, and normal operation."""

    faults: dict[Exposure, Stress]
    normal: Stress | None

    @classmethod
    def of(cls, study: Induction) -> "Stresses":
        """Faults are held against the limits for equipment, which are the lower ones."""
        target, faults, normal = study.case.target, {}, None
        for exposure, voltage in study.faults.items():
            if fault := exposure.source.fault:
                limit_v = limits.fault_limit_v(limits.EQUIPMENT_V, fault.duration_s, target)
                faults[exposure] = Stress(voltage.volts, limit_v or math.inf)
        if study.normals:
            limit_v = limits.normal_limit_v(target, (each.source.frequency_hz for each in study.normals))
            normal = Stress(total_normal_v(list(study.normals.values())), limit_v or math.inf)
        return cls(faults, normal)

    @property
    def faults_hold(self) -> bool:
        """Whether each fault keeps its own limit."""
        return all(each.holds for each in self.faults.values())

    @property
    def holds(self) -> bool:
        """Whether every limit is kept."""
        return self.faults_hold and (self.normal is None or self.normal.holds)

    def with_faults(self, volts: dict[Exposure, float]) -> "Stresses":
        """The same limits, with these voltages in the faults."""
        faults = {each: Stress(volts[each], stress.limit_v) for each, stress in self.faults.items()}
        return Stresses(faults, self.normal)

    def without_normal(self) -> "Stresses":
        """With no voltage left in normal operation."""
        return Stresses(self.faults, self.normal and Stress(0, self.normal.limit_v))


def measure(
    kind: str,
    outcome: Stresses,
    *sentences: Phrase,
    cost_eur: float | None = None,
    setting: float | None = None,
    greatest_earth_ohm: float | None = None,
) -> Measure:
    """A measure with what remains in normal operation and in the fault that is worst against its limit."""
    fault = max(
        outcome.faults.values(), key=lambda each: (each.volts / each.limit_v, each.volts), default=None
    )
    return Measure(
        kind=kind,
        wording=sentences[0],
        details=list(sentences[1:]),
        suffices=outcome.holds,
        fault_v=fault.volts if fault else None,
        normal_v=outcome.normal.volts if outcome.normal else None,
        cost_eur=cost_eur,
        setting=setting,
        greatest_earth_ohm=greatest_earth_ohm,
    )
