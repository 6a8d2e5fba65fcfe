"""A circuit at one frequency, with every part that is small enough multiplied out into a cloud of states.

The admittance of a busbar is a sum of terms. A term is a `Cloud`, which lists its possible admittances as
points, or a `Through`, whose points would be too many to list.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Indices
from engine.circuit.elements import TwoPort
from engine.circuit.outline import Outline
from engine.circuit.tree import Branch, Bus, State, Switch, switches

MOST_POINTS = 1 << 16
_DIGITS_OF_EQUAL_POINTS = 14  # points that agree to this many digits of the largest are one point


@dataclass(frozen=True, eq=False)
class Cloud:
    """The admittances that a group of switches can have together, each with a state that gives it."""

    points: Complexes
    switches: tuple[Switch, ...]
    positions: Indices  # points × switches
    original: "Cloud | None" = None  # of an equal branch, whose points these are

    @cached_property
    def outline(self) -> Outline:
        """The convex hull of the points."""
        if self.original:
            return self.original.outline
        return Outline.around(self.points, np.arange(len(self.points)))

    def state(self, index: int) -> State:
        """The positions of the cloud's switches at one of its points."""
        return dict(zip(self.switches, self.positions[index].tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Through:
    """A two-port before several terms in parallel, which have too many states to multiply out."""

    port: TwoPort
    terms: "Terms"


Terms = list[Cloud | Through]


def terms_of(bus: Bus, frequency_hz: float, most_points: int = MOST_POINTS) -> Terms:
    """One term for each member of a busbar. Its admittance is the sum of one point from each term."""
    if not bus.members:
        return [_open_circuit()]
    frequency = np.array([frequency_hz])
    terms: Terms = []
    for member in bus.members:
        match member:
            case Switch():
                positions = np.arange(member.state_count)[:, None]
                terms.append(Cloud(member.admittances(frequency)[0], (member,), positions))
            case Branch():
                terms.append(_term_of(member, frequency_hz, most_points))
            case _:
                assert_never(member)
    return terms


def _term_of(branch: Branch, frequency_hz: float, most_points: int) -> Cloud | Through:
    """A branch's term. If it is a cloud, that of an equal branch serves, with this one's switches."""
    if branch.sharing is None:
        return _new_term(branch, frequency_hz, most_points)
    key = branch.sharing.make, frequency_hz, most_points
    known: tuple[Branch, Cloud] | None = branch.sharing.memo.recall(key)
    if known is None:
        term = _new_term(branch, frequency_hz, most_points)
        if isinstance(term, Cloud):
            branch.sharing.memo.keep(key, (branch, term), term.points.nbytes + term.positions.nbytes)
        return term
    twin, cloud = known
    if twin is branch:
        return cloud
    own_switch = dict(zip(switches(twin), switches(branch), strict=True))
    return Cloud(cloud.points, tuple(own_switch[each] for each in cloud.switches), cloud.positions, cloud)


def _new_term(branch: Branch, frequency_hz: float, most_points: int) -> Cloud | Through:
    below = merged(terms_of(branch.below, frequency_hz, most_points), most_points)
    return through(branch.port(np.array([frequency_hz])), below)


def clouds_in(terms: Terms) -> Iterator[Cloud]:
    """Every cloud of the terms, also those behind two-ports, depth first."""
    for term in terms:
        match term:
            case Cloud():
                yield term
            case Through():
                yield from clouds_in(term.terms)
            case _:
                assert_never(term)


def only_cloud(terms: Terms) -> Cloud | None:
    """The cloud that holds every state of the terms, if they are multiplied out that far."""
    first = terms[0]
    return first if len(terms) == 1 and isinstance(first, Cloud) else None


def through(port: TwoPort, terms: Terms) -> Cloud | Through:
    """The terms as they are seen through a two-port. A single cloud stays a cloud."""
    cloud = only_cloud(terms)
    if cloud is None:
        return Through(port, terms)
    return Cloud(port.input_admittance(cloud.points[None])[0], cloud.switches, cloud.positions)


def merged(terms: Terms, most_points: int = MOST_POINTS) -> Terms:
    """The same terms with their clouds multiplied out, the smallest first, up to `most_points` in each."""
    given = [term for term in terms if isinstance(term, Cloud)]
    others = [term for term in terms if not isinstance(term, Cloud)]
    clouds: list[Cloud] = []
    for cloud in sorted(given, key=lambda each: len(each.points)):
        if clouds and len(clouds[-1].points) * len(cloud.points) <= most_points:
            clouds[-1] = _in_parallel(clouds[-1], cloud)
        else:
            clouds.append(cloud)
    return [*clouds, *others]


def _open_circuit() -> Cloud:
    return Cloud(np.zeros(1, dtype=np.complex128), (), np.zeros((1, 0), dtype=np.intp))


def _in_parallel(one: Cloud, other: Cloud) -> Cloud:
    """The cloud of the distinct sums of a point from each."""
    sums = (one.points[:, None] + other.points).ravel()
    distinct = _first_of_each_value(sums)
    in_one, in_other = np.divmod(distinct, len(other.points))
    positions = np.concatenate([one.positions.take(in_one, 0), other.positions.take(in_other, 0)], axis=1)
    return Cloud(sums[distinct], one.switches + other.switches, positions)


def _first_of_each_value(points: Complexes) -> Indices:
    """The index at which each distinct point first occurs, in the order of the points' values."""
    largest = np.abs(points).max() or 1
    digits = np.rint((points / largest).view(np.float64) * 10.0**_DIGITS_OF_EQUAL_POINTS).view(np.complex128)
    order = digits.argsort(kind="stable")
    ordered = digits[order]
    is_new = np.ones(len(points), dtype=bool)
    is_new[1:] = ordered[1:] != ordered[:-1]
    return order[is_new]
