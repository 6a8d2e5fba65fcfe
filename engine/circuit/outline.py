"""Convex polygons in the admittance plane that enclose every state of a circuit at one frequency."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Floats, Indices, ascending_once, runs
from engine.circuit.elements import TwoPort

# Half the angle of arc between two tangents. The polygon then exceeds the arc by 2e-6 of its radius.
_ARC_STEP = 2e-3


class UnboundedError(Exception):
    """The polygon encloses a resonance of the two-port in front of it, so its image has no bound."""


# Two choices, each of which names one point in each cloud below.
Choices = tuple[list[int], list[int]]


@dataclass(frozen=True)
class Outline:
    """A polygon around a set of admittances, which can tell the states that each corner comes from.

    A corner lies between the two `choices` of its index. Where the two are equal, it is that very state.
    They are traced back only on request, since a search asks about one corner among thousands.
    """

    corners: Complexes  # anticlockwise
    choices: Callable[[int], Choices]

    @classmethod
    def around(cls, points: Complexes, members: Indices) -> "Outline":
        """The convex hull of these members of a cloud's points."""
        on_hull = members[hull_indices(points[members])]
        return cls(points[on_hull], lambda corner: ([on_hull[corner]], [on_hull[corner]]))

    def convex(self) -> "Outline":
        """The outline with only the corners of its convex hull."""
        keep = hull_indices(self.corners)
        return Outline(self.corners[keep], lambda corner: self.choices(keep[corner]))

    @cached_property
    def edges(self) -> tuple[Floats, Indices]:
        """The directions of the edges in ascending order, and the corner at which each of them ends."""
        ends = (np.arange(len(self.corners)) + 1) % len(self.corners)
        directions = np.angle(self.corners[ends] - self.corners)
        order = np.argsort(directions, kind="stable")
        return directions[order], ends[order]

    def corner_reached(self, direction: float) -> int:
        """The corner at the end of the last edge that has not turned past this direction."""
        directions, ends = self.edges
        return int(ends[directions.searchsorted(direction, side="right") - 1])

    def corners_reached(self, directions: Floats) -> Complexes:
        """Where `corner_reached` lies for each of these directions, which ascend and include the edges'."""
        own_directions, ends = self.edges
        starts = directions.searchsorted(own_directions)
        # Before the first edge's direction, the last edge still counts.
        lengths = np.concatenate([starts, [len(directions)]])
        lengths[1:] -= starts
        return np.repeat(self.corners[np.concatenate([ends[-1:], ends])], lengths)


def hull_indices(points: Complexes) -> Indices:
    """The indices of the points that are corners of their convex hull, anticlockwise."""
    if len(points) == 1:
        return np.zeros(1, dtype=np.intp)
    import shapely  # not at the top, since a small plant has no need of it

    # GEOS carries the third coordinate along, which tells which points it kept.
    numbered = np.column_stack([points.real, points.imag, np.arange(len(points))])
    hull = shapely.convex_hull(shapely.linestrings(numbered))
    indices = shapely.get_coordinates(hull, include_z=True)[:, 2].astype(np.intp)
    if not isinstance(hull, shapely.Polygon):
        return indices  # the points lie on one line
    # A ring repeats its first corner at its end.
    return indices[:-1] if hull.exterior.is_ccw else indices[:0:-1]


def outline_sum(outlines: Sequence[Outline]) -> Outline:
    """The outline of branches in parallel, which is the Minkowski sum of theirs.

    Its edges are those of all the terms in the order of their direction. So after the edge of each
    direction, its corner is the sum of the corners that the terms have reached by then.
    """
    if len(outlines) == 1:
        return outlines[0]
    directions = ascending_once(np.concatenate([outline.edges[0] for outline in outlines]))
    corners = outlines[0].corners_reached(directions)
    for outline in outlines[1:]:
        corners += outline.corners_reached(directions)

    def choices(corner: int) -> Choices:
        first: list[int] = []
        second: list[int] = []
        for outline in outlines:
            its_first, its_second = outline.choices(outline.corner_reached(directions[corner]))
            first += its_first
            second += its_second
        return first, second

    return Outline(corners, choices)


def outline_through(port: TwoPort, outline: Outline) -> Outline:
    """The outline seen through a two-port, which bends each edge into an arc.

    An arc that bends inward lies within its chord. One that bends outward is enclosed by tangents.
    Raises `UnboundedError` if the outline holds the pole: the admittance that resonates with the two-port.
    """
    start = outline.corners
    end = np.roll(start, -1)
    from_pole = 1 + port.shorted[0] * start
    # The angle under which the pole sees each edge. The sum is a full turn around it, and 0 beside it.
    bend = np.angle(np.roll(from_pole, -1) / from_pole)
    if abs(bend.sum()) > np.pi:
        raise UnboundedError
    # Each outward arc is cut into pieces, and each piece gets a corner where its two tangents meet.
    pieces = np.where(bend < 0, np.ceil(-bend / _ARC_STEP), 0).astype(np.intp)
    edge, piece = runs(pieces)
    step = bend[edge] / pieces[edge]

    def image_after(steps: Indices) -> Complexes:
        """The image of the point on each edge that the pole sees this many steps from the edge's start."""
        near = np.abs(from_pole[edge]) * np.sin(steps * step)
        far = np.abs(np.roll(from_pole, -1)[edge]) * np.sin(bend[edge] - steps * step)
        points = start[edge] + (end[edge] - start[edge]) * near / (near + far)
        return np.asarray(port.input_admittance(points[None])[0])

    left, right = image_after(piece), image_after(piece + 1)
    tangents_meet = left + (right - left) / 2 * (1 + 1j * np.tan(step))

    def choices(corner: int) -> Choices:
        """A corner's image keeps its choices. Where tangents meet, they are those of the edge's two ends."""
        if corner < len(start):
            return outline.choices(corner)
        its_edge = edge[corner - len(start)]
        first, _second = outline.choices(its_edge)
        _first, second = outline.choices((its_edge + 1) % len(start))
        return first, second

    return Outline(np.concatenate([port.input_admittance(start[None])[0], tangents_meet]), choices).convex()
