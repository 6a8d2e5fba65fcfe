"""What the rules of every kind of study share."""

from collections.abc import Sequence
from typing import Any

from engine.case.fields import unit_of
from engine.report.document import Finding, Quantity, Status, Verdict
from engine.wording import Phrase, distinct, joined

URGENCY = ("fail", "review", "pass", "info", "not_applicable")
# Arithmetic must not push a value that equals its limit across it.
_ROUNDING = 1e-9


def at_least(value: float, limit: float) -> bool:
    return value >= limit - abs(limit) * _ROUNDING


def at_most(value: float, limit: float) -> bool:
    return at_least(-value, -limit)


def quantity(name: str, label: str | Phrase, value: float, formula: str | None = None) -> Quantity:
    label = label if isinstance(label, Phrase) else Phrase(template=label)
    return Quantity(name=name, label=label, value=value, unit=unit_of(name), formula=formula)


def status_of(holds: bool, exact: bool = True) -> Status:
    """A bound that breaks a limit proves nothing."""
    return "pass" if holds else "fail" if exact else "review"


def new_finding(
    finding_id: str, status: Status, title: str, clause: str, sentences: Sequence[Phrase], **figures: Any
) -> Finding:
    return Finding(
        id=finding_id,
        status=status,
        clause=clause,
        title=Phrase(template=title),
        message=joined(distinct(sentences)).render(),
        wording=sentences[0],
        notes=list(sentences[1:]),
        **figures,
    )


def leading_finding(findings: list[Finding], verdict: Verdict) -> Finding:
    """The first rule that gives the verdict, at the frequency that is worst for it."""
    deciding = [finding for finding in findings if finding.status == verdict] or [
        finding for finding in findings if finding.status == "not_applicable"
    ]
    same_rule = [finding for finding in deciding if finding.id == deciding[0].id]
    return (min if verdict == "pass" else max)(same_rule, key=_distance_from_limit)


def _distance_from_limit(finding: Finding) -> float:
    return abs(finding.value / finding.limit - 1) if finding.value is not None and finding.limit else 0
