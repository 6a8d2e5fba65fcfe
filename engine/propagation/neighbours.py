"""An applicant's *neighbours*, which take states of their own: approved plants, and shunts with steps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.network import ShuntKind, Shunts
from engine.circuit.outline import hull_indices
from engine.propagation.equations import unit_admittance
from engine.propagation.plant import PlantAdmittances

# A little past the middle, so that rounding cannot decide on which side an evenly spaced state falls.
_CUT = 0.500123


@dataclass(frozen=True, eq=False)
class Region:
    """A part of the admittance plane: these points, or if it is solid the whole polygon around them."""

    points: Complexes
    is_solid: bool = False

    @cached_property
    def corners(self) -> Complexes:
        """The corners of its convex hull, in their order around it."""
        return self.points[hull_indices(self.points)]

    @cached_property
    def _ends(self) -> tuple[complex, complex]:
        """Two corners that lie far apart, with the one nearer to 0 first."""
        # Rounded, so that arithmetic cannot decide between two corners that are equally far out.
        from_middle = np.abs(self.corners - self.corners.mean()).round(12)
        one = self.corners[np.argmax(from_middle)]
        other = self.corners[np.argmax(np.abs(self.corners - one))]
        return (one, other) if abs(one) < abs(other) else (other, one)

    @cached_property
    def centre(self) -> complex:
        """The centre of a disc around the region, halfway between its ends."""
        return complex(sum(self._ends) / 2)

    @cached_property
    def radius(self) -> float:
        """The radius of that disc. It is 0 for a single point."""
        return float(np.abs(self.corners - self.centre).max())

    @cached_property
    def halves(self) -> tuple["Region", "Region"]:
        """The two parts that a cut across its length leaves. The region must hold more than one point."""
        near_end, far_end = self._ends
        points = self.corners if self.is_solid else self.points
        beyond_cut = ((points - near_end) / (far_end - near_end)).real - _CUT
        near = points[beyond_cut < 0]
        far = points[beyond_cut >= 0]
        if self.is_solid:
            on_the_cut = _crossings(points, beyond_cut)
            near = np.concatenate([near, on_the_cut])
            far = np.concatenate([far, on_the_cut])
        return Region(near, self.is_solid), Region(far, self.is_solid)


@dataclass(frozen=True, eq=False)
class Neighbour:
    """A neighbour at one frequency.

    Its states are admittances, in per unit, that add to the network's file. The first is 0, which leaves the
    file as it is.
    """

    bus: int
    states: Complexes  # all of them, unless the region is solid
    region: Region

    @classmethod
    def of(cls, bus: int, admittances: Complexes, outline: Complexes | None = None) -> Self:
        """A neighbour with these states. If it has more than can be listed, `outline` encloses them all."""
        states = np.append(0j, np.unique(admittances[admittances != 0]))
        if outline is None:
            return cls(bus, states, Region(states))
        return cls(bus, states, Region(np.append(0j, outline), is_solid=True))


def approved_plant(bus: int, plant: PlantAdmittances) -> Neighbour:
    """An approved plant as a neighbour. It may also be off altogether, or not built yet.

    Raises `UnboundedError` if it has too many states to list, and resonates in itself.
    """
    if plant.every_state:
        return Neighbour.of(bus, plant.every_state.points)
    return Neighbour.of(bus, plant.outermost_states.points, plant.outline)


def stepped_shunts(shunts: Shunts, frequency_hz: float) -> Iterator[Neighbour]:
    """A neighbour for each shunt that is switched in steps, at every step from 0 to its last."""
    frequency = np.array([frequency_hz])
    for unit in np.unique(shunts.unit[shunts.max_step > 0]):
        rows = np.flatnonzero(shunts.unit == unit)
        per_step = sum(
            shunts.amount_per_step[row]
            * unit_admittance(ShuntKind(shunts.kind[row]), shunts.detuning_pct[row], frequency)[0]
            for row in rows
        )
        first = rows[0]
        # The file holds the shunt at one step already, so a state is the difference from that.
        further_steps = np.arange(shunts.max_step[first] + 1) - shunts.step[first]
        yield Neighbour.of(int(shunts.bus[first]), per_step * further_steps)


def _crossings(corners: Complexes, beyond_cut: Floats) -> Complexes:
    """The points at which a polygon's sides cross a cut, from each corner's signed distance to that cut."""
    next_corners = np.roll(corners, -1)
    next_beyond_cut = np.roll(beyond_cut, -1)
    crosses = (beyond_cut < 0) != (next_beyond_cut < 0)
    share_of_side = beyond_cut[crosses] / (beyond_cut - next_beyond_cut)[crosses]
    return np.asarray(corners[crosses] + share_of_side * (next_corners - corners)[crosses])
