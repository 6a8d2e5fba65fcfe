"""Short rules on the description, on single kinds of equipment, and on the rulebook's scope."""

from collections.abc import Iterator

from engine.case.elements import SeriesElement, Transformer
from engine.case.faults import format_path
from engine.case.loads import Lighting, RectifierLoad
from engine.case.places import walk
from engine.findings import at_most, quantity, status_of
from engine.report.document import Finding
from engine.ripple.factors import exemption
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import is_load
from engine.wording import mark as _
from engine.wording import phrase, rounded


@rule("description", tor_d3="3, our addition", pne="3, our addition")
def description(subject: SiteAtFrequency) -> Iterator[Finding]:
    """A plant, or a part of one, that is not described cannot be judged. This rule is ours."""
    site = subject.site
    ends = {place for place in site.places if not isinstance(place.element, SeriesElement)}
    unloaded = [
        place for place, _transformer in site.placed(Transformer) if ends.isdisjoint(walk(place.below))
    ]
    has_only_token_loads = all(map(is_load, ends)) and not site.tuned_equipment and not site.has_loads
    missing = ["installation.equipment"]
    if not ends:
        wording = phrase("No equipment is listed that draws or feeds in power, so the installer must add it.")
    elif has_only_token_loads:
        wording = phrase(
            "The listed loads are under {share} % of the contracted power, so the installer must add "
            "the rest.",
            share=subject.limit("given_loads_pct"),
        )
    elif unloaded:
        wording = phrase(
            "Nothing is listed behind {elements}. The installer must add what it feeds, or give the number "
            "in parallel if it shares another transformer's busbar.",
            elements=", ".join(place.designator for place in unloaded),
        )
        missing = [format_path((*place.path, "equipment")) for place in unloaded]
    elif site.lacks_stated_motors and exemption(site):  # elsewhere the impedance factor asks for them
        wording = phrase("The installer states that there are many motors but lists none, and must add them.")
    else:
        return
    limits = ["given_loads_pct"] if ends and not unloaded else []
    yield subject.finding("description", "review", wording, missing=missing, limits=limits)


@rule("lighting", tor_d3="4.4", pne="13")
def lighting(subject: SiteAtFrequency) -> Iterator[Finding]:
    """TOR D3 V2.1, 4.4; PNE 33 3430-6:2011, 13."""
    lamps = subject.site.all(Lighting)
    if not lamps:
        return
    parallel_kw, above = (
        sum(each.power_kw for each in lamps if each.ballast == "parallel"),
        subject.limit("lighting_hz"),
    )
    needs_consent = parallel_kw > 0 and subject.frequency_hz > above
    if needs_consent:
        template = _("Above {above} Hz, lamps with parallel compensation need the operator's consent.")
    else:
        template = _("Only lamps with parallel compensation need consent, and only above {above} Hz.")
    working = [quantity("parallel_kw", _("Lamps with parallel compensation"), parallel_kw)]
    yield subject.finding(
        "lighting",
        status_of(not needs_consent, exact=False),
        phrase(template, above=above),
        working=working,
        limits=["lighting_hz"],
    )


@rule("rectifier_load", tor_d3="10.2", pne="12")
def rectifier_load(subject: SiteAtFrequency) -> Iterator[Finding]:
    """TOR D3 V2.1, 10.2; PNE 33 3430-6:2011, 12."""
    smoothed_kw = sum(
        each.power_kw for each in subject.site.all(RectifierLoad) if each.smoothing == "capacitor"
    )
    if not smoothed_kw or subject.frequency_hz <= subject.limit("rectifier_hz"):
        return
    share = 100 * smoothed_kw / subject.site.installed_kw
    if not at_most(share, subject.limit("rectifier_share_pct")):
        wording = phrase(
            "Rectifiers with smoothing capacitors make up {share} % of the installed power, and may dip the "
            "signal briefly in each half-wave.",
            share=rounded(share),
        )
        working = [
            quantity("smoothed_kw", _("Rectifiers with smoothing capacitors"), smoothed_kw, "P"),
            quantity("installed_kw", _("Installed power"), subject.site.installed_kw, "Σ P"),
        ]
        yield subject.finding(
            "rectifier_load",
            "info",
            wording,
            value=share,
            unit="%",
            working=working,
            limits=["rectifier_hz", "rectifier_share_pct"],
        )


@rule("scope", pne="2.3")
def scope(subject: SiteAtFrequency) -> Iterator[Finding]:
    """PNE 33 3430-6:2011, 2.3. It prints its frequencies to one decimal, so 283.33 Hz is within."""
    low, high = subject.limit("scope_from_hz"), subject.limit("scope_to_hz")
    if not low <= round(subject.frequency_hz, 1) <= high:
        wording = phrase(
            "The rulebook covers {low} to {high} Hz only, so at {frequency} Hz an engineer must decide.",
            low=low,
            high=high,
            frequency=subject.frequency_hz,
        )
        yield subject.finding(
            "scope",
            "review",
            wording,
            value=subject.frequency_hz,
            unit="Hz",
            limits=["scope_from_hz", "scope_to_hz"],
        )
