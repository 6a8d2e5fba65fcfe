"""The routes that a user can choose from a file, with pieces joined in any order and direction.

The pieces form a graph. Piece n has the ends 2n, where it was drawn from, and 2n + 1. Ends that meet are one
node, and pieces that hang together are one part. A way lists the ends by which it enters its pieces.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.case.projection import to_metres
from engine.readers.routes.features import Feature, turns_back, without_repeats
from engine.wording import Phrase, phrase, rounded

_SAME_POINT_M = 0.5
_MOST_CHOICES = 200  # within single features
_MOST_JOINED = 20  # across features
_NEIGHBOURS = 8  # of an end, which it may be joined to
_NO_END = -1


@dataclass(frozen=True)
class RouteChoice:
    """One route that the user can take from the file."""

    name: str  # empty for a line joined from several features
    degrees: Floats
    length_km: float
    pieces: int  # of which it was joined
    notes: list[Phrase]  # on what the user should check


@dataclass(frozen=True)
class _Piece:
    degrees: Floats
    ends: Floats  # in metres
    length_m: float
    feature: int
    step_back_m: float  # see `_step_back_m`


def choices_of(features: Sequence[Feature], bridge_m: float = 0) -> list[RouteChoice]:
    """Returns the routes in these features, which are in degrees. Gaps up to `bridge_m` are bridged.

    Routes that are joined across features come first, and then those of single features. Within each kind,
    the longest come first.
    """
    pieces = _pieces_of(features)
    across = []
    if len(features) > 1:
        across = [choice for choice, feature_count in _joined(pieces, bridge_m, "") if feature_count > 1]
    return across[:_MOST_JOINED] + _within_features(features, pieces, bridge_m)


def _pieces_of(features: Sequence[Feature]) -> list[_Piece]:
    """Returns all pieces, measured on one flat map around their middle."""
    lines = [(number, line) for number, feature in enumerate(features) for line in feature.pieces]
    all_degrees = np.vstack([line for _, line in lines])
    (all_metres,) = to_metres([all_degrees], np.median(all_degrees, axis=0))
    in_metres = np.split(all_metres, np.cumsum([len(line) for _, line in lines]))
    pieces = []
    for (number, degrees), metres in zip(lines, in_metres, strict=False):
        steps = np.diff(metres, axis=0)
        length_m = float(np.hypot(*steps.T).sum())
        pieces.append(_Piece(degrees, metres[[0, -1]], length_m, number, _step_back_m(steps)))
    return pieces


def _within_features(features: Sequence[Feature], pieces: list[_Piece], bridge_m: float) -> list[RouteChoice]:
    """Returns the longest routes that each lie within one feature. A nameless feature goes by its number."""
    by_feature = defaultdict(list)
    for piece in pieces:
        by_feature[piece.feature].append(piece)
    longest_first = sorted(by_feature, key=lambda number: _length_m(by_feature[number]), reverse=True)
    choices = []
    for number in longest_first[:_MOST_CHOICES]:
        name = features[number].name or f"#{number + 1}"
        choices += [choice for choice, _ in _joined(by_feature[number], bridge_m, name)]
    choices.sort(key=lambda choice: choice.length_km, reverse=True)
    return choices[:_MOST_CHOICES]


def _joined(pieces: list[_Piece], bridge_m: float, name: str) -> list[tuple[RouteChoice, int]]:
    """Returns the longest way through each part, with the number of features that it uses."""
    if len(pieces) == 1:
        (piece,) = pieces
        return [(RouteChoice(name, piece.degrees, piece.length_m / 1000, 1, _turn_notes(pieces)), 1)]
    graph = _Graph(pieces, bridge_m)
    found = []
    for part in graph.parts_longest_first()[:_MOST_CHOICES]:
        way = graph.longest_way(part)
        feature_count = len({pieces[end // 2].feature for end in way})
        found.append((graph.choice_along(way, part, name), feature_count))
    return found


class _Graph:
    """Pieces that are joined where their ends meet, and across gaps up to `bridge_m` between parts."""

    def __init__(self, pieces: list[_Piece], bridge_m: float) -> None:
        # SciPy is loaded only here, since it would slow every start of the server.
        from scipy.cluster.hierarchy import DisjointSet

        self._pieces = pieces
        self._ends = np.vstack([piece.ends for piece in pieces])
        self._nodes = DisjointSet(range(len(self._ends)))
        self._parts = DisjointSet(range(len(pieces)))
        self._bridges: list[tuple[int, float]] = []  # the piece at one side of each, and its length in m
        for end, other, apart_m in _near_ends(self._ends, max(bridge_m, _SAME_POINT_M)):
            joins_two_parts = self._parts.merge(end // 2, other // 2)
            if apart_m <= _SAME_POINT_M:
                self._nodes.merge(end, other)
            elif joins_two_parts:  # a bridge within one part would be a shortcut
                self._nodes.merge(end, other)
                self._bridges.append((end // 2, apart_m))

    def parts_longest_first(self) -> list[set[int]]:
        """Returns the numbers of the pieces in each part."""
        return sorted(self._parts.subsets(), key=lambda part: _length_m(self._numbered(part)), reverse=True)

    def longest_way(self, part: set[int]) -> list[int]:
        """Returns the way between the two nodes of the part that lie furthest apart along its pieces.

        The furthest node from any start is one of them, and the furthest from that is the other. In a part
        without rings this is exact.
        """
        leaving = defaultdict(list)
        for end in sorted(_ends_of(part)):
            leaving[self._nodes[end]].append(end)
        first_tip, _ = self._furthest(self._nodes[2 * min(part)], leaving)
        node, reached_by = self._furthest(first_tip, leaving)
        way = []
        while reached_by[node] != _NO_END:
            way.append(reached_by[node])
            node = self._nodes[reached_by[node]]
        way.reverse()
        if not way:  # all ends meet in one node, so each piece is a ring
            way = [2 * max(part, key=lambda n: self._pieces[n].length_m)]
        return self._as_mostly_drawn(way)

    def choice_along(self, way: list[int], part: set[int], name: str) -> RouteChoice:
        """Returns the route along a way through this part."""
        lines = []
        for end in way:
            degrees = self._pieces[end // 2].degrees
            lines.append(degrees[::-1] if end % 2 else degrees)
        used = {end // 2 for end in way}
        bridged_m = [apart_m for piece, apart_m in self._bridges if piece in part]
        left_out_m = [piece.length_m for piece in self._numbered(part - used)]
        notes = [*_notes(left_out_m, bridged_m, self._gap_m(way, part)), *_turn_notes(self._numbered(used))]
        length_m = _length_m(self._numbered(used)) + sum(bridged_m)
        return RouteChoice(name, without_repeats(np.vstack(lines)), length_m / 1000, len(way), notes)

    def _furthest(self, start: int, leaving: dict[int, list[int]]) -> tuple[int, dict[int, int]]:
        """Returns the node that is furthest from the start, by Dijkstra's search.

        With it comes, for each node, the end by which the shortest way to it enters its last piece.
        """
        reached_by: dict[int, int] = {}
        furthest = start
        queue = [(0.0, start, _NO_END)]
        while queue:
            metres, node, end = heapq.heappop(queue)
            if node in reached_by:
                continue
            reached_by[node] = end
            furthest = node
            for out in leaving[node]:
                further_m = metres + self._pieces[out // 2].length_m
                heapq.heappush(queue, (further_m, self._nodes[_other_end(out)], out))
        return furthest, reached_by

    def _as_mostly_drawn(self, way: list[int]) -> list[int]:
        """Returns the way in the direction in which most of its length was drawn."""
        backward_excess_m = sum(self._pieces[end // 2].length_m * (1 if end % 2 else -1) for end in way)
        return [_other_end(end) for end in reversed(way)] if backward_excess_m > 0 else way

    def _gap_m(self, way: list[int], part: set[int]) -> float | None:
        """Returns the distance from the way's tips to the nearest end of another part, if there is one."""
        others = np.delete(self._ends, _ends_of(part), axis=0)
        if not len(others):
            return None
        tips = self._ends[[way[0], _other_end(way[-1])]]
        return float(np.linalg.norm(others[:, None] - tips, axis=2).min())

    def _numbered(self, numbers: set[int]) -> list[_Piece]:
        return [self._pieces[n] for n in numbers]


def _near_ends(ends: Floats, within_m: float) -> Iterator[tuple[int, int, float]]:
    """Yields each two ends that lie this near, and their distance in metres, the nearest first."""
    from scipy.spatial import KDTree

    distances, neighbours = map(np.asarray, KDTree(ends).query(ends, k=min(_NEIGHBOURS, len(ends))))
    is_near = distances <= within_m
    nearest_first = np.argsort(distances[is_near], kind="stable")
    for end, rank in np.argwhere(is_near)[nearest_first].tolist():
        yield end, int(neighbours[end, rank]), float(distances[end, rank])


def _ends_of(part: set[int]) -> list[int]:
    return [2 * piece + side for piece in part for side in (0, 1)]


def _other_end(end: int) -> int:
    return end ^ 1


def _length_m(pieces: list[_Piece]) -> float:
    return sum(piece.length_m for piece in pieces)


def _step_back_m(steps: Floats) -> float:
    """Returns the length of the longest step if the line turns back at it, and else 0.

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
    """Yields what the user should know of a joined route: its branches, its bridges and the next gap."""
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
