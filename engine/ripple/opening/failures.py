"""Why a site fails, in one plain sentence for each finding that can fail."""

import math
from collections.abc import Callable, Collection

from engine.case.banks import Bank
from engine.case.places import Place
from engine.findings import at_least, at_most
from engine.report.document import Finding
from engine.ripple.blocking import blocked_places
from engine.ripple.opening.culprit import culprits, fails_without_equipment
from engine.ripple.opening.names import sentence_about
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase
from engine.wording import mark as _

_ABSORBS = _("{culprit} absorbs the ripple signal.")


def cause_of_failure(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    """The cause of a failing finding. For a rule that `FAILURES` lacks, it is the finding's own sentence."""
    explain = FAILURES.get(finding.id)
    return explain(subject, finding) if explain else finding.wording


def _absorbs(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    return sentence_about(subject.site, culprits(subject, finding), _ABSORBS)


def _banks_absorb(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    """The simplified factor sees nothing but the banks and their transformer."""
    banks = [place for place, _bank in subject.site.placed(Bank)]
    return sentence_about(subject.site, culprits(subject, finding) or banks, _ABSORBS)


def _weakens(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    if fails_without_equipment(subject, finding):
        return phrase("The ripple signal is too weak here, even without the installation.")
    template = _("{culprit} weakens the ripple signal too much.")
    return sentence_about(subject.site, culprits(subject, finding), template)


def _amplifies(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    if fails_without_equipment(subject, finding):
        return phrase("The ripple signal is too strong here, even without the installation.")
    template = _("{culprit} makes the ripple signal too strong.")
    return sentence_about(subject.site, culprits(subject, finding), template)


def _lacks_reactors(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    plain = {capacitor.place for capacitor in subject.site.capacitors if capacitor.is_plain}
    unblocked = plain.difference(blocked_places(subject))
    template = _("{culprit} has capacitors without reactors, which are not allowed here.")
    return sentence_about(subject.site, list(unblocked), template)


def _has_small_reactors(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    """The finding's working has the least detuning of each element that the rule judges."""
    limit = finding.limit or 0
    too_small = [
        line.label.values["element"]
        for line in finding.working
        if line.name == "detuning_pct" and not at_least(line.value, limit)
    ]
    template = _("{culprit} has reactors that are too small: at least {limit} % are required here.")
    return sentence_about(subject.site, _designated(subject, too_small), template, limit=limit)


def _filters_too_little(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    """The finding's working begins with the harmonic of the worst filter."""
    worst = finding.working[0].label.values["element"]
    template = _("{culprit} filters out too little of the distortion that it is tuned to.")
    return sentence_about(subject.site, _designated(subject, [worst]), template)


def _disturbs(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    if active_filter := finding.wording.values.get("element"):
        template = _("{culprit} acts at the frequency of the ripple signal, which is not allowed.")
        return sentence_about(subject.site, _designated(subject, [active_filter]), template)
    own_pct = math.hypot(*(line.value for line in finding.working if line.name == "voltage_pct"))
    if at_most(own_pct, finding.limit or 0):
        return phrase("Together with others in the area, the installation disturbs the ripple signal.")
    return phrase("What the installation emits disturbs the ripple signal.")


def _overloads_transmitter(subject: SiteAtFrequency, finding: Finding) -> Phrase:
    return phrase("The ripple transmitter is heavily loaded, so the installation needs a blocking circuit.")


def _designated(subject: SiteAtFrequency, designators: Collection[object]) -> list[Place]:
    return [place for place in subject.site.places if place.designator in designators]


# By the id of each finding that can fail.
FAILURES: dict[str, Callable[[SiteAtFrequency, Finding], Phrase]] = {
    "impedance_factor": _absorbs,
    "simplified_impedance_factor": _banks_absorb,
    "level_drop": _weakens,
    "lowest_level": _weakens,
    "lv_level_drop": _weakens,
    "network_lowest_level": _weakens,
    "highest_level": _amplifies,
    "lv_level_rise": _amplifies,
    "network_highest_level": _amplifies,
    "plain_capacitors": _lacks_reactors,
    "detuning": _has_small_reactors,
    "filter_absorption": _filters_too_little,
    "disturbance_at_ripple": _disturbs,
    "disturbance_at_sidebands": _disturbs,
    "transmitter_load": _overloads_transmitter,
}
