"""The rules on lamps and on rectifiers, which matter only at high ripple frequencies."""

from collections.abc import Iterator

from engine.case.loads import Lighting, RectifierLoad
from engine.findings import at_most, quantity
from engine.report.document import Finding
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import mark as _
from engine.wording import phrase, rounded


@rule("lighting", tor_d3="4.4", pne="13")
def lighting(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Above `lighting_hz`, lamps with parallel compensation are `review`, since they need consent."""
    lamps = subject.site.all(Lighting)
    if not lamps:
        return
    parallel_kw = sum(each.power_kw for each in lamps if each.ballast == "parallel")
    above_hz = subject.limit("lighting_hz")
    needs_consent = parallel_kw > 0 and subject.frequency_hz > above_hz
    if needs_consent:
        template = _("Above {above} Hz, lamps with parallel compensation need the operator's consent.")
    else:
        template = _("Only lamps with parallel compensation need consent, and only above {above} Hz.")
    yield subject.finding(
        "lighting",
        "review" if needs_consent else "pass",
        phrase(template, above=above_hz),
        working=[quantity("parallel_kw", _("Lamps with parallel compensation"), parallel_kw)],
        limits=["lighting_hz"],
    )


@rule("rectifier_load", tor_d3="10.2", pne="12")
def rectifier_load(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Above `rectifier_hz`, it informs if rectifiers with smoothing capacitors exceed `rectifier_share_pct`
    of the installed power.
    """
    site = subject.site
    smoothed_kw = sum(load.power_kw for load in site.all(RectifierLoad) if load.smoothing == "capacitor")
    if not smoothed_kw or subject.frequency_hz <= subject.limit("rectifier_hz"):
        return
    share_pct = 100 * smoothed_kw / site.installed_kw
    if at_most(share_pct, subject.limit("rectifier_share_pct")):
        return
    wording = phrase(
        "Rectifiers with smoothing capacitors make up {share} % of the installed power, and may dip the "
        "signal briefly in each half-wave.",
        share=rounded(share_pct),
    )
    yield subject.finding(
        "rectifier_load",
        "info",
        wording,
        value=share_pct,
        unit="%",
        working=[
            quantity("smoothed_kw", _("Rectifiers with smoothing capacitors"), smoothed_kw, "P"),
            quantity("installed_kw", _("Installed power"), site.installed_kw, "Σ P"),
        ],
        limits=["rectifier_hz", "rectifier_share_pct"],
    )
