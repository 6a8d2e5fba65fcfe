"""The voltages to soil of a whole case, which the rules judge and the remedies lower."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine.case.interference.case import Method
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.pipe import Pipe
from engine.interference.exposure import Exposure
from engine.interference.pipe.envelope import Envelope
from engine.interference.pipe.normal_operation import OperatingEmf, PipeInOperation
from engine.interference.pipe.short_circuits import PipeShortCircuit, ShortCircuitSearch


@dataclass(frozen=True)
class PipeInduction:
    """One pipe under the EMF of a case's sources. Each voltage is calculated when it is first read."""

    pipe: Pipe
    length_km: float
    searches: dict[Exposure, ShortCircuitSearch]
    operating_emf: OperatingEmf | None  # None if no source has a voltage in normal operation

    @classmethod
    def of(
        cls,
        pipe: Pipe,
        exposures: Sequence[Exposure],
        method: Method,
        short_circuits: Mapping[Exposure, ShortCircuit],
        operating: Mapping[Exposure, NormalOperation],
    ) -> "PipeInduction":
        """Returns the pipe under these currents. It is as long as its route or its sections, if longer."""
        route = exposures[0].target_route
        length_km = max(route.length_km if route else 0, *(each.drawn_length_km for each in exposures))
        searches = {
            exposure: ShortCircuitSearch(exposure, given, method, pipe, length_km)
            for exposure, given in short_circuits.items()
        }
        operating_emf = OperatingEmf(operating, method, pipe, length_km) if operating else None
        return cls(pipe, length_km, searches, operating_emf)

    @property
    def end_km(self) -> float:
        """The pipe's end to the metre, and not beyond it."""
        return math.floor(round(1000 * self.length_km, 3)) / 1000

    def on(self, pipe: Pipe) -> "PipeInduction":
        """Returns the same EMF on another pipe in the same trench. The EMF is not calculated again."""
        return replace(self, pipe=pipe)

    @cached_property
    def in_short_circuit(self) -> dict[Exposure, PipeShortCircuit]:
        """The voltages of each source that has a short circuit and is not remote."""
        return {exposure: search.worst(self.pipe) for exposure, search in self.searches.items()}

    @cached_property
    def in_any_short_circuit(self) -> Envelope | None:
        """The greatest of those voltages at each place, or None if there is none."""
        envelopes = [each.envelope for each in self.in_short_circuit.values()]
        return Envelope.over(envelopes) if envelopes else None

    @cached_property
    def in_normal_operation(self) -> PipeInOperation | None:
        """The voltages of the sources that have the data for it and are not remote."""
        return self.operating_emf.on(self.pipe) if self.operating_emf else None

    @property
    def of_all_in_operation(self) -> Envelope | None:
        """The voltage of those sources together, or None if there is none."""
        return self.in_normal_operation.together if self.in_normal_operation else None

    @cached_property
    def with_continued_traction(self) -> Envelope | None:
        """That voltage if traction diagrams that end before the pipe go on. None if there are no such."""
        if self.operating_emf and self.operating_emf.continued:
            return self.operating_emf.continued.on(self.pipe).together
        return None

    @cached_property
    def up_to_trains(self) -> Envelope | None:
        """That voltage if each traction current may also end at a train. None without a railway."""
        if self.operating_emf and self.operating_emf.railways:
            return self.operating_emf.with_trains_on(self.pipe).together
        return None

    @property
    def in_every_state(self) -> list[Envelope]:
        """All that is judged, and all that is tried with a guess at the sources' data."""
        guessed = [search for given in self.searches.values() for _guess, search in given.guessed]
        tried = [search.worst(self.pipe).envelope for search in guessed]
        in_operation = self.of_all_in_operation, self.with_continued_traction, self.up_to_trains
        return tried + [envelope for envelope in (self.in_any_short_circuit, *in_operation) if envelope]
