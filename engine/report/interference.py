"""The curves in a report on induced voltages."""

from typing import Literal

from engine.report.model import ReportModel


class Along(ReportModel):
    """The induced voltage, accumulated along the target."""

    state: Literal["fault", "normal"]
    km: list[float]
    volts: list[float]


class FaultProfile(ReportModel):
    km: list[float]
    volts: dict[str, list[float]]  # by where the fault is fed from: start, end or both
    worst_km: float
    worst_v: float
    limit_v: float | None = None


class Plan(ReportModel):
    """Points are km east and north of the target's middle."""

    source: list[list[float]]
    source_length_km: float
    target_pieces: list[list[list[float]]]
    target_v_per_km: list[float]
    crossings: list[list[float]]
    fault: list[float] | None = None


class SectionTable(ReportModel):
    """The columns of TE 1's table 3-1."""

    at_km: list[float]
    start_m: list[float]
    end_m: list[float]
    crosses: list[bool]
    v_per_ka_km: list[float]
    length_km: list[float]
    source_factor: list[float]
    sheath: list[float]
    environment: list[float]
    product: list[float]
    reciprocal: list[float]
    used: list[float]
    v_per_ka: list[float]
    total_v_per_ka: float
    within_m: float  # TE 1's table 2-1
    within_v_per_ka: float


class SourceCurves(ReportModel):
    designator: str
    method: str
    nearest_m: float
    fault_v: dict[str, float]  # by method
    normal_v: dict[str, float]
    along: Along | None = None
    fault_profile: FaultProfile | None = None
    plan: Plan | None = None
    table: SectionTable
