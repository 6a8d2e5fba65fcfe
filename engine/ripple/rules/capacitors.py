"""What the rules on plain capacitors and on detuning both ask of a site.

They ask how large its compensation is, and how much of its load causes harmonics (clause 4 of TOR D3 V2.1
and of PNE 33 3430-6:2011).
"""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.case.elements import Transformer
from engine.case.loads import Lighting, Load, RectifierLoad
from engine.case.machines import Inverter
from engine.case.places import walk
from engine.findings import at_most, quantity, status_of
from engine.report.document import Quantity, Status
from engine.ripple.compensation import Capacitor, controllers_of, total_kvar
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

# The ripple frequencies fall into three groups. TOR table 4-1 puts both of these into the middle one.
UPPER_GROUP_HZ = 250
TOP_GROUP_HZ = 350


@dataclass(frozen=True)
class CompensationShare:
    """Compensation against the power that it is measured by."""

    kvar: float
    base: Quantity  # in kVA

    @property
    def pct(self) -> float:
        return 100 * self.kvar / self.base.value

    @property
    def working(self) -> list[Quantity]:
        """The steps of the calculation, as a finding shows them."""
        return [
            quantity("compensation_kvar", _("All compensation"), self.kvar, "Q"),
            self.base,
            quantity("share_pct", _("Share"), self.pct, "100 Q / S"),
        ]


@dataclass(frozen=True)
class HarmonicSources:
    """Whether a site has so many sources of harmonics that its capacitors need reactors."""

    status: Status  # "fail" if it has, and "review" if that depends on whether the inverters count
    wording: Phrase
    share: Quantity  # in % of the installed power


def compensation_share(
    subject: SiteAtFrequency, judged: Sequence[Capacitor], compensation: Sequence[Capacitor]
) -> CompensationShare:
    """Returns all `compensation` against the contracted power.

    If an engineer allows it, and the `judged` capacitors are alone on a transformer, it returns those
    against that transformer's rating instead.
    """
    site = subject.site
    if site.grid.transformer_as_base:
        if rating_kva := sole_transformer_kva(site, judged, compensation):
            label = _("Rating of the transformer, as the engineer allowed")
            return CompensationShare(total_kvar(judged), quantity("base_kva", label, rating_kva, "S"))
        subject.assumptions.append(
            phrase(
                "The transformer's rating is not the base, since these banks are not alone on one "
                "transformer."
            )
        )
    contracted = quantity("base_kva", _("Contracted power"), site.installation.contracted_kva, "S")
    return CompensationShare(total_kvar(compensation), contracted)


def sole_transformer_kva(
    site: Site, judged: Sequence[Capacitor], compensation: Sequence[Capacitor]
) -> float | None:
    """Returns the rating of the nearest transformer that feeds the judged capacitors alone, if any."""
    for place, transformer in reversed(site.placed(Transformer)):
        behind = set(walk(place.below))
        fed = {capacitor for capacitor in compensation if capacitor.place in behind}
        if fed == set(judged):
            return transformer.count * transformer.rated_kva
    has_other_compensation = len(judged) < len(compensation)
    if site.grid.level != "LV" or has_other_compensation:
        return None
    return _distribution_transformer_kva(site)


def _distribution_transformer_kva(site: Site) -> float | None:
    """The rating of the feed's last transformer. None if it feeds another customer's compensation too."""
    for place in reversed(site.feed or ()):
        if controllers_of(place.below, site.limits):
            return None
        if isinstance(place.element, Transformer):
            return place.element.count * place.element.rated_kva
    return None


def harmonic_sources(subject: SiteAtFrequency) -> HarmonicSources | None:
    """Returns the site's sources of harmonics against their limit, or None if it has none.

    Rectifiers and electronic ballasts count. Whether inverters, wallboxes and heat pumps do is
    left to an engineer.
    """
    site = subject.site
    rectifiers_kw = sum(load.power_kw for load in site.all(RectifierLoad))
    ballasts_kw = sum(lamps.power_kw for lamps in site.all(Lighting) if lamps.ballast == "electronic")
    sources_kw = rectifiers_kw + ballasts_kw
    inverters_kva = sum(inverter.rated_kva for inverter in site.all(Inverter))
    # Unlike the inverters, these are part of the installed power already.
    appliances_kw = sum(load.power_kw for load in site.all(Load) if load.appliance)
    if not sources_kw and not inverters_kva and not appliances_kw:
        return None
    limit = subject.limit("harmonic_sources_pct")
    share_pct = 100 * sources_kw / site.installed_kw if sources_kw else 0
    with_inverters_pct = (
        100 * (sources_kw + appliances_kw + inverters_kva) / (site.installed_kw + inverters_kva)
    )
    if at_most(share_pct, limit) and not at_most(with_inverters_pct, limit):
        template = _(
            "With the inverters, harmonic sources make up {share} % of the installed power, above {limit} %: "
            "an engineer must decide whether they count."
        )
        if appliances_kw:
            template = _(
                "With wallboxes, heat pumps and inverters, harmonic sources make up {share} % of the "
                "installed power, above {limit} %: an engineer must decide whether they count."
            )
        return _harmonic_sources("review", template, with_inverters_pct, limit)
    template = _(
        "Harmonic sources make up {share} % of the installed power, and above {limit} % reactors are needed."
    )
    return _harmonic_sources(status_of(at_most(share_pct, limit)), template, share_pct, limit)


def _harmonic_sources(status: Status, template: str, share_pct: float, limit: float) -> HarmonicSources:
    wording = phrase(template, share=rounded(share_pct, limit), limit=limit)
    share = quantity("harmonic_sources_pct", _("Harmonic sources in installed power"), share_pct)
    return HarmonicSources(status, wording, share)
