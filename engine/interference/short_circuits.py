"""The voltage of a fault at each place along a source (SfB TE 1 (2024), 2.2.1, 2.2.2.2 and annex 5)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import DiagramPoint, ShortCircuit
from engine.interference.diagrams import DIRECTIONS, directed_diagrams, sole_station_km
from engine.interference.exposure import Accumulated, Exposure, Method
from engine.interference.integral import CouplingCells
from engine.interference.reduction import NEAR_KM, Regime, Screening

_BESIDE_KM = 1e-6  # either side of a step
_FAR_KM = 1e5
_MOST_EVEN_POSITIONS = 501


@dataclass(frozen=True)
class Flow:
    """A current along a part of the source, negative toward its start."""

    start_km: float
    end_km: float
    current_ka: float
    near: bool = False


@dataclass(frozen=True)
class WorstShortCircuit:
    volts: float
    current_ka: float  # the greater infeed
    flows: list[Flow]
    at_km: float | None = None
    fed_from: str = ""
    positions_km: Floats | None = None
    profiles: dict[str, Floats] | None = None  # volts at those positions, by where the fault is fed from
    part_km: tuple[float, float] | None = None  # of the target, unless it is the whole


@dataclass(frozen=True)
class _Side:
    """One infeed, with kilometres that rise away from it."""

    sign: int
    km: Floats
    current_ka: Floats
    stations_km: Floats
    begins_km: float  # no current flows before it
    exposure: Exposure

    @classmethod
    def of(cls, diagram: Sequence[DiagramPoint], sign: int, exposure: Exposure) -> "_Side":
        km, current = np.array([(sign * point.at_km, point.current_ka) for point in diagram[::sign]]).T
        stations_km = np.sort(sign * np.array(exposure.source.stations_km or [], dtype=float))
        station_km = sole_station_km(exposure.source, diagram, sign)
        begins_km = -_FAR_KM if station_km is None else sign * station_km
        return cls(sign, km, current, stations_km, begins_km, exposure)

    def current_at(self, km: Floats) -> Floats:
        """1/I runs straight between the points. Outside the diagram nothing is known."""
        inside = (km >= self.km[0]) & (km <= self.km[-1])
        return np.where(inside, 1 / np.interp(km, self.km, 1 / self.current_ka), 0)

    def parts(self, fault_km: Floats) -> list[tuple[Floats, Floats, Floats, bool]]:
        """For each fault, the parts that feed it: start, end, current, and whether they count as near."""
        source, current = self.exposure.source, self.current_at(fault_km)
        before = np.full_like(fault_km, -_FAR_KM)
        stations = np.concatenate([[-_FAR_KM], self.stations_km])
        feeding = stations[np.searchsorted(stations, fault_km, side="right") - 1]
        if source.type != "railway":
            near = source.station_end_effect & (fault_km - feeding < NEAR_KM)
            return [(before, fault_km, current * ~near, False), (before, fault_km, current * near, True)]
        # Near zones in rising order, cut so that they do not overlap.
        zones = [before, feeding - NEAR_KM, feeding + NEAR_KM, fault_km - NEAR_KM, fault_km]
        zones = np.maximum.accumulate(np.clip(zones, -_FAR_KM, fault_km), axis=0)  # type: ignore[assignment]
        return [
            (np.clip(low, start, end), np.clip(high, start, end), amount, index % 2 == 1)
            for start, end, amount in self._feed_sections(fault_km, current)
            for index, (low, high) in enumerate(pairwise(zones))
        ]

    def _feed_sections(self, fault_km: Floats, current: Floats) -> list[tuple[float, float, Floats]]:
        """A step upward is a substation. Behind it flows the share that the step leaves (eq. 10)."""
        steps = np.flatnonzero((np.diff(self.km) == 0) & (np.diff(self.current_ka) > 0))
        sections, end = [], _FAR_KM
        for step in steps[::-1]:
            sections.append((float(self.km[step]), end, current))
            share = self.current_ka[step] / self.current_ka[step + 1]
            current, end = np.where(fault_km >= self.km[step], current * share, current), float(self.km[step])
        return [*sections, (self.begins_km, end, current)]

    def volts(self, positions_km: Floats, far: Accumulated, near: Accumulated) -> Complexes:
        """What this infeed induces in a fault at each position on the route."""
        if self.sign < 0:
            far, near = far.mirrored(), near.mirrored()
        first, *others = (
            amount * (near if is_near else far).between(start, end)
            for start, end, amount, is_near in self.parts(self.sign * positions_km)
        )
        return np.asarray(self.sign * sum(others, first))


@dataclass(frozen=True)
class Infeeds:
    """The diagrams of a fault, by where they are fed from: `start` or `end`."""

    exposure: Exposure
    sides: dict[str, _Side]

    @classmethod
    def of(cls, exposure: Exposure, fault: ShortCircuit) -> "Infeeds":
        """Of a fault that is given by diagrams."""
        sides = {
            name.removeprefix("from_"): _Side.of(diagram, DIRECTIONS[name], exposure)
            for name, diagram in directed_diagrams(fault).items()
        }
        return cls(exposure, sides)

    def positions_km(self, grid_km: Floats) -> Floats:
        """Every place at which the voltage can turn, within the diagrams."""
        source = self.exposure.source
        marked = np.concatenate([side.sign * side.km for side in self.sides.values()])
        low, high = marked.min(), marked.max()
        stations = np.array(source.stations_km or [], dtype=float)
        marked = np.concatenate([marked, stations, stations - NEAR_KM, stations + NEAR_KM])
        shifted = [grid_km - NEAR_KM, grid_km + NEAR_KM] if source.type == "railway" else []
        even = np.linspace(low, high, min(len(grid_km), _MOST_EVEN_POSITIONS))
        positions = np.concatenate(
            [grid_km, *shifted, even, marked, marked - _BESIDE_KM, marked + _BESIDE_KM]
        )
        return np.asarray(np.unique(positions[(low <= positions) & (positions <= high)]))

    def volts(self, positions_km: Floats, coupling: Callable[[Regime], Accumulated]) -> dict[str, Complexes]:
        """Of a fault at each position, fed from each side alone and from `both`."""
        source = self.exposure.source
        far = coupling("far")
        near = coupling("near") if source.type == "railway" or source.station_end_effect else far
        volts = {name: side.volts(positions_km, far, near) for name, side in self.sides.items()}
        if len(volts) == 2 and source.type != "railway":  # a catenary is fed from one side: 2.2.2.2 (b)
            volts["both"] = volts["start"] + volts["end"]
        return volts

    def flows(self, at_km: float, fed_from: str) -> list[Flow]:
        """The currents along the source in one fault."""
        flows = []
        for side in self._feeding(fed_from):
            for start, end, amount, is_near in side.parts(np.array([side.sign * at_km])):
                if amount[0] and end[0] > start[0]:
                    low, high = sorted([side.sign * start[0], side.sign * end[0]])
                    flows.append(Flow(low, high, side.sign * amount[0], is_near))
        return flows

    def current_ka(self, at_km: float, fed_from: str) -> float:
        """The greater infeed of one fault."""
        return max(float(side.current_at(np.array(side.sign * at_km))) for side in self._feeding(fed_from))

    def _feeding(self, fed_from: str) -> list[_Side]:
        return [side for name, side in self.sides.items() if fed_from in (name, "both")]


def worst_fault(
    exposure: Exposure,
    fault: ShortCircuit,
    method: Method,
    screening: Screening,
    part_km: tuple[float, float] | None = None,
) -> WorstShortCircuit:
    """The fault that induces most along the whole target, or between two of its kilometres."""

    def coupling(regime: Regime) -> Accumulated:
        return exposure.accumulated(method, regime, screening, part_km)

    if not fault.diagrams:
        current = fault.greatest_ka
        volts = current * abs(coupling("far").volts[-1])
        return WorstShortCircuit(volts, current, [Flow(-_FAR_KM, _FAR_KM, current)], part_km=part_km)
    infeeds = Infeeds.of(exposure, fault)
    positions = infeeds.positions_km(exposure.grid_km)
    profiles = {name: np.abs(volts) for name, volts in infeeds.volts(positions, coupling).items()}
    fed_from = max(profiles, key=lambda name: round(profiles[name].max(), 6))
    at_km = float(positions[profiles[fed_from].argmax()])
    return WorstShortCircuit(
        volts=float(profiles[fed_from].max()),
        current_ka=infeeds.current_ka(at_km, fed_from),
        flows=infeeds.flows(at_km, fed_from),
        at_km=at_km,
        fed_from=fed_from,
        positions_km=positions,
        profiles=profiles,
        part_km=part_km,
    )


def fault_cells(
    exposure: Exposure, flows: Sequence[Flow], method: Method, screening: Screening
) -> CouplingCells:
    """The exposure's cells, each with the volts that these currents induce in it."""
    far = exposure.cells(method, "far", screening)
    near = exposure.cells(method, "near", screening) if any(flow.near for flow in flows) else far
    low, high = far.source_span_km
    volts = np.zeros(len(low), dtype=np.complex128)
    for flow in flows:
        carrying_km = np.clip(high, flow.start_km, flow.end_km) - np.clip(low, flow.start_km, flow.end_km)
        volts += flow.current_ka * carrying_km / (high - low) * (near if flow.near else far).v_per_ka
    return replace(far, v_per_ka=volts)
