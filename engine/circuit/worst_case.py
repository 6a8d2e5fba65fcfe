"""The state of greatest admittance, found without multiplying out the states of a large site.

Clouds in parallel need only their convex hulls. Where a two-port stands before them, the hulls give an upper
bound, and branch and bound closes the gap by splitting clouds.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Indices
from engine.circuit.clouds import MOST_POINTS, Cloud, Terms, clouds_in, terms_of, through
from engine.circuit.elements import TwoPort
from engine.circuit.outline import Outline, UnboundedError, hull_indices, outline_sum, outline_through
from engine.circuit.tree import Bus, State

TOLERANCE = 1e-5
# The search stops after this many splits times clouds. A count, not a time, so that a case has one answer.
EFFORT = 8000


@dataclass(frozen=True)
class WorstCase:
    state: State
    admittance: complex  # in that state
    ceiling: float  # no state's magnitude exceeds it

    @property
    def exact(self) -> bool:
        return self.ceiling <= abs(self.admittance) * (1 + TOLERANCE)


@dataclass(frozen=True)
class _Part:
    """Some of a cloud's points."""

    members: Indices
    outline: Outline

    @classmethod
    def of(cls, cloud: Cloud, members: Indices) -> "_Part":
        corners = members[hull_indices(cloud.points[members])]
        return cls(members, Outline(cloud.points[corners], corners[:, None], corners[:, None]))


def greatest_admittance(
    bus: Bus, frequency_hz: float, most_points: int = MOST_POINTS, effort: int = EFFORT
) -> WorstCase:
    return _BranchAndBound(terms_of(bus, frequency_hz, most_points)).run(effort)


def greatest_through(mapping: TwoPort, terms: Terms, effort: int = EFFORT) -> WorstCase:
    """The greatest magnitude of any Möbius map of a busbar's admittance, such as a ratio of voltages."""
    return _BranchAndBound([through(mapping, terms)]).run(effort)


def enclosure(terms: Terms) -> Complexes:
    """The corners of a convex polygon around every state. Raises `UnboundedError` at a resonance."""
    parts = (_Part.of(cloud, np.arange(len(cloud.points))) for cloud in clouds_in(terms))
    return _outline(terms, (part.outline for part in parts)).corners


class _BranchAndBound:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.clouds = list(clouds_in(terms))
        self.best = np.zeros(len(self.clouds), dtype=np.intp)
        self.best_magnitude = -1.0
        self.queue: list[tuple[float, int, list[_Part], Indices, Indices]] = []
        self.serial = itertools.count()

    def run(self, effort: int) -> WorstCase:
        self._bound([_Part.of(cloud, np.arange(len(cloud.points))) for cloud in self.clouds])
        for split in range(effort // len(self.clouds)):
            if self._ceiling() <= self.best_magnitude * (1 + TOLERANCE):
                break
            _, _, parts, first, second = heapq.heappop(self.queue)
            # Climbing is dear, so only splits 0, 1, 2, 4, 8, … do it.
            if split & (split - 1) == 0:
                self._climb(first.copy())
            for narrower in self._split(parts, first, second):
                self._bound(narrower)
        state = {
            switch: position
            for cloud, index in zip(self.clouds, self.best, strict=True)
            for switch, position in cloud.state(int(index)).items()
        }
        return WorstCase(state, complex(self._admittances(self.best)[0]), self._ceiling())

    def _ceiling(self) -> float:
        return max(self.best_magnitude, -self.queue[0][0] if self.queue else 0)

    def _bound(self, parts: list[_Part]) -> None:
        try:
            outline = _outline(self.terms, (part.outline for part in parts))
        except UnboundedError:
            ceiling = math.inf
            first = second = np.array([part.members[0] for part in parts])
        else:
            top = int(np.argmax(np.abs(outline.corners)))
            ceiling = float(np.abs(outline.corners[top]))
            first, second = outline.first[top].copy(), outline.second[top].copy()
        self._offer(first)
        self._offer(second)
        if ceiling > self.best_magnitude and any(len(part.outline.corners) > 1 for part in parts):
            # Among equal bounds the newest comes first, which reaches single states soonest.
            heapq.heappush(self.queue, (-ceiling, -next(self.serial), parts, first, second))

    def _split(self, parts: list[_Part], first: Indices, second: Indices) -> Iterator[list[_Part]]:
        """Cut a cloud between the two points that the bound lies between, or else the widest cloud."""
        ends = [(c.points[a], c.points[b]) for c, a, b in zip(self.clouds, first, second, strict=True)]
        if all(one == other for one, other in ends):
            ends = [_far_apart(part.outline.corners) for part in parts]
        chosen = int(np.argmax([abs(one - other) for one, other in ends]))
        one, other = ends[chosen]
        cloud, members = self.clouds[chosen], parts[chosen].members
        nearer = ((cloud.points[members] - one) / (other - one)).real < 0.5
        for half in (members[nearer], members[~nearer]):
            yield [*parts[:chosen], _Part.of(cloud, half), *parts[chosen + 1 :]]

    def _climb(self, choice: Indices) -> None:
        """Improve one cloud at a time. A good state found early spares most of the splitting."""
        for _ in range(2):
            for free in range(len(self.clouds)):
                choice[free] = np.argmax(np.abs(self._admittances(choice, free)))
        self._offer(choice)

    def _offer(self, choice: Indices) -> None:
        magnitude = float(np.abs(self._admittances(choice)[0]))
        if magnitude > self.best_magnitude:
            self.best, self.best_magnitude = choice, magnitude

    def _admittances(self, choice: Indices, free: int | None = None) -> Complexes:
        """Of the chosen state, or of all points of the `free` cloud with the others as chosen."""
        points = (
            cloud.points if number == free else cloud.points[index : index + 1]
            for number, (cloud, index) in enumerate(zip(self.clouds, choice, strict=True))
        )
        return _total(self.terms, points)


def _outline(terms: Terms, outlines: Iterator[Outline]) -> Outline:
    return outline_sum(
        [
            next(outlines)
            if isinstance(term, Cloud)
            else outline_through(term.port, _outline(term.terms, outlines))
            for term in terms
        ]
    )


def _total(terms: Terms, points: Iterator[Complexes]) -> Complexes:
    values = [
        next(points)
        if isinstance(term, Cloud)
        else term.port.input_admittance(_total(term.terms, points)[None])[0]
        for term in terms
    ]
    values.sort(key=len)
    return sum(values[1:], values[0])


def _far_apart(corners: Complexes) -> tuple[complex, complex]:
    one = corners[np.argmax(np.abs(corners - corners[0]))]
    return one, corners[np.argmax(np.abs(corners - one))]
