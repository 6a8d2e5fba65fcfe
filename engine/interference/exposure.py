"""How one source lies against the target, and its coupling accumulated along the source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.case.interference.case import InterferenceCase
from engine.case.interference.lines import Source, SourceStretch, TargetStretch
from engine.case.projection import LOCAL, system_of, to_degrees, to_metres
from engine.interference.coupling import mean_v_per_ka_km
from engine.interference.earth_return import line_ohm_per_km
from engine.interference.geometry import REACH_M, Polyline, Sections, project
from engine.interference.integral import CouplingCells, integrate
from engine.interference.reduction import Layers, Regime, Screening
from engine.interference.soil import soil_ohm_m

Method = Literal["te1", "integral"]

OVERHEAD_LEAST_M = 6  # TE 1, 2.1.2
CABLE_HEIGHT_M = -1  # ours
_TYPED_LEAST_M, _CABLE_LEAST_M = 0.01, 0.1
# On a pipeline, the places between which the EMF is greatest are sought among the ends of the cells.
_CELL_KM, _PIPE_CELL_KM = 0.025, 0.005
_MOST_CELLS_ALONG = 4000
_PAST_KM = 0.001


@dataclass(frozen=True)
class Accumulated:
    """Volts for each kA, from before the source's start up to each place on it.

    The places are the last axis of `volts`. A first axis holds separate parts of the target.
    """

    km: Floats
    volts: Complexes

    @classmethod
    def of(cls, cells: CouplingCells, grid_km: Floats, part: Indices | None = None) -> "Accumulated":
        """Each cell is spread evenly: a ramp that starts at one of its ends and is cancelled at the other."""
        low, high = cells.source_span_km
        rising = np.asarray(cells.v_per_ka / (high - low), dtype=np.complex128)
        slope = np.concatenate([rising, -rising])
        corner = np.concatenate([low, high])
        after = np.searchsorted(grid_km, corner).clip(max=len(grid_km) - 1)
        shape = (len(grid_km),) if part is None else (int(part.max()) + 1, len(grid_km))
        index = after if part is None else np.tile(part, 2) * len(grid_km) + after
        slopes = binned(index, slope, math.prod(shape)).reshape(shape).cumsum(axis=-1)
        steps = binned(index, slope * (grid_km[after] - corner), math.prod(shape)).reshape(shape)
        steps[..., 1:] += slopes[..., :-1] * np.diff(grid_km)
        return cls(grid_km, steps.cumsum(axis=-1))

    def upto(self, km: Floats) -> Complexes:
        """From before the start, up to each of these places."""
        if self.volts.ndim == 1:
            return np.asarray(np.interp(km, self.km, self.volts), dtype=np.complex128)
        place = np.interp(km, self.km, np.arange(len(self.km)))
        before = np.minimum(place.astype(np.intp), len(self.km) - 2)
        return np.asarray(self.volts[:, before] + np.diff(self.volts)[:, before] * (place - before))

    def between(self, start_km: Floats, end_km: Floats) -> Complexes:
        """Of the source between each two places."""
        return self.upto(end_km) - self.upto(start_km)

    def mirrored(self) -> "Accumulated":
        """As seen from the source's end, with negative kilometres."""
        return Accumulated(-self.km[::-1], self.volts[..., -1:] - self.volts[..., ::-1])


def binned(index: Indices, values: Complexes, size: int) -> Complexes:
    """The sum of the values for each index."""
    return np.asarray(np.bincount(index, values.real, size) + 1j * np.bincount(index, values.imag, size))


