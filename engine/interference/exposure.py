"""How one source lies against the target, and the coupling between them by either method."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, assert_never

import numpy as np

from engine.arrays import Floats, Indices
from engine.case.interference.case import InterferenceCase, Method
from engine.case.interference.lines import Source
from engine.interference.cells import CouplingAlongSource, CouplingCells
from engine.interference.coupling import mean_v_per_ka_km
from engine.interference.earth_return import Soil, line_ohm_per_km
from engine.interference.geometry import REACH_M, Evenness, Polyline, Sections, project
from engine.interference.integral import integrate
from engine.interference.reduction import FactorPlaces, Regime, Screening
from engine.interference.routes import routes_in_metres, stretch_ends_km, typed_sections
from engine.interference.soil import soil_of

OVERHEAD_LEAST_M = 6  # TE 1, 2.1.2
CABLE_HEIGHT_M = -1  # ours, for a cable whose height is not given
# The coupling grows without bound as the distance goes to zero.
_TYPED_LEAST_M = 0.01
_CABLE_LEAST_M = 0.1

_CELL_KM = 0.025
# On a pipeline, the places between which the EMF is greatest are sought among the ends of the cells.
_PIPE_CELL_KM = 0.005
_MOST_CELLS_ALONG = 4000
_EVEN = Evenness(share=0.25, metres=5)
# Where a pipe crosses a buried cable, the field of the three phases turns round within a metre.
_EVEN_AT_A_CABLE = Evenness(share=0.1, metres=0.1)
_EVEN_GRID_PLACES = 2001
_GRID_MARGIN_KM = 1e-5
_PAST_KM = 0.001

KmRange = tuple[float, float]  # from the lower kilometre of a line to the higher


class _Unreduced(NamedTuple):
    """The coupling by one method, and the places at which its reduction factors are looked up."""

    cells: CouplingCells
    places: FactorPlaces


@dataclass(frozen=True, eq=False)
class Exposure:
    """One source of a case, laid against the target. It knows no currents.

    It keeps what it has calculated, and is a key by its identity.
    """

    case: InterferenceCase
    number: int  # of the source in the case, from 0
    route: Polyline | None  # None if the source has typed sections
    target_route: Polyline | None
    sections: Sections
    guessed_height_m: float | None = None  # in place of a height that is not given, or that sections ignore

    @property
    def source(self) -> Source:
        return self.case.sources[self.number]

    @property
    def designator(self) -> str:
        """The source's name in a report: S1, S2 and so on."""
        return f"S{self.number + 1}"

    def path(self, field: str) -> str:
        """Returns the place in the case of one of the source's fields."""
        return f"sources[{self.number}].{field}"

    @cached_property
    def soil(self) -> Soil:
        """The soil as it acts at the source's frequency."""
        return soil_of(self.case, self.source.frequency_hz)

    # Distances and lengths

    @property
    def height_m(self) -> float | None:
        """The height of the source's conductors, as given or else as guessed. None if it is neither."""
        given_m = self.source.height_m
        if given_m is None:
            return self.guessed_height_m
        match self.source.type:
            case "cable":
                return given_m
            case "overhead_line" | "railway":
                # These cannot lie at or under the ground, so such a height counts as not given.
                return given_m if given_m > 0 else self.guessed_height_m
            case _:
                assert_never(self.source.type)

    @property
    def least_m(self) -> float:
        """The distance that counts wherever the lines come closer than it, as at a crossing (2.1.2)."""
        if self.route is None:
            return _TYPED_LEAST_M
        source = self.source
        usual_m: float
        match source.type:
            case "overhead_line" | "railway":
                usual_m = OVERHEAD_LEAST_M
            case "cable":
                height_m = CABLE_HEIGHT_M if source.height_m is None else source.height_m
                usual_m = max(abs(height_m - self.case.target.height_m) / 2, _CABLE_LEAST_M)
            case _:
                assert_never(source.type)
        return min(usual_m, source.least_distance_m or np.inf)

    @cached_property
    def nearest_m(self) -> float:
        """The least distance between the target and the source's axis."""
        if self.route and self.target_route:
            return self.target_route.gap_m(self.route)
        return float(np.minimum(self.sections.start_m, self.sections.end_m).min())

    @property
    def is_remote(self) -> bool:
        """Whether the routes lie so far apart that no voltage is calculated."""
        return self.route is not None and self.nearest_m > REACH_M

    @property
    def drawn_length_km(self) -> float:
        """The target's length as this source sees it: that of its route, or of the typed sections."""
        if self.route and self.target_route:
            return self.target_route.length_km
        return float(self.sections.target_end_km[-1])

    @property
    def target_length_km(self) -> float:
        """The length of the target's sheath: as given, or else that of its route or of the sections."""
        drawn_km = self.target_route.length_km if self.target_route else self.drawn_length_km
        return self.case.target.length_km or drawn_km

    # Places along the source

    @cached_property
    def _divided(self) -> tuple[Sections, Indices]:
        cell_km = _PIPE_CELL_KM if self.case.target.is_pipeline else _CELL_KM
        cell_km = max(cell_km, self.sections.total_km / _MOST_CELLS_ALONG)
        fine, origins = self.sections.divided(cell_km, _EVEN)
        if self.case.target.pipe is None:
            return fine, origins
        if self.source.type == "cable":
            # Dividing twice puts the short parts only where the lines are close.
            fine, in_earlier = fine.divided(cell_km, _EVEN_AT_A_CABLE)
            origins = origins[in_earlier]
        if self.route is None:
            # Routes already have a point wherever a reduction factor changes.
            of_source_km = fine.target_km_facing(np.sort(stretch_ends_km(self.source)))
            fine, in_earlier = fine.cut_at(np.union1d(stretch_ends_km(self.case.target), of_source_km))
            origins = origins[in_earlier]
        return fine, origins

    @property
    def fine(self) -> Sections:
        """The sections, cut so short that the coupling is nearly even within each."""
        fine, _origins = self._divided
        return fine

    @cached_property
    def grid_km(self) -> Floats:
        """The places on the source at which coupling is summed: the fine sections' ends, and even steps."""
        route_ends = [0, self.route.length_km] if self.route else []
        edges = np.concatenate([self.fine.source_start_km, self.fine.source_end_km, route_ends])
        even = np.linspace(edges.min() - _GRID_MARGIN_KM, edges.max() + _GRID_MARGIN_KM, _EVEN_GRID_PLACES)
        return np.asarray(np.unique(np.concatenate([edges, even]).round(7)))

    def stretch_km(self, within_m: float) -> KmRange | None:
        """Returns the part of the source beside which the target lies within that distance.

        If the target never comes so near, it is the part beside any of it. Without sections it is None.
        """
        if not len(self.fine):
            return None
        is_near = self.fine.middle_m <= within_m
        counted = is_near if is_near.any() else slice(None)
        ends = np.concatenate([self.fine.source_start_km[counted], self.fine.source_end_km[counted]])
        return float(ends.min()), float(ends.max())

    def runs_past(self, km: float, within_m: float) -> bool:
        """Whether the target lies within that distance both before and after this place on the source."""
        is_near = self.fine.middle_m <= within_m
        low, high = np.sort([self.fine.source_start_km[is_near], self.fine.source_end_km[is_near]], axis=0)
        return all(((low <= side) & (side <= high)).any() for side in (km - _PAST_KM, km + _PAST_KM))

    @property
    def section_places(self) -> FactorPlaces:
        """The middle of each of `sections`, at which its factors are looked up."""
        return self._middles(self.sections, np.arange(len(self.sections)))

    @property
    def fine_places(self) -> FactorPlaces:
        """The middle of each of the `fine` sections, at which its factors are looked up."""
        fine, origins = self._divided
        return self._middles(fine, origins)

    def _middles(self, sections: Sections, origins: Indices) -> FactorPlaces:
        return FactorPlaces(
            self.source,
            self.case.target,
            source_km=(sections.source_start_km + sections.source_end_km) / 2,
            target_km=(sections.target_start_km + sections.target_end_km) / 2,
            section=None if self.route else origins,
        )

    # Coupling

    def v_per_ka_km(self, sections: Sections) -> Floats:
        """Returns the mean coupling of each of these sections by eq. 16, without any reduction."""
        return mean_v_per_ka_km(
            sections.start_m, sections.end_m, self.least_m, self.source.frequency_hz, self.soil
        )

    def cells(self, method: Method, regime: Regime, screening: Screening) -> CouplingCells:
        """Returns the coupling in V/kA, cell by cell and with its reduction factors."""
        if screening != Screening():
            return self._reduced(method, regime, screening)
        # The searches along a pipe ask for these many times.
        if (method, regime) not in self._kept_cells:
            self._kept_cells[method, regime] = self._reduced(method, regime, screening)
        return self._kept_cells[method, regime]

    @cached_property
    def _kept_cells(self) -> dict[tuple[Method, Regime], CouplingCells]:
        return {}

    def _reduced(self, method: Method, regime: Regime, screening: Screening) -> CouplingCells:
        cells, places = self._unreduced(method)
        return cells.times(places.factors(regime, screening).used)

    def coupling_along(
        self, method: Method, regime: Regime, screening: Screening, part_km: KmRange | None = None
    ) -> CouplingAlongSource:
        """Returns the coupling summed along the source, to the whole target or to that part of it."""
        cells = self.cells(method, regime, screening)
        if part_km:
            start_km, end_km = part_km
            is_inside = (start_km <= cells.strips.at_km) & (cells.strips.at_km <= end_km)
            cells = cells.times(is_inside[cells.strip].astype(np.float64))
        return CouplingAlongSource.of(cells, self.grid_km)

    def _unreduced(self, method: Method) -> _Unreduced:
        match method:
            case "integral":
                # Typed sections have no shape to integrate over.
                if self.route:
                    return self._by_integral
            case "te1":
                pass
            case _:
                assert_never(method)
        if self.guessed_height_m is not None:
            return self._by_sections_at(self.guessed_height_m)
        return self._by_sections

    @cached_property
    def _by_sections(self) -> _Unreduced:
        fine = self.fine
        v_per_ka = (self.v_per_ka_km(fine) * fine.length_km).astype(np.complex128)
        return _Unreduced(CouplingCells.of_sections(fine, v_per_ka), self.fine_places)

    def _by_sections_at(self, height_m: float) -> _Unreduced:
        """Takes each fine section as a part of two long lines, whose coupling is Carson's integral."""
        cells, places = self._by_sections
        apart_m = np.maximum(self.fine.middle_m, self.least_m)
        heights_m = height_m, self.case.target.height_m
        ohm_per_km = line_ohm_per_km(apart_m, heights_m, self.source.frequency_hz, self.soil)
        return _Unreduced(replace(cells, v_per_ka=1000 * ohm_per_km * self.fine.length_km), places)

    @cached_property
    def _by_integral(self) -> _Unreduced:
        assert self.route and self.target_route  # noqa: S101, PT018
        cells = integrate(
            self.route,
            self.target_route,
            cuts_km=stretch_ends_km(self.source),
            least_m=self.least_m,
            heights_m=None if self.height_m is None else (self.height_m, self.case.target.height_m),
            frequency_hz=self.source.frequency_hz,
            soil=self.soil,
            for_a_pipe=self.case.target.pipe is not None,
        )
        middle_km = (cells.source_start_km + cells.source_end_km) / 2
        return _Unreduced(cells, FactorPlaces(self.source, self.case.target, middle_km, cells.target_km))

    def moved_away(self, metres: float) -> "Exposure":
        """Returns the exposure with each section that much further off. The routes stay as they are."""
        side = self.sections.start_m + self.sections.end_m
        start_m = np.copysign(np.abs(self.sections.start_m) + metres, side)
        end_m = np.copysign(np.abs(self.sections.end_m) + metres, side)
        return replace(self, sections=replace(self.sections, start_m=start_m, end_m=end_m))


def exposures_of(case: InterferenceCase) -> list[Exposure]:
    """Returns one exposure for each source, in the order of the case."""
    target_route, *routes = routes_in_metres(case)
    exposures = []
    for number, (source, route) in enumerate(zip(case.sources, routes, strict=True)):
        sections = project(route, target_route) if route and target_route else typed_sections(source)
        exposures.append(Exposure(case, number, route, target_route, sections))
    return exposures
