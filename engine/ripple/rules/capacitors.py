"""Which capacitors need reactors, and how large (4.1 and 4.2 of TOR D3 V2.1 and of PNE 33 3430-6:2011)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.case.elements import Transformer
from engine.case.loads import Lighting, RectifierLoad
from engine.case.machines import Inverter
from engine.case.places import Place, walk
from engine.findings import at_least, at_most, quantity, status_of
from engine.report.document import Finding, Quantity, Status
from engine.ripple.blocking import blocked_places
from engine.ripple.compensation import Capacitor, controllers_of, lamp_capacitors, total_kvar
from engine.ripple.rule import rule
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

# TOR table 4-1 puts exactly 250 Hz and exactly 350 Hz into the middle group.
UPPER_GROUP_HZ, TOP_GROUP_HZ = 250, 350


@dataclass(frozen=True)
class _Harmonics:
    status: Status  # "fail" where they call for reactors, "review" where that depends on the inverters
    wording: Phrase
    share: Quantity


@dataclass(frozen=True)
class _Share:
    """Compensation against the power that it is measured by."""

    kvar: float
    base: Quantity

    @property
    def pct(self) -> float:
        return 100 * self.kvar / self.base.value

    @property
    def working(self) -> list[Quantity]:
        return [
            quantity("compensation_kvar", _("All compensation"), self.kvar, "Q"),
            self.base,
            quantity("share_pct", _("Share"), self.pct, "100 Q / S"),
        ]


@rule("plain_capacitors", tor_d3="4.1", pne="4.1")
def plain_capacitors(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Capacitors without reactors are allowed only while the compensation is small."""
    site, lamps = subject.site, lamp_capacitors(subject.site.places)
    if not lamps and not any(capacitor.is_plain for capacitor in site.capacitors):
        return
    finding = _judge_plain(subject, site.capacitors)
    if lamps and finding.status != "fail":
        with_lamps = _judge_plain(subject, [*site.capacitors, *lamps], counts_lamps=True)
        finding = finding if finding.status == "review" else with_lamps
    yield finding


def _judge_plain(
    subject: SiteAtFrequency, compensation: Sequence[Capacitor], counts_lamps: bool = False
) -> Finding:
    blocked = blocked_places(subject)
    plain = [each for each in compensation if each.is_plain and each.place not in blocked]
    if not plain:
        wording = phrase("The capacitors without reactors are behind a blocking circuit.")
        return subject.finding(
            "plain_capacitors", "not_applicable", wording, limits=["blocking_tolerance_pct"]
        )
    working = [quantity("plain_kvar", _("Capacitors without reactors"), total_kvar(plain))]
    notes = []
    if subject.frequency_hz >= UPPER_GROUP_HZ:
        value, limits, unit = total_kvar(plain), ["plain_capacitors_kvar"], "kvar"
        template = _(
            "Capacitors without reactors total {value} kvar, and from 250 Hz {limit} kvar are allowed."
        )
    else:
        share = _share(subject, plain, compensation)
        value, limits, unit = share.pct, ["plain_capacitors_pct"], "%"
        working += share.working
        template = _(
            "All compensation makes up {value} % of the power, and capacitors without reactors are allowed "
            "up to {limit} %."
        )
        notes += _hint_at_transformer(subject, plain, compensation, share)
    limit = subject.limit(limits[0])
    wording = phrase(template, value=rounded(value, limit), limit=limit)
    status = status_of(at_most(value, limit))
    if harmonics := _harmonics(subject):
        working.append(harmonics.share)
        limits.append("harmonic_sources_pct")
        if status == "pass" and harmonics.status != "pass":
            status, wording, notes = harmonics.status, harmonics.wording, [wording]
    if counts_lamps and status == "fail":
        # Lamps have a clause of their own, which leaves them to the operator (TOR D3 V2.1, 4.4).
        status = "review"
        notes.append(phrase("That is so only with the lamps' capacitors, so an engineer must decide."))
    return subject.finding(
        "plain_capacitors",
        status,
        wording,
        *notes,
        value=value,
        limit=limit,
        unit=unit,
        working=working,
        limits=limits,
    )


def _hint_at_transformer(
    subject: SiteAtFrequency, plain: Sequence[Capacitor], compensation: Sequence[Capacitor], share: _Share
) -> list[Phrase]:
    limit, rating = (
        subject.limit("plain_capacitors_pct"),
        _sole_transformer_kva(subject.site, plain, compensation),
    )
    if at_most(share.pct, limit) or not rating or not at_most(100 * total_kvar(plain) / rating, limit):
        return []
    return [phrase("It would hold against the transformer's rating, which an engineer may allow.")]


