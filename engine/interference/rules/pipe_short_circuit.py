"""The rule on a pipe's voltage to soil in a short circuit."""

from collections.abc import Iterator, Sequence
from functools import partial

from engine.findings import at_most, quantity
from engine.interference import doubts, worst_guesses
from engine.interference.assumptions import no_feeding_through
from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import WorstGuess
from engine.interference.induction import Induction
from engine.interference.pipe import guesses
from engine.interference.pipe.conditions import conditions_of
from engine.interference.pipe.doubts import doubts_of_pipe
from engine.interference.pipe.induction import PipeInduction
from engine.interference.pipe.short_circuits import PipeShortCircuit
from engine.interference.rule import OF_THE_OPERATOR, rule
from engine.interference.rules.judged_emf import JudgedEmf, emf_finding
from engine.interference.rules.short_circuit_emf import (
    LIMIT_FIELD,
    NONE_TO_EXAMINE,
    doubts_without_voltage,
    where_it_lies,
)
from engine.interference.rules.working import of_pipe, of_place_on_pipe, of_short_circuit
from engine.interference.voltages import expectation
from engine.report.document import Finding, Quantity
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("pipe_fault_voltage", _("Pipe's voltage in a fault"), ours=OF_THE_OPERATOR)
def pipe_fault_voltage(induction: Induction, induced: PipeInduction) -> Iterator[Finding]:
    """With a pipe's data, its voltage to soil must keep the operator's limit at every place, wherever a short
    circuit lies. The pipe's earths and joints become conditions in the letter.
    """
    judged = []
    for exposure in induction.exposures:
        if exposure in induced.in_short_circuit:
            judged.append(_judged(induction, induced, exposure))
        else:
            judged.append(JudgedEmf(doubts=list(doubts_without_voltage(induction, exposure))))
    found = emf_finding("pipe_fault_voltage", judged, induction.case.target, NONE_TO_EXAMINE)
    yield found.model_copy(update={"conditions": list(conditions_of(induction, induced))})


def _judged(induction: Induction, induced: PipeInduction, exposure: Exposure) -> JudgedEmf:
    voltage = induced.in_short_circuit[exposure]
    volts = voltage.envelope.worst_v
    limit_v = induction.case.target.fault_limit_v
    found = list(doubts.of_source(exposure, voltage.given))
    guessed: list[WorstGuess] = []
    if limit_v is None:
        found.append(doubts.missing_limit(LIMIT_FIELD))
    elif at_most(volts, limit_v):
        found += doubts_of_pipe(induction, induced, partial(_greatest_v, exposure.number), limit_v)
        guessed += guesses.in_short_circuit(induced, exposure)
        found += worst_guesses.doubts_of(guessed, limit_v)
    return JudgedEmf(
        doubts=found,
        volts=volts,
        certain_v=volts,
        limit_v=limit_v,
        frequency_hz=exposure.source.frequency_hz,
        sentences=[*_sentences(voltage, limit_v), *worst_guesses.if_higher(guessed, volts, limit_v)],
        working=list(_working(induced, voltage, guessed)),
    )


def _greatest_v(number: int, induced: PipeInduction) -> float:
    """Returns the voltage in a short circuit of the source with this number, or under a guess if higher."""
    exposure = next(each for each in induced.searches if each.number == number)
    volts = induced.searches[exposure].worst(induced.pipe).envelope.worst_v
    return max([volts, *(guess.volts for guess in guesses.in_short_circuit(induced, exposure))])


def _sentences(voltage: PipeShortCircuit, limit_v: float | None) -> Iterator[Phrase]:
    figures: dict[str, float | str] = {
        "source": voltage.exposure.designator,
        "value": rounded(voltage.envelope.worst_v, limit_v),
        "km": round(voltage.envelope.worst_km, 2),
    }
    if limit_v is None:
        yield phrase("In a fault of {source} the pipe has {value} V to soil at km {km}.", **figures)
    else:
        template = _(
            "In a fault of {source} the pipe has {value} V to soil at km {km}, and the operator's limit is "
            "{limit} V."
        )
        yield phrase(template, limit=limit_v, **figures)
    if place := voltage.worst.place:
        template = _("That fault lies at km {km} of {source}, fed {fed}.")
        yield phrase(template, source=voltage.exposure.designator, **where_it_lies(place))
    if rise_v := voltage.given.earth_potential_rise_v:
        yield phrase("Of that voltage, {rise} V are the earth potential rise.", rise=rise_v)
    yield from no_feeding_through(voltage.exposure)


def _working(
    induced: PipeInduction, voltage: PipeShortCircuit, guessed: Sequence[WorstGuess]
) -> Iterator[Quantity]:
    exposure = voltage.exposure
    w = expectation(exposure)
    yield from of_short_circuit(exposure, voltage.given, voltage.worst)
    yield quantity("duration_s", _("Duration"), voltage.given.duration_s)
    yield quantity("expectation", _("Expectation factor"), w, "w")
    yield from of_pipe(induced.pipe, exposure)
    yield of_place_on_pipe(voltage.envelope)
    formula = "dU/dx = E′ − Z′I, dI/dx = −Y′U"
    yield quantity("induced_v", _("Induced voltage to soil"), w * voltage.worst.volts, formula)
    if rise_v := voltage.given.earth_potential_rise_v:
        yield quantity("rise_v", _("Earth potential rise"), rise_v, "UE")
        yield quantity("total_v", _("Together"), voltage.envelope.worst_v, "|U| + UE")
    for guess in guessed:
        yield quantity("trial_v", guess.label, guess.volts)
