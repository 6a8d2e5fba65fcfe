"""The rule on the least detuning: a reactor's reactance at 50 Hz, in % of its capacitor's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.case.places import Place
from engine.findings import at_least, at_most, quantity
from engine.report.document import Finding, Quantity, Status
from engine.ripple.blocking import blocked_places
from engine.ripple.compensation import total_kvar
from engine.ripple.rule import rule
from engine.ripple.rules.capacitors import TOP_GROUP_HZ, UPPER_GROUP_HZ, compensation_share, harmonic_sources
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded


@dataclass(frozen=True)
class _Need:
    """Which least detuning a site needs, and why."""

    limit_name: str | None  # None where it needs no particular one
    reasons: Sequence[Phrase] = ()
    working: Sequence[Quantity] = ()
    limits: Sequence[str] = ()  # the names of those that the reasons rest on
    if_unmet: Status = "fail"


@rule(
    "detuning",
    tor_d3={"LV": "4.2.1, 4.2.2.2", "MV": "4.2.1", "HV": "4.2.1"},
    pne="4.2.1, figure 10",
)
def detuning(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Reactors must give a detuning of at least `detuning_from_250_hz_pct` from 250 to 350 Hz, and
    `detuning_above_350_hz_pct` above, unless all compensation is at most `plain_capacitors_kvar`. Below
    250 Hz, only a site in LV needs one: `detuning_lv_pct`, if its compensation exceeds `plain_capacitors_pct`
    or its harmonic sources exceed `harmonic_sources_pct`. Filters, combined banks and blocked banks are left
    to the rules on impedance and level.
    """
    site = subject.site
    is_from_250_hz = subject.frequency_hz >= UPPER_GROUP_HZ
    if not is_from_250_hz and site.grid.level != "LV":
        return
    if all(capacitor.is_plain for capacitor in site.capacitors):
        return
    detunings_pct = _least_detuning_of_each_element(subject)
    if not detunings_pct:
        wording = phrase(
            "Filters, combined banks and blocked banks are judged by impedance or level instead."
        )
        limits = ["filter_from_hz", "combined_share_pct", "blocking_tolerance_pct"]
        yield subject.finding("detuning", "not_applicable", wording, limits=limits)
        return
    need = _need_from_250_hz(subject) if is_from_250_hz else _need_in_low_voltage(subject)
    yield _judge(subject, detunings_pct, need)


def _least_detuning_of_each_element(subject: SiteAtFrequency) -> dict[Place, float]:
    """In %. It leaves out plain capacitors, filters, combined banks and what is blocked."""
    blocked = blocked_places(subject)
    least: dict[Place, float] = {}
    for controller in subject.site.controllers:
        if controller.is_combined(subject.frequency_hz, subject.limit("combined_share_pct")):
            continue
        for capacitor in controller.capacitors:
            if capacitor.is_detuned and capacitor.place not in blocked:
                least[capacitor.place] = min(capacitor.detuning_pct, least.get(capacitor.place, 100))
    return least


def _need_from_250_hz(subject: SiteAtFrequency) -> _Need:
    most_kvar = subject.limit("plain_capacitors_kvar")
    if at_most(total_kvar(subject.site.capacitors), most_kvar):
        reason = phrase("Up to {most} kvar in all need no particular detuning.", most=most_kvar)
        return _Need(None, [reason], limits=["plain_capacitors_kvar"])
    if subject.frequency_hz > TOP_GROUP_HZ:
        return _Need("detuning_above_350_hz_pct")
    return _Need("detuning_from_250_hz_pct")


def _need_in_low_voltage(subject: SiteAtFrequency) -> _Need:
    """Below 250 Hz, a particular detuning is needed where plain capacitors would not be allowed."""
    capacitors = subject.site.capacitors
    share = compensation_share(subject, judged=capacitors, compensation=capacitors)
    harmonics = harmonic_sources(subject)
    most_pct = subject.limit("plain_capacitors_pct")
    working = [*share.working, harmonics.share] if harmonics else share.working
    limits = ["plain_capacitors_pct"]
    if not at_most(share.pct, most_pct):
        reason = phrase("The banks exceed {most} % of the power.", most=most_pct)
        return _Need("detuning_lv_pct", [reason], working, limits)
    if harmonics:
        limits.append("harmonic_sources_pct")
        if harmonics.status != "pass":
            return _Need("detuning_lv_pct", [harmonics.wording], working, limits, if_unmet=harmonics.status)
    reason = phrase("Banks of up to {most} % of the power need no particular detuning here.", most=most_pct)
    return _Need(None, [reason], working, limits)


def _judge(subject: SiteAtFrequency, detunings_pct: dict[Place, float], need: _Need) -> Finding:
    least_pct = min(detunings_pct.values())
    working = [
        quantity("detuning_pct", phrase("Detuning of {element}", element=place.designator), pct, "p")
        for place, pct in detunings_pct.items()
    ]
    working += need.working
    if need.limit_name is None:
        return subject.finding(
            "detuning",
            "not_applicable",
            *need.reasons,
            value=least_pct,
            unit="%",
            working=working,
            limits=need.limits,
        )
    limit = subject.limit(need.limit_name)
    wording = phrase(
        "The least detuning is {value} %, and at {frequency} Hz {limit} % are required.",
        value=rounded(least_pct, limit),
        frequency=subject.frequency_hz,
        limit=limit,
    )
    return subject.finding(
        "detuning",
        "pass" if at_least(least_pct, limit) else need.if_unmet,
        wording,
        *need.reasons,
        value=least_pct,
        limit=limit,
        unit="%",
        working=working,
        limits=[need.limit_name, *need.limits],
    )
