"""The two rules on a pipe's voltage in normal operation: for people who touch it, and against corrosion."""

from collections.abc import Iterator

from engine.findings import at_most, quantity
from engine.interference import doubts, scope, worst_guesses
from engine.interference.doubts import VoltageDoubt
from engine.interference.guessed_inputs import WorstGuess
from engine.interference.induction import Induction
from engine.interference.pipe import guesses
from engine.interference.pipe.doubts import VoltsOf, doubts_of_pipe
from engine.interference.pipe.induction import PipeInduction
from engine.interference.rule import OF_THE_OPERATOR, finding, rule
from engine.interference.rules.judged_emf import JudgedEmf, emf_finding
from engine.interference.rules.normal_emf import (
    LIMIT_FIELD,
    NONE_TO_EXAMINE,
    criterion_of_source,
    doubts_without_voltage,
    request_for_data,
)
from engine.interference.rules.working import of_place_on_pipe
from engine.report.document import Finding, Quantity
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("pipe_normal_voltage", _("Pipe's voltage in normal operation"), ours=OF_THE_OPERATOR)
def pipe_normal_voltage(induction: Induction, induced: PipeInduction) -> Iterator[Finding]:
    """With a pipe's data, its voltage to soil from all sources together must keep the operator's limit at
    every place.
    """
    target = induction.case.target
    limit_v = target.normal_limit_v
    found = list(_doubts(induction, induced, limit_v, _touched_v))
    working = list(_working(induction, induced))
    envelope = induced.of_all_in_operation
    if envelope is None:
        judged = JudgedEmf(
            doubts=[*found, *doubts.if_without_limits(induction, LIMIT_FIELD)], working=working
        )
    else:
        guessed: list[WorstGuess] = []
        if limit_v is None:
            found.append(doubts.missing_limit(LIMIT_FIELD))
        elif at_most(envelope.worst_v, limit_v):
            # A train soon moves on, so this does not count against corrosion.
            guessed += guesses.with_trains(induced)
            found += worst_guesses.doubts_of(guessed, limit_v)
            working += [quantity("trial_v", guess.label, guess.volts) for guess in guessed[:1]]
        result = _result(envelope.worst_v, envelope.worst_km, limit_v)
        judged = JudgedEmf(
            doubts=found,
            volts=envelope.worst_v,
            certain_v=envelope.worst_v,
            limit_v=limit_v,
            frequency_hz=induction.normal_frequency_hz,
            sentences=[result, *worst_guesses.if_higher(guessed, envelope.worst_v, limit_v)],
            working=working,
        )
    yield emf_finding("pipe_normal_voltage", [judged], target, NONE_TO_EXAMINE)


def _result(volts: float, at_km: float, limit_v: float | None) -> Phrase:
    figures = {"value": rounded(volts, limit_v), "km": round(at_km, 2)}
    if limit_v is None:
        return phrase("In normal operation the pipe has {value} V to soil at km {km}.", **figures)
    template = _(
        "In normal operation the pipe has {value} V to soil at km {km}, and the operator's limit is "
        "{limit} V."
    )
    return phrase(template, limit=limit_v, **figures)


@rule("pipe_corrosion", _("Corrosion of the pipe"), ours=OF_THE_OPERATOR)
def pipe_corrosion(induction: Induction) -> Iterator[Finding]:
    """A lasting alternating voltage can corrode a pipe where its coating is damaged. Above the operator's
    limit for that, an engineer must have the risk measured on coupons. Without the limit it is only shown.

    Without a pipe's data there is a finding only if the limit is set, and the EMF stands in for the voltage.
    """
    target = induction.case.target
    limit_v = target.corrosion_limit_v
    if induction.on_pipe:
        yield from _corrosion_by_voltage(induction, induction.on_pipe, limit_v)
    elif target.is_pipeline and limit_v is not None:
        yield _corrosion_by_emf(induction, limit_v)