@dataclass(frozen=True, eq=False)
class Exposure:
    case: InterferenceCase
    number: int
    route: Polyline | None
    target_route: Polyline | None
    sections: Sections
    trial_height_m: float | None = None  # in place of a height that is not given, or that sections ignore

    @property
    def source(self) -> Source:
        return self.case.sources[self.number]

    @property
    def designator(self) -> str:
        return f"S{self.number + 1}"

    def path(self, field: str) -> str:
        """The place in the case of one of the source's fields."""
        return f"sources[{self.number}].{field}"

    @property
    def height_m(self) -> float | None:
        """Of the source's conductors, if it is known. Only a cable can lie at or under the ground."""
        given = self.source.height_m
        is_known = given is not None and (given > 0 or self.source.type == "cable")
        return given if is_known else self.trial_height_m

    @cached_property
    def soil_ohm_m(self) -> float:
        return soil_ohm_m(self.case, self.source.frequency_hz)

    @property
    def least_m(self) -> float:
        source = self.source
        if self.route is None:
            return _TYPED_LEAST_M
        height_m = CABLE_HEIGHT_M if source.height_m is None else source.height_m
        apart = max(abs(height_m - self.case.target.height_m) / 2, _CABLE_LEAST_M)
        return min(apart if source.type == "cable" else OVERHEAD_LEAST_M, source.least_distance_m or np.inf)

    @cached_property
    def nearest_m(self) -> float:
        if self.route and self.target_route:
            return self.target_route.gap_m(self.route)
        return float(np.minimum(self.sections.start_m, self.sections.end_m).min())

    @property
    def is_remote(self) -> bool:
        return self.route is not None and self.nearest_m > REACH_M

    @property
    def drawn_length_km(self) -> float:
        """Of the target, as this source's route or sections show it."""
        if self.route and self.target_route:
            return self.target_route.length_m / 1000
        return float(np.abs(self.sections.length_km).sum())

    @property
    def target_length_km(self) -> float:
        """Of the target's sheath."""
        drawn_km = self.target_route.length_m / 1000 if self.target_route else self.drawn_length_km
        return self.case.target.length_km or drawn_km

    @cached_property
    def _divided(self) -> tuple[Sections, Indices]:
        cell_km = _PIPE_CELL_KM if self.case.target.type == "pipeline" else _CELL_KM
        total_km = float(np.abs(self.sections.length_km).sum())
        return self.sections.divided(max(cell_km, total_km / _MOST_CELLS_ALONG))

    @property
    def fine(self) -> Sections:
        return self._divided[0]

    @cached_property
    def grid_km(self) -> Floats:
        ends = [0, self.route.length_m / 1000] if self.route else []
        edges = np.concatenate([self.fine.source_start_km, self.fine.source_end_km, ends])
        even = np.linspace(edges.min() - 1e-5, edges.max() + 1e-5, 2001)
        return np.asarray(np.unique(np.concatenate([edges, even]).round(7)))

    def stretch_km(self, within_m: float) -> tuple[float, float] | None:
        """Of the source, beside the target within that distance; failing that, beside any of it."""
        near = self.fine.middle_m <= within_m
        ends = np.concatenate(
            [
                each[near if near.any() else slice(None)]
                for each in (self.fine.source_start_km, self.fine.source_end_km)
            ]
        )
        return (float(ends.min()), float(ends.max())) if len(ends) else None

    def runs_past(self, km: float, within_m: float) -> bool:
        """Whether the target lies within that distance on both sides of this place on the source."""
        near = self.fine.middle_m <= within_m
        low, high = np.sort([self.fine.source_start_km[near], self.fine.source_end_km[near]], axis=0)
        return all(((low <= side) & (side <= high)).any() for side in (km - _PAST_KM, km + _PAST_KM))

    def v_per_ka_km(self, sections: Sections) -> Floats:
        return mean_v_per_ka_km(
            sections.start_m, sections.end_m, self.least_m, self.source.frequency_hz, self.soil_ohm_m
        )

    def layers(self, sections: Sections) -> Layers:
        typed = (
            None if self.route else self._divided[1] if sections is self.fine else np.arange(len(sections))
        )
        middles = (
            (sections.source_start_km + sections.source_end_km) / 2,
            (sections.target_start_km + sections.target_end_km) / 2,
        )
        return Layers(self.source, self.case.target, *middles, typed)

    @cached_property
    def _te1(self) -> tuple[CouplingCells, Layers]:
        fine, layers = self.fine, self.layers(self.fine)
        volts = (self.v_per_ka_km(fine) * fine.length_km).astype(np.complex128)
        return CouplingCells(fine.source_start_km, fine.source_end_km, layers.target_km, volts), layers

    @cached_property
    def _integral(self) -> tuple[CouplingCells, Layers]:
        assert self.route and self.target_route  # noqa: S101, PT018
        cuts = _ends(self.source.stretches)
        heights_m = None if self.height_m is None else (self.height_m, self.case.target.height_m)
        frequency_hz = self.source.frequency_hz
        blocks = list(
            integrate(
                self.route, self.target_route, cuts, self.least_m, heights_m, frequency_hz, self.soil_ohm_m
            )
        )
        cells = CouplingCells(
            *(
                np.concatenate(column)
                for column in zip(*(vars(each).values() for each in blocks), strict=True)
            )
        )
        middle = (cells.source_start_km + cells.source_end_km) / 2
        return cells, Layers(self.source, self.case.target, middle, cells.target_km)

    def _typed_at(self, height_m: float) -> tuple[CouplingCells, Layers]:
        """Each short section as a part of two long lines, by Carson's integral."""
        cells, layers = self._te1
        apart_m = np.maximum(self.fine.middle_m, self.least_m)
        heights_m = height_m, self.case.target.height_m
        ohm_per_km = line_ohm_per_km(apart_m, heights_m, self.source.frequency_hz, self.soil_ohm_m)
        return replace(cells, v_per_ka=1000 * ohm_per_km * self.fine.length_km), layers

    def cells(self, method: Method, regime: Regime, screening: Screening) -> CouplingCells:
        """With their reduction. Typed sections have no shape to integrate over."""
        if method == "integral" and self.route:
            cells, layers = self._integral
        elif self.trial_height_m is not None:
            cells, layers = self._typed_at(self.trial_height_m)
        else:
            cells, layers = self._te1
        return cells.times(layers.used(regime, screening))

    def accumulated(
        self, method: Method, regime: Regime, screening: Screening, part_km: tuple[float, float] | None = None
    ) -> Accumulated:
        """The coupling of the whole target, or of its part between two of its kilometres."""
        cells = self.cells(method, regime, screening)
        if part_km:
            inside = (part_km[0] <= cells.target_km) & (cells.target_km <= part_km[1])
            cells = cells.times(inside.astype(np.float64))
        return Accumulated.of(cells, self.grid_km)

    def moved_away(self, metres: float) -> "Exposure":
        """As if each section lay that much further off."""
        start, end = (
            np.copysign(np.abs(m) + metres, self.sections.start_m + self.sections.end_m)
            for m in (self.sections.start_m, self.sections.end_m)
        )
        return replace(self, sections=replace(self.sections, start_m=start, end_m=end))


