"""The routes that a user can choose from a file, with pieces joined in any order and direction."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.spatial import KDTree

from engine.arrays import Floats
from engine.case.projection import to_metres
from engine.readers.routes.features import Feature, turns_back
from engine.wording import Phrase, phrase, rounded

SAME_POINT_M = 0.5
MOST_CHOICES = 200
_MOST_JOINED = 20
_NEIGHBOURS = 8


@dataclass(frozen=True)
class RouteChoice:
    name: str  # empty for a line joined from several features
    degrees: Floats
    length_km: float
    pieces: int
    notes: list[Phrase]


@dataclass(frozen=True)
class _Piece:
    degrees: Floats
    ends: Floats  # in metres
    length_m: float
    feature: int
    step_back_m: float  # see `_step_back_m`


def choices_of(features: Sequence[Feature], bridge_m: float = 0) -> list[RouteChoice]:
    """Lines joined across features come first, then each feature; within each kind, the longest first."""
    lines = [(number, piece) for number, feature in enumerate(features) for piece in feature.pieces]
    everything = np.vstack([piece for _, piece in lines])
    metres = np.split(
        to_metres([everything], np.median(everything, axis=0))[0], np.cumsum([len(p) for _, p in lines])
    )
    by_feature = defaultdict(list)
    for (number, degrees), xy in zip(lines, metres, strict=False):
        steps = np.diff(xy, axis=0)
        length_m = float(np.hypot(*steps.T).sum())
        by_feature[number].append(_Piece(degrees, xy[[0, -1]], length_m, number, _step_back_m(steps)))
    across = (
        _joined([piece for pieces in by_feature.values() for piece in pieces], bridge_m, "")
        if len(features) > 1
        else []
    )
    longest = sorted(by_feature, key=lambda number: -sum(piece.length_m for piece in by_feature[number]))[
        :MOST_CHOICES
    ]
    own = [
        each for n in longest for each, _ in _joined(by_feature[n], bridge_m, features[n].name or f"#{n + 1}")
    ]
    return [each for each, count in across if count > 1][:_MOST_JOINED] + sorted(
        own, key=lambda each: -each.length_km
    )[:MOST_CHOICES]


def _joined(pieces: list[_Piece], bridge_m: float, name: str) -> list[tuple[RouteChoice, int]]:
    """The longest way through each connected part, with the number of features that it uses."""
    if len(pieces) == 1:
        return [(RouteChoice(name, pieces[0].degrees, pieces[0].length_m / 1000, 1, _turn_notes(pieces)), 1)]
    ends = np.vstack([piece.ends for piece in pieces])  # piece n has the ends 2n and 2n + 1
    distances, neighbours = map(np.asarray, KDTree(ends).query(ends, k=min(_NEIGHBOURS, len(ends))))
    nodes, parts, gaps = DisjointSet(range(len(ends))), DisjointSet(range(len(pieces))), []
    close = np.argwhere(distances <= max(bridge_m, SAME_POINT_M))
    for end, rank in close[np.argsort(distances[tuple(close.T)], kind="stable")].tolist():
        other, apart = int(neighbours[end, rank]), float(distances[end, rank])
        joins = parts.merge(end // 2, other // 2)
        if joins or apart <= SAME_POINT_M:
            nodes.merge(end, other)
            gaps += [(end // 2, apart)] if apart > SAME_POINT_M else []
    found = []
    for members in sorted(parts.subsets(), key=lambda each: -sum(pieces[n].length_m for n in each))[
        :MOST_CHOICES
    ]:
        way = _longest_way(pieces, members, nodes)
        points = np.vstack([pieces[end // 2].degrees[:: -1 if end % 2 else 1] for end in way])
        used, bridged = {end // 2 for end in way}, [apart for piece, apart in gaps if piece in members]
        length_m = sum(pieces[n].length_m for n in used) + sum(bridged)
        notes = list(
            _notes([pieces[n].length_m for n in members - used], bridged, _gap_m(ends, members, way))
        )
        notes += _turn_notes([pieces[n] for n in used])
        distinct = np.concatenate([[True], (points[1:] != points[:-1]).any(axis=1)])
        found.append(
            (
                RouteChoice(name, points[distinct], length_m / 1000, len(way), notes),
                len({pieces[n].feature for n in used}),
            )
        )
    return found


def _longest_way(pieces: list[_Piece], members: set[int], nodes: DisjointSet) -> list[int]:
    """Between the two places that lie furthest apart along the lines: where it enters each piece."""
    leaving = defaultdict(list)
    for end in sorted(2 * piece + side for piece in members for side in (0, 1)):
        leaving[nodes[end]].append(end)

    def furthest(start: int) -> tuple[int, dict[int, int]]:
        entered: dict[int, int] = {}
        queue, last = [(0.0, start, -1)], start
        while queue:
            metres, node, end = heapq.heappop(queue)
            if node not in entered:
                entered[node], last = end, node
                for out in leaving[node]:
                    heapq.heappush(queue, (metres + pieces[out // 2].length_m, nodes[out ^ 1], out))
        return last, entered

    node, entered = furthest(furthest(nodes[2 * min(members)])[0])
    way = []
    while entered[node] >= 0:
        way.append(entered[node])
        node = nodes[entered[node]]
    way = way[::-1] or [2 * max(members, key=lambda n: pieces[n].length_m)]
    # In the direction in which most of it was drawn.
    backward = sum(pieces[end // 2].length_m * (1 if end % 2 else -1) for end in way) > 0
    return [end ^ 1 for end in way[::-1]] if backward else way


def _gap_m(ends: Floats, members: set[int], way: list[int]) -> float | None:
    others = np.delete(ends, [2 * piece + side for piece in members for side in (0, 1)], axis=0)
    tips = ends[[way[0], way[-1] ^ 1]]
    return float(np.linalg.norm(others[:, None] - tips, axis=2).min()) if len(others) else None


def _step_back_m(steps: Floats) -> float:
    """The length of the longest step if the line turns back at it, and else 0.

    That is how two lines look which a table lists one after the other, with nothing to tell them apart.
    """
    lengths = np.hypot(*steps.T)
    longest = int(lengths.argmax())
    return float(lengths[longest]) if turns_back(steps, longest) else 0


def _turn_notes(pieces: list[_Piece]) -> list[Phrase]:
    step_m = max(piece.step_back_m for piece in pieces)
    if not step_m:
        return []
    wording = phrase(
        "It turns back in one step of {metres} m. Check that it is one line, and not several in a row.",
        metres=rounded(step_m),
    )
    return [wording]


def _notes(left_out_m: list[float], bridged_m: list[float], gap_m: float | None) -> Iterator[Phrase]:
    if left_out_m:
        yield phrase(
            "It branches. The longest way is taken, which leaves out {km} km. Pieces left out: {count}.",
            km=rounded(sum(left_out_m) / 1000),
            count=len(left_out_m),
        )
    if bridged_m:
        yield phrase(
            "Gaps bridged by straight lines: {count}, the widest {metres} m.",
            count=len(bridged_m),
            metres=rounded(max(bridged_m)),
        )
    if gap_m is not None:
        yield phrase("A gap of {metres} m parts it from the next piece.", metres=rounded(gap_m))
