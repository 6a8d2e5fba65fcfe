"""The detuning with which a whole bank meets the simplified factor."""

from collections.abc import Iterator
from itertools import accumulate

from engine.case.banks import Bank
from engine.case.base_element import MAINS_HZ
from engine.findings import quantity
from engine.report.document import Finding
from engine.report.ripple import DetuningRegion
from engine.ripple.factors import exemption, simplified_factor
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import kvar_of
from engine.wording import mark as _
from engine.wording import phrase, rounded

TUNING_ABOVE_SIGNAL_HZ = 200
_LIMITS = ["simplified_impedance_factor"]


def least_detuning_pct(order: float, ratio: float, uk: float, factor: float) -> float | None:
    """Bank tuned below the signal (TOR D3 V2.1, 4.2.2.1, eq. 4.1; PNE 33 3430-6:2011, 4.2.2, eq. 24)."""
    return _detuning_pct(order, ratio * (factor / order - uk))


def greatest_detuning_pct(order: float, ratio: float, uk: float, factor: float) -> float | None:
    """Bank tuned above the signal (TOR D3 V2.1, 4.2.2.1, eq. 4.2; PNE 33 3430-6:2011, 4.2.2, eq. 26)."""
    return _detuning_pct(order, -ratio * (factor / order + uk))


def _detuning_pct(order: float, t: float) -> float | None:
    numerator = 1 / order**2 + t
    return 100 * numerator / (1 + t) if numerator > 0 else None


def detuning_region(subject: SiteAtFrequency) -> DetuningRegion | None:
    """TOR D3 V2.1, annex B; PNE 33 3430-6:2011, figure 12."""
    site, transformer = subject.site, subject.site.only_transformer
    if transformer is None or exemption(site) or simplified_factor(subject) is None:
        return None
    plant_ratio = kvar_of(site.places) / transformer.rated_kva
    ratios = [max(0.6, 1.2 * plant_ratio) * step / 60 for step in range(61)]
    order, uk = subject.frequency_hz / MAINS_HZ, transformer.uk_pct / 100
    least, greatest = (
        [formula(order, ratio, uk, subject.limit("simplified_impedance_factor")) or 0 for ratio in ratios]
        for formula in (least_detuning_pct, greatest_detuning_pct)
    )
    return DetuningRegion(
        frequency_hz=subject.frequency_hz,
        compensation_ratio=ratios,
        # A bank passes through every smaller output as it switches.
        least_pct=list(accumulate(least, max)),
        greatest_pct=greatest if subject.frequency_hz < TUNING_ABOVE_SIGNAL_HZ else None,
        plant_ratio=plant_ratio,
        plant_detunings_pct=sorted(
            {section.detuning_pct for place, bank in site.placed(Bank) for section in bank.sections(place.kv)}
        ),
    )


@rule("least_detuning", tor_d3="4.2.2.1 (4.1)", pne="4.2.2 (24)", if_unsolvable="omit")
@rule("greatest_detuning", tor_d3="4.2.2.1 (4.2)", pne="4.2.2 (26)", if_unsolvable="omit")
def detuning_range(subject: SiteAtFrequency) -> Iterator[Finding]:
    transformer = subject.site.only_transformer
    if transformer is None or exemption(subject.site) or simplified_factor(subject) is None:
        return
    kvar = kvar_of(subject.site.places)
    order, ratio, uk = subject.frequency_hz / MAINS_HZ, kvar / transformer.rated_kva, transformer.uk_pct / 100
    factor = subject.limit("simplified_impedance_factor")
    symbol = subject.rulebook.factor_symbol + "*"
    inputs = [
        quantity("order", _("Ripple frequency over 50 Hz"), order, "n"),
        quantity("banks_kvar", _("Output of all banks"), kvar, "Q"),
        quantity("compensation_ratio", _("Compensation ratio"), ratio, "k = Q / S"),
        quantity("uk", _("Short-circuit voltage uk"), uk, "uk"),
        quantity("limit", _("Least factor"), factor, symbol),
    ]
    if least := least_detuning_pct(order, ratio, uk, factor):
        t = ratio * (factor / order - uk)
        wording = phrase(
            "Tuned below {frequency} Hz, the whole bank needs a detuning of at least {detuning} %.",
            frequency=subject.frequency_hz,
            detuning=rounded(least),
        )
        notes = [phrase("A part-switched bank needs more here.")] if t < 0 else []
        working = [
            *inputs,
            quantity("t", _("Auxiliary term"), t, f"t = k ({symbol}/n − uk)"),
            quantity("detuning_pct", _("Least detuning"), least, "p = (1/n² + t) / (1 + t)"),
        ]
        yield subject.finding(
            "least_detuning", "info", wording, *notes, value=least, unit="%", working=working, limits=_LIMITS
        )
    greatest = greatest_detuning_pct(order, ratio, uk, factor)
    if greatest and subject.frequency_hz < TUNING_ABOVE_SIGNAL_HZ:
        wording = phrase(
            "Tuned above {frequency} Hz, the whole bank may have a detuning of at most {detuning} %.",
            frequency=subject.frequency_hz,
            detuning=rounded(greatest),
        )
        working = [
            *inputs,
            quantity("t", _("Auxiliary term"), ratio * (factor / order + uk), f"t = k ({symbol}/n + uk)"),
            quantity("detuning_pct", _("Greatest detuning"), greatest, "p = (1/n² − t) / (1 − t)"),
        ]
        yield subject.finding(
            "greatest_detuning", "info", wording, value=greatest, unit="%", working=working, limits=_LIMITS
        )
