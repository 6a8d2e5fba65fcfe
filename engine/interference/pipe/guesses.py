"""A pipe's voltage to soil under the worst that a missing input could bring."""

from collections.abc import Iterator
from dataclasses import replace

from engine.interference import worst_guesses
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.pipe.induction import PipeInduction
from engine.interference.pipe.normal_operation import OperatingEmf
from engine.interference.worst_guesses import WorstGuess
from engine.wording import mark as _

_BESIDE_THE_PIPE = _(
    "If the current of {source} flows only up to a fault beside the pipe, the pipe has {value} V to soil, so "
    "its operator must supply the current for each place of the fault."
)
_UP_TO_A_TRAIN = _(
    "If the traction current of {source} flows only up to a train beside the pipe, the pipe has {value} V to "
    "soil, so its operator must supply the diagrams of that current."
)


def in_short_circuit(induced: PipeInduction, exposure: Exposure) -> Iterator[WorstGuess]:
    """Yields the voltages with continued diagrams, with missing heights, and with a fault beside the pipe."""
    search = induced.searches[exposure]
    for guess in worst_guesses.guessed_inputs(exposure, search.given, search.method):
        guessed = replace(search, exposure=guess.exposure, given=guess.short_circuit)
        yield guess.giving(guessed.worst(induced.pipe).envelope.worst_v)
    if beside := search.beside_the_pipe:
        volts = beside.worst(induced.pipe).envelope.worst_v
        yield WorstGuess(volts, _("Tried with a fault beside the pipe"), exposure, "fault", _BESIDE_THE_PIPE)


def in_normal_operation(induction: Induction, induced: PipeInduction) -> list[WorstGuess]:
    """Returns a guess for each source whose traction diagrams end before the pipe does."""
    continued = worst_guesses.continued_traction(induction)
    if not continued:
        return []
    emf = OperatingEmf(induction.operating | continued, induction.method, induced.pipe, induced.length_km)
    return worst_guesses.of_continued_traction(continued, emf.on(induced.pipe).together.worst_v)


def with_trains(induced: PipeInduction) -> list[WorstGuess]:
    """Returns a guess for each railway with a single current, with the voltage if all end at their trains."""
    if induced.operating_emf is None or induced.up_to_trains is None:
        return []
    label = _("Tried with a train beside the pipe")
    volts = induced.up_to_trains.worst_v
    railways = induced.operating_emf.railways_with_one_current
    return [WorstGuess(volts, label, exposure, "normal", _UP_TO_A_TRAIN) for exposure in railways]