@rule("detuning", tor_d3={"LV": "4.2.1, 4.2.2.2", "MV": "4.2.1", "HV": "4.2.1"}, pne="4.2.1, figure 10")
def detuning(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Where reactors are needed, they must be large enough."""
    site, frequency = subject.site, subject.frequency_hz
    if frequency < UPPER_GROUP_HZ and site.grid.level != "LV":
        return
    if all(capacitor.is_plain for capacitor in site.capacitors):
        return
    least = _least_detunings(subject)
    if not least:
        wording = phrase(
            "Filters, combined banks and blocked banks are judged by impedance or level instead."
        )
        limits = ["filter_from_hz", "combined_share_pct", "blocking_tolerance_pct"]
        yield subject.finding("detuning", "not_applicable", wording, limits=limits)
        return
    value = min(least.values())
    need = _need_from_250_hz(subject) if frequency >= UPPER_GROUP_HZ else _need_in_low_voltage(subject)
    working = [
        *(
            quantity("detuning_pct", phrase("Detuning of {element}", element=place.designator), p, "p")
            for place, p in least.items()
        ),
        *need.working,
    ]
    if need.limit_name is None:
        yield subject.finding(
            "detuning",
            "not_applicable",
            *need.reasons,
            value=value,
            unit="%",
            working=working,
            limits=need.limits,
        )
        return
    limit = subject.limit(need.limit_name)
    wording = phrase(
        "The least detuning is {value} %, and at {frequency} Hz {limit} % are required.",
        value=rounded(value, limit),
        frequency=frequency,
        limit=limit,
    )
    yield subject.finding(
        "detuning",
        "pass" if at_least(value, limit) else need.if_unmet,
        wording,
        *need.reasons,
        value=value,
        limit=limit,
        unit="%",
        working=working,
        limits=[need.limit_name, *need.limits],
    )


def _least_detunings(subject: SiteAtFrequency) -> dict[Place, float]:
    """Of each element that is no filter, not combined and not blocked."""
    blocked = blocked_places(subject)
    least: dict[Place, float] = {}
    for controller in subject.site.controllers:
        if controller.is_combined(subject.frequency_hz, subject.limit("combined_share_pct")):
            continue
        for capacitor in controller.capacitors:
            if capacitor.is_detuned and capacitor.place not in blocked:
                least[capacitor.place] = min(capacitor.detuning_pct, least.get(capacitor.place, 100))
    return least


@dataclass(frozen=True)
class _Need:
    """Which least detuning a site needs, and why."""

    limit_name: str | None  # None where it needs no particular one
    reasons: Sequence[Phrase] = ()
    working: Sequence[Quantity] = ()
    limits: Sequence[str] = ()  # those that the reasons rest on
    if_unmet: Status = "fail"


def _need_from_250_hz(subject: SiteAtFrequency) -> _Need:
    most = subject.limit("plain_capacitors_kvar")
    if at_most(total_kvar(subject.site.capacitors), most):
        reason = phrase("Up to {most} kvar in all need no particular detuning.", most=most)
        return _Need(None, [reason], limits=["plain_capacitors_kvar"])
    is_top_group = subject.frequency_hz > TOP_GROUP_HZ
    return _Need("detuning_above_350_hz_pct" if is_top_group else "detuning_from_250_hz_pct")


def _need_in_low_voltage(subject: SiteAtFrequency) -> _Need:
    share, harmonics = _share(subject, subject.site.capacitors, subject.site.capacitors), _harmonics(subject)
    most = subject.limit("plain_capacitors_pct")
    working = share.working + ([harmonics.share] if harmonics else [])
    if not at_most(share.pct, most):
        reason = phrase("The banks exceed {most} % of the power.", most=most)
        return _Need("detuning_lv_pct", [reason], working, ["plain_capacitors_pct"])
    limits = ["plain_capacitors_pct", *(["harmonic_sources_pct"] if harmonics else [])]
    if harmonics and harmonics.status != "pass":
        return _Need("detuning_lv_pct", [harmonics.wording], working, limits, harmonics.status)
    reason = phrase("Banks of up to {most} % of the power need no particular detuning here.", most=most)
    return _Need(None, [reason], working, limits)


def _harmonics(subject: SiteAtFrequency) -> _Harmonics | None:
    site = subject.site
    sources = sum(load.power_kw for load in site.all(RectifierLoad))
    sources += sum(lamps.power_kw for lamps in site.all(Lighting) if lamps.ballast == "electronic")
    inverters = sum(inverter.rated_kva for inverter in site.all(Inverter))
    if not sources and not inverters:
        return None
    limit = subject.limit("harmonic_sources_pct")
    share = 100 * sources / site.installed_kw if sources else 0
    with_inverters = 100 * (sources + inverters) / (site.installed_kw + inverters)
    status: Status = "pass" if at_most(share, limit) else "fail"
    template = _(
        "Harmonic sources make up {share} % of the installed power, and above {limit} % reactors are needed."
    )
    if status == "pass" and not at_most(with_inverters, limit):
        status, share = "review", with_inverters
        template = _(
            "With the inverters, harmonic sources make up {share} % of the installed power, above {limit} %: "
            "an engineer must decide whether they count."
        )
    wording = phrase(template, share=rounded(share, limit), limit=limit)
    return _Harmonics(
        status, wording, quantity("harmonic_sources_pct", _("Harmonic sources in installed power"), share)
    )


def _share(
    subject: SiteAtFrequency, judged: Sequence[Capacitor], compensation: Sequence[Capacitor]
) -> _Share:
    """All compensation against the contracted power, or the judged capacitors against their transformer."""
    site = subject.site
    if site.grid.transformer_as_base:
        if rating := _sole_transformer_kva(site, judged, compensation):
            base = quantity("base_kva", _("Rating of the transformer, as the engineer allowed"), rating, "S")
            return _Share(total_kvar(judged), base)
        subject.assumptions.append(
            phrase(
                "The transformer's rating is not the base, since these banks are not alone on one "
                "transformer."
            )
        )
    base = quantity("base_kva", _("Contracted power"), site.installation.contracted_kva, "S")
    return _Share(total_kvar(compensation), base)


def _sole_transformer_kva(
    site: Site, judged: Sequence[Capacitor], compensation: Sequence[Capacitor]
) -> float | None:
    """The rating of the nearest transformer that feeds all judged capacitors and no other compensation."""
    for place, transformer in reversed(site.placed(Transformer)):
        behind = set(walk(place.below))
        if {each for each in compensation if each.place in behind} == set(judged):
            return transformer.count * transformer.rated_kva
    if site.grid.level != "LV" or len(judged) < len(compensation):
        return None
    for place in reversed(site.feed or ()):
        if controllers_of(place.below, site.limits):
            return None
        if isinstance(place.element, Transformer):
            return place.element.count * place.element.rated_kva
    return None
