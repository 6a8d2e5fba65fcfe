"""A pipe's voltage to soil under the worst that a missing input could bring."""

from collections.abc import Iterator
from dataclasses import replace

from engine.case.interference.currents import DiagramPoint, ShortCircuit
from engine.interference import worst_guesses
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.pipe.induction import PipeInduction
from engine.interference.pipe.normal_operation import OperatingEmf
from engine.interference.pipe.short_circuits import ShortCircuitSearch
from engine.interference.worst_guesses import WorstGuess
from engine.wording import mark as _

_BEYOND_KM = 0.02  # a made-up diagram reaches so far past all that couples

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
    if beside := beside_the_pipe(search):
        volts = beside.worst(induced.pipe).envelope.worst_v
        yield WorstGuess(volts, _("Tried with a fault beside the pipe"), exposure, "fault", _BESIDE_THE_PIPE)


def beside_the_pipe(search: ShortCircuitSearch) -> ShortCircuitSearch | None:
    """Returns a single current as that of a short circuit at every place. None if there are diagrams.

    A current along the whole source is the worst for an EMF, but not for a pipe: an even EMF leaves a pipe
    that is earthed at both ends with no voltage at all, and a short circuit beside its middle does not. If
    two ends share the current, the voltage lies between those of each end alone.
    """
    given = search.given
    if given.diagrams:
        return None
    first_km, last_km = search.exposure.grid_km[[0, -1]]
    level = [
        DiagramPoint.model_construct(at_km=float(km), current_ka=given.greatest_ka)
        for km in (first_km - _BEYOND_KM, last_km + _BEYOND_KM)
    ]
    diagrams = {"current_ka": None, "three_phase_ka": None, "from_start": level, "from_end": level}
    moving: ShortCircuit = given.model_copy(update=diagrams)
    return replace(search, given=moving, from_both_ends=False)


def in_normal_operation(induction: Induction, induced: PipeInduction) -> list[WorstGuess]:
    """Returns a guess for each source whose traction diagrams end before the pipe does."""
    continued = worst_guesses.continued_traction(induction)
    if not continued:
        return []
    emf = OperatingEmf.of(induction.operating | continued, induction.method, induced.pipe, induced.length_km)
    return worst_guesses.of_continued_traction(continued, emf.on(induced.pipe).together.worst_v)


def with_trains(induction: Induction, induced: PipeInduction) -> list[WorstGuess]:
    """Returns a guess for each railway with a single current, with the voltage if all end at their trains."""
    emf = up_to_trains(induction, induced)
    if emf is None:
        return []
    volts = emf.on(induced.pipe).together.worst_v
    label = _("Tried with a train beside the pipe")
    return [WorstGuess(volts, label, each, "normal", _UP_TO_A_TRAIN) for each in _with_one_current(induction)]


def up_to_trains(induction: Induction, induced: PipeInduction) -> OperatingEmf | None:
    """Returns what `beside_the_pipe` is for a short circuit. None if no railway has a single current."""
    railways = _with_one_current(induction)
    if not railways:
        return None
    return OperatingEmf.with_trains(
        induction.operating, railways, induction.method, induced.pipe, induced.length_km
    )


def _with_one_current(induction: Induction) -> list[Exposure]:
    operating = induction.operating
    return [
        exposure for exposure in operating if exposure.source.is_railway and operating[exposure].current_ka
    ]
