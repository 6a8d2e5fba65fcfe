"""A circuit as a tree of busbars, and its admittance in one state or in all of them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.places import Place
from engine.circuit.elements import TwoPort


@dataclass(frozen=True, eq=False)
class Switch:
    """Equipment that takes one of several positions, whatever the rest does. The last is fully on."""

    place: Place | None  # None for what stands in for the grid
    parts: Callable[[Floats], Complexes]  # frequencies × parts
    weights: Floats | None  # positions × parts; None where each part is a position
    levels: Sequence[float]  # what each position means: kW, machines running, or a bit for each step
    delta_pairs: Sequence[int] = ()  # if it is unbalanced, each part's pair of phases: 0 is L1-L2
    stands_for: "Node | None" = None  # a subtree whose states are this switch's positions

    @classmethod
    def fixed(cls, admittance: Callable[[Floats], Complexes]) -> "Switch":
        return cls(None, lambda frequency_hz: admittance(frequency_hz)[:, None], np.ones((1, 1)), [1])

    @property
    def state_count(self) -> int:
        return len(self.levels)

    def admittances(self, frequency_hz: Floats, positions: list[int] | slice = slice(None)) -> Complexes:
        parts = self.parts(frequency_hz)
        return np.asarray(parts[:, positions] if self.weights is None else parts @ self.weights[positions].T)


@dataclass(frozen=True, eq=False)
class Branch:
    place: Place | None
    port: Callable[[Floats], TwoPort]
    below: "Bus"

    @property
    def state_count(self) -> int:
        return self.below.state_count


@dataclass(frozen=True, eq=False)
class Bus:
    members: tuple[Switch | Branch, ...]

    @cached_property
    def state_count(self) -> int:
        return math.prod(member.state_count for member in self.members)


Node = Switch | Branch | Bus
State = Mapping[Switch, int]


def switches(node: Node) -> Iterator[Switch]:
    if isinstance(node, Switch):
        yield node
    elif isinstance(node, Branch):
        yield from switches(node.below)
    else:
        for member in node.members:
            yield from switches(member)


def fully_on(node: Node) -> State:
    return {switch: switch.state_count - 1 for switch in switches(node)}


def admittance_table(node: Node, frequency_hz: Floats) -> Complexes:
    """Frequencies × all states. `state_at` names a column."""
    if isinstance(node, Switch):
        return node.admittances(frequency_hz)
    if isinstance(node, Branch):
        return node.port(frequency_hz).input_admittance(admittance_table(node.below, frequency_hz))
    if not node.members:
        return np.zeros((len(frequency_hz), 1), dtype=np.complex128)
    table = admittance_table(node.members[0], frequency_hz)
    for member in node.members[1:]:
        added = admittance_table(member, frequency_hz)
        table = (table[:, :, None] + added[:, None, :]).reshape(len(frequency_hz), -1)
    return table


def state_at(node: Node, column: int) -> State:
    state = {}
    for switch in reversed(list(switches(node))):
        column, state[switch] = divmod(column, switch.state_count)
    return state


def admittance_in(node: Node, states: Sequence[State], frequency_hz: Floats) -> Complexes:
    """Frequencies × the given states."""
    if isinstance(node, Switch):
        return node.admittances(frequency_hz, [state[node] for state in states])
    if isinstance(node, Branch):
        return node.port(frequency_hz).input_admittance(admittance_in(node.below, states, frequency_hz))
    total = np.zeros((len(frequency_hz), len(states)), dtype=np.complex128)
    for member in node.members:
        total += admittance_in(member, states, frequency_hz)
    return total


def looking_up(route: Sequence[tuple[Branch, Bus]], behind: Bus | None) -> Bus | None:
    """What the end of a route sees above it. `behind` lies beyond its start; None is a short circuit."""
    for branch, beside in route:
        if behind is None:
            behind = Bus((Switch.fixed(partial(_shorted_admittance, branch)),))
        else:
            behind = Bus((Branch(branch.place, branch.port, Bus(beside.members + behind.members)),))
    return behind


def route_to(bus: Bus, branch: Branch) -> list[tuple[Branch, Bus]]:
    """The branches from `bus` down to `branch`, each with what hangs beside it. Empty if it is not there."""
    for member in bus.members:
        if not isinstance(member, Branch):
            continue
        rest = route_to(member.below, branch)
        if rest or member is branch:
            return [(member, Bus(tuple(other for other in bus.members if other is not member))), *rest]
    return []


def branches(bus: Bus) -> Iterator[Branch]:
    for member in bus.members:
        if isinstance(member, Branch):
            yield member
            yield from branches(member.below)


def _shorted_admittance(branch: Branch, frequency_hz: Floats) -> Complexes:
    return 1 / branch.port(frequency_hz).shorted
