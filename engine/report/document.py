"""The report: what the engine answers to a case."""

from collections.abc import Iterable
from typing import Any, Literal, Self, assert_never

from pydantic import ValidationInfo, field_validator

from engine.report.curves import Curve, Curves
from engine.report.model import ReportModel
from engine.report.network import NetworkLevels
from engine.report.operating_state import Setting
from engine.wording import Phrase, distinct, format_number, joined, phrase, rounded
from engine.wording import mark as _

Verdict = Literal["pass", "review", "fail"]
Status = Literal["pass", "fail", "review", "info", "not_applicable"]

REPORT_FORMAT = 1
STATUS_LABELS = {
    "pass": _("Pass"),
    "fail": _("Fail"),
    "review": _("Needs judgement"),
    "info": _("Info"),
    "not_applicable": _("Not applicable"),
}


class Quantity(ReportModel):
    """One line of a finding's working: an input, an intermediate value or the result."""

    name: str
    label: Phrase
    value: float
    unit: str
    formula: str | None = None

    def shown_value(self, language: str) -> str:
        """The value as text with its unit, to five digits."""
        return _with_unit(rounded(self.value, digits=5), self.unit, language)


class Finding(ReportModel):
    """What one rule says about a case, with the figures and the clause behind it."""

    id: str
    status: Status
    clause: str
    value: float | None = None
    rounded_value: float | None = None  # as people are told it, if that is not simply the nearest
    limit: float | None = None
    unit: str = ""
    frequency_hz: float | None = None
    bound: bool = False  # the value is a bound on the safe side, not that of a state
    warns: bool = False  # an `info` that the engineer must not overlook
    title: Phrase
    message: str  # the wording and the notes, in one language
    wording: Phrase  # the finding in one sentence
    notes: list[Phrase] = []
    working: list[Quantity] = []
    state: list[Setting] | None = None  # the operating state that decides
    missing: list[str] = []  # paths of the fields that the rule lacks
    conditions: list[Phrase] = []  # for the letter

    @field_validator("notes")
    @classmethod
    def _each_sentence_once(cls, notes: list[Phrase], info: ValidationInfo) -> list[Phrase]:
        """The notes, without repetitions. As a validator, this also holds for a stored report."""
        if notes and "wording" in info.data:
            return distinct([info.data["wording"], *notes])[1:]
        return notes

    def in_language(self, language: str) -> Self:
        """A copy whose `message` is in this language (`en`, `de` or `cs`)."""
        return self.model_copy(update={"message": joined([self.wording, *self.notes]).render(language)})

    def shown_value(self, language: str) -> str:
        """The value as text with its unit, or an empty text. It is never rounded across the limit."""
        if self.value is None:
            return ""
        if self.rounded_value is not None:
            return _with_unit(self.rounded_value, self.unit, language)
        digits = 4 if self.unit == "Ω" else 3
        return _with_unit(rounded(self.value, self.limit, digits), self.unit, language)

    def shown_limit(self, language: str) -> str:
        """The limit as text with its unit, or an empty text. It is never rounded across the value."""
        if self.limit is None:
            return ""
        return _with_unit(rounded(self.limit, self.value, digits=4), self.unit, language)

    def shown_frequency(self, language: str) -> str:
        """The frequency in Hz as text without its unit, or an empty text."""
        return "" if self.frequency_hz is None else format_number(self.frequency_hz, language)


class Assumption(ReportModel):
    """A default or a threshold that the result rests on, with the paths of the fields that it concerns."""

    message: str
    wording: Phrase
    paths: list[str] = []

    def in_language(self, language: str) -> Self:
        """A copy whose `message` is in this language."""
        return self.model_copy(update={"message": self.wording.render(language)})


class Remedy(ReportModel):
    """A change that makes a failing case acceptable. The changed case was assessed, and does not fail."""

    kind: str
    summary: str
    wording: Phrase
    order: Phrase | None = None  # the change as one would order it from a supplier
    details: list[Phrase]
    verdict: Verdict
    recommended: bool = False  # the one that an engineer would choose first
    findings: list[Finding]  # those that failed before, and those that need review
    curve: Curve | None = None
    case: dict[str, Any]

    def in_language(self, language: str) -> Self:
        """A copy whose `summary` and findings are in this language."""
        findings = [finding.in_language(language) for finding in self.findings]
        return self.model_copy(update={"summary": self.wording.render(language), "findings": findings})


