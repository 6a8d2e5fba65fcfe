"""A network reduced to one bus, so that no state of an installation there needs a solve.

An admittance Y at that bus multiplies the level at any other by r = 1 − T·Y/D, where D = 1 + Z·Y. So
|r|² = 1 + N/|D|², with N = −2 Re(T·Y) + (|T|² − 2 Re(T·Z̄))·|Y|². Where Z and T are known only to lie in
discs, N and D are each taken at their worst.

An installation with too many states is replaced by its outline. Where neither r nor 1/r has a pole within
the outline, the extremes of |r| lie on its rim. The rim is sampled, and a slack covers the gaps between the
samples.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import shapely

from engine.arrays import Complexes, Flags, Floats, Indices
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
_NEARLY_ZERO = 1e-30  # stands in for 0 in a logarithm or a divisor
_DIGITS_OF_ALIKE_BUSES = 9


def square_term(of: Transfer) -> tuple[Floats, Floats]:
    """The least and the greatest of |T|² − 2 Re(T·Z̄), which is the factor of |Y|² in N."""
    size = np.abs(of.transfer)
    at_centre = size**2 - 2 * (of.transfer * of.impedance.conj()).real
    # T moves it by 2 Re(ΔT·conj(T − Z)) + |ΔT|², and Z by −2 Re((T + ΔT)·conj ΔZ).
    stray = 2 * of.transfer_radius * np.abs(of.transfer - of.impedance)
    stray += 2 * (size + of.transfer_radius) * of.impedance_radius
    return at_centre - stray, at_centre + stray + of.transfer_radius**2


@dataclass(frozen=True)
class Reach:
    """The extremes of |r|, the level with an installation over that without, as cells × buses."""

    least: Floats
    greatest: Floats
    cloud: Cloud | None  # the states that were taken; None where their outline was


@dataclass(frozen=True)
class OwnReach:
    """The extremes of |r| = 1/|D| at the installation's own bus, for each cell."""

    least: Floats
    greatest: Floats
    drawn: Floats  # the greatest |Y/D|: its current over the voltage without it


class _BusGroups(NamedTuple):
    """Buses that move alike, such as all of a spur. Only one of each group needs to be calculated."""

    representatives: Indices  # a column for each group
    group_of: Indices  # for each column


