"""One solved state of a network as an applicant's bus sees it. Nothing here depends on the installation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.circuit.outline import UnboundedError
from engine.propagation.equivalent import Equivalent
from engine.propagation.situations import SolvedState

_MOST_TRIED_PAIRS = 1 << 21  # of a combination and a bus


@dataclass(frozen=True, eq=False)
class Viewpoint:
    solved: SolvedState
    bus: int

    @property
    def has_neighbours(self) -> bool:
        return bool(self.solved.ports.neighbours)

    @cached_property
    def as_filed(self) -> Equivalent:
        """With every approved plant off, and each shunt at the step that the file gives."""
        return Equivalent.at(self.bus, self.solved.as_filed, self.solved.buses)

    @cached_property
    def varied(self) -> Equivalent | None:
        """Over every combination of the neighbours' states. None where no bound on them can be found."""
        if not self.has_neighbours:
            return self.as_filed
        try:
            return Equivalent.at(self.bus, self.solved.varied, self.solved.buses)
        except UnboundedError:
            return None

    @cached_property
    def tried(self) -> Equivalent:
        """In single combinations. Of a large network only the weakest, strongest and nearest buses."""
        if self.varied and self.varied.is_exact:
            return self.varied
        buses = self.solved.buses
        most = _MOST_TRIED_PAIRS // len(self.solved.tried.cells.centres)
        if len(buses) > most:
            levels, transfer = self.as_filed.lowest[0, :-1], self.as_filed.transfer.transfer[0, :-1]
            firsts = [np.argsort(each)[: most // 3] for each in (levels, -levels, -np.abs(transfer))]
            buses = buses[np.unique(np.concatenate([*firsts, np.flatnonzero(buses == self.bus)]))]
        return Equivalent.at(self.bus, self.solved.tried, buses)
