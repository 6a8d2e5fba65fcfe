"""The states of a branch that can be outermost, which spares `reach` most of the others.

A plain switch adds multiples of one admittance. The states of several such switches on a busbar fill a
polygon with two opposite edges for each switch. The **rim** are its corners, and the states on those edges
that face the pole of the series element before the busbar.

That element turns circles through its pole into straight lines. So a state is outermost only if it is a
corner, or lies on a circle through the pole that has no state inside. Towards the pole, a state off the rim
is hemmed in by neighbours that are one step of one switch away. Between two such steps a and b, no empty
circle through it is wider than (|a| + |b|) / sin ∠(a, b). If the pole is further than that from all states,
for each pair of the switches, then no such circle reaches it, and the rim suffices.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.elements import TwoPort
from engine.circuit.tree import Branch, Switch

Shape = tuple[int, ...]  # the number of positions of each switch, the greatest first


def shape_of(branch: Branch) -> Shape | None:
    """The shape of a branch behind which are at least two switches, all of them plain. Any other has none."""
    members = branch.below.members
    if len(members) < 2 or not all(isinstance(each, Switch) and each.amounts is not None for each in members):
        return None
    return tuple(sorted((member.state_count for member in members), reverse=True))


def outermost_candidates(
    branches: Sequence[Branch], frequency_hz: Floats
) -> Iterator[tuple[Indices, Complexes]]:
    """Groups of rows, each with the admittances that can be outermost in those rows: rows × states.

    The branches have one shape. A row is one of them at one frequency, and the frequency runs fastest.
    """
    ports = [branch.port(frequency_hz) for branch in branches]
    port = TwoPort(np.hstack([each.shorted for each in ports]), np.hstack([each.opened for each in ports]))
    switches = _Switches.behind(branches, frequency_hz)
    for rows, at_busbar in _candidates_at_busbar(switches, pole=-1 / port.shorted):
        yield rows, port.rows(rows).input_admittance(at_busbar)


def _candidates_at_busbar(switches: "_Switches", pole: Complexes) -> Iterator[tuple[Indices, Complexes]]:
    """For each row the first that suffices: the rim of all switches, the rim of two, or all states.

    The second helps where a small switch leads nearly the same way as another, which gives wide circles.
    """
    distance = switches.least_distance_from(pole)
    is_open = np.ones(len(pole), dtype=bool)
    for count in sorted({len(switches.amounts), 2}, reverse=True):
        largest, others = switches.part(slice(count)), switches.part(slice(count, None))
        rows = np.flatnonzero(is_open & (distance > largest.widest_circle()))
        if len(rows):
            is_open[rows] = False
            beside = others.part(rows=rows).all_states()
            yield rows, largest.part(rows=rows).rims(beside, pole[rows])
    rows = np.flatnonzero(is_open)
    if len(rows):
        yield rows, switches.part(rows=rows).all_states()


class _Switches(NamedTuple):
    """Plain switches on a busbar. Each row is another busbar, or another frequency."""

    amounts: list[Floats]  # for each switch the multiples that it can take, ascending: rows × positions
    units: Complexes  # the admittance of which they are multiples: switches × rows
    steps: Floats  # the greatest difference between neighbouring amounts: switches × rows

    @classmethod
    def behind(cls, branches: Sequence[Branch], frequency_hz: Floats) -> "_Switches":
        """Those of branches of one shape, in the order of that shape."""
        amounts, units, steps = [], [], []
        for counterparts in zip(*map(_largest_first, branches), strict=True):
            ascending = np.sort([switch.amounts for switch in counterparts if switch.amounts is not None])
            amounts.append(ascending.repeat(len(frequency_hz), axis=0))
            steps.append(np.diff(ascending).max(axis=1, initial=0).repeat(len(frequency_hz)))
            units.append(np.concatenate([switch.parts(frequency_hz)[:, 0] for switch in counterparts]))
        return cls(amounts, np.array(units), np.array(steps))

    def part(self, switches: slice = slice(None), rows: Indices | slice = slice(None)) -> "_Switches":
        """Some of the switches, in some of the rows."""
        amounts = [each[rows] for each in self.amounts[switches]]
        return _Switches(amounts, self.units[switches, rows], self.steps[switches, rows])

    def all_states(self) -> Complexes:
        """The admittance in every state: rows × states."""
        row_count = self.units.shape[1]
        states = np.zeros((row_count, 1), dtype=np.complex128)
        for amounts, unit in zip(self.amounts, self.units, strict=True):
            states = (states[:, None] + (amounts * unit[:, None])[..., None]).reshape(row_count, -1)
        return states

    def rims(self, beside: Complexes, pole: Complexes) -> Complexes:
        """The admittances on the rim, together with each of those that are `beside` it: rows × states.

        Along an edge, one switch takes each of its positions, and all others stand as far out as they can.
        """
        lowest, highest = self._ends()
        from_centre = (pole - (lowest + highest).sum(axis=0) / 2)[:, None] - beside
        states = []
        for switch, (amounts, unit) in enumerate(zip(self.amounts, self.units, strict=True)):
            others = np.arange(len(self.units)) != switch
            leads_left = (unit.conj() * self.units[others]).imag > 0
            left_edge = np.where(leads_left, highest[others], lowest[others]).sum(axis=0)[:, None] + beside
            right_edge = np.where(leads_left, lowest[others], highest[others]).sum(axis=0)[:, None] + beside
            pole_is_left = (unit.conj()[:, None] * from_centre).imag > 0
            near_edge = np.where(pole_is_left, left_edge, right_edge)
            far_edge = np.where(pole_is_left, right_edge, left_edge)
            along = (amounts * unit[:, None])[:, None]
            states += [near_edge[..., None] + along, far_edge[..., None] + along[..., [0, -1]]]
        return np.concatenate(states, axis=2).reshape(len(pole), -1)

    def widest_circle(self) -> Floats:
        """For each row, a bound on the diameter of an empty circle from the pole to a state off the rim."""
        sizes = np.abs(self.units)
        steps = sizes * self.steps
        one, other = np.nonzero(np.tri(len(self.units), k=-1))
        with np.errstate(divide="ignore", invalid="ignore"):  # parallel switches give no bound
            sines = np.abs((self.units[one].conj() * self.units[other]).imag) / (sizes[one] * sizes[other])
            return np.asarray(((steps[one] + steps[other]) / sines).max(axis=0))

    def least_distance_from(self, pole: Complexes) -> Floats:
        """For each row, a distance from the pole within which there is no state.

        It is the widest gap between pole and polygon, seen across each edge and from the polygon's centre.
        """
        lowest, highest = self._ends()
        from_centre = pole - (lowest + highest).sum(axis=0) / 2
        onto_directions = np.vstack([1j * self.units, from_centre]).conj()
        half_widths = np.abs((onto_directions[:, None] * (highest - lowest)).real).sum(axis=1) / 2
        with np.errstate(divide="ignore", invalid="ignore"):
            gaps = (np.abs((onto_directions * from_centre).real) - half_widths) / np.abs(onto_directions)
        return np.asarray(gaps.max(axis=0))

    def _ends(self) -> tuple[Complexes, Complexes]:
        """Each switch's admittance with its least and with its greatest amount: switches × rows."""
        least = np.array([each[:, 0] for each in self.amounts])
        greatest = np.array([each[:, -1] for each in self.amounts])
        return least * self.units, greatest * self.units


def _largest_first(branch: Branch) -> list[Switch]:
    members = sorted(branch.below.members, key=lambda member: -member.state_count)
    return [member for member in members if isinstance(member, Switch)]
