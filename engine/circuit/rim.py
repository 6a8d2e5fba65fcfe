"""The states of a branch that can be outermost, which spares `reach` most of the others.

A plain switch adds multiples of one admittance. The states of several such switches on a busbar fill a
polygon with two opposite edges for each switch, and those on the edges are their **rim**.

The series element before the busbar turns circles through its pole into straight lines. So a state is
outermost only if it is a corner of the polygon, or lies on a circle through the pole that has no state
inside. A state off the rim is surrounded by neighbours that are one step of one switch away. Between two such
steps a and b, no empty circle through it is wider than (|a| + |b|) / sin ∠(a, b). If the pole is further than
that from all states, for each pair of the switches, then no such circle reaches it, and the rim suffices.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.tree import Branch, Switch


def is_plain(branch: Branch) -> bool:
    """Whether all that is behind the branch are plain switches, and at least two."""
    members = branch.below.members
    return len(members) > 1 and all(isinstance(each, Switch) and each.amounts is not None for each in members)


def outermost_candidates(branch: Branch, frequency_hz: Floats) -> Iterator[tuple[Indices, Complexes]]:
    """Groups of rows of `frequency_hz`, with a plain branch's admittances that can be outermost there.

    The admittances are rows × states. Each row is in one group.
    """
    port = branch.port(frequency_hz)
    switches = _Switches.behind(branch, frequency_hz)
    for rows, at_busbar in _candidates_at_busbar(switches, pole=-1 / port.shorted):
        yield rows, port.rows(rows).input_admittance(at_busbar.T)


def _candidates_at_busbar(switches: "_Switches", pole: Complexes) -> Iterator[tuple[Indices, Complexes]]:
    """For each frequency the first that suffices: the whole rim, the rim of two switches, or all states.

    The second helps where a small switch leads nearly the same way as another, which gives wide circles.
    """
    distance = switches.least_distance_from(pole)
    is_open = np.ones(len(pole), dtype=bool)
    for count in sorted({len(switches.amounts), 2}, reverse=True):
        largest, others = switches.part(slice(count)), switches.part(slice(count, None))
        rows = np.flatnonzero(is_open & (distance > largest.widest_circle()))
        if len(rows):
            is_open[rows] = False
            yield rows, others.part(rows=rows).added_to(largest.part(rows=rows).rim())
    rows = np.flatnonzero(is_open)
    if len(rows):
        yield rows, switches.part(rows=rows).added_to(np.zeros((1, len(rows)), dtype=np.complex128))


@dataclass(frozen=True)
class _Switches:
    """Plain switches on one busbar."""

    amounts: list[Floats]  # for each switch the multiples that it can take, in ascending order
    units: Complexes  # the admittance of which they are multiples: switches × frequencies

    @classmethod
    def behind(cls, branch: Branch, frequency_hz: Floats) -> "_Switches":
        """Those of a plain branch, with the most positions first."""
        amounts, units = [], []
        for member in sorted(branch.below.members, key=lambda member: -member.state_count):
            if not isinstance(member, Switch) or member.amounts is None:
                raise TypeError("Only a plain branch has a rim.")
            amounts.append(np.sort(member.amounts))
            units.append(member.parts(frequency_hz)[:, 0])
        return cls(amounts, np.array(units))

    def part(self, switches: slice = slice(None), rows: Indices | slice = slice(None)) -> "_Switches":
        """Some of the switches, at some of the frequencies."""
        return _Switches(self.amounts[switches], self.units[switches, rows])

    def rim(self) -> Complexes:
        """The admittances on the rim: states × frequencies.

        Along an edge, one switch takes each of its positions, and all others stand as far out as they can.
        """
        lowest, highest = self._ends
        leads_left = self._cross_products > 0
        is_other = ~np.eye(len(self.amounts), dtype=bool)[..., None]
        edges = []
        for leads_outward in (leads_left, ~leads_left):
            others = (np.where(leads_outward, highest, lowest) * is_other).sum(axis=1)
            for switch, amounts in enumerate(self.amounts):
                edges.append(others[switch] + amounts[:, None] * self.units[switch])
        return np.vstack(edges)

    def added_to(self, admittances: Complexes) -> Complexes:
        """These admittances, of states × frequencies, beside each state of the switches."""
        for amounts, unit in zip(self.amounts, self.units, strict=True):
            admittances = (admittances + amounts[:, None, None] * unit).reshape(-1, len(unit))
        return admittances

    def widest_circle(self) -> Floats:
        """For each frequency, a bound on the diameter of an empty circle through a state off the rim."""
        sizes = np.abs(self.units)
        steps = sizes * np.array([[(each[1:] - each[:-1]).max(initial=0)] for each in self.amounts])
        one, other = np.nonzero(np.tri(len(self.amounts), k=-1))
        with np.errstate(divide="ignore", invalid="ignore"):  # parallel switches give no bound
            sines = np.abs(self._cross_products[one, other]) / (sizes[one] * sizes[other])
            return np.asarray(((steps[one] + steps[other]) / sines).max(axis=0))

    def least_distance_from(self, pole: Complexes) -> Floats:
        """For each frequency, a distance from the pole within which there is no state.

        It is the widest gap between pole and polygon, seen across each edge and from the polygon's centre.
        """
        lowest, highest = self._ends
        from_centre = pole - (lowest + highest).sum(axis=0) / 2
        onto_directions = np.vstack([1j * self.units, from_centre]).conj()
        half_widths = np.abs((onto_directions[:, None] * (highest - lowest)).real).sum(axis=1) / 2
        with np.errstate(divide="ignore", invalid="ignore"):
            gaps = (np.abs((onto_directions * from_centre).real) - half_widths) / np.abs(onto_directions)
        return np.asarray(gaps.max(axis=0))

    @cached_property
    def _ends(self) -> tuple[Complexes, Complexes]:
        """Each switch's admittance with its least and with its greatest amount: switches × frequencies."""
        least = np.array([each[:1] for each in self.amounts])
        greatest = np.array([each[-1:] for each in self.amounts])
        return least * self.units, greatest * self.units

    @cached_property
    def _cross_products(self) -> Floats:
        """Switches × switches × frequencies. It is positive where the second leads left of the first."""
        return np.asarray((self.units.conj()[:, None] * self.units).imag)
