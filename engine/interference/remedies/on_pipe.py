"""The measures on a pipe itself: earthing points and insulating joints. Their placing is ours."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.case.interference.case import InterferenceCase
from engine.case.interference.pipe import EARTH_FROM_JOINT_KM, MOST_EARTHS, MOST_JOINTS, Pipe, PipeEarth
from engine.case.interference.pipe_checks import are_too_close
from engine.findings import at_most
from engine.interference.induction import Induction
from engine.interference.pipe import conditions
from engine.interference.pipe.envelope import Envelope
from engine.interference.pipe.induction import PipeInduction
from engine.interference.pipe.ladder import joints_on
from engine.interference.pipe.normal_operation import PipeInOperation
from engine.interference.pipe.short_circuits import ShortCircuitSearch
from engine.interference.remedies.measure import Stresses, measure
from engine.report.document import Measure
from engine.wording import Phrase, phrase

EARTHS = "earthing_points"
JOINTS = "insulating_joints"
MOST_NEW_EARTHS = 20
MOST_NEW_JOINTS = 10
_DECIMALS = 2  # of a new place in km, since nobody sets out a pipe more exactly
_AWAY_KM = 2 * EARTH_FROM_JOINT_KM


class _Excess(NamedTuple):
    """The voltage that is highest against its limit."""

    share_of_limit: float
    at_km: float

    @classmethod
    def of(cls, envelope: Envelope, limit_v: float | None) -> "_Excess":
        return cls(envelope.worst_v / (limit_v or math.inf), envelope.worst_km)

    @property
    def holds(self) -> bool:
        return at_most(self.share_of_limit, 1)


@dataclass(frozen=True)
class _Goal:
    """The voltages that a measure must bring within their limits."""

    case: InterferenceCase
    searches: Sequence[ShortCircuitSearch]
    operation_on: Callable[[Pipe], PipeInOperation] | None

    def excess_on(self, pipe: Pipe) -> _Excess:
        """An estimate is enough to see that a limit is exceeded, but not that all are kept."""
        target = self.case.target
        in_operation = []
        if self.operation_on:
            in_operation.append(_Excess.of(self.operation_on(pipe).together, target.normal_limit_v))

        def highest(in_short_circuits: Iterable[Envelope]) -> _Excess:
            return max(
                [*in_operation, *(_Excess.of(each, target.fault_limit_v) for each in in_short_circuits)]
            )

        estimated = highest(search.estimate(pipe) for search in self.searches)
        if not estimated.holds:
            return estimated
        return highest(search.worst(pipe).envelope for search in self.searches)


def on_the_pipe(induction: Induction, induced: PipeInduction) -> list[Measure]:
    """Returns earthing points and insulating joints, as far as the pipe has room for them."""
    limit_v = induction.case.target.fault_limit_v or math.inf
    if any((given.earth_potential_rise_v or 0) > limit_v for given in induction.short_circuits.values()):
        return [_lower_rise()]
    goals = _goals(induction, induced)
    return [
        *_earthing_points(induction.case, induced, goals),
        *_insulating_joints(induction, induced, goals),
    ]


def _lower_rise() -> Measure:
    """No earth or joint lowers the rise in this model, so neither is tried."""
    wording = phrase("Keep the pipe further from the earthing of the mast or station.")
    reason = phrase(
        "The earth potential rise alone exceeds the limit, so earthing points and insulating joints cannot "
        "keep it. Assess the pipe again with the rise that remains."
    )
    return Measure(kind="lower_rise", wording=wording, details=[reason], suffices=False)


def _goals(induction: Induction, induced: PipeInduction) -> list[_Goal]:
    """Returns the goals in the order in which they are tried.

    A measure can hide the voltage of a current along the whole source, and leave that of a short
    circuit or a train beside the pipe. So the first goal holds those too, and the last only what can fail.
    """
    case = induction.case
    searches = list(induced.searches.values())
    emf = induced.operating_emf
    judged = _Goal(case, searches, emf.on if emf else None)
    beside = [search for each in searches if not each.given.diagrams for _guess, search in each.guessed]
    if not beside and not induced.up_to_trains:
        return [judged]
    return [_Goal(case, searches + beside, emf.with_trains_on if emf else None), judged]


def with_earths(pipe: Pipe, places_km: Sequence[float], ohm: float) -> Pipe:
    """Returns the pipe with new earths at these places, after those that it has."""
    new = [PipeEarth(at_km=km, earth_ohm=ohm) for km in sorted(places_km)]
    return pipe.model_copy(update={"earths": [*pipe.earths, *new]})


def with_joints(pipe: Pipe, places_km: Sequence[float]) -> Pipe:
    """Returns the pipe with new joints at these places, beside those that it has."""
    return pipe.model_copy(update={"joints_km": sorted([*pipe.joints_km, *places_km])})


def _earthing_points(case: InterferenceCase, induced: PipeInduction, goals: list[_Goal]) -> Iterator[Measure]:
    """Yields new earths, each added where the voltage is then highest, until every limit is kept."""
    for goal in goals:
        places_km, holds = _earths_for(goal, induced)
        if holds:
            break
    if not places_km:
        return
    ohm = case.protection.pipe_earth_ohm
    changed = induced.on(with_earths(induced.pipe, places_km, ohm))
    if holds:
        places = conditions.earths_in_words((km, ohm) for km in places_km)
        wording = phrase("Add earthing points at {places}.", places=places)
        details = [conditions.DC_DECOUPLERS]
    else:
        wording = phrase(
            "Earthing points of {ohm} Ω, of which {count} were tried.", ohm=ohm, count=len(places_km)
        )
        details = [phrase("Electrodes of a lower resistance may do better.")]
    yield _measure(EARTHS, case, changed, places_km, wording, details)


def _earths_for(goal: _Goal, induced: PipeInduction) -> tuple[list[float], bool]:
    """Returns the places, and whether they reach the goal. One earth can raise the voltage elsewhere."""
    ohm = goal.case.protection.pipe_earth_ohm
    places_km: list[float] = []
    excess = goal.excess_on(induced.pipe)
    most = min(MOST_NEW_EARTHS, MOST_EARTHS - len(induced.pipe.earths))
    while not excess.holds and len(places_km) < most:
        km = _place_for_earth(induced, excess.at_km)
        if km is None:
            break
        places_km.append(km)
        excess = goal.excess_on(with_earths(induced.pipe, places_km, ohm))
    return places_km, excess.holds


def _place_for_earth(induced: PipeInduction, wanted_km: float) -> float | None:
    """Returns the nearest round place on the same side of every joint, or None if joints leave no room."""
    joints_km = joints_on(induced.pipe, induced.length_km).tolist()
    # The voltage on the start's side of a joint has the joint's own place.
    first_km = max([0, *(km + _AWAY_KM for km in joints_km if km < wanted_km)])
    last_km = min([induced.end_km, *(km - _AWAY_KM for km in joints_km if km >= wanted_km)])
    if first_km > last_km:
        return None
    km = round(min(max(wanted_km, first_km), last_km), _DECIMALS)
    return float(min(km, induced.end_km))


def _insulating_joints(induction: Induction, induced: PipeInduction, goals: list[_Goal]) -> Iterator[Measure]:
    """Yields the fewest new joints, evenly spaced, that keep every limit."""
    most = min(MOST_NEW_JOINTS, MOST_JOINTS - len(induced.pipe.joints_km))
    layouts = [places_km for count in range(1, most + 1) if (places_km := _evenly_spaced(induced, count))]
    if not layouts:
        return

    def cut_at(places_km: list[float]) -> PipeInduction:
        return induced.on(with_joints(induced.pipe, places_km))

    enough = (each for goal in goals for each in layouts if goal.excess_on(cut_at(each).pipe).holds)
    if places_km := next(enough, []):
        changed = cut_at(places_km)
        wording = phrase("Fit insulating joints at {places}.", places=conditions.places_in_words(places_km))
        details = [*conditions.withstanding(induction.with_pipe(changed.pipe)), conditions.NO_TOUCHING]
    else:
        places_km = layouts[-1]
        changed = cut_at(places_km)
        wording = phrase("Insulating joints in even steps, of which up to {count} were tried.", count=most)
        details = []
    yield _measure(JOINTS, induction.case, changed, places_km, wording, details)


def _evenly_spaced(induced: PipeInduction, count: int) -> list[float]:
    """Returns the places of so many new joints. One at an earth is moved, and one at a joint is dropped."""
    pipe = induced.pipe
    taken_km = [*pipe.joints_km, 0, induced.length_km]
    places_km: list[float] = []
    for number in range(1, count + 1):
        km = round(induced.length_km * number / (count + 1), _DECIMALS)
        while any(are_too_close(earth.at_km, km) for earth in pipe.earths):
            km = round(km + _AWAY_KM, _DECIMALS)
        if km < induced.length_km and not any(are_too_close(km, other) for other in taken_km + places_km):
            places_km.append(km)
    return places_km


def _measure(
    kind: str,
    case: InterferenceCase,
    changed: PipeInduction,
    places_km: list[float],
    wording: Phrase,
    details: list[Phrase],
) -> Measure:
    offered = measure(kind, Stresses.on_pipe(changed, case.target), wording, *details)
    return offered.model_copy(update={"at_km": sorted(places_km)})
