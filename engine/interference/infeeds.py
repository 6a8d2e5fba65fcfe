"""The currents along a source in a short circuit, from its diagrams (2.2.1, 2.2.2.2 and annex 5).

A diagram gives the current that one end feeds into a short circuit at each place. That current flows along
the source from the end to the short circuit, and no further. The arrays here hold many places at once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple, assert_never

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import ShortCircuit
from engine.case.interference.lines import Source
from engine.interference.cells import CouplingAlongSource
from engine.interference.diagrams import BACKWARD, End, FedDiagram, diagrams_of, sole_station_km
from engine.interference.reduction import NEAR_KM, Regime

FedFrom = Literal["start", "end", "both"]

ENDLESS_KM = 1e5  # beyond either end of any source
_BESIDE_KM = 1e-6  # either side of a step
_MOST_EVEN_POSITIONS = 501


@dataclass(frozen=True)
class Flow:
    """A current along a part of the source, in one short circuit."""

    start_km: float
    end_km: float
    current_ka: float  # negative toward the source's start
    is_near: bool = False  # the better factors of the regime `near` hold


class _Leg(NamedTuple):
    """A part of the way from an infeed to the short circuit, with one entry for each place of the latter."""

    start_km: Floats
    end_km: Floats
    current_ka: Floats
    is_near: bool

    @property
    def carries_current(self) -> bool:
        """Whether it has both a length and a current for any of those places."""
        return bool((self.current_ka * (self.end_km - self.start_km)).any())


class _FeedSection(NamedTuple):
    """The catenary between two substations, and its current for each place of the short circuit."""

    start_km: float
    end_km: float
    current_ka: Floats


@dataclass(frozen=True)
class _Infeed:
    """One diagram, on an axis whose kilometres rise away from the end that feeds.

    For the infeed at the route's end, those are the route's kilometres with a minus sign. So one piece of
    code serves both ends.
    """

    source: Source
    direction: int  # multiplying by it turns the route's kilometres into those of this axis, and back
    km: Floats
    current_ka: Floats
    stations_km: Floats  # in rising order
    begins_km: float  # no current flows before it

    @classmethod
    def of(cls, source: Source, diagram: FedDiagram) -> "_Infeed":
        direction = diagram.direction
        station_km = sole_station_km(source, diagram)
        return cls(
            source,
            direction,
            km=np.array([direction * point.at_km for point in diagram.outward]),
            current_ka=np.array([point.current_ka for point in diagram.outward]),
            stations_km=np.sort(direction * np.array(source.stations_km or [], dtype=float)),
            begins_km=-ENDLESS_KM if station_km is None else direction * station_km,
        )

    def volts(self, route_km: Floats, far: CouplingAlongSource, near: CouplingAlongSource) -> Complexes:
        """Returns what this infeed induces in a short circuit at each of these places on the route."""
        if self.direction == BACKWARD:
            far, near = far.mirrored(), near.mirrored()

        def volts_of(leg: _Leg) -> Complexes:
            coupling = near if leg.is_near else far
            return leg.current_ka * coupling.between(leg.start_km, leg.end_km)

        legs = self._legs(self.direction * route_km)
        first, *others = map(volts_of, [leg for leg in legs if leg.carries_current] or legs[:1])
        return np.asarray(self.direction * sum(others, start=first))

    def borders_km(self, route_km: Floats) -> list[Floats]:
        """Returns the ends of all legs of the short circuits at these places, on this infeed's axis."""
        return [km for leg in self._legs(self.direction * route_km) for km in (leg.start_km, leg.end_km)]

    def flows(self, route_km: float) -> list[Flow]:
        """Returns the currents of this infeed in a short circuit at one place, on the route's own axis."""
        flows = []
        for leg in self._legs(np.array([self.direction * route_km])):
            start_km, end_km = leg.start_km[0], leg.end_km[0]
            current_ka = leg.current_ka[0]
            if current_ka and end_km > start_km:
                low_km, high_km = sorted([self.direction * start_km, self.direction * end_km])
                flows.append(Flow(low_km, high_km, self.direction * current_ka, leg.is_near))
        return flows

    def current_at(self, km: Floats) -> Floats:
        """Returns the current into a short circuit at each place, which is 0 outside the diagram.

        The impedance grows evenly with the distance, so 1/I runs straight between the points (annex 5).
        """
        is_inside = (km >= self.km[0]) & (km <= self.km[-1])
        return np.where(is_inside, 1 / np.interp(km, self.km, 1 / self.current_ka), 0)

    def _legs(self, at_km: Floats) -> list[_Leg]:
        match self.source.type:
            case "overhead_line" | "cable":
                return self._legs_of_power_line(at_km)
            case "railway":
                return self._legs_of_railway(at_km)
            case _:
                assert_never(self.source.type)

    def _legs_of_power_line(self, at_km: Floats) -> list[_Leg]:
        """The whole way has one regime: `near` if the feeding station's end effect counts, else `far`."""
        current_ka = self.current_at(at_km)
        endless = np.full_like(at_km, -ENDLESS_KM)
        is_near = self.source.station_end_effect & (at_km - self._feeding_station_km(at_km) < NEAR_KM)
        return [
            _Leg(endless, at_km, current_ka * ~is_near, is_near=False),
            _Leg(endless, at_km, current_ka * is_near, is_near=True),
        ]

    def _legs_of_railway(self, at_km: Floats) -> list[_Leg]:
        """The way is `near` around the feeding substation and before the short circuit, and else `far`."""
        station_km = self._feeding_station_km(at_km)
        endless = np.full_like(at_km, -ENDLESS_KM)
        wanted = [endless, station_km - NEAR_KM, station_km + NEAR_KM, at_km - NEAR_KM, at_km]
        # No zone reaches past the short circuit, or back into the zone before it.
        borders = np.maximum.accumulate(np.clip(wanted, -ENDLESS_KM, at_km), axis=0)
        zones = list(zip(pairwise(borders), (False, True, False, True), strict=True))
        legs = []
        for section in self._feed_sections(at_km):
            for (zone_start_km, zone_end_km), is_near in zones:
                start_km = np.clip(zone_start_km, section.start_km, section.end_km)
                end_km = np.clip(zone_end_km, section.start_km, section.end_km)
                legs.append(_Leg(start_km, end_km, section.current_ka, is_near))
        return legs

    def _feeding_station_km(self, at_km: Floats) -> Floats:
        """Returns the last station at or before each place, which is endlessly far if there is none."""
        stations_km = np.concatenate([[-ENDLESS_KM], self.stations_km])
        return np.asarray(stations_km[np.searchsorted(stations_km, at_km, side="right") - 1])

    def _feed_sections(self, at_km: Floats) -> list[_FeedSection]:
        """Returns the feed sections, from the furthest back to the infeed.

        A step upward in the diagram is a substation that adds current. Behind it flows only the share that
        the diagram has before the step (eq. 10).
        """
        steps = np.flatnonzero((np.diff(self.km) == 0) & (np.diff(self.current_ka) > 0))
        sections = []
        current_ka = self.current_at(at_km)
        end_km = ENDLESS_KM
        for step in steps[::-1]:
            substation_km = float(self.km[step])
            sections.append(_FeedSection(substation_km, end_km, current_ka))
            share = self.current_ka[step] / self.current_ka[step + 1]
            current_ka = np.where(at_km >= substation_km, current_ka * share, current_ka)
            end_km = substation_km
        return [*sections, _FeedSection(self.begins_km, end_km, current_ka)]


