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

_FINDING_ORDER = list(TITLES)


def at_each_frequency(
    case: RippleCase, attached: "Attached | None" = None, origin: Site | None = None
) -> list[SiteAtFrequency]:
    """Returns the case's site at each of its ripple frequencies.

    `attached` is its place in a network, and `origin` the site of which it is a variant.
    """
    rulebook = RULEBOOKS[case.rulebook]
    limits = LimitsInForce(rulebook.limits, case.grid.limit_overrides)
    site = Site(case, limits, rulebook.motor_reactance_factor, attached, origin=origin)
    return [SiteAtFrequency(site, rulebook, frequency_hz) for frequency_hz in case.grid.ripple_hz]


def findings_of(subjects: list[SiteAtFrequency]) -> list[Finding]:
    """Returns the findings of all rules, by frequency, then by urgency, and then in the order of `TITLES`."""
    rulebook = subjects[0].rulebook
    findings = []
    for subject in subjects:
        findings += subject.once(ruled)
        for advice in rulebook.advice:
            findings += advice(subject)
    for case_rule in rulebook.case_rules:
        findings += case_rule(subjects)

    frequencies = [subject.frequency_hz for subject in subjects]
    return sorted(
        findings,
        key=lambda finding: (
            frequencies.index(finding.frequency_hz or 0),
            URGENCY.index(finding.status),
            _FINDING_ORDER.index(finding.id),
        ),
    )
