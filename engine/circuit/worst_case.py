"""The state of greatest admittance, found without multiplying out the states of a large site.

Clouds in parallel need only their convex hulls. Where a two-port stands before them, the hulls give an upper
bound, and branch and bound closes the gap by splitting clouds. Throughout, a choice is an array that names
one point in each cloud, and so one state of the circuit.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, assert_never

import numpy as np

from engine.arrays import Complexes, Indices
from engine.circuit.clouds import MOST_POINTS, Cloud, Terms, Through, clouds_in, only_cloud, terms_of, through
from engine.circuit.elements import TwoPort
from engine.circuit.outline import Outline, UnboundedError, outline_sum, outline_through
from engine.circuit.tree import Bus, State, Switch

TOLERANCE = 1e-5  # the relative gap between the bound and the best state at which a result is exact
# The search stops after this many splits times clouds. A count, not a time, so that a case has one answer.
EFFORT = 8000
_CLIMBING_ROUNDS = 2

_Points = complex | Complexes  # of one cloud: the one that is chosen, or all


@dataclass(frozen=True)
class WorstCase:
    """The state of the greatest admittance that was found, and a bound on all states."""

    state: State
    admittance: complex  # in that state
    ceiling: float  # no state's magnitude exceeds it

    @property
    def exact(self) -> bool:
        """Whether the search closed the gap, so that this state is the worst."""
        return self.ceiling <= abs(self.admittance) * (1 + TOLERANCE)


def greatest_admittance(
    bus: Bus, frequency_hz: float, most_points: int = MOST_POINTS, effort: int = EFFORT
) -> WorstCase:
    """The state in which the busbar draws the most current at this frequency."""
    return _greatest(terms_of(bus, frequency_hz, most_points), effort)


def greatest_through(mapping: TwoPort, terms: Terms, effort: int = EFFORT) -> WorstCase:
    """The greatest magnitude of any Möbius map of a busbar's admittance, such as a ratio of voltages."""
    return _greatest([through(mapping, terms)], effort)


def _greatest(terms: Terms, effort: int) -> WorstCase:
    cloud = only_cloud(terms)
    if cloud is None:
        return _BranchAndBound(terms).run(effort)
    magnitudes = np.abs(cloud.points)
    greatest = int(magnitudes.argmax())
    return WorstCase(cloud.state(greatest), complex(cloud.points[greatest]), float(magnitudes[greatest]))


def enclosure(terms: Terms) -> Complexes:
    """The corners of a convex polygon around every state. Raises `UnboundedError` at a resonance."""
    outlines = (cloud.outline for cloud in clouds_in(terms))
    return _outline(terms, outlines).corners


@dataclass(frozen=True)
class _Part:
    """Some of a cloud's points, with their convex hull."""

    members: Indices
    outline: Outline

    @classmethod
    def of(cls, cloud: Cloud, members: Indices) -> "_Part":
        return cls(members, Outline.around(cloud.points, members))

    @classmethod
    def whole(cls, cloud: Cloud) -> "_Part":
        return cls(np.arange(len(cloud.points)), cloud.outline)


class _Region(NamedTuple):
    """The states that take their points from one part of each cloud. The first two fields order the queue."""

    minus_ceiling: float  # the highest bound comes first
    minus_serial: int  # among equal bounds the newest comes first, which reaches single states soonest
    parts: list[_Part]
    first: Indices  # the bound lies between these two choices
    second: Indices


