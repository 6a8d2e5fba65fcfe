"""The curves in a report on induced voltages."""

from typing import Literal

from engine.report.model import ReportModel


class Along(ReportModel):
    """The induced voltage, added up along the target, in the worst short circuit or in normal operation."""

    state: Literal["fault", "normal"]
    km: list[float]
    volts: list[float]


class FaultProfile(ReportModel):
    """The induced voltage for each place along the source at which a short circuit may occur.

    With a pipe's data, it is the greatest voltage to soil anywhere on the pipe.
    """

    km: list[float]
    volts: dict[str, list[float]]  # by where the fault is fed from: start, end or both
    worst_km: float
    worst_v: float
    limit_v: float | None = None


class Plan(ReportModel):
    """A map of one source and the target. Its points are km east and north of the target's middle."""

    source: list[list[float]]
    source_length_km: float
    target_pieces: list[list[list[float]]]
    target_v_per_km: list[float]  # for each piece
    crossings: list[list[float]]
    fault: list[float] | None = None  # the place of the worst short circuit
    # These three are given with a pipe's data. The worst place is that of `PipeCurves.worst_km`.
    worst_place: list[float] | None = None
    earths: list[list[float]] | None = None
    joints: list[list[float]] | None = None


class SectionTable(ReportModel):
    """The sections of one source, in the columns of TE 1's table 3-1. Each list has an entry for each."""

    at_km: list[float]  # where the section begins along the target
    start_m: list[float]  # the distance between the lines at its start
    end_m: list[float]
    crosses: list[bool]
    v_per_ka_km: list[float]  # the coupling
    length_km: list[float]  # negative where the target runs backwards
    source_factor: list[float]  # this and the next two are the reduction factors
    sheath: list[float]
    environment: list[float]
    product: list[float]  # of those three
    reciprocal: list[float]  # one over the sum of their reciprocals
    used: list[float]  # the greater of the product and the reciprocal
    v_per_ka: list[float]
    total_v_per_ka: float
    within_m: float  # the distance of TE 1's table 2-1
    within_v_per_ka: float  # the part of the total that is induced within that distance


class SourceCurves(ReportModel):
    """The charts and the table for one source of induced voltage."""

    designator: str
    method: str
    nearest_m: float
    fault_v: dict[str, float]  # by method; with a pipe's data, this and the next are voltages to soil
    normal_v: dict[str, float]
    along: Along | None = None
    fault_profile: FaultProfile | None = None
    plan: Plan | None = None
    table: SectionTable


class VoltageToSoil(ReportModel):
    """The greatest voltage that each place on a pipe can have, in any short circuit or in normal operation.

    The voltage jumps at an insulating joint, so `km` has that place twice.
    """

    km: list[float]
    volts: list[float]
    worst_km: float
    worst_v: float
    limit_v: float | None = None
    across_joints_v: list[float]  # the greatest voltage between the two sides of each of `joints_km`


class PipeVoltages(ReportModel):
    """A pipe with its earths and joints, and its voltages to soil as far as they were calculated."""

    earths_km: list[float]
    joints_km: list[float]
    fault: VoltageToSoil | None = None
    normal: VoltageToSoil | None = None


class PipeCurves(PipeVoltages):
    """The pipe as the case describes it, and as each remedy would leave it."""

    length_km: float
    worst_km: float | None = None  # where a voltage is highest against its limit
    corrosion_limit_v: float | None = None
    remedies: dict[str, PipeVoltages] = {}  # by their kinds
