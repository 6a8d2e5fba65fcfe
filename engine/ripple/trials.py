"""Applying the rules, to a site as it is rated and as its real parts may be."""

from collections.abc import Iterator
from itertools import product

from engine.case.elements import BlockingCircuit
from engine.circuit.deviation import Deviation
from engine.findings import URGENCY
from engine.report.document import Finding
from engine.ripple.measured_rows import doubted
from engine.ripple.network_proof import with_proven_failures
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency

TOLERANCES = ("capacitance_below_pct", "capacitance_above_pct", "inductance_tolerance_pct")
_MOST_CIRCUITS_MISTUNED_APART = 3


def ruled(subject: SiteAtFrequency) -> list[Finding]:
    """The findings of the rules that can fail a case."""
    return list(each_ruled(subject))


def each_ruled(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The same one by one, for a caller that stops at the first failure."""
    for rule in subject.rulebook.rules:
        for finding in with_proven_failures(rule, subject):
            yield doubted(subject, finding)


def worsened(subject: SiteAtFrequency, trial: SiteAtFrequency) -> list[Finding]:
    """The trial's findings that fail or need review, where the study's own do better."""
    own_urgency: dict[str, int] = {}
    for finding in subject.once(ruled):
        own_urgency[finding.id] = min(
            URGENCY.index(finding.status), own_urgency.get(finding.id, len(URGENCY))
        )
    return [
        finding
        for finding in trial.once(ruled)
        if finding.status in ("fail", "review")
        if URGENCY.index(finding.status) < own_urgency.get(finding.id, len(URGENCY))
    ]


def corners(site: Site) -> list[Deviation]:
    """The ends of the capacitors' and reactors' tolerances, in each combination. None without capacitors."""
    if not site.capacitors:
        return []
    below, above, reactor = (site.limits[name] / 100 for name in TOLERANCES)
    has_reactors = any(not capacitor.is_plain for capacitor in site.capacitors)
    inductances = (1 + reactor, 1 - reactor) if has_reactors else (1,)
    return [Deviation(*corner) for corner in product((1 + above, 1 - below), inductances)]


def mistunings(site: Site) -> list[Deviation]:
    """The blocking circuits tuned too low or too high: all alike, and then a few in each combination."""
    paths = [place.path for place, _circuit in site.placed(BlockingCircuit)]
    if not paths:
        return []
    tolerance = site.limits["blocking_tolerance_pct"] / 100
    sides = 1 - tolerance, 1 + tolerance
    patterns = [(side,) * len(paths) for side in sides]
    if len(paths) <= _MOST_CIRCUITS_MISTUNED_APART:
        patterns += [pattern for pattern in product(sides, repeat=len(paths)) if len(set(pattern)) > 1]
    return [Deviation(tunings=dict(zip(paths, pattern, strict=True))) for pattern in patterns]
