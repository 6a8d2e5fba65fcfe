"""A pipe's voltage to soil in normal operation, with all sources added place by place."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import NormalOperation
from engine.case.interference.pipe import Pipe
from engine.interference.addition import added
from engine.interference.cells import CouplingCells
from engine.interference.diagrams import fitted
from engine.interference.exposure import Exposure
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


@dataclass(frozen=True)
class OperatingEmf:
    """The EMF of each source on the same places, which no earth or joint changes."""

    by_source: dict[Exposure, PipeEmf]

    @classmethod
    def of(
        cls, currents: Mapping[Exposure, NormalOperation], method: Method, pipe: Pipe, length_km: float
    ) -> "OperatingEmf":
        """Returns the EMF of these currents, of which there must be at least one."""
        states = {exposure: _states(exposure, normal, method) for exposure, normal in currents.items()}
        wanted_km = []
        for exposure, (cells, *_others) in states.items():
            constants = constants_of(pipe, exposure.source.frequency_hz, exposure.soil)
            wanted_km += [*edges_km(cells), even_places_km(length_km, constants)]
        km = places_on(length_km, wanted_km)
        return cls({exposure: PipeEmf.of(own, km) for exposure, own in states.items()})

    @classmethod
    def with_trains(
        cls,
        currents: Mapping[Exposure, NormalOperation],
        railways: Collection[Exposure],
        method: Method,
        pipe: Pipe,
        length_km: float,
    ) -> "OperatingEmf":
        """Returns the EMF if the single current of each of these railways ends at a train anywhere along it.

        That makes many states, so the pipe has only the places at which the EMF changes most.
        """
        states = {exposure: _states(exposure, normal, method) for exposure, normal in currents.items()}
        trains_km = {exposure: _train_positions_km(exposure) for exposure in railways}
        wanted_km = [exposure.fine.target_km_facing(km) for exposure, km in trains_km.items()]
        for exposure, (cells, *_others) in states.items():
            constants = constants_of(pipe, exposure.source.frequency_hz, exposure.soil)
            even_km = places_on(length_km, [even_places_km(length_km, constants)])
            wanted_km += [even_km, telling_places_km(cells, even_km)]
        km = places_on(length_km, wanted_km)
        by_source = {exposure: PipeEmf.of(own, km) for exposure, own in states.items()}
        for exposure, positions_km in trains_km.items():
            from_start = coupling_by_interval(states[exposure][0], km, positions_km).v_per_ka.T
            from_end = from_start[-1] - from_start
            by_source[exposure] = PipeEmf(km, np.array([from_start, from_end]))
        return cls(by_source)

    def on(self, pipe: Pipe) -> PipeInOperation:
        """Returns the voltages on this pipe, which may have other earths and joints than the case's."""
        envelopes = {}
        for exposure, emf in self.by_source.items():
            constants = constants_of(pipe, exposure.source.frequency_hz, exposure.soil)
            envelopes[exposure] = Envelope.of(solved(pipe, constants, emf))
        together = Envelope(
            km=next(iter(envelopes.values())).km,
            volts=added({exposure: each.volts for exposure, each in envelopes.items()}),
            across_joints_v=added({exposure: each.across_joints_v for exposure, each in envelopes.items()}),
        )
        return PipeInOperation(envelopes, together)


def _train_positions_km(exposure: Exposure) -> Floats:
    """Returns both ends of the railway, and places that lie closest together where it couples most."""
    cells = exposure.cells("te1", "far", Screening())
    return np.union1d(
        exposure.grid_km[[0, -1]], even_shares(cells.source_start_km, cells.v_per_ka, _TRAIN_POSITIONS)
    )


def _states(exposure: Exposure, normal: NormalOperation, method: Method) -> list[CouplingCells]:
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