class _BranchAndBound:
    """Splits the region with the highest bound, until no bound is above the best state that it has seen."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.clouds = list(clouds_in(terms))
        self.best = np.zeros(len(self.clouds), dtype=np.intp)
        self.best_magnitude = -1.0
        self.queue: list[_Region] = []
        self.serial = itertools.count()

    def run(self, effort: int) -> WorstCase:
        """The result once the gap is closed or the effort is spent."""
        self._queue([_Part.whole(cloud) for cloud in self.clouds])
        for split in range(effort // len(self.clouds)):
            if self._ceiling() <= self.best_magnitude * (1 + TOLERANCE):
                break
            region = heapq.heappop(self.queue)
            # Climbing is dear, so only splits 0, 1, 2, 4, 8, … do it.
            if split.bit_count() <= 1:
                self._climb(region.first.copy())
            for half in self._halves(region):
                self._queue(half)
        return WorstCase(self._state(self.best), self._admittance(self.best), self._ceiling())

    def _ceiling(self) -> float:
        highest_bound = -self.queue[0].minus_ceiling if self.queue else 0
        return max(self.best_magnitude, highest_bound)

    def _queue(self, parts: list[_Part]) -> None:
        """Bound the states of these parts, and queue them if they may hold one that beats the best."""
        try:
            outline = _outline(self.terms, (part.outline for part in parts))
        except UnboundedError:
            ceiling = math.inf
            first = second = np.array([part.members[0] for part in parts])
        else:
            top = int(np.argmax(np.abs(outline.corners)))
            ceiling = float(np.abs(outline.corners[top]))
            first, second = map(np.array, outline.choices(top))
        self._keep_if_best(first)
        self._keep_if_best(second)
        if ceiling > self.best_magnitude and any(len(part.outline.corners) > 1 for part in parts):
            heapq.heappush(self.queue, _Region(-ceiling, -next(self.serial), parts, first, second))

    def _halves(self, region: _Region) -> Iterator[list[_Part]]:
        """Cut a cloud between the two points that the bound lies between, or else the widest cloud."""
        parts = region.parts
        ends = [
            (cloud.points[first], cloud.points[second])
            for cloud, first, second in zip(self.clouds, region.first, region.second, strict=True)
        ]
        if all(one == other for one, other in ends):
            ends = [_far_apart(part.outline.corners) for part in parts]
        chosen = int(np.argmax([abs(one - other) for one, other in ends]))
        one, other = ends[chosen]
        cloud = self.clouds[chosen]
        members = parts[chosen].members
        is_nearer_to_one = ((cloud.points[members] - one) / (other - one)).real < 0.5
        for half in (members[is_nearer_to_one], members[~is_nearer_to_one]):
            yield [*parts[:chosen], _Part.of(cloud, half), *parts[chosen + 1 :]]

    def _climb(self, choice: Indices) -> None:
        """Improve one cloud at a time. A good state found early spares most of the splitting."""
        points = self._points_of(choice)
        for _ in range(_CLIMBING_ROUNDS):
            for free, cloud in enumerate(self.clouds):
                points[free] = cloud.points
                choice[free] = np.argmax(np.abs(_total(self.terms, iter(points))))
                points[free] = cloud.points.item(choice[free])
        self._keep_if_best(choice)

    def _keep_if_best(self, choice: Indices) -> None:
        magnitude = float(np.abs(self._admittance(choice)))
        if magnitude > self.best_magnitude:
            self.best = choice
            self.best_magnitude = magnitude

    def _admittance(self, choice: Indices) -> complex:
        return complex(_total(self.terms, iter(self._points_of(choice))))

    def _points_of(self, choice: Indices) -> list[_Points]:
        return [cloud.points.item(index) for cloud, index in zip(self.clouds, choice.tolist(), strict=True)]

    def _state(self, choice: Indices) -> State:
        state: dict[Switch, int] = {}
        for cloud, index in zip(self.clouds, choice, strict=True):
            state.update(cloud.state(int(index)))
        return state


def _outline(terms: Terms, outlines: Iterator[Outline]) -> Outline:
    """The outline of the terms' sum. `outlines` has one for each cloud, in the order of `clouds_in`."""
    summands = []
    for term in terms:
        match term:
            case Cloud():
                summands.append(next(outlines))
            case Through():
                summands.append(outline_through(term.port, _outline(term.terms, outlines)))
            case _:
                assert_never(term)
    return outline_sum(summands)


def _total(terms: Terms, points: Iterator[_Points]) -> _Points:
    """The sum of the terms. `points` follows the order of `clouds_in`, and has all of one cloud at most."""
    chosen, free = 0j, None
    for term in terms:
        summand = next(points) if isinstance(term, Cloud) else _total_through(term, points)
        if isinstance(summand, complex):
            chosen += summand
        else:
            free = summand
    return chosen if free is None else chosen + free


def _total_through(term: Through, points: Iterator[_Points]) -> _Points:
    far = _total(term.terms, points)
    near: Complexes = term.port.input_admittance(np.atleast_2d(far))[0]
    return near.item() if isinstance(far, complex) else near


def _far_apart(corners: Complexes) -> tuple[complex, complex]:
    """Two corners that are about as far apart as any."""
    one = corners[np.argmax(np.abs(corners - corners[0]))]
    return one, corners[np.argmax(np.abs(corners - one))]
