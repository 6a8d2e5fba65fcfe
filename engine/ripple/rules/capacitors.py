"""Which capacitors need reactors, and how large (4.1 and 4.2 of TOR D3 V2.1 and of PNE 33 3430-6:2011)."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.case.banks import Bank
from engine.case.elements import Transformer
from engine.case.loads import Lighting, RectifierLoad, VaryingLoad
from engine.case.machines import Inverter, Motor
from engine.case.places import Place, walk
from engine.circuit.elements import resonance_hz
from engine.findings import at_least, at_most, quantity, status_of
from engine.report import Finding, Quantity, Status
from engine.ripple.blocking import blocked_places
from engine.ripple.site import Site, kvar_of
from engine.ripple.study import Study, answers
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

# TOR table 4-1 puts exactly 250 Hz and exactly 350 Hz into the middle group.
UPPER_GROUP_HZ, TOP_GROUP_HZ = 250, 350


@dataclass(frozen=True)
class _Harmonics:
    status: Status  # "fail" where they call for reactors, "review" where that depends on the inverters
    wording: Phrase
    share: Quantity


def installed_kw(site: Site) -> float:
    loads = sum(load.power_kw for load in site.all(VaryingLoad)) + sum(
        each.power_kw for each in site.all(Lighting)
    )
    return loads + sum(motor.count * motor.rated_kva for motor in site.all(Motor))


@answers("plain_capacitors")
def plain_capacitors(study: Study) -> Iterator[Finding]:
    plain = {
        place: kvar
        for place, bank in study.site.placed(Bank)
        if (kvar := sum(section.kvar for section in bank.sections(place.kv) if not section.detuning_pct))
    }
    if not plain:
        return
    blocked = blocked_places(study)
    open_places = [place for place in plain if place not in blocked]
    if not open_places:
        wording = phrase("The capacitors without reactors are behind a blocking circuit.")
        yield study.finding("plain_capacitors", "not_applicable", wording)
        return
    kvar = sum(plain[place] for place in open_places)
    working, notes = [quantity("plain_kvar", _("Capacitors without reactors"), kvar, "Q")], []
    if study.frequency_hz >= UPPER_GROUP_HZ:
        value, limit, unit = kvar, study.limit("plain_capacitors_kvar"), "kvar"
        template = _(
            "Capacitors without reactors total {value} kvar, and from 250 Hz {limit} kvar are allowed."
        )
    else:
        base, rating = _base(study, open_places), _sole_transformer_kva(study.site, open_places)
        value, limit, unit = 100 * kvar / base.value, study.limit("plain_capacitors_pct"), "%"
        working += [base, quantity("share_pct", _("Share"), value, "100 Q / S")]
        template = _("Capacitors without reactors make up {value} % of the power, and {limit} % are allowed.")
        if not at_most(value, limit) and rating and at_most(100 * kvar / rating, limit):
            notes.append(
                phrase("It would hold against the transformer's rating, which an engineer may allow.")
            )
    wording = phrase(template, value=rounded(value, limit), limit=limit)
    status = status_of(at_most(value, limit))
    if harmonics := _harmonics(study):
        working.append(harmonics.share)
        if status == "pass" and harmonics.status != "pass":
            status, wording, notes = harmonics.status, harmonics.wording, [wording]
    yield study.finding(
        "plain_capacitors", status, wording, *notes, value=value, limit=limit, unit=unit, working=working
    )


@answers("detuning")
def detuning(study: Study) -> Iterator[Finding]:
    site, frequency = study.site, study.frequency_hz
    if frequency < UPPER_GROUP_HZ and site.grid.level != "LV":
        return
    detuned = {
        place: found
        for place, bank in site.placed(Bank)
        if (found := [section.detuning_pct for section in bank.sections(place.kv) if section.detuning_pct])
    }
    if not detuned:
        return
    blocked = blocked_places(study)
    judged = {
        place: min(found)
        for place, found in detuned.items()
        if not (
            place in blocked
            or _is_filter(place)
            or resonance_hz(max(found)) < frequency < resonance_hz(min(found))
        )
    }
    if not judged:
        wording = phrase(
            "Filters, combined banks and blocked banks are judged by impedance or level instead."
        )
        yield study.finding("detuning", "not_applicable", wording)
        return
    value = min(judged.values())
    working = [
        quantity("detuning_pct", phrase("Detuning of {element}", element=place.designator), p, "p")
        for place, p in judged.items()
    ]
    notes: list[Phrase] = []
    required: Status = "fail"
    if frequency >= UPPER_GROUP_HZ:
        limit = study.limit(
            "detuning_from_250_hz_pct" if frequency <= TOP_GROUP_HZ else "detuning_above_350_hz_pct"
        )
    else:
        limit = study.limit("detuning_lv_pct")
        banks = [place for place, _bank in site.placed(Bank) if place not in blocked]
        base, harmonics = _base(study, banks), _harmonics(study)
        share, most = 100 * kvar_of(banks) / base.value, study.limit("plain_capacitors_pct")
        working += [base, quantity("share_pct", _("Share of all banks"), share, "100 Q / S")]
        working += [harmonics.share] if harmonics else []
        if not at_most(share, most):
            notes.append(phrase("The banks exceed {most} % of the power.", most=most))
        elif harmonics and harmonics.status != "pass":
            required, notes = harmonics.status, [harmonics.wording]
        else:
            wording = phrase(
                "Banks of up to {most} % of the power need no particular detuning here.", most=most
            )
            yield study.finding("detuning", "not_applicable", wording, value=value, unit="%", working=working)
            return
    wording = phrase(
        "The least detuning is {value} %, and at {frequency} Hz {limit} % are required.",
        value=rounded(value, limit),
        frequency=frequency,
        limit=limit,
    )
    status = "pass" if at_least(value, limit) else required
    yield study.finding(
        "detuning", status, wording, *notes, value=value, limit=limit, unit="%", working=working
    )


def _is_filter(place: Place) -> bool:
    return isinstance(place.element, Bank) and place.element.is_filter


def _harmonics(study: Study) -> _Harmonics | None:
    site = study.site
    sources = sum(load.power_kw for load in site.all(RectifierLoad))
    sources += sum(lamps.power_kw for lamps in site.all(Lighting) if lamps.ballast == "electronic")
    inverters = sum(inverter.rated_kva for inverter in site.all(Inverter))
    if not sources and not inverters:
        return None
    limit = study.limit("harmonic_sources_pct")
    share = 100 * sources / installed_kw(site) if sources else 0
    with_inverters = 100 * (sources + inverters) / (installed_kw(site) + inverters)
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


def _base(study: Study, banks: list[Place]) -> Quantity:
    if study.site.grid.transformer_as_base:
        if rating := _sole_transformer_kva(study.site, banks):
            return quantity("base_kva", _("Rating of the transformer, as the engineer allowed"), rating, "S")
        study.assumptions.append(
            phrase(
                "The transformer's rating is not the base, since these banks are not alone on one "
                "transformer."
            )
        )
    return quantity("base_kva", _("Contracted power"), study.site.installation.contracted_kva, "S")


def _sole_transformer_kva(site: Site, banks: list[Place]) -> float | None:
    """The rating of the nearest transformer that feeds all of these banks and no other compensation."""
    for place, transformer in reversed(site.placed(Transformer)):
        if {each for each in walk(place.below) if isinstance(each.element, Bank)} == set(banks):
            return transformer.count * transformer.rated_kva
    if site.grid.level != "LV" or len(banks) < len(site.all(Bank)):
        return None
    for place in reversed(site.feed or ()):
        if kvar_of(walk(place.below)):
            return None
        if isinstance(place.element, Transformer):
            return place.element.count * place.element.rated_kva
    return None
