"""A pipe's voltage to soil in normal operation, with all sources added place by place."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.case.interference.case import Method
from engine.case.interference.currents import NormalOperation
from engine.case.interference.pipe import Pipe
from engine.interference.addition import added
from engine.interference.cells import CouplingCells
from engine.interference.diagrams import fitted
from engine.interference.exposure import Exposure
from engine.interference.pipe.constants import constants_of
from engine.interference.pipe.emf import PipeEmf, edges_km, even_places_km, places_on
from engine.interference.pipe.envelope import Envelope
from engine.interference.pipe.ladder import solved
from engine.interference.reduction import Screening
from engine.interference.three_phase import three_phase_cells
from engine.interference.traction import traction_cells, traction_of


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