class Measure(ReportModel):
    """A protection against induced voltage, with the voltages that remain."""

    kind: str
    wording: Phrase
    details: list[Phrase]
    suffices: bool
    fault_v: float | None = None
    normal_v: float | None = None
    cost_eur: float | None = None
    setting: float | None = None  # the metres or the factor that it asks for
    greatest_earth_ohm: float | None = None  # of the cabinet, for arresters
    at_km: list[float] | None = None  # the places of new earthing points or joints on a pipe

    def outcome(self) -> list[Phrase]:
        """Sentences on the voltages that remain, on whether that is enough, and on the cost."""
        sentences = []
        if self.fault_v is not None:
            sentences.append(phrase("In a fault {volts} V remain.", volts=rounded(self.fault_v)))
        if self.normal_v is not None:
            sentences.append(phrase("In normal operation {volts} V remain.", volts=rounded(self.normal_v)))
        if sentences and not self.suffices:
            sentences.append(phrase("That alone is not enough."))
        if self.cost_eur is not None:
            sentences.append(phrase("The estimated cost is {cost} €.", cost=round(self.cost_eur)))
        return sentences


class Contribution(ReportModel):
    """What the supply area's totals grow by if the installation is approved."""

    generation_kva: float
    emissions: list[dict[str, float]]  # in the form of `grid.area_emissions`
    emissions_unknown: bool = False  # it may emit more than these


class Report(ReportModel):
    """The engine's answer to a case: a verdict, the findings behind it, and what they rest on."""

    format: int = REPORT_FORMAT
    kind: str  # of the case, as in the table of studies
    verdict: Verdict
    message: str
    wording: Phrase  # that of the deciding finding
    cause: Phrase | None = None  # why the verdict is what it is, for a reader who is no specialist
    gist: Phrase | None = None  # a few words on the case, for a list of many
    findings: list[Finding]
    assumptions: list[Assumption]
    remedies: list[Remedy] = []
    no_remedy: Phrase | None = None  # why a failing case has none
    protection: list[Measure] = []
    payer: Phrase | None = None  # who pays for that protection
    contribution: Contribution | None = None
    network: list[NetworkLevels] | None = None
    curves: Curves
    engine_version: str
    rulebook: str
    edition: str

    @property
    def deciding_finding(self) -> Finding | None:
        """The finding that `wording` and `cause` speak of, or None if they speak of no single one."""
        return next((finding for finding in self.findings if finding.wording == self.wording), None)

    @property
    def warnings(self) -> list[Phrase]:
        """The sentences of the findings that change no verdict, but that an engineer must not overlook."""
        sentences = []
        for finding in self.findings:
            if finding.warns:
                sentences += [finding.wording, *finding.notes]
        return sentences

    def to_document(self) -> dict[str, Any]:
        """The report as JSON data, without the fields that have no value."""
        return self.model_dump(mode="json", exclude_none=True)

    def in_language(self, language: str) -> Self:
        """A copy whose `message` and `summary` fields are in this language (`en`, `de` or `cs`)."""
        return self.model_copy(
            update={
                "message": self.wording.render(language),
                "findings": [finding.in_language(language) for finding in self.findings],
                "assumptions": [assumption.in_language(language) for assumption in self.assumptions],
                "remedies": [remedy.in_language(language) for remedy in self.remedies],
            }
        )


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    """`fail` if any finding fails, else `review` if any needs a review, and else `pass`."""
    verdicts = {_verdict_for(finding.status) for finding in findings}
    if "fail" in verdicts:
        return "fail"
    if "review" in verdicts:
        return "review"
    return "pass"


def _verdict_for(status: Status) -> Verdict:
    """The best verdict that a finding of this status allows."""
    match status:
        case "fail":
            return "fail"
        case "review":
            return "review"
        case "pass" | "info" | "not_applicable":
            return "pass"
        case _:
            assert_never(status)


def _with_unit(value: float, unit: str, language: str) -> str:
    number = format_number(value, language)
    return f"{number}\N{NO-BREAK SPACE}{unit}" if unit else number
