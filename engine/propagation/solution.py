"""A network as its file has it, solved at one frequency and one load."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse.linalg import SuperLU

from engine.arrays import Complexes, Indices
from engine.propagation.equations import Equations
from engine.propagation.sweeps import sits_on_a_short


@dataclass(frozen=True)
class Solution:
    """For a transmitted level of 1."""

    equations: Equations
    factors: SuperLU[np.complex128] | None
    volts: Complexes  # at each node
    admittance: complex | None  # that the transmitter sees

    @classmethod
    def of(cls, equations: Equations, frequency_hz: float, load: float) -> Self:
        """`load` scales the loads."""
        values = equations.values(np.array([frequency_hz]), load)
        currents = np.zeros(equations.size, dtype=np.complex128)
        currents[equations.driven] = values.currents[:, 0]
        factors = equations.factorised(values) if equations.size else None
        volts = factors.solve(currents) if factors else currents
        admittance = None if sits_on_a_short(equations) else complex(values.own_current[0] - currents @ volts)
        return cls(equations, factors, equations.at_nodes(volts, 1), admittance)

    def at(self, buses: Indices) -> Complexes:
        return self.volts[self.equations.topology.node_of[buses]]

    def impedances(self, buses: Indices, into: Indices) -> Complexes:
        """The voltage at each of `buses` for a current of 1 into each of `into`."""
        equations, node_of = self.equations, self.equations.topology.node_of
        enters = np.arange(equations.size)[:, None] == equations.index[node_of[into]]
        currents = enters.astype(np.complex128)
        volts = self.factors.solve(currents) if self.factors and len(into) else currents
        return equations.at_nodes(volts, 0)[node_of[buses]]
