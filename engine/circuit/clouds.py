"""A circuit at one frequency, with every part that is small enough multiplied out into a cloud of states."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Complexes, Indices
from engine.circuit.elements import TwoPort
from engine.circuit.tree import Branch, Bus, State, Switch

MOST_POINTS = 1 << 16


@dataclass(frozen=True, eq=False)
class Cloud:
    points: Complexes
    switches: tuple[Switch, ...]
    positions: Indices  # points × switches

    def state(self, index: int) -> State:
        return dict(zip(self.switches, self.positions[index].tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Through:
    """A two-port before several terms in parallel, too many states to multiply out."""

    port: TwoPort
    terms: "Terms"


Terms = list[Cloud | Through]


def terms_of(bus: Bus, frequency_hz: float, most_points: int = MOST_POINTS) -> Terms:
    """The admittance of the busbar is the sum of one point from each term."""
    frequency = np.array([frequency_hz])
    terms: Terms = []
    for member in bus.members:
        if isinstance(member, Branch):
            below = merged(terms_of(member.below, frequency_hz, most_points), most_points)
            terms.append(through(member.port(frequency), below))
        else:
            terms.append(Cloud(member.admittances(frequency)[0], (member,), np.c_[: member.state_count]))
    return terms or [Cloud(np.zeros(1, dtype=np.complex128), (), np.zeros((1, 0), dtype=np.intp))]


def clouds_in(terms: Terms) -> Iterator[Cloud]:
    for term in terms:
        if isinstance(term, Cloud):
            yield term
        else:
            yield from clouds_in(term.terms)


def through(port: TwoPort, terms: Terms) -> Cloud | Through:
    if len(terms) == 1 and isinstance(only := terms[0], Cloud):
        return Cloud(port.input_admittance(only.points[None])[0], only.switches, only.positions)
    return Through(port, terms)


def merged(terms: Terms, most_points: int = MOST_POINTS) -> Terms:
    """With as many clouds multiplied out as stay within that size."""
    clouds: list[Cloud] = []
    for cloud in sorted((term for term in terms if isinstance(term, Cloud)), key=lambda c: len(c.points)):
        if clouds and len(clouds[-1].points) * len(cloud.points) <= most_points:
            clouds[-1] = _product(clouds[-1], cloud)
        else:
            clouds.append(cloud)
    return [*clouds, *(term for term in terms if isinstance(term, Through))]


def _product(one: Cloud, other: Cloud) -> Cloud:
    sums = (one.points[:, None] + other.points).ravel()
    _, distinct = np.unique(np.round(sums / (np.abs(sums).max() or 1), 14), return_index=True)
    rows, columns = np.divmod(distinct, len(other.points))
    positions = np.hstack([one.positions[rows], other.positions[columns]])
    return Cloud(sums[distinct], one.switches + other.switches, positions)
