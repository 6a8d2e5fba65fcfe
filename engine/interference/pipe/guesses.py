"""A pipe's voltage to soil under the worst that a missing input could bring."""

from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import WorstGuess, continued_traction, of_continued_traction
from engine.interference.pipe.induction import PipeInduction
from engine.wording import mark as _

_WITH_ONE_CURRENT = _(
    "If the traction current of {source} flows only up to a train beside the pipe, the pipe has {value} V to "
    "soil, so its operator must supply the diagrams of that current."
)
_WITH_DIAGRAMS = _(
    "If the traction current of {source} flows only up to a train beside the pipe, the pipe has {value} V to "
    "soil, so an engineer must decide whether it needs further earthing points."
)


def in_short_circuit(induced: PipeInduction, exposure: Exposure) -> list[WorstGuess]:
    """Returns the voltages with continued diagrams, missing heights, and a fault beside the pipe."""
    guessed = induced.searches[exposure].guessed
    return [guess.giving(search.worst(induced.pipe).envelope.worst_v) for guess, search in guessed]


def in_normal_operation(induced: PipeInduction) -> list[WorstGuess]:
    """Returns a guess for each source whose traction diagrams end before the pipe does."""
    if induced.operating_emf is None or induced.with_continued_traction is None:
        return []
    railways = continued_traction(induced.operating_emf.currents)
    return of_continued_traction(railways, induced.with_continued_traction.worst_v)


def with_trains(induced: PipeInduction) -> list[WorstGuess]:
    """Returns a guess for each railway, with the voltage if the currents of all end at their trains."""
    if induced.operating_emf is None or induced.up_to_trains is None:
        return []
    label = _("Tried with a train beside the pipe")
    volts = induced.up_to_trains.worst_v
    guesses = []
    for exposure in induced.operating_emf.railways:
        if induced.operating_emf.currents[exposure].diagrams:
            guesses.append(WorstGuess(volts, label, exposure, None, _WITH_DIAGRAMS))
        else:
            guesses.append(WorstGuess(volts, label, exposure, "normal", _WITH_ONE_CURRENT))
    return guesses
