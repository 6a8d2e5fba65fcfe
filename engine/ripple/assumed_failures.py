"""Keeps an assumption on the safe side from failing a plant.

`engine.circuit.safe_side` gives appliances and single-phase units states that they may never take. A limit
that breaks only in such a state proves nothing, so it is left to an engineer.
"""

from collections.abc import Sequence

from engine.case.elements import Element, SeriesElement
from engine.case.loads import Load
from engine.case.machines import Motor
from engine.case.places import Place
from engine.report.document import Finding
from engine.ripple.network_proof import with_proven_failures
from engine.ripple.rule import Rule
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import phrase


def without_assumed_failures(rule: Rule, subject: SiteAtFrequency) -> list[Finding]:
    """The rule's findings. One that fails only by what is assumed of the site's own units is `review`."""
    findings = with_proven_failures(rule, subject)
    if all(each.status != "fail" for each in findings):
        return findings
    assumed = [place for place in subject.site.places if _assumed_fields(place.element)]
    if not assumed:
        return findings
    as_rated = with_proven_failures(rule, subject.once(_without_assumptions))
    proven = {each.id for each in as_rated if each.status == "fail"}
    return [
        _as_review(each, assumed) if each.status == "fail" and each.id not in proven else each
        for each in findings
    ]


def _assumed_fields(element: Element) -> list[str]:
    """The names of the element's fields that bring assumptions with them."""
    names = ["phase", "appliance"] if isinstance(element, Load | Motor) else ["phase"]
    return [name for name in names if getattr(element, name, None)]


def _without_assumptions(subject: SiteAtFrequency) -> SiteAtFrequency:
    """The same site, with each unit as a plain three-phase element of its ratings."""
    site = subject.site
    installation = site.installation.model_copy(update={"equipment": _plain(site.installation.equipment)})
    case = site.case.model_copy(update={"installation": installation})
    reactance_factor = subject.rulebook.motor_reactance_factor
    plain = Site(case, site.limits, reactance_factor, site.attached, site.deviation, origin=site)
    return SiteAtFrequency(plain, subject.rulebook, subject.frequency_hz)


def _plain(equipment: Sequence[Element]) -> list[Element]:
    return [
        element.model_copy(update={"equipment": _plain(element.equipment)})
        if isinstance(element, SeriesElement)
        else element.model_copy(update=dict.fromkeys(_assumed_fields(element)))
        for element in equipment
    ]


def _as_review(finding: Finding, assumed: Sequence[Place]) -> Finding:
    note = phrase(
        "That is so only with the worst that is assumed of {elements}, so an engineer must decide.",
        elements=[place.wording for place in assumed],
    )
    return finding.model_copy(update={"status": "review", "notes": [note, *finding.notes]}).in_language("en")
