"""One solved state of a network as an applicant's bus sees it. Nothing here depends on the installation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Indices
from engine.circuit.outline import UnboundedError
from engine.propagation.equivalent import Equivalent
from engine.propagation.situations import SolvedState

_MOST_TRIED_PAIRS = 1 << 21  # of a combination and a bus


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """The equivalents at one bus, in one switching state and at one load. Each is made on first use."""

    solved: SolvedState
    bus: int

    @property
    def has_neighbours(self) -> bool:
        return bool(self.solved.ports.neighbours)

    @cached_property
    def as_filed(self) -> Equivalent:
        """The equivalent with every approved plant off, and each shunt at the step that the file gives."""
        return Equivalent.at(self.bus, self.solved.as_filed, self.solved.buses)

    @cached_property
    def varied(self) -> Equivalent | None:
        """The equivalent over every combination of the neighbours' states. None where these have no bound."""
        if not self.has_neighbours:
            return self.as_filed
        try:
            return Equivalent.at(self.bus, self.solved.varied, self.solved.buses)
        except UnboundedError:
            return None

    @cached_property
    def tried(self) -> Equivalent:
        """The equivalent in single combinations. Of a large network it holds only some buses."""
        if self.varied and self.varied.is_exact:
            return self.varied
        most_buses = _MOST_TRIED_PAIRS // len(self.solved.tried.cells.centres)
        return Equivalent.at(self.bus, self.solved.tried, self._telling_buses(most_buses))

    def _telling_buses(self, most: int) -> Indices:
        """All served buses if they are that few. Else the weakest, strongest, most moved and the own one."""
        buses = self.solved.buses
        if len(buses) <= most:
            return buses
        # The last column repeats the own bus.
        levels = self.as_filed.lowest[0, :-1]
        transfer = self.as_filed.transfer.transfer[0, :-1]
        weakest = np.argsort(levels)[: most // 3]
        strongest = np.argsort(-levels)[: most // 3]
        most_moved = np.argsort(-np.abs(transfer))[: most // 3]
        own = np.flatnonzero(buses == self.bus)
        return np.asarray(buses[np.unique(np.concatenate([weakest, strongest, most_moved, own]))])
