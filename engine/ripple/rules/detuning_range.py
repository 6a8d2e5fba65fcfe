"""The detuning with which a whole bank meets the simplified factor."""

from collections.abc import Iterator

from engine.case.elements import MAINS_HZ, CapacitorBank
from engine.report import Finding
from engine.ripple.factors import exemption, simplified_factor
from engine.ripple.study import Study, quantity
from engine.wording import mark as _
from engine.wording import phrase, rounded


def least_detuning_pct(order: float, ratio: float, uk: float, factor: float) -> float | None:
    """Bank tuned below the signal (TOR D3 V2.1, 4.2.2.1, eq. 4.1; PNE 33 3430-6:2011, 4.2.2, eq. 24)."""
    return _detuning_pct(order, ratio * (factor / order - uk))


def greatest_detuning_pct(order: float, ratio: float, uk: float, factor: float) -> float | None:
    """Bank tuned above the signal (TOR D3 V2.1, 4.2.2.1, eq. 4.2; PNE 33 3430-6:2011, 4.2.2, eq. 26)."""
    return _detuning_pct(order, -ratio * (factor / order + uk))


def _detuning_pct(order: float, t: float) -> float | None:
    numerator = 1 / order**2 + t
    return 100 * numerator / (1 + t) if numerator > 0 else None


def detuning_range(study: Study) -> Iterator[Finding]:
    transformer = study.site.only_transformer
    if transformer is None or exemption(study.site) or simplified_factor(study) is None:
        return
    kvar = sum(sum(bank.steps_kvar) for bank in study.site.all(CapacitorBank))
    order, ratio, uk = study.frequency_hz / MAINS_HZ, kvar / transformer.rated_kva, transformer.uk_pct / 100
    factor = study.limit("simplified_impedance_factor")
    symbol = study.rulebook.factor_symbol + "*"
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
            frequency=study.frequency_hz,
            detuning=rounded(least),
        )
        notes = [phrase("A part-switched bank needs more here.")] if t < 0 else []
        working = [
            *inputs,
            quantity("t", _("Auxiliary term"), t, f"t = k ({symbol}/n − uk)"),
            quantity("detuning_pct", _("Least detuning"), least, "p = (1/n² + t) / (1 + t)"),
        ]
        yield study.finding("least_detuning", "info", wording, *notes, value=least, unit="%", working=working)
    greatest = greatest_detuning_pct(order, ratio, uk, factor)
    if greatest and study.frequency_hz < study.limit("tuning_above_signal_hz"):
        wording = phrase(
            "Tuned above {frequency} Hz, the whole bank may have a detuning of at most {detuning} %.",
            frequency=study.frequency_hz,
            detuning=rounded(greatest),
        )
        working = [
            *inputs,
            quantity("t", _("Auxiliary term"), ratio * (factor / order + uk), f"t = k ({symbol}/n + uk)"),
            quantity("detuning_pct", _("Greatest detuning"), greatest, "p = (1/n² − t) / (1 − t)"),
        ]
        yield study.finding("greatest_detuning", "info", wording, value=greatest, unit="%", working=working)
