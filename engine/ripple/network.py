"""A site's place in a network, which then stands in for the typed feed."""

import copy
from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np

from engine.case.connection import NetworkConnection
from engine.case.faults import FieldError
from engine.case.grid import Grid, Transmitter
from engine.case.network import Network, fits_its_bus
from engine.circuit.elements import UnsolvableError
from engine.circuit.feed import Feed
from engine.circuit.tree import Bus
from engine.propagation.band import VICINITY_M
from engine.propagation.plant import PlantAdmittances
from engine.propagation.situations import OperatedNetwork, refusing
from engine.propagation.viewpoint import Viewpoint
from engine.ripple.network_feeds import TOO_MANY_STATES, UnsettledFeed, feed_over, tried_feed
from engine.wording import Phrase, phrase

_NORMAL_STATE = 0

IN_DOUBT = phrase("The operator's model of the network is in doubt, so an engineer must decide.")


def not_served_in(state: int) -> Phrase:
    """Why an abnormal switching state cannot be judged. It goes by its number, since applicants read this."""
    return phrase(
        "In abnormal switching state {number} this connection point is dead, or fed from where the "
        "transmitter does not serve it, so an engineer must decide.",
        number=state,
    )


class Attached:
    """A connection point at its bus of a network, which gives the site its feeds.

    It does not depend on the installation, so the search for remedies solves the network only once. The
    switching states go by their numbers, and 0 is the normal one.
    """

    def __init__(
        self, network: Network, connection: NetworkConnection, grid: Grid, motor_reactance_factor: float
    ) -> None:
        self.operated = OperatedNetwork(network, connection, motor_reactance_factor)
        self.buses = network.buses
        self.is_for_proof = False
        overridden = {each.limit: each.value for each in grid.limit_overrides}
        self._vicinity_m = overridden.get("transmitter_vicinity_m", VICINITY_M)
        self._viewpoints: dict[float, list[Viewpoint]] = {}
        self._stations: dict[tuple[float, int], tuple[int, list[Viewpoint]]] = {}
        self._last_plants: dict[float, tuple[Bus, PlantAdmittances]] = {}
        with refusing("bus"):
            self.bus = network.bus(connection.bus)
            if not fits_its_bus(grid.nominal_kv, self.buses.kv[self.bus]):
                raise FieldError(
                    phrase(
                        "This bus has {bus} kV, but the connection point has {grid} kV.",
                        bus=self.buses.kv[self.bus],
                        grid=grid.nominal_kv,
                    )
                )

    @cached_property
    def for_proof(self) -> Self:
        """The same place with only what can be calculated exactly, and with the doubts set aside.

        What fails there fails. What passes there proves nothing.
        """
        proving = copy.copy(self)
        proving.is_for_proof = True
        return proving

    @cached_property
    def short_circuit_mva(self) -> float | None:
        """The short-circuit power at the bus, if the network has the data for it."""
        return self.operated.short_circuit_mva(self.bus)

    @property
    def is_at_the_transmitter(self) -> bool:
        """Whether the bus is the transmitter's or lies in its immediate vicinity, in any switching state."""
        return bool(self.operated.line_m[self.bus] <= self._vicinity_m)

    @cached_property
    def unserved_states(self) -> list[int]:
        """The switching states in which the bus is dead, or the transmitter does not serve it."""
        return [state for state, served in enumerate(self.operated.served) if self.bus not in served]

    def completed(self, grid: Grid) -> Grid:
        """The grid with the transmitter's voltage and the short-circuit power from the network.

        The short-circuit power stays unknown if the network's file is in doubt.
        """
        kv = float(self.buses.kv[self.operated.transmitter])
        transmitter = (grid.transmitter or Transmitter()).model_copy(update={"nominal_kv": kv})
        is_doubtful = self.operated.network.doubts and not self.is_for_proof
        mva = None if is_doubtful else self.short_circuit_mva
        return grid.model_copy(update={"transmitter": transmitter, "short_circuit_mva": mva})

    def plant(self, installation: Bus, hz: float) -> PlantAdmittances:
        """The installation as the network sees it. Several rules ask for the same one in a row."""
        last_installation, plant = self._last_plants.get(hz, (None, None))
        if plant is None or last_installation is not installation:
            plant = PlantAdmittances(installation, hz)
            self._last_plants[hz] = installation, plant
        return plant

    def viewpoints(self, hz: float) -> list[Viewpoint]:
        """The network as the bus sees it, in each switching state at light and at heavy load.

        Raises `UnsolvableError` if the transmitter does not serve the bus in the normal state.
        """
        if _NORMAL_STATE in self.unserved_states:
            wording = phrase(
                "In the operator's network the signal does not reach this bus, so an engineer must decide."
            )
            raise UnsolvableError(wording, "grid.network.bus")
        if hz not in self._viewpoints:
            self._viewpoints[hz] = [Viewpoint(each, self.bus) for each in self.operated.solved_states(hz)]
        return self._viewpoints[hz]

    def feeds(self, installation: Bus, hz: float) -> dict[int, Feed]:
        """The feed in each switching state, by the state's number.

        A feed whose levels cannot be trusted raises `UnsolvableError` when it is used.
        """
        viewpoints = self.viewpoints(hz)
        feeds: dict[int, Feed] = {}
        for state in range(len(self.operated.served)):
            if state not in self.unserved_states:
                own = [each for each in viewpoints if each.solved.state == state]
                feeds[state] = self._feed(own, installation, hz)
            elif not self.is_for_proof:
                feeds[state] = UnsettledFeed(not_served_in(state), installation, hz)
        return feeds

    def below_medium_voltage(
        self, installation: Bus, hz: float, state: int = _NORMAL_STATE
    ) -> tuple[float, Feed]:
        """The least level on the upper side of the distribution transformer, and the feed from there.

        The level is a share of the transmitted one.
        """
        in_whole_network = [each for each in self.viewpoints(hz) if each.solved.state == state]
        if (hz, state) not in self._stations:
            self._stations[hz, state] = self._station(hz, state)
        above, below = self._stations[hz, state]
        level = min(self._least_level(each, above) for each in in_whole_network)
        return level, self._feed(below, installation, hz, self._is_exact(in_whole_network))

    def _station(self, hz: float, state: int) -> tuple[int, list[Viewpoint]]:
        """The bus above the distribution transformer, and the network below it as the site sees it."""
        above = self.operated.nearest_higher_bus(self.bus, state)
        if above is None:
            wording = phrase(
                "The network must hold the distribution transformer, and the transmitter above it."
            )
            raise UnsolvableError(wording, "grid.network")
        below = self.operated.solved_below(above, self.bus, hz, state)
        return above, [Viewpoint(each, self.bus) for each in below]

    def _feed(
        self, viewpoints: Sequence[Viewpoint], installation: Bus, hz: float, may_be_exact: bool = True
    ) -> Feed:
        if self.is_for_proof:
            return tried_feed(viewpoints, installation, self.plant(installation, hz), hz)
        if self.operated.doubts(hz):
            return UnsettledFeed(IN_DOUBT, installation, hz)
        return feed_over(viewpoints, installation, self.plant(installation, hz), hz, may_be_exact)

    def _least_level(self, viewpoint: Viewpoint, bus: int) -> float:
        """The least level at a bus without the installation, as a share of the transmitted one."""
        if self.is_for_proof:
            return float(viewpoint.solved.tried.voltages(np.array([bus])).lowest.min())
        if viewpoint.varied is None:
            raise UnsolvableError(TOO_MANY_STATES)
        return float(viewpoint.varied.lowest[:, np.searchsorted(viewpoint.solved.buses, bus)].min())

    @staticmethod
    def _is_exact(viewpoints: Sequence[Viewpoint]) -> bool:
        return all(each.varied and each.varied.is_exact for each in viewpoints)
