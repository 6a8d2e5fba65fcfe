"""Applying a rulebook to a case."""

from typing import TYPE_CHECKING

from engine.case.ripple import RippleCase
from engine.findings import URGENCY
from engine.report.document import Finding
from engine.ripple.limits import LimitsInForce
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.titles import TITLES
from engine.ripple.trials import ruled

if TYPE_CHECKING:
    from engine.ripple.network import Attached

_ORDER = list(TITLES)


def at_each_frequency(case: RippleCase, attached: "Attached | None" = None) -> list[SiteAtFrequency]:
    """One for each ripple frequency."""
    rulebook = RULEBOOKS[case.rulebook]
    limits = LimitsInForce(rulebook.limits, case.grid.limit_overrides)
    site = Site(case, limits, rulebook.motor_reactance_factor, attached)
    return [SiteAtFrequency(site, rulebook, frequency_hz) for frequency_hz in case.grid.ripple_hz]


def findings_of(subjects: list[SiteAtFrequency]) -> list[Finding]:
    """By frequency, and at each with the most urgent first."""
    findings = []
    for subject in subjects:
        findings += subject.once(ruled)
        findings += [finding for rule in subject.rulebook.advice for finding in rule(subject)]
    for case_rule in subjects[0].rulebook.case_rules:
        findings += case_rule(subjects)
    frequencies = [subject.frequency_hz for subject in subjects]
    return sorted(
        findings,
        key=lambda each: (
            frequencies.index(each.frequency_hz or 0),
            URGENCY.index(each.status),
            _ORDER.index(each.id),
        ),
    )
