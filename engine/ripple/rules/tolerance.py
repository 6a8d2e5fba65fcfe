"""Whether a plant still holds with real parts. Neither rulebook gives tolerances, so this rule is ours."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.circuit.deviation import Deviation
from engine.findings import quantity
from engine.report.document import Finding
from engine.ripple.factors import deciding_factor, exemption
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import TOLERANCES, corners, ruled, worsened
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_FACTORS = {"connection_point": "impedance_factor", "simplified": "simplified_impedance_factor"}
# The levels that decide where no factor does, in the order in which one is chosen for the report.
_LEVELS = (
    "lv_level_drop",
    "lowest_level",
    "network_lowest_level",
    "level_drop",
    "lv_level_rise",
    "highest_level",
    "network_highest_level",
)
_LOWER_IS_WORSE = {*_FACTORS.values(), "lowest_level", "network_lowest_level"}


@dataclass(frozen=True)
class _Result:
    """One finding with one deviation of the parts."""

    deviation: Deviation
    finding: Finding


@rule("tolerance", tor_d3="3, our addition", pne="3, our addition", if_unsolvable="omit")
def tolerance(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The deciding factor or level at its worst, over the rated values and the corners of the tolerances."""
    trials = [subject.varied(deviation=corner) for corner in corners(subject.site)]
    if not trials:
        return
    broken = [_Result(trial.site.deviation, each) for trial in trials for each in worsened(subject, trial)]
    worst = _worst_deciding(subject, trials, {each.finding.id for each in broken})
    if worst is None and not broken:
        return
    worst = worst or broken[0]
    only_a_corner_fails = bool(broken) and not any(each.status == "fail" for each in subject.once(ruled))
    needs_review = only_a_corner_fails and subject.site.grid.tolerance_needs_review
    sentences = [_told(worst)]
    if only_a_corner_fails:
        sentences.insert(0, _warning(needs_review))
        if worst.finding.id not in {each.finding.id for each in broken}:
            sentences.insert(1, _told(broken[0]))
    yield subject.finding(
        "tolerance",
        "review" if needs_review else "info",
        *sentences,
        value=worst.finding.value,
        limit=worst.finding.limit,
        unit=worst.finding.unit,
        bound=worst.finding.bound,
        warns=only_a_corner_fails and not needs_review,
        state=worst.finding.state,
        working=[
            quantity("capacitance_pct", _("Capacitance over its rating"), 100 * worst.deviation.capacitance),
            quantity("inductance_pct", _("Inductance over its rating"), 100 * worst.deviation.inductance),
            *worst.finding.working,
        ],
        limits=[*TOLERANCES, *([] if exemption(subject.site) else [deciding_factor(subject).limit_name])],
    )


def _worst_deciding(
    subject: SiteAtFrequency, trials: Sequence[SiteAtFrequency], broken_ids: set[str]
) -> _Result | None:
    """None where no factor or level could be calculated."""
    if exemption(subject.site):
        candidates = sorted(_LEVELS, key=lambda finding_id: finding_id not in broken_ids)
    else:
        candidates = [_FACTORS[deciding_factor(subject).view]]
    for finding_id in candidates:
        results = [
            _Result(each.site.deviation, finding)
            for each in (subject, *trials)
            for finding in each.once(ruled)
            if finding.id == finding_id and finding.value is not None and finding.limit is not None
            if finding.status != "info"
        ]
        if results:
            return min(results, key=lambda result: _margin(result.finding))
    return None


def _margin(finding: Finding) -> float:
    above_limit = (finding.value or 0) - (finding.limit or 0)
    return above_limit if finding.id in _LOWER_IS_WORSE else -above_limit


def _warning(needs_review: bool) -> Phrase:
    if needs_review:
        return phrase(
            "The plant holds as rated, but not within the tolerances of its capacitors and reactors, so an "
            "engineer must decide."
        )
    return phrase(
        "Warning: the plant holds as rated, but not within the tolerances of its capacitors and reactors."
    )


def _told(result: _Result) -> Phrase:
    deviation, finding = result.deviation, result.finding
    outcome = finding.wording
    if finding.value is not None and finding.limit is not None:
        unit = f" {finding.unit}".rstrip()
        outcome = phrase(
            "{finding} {value}{unit}, against the limit of {limit}{unit}.",
            finding=finding.title,
            value=rounded(finding.value, finding.limit),
            limit=rounded(finding.limit, finding.value, digits=4),
            unit=unit,
        )
    if (deviation.capacitance, deviation.inductance) == (1, 1):
        return phrase("The rated values are the worst: {outcome}", outcome=outcome)
    return phrase(
        "With capacitors at {capacitance} % and reactors at {inductance} % of their ratings: {outcome}",
        capacitance=rounded(100 * deviation.capacitance, digits=4),
        inductance=rounded(100 * deviation.inductance, digits=4),
        outcome=outcome,
    )
