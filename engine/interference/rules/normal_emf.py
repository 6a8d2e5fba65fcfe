"""The rule on the voltage in normal operation."""

from collections.abc import Iterator

from engine.findings import at_most, quantity
from engine.interference import doubts, scope, worst_guesses
from engine.interference.doubts import VoltageDoubt
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.rule import rule
from engine.interference.rules.judged_emf import JudgedEmf, emf_finding, if_less_from_end_to_end
from engine.interference.voltages import end_to_end_normal_v
from engine.report.document import Finding, Quantity
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_LIMIT_FIELD = "target.normal_limit_v"


@rule("normal_emf", _("Voltage in normal operation"), te_3="3.1, 3.2")
def normal_emf(induction: Induction) -> Iterator[Finding]:
    """All sources together must keep 60 V. With equipment that signals against earth the limit is 20 V, or
    15 V if a source has 16.7 Hz.
    """
    if_not_applicable = phrase("Normal operation need not be examined.")
    yield emf_finding("normal_emf", [_judged(induction)], induction.case.target, if_not_applicable)


def _judged(induction: Induction) -> JudgedEmf:
    found: list[VoltageDoubt] = []
    working: list[Quantity] = []
    for exposure in induction.exposures:
        found += _doubts_of_source(induction, exposure)
        working += _working_of_source(induction, exposure)
    if not induction.in_normal_operation:
        found += doubts.if_without_limits(induction, _LIMIT_FIELD)
        return JudgedEmf(doubts=found, working=working)

    volts = induction.normal_v
    end_to_end_v = end_to_end_normal_v(induction.in_normal_operation.values())
    limit_v = induction.normal_limit_v
    if limit_v is None:
        found.append(doubts.missing_limit(_LIMIT_FIELD))
    else:
        if at_most(end_to_end_v, limit_v):
            found += doubts.of_pipe(induction, volts, limit_v)
        passing_v = induction.passing_v(limit_v)
        if at_most(volts, passing_v) and (guesses := worst_guesses.in_normal_operation(induction)):
            found += worst_guesses.doubts_of(guesses, passing_v)
            working.append(quantity("trial_v", guesses[0].label, guesses[0].volts))
    frequencies_hz = list(induction.normal_frequencies_hz)
    return JudgedEmf(
        doubts=found,
        volts=volts,
        end_to_end_v=end_to_end_v,
        limit_v=limit_v,
        frequency_hz=frequencies_hz[0] if len(frequencies_hz) == 1 else None,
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
    yield from doubts.if_remote(exposure)
    if voltage and normal:
        yield from doubts.of_inputs(voltage, normal)
    elif scope.normal_must_be_examined(exposure):
        yield _request_for_data(exposure)


def _request_for_data(exposure: Exposure) -> VoltageDoubt:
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
    elif exposure.source.type == "overhead_line":
        current_ka = scope.operating_ka(exposure)
        label = phrase("Criterion 1 for {source} at {current} kA", source=name, current=current_ka)
        yield quantity("criterion_1", label, scope.criterion_1(exposure, current_ka), "I l rK / a > 35")
