"""A network reduced to one bus, so that all states of an installation there cost one solve.

With the bus at g behind Z, an admittance Y draws the current g·W, where W = Y/(1 + ZY). Each other bus then
moves in proportion to W.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from scipy.spatial import KDTree

from engine.arrays import Complexes, Floats, Indices
from engine.circuit.clouds import Cloud, Terms, through
from engine.circuit.elements import TwoPort
from engine.circuit.outline import hull_indices
from engine.circuit.tree import State
from engine.circuit.worst_case import enclosure
from engine.propagation.situations import Solution
from engine.report_network import Situation

_BLOCK_ENTRIES = 1 << 20


@dataclass(frozen=True)
class Reach:
    """The extremes at each bus over an installation's states, for a transmitted level of 1."""

    least: Floats
    greatest: Floats
    added_admittance: float  # as the transmitter sees it
    cloud: Cloud | None  # of W; None where the extremes are bounds


@dataclass(frozen=True)
class Equivalent:
    situation: Situation
    gain: complex
    impedance: complex
    buses: Indices
    before: Complexes
    sensitivity: Complexes  # of each bus to W
    admittance: complex | None  # that the transmitter sees without the installation

    @classmethod
    def at(cls, bus: int, solution: Solution) -> Self:
        buses = np.append(solution.buses, bus)
        volts, impedances = solution.at(buses), solution.impedances(buses, buses[-1:])[:, 0]
        return cls(
            solution.situation,
            complex(volts[-1]),
            complex(impedances[-1]),
            solution.buses,
            volts[:-1],
            volts[-1] * impedances[:-1],
            solution.admittance,
        )

    def reach(self, terms: Terms) -> Reach:
        """Raises `UnboundedError` where too many states enclose a resonance with the network."""
        drawn = through(TwoPort.in_series(np.array([self.impedance])), terms)
        cloud = drawn if isinstance(drawn, Cloud) else None
        corners = cloud.points[hull_indices(cloud.points)] if cloud else enclosure([drawn])
        size = float(np.abs(corners).max())
        moves = np.abs(self.sensitivity) * size > 1e-12 * np.abs(self.before)
        # A bus is at zero for this W, so its level is in proportion to the distance from there.
        zeros, entry = np.unique((self.before[moves] / self.sensitivity[moves]).round(9), return_inverse=True)
        if cloud:
            nearest = KDTree(_xy(cloud.points)).query(_xy(zeros))[0]
        else:
            nearest = shapely.distance(
                shapely.convex_hull(shapely.multipoints(_xy(corners))), shapely.points(_xy(zeros))
            )
        blocks = np.array_split(zeros, 1 + len(zeros) * len(corners) // _BLOCK_ENTRIES)
        furthest = np.concatenate([np.abs(block[:, None] - corners).max(axis=1) for block in blocks])
        least, greatest = np.abs(self.before), np.abs(self.before)
        least[moves] = np.abs(self.sensitivity[moves]) * np.asarray(nearest)[entry]
        greatest[moves] = np.abs(self.sensitivity[moves]) * furthest[entry]
        return Reach(least, greatest, abs(self.gain) ** 2 * size, cloud)

    def state_for(self, row: int, cloud: Cloud, least: bool) -> State:
        levels = np.abs(self.before[row] - self.sensitivity[row] * cloud.points)
        return cloud.state(int(levels.argmin() if least else levels.argmax()))


def _xy(points: Complexes) -> Floats:
    return np.column_stack([points.real, points.imag])