def _corrosion_by_voltage(
    induction: Induction, induced: PipeInduction, limit_v: float | None
) -> Iterator[Finding]:
    envelope = induced.of_all_in_operation
    if limit_v is None:
        no_limit = phrase("The operator has set no limit against corrosion, so it is not judged.")
        if envelope is None:
            yield finding("pipe_corrosion", "info", no_limit)
        else:
            result = _result(envelope.worst_v, envelope.worst_km, None)
            figures = {"value": envelope.worst_v, "unit": "V", "working": [of_place_on_pipe(envelope)]}
            yield finding("pipe_corrosion", "info", no_limit, result, **figures)
        return
    found = [*_doubts(induction, induced, limit_v, _lasting_v), *_of_uncalculated(induction)]
    if envelope is None:
        yield emf_finding("pipe_corrosion", [JudgedEmf(doubts=found)], induction.case.target, NONE_TO_EXAMINE)
        return
    result = phrase(
        "The pipe has a lasting {value} V to soil at km {km}, and the operator's limit against corrosion is "
        "{limit} V.",
        value=rounded(envelope.worst_v, limit_v),
        km=round(envelope.worst_km, 2),
        limit=limit_v,
    )
    judged = JudgedEmf(
        doubts=found,
        volts=envelope.worst_v,
        limit_v=limit_v,
        frequency_hz=induction.normal_frequency_hz,
        sentences=[result],
        working=[of_place_on_pipe(envelope)],
    )
    if at_most(envelope.worst_v, limit_v):
        yield emf_finding("pipe_corrosion", [judged], induction.case.target, NONE_TO_EXAMINE)
    else:
        coupons = phrase(
            "Measurements on coupons must show whether it corrodes, and an engineer must decide."
        )
        sentences = [result, coupons, *(doubt.wording for doubt in found)]
        exceeding = judged.as_finding("pipe_corrosion", induction.case.target, "review", sentences, found)
        condition = phrase(
            "Have the risk of corrosion measured on coupons where the lasting voltage to soil exceeds "
            "{limit} V, above all at km {km}.",
            limit=limit_v,
            km=round(envelope.worst_km, 2),
        )
        yield exceeding.model_copy(update={"conditions": [condition]})


def _corrosion_by_emf(induction: Induction, limit_v: float) -> Finding:
    target = induction.case.target
    found = list(_of_uncalculated(induction))
    if not induction.operating:
        return emf_finding("pipe_corrosion", [JudgedEmf(doubts=found)], target, NONE_TO_EXAMINE)
    volts = induction.normal_v
    for exposure, normal in induction.operating.items():
        found += doubts.of_inputs(induction.in_normal_operation[exposure], normal)
    found += doubts.of_pipe(induction, volts, limit_v)
    if not found:
        found += worst_guesses.doubts_of(
            worst_guesses.in_normal_operation(induction), induction.passing_v(limit_v)
        )
    result = phrase(
        "Normal operation induces {value} V, and the operator's limit against corrosion is {limit} V.",
        value=rounded(volts, limit_v),
        limit=limit_v,
    )
    judged = JudgedEmf(doubts=found, volts=volts, limit_v=limit_v, sentences=[result])
    return emf_finding("pipe_corrosion", [judged], target, NONE_TO_EXAMINE)


def _of_uncalculated(induction: Induction) -> Iterator[VoltageDoubt]:
    """TE 3's criteria excuse a source that cannot come near 60 V, but it may well exceed this lower limit."""
    for exposure in induction.exposures:
        if exposure not in induction.operating and scope.is_near(exposure):
            yield request_for_data(exposure)


def _lasting_v(induced: PipeInduction) -> float:
    """Returns the voltage of all sources together, or that with continued diagrams if it is higher."""
    envelope = induced.of_all_in_operation
    guessed = guesses.in_normal_operation(induced)
    return max([envelope.worst_v if envelope else 0, *(guess.volts for guess in guessed)])


def _touched_v(induced: PipeInduction) -> float:
    """Returns that voltage, or the one with a train beside the pipe if it is higher."""
    guessed = guesses.with_trains(induced)
    return max([_lasting_v(induced), *(guess.volts for guess in guessed)])


def _doubts(
    induction: Induction, induced: PipeInduction, limit_v: float | None, volts_of: VoltsOf
) -> Iterator[VoltageDoubt]:
    """Yields what keeps the voltage from passing under this limit."""
    operating = induction.operating
    for exposure in induction.exposures:
        if exposure in operating:
            yield from doubts.of_source(exposure, operating[exposure])
        else:
            yield from doubts_without_voltage(exposure)
    envelope = induced.of_all_in_operation
    if envelope and limit_v is not None and at_most(envelope.worst_v, limit_v):
        yield from doubts_of_pipe(induction, induced, volts_of, limit_v)
        yield from worst_guesses.doubts_of(guesses.in_normal_operation(induced), limit_v)


def _working(induction: Induction, induced: PipeInduction) -> Iterator[Quantity]:
    """Yields each source's share at the worst place, or else the criterion for whether it is needed."""
    operation = induced.in_normal_operation
    if operation:
        yield of_place_on_pipe(operation.together)
    for exposure in induction.exposures:
        if operation and exposure in operation.by_source:
            volts = operation.by_source[exposure].at(operation.together.worst_km)
            yield quantity("source_v", phrase("Voltage from {source}", source=exposure.designator), volts)
        else:
            yield from criterion_of_source(exposure)
