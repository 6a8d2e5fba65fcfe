"""The detunings with which a whole bank behind one transformer meets the simplified impedance factor.

The equations have four inputs:

- `order`, n: the ripple frequency over 50 Hz;
- `ratio`, k: the output of the banks over the rating of the transformer;
- `uk`: the transformer's short-circuit voltage, as a fraction;
- `factor`, ε* or α*: the least simplified impedance factor.
"""

from collections.abc import Iterator
from itertools import accumulate

from engine.case.banks import Bank
from engine.case.base_element import MAINS_HZ
from engine.case.elements import Transformer
from engine.findings import quantity
from engine.report.document import Finding, Quantity
from engine.report.ripple import DetuningRegion
from engine.ripple.factors import exemption, simplified_factor
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import kvar_of
from engine.wording import mark as _
from engine.wording import phrase, rounded

# Only for a signal below this frequency is a bank offered that is tuned above the signal.
_TUNING_ABOVE_SIGNAL_HZ = 200
_LIMIT_NAME = "simplified_impedance_factor"
# The chart runs from no compensation up to this ratio, or to a little beyond the plant's own.
_CHART_LEAST_END = 0.6
_CHART_BEYOND_PLANT = 1.2
_CHART_STEPS = 60


@rule("least_detuning", tor_d3="4.2.2.1 (4.1)", pne="4.2.2 (24)", if_unsolvable="omit")
@rule("greatest_detuning", tor_d3="4.2.2.1 (4.2)", pne="4.2.2 (26)", if_unsolvable="omit")
def detuning_range(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It informs of the detuning at which the whole bank just meets `simplified_impedance_factor`. The least
    one is for a bank that is tuned below the signal. The greatest one is for a bank that is tuned above it,
    and is given only below 200 Hz.
    """
    transformer = _transformer_of_simplified_factor(subject)
    if transformer is None:
        return
    kvar = kvar_of(subject.site.places)
    order = subject.frequency_hz / MAINS_HZ
    ratio = kvar / transformer.rated_kva
    uk = transformer.uk_pct / 100
    factor = subject.limit(_LIMIT_NAME)
    inputs = [
        quantity("order", _("Ripple frequency over 50 Hz"), order, "n"),
        quantity("banks_kvar", _("Output of all banks"), kvar, "Q"),
        quantity("compensation_ratio", _("Compensation ratio"), ratio, "k = Q / S"),
        quantity("uk", _("Short-circuit voltage uk"), uk, "uk"),
        quantity("limit", _("Least factor"), factor, _symbol(subject)),
    ]
    least_pct = least_detuning_pct(order, ratio, uk, factor)
    if least_pct:
        yield _least_finding(subject, least_pct, _t_tuned_below(order, ratio, uk, factor), inputs)
    greatest_pct = greatest_detuning_pct(order, ratio, uk, factor)
    if greatest_pct and subject.frequency_hz < _TUNING_ABOVE_SIGNAL_HZ:
        yield _greatest_finding(subject, greatest_pct, _t_tuned_above(order, ratio, uk, factor), inputs)


def least_detuning_pct(order: float, ratio: float, uk: float, factor: float) -> float | None:
    """Returns the least detuning in % of a bank that is tuned below the signal, or None if any will do.

    It follows TOR D3 V2.1, 4.2.2.1, eq. 4.1, and PNE 33 3430-6:2011, 4.2.2, eq. 24.
    """
    return _detuning_pct(order, _t_tuned_below(order, ratio, uk, factor))


def greatest_detuning_pct(order: float, ratio: float, uk: float, factor: float) -> float | None:
    """Returns the greatest detuning in % of a bank that is tuned above the signal, or None if none will do.

    It follows TOR D3 V2.1, 4.2.2.1, eq. 4.2, and PNE 33 3430-6:2011, 4.2.2, eq. 26.
    """
    return _detuning_pct(order, -_t_tuned_above(order, ratio, uk, factor))


def detuning_region(subject: SiteAtFrequency) -> DetuningRegion | None:
    """Returns the chart of both detunings over the ratio, or None where the simplified factor does not apply.

    It is the chart of TOR D3 V2.1, annex B, and of PNE 33 3430-6:2011, figure 12.
    """
    site = subject.site
    transformer = _transformer_of_simplified_factor(subject)
    if transformer is None:
        return None
    order = subject.frequency_hz / MAINS_HZ
    uk = transformer.uk_pct / 100
    factor = subject.limit(_LIMIT_NAME)
    plant_ratio = kvar_of(site.places) / transformer.rated_kva
    last_ratio = max(_CHART_LEAST_END, _CHART_BEYOND_PLANT * plant_ratio)
    ratios = [last_ratio * step / _CHART_STEPS for step in range(_CHART_STEPS + 1)]
    least = [least_detuning_pct(order, ratio, uk, factor) or 0 for ratio in ratios]
    greatest = [greatest_detuning_pct(order, ratio, uk, factor) or 0 for ratio in ratios]
    sections = [section for place, bank in site.placed(Bank) for section in bank.sections(place.kv)]
    return DetuningRegion(
        frequency_hz=subject.frequency_hz,
        compensation_ratio=ratios,
        # A bank passes through every smaller output as it switches.
        least_pct=list(accumulate(least, max)),
        greatest_pct=greatest if subject.frequency_hz < _TUNING_ABOVE_SIGNAL_HZ else None,
        plant_ratio=plant_ratio,
        plant_detunings_pct=sorted({section.detuning_pct for section in sections}),
    )


def _transformer_of_simplified_factor(subject: SiteAtFrequency) -> Transformer | None:
    """The site's one transformer, or None if the simplified factor does not apply to the site."""
    transformer = subject.site.only_transformer
    if transformer is None or exemption(subject.site) or simplified_factor(subject) is None:
        return None
    return transformer


def _t_tuned_below(order: float, ratio: float, uk: float, factor: float) -> float:
    return ratio * (factor / order - uk)


def _t_tuned_above(order: float, ratio: float, uk: float, factor: float) -> float:
    return ratio * (factor / order + uk)


def _detuning_pct(order: float, t: float) -> float | None:
    """p = (1/n² + t) / (1 + t), in %. None where that is no positive detuning."""
    numerator = 1 / order**2 + t
    return 100 * numerator / (1 + t) if numerator > 0 else None


def _symbol(subject: SiteAtFrequency) -> str:
    return subject.rulebook.factor_symbol + "*"


def _least_finding(subject: SiteAtFrequency, least_pct: float, t: float, inputs: list[Quantity]) -> Finding:
    wording = phrase(
        "Tuned below {frequency} Hz, the whole bank needs a detuning of at least {detuning} %.",
        frequency=subject.frequency_hz,
        detuning=rounded(least_pct),
    )
    # With a negative t, the detuning that is needed grows as the output falls.
    notes = [phrase("A part-switched bank needs more here.")] if t < 0 else []
    working = [
        *inputs,
        quantity("t", _("Auxiliary term"), t, f"t = k ({_symbol(subject)}/n − uk)"),
        quantity("detuning_pct", _("Least detuning"), least_pct, "p = (1/n² + t) / (1 + t)"),
    ]
    return subject.finding(
        "least_detuning",
        "info",
        wording,
        *notes,
        value=least_pct,
        unit="%",
        working=working,
        limits=[_LIMIT_NAME],
    )


def _greatest_finding(
    subject: SiteAtFrequency, greatest_pct: float, t: float, inputs: list[Quantity]
) -> Finding:
    wording = phrase(
        "Tuned above {frequency} Hz, the whole bank may have a detuning of at most {detuning} %.",
        frequency=subject.frequency_hz,
        detuning=rounded(greatest_pct),
    )
    working = [
        *inputs,
        quantity("t", _("Auxiliary term"), t, f"t = k ({_symbol(subject)}/n + uk)"),
        quantity("detuning_pct", _("Greatest detuning"), greatest_pct, "p = (1/n² − t) / (1 − t)"),
    ]
    return subject.finding(
        "greatest_detuning",
        "info",
        wording,
        value=greatest_pct,
        unit="%",
        working=working,
        limits=[_LIMIT_NAME],
    )
