"""The voltages under the worst that a missing input could bring. One that would not pass is a doubt.

So a short diagram or an unknown height is asked for only where it could change the verdict.
"""

from collections.abc import Iterable, Iterator

from engine.findings import at_most
from engine.interference import limits
from engine.interference.doubts import VoltageDoubt
from engine.interference.guessed_inputs import (
    WorstGuess,
    continued_traction,
    guessed_inputs,
    of_continued_traction,
)
from engine.interference.induction import Induction
from engine.interference.voltages import (
    ShortCircuitVoltage,
    normal_voltages,
    short_circuit_voltage,
    total_normal_v,
)
from engine.wording import Phrase, phrase, rounded


def in_short_circuit(induction: Induction, voltage: ShortCircuitVoltage) -> Iterator[WorstGuess]:
    """Yields the voltages with continued diagrams, and with the heights that the integral lacks.

    A short circuit that does not pass even for persons, whose limit is the higher one, needs no guess.
    """
    exposure = voltage.exposure
    given = voltage.short_circuit
    limit_v = limits.short_circuit_limit_v(limits.PERSONS, given.duration_s, induction.case.target)
    if limit_v is None or not at_most(voltage.volts, induction.passing_v(limit_v)):
        return

    for guess in guessed_inputs(exposure, given, induction.method):
        guessed = short_circuit_voltage(
            guess.exposure, guess.short_circuit, induction.method, induction.screening
        )
        yield guess.giving(guessed.volts)


def in_normal_operation(induction: Induction) -> list[WorstGuess]:
    """Returns a guess for each source whose traction diagrams end before the target does."""
    continued = continued_traction(induction.operating)
    if not continued:
        return []
    voltages = normal_voltages(induction.operating | continued, induction.method, induction.screening)
    return of_continued_traction(continued, total_normal_v(voltages.values()))


def if_higher(guesses: Iterable[WorstGuess], volts: float, limit_v: float | None) -> Iterator[Phrase]:
    """Yields a sentence for each guess that keeps the limit, but is visibly above the judged voltage."""
    for guess in guesses:
        if limit_v and rounded(guess.volts) > rounded(volts) and at_most(guess.volts, limit_v):
            trial = Phrase(template=guess.label)
            yield phrase("{trial}: {value} V.", trial=trial, value=rounded(guess.volts, limit_v))


def doubts_of(guesses: Iterable[WorstGuess], passing_v: float) -> Iterator[VoltageDoubt]:
    """Yields a request for the missing field of each guess whose voltage would not pass."""
    for guess in guesses:
        if not at_most(guess.volts, passing_v):
            value = rounded(guess.volts, passing_v)
            wording = phrase(guess.request, source=guess.exposure.designator, value=value)
            yield VoltageDoubt(guess.exposure.path(guess.field) if guess.field else None, wording)
