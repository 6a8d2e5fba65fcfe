"""The operator's grid in all its switching states, from a feed or from a network."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from engine.capacity.extension import Extension
from engine.capacity.feed_circuit import feed_circuit
from engine.capacity.network_circuit import has_clashing_supplies, network_circuit
from engine.capacity.plant import Plant
from engine.capacity.slips import are_too_good
from engine.capacity.states import GridState
from engine.case.capacity.grid import CapacityGrid, PlaceInNetwork
from engine.case.faults import CaseError, Fault, FieldError, Path
from engine.case.network import Mains, Network, fits_its_bus
from engine.case.places import Place, place_feed, walk
from engine.propagation.topology import Topology
from engine.wording import phrase

_IN_NETWORK: Path = ("grid", "network")


class GridModel:
    """The grid without the applicant. Raises `CaseError` if the case does not fit the network.

    It has no `states` if the case has neither a feed nor a network that can be used.
    """

    def __init__(self, grid: CapacityGrid, network: Network | None) -> None:
        self.grid = grid
        self.network = network
        self.states: list[GridState] = []  # the normal one first
        self.bus = 0  # the connection point's row among the network's buses
        self.feeds: list[tuple[Place, ...]] = []
        self.approved: list[Plant] = []
        self.has_clashing_supplies = False
        self._faults: list[Fault] = []
        if network and grid.network:
            self._add_network(network, grid.network)
        elif grid.feed is not None:
            self._add_feeds()

    @property
    def places(self) -> list[Place]:
        """All elements that the case describes in the grid: those of its feeds and its approved plants."""
        of_feeds = [place for feed in self.feeds for place in walk(feed)]
        return of_feeds + [place for plant in self.approved for place in plant.all_places]

    @property
    def path(self) -> str:
        """The path of the field that describes the grid."""
        return "grid.network" if self.grid.network else "grid.feed"

    @cached_property
    def too_good_branches(self) -> list[str]:
        """The labels of the branches whose data are probably slips, in any state."""
        circuits = [state.circuit for state in self.states]
        labels = [label for each in circuits for label in each.branches["label"][are_too_good(each)]]
        return list(dict.fromkeys(labels))

    def _add_feeds(self) -> None:
        grid = self.grid
        for index, each in enumerate(grid.approved):
            self.approved.append(
                Plant.of_approval(each, each.nominal_kv or grid.nominal_kv, ("grid", "approved", index))
            )
        supply_kv = grid.supply_kv or grid.nominal_kv
        self._add_feed("", place_feed(grid.feed or (), supply_kv, ("grid", "feed")))
        for index, state in enumerate(grid.abnormal_feeds):
            places = place_feed(state.feed, supply_kv, ("grid", "abnormal_feeds", index, "feed"))
            self._add_feed(_name_of(state.name, index), places)

    def _add_feed(self, name: str, feed: tuple[Place, ...]) -> None:
        circuit, end = feed_circuit(feed, self.approved, self.grid)
        self.feeds.append(feed)
        self.states.append(GridState(name, circuit, np.array([end]), self.grid))

    def _add_network(self, network: Network, place: PlaceInNetwork) -> None:
        with self._noting_a_fault_at(*_IN_NETWORK, "bus"):
            self.bus = network.bus(place.bus)
            self._check_voltage(float(network.buses.kv[self.bus]))
        approved_at = []
        for index, each in enumerate(place.connected):
            path = (*_IN_NETWORK, "connected", index)
            with self._noting_a_fault_at(*path, "bus"):
                bus = network.bus(each.bus)
                approved_at.append(bus)
                self.approved.append(Plant.of_approval(each, float(network.buses.kv[bus]), path))
        topologies = [("", Topology.of(network))]
        for index, state in enumerate(place.states):
            with self._noting_a_fault_at(*_IN_NETWORK, "states", index):
                topologies.append((_name_of(state.name, index), Topology.of(network, state)))
        if self._faults:
            raise CaseError(self._faults)
        if network.mains:
            self.states = [self._state(*each, network.mains, approved_at) for each in topologies]

    def _check_voltage(self, bus_kv: float) -> None:
        if not fits_its_bus(self.grid.nominal_kv, bus_kv):
            wording = phrase(
                "The connection point has {kv} kV, but its bus in the network has {bus_kv} kV.",
                kv=self.grid.nominal_kv,
                bus_kv=bus_kv,
            )
            self._faults.append(Fault(("grid", "nominal_kv"), wording))

    def _state(self, name: str, topology: Topology, mains: Mains, approved_at: list[int]) -> GridState:
        self.has_clashing_supplies |= has_clashing_supplies(topology, mains)
        extension = Extension(network_circuit(topology, mains, self.grid), self.grid.nominal_kv)
        for plant, bus in zip(self.approved, approved_at, strict=True):
            extension.add_plant(plant, int(topology.node_of[bus]))
        return GridState(name, extension.circuit(), topology.node_of, self.grid)

    @contextmanager
    def _noting_a_fault_at(self, *path: str | int) -> Iterator[None]:
        """Notes a `FieldError` as a fault at this path and goes on, so that all faults are found."""
        try:
            yield
        except FieldError as error:
            self._faults.append(Fault(path, error.wording))


def _name_of(given: str, index: int) -> str:
    """Returns an abnormal state's name. It is never empty, since that marks the normal state."""
    return given.strip() or str(index + 1)
