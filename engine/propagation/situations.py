"""A network as it is run: in each switching state, at light and heavy load, with its neighbours."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Indices
from engine.case.connection import Operation
from engine.case.faults import CaseError, Fault, FieldError
from engine.case.network import Flags, Network
from engine.case.places import place_feed
from engine.circuit.build import Modelling, build_bus
from engine.circuit.elements import UnsolvableError
from engine.circuit.outline import UnboundedError
from engine.circuit.tree import Bus
from engine.circuit.unbalanced import is_unbalanced
from engine.propagation import combinations
from engine.propagation.equations import Equations
from engine.propagation.neighbours import Neighbour, approved_plant, stepped_shunts
from engine.propagation.plant import PlantAdmittances
from engine.propagation.solution import Solution
from engine.propagation.switching import idle_entries
from engine.propagation.topology import HIGHER, Topology
from engine.propagation.variation import Ports, Variation
from engine.report.network import StateEffect
from engine.wording import Phrase, phrase

MOST_COMBINATIONS, MOST_CELLS = 1024, 64
# Large networks take fewer of both. These are counts, not times, so that a case has one answer.
_COMBINATIONS_TIMES_BUSES, _CELLS_TIMES_PAIRS_OF_BUSES, _CELLS_TIMES_PORTS_CUBED = 1 << 18, 1 << 20, 1 << 24

# Applicants read these, so they say nothing of another customer's plant.
_NOT_KNOWN = phrase("An approved installation is not known at this frequency, so an engineer must decide.")
_UNBALANCED = phrase("An approved installation is unbalanced, and the network is calculated as symmetrical.")
_UNPLACED = phrase("An approved installation has no bus in the network, so the model lacks it.")


@contextmanager
def refusing(*path: str | int) -> Iterator[None]:
    """Turns a `FieldError` into a `CaseError` at this place in `grid.network`."""
    try:
        yield
    except FieldError as error:
        raise CaseError([Fault(("grid", "network", *path), error.wording)]) from None


@dataclass(frozen=True, eq=False)
class SolvedState:
    """One switching state at one load and frequency."""

    state: int
    heavy_load: bool
    buses: Indices  # that the transmitter serves
    ports: Ports

    @cached_property
    def as_filed(self) -> Variation:
        """With every approved plant off, and each shunt at the step that the file gives."""
        return Variation(self.ports, combinations.first_combinations(self.ports.neighbours, 1))

    @cached_property
    def varied(self) -> Variation:
        """With every combination of the neighbours' states: one by one if they are few, else as a bound."""
        if self.combination_count > self._most_combinations:
            return self.coarsely_varied
        cells = combinations.first_combinations(self.ports.neighbours, self._most_combinations)
        return Variation(self.ports, cells)

    @cached_property
    def coarsely_varied(self) -> Variation:
        """The same in so few cells that each bus can be held against every other."""
        most = min(
            MOST_CELLS,
            _CELLS_TIMES_PAIRS_OF_BUSES // max(1, len(self.buses)) ** 2,
            _CELLS_TIMES_PORTS_CUBED // max(1, len(self.ports.buses)) ** 3,
        )
        cells = combinations.covering_cells(self.ports.neighbours, self.ports.at_neighbours, most)
        return Variation(self.ports, cells)

    @cached_property
    def tried(self) -> Variation:
        """With single combinations, which prove what they break. They are all of them if those are few."""
        if self.combination_count <= self._most_combinations:
            return self.varied
        neighbours, impedances = self.ports.neighbours, self.ports.at_neighbours
        cells = combinations.telling_combinations(neighbours, impedances, self._most_combinations)
        return Variation(self.ports, cells)

    @property
    def combination_count(self) -> float:
        return combinations.combination_count(self.ports.neighbours)

    @property
    def _most_combinations(self) -> int:
        return min(MOST_COMBINATIONS, 1 + _COMBINATIONS_TIMES_BUSES // max(1, len(self.buses)))


class OperatedNetwork:
    """Raises `CaseError` where the operation names what the network does not have."""

    def __init__(self, network: Network, operation: Operation, motor_reactance_factor: float) -> None:
        self.network, self.operation = network, operation
        with refusing("transmitter_bus"):
            self.transmitter = network.bus(operation.transmitter_bus)
            self.equations = [Equations(Topology.of(network), self.transmitter, operation.injection)]
        for number, state in enumerate(operation.states):
            with refusing("states", number):
                self.equations.append(self._equations_of(Topology.of(network, state)))
        self._connected: list[tuple[int, Bus]] = []
        for number, each in enumerate(operation.connected):
            with refusing("connected", number, "bus"):
                bus = network.bus(each.bus)
            path = ("grid", "network", "connected", number, "equipment")
            places = (place_feed([element], network.buses.kv[bus], path)[0] for element in each.equipment)
            self._connected.append((bus, build_bus(places, Modelling(motor_reactance_factor))))
        self._neighbours: dict[float, tuple[list[Neighbour], list[Phrase]]] = {}
        self._held: dict[tuple[int, float, int], list[Solution]] = {}

    def _equations_of(self, topology: Topology) -> Equations:
        """A transmitter in series with a transformer sends nothing while that is switched off."""
        try:
            return Equations(topology, self.transmitter, self.operation.injection)
        except FieldError:
            return Equations(topology, self.transmitter, "none")

    @cached_property
    def served(self) -> list[Indices]:
        """The buses in each switching state. One that the state parts from its supply is not among them."""
        named = np.array(list(map(bool, self.network.buses.id)))
        normal = self.equations[0].topology
        served = []
        for each in self.equations:
            topology = each.topology
            is_dead = normal.supplied[normal.node_of] & ~topology.supplied[topology.node_of]
            has_signal = topology.served(each.node)[topology.node_of] & (each.drive != "none")
            served.append(np.flatnonzero(has_signal & named & ~is_dead))
        return served

    @cached_property
    def state_effects(self) -> list[StateEffect]:
        """Of each abnormal switching state."""
        return [
            StateEffect(
                name=state.name,
                cut_off=[self.network.buses.id[bus] for bus in np.setdiff1d(self.served[0], served)],
                idle=idle_entries(self.network, state),
            )
            for state, served in zip(self.operation.states, self.served[1:], strict=True)
        ]

    def doubts(self, hz: float) -> list[Phrase]:
        """Why the model may differ from the grid at this frequency. While there is one, nothing passes."""
        return [*self.network.doubts, *self._neighbours_and_doubts(hz)[1]]

    def solved_states(self, hz: float) -> Iterator[SolvedState]:
        """Each switching state in which the transmitter serves any bus, at light and then at heavy load."""
        for state, (equations, buses) in enumerate(zip(self.equations, self.served, strict=True)):
            neighbours = self._neighbours_at(equations.reached[equations.topology.node_of], hz)
            for heavy_load in (False, True) if len(buses) else ():
                solution = Solution.of(equations, hz, self._load(heavy_load))
                yield SolvedState(state, heavy_load, buses, Ports(solution, neighbours))

    def solved_below(self, held: int, bus: int, hz: float, state: int) -> list[SolvedState]:
        """One switching state for one bus, with the bus `held` in place of the transmitter."""
        topology = self.equations[state].topology
        if (held, hz, state) not in self._held:
            equations = Equations(topology, held, "parallel")
            # Only the last is kept: a survey asks for one distribution transformer after the other.
            self._held = {
                (held, hz, state): [Solution.of(equations, hz, self._load(each)) for each in (False, True)]
            }
        barred = topology.shorted | (np.arange(len(topology)) == topology.node_of[held])
        near = topology.reached(int(topology.node_of[bus]), barred)
        neighbours = self._neighbours_at(near[topology.node_of], hz)
        return [
            SolvedState(state, heavy_load, np.array([bus]), Ports(solution, neighbours))
            for heavy_load, solution in zip((False, True), self._held[held, hz, state], strict=True)
        ]

    def nearest_higher_bus(self, bus: int, state: int) -> int | None:
        """The upper side of the transformer that feeds this bus in that state, if it is served."""
        topology, served, kv = self.equations[state].topology, self.served[state], self.network.buses.kv
        higher = served[kv[served] > HIGHER * kv[bus]]
        km = topology.distances_km(int(topology.node_of[bus]))[0][topology.node_of[higher]]
        return int(higher[km.argmin()]) if len(higher) else None

    @cached_property
    def line_m(self) -> Floats:
        """From the transmitter to each bus, in the nearest state. Infinite unless lines alone lead there."""
        km = [
            each.topology.distances_km(each.node, lines_alone=True)[0][each.topology.node_of]
            for each in self.equations
        ]
        return np.asarray((1000 * np.min(km, axis=0)).round(3))

    def short_circuit_mva(self, bus: int) -> float | None:
        """From the supplies alone, in the normal state. None without one, or at a supply that is a short."""
        equations = Equations(self.equations[0].topology, bus, "none")
        if equations.topology.shorted[equations.node]:
            return None
        at = np.array([bus])
        mva = 1 / abs(complex(Solution.of(equations, 50, 0).impedances(at, at)[0, 0]))
        return mva if mva >= 0.01 else None

    def _load(self, heavy_load: bool) -> float:
        return 1 if heavy_load else self.operation.light_load_pct / 100

    def _neighbours_at(self, buses: Flags, hz: float) -> list[Neighbour]:
        """Those that change anything there."""
        return [each for each in self._neighbours_and_doubts(hz)[0] if buses[each.bus] and each.region.radius]

    def _neighbours_and_doubts(self, hz: float) -> tuple[list[Neighbour], list[Phrase]]:
        if hz not in self._neighbours:
            neighbours = list(stepped_shunts(self.network.shunts, hz))
            doubts = [_UNPLACED] if self.operation.unplaced else []
            if any(is_unbalanced(circuit) for _bus, circuit in self._connected):
                doubts.append(_UNBALANCED)
            for bus, circuit in self._connected:
                try:
                    neighbours.append(approved_plant(bus, PlantAdmittances(circuit, hz)))
                except (UnsolvableError, UnboundedError):
                    doubts += [] if _NOT_KNOWN in doubts else [_NOT_KNOWN]
            self._neighbours[hz] = neighbours, doubts
        return self._neighbours[hz]
