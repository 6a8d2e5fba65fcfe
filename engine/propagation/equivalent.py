"""A network reduced to one bus, so that no state of an installation there needs a solve.

An admittance Y at that bus multiplies the level at any other by r = 1 − T·Y/D, where D = 1 + Z·Y. So
|r|² = 1 + N/|D|², with N = −2 Re(T·Y) + (|T|² − 2 Re(T·Z̄))·|Y|². Where Z and T are known only to lie in
discs, N and D are each taken at their worst.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.clouds import Cloud
from engine.circuit.outline import UnboundedError
from engine.circuit.tree import State
from engine.propagation.plant import PlantAdmittances
from engine.propagation.variation import Transfer, Variation

# Of an installation's state, a cell and a bus. With more, only the outline of the states is taken.
_MOST_TRIPLES = 1 << 26
# The same in a search for a failure, which has thousands of cells. With more, it takes the outermost states.
_MOST_TRIED_TRIPLES = 1 << 22
_BLOCK_ENTRIES = 1 << 17


def square_term(of: Transfer) -> tuple[Floats, Floats]:
    """The least and the greatest of |T|² − 2 Re(T·Z̄)."""
    size = np.abs(of.transfer)
    cross = 2 * (of.transfer * of.impedance.conj()).real
    # T moves it by 2 Re(ΔT·conj(T − Z)) + |ΔT|², and Z by −2 Re((T + ΔT)·conj ΔZ).
    stray = 2 * of.transfer_radius * np.abs(of.transfer - of.impedance)
    stray += 2 * (size + of.transfer_radius) * of.impedance_radius
    return size**2 - cross - stray, size**2 - cross + stray + of.transfer_radius**2


@dataclass(frozen=True)
class Reach:
    """Cells × buses: the extremes over an installation's states of the level with it over that without."""

    least: Floats
    greatest: Floats
    cloud: Cloud | None  # the states that were taken; None where their outline was


@dataclass(frozen=True)
class OwnReach:
    """The same at the installation's own bus, for each cell."""

    least: Floats
    greatest: Floats
    drawn: Floats  # the greatest |Y/D|: its current over the voltage without it


