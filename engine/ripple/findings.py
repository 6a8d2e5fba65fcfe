"""Applying a rulebook to a case."""

from typing import TYPE_CHECKING

from engine.case.ripple import RippleCase
from engine.findings import URGENCY
from engine.report import Finding
from engine.ripple.limits import LimitsInForce
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.rules.plausibility import plausibility
from engine.ripple.site import Site
from engine.ripple.study import TITLES, Study
from engine.ripple.trials import ruled

if TYPE_CHECKING:
    from engine.ripple.network import Attached

_ORDER = list(TITLES)


def studies_of(case: RippleCase, attached: "Attached | None" = None) -> list[Study]:
    """One for each ripple frequency."""
    rulebook = RULEBOOKS[case.rulebook]
    limits = LimitsInForce(rulebook.limits, case.grid.limit_overrides)
    site = Site(case, limits, rulebook.motor_reactance_factor, attached)
    return [Study(site, rulebook, frequency_hz) for frequency_hz in case.grid.ripple_hz]


def findings_of(studies: list[Study]) -> list[Finding]:
    """By frequency, and at each with the most urgent first."""
    findings = []
    for study in studies:
        findings += study.once(ruled)
        findings += [finding for rule in study.rulebook.advice for finding in rule(study)]
    findings += plausibility(studies)
    frequencies = [study.frequency_hz for study in studies]
    return sorted(
        findings,
        key=lambda each: (
            frequencies.index(each.frequency_hz or 0),
            URGENCY.index(each.status),
            _ORDER.index(each.id),
        ),
    )
