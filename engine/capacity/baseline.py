"""One island of the grid in one switching state, as it is without the applicant."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import SuperLU

from engine.arrays import Complexes, Flags, Floats, Indices
from engine.capacity.circuit import Circuit
from engine.capacity.load_flow import LoadFlow, factorised
from engine.case.capacity.grid import CapacityGrid
from engine.report.capacity import LoadCase

LOAD_CASES: tuple[LoadCase, ...] = ("feed_in", "heavy_load")
_SUPPLY_DIRECTION = complex(0.1, 1)  # a supply's R is a tenth of its X


def supply_impedance(least_mva: Floats | float) -> Complexes:
    """Returns the impedance, per unit, of supplies with these short-circuit powers."""
    return np.asarray(_SUPPLY_DIRECTION / least_mva)


def drawn_in(load_case: LoadCase, circuit: Circuit) -> Complexes:
    """Returns what each node of the circuit draws in this load case."""
    nodes = circuit.nodes
    if load_case == "heavy_load":
        return np.asarray(nodes["heavy_load"])
    return np.asarray(nodes["light_load"] + nodes["generation"])


def in_pct(voltage: Complexes) -> Floats:
    """Returns the size of these voltages in % of their nominal ones."""
    return np.asarray(100 * abs(voltage))


class OwnNetwork(NamedTuple):
    """What a node reaches without passing a higher voltage, and what its voltage rise counts from."""

    holds: Flags  # for each node of the island
    is_judged: Flags  # its buses at the voltage of that node
    without_generation_pct: Floats  # the voltages at feed-in while its generation is off; NaN if unsolved


class Baseline:
    """The load flows of an island without the applicant. Its circuit has its supplies first."""

    def __init__(self, circuit: Circuit, grid: CapacityGrid, state: str) -> None:
        self.circuit = circuit
        self.grid = grid
        self.state = state  # the name of the switching state; empty for the normal one
        self.flow = LoadFlow(circuit)
        self._voltages: dict[LoadCase, Complexes] = {}
        self._networks_at: dict[float, Indices] = {}
        self._own_networks: dict[tuple[float, int], OwnNetwork] = {}

    def supply_voltage(self, load_case: LoadCase) -> Floats:
        """Returns the supplies' voltages, at the end of their swing that is worse for this load case."""
        swing = (self.grid.supply_swing_pct or 0) / 100
        as_set = self.circuit.nodes["supply_voltage"][: self.flow.supply_count]
        return np.asarray(as_set + swing if load_case == "feed_in" else as_set - swing)

    def voltage(self, load_case: LoadCase) -> Complexes:
        """Returns each node's voltage in this load case. All are NaN if it has no solution."""
        if load_case not in self._voltages:
            self._voltages[load_case] = self._solved(load_case, drawn_in(load_case, self.circuit))
        return self._voltages[load_case]

    def has_solution(self, load_case: LoadCase, node: int) -> bool:
        """Whether all load flows have a solution against which a plant at this node is judged."""
        if load_case == "feed_in" and np.isnan(self.own_network(node).without_generation_pct[0]):
            return False
        return not np.isnan(self.voltage(load_case)[0])

    def own_network(self, node: int) -> OwnNetwork:
        """Returns the own network of a plant at this node."""
        kv = float(self.circuit.nodes["kv"][node])
        if kv not in self._networks_at:
            self._networks_at[kv] = self.circuit.networks_at(kv)
        network_of = self._networks_at[kv]
        key = kv, int(network_of[node])
        if key not in self._own_networks:
            nodes = self.circuit.nodes
            holds = network_of == network_of[node]
            is_judged = holds & nodes["is_judged"] & self.circuit.is_at_level(kv)
            drawn = nodes["light_load"] + np.where(holds, 0, nodes["generation"])
            self._own_networks[key] = OwnNetwork(holds, is_judged, in_pct(self._solved("feed_in", drawn)))
        return self._own_networks[key]

    @property
    def knows_its_supplies(self) -> bool:
        """Whether each supply's short-circuit power is known."""
        return bool(self.circuit.nodes["supply_mva"][: self.flow.supply_count].all())

    def short_circuit_impedance(self, node: int) -> complex | None:
        """Returns the impedance, per unit, that the node sees of the series elements and the supplies.

        A supply whose short-circuit power is unknown has none. The result is None if it cannot be found.
        """
        if self._short_circuit_factors is None:
            return None
        injected = np.zeros(len(self.circuit), dtype=np.complex128)
        injected[node] = 1
        return complex(self._short_circuit_factors.solve(injected)[node])

    @cached_property
    def _short_circuit_factors(self) -> SuperLU[np.complex128] | None:
        rows, columns, values = self.circuit.two_ports(with_shunts=False)
        supplies = np.arange(self.flow.supply_count)
        least_mva = self.circuit.nodes["supply_mva"][supplies]
        is_ideal = np.zeros(len(self.circuit), dtype=np.bool_)
        is_ideal[supplies] = least_mva == 0
        # An ideal supply is earth itself. Its node is cut loose, and keeps any admittance to be solvable.
        kept = ~is_ideal[rows] & ~is_ideal[columns]
        to_earth = 1 / supply_impedance(np.where(least_mva == 0, 1, least_mva))
        return factorised(
            np.concatenate([rows[kept], supplies]),
            np.concatenate([columns[kept], supplies]),
            np.concatenate([values[kept], to_earth]),
            len(self.circuit),
        )

    def _solved(self, load_case: LoadCase, drawn: Complexes) -> Complexes:
        return np.asarray(self.flow.solve(self.supply_voltage(load_case), drawn[np.newaxis])[0])
