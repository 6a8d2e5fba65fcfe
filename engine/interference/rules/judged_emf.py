"""What the rules on the induced voltage share: how a voltage and its doubts become a finding."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from engine.case.interference.lines import Target
from engine.findings import at_most
from engine.interference.doubts import SHEATH_CURVE, VoltageDoubt
from engine.interference.rule import TE_1, TE_3, finding
from engine.report.document import Finding, Quantity, Status
from engine.wording import Phrase, phrase, rounded

# TE 3 has no limits for a pipeline, so its tables must not be cited for the operator's.
PIPELINE_CLAUSE = f"{TE_1}, 3.2, our addition"
_BETTER_WITH_DATA = phrase(
    "With the pipe's data, its voltage to soil is judged instead, which is often lower, and earthing points "
    "can be placed."
)


@dataclass(frozen=True, kw_only=True)
class JudgedEmf:
    """The voltage of one source's short circuit, or that of all sources in normal operation."""

    doubts: list[VoltageDoubt]
    volts: float | None = None  # None if nothing could be calculated
    certain_v: float = 0  # what can fail: a voltage to soil, or an EMF from end to end
    limit_v: float | None = None
    frequency_hz: float | None = None
    sentences: list[Phrase] = field(default_factory=list)
    working: list[Quantity] = field(default_factory=list)

    @property
    def fails(self) -> bool:
        """Whether the voltage is sure to exceed the limit."""
        # Without its curve the sheath was left out, so an excess proves nothing.
        if any(doubt.path == SHEATH_CURVE for doubt in self.doubts):
            return False
        return self.limit_v is not None and not at_most(self.certain_v, self.limit_v)

    @property
    def share_of_limit(self) -> float:
        """The voltage over its limit. Without a voltage it is −1, which ranks under all others."""
        return -1 if self.volts is None else self.volts / (self.limit_v or 1)

    def as_finding(
        self,
        finding_id: str,
        target: Target,
        status: Status,
        sentences: Sequence[Phrase],
        doubts: Sequence[VoltageDoubt],
    ) -> Finding:
        """Returns a finding with this voltage's figures, which lacks the fields of these doubts."""
        found = finding(
            finding_id,
            status,
            *sentences,
            value=self.volts,
            limit=self.limit_v,
            unit="" if self.volts is None else "V",
            frequency_hz=self.frequency_hz,
            working=self.working,
            missing=list(dict.fromkeys(doubt.path for doubt in doubts if doubt.path)),
        )
        if target.is_pipeline and found.clause.startswith(TE_3):
            return found.model_copy(update={"clause": PIPELINE_CLAUSE})
        return found


def emf_finding(
    finding_id: str, judged: Sequence[JudgedEmf], target: Target, if_not_applicable: Phrase
) -> Finding:
    """Returns one finding, with the figures of the voltage that is highest against its limit.

    It fails if any voltage does. Otherwise a doubt about any of them makes it `review`.
    """
    ranked = sorted(judged, key=lambda each: -each.share_of_limit)
    worst = ranked[0]
    failing = next((each for each in ranked if each.fails), None)
    doubts = [doubt for each in ranked for doubt in each.doubts]
    requests = [doubt.wording for doubt in doubts]
    status: Status
    if failing:
        status = "fail"
        of_worst = [] if worst is failing else worst.sentences
        sentences = [*failing.sentences, *of_worst, *requests]
        if target.is_pipeline and target.pipe is None:
            sentences.append(_BETTER_WITH_DATA)
    elif doubts:
        status = "review"
        sentences = [*requests, *worst.sentences]
    elif worst.volts is not None:
        status = "pass"
        sentences = worst.sentences
    else:
        status = "not_applicable"
        sentences = [if_not_applicable]
    return worst.as_finding(finding_id, target, status, sentences, doubts)


def emf_for_information(finding_id: str, title: str, judged: Sequence[JudgedEmf], target: Target) -> Finding:
    """Returns the greatest of these EMFs on a pipe whose voltage to soil is judged in their place."""
    only_shown = phrase("The EMF is only shown, since it is the pipe's voltage to soil that is judged.")
    greatest = max(judged, key=lambda each: each.share_of_limit, default=JudgedEmf(doubts=[]))
    sentences = [*greatest.sentences, only_shown] if judged else [phrase("No such EMF was calculated.")]
    found = greatest.as_finding(finding_id, target, "info", sentences, doubts=[])
    # The rule's own title would pass the EMF off as the voltage that a person meets.
    return found.model_copy(update={"title": Phrase(template=title)})


def if_less_from_end_to_end(volts: float, end_to_end_v: float, limit_v: float | None) -> Iterator[Phrase]:
    """Yields a sentence with a pipe's EMF from end to end, if that is visibly less than on a part of it."""
    if rounded(end_to_end_v) < rounded(volts):
        # Parts that cancel leave a rest of rounding errors, which is shown as 0.
        value = rounded(round(end_to_end_v, 3), limit_v)
        yield phrase("From one end of the pipe to the other it is {value} V.", value=value)
