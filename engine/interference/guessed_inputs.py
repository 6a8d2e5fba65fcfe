"""The worst that a missing input could be: a diagram that goes on, or conductors that hang high."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, assert_never

from engine.case.interference.case import Method
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.interference import diagrams
from engine.interference.exposure import Exposure
from engine.wording import mark as _

GUESSED_HEIGHT_M = 30  # ours

_PAST_THE_STRETCH = _(
    "With the diagram's last current, a fault of {source} up to 3 km past the stretch gives {value} V, so "
    "its operator must supply a diagram that reaches there."
)
_ALONG_THE_TARGET = _(
    "A diagram of {source} ends before the target does and gives {value} V if its last current goes on, so "
    "its operator must supply one that reaches along the whole target."
)
_WITHOUT_HEIGHT = _(
    "With its conductors 30 m high, a fault of {source} gives {value} V, so its operator must supply their "
    "height."
)
_WITHOUT_ROUTE = _(
    "With the heights, which sections leave out, a fault of {source} gives {value} V, so the applicant must "
    "give both routes."
)
_CONTINUED = _("Tried with diagrams along the whole target")


class WorstGuess(NamedTuple):
    """A voltage that was calculated with a guess in place of one of a source's fields."""

    volts: float
    label: str  # in the finding's working
    exposure: Exposure
    field: str | None  # None if no field could settle it
    request: str  # the template of the sentence that asks for the field


class GuessedInput(NamedTuple):
    """A source with a guess in place of one of its fields. The last three are those of `WorstGuess`."""

    exposure: Exposure
    short_circuit: ShortCircuit
    label: str
    field: str
    request: str

    def giving(self, volts: float) -> WorstGuess:
        """Returns the guess with the voltage that was calculated for it."""
        return WorstGuess(volts, self.label, self.exposure, self.field, self.request)


def needs_guessed_height(exposure: Exposure) -> bool:
    """Whether the verdict rests on the integral, and the source is an overhead line of unknown height.

    At ground level the integral reads too low for a high conductor, by 24 % in soil of 1 Ω·m.
    """
    is_unknown = exposure.source.type == "overhead_line" and exposure.height_m is None
    return _counts_heights(exposure.case.method) and is_unknown


def _counts_heights(method: Method) -> bool:
    match method:
        case "integral":
            return True
        case "te1":
            return False
        case _:
            assert_never(method)


def guessed_inputs(exposure: Exposure, given: ShortCircuit, method: Method) -> Iterator[GuessedInput]:
    """Yields the source with continued diagrams, and with the heights that the integral lacks."""
    if past := diagrams.past_the_stretch(exposure, given):
        yield GuessedInput(exposure, past, _("Tried up to 3 km past the stretch"), "fault", _PAST_THE_STRETCH)
    if continued := diagrams.along_the_target(exposure, given):
        yield GuessedInput(exposure, continued, _CONTINUED, "fault", _ALONG_THE_TARGET)
    if not _counts_heights(method):
        return
    if needs_guessed_height(exposure):
        raised = replace(exposure, guessed_height_m=GUESSED_HEIGHT_M)
        yield GuessedInput(raised, given, _("Tried with conductors 30 m high"), "height_m", _WITHOUT_HEIGHT)
    elif exposure.route is None and exposure.height_m is not None:
        raised = replace(exposure, guessed_height_m=exposure.height_m)
        yield GuessedInput(raised, given, _("Tried with the heights"), "route", _WITHOUT_ROUTE)


def continued_traction(operating: Mapping[Exposure, NormalOperation]) -> dict[Exposure, NormalOperation]:
    """Returns the traction diagrams that end before the target does, continued along all of it."""
    continued = {}
    for exposure, normal in operating.items():
        if longer := diagrams.along_the_target(exposure, normal):
            continued[exposure] = longer
    return continued


def of_continued_traction(sources: Iterable[Exposure], volts: float) -> list[WorstGuess]:
    """Returns the same voltage for each: that of all sources together, with all such diagrams continued."""
    return [WorstGuess(volts, _CONTINUED, exposure, "normal", _ALONG_THE_TARGET) for exposure in sources]