@dataclass(frozen=True)
class Infeeds:
    """The one or two ends that feed a short circuit. All kilometres are those of the source's route."""

    source: Source
    by_end: dict[End, _Infeed]

    @classmethod
    def of(cls, source: Source, short_circuit: ShortCircuit) -> "Infeeds":
        """Returns the infeeds of a short circuit that is given by diagrams."""
        diagrams = diagrams_of(short_circuit)
        return cls(source, {diagram.fed_from: _Infeed.of(source, diagram) for diagram in diagrams})

    def positions_km(self, grid_km: Floats) -> Floats:
        """Returns the places at which a short circuit is tried: wherever its voltage can turn or jump.

        `grid_km` has the places at which the coupling changes. None of the result lies outside the diagrams.
        """
        points_km = np.concatenate([infeed.direction * infeed.km for infeed in self.by_end.values()])
        first_km, last_km = points_km.min(), points_km.max()
        stations_km = np.array(self.source.stations_km or [], dtype=float)
        jumps_km = np.concatenate([points_km, stations_km, stations_km - NEAR_KM, stations_km + NEAR_KM])
        even_km = np.linspace(first_km, last_km, min(len(grid_km), _MOST_EVEN_POSITIONS))
        candidates = [grid_km, even_km, jumps_km, jumps_km - _BESIDE_KM, jumps_km + _BESIDE_KM]
        if self.source.is_railway:
            # The near zone moves with the short circuit, and its far edge passes the same places.
            candidates += [grid_km - NEAR_KM, grid_km + NEAR_KM]
        positions = np.concatenate(candidates)
        return np.asarray(np.unique(positions[(first_km <= positions) & (positions <= last_km)]))

    def volts(
        self, positions_km: Floats, coupling: Callable[[Regime], CouplingAlongSource]
    ) -> dict[FedFrom, Complexes]:
        """Returns the EMF of a short circuit at each position, for each way in which it can be fed."""
        volts = self.volts_by_end(positions_km, coupling)
        # A catenary counts as fed from one side (2.2.2.2 (b)).
        if len(volts) == 2 and not self.source.is_railway:
            volts["both"] = volts["start"] + volts["end"]
        return volts

    def volts_by_end(
        self, positions_km: Floats, coupling: Callable[[Regime], CouplingAlongSource]
    ) -> dict[FedFrom, Complexes]:
        """Returns the EMF of a short circuit at each position, for each end that feeds it alone."""
        far = coupling("far")
        has_near_regime = self.source.is_railway or self.source.station_end_effect
        near = coupling("near") if has_near_regime else far
        return {end: infeed.volts(positions_km, far, near) for end, infeed in self.by_end.items()}

    def borders_km(self, positions_km: Floats) -> Floats:
        """Returns each place where a current or its regime changes, in short circuits at these positions."""
        borders_km = [positions_km]
        for infeed in self.by_end.values():
            borders_km += [infeed.direction * km for km in infeed.borders_km(positions_km)]
        unique_km = np.unique(np.concatenate(borders_km))
        return np.asarray(unique_km[np.abs(unique_km) < ENDLESS_KM / 2])

    def flows(self, at_km: float, fed_from: FedFrom) -> list[Flow]:
        """Returns the currents along the source in one short circuit."""
        return [flow for infeed in self._feeding(fed_from) for flow in infeed.flows(at_km)]

    def current_ka(self, at_km: float, fed_from: FedFrom) -> float:
        """Returns the current into one short circuit. If both ends feed it, that is the greater of theirs."""
        feeding = self._feeding(fed_from)
        return max(float(infeed.current_at(np.array(infeed.direction * at_km))) for infeed in feeding)

    def _feeding(self, fed_from: FedFrom) -> list[_Infeed]:
        match fed_from:
            case "start" | "end":
                return [self.by_end[fed_from]]
            case "both":
                return list(self.by_end.values())
            case _:
                assert_never(fed_from)