@dataclass(frozen=True)
class Equivalent:
    """The tables are cells × buses, for a transmitted level of 1. The installation's bus is the last."""

    buses: Indices
    lowest: Floats
    highest: Floats
    transfer: Transfer
    is_exact: bool  # each cell is one combination
    admittance: float | None  # the greatest that the transmitter sees without the installation

    @classmethod
    def at(cls, bus: int, variation: Variation, others: Indices) -> Self:
        """Raises `UnboundedError` as the variation does."""
        voltages = variation.voltages(np.append(others, bus))
        found = variation.transfer(voltages.of(np.array([-1])), voltages)
        transfer = Transfer(
            found.impedance[:, 0],
            found.impedance_radius[:, 0],
            found.transfer[:, 0],
            found.transfer_radius[:, 0],
        )
        return cls(
            voltages.buses,
            voltages.lowest,
            voltages.highest,
            transfer,
            variation.is_exact,
            variation.transmitter_admittance,
        )

    def reach(self, plant: PlantAdmittances) -> Reach:
        """Over all its states. Raises `UnboundedError` where a bound would enclose a resonance."""
        if cloud := self._affordable(plant):
            return Reach(*self._ratios(cloud.points), cloud)
        points, gap = plant.rim
        least, greatest = self._ratios(points)
        transfer, impedance = self.transfer.transfer, self.transfer.impedance
        slack = (np.abs(transfer) + self.transfer.transfer_radius) * gap / self._clearance(plant) ** 2
        least = np.maximum(least - slack, 0)
        least[_vanishes_within(plant.outline, impedance - transfer)] = 0
        return Reach(least, greatest + slack, None)

    def tried_reach(self, plant: PlantAdmittances) -> Reach:
        """Over as many of its states as can be afforded."""
        cloud = self._affordable(plant, _MOST_TRIED_TRIPLES) or plant.outermost_states
        return Reach(*self._ratios(cloud.points), cloud)

    def own_reach(self, plant: PlantAdmittances) -> OwnReach:
        """Over all its states. Raises `UnboundedError` where a bound would enclose a resonance."""
        cloud = self._affordable(plant)
        points, gap = (cloud.points, 0.0) if cloud else plant.rim
        slack = 0 if cloud else gap / self._clearance(plant)[:, 0] ** 2
        extremes = []
        for block in _blocks(points, len(self.lowest)):
            least, greatest = self._divisors(block)
            extremes.append(
                [greatest.max(axis=0), (1 / least).max(axis=0), (np.abs(block)[:, None] / least).max(axis=0)]
            )
        divisor, quotient, drawn = np.max(extremes, axis=0)
        return OwnReach(
            1 / (divisor + self._most_impedance * gap), quotient + self._most_impedance * slack, drawn + slack
        )

    def state_for(self, cell: int, column: int, cloud: Cloud, least: bool) -> State:
        """The installation's state that gives the extreme at this bus."""
        drawn = cloud.points / (1 + self.transfer.impedance[cell, 0] * cloud.points)
        ratios = np.abs(1 - self.transfer.transfer[cell, column] * drawn)
        return cloud.state(int(ratios.argmin() if least else ratios.argmax()))

    def _affordable(self, plant: PlantAdmittances, most: int = _MOST_TRIPLES) -> Cloud | None:
        cloud, pairs = plant.every_state, len(self.lowest) * len(self._alike[0])
        return cloud if cloud and len(cloud.points) * pairs <= most else None

    @cached_property
    def _most_impedance(self) -> Floats:
        return np.asarray(np.abs(self.transfer.impedance) + self.transfer.impedance_radius)[:, 0]

    @cached_property
    def _alike(self) -> tuple[Indices, Indices]:
        """One bus for each group that moves alike, such as all of a spur, and each bus's group."""
        weights = np.random.default_rng(0).uniform(1, 2, len(self.lowest))
        marks = weights @ self.transfer.transfer + weights[::-1] @ self.transfer.transfer_radius
        _marks, first, group = np.unique(
            np.log(marks + 1e-30).round(9), return_index=True, return_inverse=True
        )
        return first, group

    @cached_property
    def _numerators(self) -> list[Floats]:
        """The factors of Re Y, Im Y, |Y| and |Y|² in the least and the greatest N: 4 × cells × groups."""
        first = self._alike[0]
        transfer, radius = self.transfer.transfer[:, first], self.transfer.transfer_radius[:, first]
        squares = square_term(
            Transfer(self.transfer.impedance, self.transfer.impedance_radius, transfer, radius)
        )
        return [
            np.array([-2 * transfer.real, 2 * transfer.imag, 2 * sign * radius, square])
            for sign, square in zip((-1, 1), squares, strict=True)
        ]

    def _divisors(self, admittances: Complexes) -> tuple[Floats, Floats]:
        """The least and the greatest |D|: admittances × cells."""
        centre = np.abs(1 + np.outer(admittances, self.transfer.impedance))
        stray = np.outer(np.abs(admittances), self.transfer.impedance_radius)
        if (stray >= centre).any():
            raise UnboundedError
        return centre - stray, centre + stray

    def _ratios(self, admittances: Complexes) -> tuple[Floats, Floats]:
        for_least, for_greatest = self._numerators
        least, greatest = np.full(for_least.shape[1:], np.inf), np.full(for_least.shape[1:], -np.inf)
        for block in _blocks(admittances, least.size):
            powers = np.column_stack([block.real, block.imag, np.abs(block), np.abs(block) ** 2])
            smallest, largest = (each[..., None] ** -2 for each in self._divisors(block))
            low = np.tensordot(powers, for_least, 1)
            if self.is_exact:
                low = high = np.multiply(low, smallest, out=low)
            else:
                high = np.tensordot(powers, for_greatest, 1)
                low = np.minimum(low * smallest, low * largest)
                high = np.maximum(high * smallest, high * largest)
            np.minimum(least, low.min(axis=0), out=least)
            np.maximum(greatest, high.max(axis=0), out=greatest)
        group = self._alike[1]
        return np.sqrt(np.maximum(1 + least, 0))[:, group], np.sqrt(np.maximum(1 + greatest, 0))[:, group]

    def _clearance(self, plant: PlantAdmittances) -> Floats:
        """The least |D| within the plant's outline, as a column. The extremes then lie on its rim."""
        points, gap = plant.rim
        least = self._divisors(points)[0].min(axis=0) - self._most_impedance * gap
        if (least <= 0).any() or _vanishes_within(plant.outline, self.transfer.impedance).any():
            raise UnboundedError
        return np.asarray(least[:, None])


def _blocks(admittances: Complexes, width: int) -> list[Complexes]:
    height = max(1, _BLOCK_ENTRIES // width)
    return [admittances[first : first + height] for first in range(0, len(admittances), height)]


def _vanishes_within(outline: Complexes, factors: Complexes) -> np.ndarray:
    """Whether 1 + factor·Y is 0 for a Y in the polygon."""
    polygon = shapely.convex_hull(shapely.multipoints(np.column_stack([outline.real, outline.imag])))
    zeros = -1 / np.where(factors == 0, 1e-30, factors)
    return np.asarray(shapely.intersects_xy(polygon, zeros.real, zeros.imag))
