"""The curves in a report on ripple control."""

from typing import Literal

from engine.report.model import ReportModel
from engine.report.operating_state import Setting


class Resonance(ReportModel):
    kind: Literal["series", "parallel"]
    frequency_hz: float
    impedance_ohm: float


class Trace(ReportModel):
    """One operating state across the sweep: the one that is worst at `ripple_hz`, or all switched on."""

    ripple_hz: float | None = None
    state: list[Setting]
    impedance_ohm: list[float]
    phase_deg: list[float]


class Sweep(ReportModel):
    view: Literal["connection_point", "simplified", "busbar"]
    designator: str | None = None  # of the transformer that feeds the busbar
    phase: str | None = None  # the phase conductor shown, where they differ
    nominal_kv: float
    base_ohm: float | None = None  # impedance over this is the factor
    limit: float | None = None
    bound: bool  # the envelope encloses all states, but need not touch them
    frequency_hz: list[float]
    least_ohm: list[float]
    greatest_ohm: list[float]
    least_phase_deg: list[float]
    greatest_phase_deg: list[float]
    traces: list[Trace]
    resonances: list[Resonance]


class StateValue(ReportModel):
    impedance_ohm: float
    phase_deg: float
    state: list[Setting]


class StateRanking(ReportModel):
    """The states of lowest impedance at one ripple frequency, lowest first."""

    view: Literal["connection_point", "simplified"]
    frequency_hz: float
    base_ohm: float
    limit: float | None = None
    state_count: int | None = None  # left out above 2**53
    scope: Literal["all", "lowest", "neighbours"]
    states: list[StateValue]


class DetuningRegion(ReportModel):
    """Where a whole bank meets the simplified factor: above `least_pct`, or below `greatest_pct`."""

    frequency_hz: float
    compensation_ratio: list[float]
    least_pct: list[float]
    greatest_pct: list[float] | None = None
    plant_ratio: float
    plant_detunings_pct: list[float]
