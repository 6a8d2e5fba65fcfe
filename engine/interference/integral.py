"""The double integral of the coupling over two routes of any shape.

For each point of the target, the source is halved until each part is short against its distance. So the work
grows with the length, and only with the logarithm of how near the routes come.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Complexes, Floats, Indices, runs
from engine.interference.coupling import element_coupling
from engine.interference.earth_return import element_ohm_per_m2, x_per_metre
from engine.interference.geometry import Polyline

_GAUSS = np.array([-1, 1]) / (2 * np.sqrt(3))
# The longest part of the source against its distance: where it is straight, and where it holds a bend.
_STRAIGHT, _BENT = 0.6, 0.15
# So many times beyond the nearest point and the soil's depth, the field is too weak for bends to matter.
_FAR = 5
_BEYOND_FAR = 20  # all that lies further adds less than 0.01 %
_LONGEST_PIECE_M = 200
# Close by, a step in the source's current is felt sharply. So pieces there are this short, or this many.
_CLOSE_PIECE_M, _MOST_CLOSE_PIECES = 10, 500
_BLOCK = 1000  # points of the target at a time


@dataclass(frozen=True)
class CouplingCells:
    """Shares of the coupling, each between a part of the source and a place on the target."""

    source_start_km: Floats
    source_end_km: Floats
    target_km: Floats
    v_per_ka: Complexes  # or volts, once the current is in them

    @property
    def source_span_km(self) -> tuple[Floats, Floats]:
        """The lower and the upper end of each on the source, at least 1 mm apart."""
        low = np.minimum(self.source_start_km, self.source_end_km)
        high = np.maximum(self.source_start_km, self.source_end_km)
        return low, np.maximum(high, low + 1e-6)

    def times(self, factor: Floats | float) -> "CouplingCells":
        """The same cells with their coupling scaled."""
        return replace(self, v_per_ka=self.v_per_ka * factor)


def integrate(
    source: Polyline,
    target: Polyline,
    cuts_km: Iterable[float],
    least_m: float,
    heights_m: tuple[float, float] | None,
    frequency_hz: float,
    soil_ohm_m: float,
) -> Iterator[CouplingCells]:
    """No cell reaches across one of the cuts on the source. Without heights, both lie at ground level."""

    def coupling(distance_m: Floats) -> Complexes:
        if heights_m is None:
            return element_coupling(np.maximum(distance_m, least_m), frequency_hz, soil_ohm_m)
        return element_ohm_per_m2(distance_m, heights_m, least_m, frequency_hz, soil_ohm_m)

    along, tangent = _target_points(source, target, least_m)
    edges = np.unique(np.clip([0, source.length_m, *(1000 * km for km in cuts_km)], 0, source.length_m))
    for first in range(0, len(along), _BLOCK):
        place, weight = target.at(along[first : first + _BLOCK]), tangent[first : first + _BLOCK]
        far_m = _FAR * np.maximum(source.distances_m(place), 1 / x_per_metre(frequency_hz, soil_ohm_m))
        point, start, end = _parts(source, place, edges, least_m, far_m)
        middle, size = (start + end) / 2, end - start
        corners = source.at(start), source.at(middle), source.at(end)
        ohm = sum(
            coupling(np.abs(source.at(middle + gauss * size) - place[point]))
            * ((corners[half + 1] - corners[half]) * weight[point].conj()).real
            for half, gauss in enumerate(_GAUSS)
        )
        yield CouplingCells(start / 1000, end / 1000, along[first + point] / 1000, np.asarray(1000 * ohm))


def _target_points(source: Polyline, target: Polyline, least_m: float) -> tuple[Floats, Complexes]:
    """Gauss points with their share of the route as a vector. Pieces are short where the distance changes."""
    counts = np.ceil(np.diff(target.along) / _LONGEST_PIECE_M).astype(np.intp)
    piece, step = runs(counts)
    edges = np.append(
        target.along[piece] + np.diff(target.along)[piece] * step / counts[piece], target.length_m
    )
    close_m = max(_CLOSE_PIECE_M, target.length_m / _MOST_CLOSE_PIECES)
    start, end, done = edges[:-1], edges[1:], []
    while len(start):
        places = target.at(np.concatenate([start, (start + end) / 2, end]))
        distances = np.maximum(source.distances_m(places).reshape(3, -1), least_m)
        even = (distances.max(axis=0) < 1.6 * distances.min(axis=0)) | (end - start < least_m)
        even &= end - start <= np.maximum(distances.min(axis=0), close_m)
        done.append((start[even], end[even]))
        middle = (start + end)[~even] / 2
        start, end = np.concatenate([start[~even], middle]), np.concatenate([middle, end[~even]])
    start, end = (np.concatenate(each) for each in zip(*done, strict=True))
    along = ((start + end)[:, None] / 2 + (end - start)[:, None] * _GAUSS).ravel()
    return along, np.repeat((target.at(end) - target.at(start)) / 2, 2)


def _parts(
    source: Polyline, places: Complexes, edges: Floats, least_m: float, far_m: Floats
) -> tuple[Indices, Floats, Floats]:
    point = np.repeat(np.arange(len(places)), len(edges) - 1)
    start, end, done = np.tile(edges[:-1], len(places)), np.tile(edges[1:], len(places)), []
    while len(point):
        middle, size = (start + end) / 2, end - start
        distance = np.maximum(np.abs(source.at(middle) - places[point]), least_m)
        share = size / distance
        fine = share < np.where(distance > far_m[point], _STRAIGHT, _BENT)
        doubt = np.flatnonzero(~fine & (share < _STRAIGHT))
        fine[doubt] = np.abs(source.at(end[doubt]) - source.at(start[doubt])) > 0.9999 * size[doubt]
        fine |= (negligible := distance - size / 2 > _BEYOND_FAR * far_m[point])
        counts = fine & ~negligible
        done.append((point[counts], start[counts], end[counts]))
        point, start, middle, end = point[~fine], start[~fine], middle[~fine], end[~fine]
        point, start, end = np.tile(point, 2), np.concatenate([start, middle]), np.concatenate([middle, end])
    points, starts, ends = zip(*done, strict=True)
    return np.concatenate(points), np.concatenate(starts), np.concatenate(ends)
