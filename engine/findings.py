"""What the rules of every kind of study share."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, assert_never

from engine.case.fields import unit_of
from engine.report.document import Finding, Quantity, Status, Verdict
from engine.wording import Phrase, distinct, joined

# The statuses, from the most urgent to the least.
URGENCY: tuple[Status, ...] = ("fail", "review", "pass", "info", "not_applicable")
# Arithmetic must not push a value that equals its limit across it.
_ROUNDING = 1e-9


def at_least(value: float, limit: float) -> bool:
    """Whether the value reaches the limit, but for the rounding of arithmetic."""
    return value >= limit - abs(limit) * _ROUNDING


def at_most(value: float, limit: float) -> bool:
    """Whether the value stays within the limit, but for the rounding of arithmetic."""
    return at_least(-value, -limit)


def quantity(name: str, label: str | Phrase, value: float, formula: str | None = None) -> Quantity:
    """Returns one step of a finding's working. The end of its name gives its unit, as in `base_kva`."""
    label = label if isinstance(label, Phrase) else _fixed(label)
    return Quantity(name=name, label=label, value=value, unit=unit_of(name), formula=formula)


def status_of(holds: bool, exact: bool = True) -> Status:
    """Returns `pass` if a limit holds, and `fail` if it does not.

    A value that is not `exact` is a bound on the safe side. One that breaks the limit proves nothing, and
    gives `review`.
    """
    if holds:
        return "pass"
    return "fail" if exact else "review"


def new_finding(
    finding_id: str, status: Status, title: str, clause: str, sentences: Sequence[Phrase], **figures: Any
) -> Finding:
    """Returns a finding whose first sentence is its wording. `figures` are further fields of `Finding`."""
    return Finding(
        id=finding_id,
        status=status,
        clause=clause,
        title=_fixed(title),
        message=joined(distinct(sentences)).render(),
        wording=sentences[0],
        notes=list(sentences[1:]),
        **figures,
    )


def leading_finding(findings: list[Finding], verdict: Verdict) -> Finding:
    """Returns the finding whose wording is the report's reason for its verdict.

    It belongs to the first rule that gives the verdict. If that rule has several such findings, the worst is
    taken: the one nearest to its limit for a pass, and otherwise the one furthest from it.
    """
    deciding = [finding for finding in findings if finding.status == verdict]
    if not deciding:  # a case can pass because no rule applies to it
        deciding = [finding for finding in findings if finding.status == "not_applicable"]
    of_first_rule = [finding for finding in deciding if finding.id == deciding[0].id]
    match verdict:
        case "pass":
            return min(of_first_rule, key=_distance_from_limit)
        case "review" | "fail":
            return max(of_first_rule, key=_distance_from_limit)
        case _:
            assert_never(verdict)


@lru_cache(maxsize=4096)
def _fixed(text: str) -> Phrase:
    """A phrase without values. The trials of a remedy ask for the same few thousands of times."""
    return Phrase(template=text)


def _distance_from_limit(finding: Finding) -> float:
    """As a share of the limit. It is 0 for a finding that lacks a value or a limit."""
    if finding.value is None or not finding.limit:
        return 0
    return abs(finding.value / finding.limit - 1)
