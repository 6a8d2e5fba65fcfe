"""Routes in metres, and their sections by projection (SfB TE 1 (2024), 2.1.1 and 2.1.2)."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
import shapely

from engine.arrays import Complexes, Floats, Indices, runs

if TYPE_CHECKING:
    from scipy.spatial import KDTree

REACH_M = 5000
_SAMPLE_M = 25
_BLOCK = 1000  # pieces of the source at a time, which bounds the memory


@dataclass(frozen=True)
class Polyline:
    points: Complexes  # east + j north
    along: Floats  # metres from the start

    @classmethod
    def through(cls, xy: Floats) -> Self:
        points = xy[:, 0] + 1j * xy[:, 1]
        along = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
        distinct = np.concatenate([[True], np.diff(along) > 1e-6])
        return cls(points[distinct], along[distinct])

    @property
    def length_m(self) -> float:
        return float(self.along[-1])

    def at(self, metres: Floats) -> Complexes:
        return np.asarray(np.interp(metres, self.along, self.points), dtype=np.complex128)

    def cut_at(self, metres: Iterable[float]) -> "Polyline":
        along = np.unique(np.concatenate([self.along, np.clip(np.fromiter(metres, float), 0, self.length_m)]))
        along = along[np.concatenate([[True], np.diff(along) > 1e-6])]
        return Polyline(self.at(along), along)

    @cached_property
    def pieces(self) -> shapely.STRtree:
        ends = xy_of(np.column_stack([self.points[:-1], self.points[1:]]))
        return shapely.STRtree(np.asarray(shapely.linestrings(ends)))

    @cached_property
    def _samples(self) -> tuple[Complexes, "KDTree"]:
        from scipy.spatial import KDTree

        points = self.cut_at(np.arange(0, self.length_m, _SAMPLE_M)).points
        return points, KDTree(xy_of(points))

    def distances_m(self, places: Complexes) -> Floats:
        """To the pieces beside the nearest sample: a quick estimate that is never too small."""
        points, tree = self._samples
        nearest = np.asarray(tree.query(xy_of(places))[1])
        first = np.clip([nearest - 1, nearest], 0, len(points) - 2)
        piece, offset = points[first + 1] - points[first], places - points[first]
        return np.asarray(distances_to_pieces(offset, piece).min(axis=0))

    def gap_m(self, other: "Polyline") -> float:
        """The least distance between the two. Only pairs of pieces within an estimate of it are measured."""
        estimate = self.distances_m(other.points).min() + 1e-3
        theirs, ours = self.pieces.query(other.pieces.geometries, predicate="dwithin", distance=estimate)
        return float(shapely.distance(other.pieces.geometries[theirs], self.pieces.geometries[ours]).min())

    def nearest_m(self, places: Complexes) -> float:
        return float(self.pieces.query_nearest(shapely.points(xy_of(places)), return_distance=True)[1].min())


def distances_to_pieces(offset: Complexes, piece: Complexes) -> Floats:
    """From places to straight pieces. Both are given from the start of the piece."""
    return np.asarray(np.abs(offset - piece * (offset / piece).real.clip(0, 1)))


def xy_of(points: Complexes) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


@dataclass(frozen=True)
class Sections:
    """In order along the target. Where it runs backwards, a section's source position falls."""

    source_start_km: Floats
    source_end_km: Floats
    target_start_km: Floats
    target_end_km: Floats
    start_m: Floats  # to the right of the source
    end_m: Floats

    def __len__(self) -> int:
        return len(self.start_m)

    @property
    def length_km(self) -> Floats:
        return self.source_end_km - self.source_start_km

    @property
    def middle_m(self) -> Floats:
        return np.abs(self.start_m + self.end_m) / 2

    def divided(self, longest_km: float) -> tuple["Sections", Indices]:
        """Cut so short that coupling is nearly even within each, with the section that each came from."""
        nearest = np.where(
            self.start_m * self.end_m > 0, np.minimum(np.abs(self.start_m), np.abs(self.end_m)), 0
        )
        by_distance = np.minimum(np.abs(self.end_m - self.start_m) / (0.25 * nearest + 5), 200)
        counts = np.maximum(np.ceil(np.maximum(np.abs(self.length_km) / longest_km, by_distance)), 1).astype(
            np.intp
        )
        origin, piece = runs(counts)
        columns = [getattr(self, each.name)[origin] for each in fields(self)]
        shares = piece / counts[origin], (piece + 1) / counts[origin]
        pairs = zip(columns[::2], columns[1::2], strict=True)
        return Sections(*(start + (end - start) * share for start, end in pairs for share in shares)), origin


def project(source: Polyline, target: Polyline) -> Sections:
    """Each straight piece of the source takes the part of the target that lies square to it."""
    blocks = [
        _project(source, target, np.arange(n, min(n + _BLOCK, len(source.along) - 1)))
        for n in range(0, len(source.along) - 1, _BLOCK)
    ]
    columns = np.hstack(blocks)
    return Sections(*columns[:, np.lexsort((columns[0], columns[2]))])


def _project(source: Polyline, target: Polyline, pieces: Indices) -> Floats:
    start, end = source.points[pieces], source.points[pieces + 1]
    sideways = 1j * REACH_M * (end - start) / np.abs(end - start)
    strips = np.column_stack([start + sideways, end + sideways, end - sideways, start - sideways])
    own, other = target.pieces.query(shapely.polygons(xy_of(strips)))
    length = np.abs(end - start)[own]
    # Real part along the piece, imaginary part to its right.
    turn = (end - start)[own].conj() / length
    first, last = (((target.points[other + n] - start[own]) * turn).conj() for n in (0, 1))
    low, high = _within(first.real, last.real, 0, length)
    low_side, high_side = _within(first.imag, last.imag, -REACH_M, REACH_M)
    low, high = np.maximum(low, low_side), np.minimum(high, high_side)
    kept = (high - low) * np.abs(last.real - first.real) > 1e-6
    first, last, own, other = first[kept], last[kept], own[kept], other[kept]
    shares = low[kept], high[kept]
    ends = [first + (last - first) * share for share in shares]
    return np.array(
        [
            *((source.along[pieces[own]] + each.real) / 1000 for each in ends),
            *((target.along[other] + np.diff(target.along)[other] * share) / 1000 for share in shares),
            *(each.imag for each in ends),
        ]
    )


def _within(first: Floats, last: Floats, low: float, high: Floats | float) -> tuple[Floats, Floats]:
    """The shares of the way from `first` to `last` between which the value lies within the bounds."""
    change = np.where(last == first, 1e-200, last - first)
    enter, leave = (low - first) / change, (high - first) / change
    return np.clip(np.minimum(enter, leave), 0, 1), np.clip(np.maximum(enter, leave), 0, 1)


def crossings(source: Polyline, target: Polyline) -> Complexes:
    own, other = target.pieces.query(source.pieces.geometries, predicate="intersects")
    meetings = shapely.intersection(source.pieces.geometries[own], target.pieces.geometries[other])
    xy = shapely.get_coordinates(meetings[shapely.get_type_id(meetings) == 0])
    return np.asarray(np.unique((xy[:, 0] + 1j * xy[:, 1]).round(1)))
