"""Keeps a `fail` a `fail` where a network gives only a bound, or is in doubt.

A rule that takes its feed from such a network can say no more than `review`. It is then applied once more, to
the combinations of states that were calculated exactly. What fails there does fail.
"""

from engine.report.document import Finding
from engine.ripple.rule import Rule
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded

NOT_ALL_TRIED = phrase("Not every state could be tried, so there may be worse ones.")


def proven_value(value: float, limit: float | None, unit: str) -> Phrase:
    """Why a finding fails, although its own value is only a bound."""
    return phrase(
        "In one state that was calculated exactly, it is {value} {unit}.",
        value=rounded(value, limit),
        unit=unit,
    )


def with_proven_failures(rule: Rule, subject: SiteAtFrequency) -> list[Finding]:
    """The rule's findings. One that a network leaves open is `fail` if a state of that network fails."""
    findings = list(rule(subject))
    attached = subject.site.attached
    if attached is None or attached.is_for_proof or not any(map(_is_open, findings)):
        return findings
    failures = {each.id: each for each in rule(subject.once(_for_proof)) if each.status == "fail"}
    return [
        _as_failure(each, failures[each.id]) if _is_open(each) and each.id in failures else each
        for each in findings
    ]


def _is_open(finding: Finding) -> bool:
    """Whether the finding needs review because it has only a bound, or no value at all."""
    return finding.status == "review" and (finding.bound or finding.value is None)


def _for_proof(subject: SiteAtFrequency) -> SiteAtFrequency:
    """The same site, in a network that has only the combinations that were calculated exactly."""
    site = subject.site
    attached = site.attached and site.attached.for_proof
    proving = Site(site.case, site.limits, subject.rulebook.motor_reactance_factor, attached, site.deviation)
    return SiteAtFrequency(proving, subject.rulebook, subject.frequency_hz)


def _as_failure(finding: Finding, proof: Finding) -> Finding:
    """The finding as a `fail`. A bound keeps its value, since no state is worse. Else the proof gives it."""
    if finding.value is None or proof.value is None:
        base, note = proof, NOT_ALL_TRIED
    else:
        base, note = finding, proven_value(proof.value, proof.limit, proof.unit)
    return base.model_copy(update={"status": "fail", "notes": [*base.notes, note]}).in_language("en")
