"""A network as it is run: in each switching state, at light and heavy load, with its neighbours."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Indices
from engine.case.base_element import MAINS_HZ
from engine.case.connection import Connected, Operation, SwitchingState
from engine.case.faults import CaseError, Fault, FieldError
from engine.case.network import Network
from engine.case.places import Place, place_feed, walk
from engine.circuit.build import Modelling, build_bus
from engine.circuit.elements import UnsolvableError
from engine.circuit.outline import UnboundedError
from engine.circuit.tree import Bus
from engine.circuit.unbalanced import is_unbalanced
from engine.circuit.units import has_guessed_filter
from engine.propagation import combinations
from engine.propagation.equations import Equations
from engine.propagation.neighbours import Neighbour, approved_plant, stepped_shunts
from engine.propagation.plant import PlantAdmittances
from engine.propagation.solution import Solution
from engine.propagation.switching import check_entries, idle_entries
from engine.propagation.topology import HIGHER_LEVEL_RATIO, Topology
from engine.propagation.variation import Ports, Variation
from engine.report.network import StateEffect
from engine.wording import Phrase, phrase

NORMAL_STATE = 0  # the abnormal switching states count from 1
MOST_COMBINATIONS = 1024
MOST_CELLS = 64
# Large networks take fewer of both. These are counts, not times, so that a case has one answer.
_COMBINATIONS_TIMES_BUSES = 1 << 18
_CELLS_TIMES_PAIRS_OF_BUSES = 1 << 20
_CELLS_TIMES_PORTS_CUBED = 1 << 24
# Less than this comes only from the leak that the equations give an island without a supply.
_LEAST_SHORT_CIRCUIT_MVA = 0.01

# Applicants read these, so they say nothing of another customer's plant.
_NOT_KNOWN = phrase("An approved installation is not known at this frequency, so an engineer must decide.")
_UNBALANCED = phrase("An approved installation is unbalanced, and the network is calculated as symmetrical.")
_UNKNOWN_FILTER = phrase("The filter of an approved installation is not known, so the model lacks it.")
_HOLDS_OWN_PLANT = phrase(
    "The network holds this installation as it was approved before, so it counts twice."
)
_UNPLACED = phrase("An approved installation has no bus in the network, so the model lacks it.")


@contextmanager
def refusing(*path: str | int) -> Iterator[None]:
    """Turn a `FieldError` in the block into a `CaseError` at this place in `grid.network`."""
    try:
        yield
    except FieldError as error:
        raise CaseError([Fault(("grid", "network", *path), error.wording)]) from None


@dataclass(frozen=True, eq=False)
class SolvedState:
    """One switching state at one load and frequency, with ways to vary the neighbours in it."""

    state: int
    heavy_load: bool
    buses: Indices  # that the transmitter serves
    ports: Ports

    @cached_property
    def as_filed(self) -> Variation:
        """The network with every approved plant off, and each shunt at the step that the file gives."""
        return Variation(self.ports, combinations.first_combinations(self.ports.neighbours, 1))

    @cached_property
    def varied(self) -> Variation:
        """The network in every combination of the neighbours' states: one by one, or else as a bound."""
        if self.combination_count > self._most_combinations:
            return self.coarsely_varied
        cells = combinations.first_combinations(self.ports.neighbours, self._most_combinations)
        return Variation(self.ports, cells)

    @cached_property
    def coarsely_varied(self) -> Variation:
        """A bound on every combination, in so few cells that each bus can be held against every other."""
        most = min(
            MOST_CELLS,
            _CELLS_TIMES_PAIRS_OF_BUSES // max(1, len(self.buses)) ** 2,
            _CELLS_TIMES_PORTS_CUBED // max(1, len(self.ports.buses)) ** 3,
        )
        cells = combinations.covering_cells(self.ports.neighbours, self.ports.at_neighbours, most)
        return Variation(self.ports, cells)

    @cached_property
    def tried(self) -> Variation:
        """The network in single combinations, which prove what they break: all, or a telling choice."""
        if self.combination_count <= self._most_combinations:
            return self.varied
        cells = combinations.telling_combinations(
            self.ports.neighbours, self.ports.at_neighbours, self._most_combinations
        )
        return Variation(self.ports, cells)

    @property
    def combination_count(self) -> float:
        """How many combinations the neighbours have. It is infinite if they cannot be listed."""
        return combinations.combination_count(self.ports.neighbours)

    @property
    def _most_combinations(self) -> int:
        return min(MOST_COMBINATIONS, 1 + _COMBINATIONS_TIMES_BUSES // max(1, len(self.buses)))


class _ApprovedPlant(NamedTuple):
    bus: int
    circuit: Bus
    places: list[Place]


class _Neighbourhood(NamedTuple):
    """All neighbours at one frequency, and why they may not be complete."""

    neighbours: list[Neighbour]
    doubts: list[Phrase]


class OperatedNetwork:
    """A network with its transmitter, its switching states and the plants that are approved in it.

    Raises `CaseError` where the operation names what the network does not have.
    """

    def __init__(self, network: Network, operation: Operation, motor_reactance_factor: float) -> None:
        self.network = network
        self.operation = operation
        with refusing("transmitter_bus"):
            self.transmitter = network.bus(operation.transmitter_bus)
            self._normal_equations = Equations(Topology.of(network), self.transmitter, operation.injection)
        for number, state in enumerate(operation.states):
            with refusing("states", number):
                check_entries(network, state)
        modelling = Modelling(motor_reactance_factor)
        self._approved = [
            self._approved_plant(number, each, modelling) for number, each in enumerate(operation.connected)
        ]
        self._neighbourhoods: dict[float, _Neighbourhood] = {}  # by frequency
        self._last_held: dict[tuple[int, float, int], list[Solution]] = {}

    @cached_property
    def equations(self) -> list[Equations]:
        """Those of each switching state, with the normal one first. Checking an operation needs none."""
        return [self._normal_equations, *map(self._equations_in, self.operation.states)]

    def _equations_in(self, state: SwitchingState) -> Equations:
        topology = Topology.of(self.network, state)
        try:
            return Equations(topology, self.transmitter, self.operation.injection)
        except FieldError:
            # A transmitter in series with a transformer sends nothing while that is switched off.
            return Equations(topology, self.transmitter, "none")

    def _approved_plant(self, number: int, plant: Connected, modelling: Modelling) -> _ApprovedPlant:
        with refusing("connected", number, "bus"):
            bus = self.network.bus(plant.bus)
        path = ("grid", "network", "connected", number, "equipment")
        # Each element hangs at the bus, so each is a feed of its own and not a link of one chain.
        places = [place_feed([element], self.network.buses.kv[bus], path)[0] for element in plant.equipment]
        return _ApprovedPlant(bus, build_bus(places, modelling), list(walk(places)))

    @cached_property
    def served(self) -> list[Indices]:
        """For each switching state, the buses that the transmitter serves, in ascending order.

        A bus that the state parts from its supply is not among them, and neither is a star point.
        """
        is_star_point = self.network.buses.is_star_point()
        normal = self.equations[NORMAL_STATE].topology
        is_normally_supplied = normal.supplied[normal.node_of]
        served = []
        for equations in self.equations:
            topology = equations.topology
            is_dead = is_normally_supplied & ~topology.supplied[topology.node_of]
            has_signal = topology.served(equations.node)[topology.node_of] & equations.has_signal
            served.append(np.flatnonzero(has_signal & ~is_star_point & ~is_dead))
        return served

    @cached_property
    def state_effects(self) -> list[StateEffect]:
        """For each abnormal switching state, the buses that it cuts off and its entries that do nothing."""
        normally_served, *served_in_states = self.served
        return [
            StateEffect(
                name=state.name,
                cut_off=[self.network.buses.id[bus] for bus in np.setdiff1d(normally_served, served)],
                idle=idle_entries(self.network, state),
            )
            for state, served in zip(self.operation.states, served_in_states, strict=True)
        ]

    @property
    def approved_places(self) -> list[Place]:
        """All elements of the approved installations."""
        return [place for plant in self._approved for place in plant.places]

    def doubts(self, hz: float) -> list[Phrase]:
        """Why the model may differ from the grid at this frequency. While there is one, nothing passes."""
        return [*self.network.doubts, *self._neighbourhood(hz).doubts]

    @property
    def solved_state_count(self) -> int:
        """How many `solved_states` there are at each frequency."""
        return 2 * sum(len(buses) > 0 for buses in self.served)

    def solved_states(self, hz: float) -> Iterator[SolvedState]:
        """Each switching state in which the transmitter serves any bus, at light and then at heavy load."""
        for state, (equations, buses) in enumerate(zip(self.equations, self.served, strict=True)):
            if not len(buses):
                continue
            neighbours = self._neighbours_at(equations.reached[equations.topology.node_of], hz)
            for heavy_load in (False, True):
                solution = Solution.of(equations, hz, self._load(heavy_load))
                yield SolvedState(state, heavy_load, buses, Ports(solution, neighbours))

    def solved_below(self, held: int, bus: int, hz: float, state: int) -> list[SolvedState]:
        """One switching state at light and heavy load, with a level of 1 held at the bus `held`.

        Its only bus is `bus`, and its neighbours are those on the same side of `held`.
        """
        topology = self.equations[state].topology
        is_barred = topology.shorted.copy()
        is_barred[topology.node_of[held]] = True
        is_on_same_side = topology.reached(int(topology.node_of[bus]), is_barred)
        neighbours = self._neighbours_at(is_on_same_side[topology.node_of], hz)
        return [
            SolvedState(state, heavy_load, np.array([bus]), Ports(solution, neighbours))
            for heavy_load, solution in zip((False, True), self._held_solutions(held, hz, state), strict=True)
        ]

    def nearest_higher_bus(self, bus: int, state: int) -> int | None:
        """The upper side of the transformer that feeds this bus in that state, or None if none is served."""
        topology = self.equations[state].topology
        served = self.served[state]
        kv = self.network.buses.kv
        higher = served[kv[served] > HIGHER_LEVEL_RATIO * kv[bus]]
        if not len(higher):
            return None
        km = topology.shortest_ways(int(topology.node_of[bus])).km
        return int(higher[km[topology.node_of[higher]].argmin()])

    @cached_property
    def line_m(self) -> Floats:
        """The metres of line from the transmitter to each bus, in the state in which they are fewest.

        They are infinite unless lines alone lead there.
        """
        km_in_states = [
            each.topology.shortest_ways(each.node, lines_alone=True).km[each.topology.node_of]
            for each in self.equations
        ]
        return np.asarray((1000 * np.min(km_in_states, axis=0)).round(3))

    def short_circuit_mva(self, bus: int) -> float | None:
        """The short-circuit power at a bus, from the supplies alone and in the normal state.

        It is None where no supply feeds the bus, or at a supply that counts as a short circuit.
        """
        equations = Equations(self.equations[NORMAL_STATE].topology, bus, "none")
        if equations.topology.shorted[equations.node]:
            return None
        buses = np.array([bus])
        impedance = Solution.of(equations, MAINS_HZ, load=0).impedances(buses, buses)[0, 0]
        mva = 1 / abs(complex(impedance))
        return mva if mva >= _LEAST_SHORT_CIRCUIT_MVA else None

    def _load(self, heavy_load: bool) -> float:
        """The factor on the file's loads."""
        return 1 if heavy_load else self.operation.light_load_pct / 100

    def _held_solutions(self, held: int, hz: float, state: int) -> list[Solution]:
        """The solutions at light and heavy load, with the bus `held` in place of the transmitter."""
        key = held, hz, state
        if key not in self._last_held:
            equations = Equations(self.equations[state].topology, held, "parallel")
            solutions = [Solution.of(equations, hz, self._load(heavy_load)) for heavy_load in (False, True)]
            # Only the last is kept: a survey asks for one distribution transformer after the other.
            self._last_held = {key: solutions}
        return self._last_held[key]

    def _neighbours_at(self, buses: Flags, hz: float) -> list[Neighbour]:
        """The neighbours at the flagged buses, without those that have only one state."""
        return [each for each in self._neighbourhood(hz).neighbours if buses[each.bus] and each.region.radius]

    def _neighbourhood(self, hz: float) -> _Neighbourhood:
        if hz not in self._neighbourhoods:
            self._neighbourhoods[hz] = self._new_neighbourhood(hz)
        return self._neighbourhoods[hz]

    def _new_neighbourhood(self, hz: float) -> _Neighbourhood:
        neighbours = list(stepped_shunts(self.network.shunts, hz))
        doubts = []
        if self.operation.unplaced:
            doubts.append(_UNPLACED)
        if self.operation.holds_own_plant:
            doubts.append(_HOLDS_OWN_PLANT)
        if any(is_unbalanced(each.circuit) for each in self._approved):
            doubts.append(_UNBALANCED)
        if any(place.has_unknown_filter and not has_guessed_filter(place) for place in self.approved_places):
            doubts.append(_UNKNOWN_FILTER)
        for each in self._approved:
            try:
                neighbours.append(approved_plant(each.bus, PlantAdmittances(each.circuit, hz)))
            except (UnsolvableError, UnboundedError):
                if _NOT_KNOWN not in doubts:
                    doubts.append(_NOT_KNOWN)
        return _Neighbourhood(neighbours, doubts)
