"""The double integral of the coupling over two routes of any shape.

For each point of the target, the source is halved until each part is short against its distance. So the work
grows with the length, and only with the logarithm of how near the routes come.
"""

from collections.abc import Callable, Iterable

import numpy as np

from engine.arrays import Complexes, Floats, Indices, runs
from engine.interference.cells import CouplingCells, Strips
from engine.interference.coupling import element_coupling
from engine.interference.earth_return import Soil, depth_m, element_ohm_per_m2
from engine.interference.geometry import Polyline

# The two points of Gauss's rule, from the middle of a piece and as shares of its length.
_GAUSS = np.array([-1, 1]) / (2 * np.sqrt(3))
_BLOCK = 1000  # points of the target at a time, which bounds the memory

# The longest part of the source against its distance: where it is straight, and where it holds a bend.
_STRAIGHT_SHARE = 0.6
_BENT_SHARE = 0.15
# A pipe's voltage to soil feels where within a part a current ends. So the parts within so many times the
# distance of the nearest one are this short, even if they are straight.
_BESIDE_A_PIPE = 6
_BESIDE_A_PIPE_SHARE = 0.25
_STRAIGHT_CHORD = 0.9999  # a part is straight if its ends lie this share of its length apart
# So many times beyond the nearest point and the soil's depth, the field is too weak for bends to matter.
_FAR = 5
_BEYOND_FAR = 20  # all that lies so many times further still adds less than 0.01 %

_LONGEST_PIECE_M = 200
_EVEN_RATIO = 1.6  # of the greatest to the least distance along a piece of the target
# Close by, a step in the source's current is felt sharply. So pieces there are this short, or this many.
_CLOSE_PIECE_M = 10
_MOST_CLOSE_PIECES = 500


def integrate(
    source: Polyline,
    target: Polyline,
    cuts_km: Iterable[float],
    least_m: float,
    heights_m: tuple[float, float] | None,
    frequency_hz: float,
    soil: Soil,
    for_a_pipe: bool,
) -> CouplingCells:
    """Returns the coupling of the two routes in V/kA, without any reduction.

    No cell reaches across one of `cuts_km` on the source, and no distance counts as less than `least_m`.
    Without heights, both routes lie at ground level. `for_a_pipe` cuts the source finer where it is near.
    """

    def ohm_per_m2(distance_m: Floats) -> Complexes:
        if heights_m is None:
            return element_coupling(np.maximum(distance_m, least_m), frequency_hz, soil)
        return element_ohm_per_m2(distance_m, heights_m, least_m, frequency_hz, soil)

    strips, elements = _target_elements(source, target, least_m)
    along_m = 1000 * strips.at_km
    cuts_m = [1000 * km for km in cuts_km]
    edges_m = np.unique(np.clip([0, source.length_m, *cuts_m], 0, source.length_m))
    soil_depth_m = depth_m(frequency_hz, soil)
    blocks = []
    for first in range(0, len(along_m), _BLOCK):
        block = slice(first, first + _BLOCK)
        places = target.at(along_m[block])
        nearest_m = source.rough_distances_m(places)
        near_m = _BESIDE_A_PIPE * nearest_m if for_a_pipe else np.zeros(len(places))
        far_m = _FAR * np.maximum(nearest_m, soil_depth_m)
        point, start_m, end_m = _source_parts(source, places, edges_m, least_m, near_m, far_m)
        ohm = _coupling_ohm(source, start_m, end_m, places[point], elements[block][point], ohm_per_m2)
        blocks.append(CouplingCells(start_m / 1000, end_m / 1000, strips, first + point, 1000 * ohm))
    return CouplingCells.joined(blocks)


def _coupling_ohm(
    source: Polyline,
    start_m: Floats,
    end_m: Floats,
    places: Complexes,
    elements: Complexes,
    ohm_per_m2: Callable[[Floats], Complexes],
) -> Complexes:
    """Returns the coupling of each part of the source with one element of the target, by Gauss's rule."""
    middle_m = (start_m + end_m) / 2
    middle = source.at(middle_m)
    halves = middle - source.at(start_m), source.at(end_m) - middle
    ohm = np.zeros(len(places), dtype=np.complex128)
    for half, share in zip(halves, _GAUSS, strict=True):
        distance_m = np.abs(source.at(middle_m + share * (end_m - start_m)) - places)
        scalar_product_m2 = (half * elements.conj()).real
        ohm += ohm_per_m2(distance_m) * scalar_product_m2
    return ohm


