"""A circuit as a tree of busbars, and its admittance in one state or in all of them.

A `Bus` holds members in parallel. A member is a `Switch`, which draws current, or a `Branch`, which leads
through a series element to the next `Bus`. A `State` gives each switch one of its positions.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.places import Place
from engine.circuit.elements import TwoPort
from engine.circuit.memo import Sharing


@dataclass(frozen=True, eq=False)
class Switch:
    """Equipment that takes one of several positions, whatever the rest does. The last is fully on.

    Its admittance in a position is a weighted sum of a few parts. A load, for example, has one part, the
    admittance of 1 kW, and the weight of each position is its power in kW.
    """

    place: Place | None  # None for what stands in for the grid
    parts: Callable[[Floats], Complexes]  # frequencies × parts
    weights: Floats | None  # positions × parts; None where each part is a position
    levels: Sequence[float]  # what each position means: kW, machines running, or a bit for each step
    delta_pairs: Sequence[int] = ()  # if it is unbalanced, each part's pair of phases: 0 is L1-L2
    stands_for: "Node | None" = None  # a subtree whose states are this switch's positions

    @classmethod
    def fixed(cls, admittance: Callable[[Floats], Complexes]) -> "Switch":
        """An admittance that is always on, and that belongs to no element of the case."""
        return cls(
            place=None,
            parts=lambda frequency_hz: admittance(frequency_hz)[:, None],
            weights=np.ones((1, 1)),
            levels=[1],
        )

    @property
    def state_count(self) -> int:
        return len(self.levels)

    @property
    def amounts(self) -> Floats | None:
        """The multiple of its one part in each position, or None if it is not made of one part."""
        if self.weights is None or self.weights.shape[1] > 1:
            return None
        return self.weights[:, 0]

    def admittances(self, frequency_hz: Floats, positions: list[int] | slice = slice(None)) -> Complexes:
        """Its admittance in these positions, or in all of them: frequencies × positions."""
        parts = self.parts(frequency_hz)
        if self.weights is None:
            return np.asarray(parts[:, positions])
        return np.asarray(parts @ self.weights[positions].T)


@dataclass(frozen=True, eq=False)
class Branch:
    """A series element, such as a transformer, with the busbar at its lower end."""

    place: Place | None
    port: Callable[[Floats], TwoPort]  # the element at the given frequencies
    below: "Bus"
    sharing: Sharing | None = None  # without it, nothing that is calculated of the branch is kept

    @property
    def state_count(self) -> int:
        return self.below.state_count


@dataclass(frozen=True, eq=False)
class Bus:
    """A busbar, whose members are in parallel. Without members it is an open circuit."""

    members: tuple[Switch | Branch, ...]

    @cached_property
    def state_count(self) -> int:
        return math.prod(member.state_count for member in self.members)

    @cached_property
    def switches(self) -> list[Switch]:
        """Every switch on the busbar or below it, in the order of the case."""
        return [switch for member in self.members for switch in switches(member)]


Node = Switch | Branch | Bus
State = Mapping[Switch, int]  # the position of each switch


def switches(node: Node) -> Sequence[Switch]:
    """Every switch in this part of the circuit, in the order of the case."""
    match node:
        case Switch():
            return [node]
        case Branch():
            return node.below.switches
        case Bus():
            return node.switches
        case _:
            assert_never(node)


def branches(bus: Bus) -> Iterator[Branch]:
    """Every branch below this busbar, at any depth, in the order of the case."""
    for member in bus.members:
        if isinstance(member, Branch):
            yield member
            yield from branches(member.below)


def fully_on(node: Node) -> State:
    """The state in which all equipment runs at its full power."""
    return {switch: switch.state_count - 1 for switch in switches(node)}


def admittance_table(node: Node, frequency_hz: Floats) -> Complexes:
    """The admittance in every state: frequencies × states. `state_at` tells the state of a column."""
    match node:
        case Switch():
            return node.admittances(frequency_hz)
        case Branch():
            return node.port(frequency_hz).input_admittance(admittance_table(node.below, frequency_hz))
        case Bus():
            return _bus_table(node, frequency_hz)
        case _:
            assert_never(node)


def _bus_table(bus: Bus, frequency_hz: Floats) -> Complexes:
    if not bus.members:
        return np.zeros((len(frequency_hz), 1), dtype=np.complex128)
    table = admittance_table(bus.members[0], frequency_hz)
    for member in bus.members[1:]:
        table = in_parallel(table, admittance_table(member, frequency_hz))
    return table


def in_parallel(one: Complexes, other: Complexes) -> Complexes:
    """The sum of two tables of admittances in each pair of their states. The other's state runs fastest."""
    return (one[:, :, None] + other[:, None, :]).reshape(len(one), -1)


def state_at(node: Node, column: int) -> State:
    """The state of a column of `admittance_table`, whose number has one digit for each switch."""
    state = {}
    for switch in reversed(switches(node)):
        column, position = divmod(column, switch.state_count)
        state[switch] = position
    return state


def admittance_in(node: Node, states: Sequence[State], frequency_hz: Floats) -> Complexes:
    """The admittance in the given states only: frequencies × states."""
    match node:
        case Switch():
            return node.admittances(frequency_hz, [state[node] for state in states])
        case Branch():
            return node.port(frequency_hz).input_admittance(admittance_in(node.below, states, frequency_hz))
        case Bus():
            total = np.zeros((len(frequency_hz), len(states)), dtype=np.complex128)
            for member in node.members:
                total += admittance_in(member, states, frequency_hz)
            return total
        case _:
            assert_never(node)


def route_to(bus: Bus, branch: Branch) -> list[tuple[Branch, Bus]]:
    """The branches from `bus` down to `branch`, each with what hangs beside it. Empty if it is not there."""
    for member in bus.members:
        if not isinstance(member, Branch):
            continue
        rest = route_to(member.below, branch)
        if rest or member is branch:
            beside = Bus(tuple(other for other in bus.members if other is not member))
            return [(member, beside), *rest]
    return []


def looking_up(route: Sequence[tuple[Branch, Bus]], behind: Bus | None) -> Bus | None:
    """The circuit that the lower end of a route sees above it, which is the route turned round.

    `behind` is what lies beyond the route's start. There and in the result, None is a short circuit.
    """
    for branch, beside in route:
        if behind is None:  # it also shorts what hangs beside the branch
            behind = Bus((Switch.fixed(partial(_shorted_admittance, branch)),))
        else:
            above = Bus(beside.members + behind.members)
            behind = Bus((Branch(branch.place, branch.port, above),))
    return behind


def _shorted_admittance(branch: Branch, frequency_hz: Floats) -> Complexes:
    return 1 / branch.port(frequency_hz).shorted
