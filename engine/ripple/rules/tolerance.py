"""Our rule on whether a plant still holds with real parts. Neither rulebook gives tolerances.

A corner is one combination of the ends of the capacitors' and the reactors' tolerances.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.circuit.deviation import Deviation
from engine.findings import quantity
from engine.report.document import Finding
from engine.ripple.factors import deciding_factor, exemption
from engine.ripple.rule import rule
from engine.ripple.rules.impedance import FACTOR_FINDING_IDS
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import TOLERANCES, corners, ruled, ruled_with, worsened
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

# The levels that decide where no factor does, in the order in which one is chosen for the report.
_LEVEL_FINDING_IDS = (
    "lv_level_drop",
    "lowest_level",
    "network_lowest_level",
    "level_drop",
    "lv_level_rise",
    "highest_level",
    "network_highest_level",
)
_LOWER_IS_WORSE = {*FACTOR_FINDING_IDS.values(), "lowest_level", "network_lowest_level"}


@dataclass(frozen=True)
class _Result:
    """One finding with one deviation of the parts."""

    deviation: Deviation
    finding: Finding


@rule("tolerance", tor_d3="3, our addition", pne="3, our addition", if_unsolvable="omit")
def tolerance(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It gives the deciding factor or level at its worst, with capacitors from `capacitance_below_pct` below
    their rating to `capacitance_above_pct` above it, and reactors within `inductance_tolerance_pct`. It warns
    if the plant holds only as rated.
    """
    at_corners = corners(subject.site)
    if not at_corners:
        return
    broken = [
        _Result(corner, finding)
        for corner in at_corners
        for finding in worsened(subject, ruled_with(subject, corner))
    ]
    broken_ids = {result.finding.id for result in broken}
    worst = _worst_deciding(subject, at_corners, broken_ids)
    if worst is None:
        if not broken:
            return
        worst = broken[0]

    fails_as_rated = any(finding.status == "fail" for finding in subject.once(ruled))
    holds_only_as_rated = bool(broken) and not fails_as_rated
    needs_review = holds_only_as_rated and subject.site.grid.tolerance_needs_review
    sentences = []
    if holds_only_as_rated:
        sentences.append(_warning(needs_review))
        if worst.finding.id not in broken_ids:
            sentences.append(_told(broken[0]))
    sentences.append(_told(worst))
    limit_names = list(TOLERANCES)
    if not exemption(subject.site):
        limit_names.append(deciding_factor(subject).limit_name)
    yield subject.finding(
        "tolerance",
        "review" if needs_review else "info",
        *sentences,
        value=worst.finding.value,
        limit=worst.finding.limit,
        unit=worst.finding.unit,
        bound=worst.finding.bound,
        warns=holds_only_as_rated and not needs_review,
        state=worst.finding.state,
        working=[
            quantity("capacitance_pct", _("Capacitance over its rating"), 100 * worst.deviation.capacitance),
            quantity("inductance_pct", _("Inductance over its rating"), 100 * worst.deviation.inductance),
            *worst.finding.working,
        ],
        limits=limit_names,
    )


def _worst_deciding(
    subject: SiteAtFrequency, at_corners: Sequence[Deviation], broken_ids: set[str]
) -> _Result | None:
    """The deciding factor or level at its worst, as rated or at a corner. None if there is no value."""
    for finding_id in _deciding_ids(subject, broken_ids):
        results = [
            _Result(deviation, finding)
            for deviation in (subject.site.deviation, *at_corners)
            for finding in ruled_with(subject, deviation)
            if finding.id == finding_id and _is_judged_by_a_limit(finding)
        ]
        if results:
            return min(results, key=lambda result: _margin(result.finding))
    return None


def _deciding_ids(subject: SiteAtFrequency, broken_ids: set[str]) -> list[str]:
    """The deciding factor or, where no factor applies, the levels. Those that a corner breaks come first."""
    if not exemption(subject.site):
        return [FACTOR_FINDING_IDS[deciding_factor(subject).view]]
    broken = [finding_id for finding_id in _LEVEL_FINDING_IDS if finding_id in broken_ids]
    others = [finding_id for finding_id in _LEVEL_FINDING_IDS if finding_id not in broken_ids]
    return broken + others


def _is_judged_by_a_limit(finding: Finding) -> bool:
    return finding.value is not None and finding.limit is not None and finding.status != "info"


def _margin(finding: Finding) -> float:
    """How far the value is on the allowed side of its limit. It is negative beyond the limit."""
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
    """A sentence with the deviation of the parts, and what it leads to."""
    deviation = result.deviation
    figures = _value_against_limit(result.finding)
    if deviation.capacitance == 1 and deviation.inductance == 1:
        return phrase("The rated values are the worst: {outcome}", outcome=figures)
    return phrase(
        "With capacitors at {capacitance} % and reactors at {inductance} % of their ratings: {outcome}",
        capacitance=rounded(100 * deviation.capacitance, digits=4),
        inductance=rounded(100 * deviation.inductance, digits=4),
        outcome=figures,
    )


def _value_against_limit(finding: Finding) -> Phrase:
    if finding.value is None or finding.limit is None:
        return finding.wording
    return phrase(
        "{finding} {value}{unit}, against the limit of {limit}{unit}.",
        finding=finding.title,
        value=rounded(finding.value, finding.limit),
        limit=rounded(finding.limit, finding.value, digits=4),
        unit=f" {finding.unit}".rstrip(),
    )
