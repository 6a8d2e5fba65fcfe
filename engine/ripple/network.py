"""A site's place in a network, which then stands in for the typed feed."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.attachment import Attachment
from engine.case.faults import FieldError
from engine.case.network import Network
from engine.case.ripple import Grid, Transmitter
from engine.circuit.elements import UnsolvableError
from engine.circuit.feed import Feed
from engine.circuit.tree import Bus, Switch
from engine.propagation.equivalent import Equivalent
from engine.propagation.situations import OperatedNetwork, refusing
from engine.propagation.topology import HIGHER
from engine.wording import phrase

TOO_MANY_STATES = phrase(
    "The levels in the network cannot be settled for this site, so an engineer must decide."
)


class ReducedFeed(Feed):
    """Its states are those of the network."""

    def __init__(self, equivalents: Sequence[Equivalent], installation: Bus, frequency_hz: float) -> None:
        super().__init__((), installation, frequency_hz)
        self.equivalents, count = equivalents, len(equivalents)
        self._existing = Bus(
            (Switch(None, lambda hz: np.zeros((len(hz), count), np.complex128), None, range(count)),)
        )

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        gains, impedances = zip(*((each.gain, each.impedance) for each in self.equivalents), strict=True)
        return np.maximum(np.abs(gains), 1e-30), np.array(impedances)

    @cached_property
    def _upstream(self) -> Bus:
        raise UnsolvableError(TOO_MANY_STATES)

    def _level_bound(self, installation: Bus, least: bool) -> float:
        raise UnsolvableError(TOO_MANY_STATES)


class Attached:
    """It does not depend on the installation, so the search for remedies solves the network only once."""

    def __init__(
        self, network: Network, attachment: Attachment, grid: Grid, motor_reactance_factor: float
    ) -> None:
        self.operated = OperatedNetwork(network, attachment, motor_reactance_factor)
        self.buses = network.buses
        self._equivalents: dict[tuple[float, int | None], list[Equivalent]] = {}
        with refusing("bus"):
            self.bus = network.bus(attachment.bus)
            if abs(self.buses.kv[self.bus] / grid.nominal_kv - 1) > 1e-3:
                raise FieldError(
                    phrase(
                        "This bus has {bus} kV, but the connection point has {grid} kV.",
                        bus=self.buses.kv[self.bus],
                        grid=grid.nominal_kv,
                    )
                )

    @cached_property
    def short_circuit_mva(self) -> float | None:
        return self.operated.short_circuit_mva(self.bus)

    @property
    def is_at_the_transmitter(self) -> bool:
        normal = self.operated.equations[0]
        return bool(normal.topology.node_of[self.bus] == normal.node)

    def completed(self, grid: Grid) -> Grid:
        kv = float(self.buses.kv[self.operated.transmitter])
        transmitter = (grid.transmitter or Transmitter()).model_copy(update={"nominal_kv": kv})
        return grid.model_copy(
            update={"transmitter": transmitter, "short_circuit_mva": self.short_circuit_mva}
        )

    def equivalents(self, hz: float, held: int | None = None) -> list[Equivalent]:
        """For the situations in which the transmitter serves the bus."""
        if self.bus not in self.operated.served[0]:
            wording = phrase(
                "In the operator's network the signal does not reach this bus, so an engineer must decide."
            )
            raise UnsolvableError(wording, "grid.network.bus")
        if (hz, held) not in self._equivalents:
            solutions = self.operated.solutions(hz, held)
            self._equivalents[hz, held] = [
                Equivalent.at(self.bus, each) for each in solutions if self.bus in each.buses
            ]
        return self._equivalents[hz, held]

    def feeds(self, installation: Bus, hz: float) -> dict[int, ReducedFeed]:
        """By switching state."""
        found = self.equivalents(hz)
        return {
            state: ReducedFeed([each for each in found if each.situation.state == state], installation, hz)
            for state in sorted({each.situation.state for each in found})
        }

    def below_medium_voltage(self, installation: Bus, hz: float) -> tuple[float, Feed]:
        """The least level on the upper side of the distribution transformer, and the feed from there."""
        normal, above = self.feeds(installation, hz)[0].equivalents, self._nearest_higher_bus
        if above is None:
            wording = phrase(
                "The network must hold the distribution transformer, and the transmitter above it."
            )
            raise UnsolvableError(wording, "grid.network")
        level = min(abs(each.before[np.searchsorted(each.buses, above)]) for each in normal)
        return level, ReducedFeed(self.equivalents(hz, above), installation, hz)

    @cached_property
    def _nearest_higher_bus(self) -> int | None:
        topology, served = self.operated.equations[0].topology, self.operated.served[0]
        higher = served[self.buses.kv[served] > HIGHER * self.buses.kv[self.bus]]
        km = topology.distances_km(int(topology.node_of[self.bus]))[0][topology.node_of[higher]]
        return int(higher[km.argmin()]) if len(higher) else None
