"""The short circuit on a source that gives a pipe its greatest voltage to soil.

Every position of the short circuit against every place on the pipe would take time in the square of the
length. So the search has three steps:

1. A rough scan tries a few hundred positions, on the places at which the EMF changes most.
2. The positions around the highest peaks of that scan are tried ever more closely.
3. The worst few, and the worst for each joint and end, are calculated on all places.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import ShortCircuit
from engine.case.interference.pipe import Pipe
from engine.interference.cells import CouplingAlongSource, CouplingCells
from engine.interference.diagrams import fitted
from engine.interference.exposure import Exposure
from engine.interference.guessed_inputs import GuessedInput, guessed_inputs
from engine.interference.infeeds import FedFrom, Infeeds
from engine.interference.pipe.constants import PipeConstants, constants_of
from engine.interference.pipe.emf import (
    PipeEmf,
    coupling_by_interval,
    edges_km,
    even_places_km,
    on_pipe,
    places_on,
    telling_places_km,
)
from engine.interference.pipe.envelope import Envelope
from engine.interference.pipe.guessed_inputs import guessed_for_a_pipe
from engine.interference.pipe.ladder import solved
from engine.interference.pipe_emf import even_shares
from engine.interference.reduction import Regime, Screening
from engine.interference.short_circuits import (
    WorstShortCircuit,
    along_the_whole_source,
    worst_of_profiles,
)
from engine.interference.voltages import expectation

# The rough scan has so many places and positions for each length 1/|γ| of the pipe, within these bounds.
_ROUGH_FOR_EACH_LENGTH = 10
_FEWEST_ROUGH, _MOST_ROUGH = 112, 400
_PARTS_OF_A_PIECE = 8  # at least, between two joints
_POSITIONS_IN_A_SCAN = 128  # this and the next two bound the memory
_VALUES_IN_A_SCAN = 500_000
_MOST_FACING_PLACES = 512


class _Round(NamedTuple):
    """Which peaks are looked at again: of each way of feeding so many, down to this share of the highest."""

    peaks: int
    least_share: float


_CLOSER_ROUNDS = (_Round(4, 0.8), _Round(2, 0.95))
_POSITIONS_AROUND_A_PEAK = 13
_LAST_ROUND = _Round(2, 0.9)
_JUST_BELOW = 1 - 1e-6
_ESTIMATED_STEP = 4  # an estimate takes one in so many of the rough positions


@dataclass(frozen=True)
class PipeShortCircuit:
    """What the short circuits of one source do to the pipe."""

    exposure: Exposure
    given: ShortCircuit
    envelope: Envelope  # over all of them, with the expectation factor and the earth potential rise
    worst: WorstShortCircuit  # its volts are those to soil, without these two


class _Scan(NamedTuple):
    """The EMF of short circuits at some positions. Its axes are the feeding ends, positions and intervals."""

    positions_km: Floats
    emf: PipeEmf


class _Tried(NamedTuple):
    """The voltages of the short circuits at some positions."""

    positions_km: Floats  # in rising order
    profiles: dict[FedFrom, Floats]  # the greatest voltage on the pipe for each position
    across_v: Floats  # a row for each position
    envelope: Envelope


@dataclass(frozen=True, eq=False)
class ShortCircuitSearch:
    """The short circuits of one source. It keeps their EMF, which no earth or joint changes."""

    exposure: Exposure
    given: ShortCircuit
    method: Method
    pipe: Pipe  # as the case has it, which sets how close the places lie
    length_km: float
    from_both_ends: bool = True  # whether two diagrams also feed together

    def worst(self, pipe: Pipe) -> PipeShortCircuit:
        """Returns the voltages on this pipe, which may have other earths and joints than the case's."""
        # A remedy's pipe is asked for when it is found, when it is listed, and when it is judged.
        key = pipe.model_dump_json()
        if key not in self._found:
            self._found[key] = self._calculated(pipe)
        return self._found[key]

    @cached_property
    def _found(self) -> dict[str, PipeShortCircuit]:
        return {}

    def _calculated(self, pipe: Pipe) -> PipeShortCircuit:
        if self.given.diagrams:
            envelope, worst = self._searched(pipe)
        else:
            envelope = Envelope.of(solved(pipe, self._constants(pipe), self._even_current_emf))
            worst = along_the_whole_source(self.given, envelope.worst_v)
        return PipeShortCircuit(self.exposure, self.given, self._as_judged(envelope), worst)

    def estimate(self, pipe: Pipe) -> Envelope:
        """Returns the voltages at some of the rough positions, which is quick and may read low."""
        if not self.given.diagrams:
            return self.worst(pipe).envelope
        return self._as_judged(self._tried(pipe, self._scans_to_estimate).envelope)

    @cached_property
    def guessed(self) -> list[tuple[GuessedInput, "ShortCircuitSearch"]]:
        """Each guess at what the source's data leave out, with its own search."""
        guesses = [
            *guessed_inputs(self.exposure, self.given, self.method),
            *guessed_for_a_pipe(self.exposure, self.given),
        ]
        has_diagrams = bool(self.given.diagrams)
        return [
            (
                each,
                replace(self, exposure=each.exposure, given=each.short_circuit, from_both_ends=has_diagrams),
            )
            for each in guesses
        ]

    def _as_judged(self, envelope: Envelope) -> Envelope:
        return envelope.scaled(expectation(self.exposure), plus_v=self.given.earth_potential_rise_v or 0)

    def _searched(self, pipe: Pipe) -> tuple[Envelope, WorstShortCircuit]:
        tried = self._tried(pipe, self._rough_scans)
        own_km = self._places_of(pipe)
        places_km = np.union1d(self._rough_places_km, own_km)
        wanted_km = self._positions_facing(own_km)
        for closer in _CLOSER_ROUNDS:
            wanted_km = np.append(wanted_km, self._around(_peaks_km(tried, closer), tried.positions_km))
            if len(new_km := np.setdiff1d(wanted_km, tried.positions_km)):
                tried = _merged([tried, self._tried(pipe, self._scans(new_km, places_km))])
        exact = self._tried(pipe, self._scans(_peaks_km(tried, _LAST_ROUND), self._all_places_km))

        # Nothing that was only estimated may stand above the exact result.
        below_v = exact.envelope.worst_v * _JUST_BELOW
        estimated = replace(tried.envelope, volts=tried.envelope.volts.clip(max=below_v))
        profiles = {way: volts.clip(max=below_v) for way, volts in tried.profiles.items()}
        for way, volts in profiles.items():
            volts[np.searchsorted(tried.positions_km, exact.positions_km)] = exact.profiles[way]
        worst = worst_of_profiles(self._infeeds, tried.positions_km, profiles)
        return Envelope.over([estimated, exact.envelope]), worst

    def _tried(self, pipe: Pipe, scans: Iterable[_Scan]) -> _Tried:
        constants = self._constants(pipe)
        return _merged([self._tried_in_one(pipe, constants, scan) for scan in scans])

    def _tried_in_one(self, pipe: Pipe, constants: PipeConstants, scan: _Scan) -> _Tried:
        nodes = solved(pipe, constants, scan.emf)
        ways: list[FedFrom] = list(self._infeeds.by_end)
        # Opposed currents cancel in an EMF, but add on a pipe. So a catenary is fed from both ends too.
        if len(ways) == 2 and self.from_both_ends:
            ways.append("both")
            nodes = replace(
                nodes, volts=np.concatenate([nodes.volts, nodes.volts.sum(axis=0, keepdims=True)])
            )
        magnitudes = np.abs(nodes.volts)
        profiles = dict(zip(ways, magnitudes.max(axis=-1), strict=True))
        return _Tried(scan.positions_km, profiles, nodes.across_v.max(axis=0), Envelope.of(nodes, magnitudes))

    # The EMF

    def _constants(self, pipe: Pipe) -> PipeConstants:
        return constants_of(pipe, self.exposure.source.frequency_hz, self.exposure.soil)

    def _cells(self, regime: Regime = "far") -> CouplingCells:
        return self.exposure.cells(self.method, regime, Screening())

    @cached_property
    def _infeeds(self) -> Infeeds:
        return Infeeds.of(self.exposure.source, fitted(self.exposure, self.given))

    @cached_property
    def _even_current_emf(self) -> PipeEmf:
        return PipeEmf.of([self._cells().times(self.given.greatest_ka)], self._all_places_km)

    @cached_property
    def _rough_scans(self) -> list[_Scan]:
        return list(self._scans(self._rough_positions_km, self._rough_places_km))

    @cached_property
    def _scans_to_estimate(self) -> list[_Scan]:
        return list(self._scans(self._rough_positions_km[::_ESTIMATED_STEP], self._rough_places_km))

    def _scans(self, positions_km: Floats, places_km: Floats) -> Iterator[_Scan]:
        in_one = int(np.clip(_VALUES_IN_A_SCAN // len(places_km), 1, _POSITIONS_IN_A_SCAN))
        for block in np.array_split(positions_km, math.ceil(len(positions_km) / in_one)):
            yield self._scan(block, places_km)

    def _scan(self, positions_km: Floats, places_km: Floats) -> _Scan:
        """The voltage has a sharp peak beside the short circuit, so the places that face it are added."""
        borders_km = self._infeeds.borders_km(positions_km)
        facing_km = _thinned(self.exposure.fine.target_km_facing(borders_km), _MOST_FACING_PLACES)
        km = places_on(self.length_km, [places_km, facing_km])
        grid_km = np.union1d(borders_km, self._coupled_km)

        def coupling(regime: Regime) -> CouplingAlongSource:
            return coupling_by_interval(self._cells(regime), km, grid_km)

        by_end = self._infeeds.volts_by_end(positions_km, coupling)
        return _Scan(positions_km, PipeEmf(km, np.array([v_per_km.T for v_per_km in by_end.values()])))

    # Places on the pipe

    @cached_property
    def _all_places_km(self) -> Floats:
        even_km = even_places_km(self.length_km, self._constants(self.pipe))
        return places_on(self.length_km, [*edges_km(self._cells()), even_km])

    @cached_property
    def _rough_count(self) -> int:
        lengths = self.length_km * abs(self._constants(self.pipe).gamma_per_km)
        return int(np.clip(_ROUGH_FOR_EACH_LENGTH * lengths, _FEWEST_ROUGH, _MOST_ROUGH))

    @cached_property
    def _rough_places_km(self) -> Floats:
        even_km = places_on(self.length_km, [np.linspace(0, self.length_km, self._rough_count)])
        return np.union1d(even_km, telling_places_km(self._cells(), even_km))

    def _places_of(self, pipe: Pipe) -> Floats:
        """Returns the earths and joints, where a voltage can peak sharply as the short circuit passes them.

        A piece between joints that is too short for the rough places gets further ones.
        """
        places_km = [np.array([*pipe.joints_km, *(earth.at_km for earth in pipe.earths)], dtype=float)]
        short_km = _PARTS_OF_A_PIECE * self.length_km / self._rough_count
        for start_km, end_km in pairwise(places_on(self.length_km, [np.array(pipe.joints_km, dtype=float)])):
            if end_km - start_km < short_km:
                places_km.append(np.linspace(start_km, end_km, _PARTS_OF_A_PIECE + 1))
        return np.unique(on_pipe(np.concatenate(places_km), self.length_km))

    # Positions on the source

    @cached_property
    def _coupled_km(self) -> Floats:
        """The two ends of the part of the source that can couple with the pipe."""
        return self.exposure.grid_km[[0, -1]]

    @cached_property
    def _rough_positions_km(self) -> Floats:
        """They lie closest together where the source couples most. Sections show that under either method."""
        cells = self.exposure.cells("te1", "far", Screening())
        first_km, last_km = self._coupled_km
        grid_km = [np.linspace(first_km, last_km, _FEWEST_ROUGH // 4)]
        if len(cells.strip):
            low_km, high_km = cells.source_span_km
            grid_km += [even_shares(low_km, cells.v_per_ka, self._rough_count), np.array([high_km.max()])]
        # The voltage peaks sharply where a current ends at a place at which the pipe turns back.
        grid_km.append(_thinned(self.exposure.fine.turns_km, self._rough_count))
        return self._infeeds.positions_km(np.unique(np.concatenate(grid_km)))

    @cached_property
    def _all_positions_km(self) -> Floats:
        return np.union1d(self._infeeds.positions_km(self.exposure.grid_km), self._rough_positions_km)

    def _positions_facing(self, places_km: Floats) -> Floats:
        first_km, last_km = self._all_positions_km[[0, -1]]
        return self.exposure.fine.source_km_facing(places_km).clip(first_km, last_km)

    def _around(self, peaks_km: Floats, tried_km: Floats) -> Floats:
        """Returns positions between each peak and the tried ones on either side of it."""
        peak = np.searchsorted(tried_km, peaks_km)
        neighbours_km = tried_km[np.clip([peak - 1, peak + 1], 0, len(tried_km) - 1)]
        before, after = np.searchsorted(self._all_positions_km, neighbours_km)
        between = np.linspace(before, after, _POSITIONS_AROUND_A_PEAK).round().astype(np.intp)
        return np.asarray(self._all_positions_km[between].ravel())


def _peaks_km(tried: _Tried, looked_at: _Round) -> Floats:
    """Returns the positions at which a profile has a peak, and the worst for each joint and end."""
    least_v = looked_at.least_share * max(volts.max() for volts in tried.profiles.values())
    chosen = [tried.across_v.argmax(axis=0)]
    for volts in tried.profiles.values():
        beside_v = np.maximum(np.append(volts[1:], 0), np.append(0, volts[:-1]))
        peaks = np.flatnonzero((volts >= beside_v) & (volts >= least_v))
        chosen.append(peaks[np.argsort(-volts[peaks], kind="stable")[: looked_at.peaks]])
    return np.asarray(tried.positions_km[np.unique(np.concatenate(chosen))])


def _merged(parts: Sequence[_Tried]) -> _Tried:
    positions_km = np.concatenate([part.positions_km for part in parts])
    order = np.argsort(positions_km)
    profiles = {
        way: np.concatenate([part.profiles[way] for part in parts])[order] for way in parts[0].profiles
    }
    across_v = np.concatenate([part.across_v for part in parts])[order]
    return _Tried(positions_km[order], profiles, across_v, Envelope.over([part.envelope for part in parts]))


def _thinned(values: Floats, most: int) -> Floats:
    return values[:: 1 + len(values) // most]
