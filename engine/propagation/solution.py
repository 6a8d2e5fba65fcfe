"""A network as its file has it, solved at one frequency and one load."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse.linalg import SuperLU

from engine.arrays import Complexes, Indices
from engine.propagation.equations import Equations


@dataclass(frozen=True)
class Solution:
    """The voltages for a transmitted level of 1, with the factors that give any impedance cheaply."""

    equations: Equations
    factors: SuperLU[np.complex128] | None  # None where there is no unknown
    volts: Complexes  # at each node
    admittance: complex | None  # that the transmitter sees; None where it sits on a short circuit

    @classmethod
    def of(cls, equations: Equations, frequency_hz: float, load: float) -> Self:
        """The solution at this frequency, with the file's loads multiplied by `load`."""
        coefficients = equations.coefficients(np.array([frequency_hz]), load)
        currents = np.zeros(equations.size, dtype=np.complex128)
        currents[equations.driven] = coefficients.currents[:, 0]
        factors = equations.factorised(coefficients) if equations.size else None
        volts = factors.solve(currents) if factors else currents
        admittance = None
        if not equations.sits_on_a_short:
            admittance = complex(coefficients.own_current[0] - currents @ volts)
        return cls(equations, factors, equations.at_nodes(volts, held=1), admittance)

    def at(self, buses: Indices) -> Complexes:
        """The voltage at each of these buses, in per unit of the transmitted one."""
        return self.volts[self.equations.topology.node_of[buses]]

    def impedances(self, buses: Indices, into: Indices) -> Complexes:
        """The voltage at each of `buses` (rows) for a current of 1 into each of `into` (columns).

        The transmitter counts as a short circuit.
        """
        equations = self.equations
        node_of = equations.topology.node_of
        is_fed = np.arange(equations.size)[:, None] == equations.index[node_of[into]]
        currents = is_fed.astype(np.complex128)
        volts = self.factors.solve(currents) if self.factors and len(into) else currents
        return equations.at_nodes(volts, held=0)[node_of[buses]]
