"""Applying a rulebook to a case."""

from typing import TYPE_CHECKING

from engine.case.ripple import RippleCase
from engine.findings import URGENCY
from engine.report import Finding
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.site import Site
from engine.ripple.study import TITLES, Study

if TYPE_CHECKING:
    from engine.ripple.network import Attached

_ORDER = list(TITLES)


def studies_of(case: RippleCase, attached: "Attached | None" = None) -> list[Study]:
    rulebook = RULEBOOKS[case.rulebook]
    site = Site(case, rulebook.motor_reactance_factor, attached)
    return [Study(site, rulebook, frequency_hz) for frequency_hz in case.grid.ripple_hz]


def findings_of(studies: list[Study]) -> list[Finding]:
    return [
        finding
        for study in studies
        for finding in sorted(
            (each for rule in (*study.rulebook.rules, *study.rulebook.advice) for each in study.apply(rule)),
            key=lambda each: (URGENCY.index(each.status), _ORDER.index(each.id)),
        )
    ]


def is_cleared(case: RippleCase, attached: "Attached | None" = None) -> bool:
    """Nothing fails, not even as a bound. Stops at the first finding that does."""
    return not any(
        finding.status == "fail" or (finding.status == "review" and finding.bound)
        for study in studies_of(case, attached)
        for rule in study.rulebook.rules
        for finding in study.apply(rule)
    )
