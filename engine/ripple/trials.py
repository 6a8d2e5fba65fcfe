"""Applying the rules that can fail a case: to a site as it is rated, and as its real parts may be."""

from collections.abc import Callable, Iterator
from itertools import product

from engine.case.elements import BlockingCircuit
from engine.circuit.deviation import Deviation
from engine.findings import URGENCY
from engine.report.document import Finding
from engine.ripple.assumed_failures import without_assumed_failures
from engine.ripple.measured_rows import doubted
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency

# The names of the limits that set the corners.
TOLERANCES = ("capacitance_below_pct", "capacitance_above_pct", "inductance_tolerance_pct")
_MOST_CIRCUITS_MISTUNED_APART = 3


def ruled(subject: SiteAtFrequency) -> list[Finding]:
    """Returns the findings of the rules that can fail a case. Call it through `subject.once`."""
    return list(_each_ruled(subject))


def any_ruled(subject: SiteAtFrequency, is_bad: Callable[[Finding], bool]) -> bool:
    """Whether one of the findings of `ruled` is bad. The rules after the first such one are not applied."""
    findings = []
    for finding in _each_ruled(subject):
        if is_bad(finding):
            return True
        findings.append(finding)
    subject.remember(ruled, findings)
    return False


def _each_ruled(subject: SiteAtFrequency) -> Iterator[Finding]:
    for rule in subject.rulebook.rules:
        for finding in without_assumed_failures(rule, subject):
            yield doubted(subject, finding)


def ruled_with(subject: SiteAtFrequency, deviation: Deviation) -> list[Finding]:
    """Returns what `ruled` finds if the site's parts deviate in this way. It is found only once."""
    known = subject.once(_findings_by_deviation)
    if deviation not in known:
        known[deviation] = ruled(subject.varied(deviation=deviation))
    return known[deviation]


def _findings_by_deviation(subject: SiteAtFrequency) -> dict[Deviation, list[Finding]]:
    return {subject.site.deviation: subject.once(ruled)}


def worsened(subject: SiteAtFrequency, varied_findings: list[Finding]) -> list[Finding]:
    """Returns a varied site's findings that fail or need review, where the site itself does better."""
    own_findings = subject.once(ruled)
    return [
        finding
        for finding in varied_findings
        if finding.status in ("fail", "review") and _is_more_urgent(finding, than=own_findings)
    ]


def _is_more_urgent(finding: Finding, than: list[Finding]) -> bool:
    """Whether it is more urgent than each of those that have its id. It is if there are none."""
    urgency = URGENCY.index(finding.status)
    return all(urgency < URGENCY.index(other.status) for other in than if other.id == finding.id)


def corners(site: Site) -> list[Deviation]:
    """Returns each combination of the ends of the capacitors' and the reactors' tolerances.

    There are four, or two without reactors, or none without capacitors. The first has the largest parts, and
    the last has the smallest.
    """
    if not site.capacitors:
        return []
    capacitance_below = site.limits["capacitance_below_pct"] / 100
    capacitance_above = site.limits["capacitance_above_pct"] / 100
    inductance_tolerance = site.limits["inductance_tolerance_pct"] / 100
    capacitances = [1 + capacitance_above, 1 - capacitance_below]
    has_reactors = any(not capacitor.is_plain for capacitor in site.capacitors)
    inductances = [1 + inductance_tolerance, 1 - inductance_tolerance] if has_reactors else [1]
    return [
        Deviation(capacitance, inductance) for capacitance, inductance in product(capacitances, inductances)
    ]


def mistunings(site: Site) -> list[Deviation]:
    """Returns the ways in which the site's blocking circuits are tried mistuned.

    In the first all are tuned too low, and in the second all too high. If the circuits are few, every mixed
    combination follows.
    """
    paths = [place.path for place, _circuit in site.placed(BlockingCircuit)]
    if not paths:
        return []
    tolerance = site.limits["blocking_tolerance_pct"] / 100
    too_low_and_high = (1 - tolerance, 1 + tolerance)
    patterns = [(tuning,) * len(paths) for tuning in too_low_and_high]
    if len(paths) <= _MOST_CIRCUITS_MISTUNED_APART:
        combinations = product(too_low_and_high, repeat=len(paths))
        patterns += [pattern for pattern in combinations if len(set(pattern)) > 1]
    return [Deviation(tunings=dict(zip(paths, pattern, strict=True))) for pattern in patterns]
