"""The report: what the engine answers to a case."""

from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict

from engine.wording import Phrase, format_number, joined, phrase, rounded
from engine.wording import mark as _

Verdict = Literal["pass", "review", "fail"]
Status = Literal["pass", "fail", "review", "info", "not_applicable"]

REPORT_FORMAT = 1
STATUS_LABELS = {
    "pass": _("Pass"),
    "fail": _("Fail"),
    "review": _("Review"),
    "info": _("Info"),
    "not_applicable": _("Not applicable"),
}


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


class Quantity(ReportModel):
    """One line of a finding's working."""

    name: str
    label: Phrase
    value: float
    unit: str
    formula: str | None = None

    def shown_value(self, language: str) -> str:
        return _with_unit(rounded(self.value, digits=5), self.unit, language)


class Finding(ReportModel):
    id: str
    status: Status
    clause: str
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    frequency_hz: float | None = None
    bound: bool = False  # the value is a bound on the safe side, not that of a state
    title: Phrase
    message: str
    wording: Phrase  # the finding in one sentence
    notes: list[Phrase] = []
    working: list[Quantity] = []
    state: list[Setting] | None = None
    missing: list[str] = []  # paths of the fields that the rule lacks

    def in_language(self, language: str) -> Self:
        return self.model_copy(update={"message": joined([self.wording, *self.notes]).render(language)})

    def shown_value(self, language: str) -> str:
        if self.value is None:
            return ""
        return _with_unit(
            rounded(self.value, self.limit, digits=4 if self.unit == "Ω" else 3), self.unit, language
        )

    def shown_limit(self, language: str) -> str:
        return (
            ""
            if self.limit is None
            else _with_unit(rounded(self.limit, self.value, digits=4), self.unit, language)
        )

    def shown_frequency(self, language: str) -> str:
        return "" if self.frequency_hz is None else format_number(self.frequency_hz, language)


class Assumption(ReportModel):
    message: str
    wording: Phrase
    paths: list[str] = []

    def in_language(self, language: str) -> Self:
        return self.model_copy(update={"message": self.wording.render(language)})


class Curve(ReportModel):
    """The least impedance over all states, in the view of the report's first sweep."""

    frequency_hz: list[float]
    least_ohm: list[float]


class Remedy(ReportModel):
    """A changed case that was assessed in full and does not fail."""

    kind: Literal["detuning", "combined_detuning", "blocking_circuit", "smaller_bank"]
    summary: str
    wording: Phrase
    details: list[Phrase]
    verdict: Verdict
    findings: list[Finding]  # those that failed before, and those that need review
    curve: Curve | None = None
    case: dict[str, Any]

    def in_language(self, language: str) -> Self:
        findings = [finding.in_language(language) for finding in self.findings]
        return self.model_copy(update={"summary": self.wording.render(language), "findings": findings})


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


class Curves(ReportModel):
    ripple_hz: list[float]
    sweeps: list[Sweep]
    rankings: list[StateRanking]
    detuning_regions: list[DetuningRegion] = []


class Contribution(ReportModel):
    """What the area's totals grow by if the installation is approved."""

    generation_kva: float
    emissions: list[dict[str, float]]  # in the form of `grid.area_emissions`


class Report(ReportModel):
    format: int = REPORT_FORMAT
    kind: Literal["ripple"]
    verdict: Verdict
    message: str
    wording: Phrase
    findings: list[Finding]
    assumptions: list[Assumption]
    remedies: list[Remedy] = []
    no_remedy: Phrase | None = None  # why a failing case has none
    contribution: Contribution
    curves: Curves
    engine_version: str
    rulebook: str
    edition: str

    def to_document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)

    def in_language(self, language: str) -> Self:
        """A copy whose `message` and `summary` fields are in that language."""
        return self.model_copy(
            update={
                "message": self.wording.render(language),
                "findings": [finding.in_language(language) for finding in self.findings],
                "assumptions": [assumption.in_language(language) for assumption in self.assumptions],
                "remedies": [remedy.in_language(language) for remedy in self.remedies],
            }
        )


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    statuses = {finding.status for finding in findings}
    return "fail" if "fail" in statuses else "review" if "review" in statuses else "pass"


def _with_unit(value: float, unit: str, language: str) -> str:
    return (
        f"{format_number(value, language)}\N{NO-BREAK SPACE}{unit}"
        if unit
        else format_number(value, language)
    )
