"""A network as it is run: at light and heavy load, in each switching state, solved at one frequency."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.sparse.linalg import SuperLU

from engine.arrays import Complexes, Floats, Indices
from engine.case.attachment import Operation
from engine.case.faults import CaseError, Fault, FieldError
from engine.case.network import Network
from engine.case.places import place_feed
from engine.case.ripple import voltage_level
from engine.circuit.build import Modelling, build_bus
from engine.circuit.elements import UnsolvableError
from engine.circuit.tree import Bus
from engine.circuit.worst_case import greatest_admittance
from engine.propagation.equations import Equations
from engine.propagation.sweeps import sits_on_a_short
from engine.propagation.topology import Topology
from engine.report_network import Situation
from engine.wording import phrase

# Ours: the Meister curve falls at high frequencies, and our text of PNE 33 3430-6 lacks its figure.
_FULL_CEILING_HZ, _LOWER_CEILING_PCT = 500, 5
# Ours: a bus that is out of its band already may move this much further before it counts as affected.
TOLERANCE = 0.001


@contextmanager
def refusing(*path: str | int) -> Iterator[None]:
    try:
        yield
    except FieldError as error:
        raise CaseError([Fault(("grid", "network", *path), error.wording)]) from None


@dataclass(frozen=True)
class Band:
    """The levels between which a bus must stay, in % of Un."""

    least: Floats
    most: float

    @classmethod
    def of(cls, limit: Callable[[str], float], operate_pct: float, hz: float, kv: Floats) -> "Band":
        levels, entry = np.unique(kv, return_inverse=True)
        factors = np.array([limit(f"level_factor_{voltage_level(each).lower()}") for each in levels])
        most = limit("highest_level_pct")
        return cls(
            operate_pct * factors[entry], most if hz <= _FULL_CEILING_HZ else min(most, _LOWER_CEILING_PCT)
        )


@dataclass(frozen=True)
class Solution:
    """For a transmitted level of 1."""

    situation: Situation
    equations: Equations
    buses: Indices  # that the transmitter serves
    factors: SuperLU[np.complex128] | None
    volts: Complexes  # at each node
    admittance: complex | None  # that the transmitter sees

    @classmethod
    def of(
        cls,
        situation: Situation,
        equations: Equations,
        buses: Indices,
        hz: float,
        load: float,
        extra: Complexes | None,
    ) -> "Solution":
        values, currents = (
            equations.values(np.array([hz]), load, extra),
            np.zeros(equations.size, dtype=np.complex128),
        )
        currents[equations.driven] = values.currents[:, 0]
        factors = equations.factorised(values) if equations.size else None
        volts = factors.solve(currents) if factors else currents
        admittance = None if sits_on_a_short(equations) else complex(values.own_current[0] - currents @ volts)
        return cls(situation, equations, buses, factors, equations.at_nodes(volts, 1), admittance)

    def at(self, buses: Indices) -> Complexes:
        return self.volts[self.equations.topology.node_of[buses]]

    def impedances(self, buses: Indices, into: Indices) -> Complexes:
        """The voltage at each of `buses` for a current of 1 into each of `into`."""
        equations, node_of = self.equations, self.equations.topology.node_of
        currents = (np.arange(equations.size)[:, None] == equations.index[node_of[into]]).astype(
            np.complex128
        )
        return equations.at_nodes(self.factors.solve(currents) if self.factors else currents, 0)[
            node_of[buses]
        ]


class OperatedNetwork:
    """Raises `CaseError` where the operation names what the network does not have."""

    def __init__(self, network: Network, operation: Operation, motor_reactance_factor: float) -> None:
        self.network, self.operation = network, operation
        topologies = [Topology.of(network)]
        for number, state in enumerate(operation.states):
            with refusing("states", number):
                topologies.append(Topology.of(network, state))
        with refusing("transmitter_bus"):
            self.transmitter = network.bus(operation.transmitter_bus)
            self.equations = [Equations(each, self.transmitter, operation.injection) for each in topologies]
        self._connected: list[tuple[int, Bus]] = []
        for number, each in enumerate(operation.connected):
            with refusing("connected", number, "bus"):
                bus = network.bus(each.bus)
            path = ("grid", "network", "connected", number, "equipment")
            places = (place_feed([element], network.buses.kv[bus], path)[0] for element in each.equipment)
            self._connected.append((bus, build_bus(places, Modelling(motor_reactance_factor))))

    @cached_property
    def served(self) -> list[Indices]:
        """The buses in each switching state."""
        named = np.array(list(map(bool, self.network.buses.id)))
        return [
            np.flatnonzero(each.topology.served(each.node)[each.topology.node_of] & named)
            for each in self.equations
        ]

    def solutions(self, hz: float, held: int | None = None) -> Iterator[Solution]:
        """With `held`, only the normal state, and with that bus in place of the transmitter."""
        try:
            drawn = [greatest_admittance(circuit, hz).admittance for _bus, circuit in self._connected]
        except UnsolvableError:  # its own wording would tell an applicant of another's plant
            wording = phrase(
                "An approved installation is not known at this frequency, so an engineer must decide."
            )
            raise UnsolvableError(wording, "grid.network.connected") from None
        states = self.equations if held is None else [Equations(self.equations[0].topology, held, "parallel")]
        for state, equations in enumerate(states):
            extra = np.zeros(len(equations.topology), dtype=np.complex128)
            np.add.at(extra, equations.topology.node_of[[bus for bus, _circuit in self._connected]], drawn)
            for heavy, connected in product((False, True), (False, True) if drawn else (False,)):
                situation = Situation(state=state, heavy_load=heavy, connected=connected)
                load = 1 if heavy else self.operation.light_load_pct / 100
                yield Solution.of(
                    situation, equations, self.served[state], hz, load, extra if connected else None
                )

    def short_circuit_mva(self, bus: int) -> float | None:
        """From the supplies alone, in the normal state. None without one, or at a supply that is a short."""
        equations = Equations(self.equations[0].topology, bus, "none")
        if equations.topology.shorted[equations.node]:
            return None
        at = np.array([bus])
        solution = Solution.of(Situation(), equations, at, 50, 0, None)
        mva = 1 / abs(complex(solution.impedances(at, at)[0, 0]))
        return mva if mva >= 0.01 else None
