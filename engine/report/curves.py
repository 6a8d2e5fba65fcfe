"""The curves of a report, from which its charts are drawn."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from engine.wording import Phrase, joined, phrase, rounded


class ReportModel(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Setting(ReportModel):
    """How one element stands in an operating state."""

    path: str
    designator: str
    steps_on: list[int] | None = None  # counted from 1
    output_kvar: float | None = None
    power_kw: float | None = None
    running: int | None = None
    balancing: bool | None = None

    def wording(self, brief: bool = False) -> Phrase:
        element = self.designator
        if self.steps_on and self.output_kvar:
            kvar = rounded(self.output_kvar, digits=5)
            if brief:
                return phrase("{element} {kvar} kvar", element=element, kvar=kvar)
            steps = "+".join(map(str, self.steps_on))
            return phrase("{element} {kvar} kvar (steps {steps})", element=element, kvar=kvar, steps=steps)
        if self.balancing:
            power = rounded(self.power_kw or 0, digits=5)
            return phrase("{element} {power} kW, balanced", element=element, power=power)
        if self.power_kw:
            return phrase("{element} {power} kW", element=element, power=rounded(self.power_kw, digits=5))
        if self.running == 1:
            return phrase("{element} on", element=element)
        if self.running:
            return phrase("{running} × {element} on", element=element, running=self.running)
        return phrase("{element} off", element=element)


def describe_state(state: list[Setting], brief: bool = False) -> Phrase:
    return joined([setting.wording(brief) for setting in state], "; ")


class Curve(ReportModel):
    """The least impedance over all states, in the view of the report's first sweep."""

    frequency_hz: list[float]
    least_ohm: list[float]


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


class Curves(ReportModel):
    sources: list[SourceCurves] = []
    ripple_hz: list[float] = []
    sweeps: list[Sweep] = []
    rankings: list[StateRanking] = []
    detuning_regions: list[DetuningRegion] = []
