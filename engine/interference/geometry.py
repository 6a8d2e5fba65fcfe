"""Routes in metres, and their sections by projection (SfB TE 1 (2024), 2.1.1 and 2.1.2)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.arrays import Complexes, Floats, Indices, runs

if TYPE_CHECKING:
    from scipy.spatial import KDTree

REACH_M = 5000  # to either side of the source; what lies further gives no section
_SAME_POINT_M = 1e-6
_SAME_POINT_KM = 1e-6
_SAMPLE_M = 25
_BLOCK = 1000  # pieces of the source at a time, which bounds the memory
_MOST_PARTS_BY_DISTANCE = 200


class Evenness(NamedTuple):
    """Along a fine section, the distance changes by at most this share of itself plus these metres."""

    share: float
    metres: float


@dataclass(frozen=True)
class Polyline:
    """A route of straight pieces. A place is a complex number in metres: east + j north."""

    points: Complexes
    along: Floats  # metres from the start to each point

    @classmethod
    def through(cls, xy: Floats) -> Self:
        """Returns the route through rows of [east, north], without the points that repeat."""
        points = xy[:, 0] + 1j * xy[:, 1]
        along = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
        is_new = _moves_on(along)
        return cls(points[is_new], along[is_new])

    @property
    def length_m(self) -> float:
        return float(self.along[-1])

    @property
    def length_km(self) -> float:
        return self.length_m / 1000

    def at(self, metres: Floats) -> Complexes:
        """Returns the places that lie so many metres from the start."""
        return np.asarray(np.interp(metres, self.along, self.points), dtype=np.complex128)

    def cut_at(self, metres: Iterable[float]) -> "Polyline":
        """Returns the same route with a further point at each of these distances from the start."""
        cuts = np.clip(np.fromiter(metres, float), 0, self.length_m)
        along = np.unique(np.concatenate([self.along, cuts]))
        along = along[_moves_on(along)]
        return Polyline(self.at(along), along)

    @cached_property
    def pieces(self) -> shapely.STRtree:
        """The straight pieces, in a spatial index."""
        ends = xy_of(np.column_stack([self.points[:-1], self.points[1:]]))
        return shapely.STRtree(np.asarray(shapely.linestrings(ends)))

    @cached_property
    def _samples(self) -> tuple[Complexes, "KDTree"]:
        from scipy.spatial import KDTree  # SciPy would slow a case without routes

        points = self.cut_at(np.arange(0, self.length_m, _SAMPLE_M)).points
        return points, KDTree(xy_of(points))

    def rough_distances_m(self, places: Complexes) -> Floats:
        """Returns a quick estimate of each place's distance from the route, which is never too small.

        It measures only to the two pieces beside the nearest of the samples along the route.
        """
        points, tree = self._samples
        _distances, nearest_sample = tree.query(xy_of(places))
        nearest = np.asarray(nearest_sample)
        piece_starts = np.clip([nearest - 1, nearest], 0, len(points) - 2)
        piece = points[piece_starts + 1] - points[piece_starts]
        offset = places - points[piece_starts]
        return np.asarray(distances_to_pieces(offset, piece).min(axis=0))

    def gap_m(self, other: "Polyline") -> float:
        """Returns the least distance between the two routes.

        Only the pairs of pieces that lie within an estimate of it are measured.
        """
        estimate_m = self.rough_distances_m(other.points).min() + 1e-3
        theirs, ours = self.pieces.query(other.pieces.geometries, predicate="dwithin", distance=estimate_m)
        return float(shapely.distance(other.pieces.geometries[theirs], self.pieces.geometries[ours]).min())

    def nearest_m(self, places: Complexes) -> float:
        """Returns the exact distance from the route to the nearest of these places."""
        _pairs, distances_m = self.pieces.query_nearest(shapely.points(xy_of(places)), return_distance=True)
        return float(distances_m.min())


def _moves_on(along: Floats) -> NDArray[np.bool_]:
    """Returns for each point whether it lies beyond the one before it."""
    return np.concatenate([[True], np.diff(along) > _SAME_POINT_M])


def distances_to_pieces(offset: Complexes, piece: Complexes) -> Floats:
    """Returns the distances from places to straight pieces. Both are vectors from the start of the piece."""
    share_at_foot = (offset / piece).real.clip(0, 1)
    return np.asarray(np.abs(offset - piece * share_at_foot))


def xy_of(points: Complexes) -> Floats:
    """Returns complex places as [east, north] along a new last axis."""
    return np.stack([points.real, points.imag], axis=-1)


@dataclass(frozen=True)
class Sections:
    """Straight pieces of the target, each beside a straight piece of the source, in order along the target.

    Each array has one entry for each section. Where the target runs backwards, a section's end lies before
    its start on the source.
    """

    source_start_km: Floats
    source_end_km: Floats
    target_start_km: Floats
    target_end_km: Floats
    start_m: Floats  # the target's distance to the right of the source, negative to its left
    end_m: Floats

    def __len__(self) -> int:
        return len(self.start_m)

    @property
    def length_km(self) -> Floats:
        """The lengths along the source, negative where the target runs backwards."""
        return self.source_end_km - self.source_start_km

    @property
    def total_km(self) -> float:
        """The length of all sections, whichever way they run."""
        return float(np.abs(self.length_km).sum())

    @property
    def middle_m(self) -> Floats:
        """The distance between the lines in the middle of each section, without a sign."""
        return np.abs(self.start_m + self.end_m) / 2

    @property
    def turns_km(self) -> Floats:
        """The places on the source beside which the target turns back."""
        turns_back = self.length_km[1:] * self.length_km[:-1] < 0
        return np.asarray(self.source_end_km[:-1][turns_back])

    def target_km_facing(self, source_km: Floats) -> Floats:
        """Returns every place on the target that lies square to one of these places, which must be sorted."""
        return _facing(
            source_km, self.source_start_km, self.source_end_km, self.target_start_km, self.target_end_km
        )

    def source_km_facing(self, target_km: Floats) -> Floats:
        """Returns every place on the source that lies square to one of these places, which must be sorted."""
        return _facing(
            target_km, self.target_start_km, self.target_end_km, self.source_start_km, self.source_end_km
        )

    def divided(self, longest_km: float, evenness: Evenness) -> tuple["Sections", Indices]:
        """Returns sections so short that the coupling is nearly even in each, and the index of its origin."""
        counts = self._part_counts(longest_km, evenness)
        origin, part = runs(counts)
        return self._parts(origin, part / counts[origin], (part + 1) / counts[origin]), origin

    def cut_at(self, target_km: Floats) -> tuple["Sections", Indices]:
        """Returns the sections, cut at these sorted places on the target, and the index of each origin."""
        first = np.searchsorted(target_km, self.target_start_km + _SAME_POINT_KM, side="right")
        beyond = np.searchsorted(target_km, self.target_end_km - _SAME_POINT_KM, side="left")
        origin, part = runs(np.maximum(beyond - first, 0) + 1)
        own_km = (self.target_end_km - self.target_start_km)[origin]
        is_first = part == 0
        cut_km = np.append(target_km, 0)[first[origin] + part - 1]
        start_share = np.where(is_first, 0, (cut_km - self.target_start_km[origin]) / own_km)
        is_last = np.append(is_first[1:], True)
        end_share = np.where(is_last, 1, np.roll(start_share, -1))
        return self._parts(origin, start_share, end_share), origin

    def _parts(self, origin: Indices, start_share: Floats, end_share: Floats) -> "Sections":
        def ends_of_parts(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
            start, end = starts[origin], ends[origin]
            return start + (end - start) * start_share, start + (end - start) * end_share

        return Sections(
            *ends_of_parts(self.source_start_km, self.source_end_km),
            *ends_of_parts(self.target_start_km, self.target_end_km),
            *ends_of_parts(self.start_m, self.end_m),
        )

    def _part_counts(self, longest_km: float, evenness: Evenness) -> Indices:
        stays_on_one_side = self.start_m * self.end_m > 0
        nearest_m = np.where(stays_on_one_side, np.minimum(np.abs(self.start_m), np.abs(self.end_m)), 0)
        by_distance = np.abs(self.end_m - self.start_m) / (evenness.share * nearest_m + evenness.metres)
        by_length = np.abs(self.length_km) / longest_km
        counts = np.ceil(np.maximum(by_length, np.minimum(by_distance, _MOST_PARTS_BY_DISTANCE)))
        return np.maximum(counts, 1).astype(np.intp)


def _facing(
    km: Floats, start_km: Floats, end_km: Floats, other_start_km: Floats, other_end_km: Floats
) -> Floats:
    """Carries places on one line over to the other, once for each section that holds them."""
    first = np.searchsorted(km, np.minimum(start_km, end_km), side="left")
    beyond = np.searchsorted(km, np.maximum(start_km, end_km), side="right")
    section, step = runs(np.where(start_km == end_km, 0, beyond - first))
    share = (km[first[section] + step] - start_km[section]) / (end_km - start_km)[section]
    return np.asarray(other_start_km[section] + share * (other_end_km - other_start_km)[section])


def project(source: Polyline, target: Polyline) -> Sections:
    """Returns the sections of two routes (2.1.1).

    Each straight piece of the source takes the parts of the target that lie square to it, within `REACH_M`.
    """
    count = len(source.points) - 1
    blocks = [np.arange(first, min(first + _BLOCK, count)) for first in range(0, count, _BLOCK)]
    rows = np.hstack([_project_onto(source, target, pieces) for pieces in blocks])
    unsorted = Sections(*rows)
    along_the_target = np.lexsort((unsorted.source_start_km, unsorted.target_start_km))
    return Sections(*rows[:, along_the_target])


def _project_onto(source: Polyline, target: Polyline, pieces: Indices) -> Floats:
    """Returns the sections of these pieces of the source, with a row for each field of `Sections`."""
    origins = source.points[pieces]
    directions = source.points[pieces + 1] - origins
    lengths_m = np.abs(directions)
    own, target_piece = _facing_pairs(origins, source.points[pieces + 1], target)
    length_m = lengths_m[own]
    # As seen from the source's piece, a place's real part runs along it, and its imaginary part to its right.
    turn = (directions.conj() / lengths_m)[own]
    first = ((target.points[target_piece] - origins[own]) * turn).conj()
    last = ((target.points[target_piece + 1] - origins[own]) * turn).conj()

    enters_along, leaves_along = _shares_within(first.real, last.real, 0, length_m)
    enters_aside, leaves_aside = _shares_within(first.imag, last.imag, -REACH_M, REACH_M)
    enters = np.maximum(enters_along, enters_aside)
    leaves = np.minimum(leaves_along, leaves_aside)

    # Most pairs only come near each other, so they are dropped before any more is calculated.
    kept = np.flatnonzero((leaves - enters) * np.abs(last.real - first.real) > _SAME_POINT_M)
    enters, leaves = enters[kept], leaves[kept]
    first, last = first[kept], last[kept]
    source_piece = pieces[own[kept]]
    target_piece = target_piece[kept]

    start = first + (last - first) * enters
    end = first + (last - first) * leaves
    target_length_m = np.diff(target.along)[target_piece]
    return np.array(
        [
            (source.along[source_piece] + start.real) / 1000,
            (source.along[source_piece] + end.real) / 1000,
            (target.along[target_piece] + target_length_m * enters) / 1000,
            (target.along[target_piece] + target_length_m * leaves) / 1000,
            start.imag,
            end.imag,
        ]
    )


def _facing_pairs(start: Complexes, end: Complexes, target: Polyline) -> tuple[Indices, Indices]:
    """Returns pairs of indices: one of these straight pieces, and a piece of the target that may face it."""
    sideways = 1j * REACH_M * (end - start) / np.abs(end - start)
    strips = np.column_stack([start + sideways, end + sideways, end - sideways, start - sideways])
    strip, target_piece = target.pieces.query(shapely.polygons(xy_of(strips)))
    return strip, target_piece


def _shares_within(first: Floats, last: Floats, low: float, high: Floats | float) -> tuple[Floats, Floats]:
    """Returns the shares of the way from `first` to `last` between which a value lies within the bounds."""
    # A value that stays the same meets each bound far outside of 0 to 1.
    change = np.where(last == first, 1e-200, last - first)
    at_low = (low - first) / change
    at_high = (high - first) / change
    return np.clip(np.minimum(at_low, at_high), 0, 1), np.clip(np.maximum(at_low, at_high), 0, 1)


def crossings(source: Polyline, target: Polyline) -> Complexes:
    """Returns the places at which the routes cross, to 0.1 m. A stretch that they share is no crossing."""
    source_piece, target_piece = target.pieces.query(source.pieces.geometries, predicate="intersects")
    meetings = shapely.intersection(
        source.pieces.geometries[source_piece], target.pieces.geometries[target_piece]
    )
    is_point = shapely.get_type_id(meetings) == shapely.GeometryType.POINT
    xy = shapely.get_coordinates(meetings[is_point])
    return np.asarray(np.unique((xy[:, 0] + 1j * xy[:, 1]).round(1)))