@dataclass(frozen=True)
class Equivalent:
    """A network as an installation's bus sees it, for a transmitted level of 1.

    The tables are cells × buses. The installation's bus is the last.
    """

    buses: Indices
    lowest: Floats  # the level without the installation
    highest: Floats
    transfer: Transfer
    is_exact: bool  # each cell is one combination
    admittance: float | None  # the greatest that the transmitter sees without the installation

    @classmethod
    def at(cls, bus: int, variation: Variation, others: Indices) -> Self:
        """The equivalent at `bus`, for the levels at `others`. Raises the variation's `UnboundedError`."""
        voltages = variation.voltages(np.append(others, bus))
        at_own_bus = voltages.of(np.array([-1]))
        found = variation.transfer(at_own_bus, voltages)
        # There is only one bus of Y, so its axis is dropped.
        transfer = Transfer(
            impedance=found.impedance[:, 0],
            impedance_radius=found.impedance_radius[:, 0],
            transfer=found.transfer[:, 0],
            transfer_radius=found.transfer_radius[:, 0],
        )
        return cls(
            buses=voltages.buses,
            lowest=voltages.lowest,
            highest=voltages.highest,
            transfer=transfer,
            is_exact=variation.is_exact,
            admittance=variation.transmitter_admittance,
        )

    def reach(self, plant: PlantAdmittances) -> Reach:
        """How far the plant moves each level, over all its states.

        Raises `UnboundedError` where a bound would enclose a resonance.
        """
        if cloud := self._affordable_states(plant, _MOST_TRIPLES):
            return Reach(*self._extreme_ratios(cloud.points), cloud)
        least, greatest = self._extreme_ratios(plant.rim.points)
        # The derivative of r by Y is −T/D².
        greatest_transfer = np.abs(self.transfer.transfer) + self.transfer.transfer_radius
        slack = greatest_transfer * plant.rim.gap / self._least_divisor_within(plant) ** 2
        least = np.maximum(least - slack, 0)
        # r = (1 + (Z − T)·Y)/D may be 0 within the outline, which its rim does not show.
        least[_vanishes_within(plant.outline, self.transfer.impedance - self.transfer.transfer)] = 0
        return Reach(least, greatest + slack, cloud=None)

    def tried_reach(self, plant: PlantAdmittances) -> Reach:
        """How far the plant moves each level, over as many of its states as can be afforded."""
        cloud = self._affordable_states(plant, _MOST_TRIED_TRIPLES) or plant.outermost_states
        return Reach(*self._extreme_ratios(cloud.points), cloud)

    def own_reach(self, plant: PlantAdmittances) -> OwnReach:
        """How far the plant moves the level at its own bus, over all its states.

        Raises `UnboundedError` where a bound would enclose a resonance.
        """
        if cloud := self._affordable_states(plant, _MOST_TRIPLES):
            divisor, inverse, drawn = self._own_extremes(cloud.points)
            return OwnReach(least=1 / divisor, greatest=inverse, drawn=drawn)
        # By Y, the derivative of D is Z, that of 1/D is −Z/D², and that of Y/D is 1/D².
        slack = plant.rim.gap / self._least_divisor_within(plant)[:, 0] ** 2
        divisor, inverse, drawn = self._own_extremes(plant.rim.points)
        return OwnReach(
            least=1 / (divisor + self._greatest_impedance * plant.rim.gap),
            greatest=inverse + self._greatest_impedance * slack,
            drawn=drawn + slack,
        )

    def state_for(self, cell: int, column: int, cloud: Cloud, least: bool) -> State:
        """The state in `cloud` that gives the least level at the bus in this column, or else the greatest."""
        drawn = cloud.points / (1 + self.transfer.impedance[cell, 0] * cloud.points)
        ratios = np.abs(1 - self.transfer.transfer[cell, column] * drawn)
        return cloud.state(int(ratios.argmin() if least else ratios.argmax()))

    @property
    def _cell_count(self) -> int:
        return len(self.lowest)

    def _affordable_states(self, plant: PlantAdmittances, most_triples: int) -> Cloud | None:
        """Every state of the plant, or None if those are too many to try in each cell and at each bus."""
        cloud = plant.every_state
        if cloud is None:
            return None
        triples = len(cloud.points) * self._cell_count * len(self._groups.representatives)
        return cloud if triples <= most_triples else None

    @cached_property
    def _greatest_impedance(self) -> Floats:
        """The greatest |Z| in each cell."""
        return np.asarray(np.abs(self.transfer.impedance) + self.transfer.impedance_radius)[:, 0]

    @cached_property
    def _groups(self) -> _BusGroups:
        """The buses, grouped by their T in all cells.

        A sum over the cells with random weights serves as each bus's fingerprint. Its logarithm is rounded,
        so that the comparison is relative.
        """
        weights = np.random.default_rng(0).uniform(1, 2, self._cell_count)
        fingerprints = weights @ self.transfer.transfer + weights[::-1] @ self.transfer.transfer_radius
        rounded = np.log(fingerprints + _NEARLY_ZERO).round(_DIGITS_OF_ALIKE_BUSES)
        _distinct, representatives, group_of = np.unique(rounded, return_index=True, return_inverse=True)
        return _BusGroups(representatives, group_of)

    @cached_property
    def _numerator_factors(self) -> tuple[Floats, Floats]:
        """The factors of Re Y, Im Y, |Y| and |Y|² in the least and the greatest N: 4 × cells × groups."""
        columns = self._groups.representatives
        transfer = self.transfer.transfer[:, columns]
        radius = self.transfer.transfer_radius[:, columns]
        of_groups = replace(self.transfer, transfer=transfer, transfer_radius=radius)
        least_square, greatest_square = square_term(of_groups)
        at_centre = [-2 * transfer.real, 2 * transfer.imag]
        for_least = np.array([*at_centre, -2 * radius, least_square])
        for_greatest = np.array([*at_centre, 2 * radius, greatest_square])
        return for_least, for_greatest

    def _divisors(self, admittances: Complexes) -> tuple[Floats, Floats]:
        """The least and the greatest |D|, as admittances × cells. Raises `UnboundedError` if it can be 0."""
        centre = np.abs(1 + np.outer(admittances, self.transfer.impedance))
        stray = np.outer(np.abs(admittances), self.transfer.impedance_radius)
        if (stray >= centre).any():
            raise UnboundedError
        return centre - stray, centre + stray

    def _own_extremes(self, admittances: Complexes) -> tuple[Floats, Floats, Floats]:
        """The greatest |D|, 1/|D| and |Y/D| over these admittances, for each cell."""
        divisor, inverse, drawn = np.zeros((3, self._cell_count))
        for block in _blocks(admittances, self._cell_count):
            least, greatest = self._divisors(block)
            divisor = np.maximum(divisor, greatest.max(axis=0))
            inverse = np.maximum(inverse, (1 / least).max(axis=0))
            drawn = np.maximum(drawn, (np.abs(block)[:, None] / least).max(axis=0))
        return divisor, inverse, drawn

    def _extreme_ratios(self, admittances: Complexes) -> tuple[Floats, Floats]:
        """The least and the greatest |r| over these admittances, as cells × buses."""
        shape = self._cell_count, len(self._groups.representatives)
        least = np.full(shape, np.inf)
        greatest = np.full(shape, -np.inf)
        for block in _blocks(admittances, least.size):
            low, high = self._quotients(block)
            np.minimum(least, low.min(axis=0), out=least)
            np.maximum(greatest, high.max(axis=0), out=greatest)
        least_ratio = np.sqrt(np.maximum(1 + least, 0))
        greatest_ratio = np.sqrt(np.maximum(1 + greatest, 0))
        return least_ratio[:, self._groups.group_of], greatest_ratio[:, self._groups.group_of]

    def _quotients(self, admittances: Complexes) -> tuple[Floats, Floats]:
        """The least and the greatest N/|D|², as admittances × cells × groups."""
        for_least, for_greatest = self._numerator_factors
        size = np.abs(admittances)
        powers = np.column_stack([admittances.real, admittances.imag, size, size**2])
        least_divisor, greatest_divisor = self._divisors(admittances)
        over_least = least_divisor[..., None] ** -2
        low = np.tensordot(powers, for_least, 1)
        if self.is_exact:
            low *= over_least
            return low, low
        # N may have either sign, so either end of |D| may give the extreme.
        over_greatest = greatest_divisor[..., None] ** -2
        high = np.tensordot(powers, for_greatest, 1)
        low = np.minimum(low * over_least, low * over_greatest)
        high = np.maximum(high * over_least, high * over_greatest)
        return low, high

    def _least_divisor_within(self, plant: PlantAdmittances) -> Floats:
        """The least |D| within the plant's outline, as a column. Raises `UnboundedError` if it can be 0."""
        at_samples, _greatest = self._divisors(plant.rim.points)
        least = at_samples.min(axis=0) - self._greatest_impedance * plant.rim.gap
        if (least <= 0).any() or _vanishes_within(plant.outline, self.transfer.impedance).any():
            raise UnboundedError
        return np.asarray(least[:, None])


def _blocks(admittances: Complexes, entries_for_each: int) -> list[Complexes]:
    """The admittances, in pieces whose tables stay small."""
    height = max(1, _BLOCK_ENTRIES // entries_for_each)
    return [admittances[first : first + height] for first in range(0, len(admittances), height)]


def _vanishes_within(outline: Complexes, factors: Complexes) -> Flags:
    """For each factor, whether 1 + factor·Y is 0 for a Y in the polygon."""
    polygon = shapely.convex_hull(shapely.multipoints(np.column_stack([outline.real, outline.imag])))
    zeros = -1 / np.where(factors == 0, _NEARLY_ZERO, factors)
    return np.asarray(shapely.intersects_xy(polygon, zeros.real, zeros.imag))
