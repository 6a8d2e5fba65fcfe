"""What takes states of its own beside an applicant: approved plants, and shunts with steps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Complexes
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
        """Of its convex hull, in their order around it."""
        return self.points[hull_indices(self.points)]

    @cached_property
    def _ends(self) -> tuple[complex, complex]:
        """Two corners that lie far apart."""
        one = self.corners[np.argmax(np.abs(self.corners - self.corners.mean()).round(12))]
        other = self.corners[np.argmax(np.abs(self.corners - one))]
        return (one, other) if abs(one) < abs(other) else (other, one)

    @cached_property
    def centre(self) -> complex:
        return complex(sum(self._ends) / 2)

    @cached_property
    def radius(self) -> float:
        return float(np.abs(self.corners - self.centre).max())

    @cached_property
    def halves(self) -> tuple["Region", "Region"]:
        """Cut across its length. It must hold more than one point."""
        one, other = self._ends
        points = self.corners if self.is_solid else self.points
        beyond = ((points - one) / (other - one)).real - _CUT
        on_the_cut = points[:0]
        if self.is_solid:
            next_point, next_beyond = np.roll(points, -1), np.roll(beyond, -1)
            crosses = (beyond < 0) != (next_beyond < 0)
            share = beyond[crosses] / (beyond - next_beyond)[crosses]
            on_the_cut = points[crosses] + share * (next_point - points)[crosses]
        near = np.concatenate([points[beyond < 0], on_the_cut])
        far = np.concatenate([points[beyond >= 0], on_the_cut])
        return Region(near, self.is_solid), Region(far, self.is_solid)


@dataclass(frozen=True, eq=False)
class Neighbour:
    """Its states are admittances that add to the network's file. The first is 0: the file as it is."""

    bus: int
    states: Complexes  # all of them, unless the region is solid
    region: Region

    @classmethod
    def of(cls, bus: int, admittances: Complexes, outline: Complexes | None = None) -> "Neighbour":
        """`outline` encloses all its states, where they are too many to be among the `admittances`."""
        states = np.append(0j, np.unique(admittances[admittances != 0]))
        if outline is None:
            return cls(bus, states, Region(states))
        return cls(bus, states, Region(np.append(0j, outline), is_solid=True))


def approved_plant(bus: int, plant: PlantAdmittances) -> Neighbour:
    """It may also be off altogether, or not built yet. Raises `UnboundedError` as `Plant.outline` does."""
    if plant.every_state:
        return Neighbour.of(bus, plant.every_state.points)
    return Neighbour.of(bus, plant.outermost_states.points, plant.outline)


def stepped_shunts(shunts: Shunts, frequency_hz: float) -> Iterator[Neighbour]:
    """Each shunt that is switched in steps, at every step from 0 to its last."""
    frequency = np.array([frequency_hz])
    for unit in np.unique(shunts.unit[shunts.max_step > 0]):
        rows = np.flatnonzero(shunts.unit == unit)
        per_step = sum(
            shunts.amount_per_step[row]
            * unit_admittance(ShuntKind(shunts.kind[row]), shunts.detuning_pct[row], frequency)[0]
            for row in rows
        )
        first = rows[0]
        further_steps = np.arange(shunts.max_step[first] + 1) - shunts.step[first]
        yield Neighbour.of(int(shunts.bus[first]), per_step * further_steps)