def exposures_of(case: InterferenceCase) -> list[Exposure]:
    target, *routes = _in_metres(case)
    target = target and target.cut_at(1000 * km for km in _ends(case.target.stretches))
    exposures = []
    for number, (source, route) in enumerate(zip(case.sources, routes, strict=True)):
        route = route and route.cut_at(1000 * km for km in _ends(source.stretches))
        sections = project(route, target) if route and target else _typed(source)
        exposures.append(Exposure(case, number, route, target, sections))
    return exposures


def middle_degrees(case: InterferenceCase) -> Floats | None:
    if case.crs == LOCAL or not case.target.route:
        return None
    return np.asarray(np.median(to_degrees(np.array(case.target.route), system_of(case.crs)), axis=0))


def _in_metres(case: InterferenceCase) -> list[Polyline | None]:
    routes = [case.target.route, *(source.route for source in case.sources)]
    given = [np.array(route) for route in routes if route]
    if (centre := middle_degrees(case)) is not None:
        given = to_metres([to_degrees(points, system_of(case.crs)) for points in given], centre)
    drawn = iter(given)
    return [Polyline.through(next(drawn)) if route else None for route in routes]


def _typed(source: Source) -> Sections:
    rows = [
        (s.start_distance_m, s.end_distance_m, -s.length_km if s.reversed else s.length_km)
        for s in source.sections or ()
    ]
    start_m, end_m, length = np.array(rows).T
    along_source, along_target = source.start_km + length.cumsum(), np.abs(length).cumsum()
    return Sections(
        along_source - length, along_source, along_target - np.abs(length), along_target, start_m, end_m
    )


def _ends(stretches: Sequence[SourceStretch | TargetStretch]) -> list[float]:
    return [km for stretch in stretches for km in (stretch.from_km, stretch.to_km)]
