"""How much a site generates, against what may be connected without a study."""

from collections.abc import Iterable
from dataclasses import dataclass

from engine.case.base_element import MAINS_HZ
from engine.case.elements import Line
from engine.case.loads import MeasuredImpedance
from engine.case.machines import Inverter
from engine.case.places import Place, walk
from engine.circuit.elements import UnsolvableError
from engine.circuit.safe_side import SINGLE_PHASE_CURRENT
from engine.findings import at_most
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import ElementRole, rated_kva, role_of, traits_of
from engine.wording import Phrase, phrase

_LEAST_SUBTRANSIENT = 0.1  # the least x″ of the machines in TOR D3 V2.1, 8


@dataclass(frozen=True)
class Allowance:
    """One kind of a site's generation, with how much of that kind may be connected without a study."""

    kind: str  # a voltage level, or "pv", as in the names of the limits
    kva: float  # what the site has
    limit: float  # in kVA at one connection point
    area_limit: float  # in kVA in the whole supply area


def allowances(subject: SiteAtFrequency) -> list[Allowance]:
    """The allowances for rotating generators, and for photovoltaics in LV where the rulebook counts them."""
    site = subject.site
    level = site.grid.level.lower()
    kva_by_kind = {}
    rotating_kva = _rotating_kva(site.with_role(ElementRole.ROTATING_GENERATION))
    if rotating_kva:
        kva_by_kind[level] = rotating_kva
    photovoltaic_kva = sum(inverter.rated_kva for inverter in site.all(Inverter) if inverter.is_photovoltaic)
    if photovoltaic_kva and level == "lv" and "generation_pv_kva" in subject.rulebook.limits:
        kva_by_kind["pv"] = rotating_kva + photovoltaic_kva
    # Beside the operator's own MV network, a generator stands among MV receivers.
    shared_kva = max((_rotating_kva(walk(place.below)) for place in site.sharing_transformers), default=0)
    if shared_kva:
        kva_by_kind["mv"] = shared_kva
    return [
        Allowance(
            kind,
            kva,
            limit=subject.limit(f"generation_{kind}_kva"),
            area_limit=subject.limit(f"area_generation_{kind}_kva"),
        )
        for kind, kva in kva_by_kind.items()
    ]


def _rotating_kva(places: Iterable[Place]) -> float:
    """The rotating generators' power. A single-phase one counts as the three-phase one of its current."""
    return sum(
        rated_kva(place) * (SINGLE_PHASE_CURRENT if place.is_single_phase else 1)
        for place in places
        if role_of(place) is ElementRole.ROTATING_GENERATION
    )


def bar_to_exemption(subject: SiteAtFrequency) -> Phrase | None:
    """Why the site's generation needs a study whatever its size, if it does.

    TOR D3 V2.1, 9.1, and PNE 33 3430-6:2011, 3.2.1, free only converters without filter circuits. Where no
    loads are given, nothing else would judge the capacitors beside the generation.
    """
    site = subject.site
    inverters = site.with_role(ElementRole.STATIC_GENERATION)
    filtered = [place for place in inverters if traits_of(place.element).hides_capacitors]
    if any(place.appliance for place in filtered):
        named = [place.wording for place in filtered]
        return phrase("An inverter with a filter is not exempt: {elements}.", elements=named)
    if filtered:
        return phrase("An inverter with a filter is not exempt.")
    if not site.generates or site.has_loads:
        return None
    elements = [place.wording for place in site.tuned_equipment]
    tables = site.all(MeasuredImpedance)
    if elements and (inverters or tables):
        return phrase(
            "In a plant without loads, {elements} counts as a filter circuit, so it is not exempt.",
            elements=elements,
        )
    if elements and _draws_more(subject, beside_generators_kva=0):
        return phrase(
            "With {elements}, the plant draws more signal current than its generators alone can, so it is "
            "not exempt.",
            elements=elements,
        )
    if site.grid.level != "LV" and any(line.c_nf_per_km for line in site.all(Line)):
        consumer_kva = site.installation.contracted_kva / subject.limit("impedance_factor_mv")
        if _draws_more(subject, beside_generators_kva=consumer_kva):
            return phrase(
                "The plant's cables draw more signal current than a consumer may, so it is not exempt."
            )
    return None


def _draws_more(subject: SiteAtFrequency, beside_generators_kva: float) -> bool:
    """Whether the site draws more than its generators at the least reactance can, plus this many kVA.

    This reading is ours. It leaves a plant its compensation and its cables, unless they resonate.
    """
    site = subject.site
    rotating_kva = _rotating_kva(site.with_role(ElementRole.ROTATING_GENERATION))
    generators_kva = rotating_kva / (_LEAST_SUBTRANSIENT * subject.frequency_hz / MAINS_HZ)
    try:
        admittance = max(
            site.worst(each, subject.frequency_hz).ceiling for each in site.phase_circuits.values()
        )
    except UnsolvableError:
        return True
    return not at_most(1000 * admittance, generators_kva + beside_generators_kva)


def needs_study(subject: SiteAtFrequency) -> bool:
    """Whether the site has generation that is not exempt. An unknown area total exempts nothing."""
    if bar_to_exemption(subject) is not None:
        return True
    area_kva = subject.site.grid.area_generation_kva

    def is_within(allowance: Allowance) -> bool:
        if area_kva is None:
            return False
        fits_in_area = at_most(area_kva + allowance.kva, allowance.area_limit)
        return fits_in_area and at_most(allowance.kva, allowance.limit)

    return not all(map(is_within, allowances(subject)))


def is_exempt(subject: SiteAtFrequency) -> bool:
    """Whether the plant only generates, and may be connected without a study."""
    return subject.site.only_generates and not needs_study(subject)
