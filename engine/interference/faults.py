"""The voltage of a fault at each place along a source (SfB TE 1 (2024), 2.2.1, 2.2.2.2 and annex 5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.currents import DiagramPoint, Fault
from engine.interference.exposure import Accumulated, Exposure, Method
from engine.interference.reduction import NEAR_KM, Screening

EARTH_FAULT_SHARE = 0.7  # of the three-phase current, eq. 5
_BESIDE_KM = 1e-6  # either side of a step
_FAR_KM = 1e5


@dataclass(frozen=True)
class Flow:
    """A current along a part of the source, negative toward its start."""

    start_km: float
    end_km: float
    current_ka: float
    near: bool = False


@dataclass(frozen=True)
class FaultResult:
    volts: float
    current_ka: float  # the greater infeed
    flows: Sequence[Flow]
    at_km: float | None = None
    fed_from: str = ""
    positions_km: Floats | None = None
    profiles: dict[str, Floats] | None = None  # volts at those positions, by where the fault is fed from


@dataclass(frozen=True)
class _Side:
    """One infeed, with kilometres that rise away from it."""

    km: Floats
    current_ka: Floats
    stations_km: Floats
    exposure: Exposure

    @classmethod
    def of(cls, diagram: Sequence[DiagramPoint], sign: int, exposure: Exposure) -> "_Side":
        km, current = np.array([(sign * point.at_km, point.current_ka) for point in diagram[::sign]]).T
        return cls(
            km, current, np.sort(sign * np.array(exposure.source.stations_km or [], dtype=float)), exposure
        )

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
        return [*sections, (-_FAR_KM, end, current)]


def worst_fault(exposure: Exposure, fault: Fault, method: Method, screening: Screening) -> FaultResult:
    source = exposure.source
    far = exposure.accumulated(method, "far", screening)
    if not fault.diagrams:
        current = fault.current_ka or EARTH_FAULT_SHARE * (fault.three_phase_ka or 0)
        return FaultResult(current * abs(far.volts[-1]), current, [Flow(-_FAR_KM, _FAR_KM, current)])
    differs = source.type == "railway" or source.station_end_effect
    near = exposure.accumulated(method, "near", screening) if differs else far
    positions = _positions(exposure, fault)
    sides = {
        name: (sign, _Side.of(diagram, sign, exposure))
        for name, sign, diagram in (("start", 1, fault.from_start), ("end", -1, fault.from_end))
        if diagram
    }
    volts = {
        name: sign
        * _voltage(side, sign * positions, *((far, near) if sign > 0 else (far.mirrored(), near.mirrored())))
        for name, (sign, side) in sides.items()
    }
    if len(volts) == 2 and source.type != "railway":  # a catenary counts as fed from one side: 2.2.2.2 (b)
        volts["both"] = volts["start"] + volts["end"]
    profiles = {name: np.abs(values) for name, values in volts.items()}
    fed_from = max(profiles, key=lambda name: round(profiles[name].max(), 6))
    at = positions[[np.argmax(profiles[fed_from])]]
    feeding = [side for name, side in sides.items() if fed_from in (name, "both")]
    flows = [
        Flow(
            min(sign * start[0], sign * end[0]),
            max(sign * start[0], sign * end[0]),
            sign * amount[0],
            is_near,
        )
        for sign, side in feeding
        for start, end, amount, is_near in side.parts(sign * at)
        if amount[0] and end[0] > start[0]
    ]
    current = max(float(side.current_at(sign * at)[0]) for sign, side in feeding)
    return FaultResult(
        float(profiles[fed_from].max()), current, flows, float(at[0]), fed_from, positions, profiles
    )


def _voltage(side: _Side, fault_km: Floats, far: Accumulated, near: Accumulated) -> Complexes:
    first, *others = (
        amount * (near if is_near else far).between(start, end)
        for start, end, amount, is_near in side.parts(fault_km)
    )
    return sum(others, first)


def _positions(exposure: Exposure, fault: Fault) -> Floats:
    """Every place at which the voltage can turn, within the diagrams."""
    marked = np.array([point.at_km for diagram in fault.diagrams for point in diagram])
    low, high = marked.min(), marked.max()
    stations = np.array(exposure.source.stations_km or [], dtype=float)
    marked = np.concatenate([marked, stations, stations - NEAR_KM, stations + NEAR_KM])
    grid = exposure.grid_km
    shifted = [grid - NEAR_KM, grid + NEAR_KM] if exposure.source.type == "railway" else []
    positions = np.concatenate(
        [grid, *shifted, np.linspace(low, high, 501), marked, marked - _BESIDE_KM, marked + _BESIDE_KM]
    )
    return np.asarray(np.unique(positions[(low <= positions) & (positions <= high)]))
