"""The rule on the voltage in normal operation."""

from collections.abc import Iterator

from engine.findings import at_most, quantity
from engine.interference import doubts, scope, worst_guesses
from engine.interference.doubts import VoltageDoubt
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.rule import rule
from engine.interference.rules.judged_emf import (
    JudgedEmf,
    emf_finding,
    emf_for_information,
    if_less_from_end_to_end,
)
from engine.interference.voltages import end_to_end_normal_v
from engine.report.document import Finding, Quantity
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

LIMIT_FIELD = "target.normal_limit_v"
NONE_TO_EXAMINE = phrase("Normal operation need not be examined.")


@rule("normal_emf", _("Voltage in normal operation"), te_3="3.1, 3.2")
def normal_emf(induction: Induction) -> Iterator[Finding]:
    """All sources together must keep 60 V. With equipment that signals against earth the limit is 20 V, or
    15 V if a source has 16.7 Hz.
    """
    target = induction.case.target
    if induction.on_pipe:
        yield emf_for_information("normal_emf", _("EMF in normal operation"), list(_shown(induction)), target)
    else:
        yield emf_finding("normal_emf", [_judged(induction)], target, NONE_TO_EXAMINE)


def _shown(induction: Induction) -> Iterator[JudgedEmf]:
    if not induction.operating:
        return
    volts = induction.normal_v
    template = _("In normal operation the EMF between two places on the pipe reaches {value} V.")
    yield JudgedEmf(
        doubts=[],
        volts=volts,
        frequency_hz=induction.normal_frequency_hz,
        sentences=[phrase(template, value=rounded(volts))],
        working=[
            line for exposure in induction.operating for line in _working_of_source(induction, exposure)
        ],
    )


def _judged(induction: Induction) -> JudgedEmf:
    found: list[VoltageDoubt] = []
    working: list[Quantity] = []
    for exposure in induction.exposures:
        found += _doubts_of_source(induction, exposure)
        working += _working_of_source(induction, exposure)
    if not induction.in_normal_operation:
        found += doubts.if_without_limits(induction, LIMIT_FIELD)
        return JudgedEmf(doubts=found, working=working)

    volts = induction.normal_v
    end_to_end_v = end_to_end_normal_v(induction.in_normal_operation.values())
    limit_v = induction.normal_limit_v
    if limit_v is None:
        found.append(doubts.missing_limit(LIMIT_FIELD))
    else:
        if at_most(end_to_end_v, limit_v):
            found += doubts.of_pipe(induction, volts, limit_v)
        passing_v = induction.passing_v(limit_v)
        if at_most(volts, passing_v) and (guesses := worst_guesses.in_normal_operation(induction)):
            found += worst_guesses.doubts_of(guesses, passing_v)
            working.append(quantity("trial_v", guesses[0].label, guesses[0].volts))
    return JudgedEmf(
        doubts=found,
        volts=volts,
        certain_v=end_to_end_v,
        limit_v=limit_v,
        frequency_hz=induction.normal_frequency_hz,
        sentences=[_result(volts, limit_v), *if_less_from_end_to_end(volts, end_to_end_v, limit_v)],
        working=working,
    )


def _result(volts: float, limit_v: float | None) -> Phrase:
    if limit_v is None:
        return phrase("Normal operation induces {value} V.", value=rounded(volts))
    template = _("Normal operation induces {value} V, and the limit is {limit} V.")
    return phrase(template, value=rounded(volts, limit_v), limit=limit_v)


def _doubts_of_source(induction: Induction, exposure: Exposure) -> Iterator[VoltageDoubt]:
    normal = exposure.source.normal
    voltage = induction.in_normal_operation.get(exposure)
    if voltage and normal:
        yield from doubts.of_inputs(voltage, normal)
    else:
        yield from doubts_without_voltage(exposure)


def doubts_without_voltage(exposure: Exposure) -> Iterator[VoltageDoubt]:
    """Yields what is missing for a source whose normal operation was not calculated."""
    yield from doubts.if_remote(exposure)
    if scope.normal_must_be_examined(exposure):
        yield request_for_data(exposure)


def request_for_data(exposure: Exposure) -> VoltageDoubt:
    """Returns the request for what the source's normal operation lacks."""
    if exposure.source.normal:
        wording = phrase(
            "Normal operation of {source} must be examined, so its operator must supply the places of the "
            "phase conductors.",
            source=exposure.designator,
        )
        return VoltageDoubt(exposure.path("normal.phases_m"), wording)
    template = _("Normal operation of {source} must be examined, so its operator must supply the data.")
    return VoltageDoubt(exposure.path("normal"), phrase(template, source=exposure.designator))


def _working_of_source(induction: Induction, exposure: Exposure) -> Iterator[Quantity]:
    """Yields the source's share or, if that cannot be calculated, the criterion for whether it is needed."""
    name = exposure.designator
    if voltage := induction.in_normal_operation.get(exposure):
        yield quantity("current_ka", phrase("Current of {source}", source=name), voltage.current_ka, "I")
        label = phrase("Voltage from {source}", source=name)
        yield quantity("source_v", label, voltage.volts, "E = Σ I Z′ l r")
    else:
        yield from criterion_of_source(exposure)


def criterion_of_source(exposure: Exposure) -> Iterator[Quantity]:
    """Yields criterion 1 for a power line, which says whether its normal operation must be examined."""
    if exposure.source.type == "overhead_line" or scope.is_under_criterion_1(exposure):
        current_ka = scope.operating_ka(exposure)
        label = phrase(
            "Criterion 1 for {source} at {current} kA", source=exposure.designator, current=current_ka
        )
        yield quantity("criterion_1", label, scope.criterion_1(exposure, current_ka), "I l rK / a > 35")
