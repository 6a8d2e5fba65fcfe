"""The worst that a missing input could be, where that matters for a pipe's voltage and not for an EMF."""

from collections.abc import Iterator

from engine.case.interference.currents import DiagramPoint, ShortCircuit
from engine.interference import diagrams
from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import GuessedInput
from engine.wording import mark as _

_BEYOND_KM = 0.02  # the diagram made for a single current reaches so far past all that couples

_BESIDE_THE_PIPE = _(
    "If the current of {source} flows only up to a fault beside the pipe, the pipe has {value} V to soil, so "
    "its operator must supply the current for each place of the fault."
)
_TOWARD_THE_INFEED = _(
    "A diagram of {source} begins after the pipe does, and gives {value} V if its current goes on rising "
    "toward the infeed, so its operator must supply one that reaches along the whole pipe."
)


def guessed_for_a_pipe(exposure: Exposure, given: ShortCircuit) -> Iterator[GuessedInput]:
    """Yields the source with short circuits at the places beside the pipe that the case leaves out."""
    if not given.diagrams:
        label = _("Tried with a fault beside the pipe")
        yield GuessedInput(exposure, _at_every_place(exposure, given), label, "fault", _BESIDE_THE_PIPE)
    elif nearer := diagrams.toward_the_infeed(exposure, diagrams.along_the_target(exposure, given) or given):
        label = _("Tried with faults nearer to the infeed")
        yield GuessedInput(exposure, nearer, label, "fault", _TOWARD_THE_INFEED)


def _at_every_place(exposure: Exposure, given: ShortCircuit) -> ShortCircuit:
    """Returns a single current as level diagrams from both ends, which must not feed together.

    A current along the whole source is the worst for an EMF, but not for a pipe: an even EMF leaves a pipe
    that is earthed at both ends with no voltage at all, and a short circuit beside its middle does not. If
    two ends share the current, the voltage is at most that of one end alone.
    """
    first_km, last_km = exposure.grid_km[[0, -1]]
    level = [
        DiagramPoint.model_construct(at_km=float(km), current_ka=given.greatest_ka)
        for km in (first_km - _BEYOND_KM, last_km + _BEYOND_KM)
    ]
    as_diagrams = {"current_ka": None, "three_phase_ka": None, "from_start": level, "from_end": level}
    return given.model_copy(update=as_diagrams)
