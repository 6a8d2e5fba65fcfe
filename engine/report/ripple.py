"""The curves in a report on ripple control."""

from typing import Literal

from engine.report.model import ReportModel
from engine.report.operating_state import Setting
from engine.report.resonance import Resonance


class Trace(ReportModel):
    """One operating state across the sweep: the one that is worst at `ripple_hz`, or all switched on."""

    ripple_hz: float | None = None
    state: list[Setting]
    impedance_ohm: list[float]
    phase_deg: list[float]


class Sweep(ReportModel):
    """The installation's impedance over the frequency, with its least and greatest over all states.

    The lists of numbers have an entry for each of `frequency_hz`.
    """

    view: Literal["connection_point", "simplified", "busbar"]
    designator: str | None = None  # of the transformer that feeds the busbar
    phase: str | None = None  # the phase conductor shown, where they differ
    nominal_kv: float
    base_ohm: float | None = None  # impedance over this is the factor
    limit: float | None = None  # on that factor
    bound: bool  # the envelope encloses all states, but need not touch them
    frequency_hz: list[float]
    least_ohm: list[float]
    greatest_ohm: list[float]
    least_phase_deg: list[float]
    greatest_phase_deg: list[float]
    traces: list[Trace]
    resonances: list[Resonance]


class StateValue(ReportModel):
    """One operating state, with the installation's impedance in it."""

    impedance_ohm: float
    phase_deg: float
    state: list[Setting]


class StateRanking(ReportModel):
    """The operating states of lowest impedance at one ripple frequency, lowest first.

    `scope` says whether they are all states, the lowest ones, or the worst and those that differ from it by
    one position of one switch.
    """

    view: Literal["connection_point", "simplified"]
    frequency_hz: float
    base_ohm: float
    limit: float | None = None
    state_count: int | None = None  # left out above 2**53
    scope: Literal["all", "lowest", "neighbours"]
    states: list[StateValue]


class DetuningRegion(ReportModel):
    """The detunings at which a whole bank keeps the simplified impedance factor.

    They lie above `least_pct`, or below `greatest_pct`. Both have an entry for each `compensation_ratio`,
    which is the bank's output over the transformer's rating.
    """

    frequency_hz: float
    compensation_ratio: list[float]
    least_pct: list[float]
    greatest_pct: list[float] | None = None
    plant_ratio: float
    plant_detunings_pct: list[float]
