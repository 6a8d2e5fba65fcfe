"""A pipe's voltage to soil in normal operation, with all sources added place by place."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import NormalOperation
from engine.case.interference.pipe import Pipe
from engine.interference.addition import added
from engine.interference.cells import CouplingCells
from engine.interference.diagrams import fitted
from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import continued_traction
from engine.interference.pipe.constants import constants_of
from engine.interference.pipe.emf import (
    PipeEmf,
    coupling_by_interval,
    edges_km,
    even_places_km,
    places_on,
    telling_places_km,
)
from engine.interference.pipe.envelope import Envelope
from engine.interference.pipe.ladder import solved
from engine.interference.pipe_emf import even_shares
from engine.interference.reduction import Screening
from engine.interference.three_phase import three_phase_cells
from engine.interference.traction import traction_cells, traction_of

_TRAIN_POSITIONS = 150


@dataclass(frozen=True)
class PipeInOperation:
    """What normal operation does to the pipe."""

    by_source: dict[Exposure, Envelope]
    together: Envelope


@dataclass(frozen=True, eq=False)
class OperatingEmf:
    """The EMF of at least one source in normal operation. No earth or joint changes it, so it is kept."""

    currents: Mapping[Exposure, NormalOperation]
    method: Method
    pipe: Pipe  # as the case has it, which sets how close the places lie
    length_km: float

    @property
    def railways(self) -> list[Exposure]:
        """The sources whose current goes to trains."""
        return [exposure for exposure in self.currents if exposure.source.is_railway]

    @cached_property
    def continued(self) -> "OperatingEmf | None":
        """The EMF if traction diagrams that end before the pipe go on, or None if there are no such."""
        longer = continued_traction(self.currents)
        return replace(self, currents={**self.currents, **longer}) if longer else None

    def on(self, pipe: Pipe) -> PipeInOperation:
        """Returns the voltages on this pipe, which may have other earths and joints than the case's."""
        return _added_on(pipe, self._as_given)

    def with_trains_on(self, pipe: Pipe) -> PipeInOperation:
        """Returns them if each traction current may also end at a train beside the pipe.

        A diagram is the envelope of many moments (2.2.2.1), and an EMF that ends can raise a pipe's voltage.
        """
        if not self.railways:
            return self.on(pipe)
        return _added_on(pipe, (self.continued or self)._with_trains)

    @cached_property
    def _states(self) -> dict[Exposure, list[CouplingCells]]:
        return {each: _states_of(each, normal, self.method) for each, normal in self.currents.items()}

    def _even_km(self, exposure: Exposure) -> Floats:
        constants = constants_of(self.pipe, exposure.source.frequency_hz, exposure.soil)
        return places_on(self.length_km, [even_places_km(self.length_km, constants)])

    @cached_property
    def _as_given(self) -> dict[Exposure, PipeEmf]:
        wanted_km = []
        for exposure, (cells, *_others) in self._states.items():
            wanted_km += [*edges_km(cells), self._even_km(exposure)]
        km = places_on(self.length_km, wanted_km)
        return {exposure: PipeEmf.of(states, km) for exposure, states in self._states.items()}

    @cached_property
    def _with_trains(self) -> dict[Exposure, PipeEmf]:
        """Trains make many states, so the pipe has only the places at which the EMF changes most."""
        trains_km = {exposure: _train_positions_km(exposure) for exposure in self.railways}
        wanted_km = [exposure.fine.target_km_facing(km) for exposure, km in trains_km.items()]
        for exposure, (cells, *_others) in self._states.items():
            even_km = self._even_km(exposure)
            wanted_km += [even_km, telling_places_km(cells, even_km)]
        km = places_on(self.length_km, wanted_km)
        by_source = {exposure: PipeEmf.of(states, km) for exposure, states in self._states.items()}
        for exposure, positions_km in trains_km.items():
            fed_from_start, fed_from_end = (
                coupling_by_interval(cells, km, positions_km).v_per_ka.T
                for cells in _by_feeding_end(exposure, self.currents[exposure], self.method)
            )
            states = [by_source[exposure].v_per_km, fed_from_start, fed_from_end[-1] - fed_from_end]
            by_source[exposure] = PipeEmf(km, np.concatenate(states))
        return by_source


def _added_on(pipe: Pipe, by_source: Mapping[Exposure, PipeEmf]) -> PipeInOperation:
    """Returns the voltages of these EMFs, which have the same places."""
    envelopes = {}
    for exposure, emf in by_source.items():
        constants = constants_of(pipe, exposure.source.frequency_hz, exposure.soil)
        envelopes[exposure] = Envelope.of(solved(pipe, constants, emf))
    together = Envelope(
        km=next(iter(envelopes.values())).km,
        volts=added({exposure: each.volts for exposure, each in envelopes.items()}),
        across_v=added({exposure: each.across_v for exposure, each in envelopes.items()}),
    )
    return PipeInOperation(envelopes, together)


def _train_positions_km(exposure: Exposure) -> Floats:
    """Returns both ends of the railway, and places that lie closest together where it couples most."""
    cells = exposure.cells("te1", "far", Screening())
    return np.union1d(
        exposure.grid_km[[0, -1]], even_shares(cells.source_start_km, cells.v_per_ka, _TRAIN_POSITIONS)
    )


def _by_feeding_end(exposure: Exposure, normal: NormalOperation, method: Method) -> list[CouplingCells]:
    """Returns the volts of a railway's cells with the current from its start, and with that from its end."""
    traction = traction_of(exposure, fitted(exposure, normal), method, Screening())
    # A single current has one row, and may come from either end.
    return [
        traction_cells(exposure, traction, way, method, Screening())
        for way in traction.uncompensated_ka[[0, -1]]
    ]


def _states_of(exposure: Exposure, normal: NormalOperation, method: Method) -> list[CouplingCells]:
    """Returns the volts of the source's cells, for each way in which its current may flow."""
    if not exposure.source.is_railway:
        return [three_phase_cells(exposure, normal, Screening()).times(normal.current_ka or 0)]
    traction = traction_of(exposure, fitted(exposure, normal), method, Screening())
    ways_ka = [*traction.directed_ka, *traction.uncompensated_ka]
    if len(normal.diagrams) == 2:
        # Where two currents meet or part, their EMFs oppose each other, which raises the pipe's voltage.
        from_start_ka, from_end_ka = traction.uncompensated_ka
        ways_ka.append(from_start_ka - from_end_ka)
    return [
        traction_cells(exposure, traction, way, method, Screening()) for way in np.unique(ways_ka, axis=0)
    ]