def _target_elements(source: Polyline, target: Polyline, least_m: float) -> tuple[Strips, Complexes]:
    """Returns the two halves of each piece of the target, each with its Gauss point, and each as a vector."""
    start_m, end_m = _target_pieces(source, target, least_m)
    middle_m = (start_m + end_m) / 2
    along_m = middle_m[:, None] + (end_m - start_m)[:, None] * _GAUSS
    strips = Strips(
        start_km=np.column_stack([start_m, middle_m]).ravel() / 1000,
        end_km=np.column_stack([middle_m, end_m]).ravel() / 1000,
        at_km=along_m.ravel() / 1000,
    )
    halves = (target.at(end_m) - target.at(start_m)) / 2
    return strips, np.repeat(halves, len(_GAUSS))


def _target_pieces(source: Polyline, target: Polyline, least_m: float) -> tuple[Floats, Floats]:
    """Returns the starts and ends of pieces of the target, halved until their distance is nearly even."""
    lengths_m = np.diff(target.along)
    counts = np.ceil(lengths_m / _LONGEST_PIECE_M).astype(np.intp)
    piece, step = runs(counts)
    start = target.along[piece] + lengths_m[piece] * step / counts[piece]
    end = np.append(start[1:], target.length_m)
    close_m = max(_CLOSE_PIECE_M, target.length_m / _MOST_CLOSE_PIECES)
    starts, ends = [], []
    while len(start):
        middle = (start + end) / 2
        places = target.at(np.concatenate([start, middle, end]))
        distances_m = np.maximum(source.rough_distances_m(places).reshape(3, -1), least_m)
        nearest_m = distances_m.min(axis=0)
        is_even = (distances_m.max(axis=0) < _EVEN_RATIO * nearest_m) | (end - start < least_m)
        is_short = end - start <= np.maximum(nearest_m, close_m)
        is_done = is_even & is_short
        starts.append(start[is_done])
        ends.append(end[is_done])
        start, end = _halves(start[~is_done], end[~is_done])
    return np.concatenate(starts), np.concatenate(ends)


def _source_parts(
    source: Polyline, places: Complexes, edges_m: Floats, least_m: float, near_m: Floats, far_m: Floats
) -> tuple[Indices, Floats, Floats]:
    """Returns parts of the source that are short as seen from a place: its index, their starts and ends.

    Each place starts with the whole source, cut at `edges_m`. Each has a distance `near_m` within which
    the parts must be shorter, and a distance `far_m` beyond which bends do not matter.
    """
    point = np.repeat(np.arange(len(places)), len(edges_m) - 1)
    start = np.tile(edges_m[:-1], len(places))
    end = np.tile(edges_m[1:], len(places))
    points, starts, ends = [], [], []
    while len(point):
        length_m = end - start
        distance_m = np.maximum(np.abs(source.at((start + end) / 2) - places[point]), least_m)
        share = length_m / distance_m
        is_short = share < np.where(distance_m > far_m[point], _STRAIGHT_SHARE, _BENT_SHARE)
        straight_share = np.where(distance_m < near_m[point], _BESIDE_A_PIPE_SHARE, _STRAIGHT_SHARE)
        short_if_straight = np.flatnonzero(~is_short & (share < straight_share))
        chord_m = np.abs(source.at(end[short_if_straight]) - source.at(start[short_if_straight]))
        is_short[short_if_straight] = chord_m > _STRAIGHT_CHORD * length_m[short_if_straight]
        is_negligible = distance_m - length_m / 2 > _BEYOND_FAR * far_m[point]

        is_kept = is_short & ~is_negligible
        points.append(point[is_kept])
        starts.append(start[is_kept])
        ends.append(end[is_kept])

        is_halved = ~is_short & ~is_negligible
        point = np.tile(point[is_halved], 2)
        start, end = _halves(start[is_halved], end[is_halved])
    return np.concatenate(points), np.concatenate(starts), np.concatenate(ends)


def _halves(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Returns the starts and ends of all first halves, followed by those of all second halves."""
    middle = (start + end) / 2
    return np.concatenate([start, middle]), np.concatenate([middle, end])
