"""The voltages of a case by one method, and the way its findings are put together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from engine.case.interference.case import InterferenceCase
from engine.findings import URGENCY, at_most, new_finding
from engine.interference.exposure import Exposure, Method
from engine.interference.limits import LONG_PIPE_SHARE, SHORT_PIPE_KM, TE_1, TE_3
from engine.interference.reduction import Screening
from engine.interference.voltages import Voltage, fault_voltage, normal_voltages
from engine.report.document import Finding, Status
from engine.wording import Phrase
from engine.wording import mark as _

RULES = {
    "fault_emf_equipment": (_("Fault voltage: equipment"), f"{TE_3}, 3.1, table 3"),
    "fault_emf_persons": (_("Fault voltage: persons"), f"{TE_3}, 3.1, table 3"),
    "normal_emf": (_("Voltage in normal operation"), f"{TE_3}, 3.1, 3.2"),
    "noise": (_("Noise"), f"{TE_3}, 3.3"),
    "clearance": (_("Clearances"), f"{TE_3}, 3.4, table 4"),
    "cable_entry": (_("Entry into a station"), f"{TE_3}, 4.2.2, 4.2.3"),
    "marking": (_("Marking"), f"{TE_3}, 5"),
    "route_place": (_("Place of the routes"), f"{TE_1}, 2.1.1, our addition"),
    "cross_check": (_("Cross-check"), f"{TE_1}, 4"),
    "double_earth_fault": (_("Double earth fault"), f"{TE_1}, 2.2.1.2.2"),
    "soil_resistivity": (_("Soil resistivity"), f"{TE_1}, annex 7"),
}


def finding(finding_id: str, status: Status, *sentences: Phrase, **figures: Any) -> Finding:
    return new_finding(finding_id, status, *RULES[finding_id], sentences, **figures)


def worst(findings: Iterable[Finding]) -> list[Finding]:
    """A finding appears once, for the source that is worst against its limit."""
    ranked = sorted(
        findings, key=lambda each: (URGENCY.index(each.status), -(each.value or 0) / (each.limit or 1))
    )
    return ranked[:1]


@dataclass(frozen=True)
class Induction:
    case: InterferenceCase
    exposures: Sequence[Exposure]
    method: Method
    screening: Screening = field(default_factory=Screening)

    @cached_property
    def faults(self) -> dict[Exposure, Voltage]:
        return {
            each: fault_voltage(each, each.source.fault, self.method, self.screening)
            for each in self.exposures
            if each.source.fault and not each.is_remote
        }

    @cached_property
    def normals(self) -> dict[Exposure, Voltage]:
        near = [each for each in self.exposures if not each.is_remote]
        return normal_voltages(near, self.method, self.screening)

    @property
    def is_long_pipe(self) -> bool:
        """Whether the target is a pipeline that can resonate, by any of the lengths that the case shows."""
        lengths_km = [max(each.drawn_length_km, each.target_length_km) for each in self.exposures]
        lengths_km += [each.target_route.length_m / 1000 for each in self.exposures if each.target_route]
        return self.case.target.type == "pipeline" and not at_most(max(lengths_km), SHORT_PIPE_KM)

    def passing_v(self, limit_v: float) -> float:
        """The greatest EMF that passes under this limit."""
        return LONG_PIPE_SHARE * limit_v if self.is_long_pipe else limit_v
