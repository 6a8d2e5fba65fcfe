"""Convex polygons in the admittance plane that enclose every state of a circuit at one frequency."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from engine.arrays import Complexes, Floats, Indices, runs
from engine.circuit.elements import TwoPort

# Half the angle of arc between two tangents. The polygon then exceeds the arc by 2e-6 of its radius.
_ARC_STEP = 2e-3


class UnboundedError(Exception):
    """The polygon encloses a resonance of the two-port in front of it, so its image has no bound."""


@dataclass(frozen=True)
class Outline:
    """A polygon around a set of admittances, which remembers the states that each corner comes from.

    A choice names one point in each cloud below. Each corner lies between the two choices in its row of
    `first` and `second`. Where the two are equal, the corner is that very state.
    """

    corners: Complexes  # anticlockwise
    first: Indices  # corners × clouds
    second: Indices  # corners × clouds

    def convex(self) -> "Outline":
        """The outline with only the corners of its convex hull."""
        keep = hull_indices(self.corners)
        return Outline(self.corners[keep], self.first[keep], self.second[keep])


def hull_indices(points: Complexes) -> Indices:
    """The indices of the points that are corners of their convex hull, anticlockwise."""
    if len(points) == 1:
        return np.zeros(1, dtype=np.intp)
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
    angles = [np.angle(np.roll(outline.corners, -1) - outline.corners) for outline in outlines]
    directions = np.unique(np.concatenate(angles))
    picks = [_corners_reached(edge_angles, directions) for edge_angles in angles]
    terms = list(zip(outlines, picks, strict=True))
    return Outline(
        np.sum([outline.corners[pick] for outline, pick in terms], axis=0),
        np.hstack([outline.first[pick] for outline, pick in terms]),
        np.hstack([outline.second[pick] for outline, pick in terms]),
    )


def _corners_reached(edge_angles: Floats, directions: Floats) -> Indices:
    """For each direction, the corner at the end of the polygon's last edge that has not turned past it."""
    order = np.argsort(edge_angles, kind="stable")
    last_edge = order[np.searchsorted(edge_angles[order], directions, side="right") - 1]
    return (last_edge + 1) % len(edge_angles)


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
    edge_end = (edge + 1) % len(start)
    return Outline(
        np.concatenate([port.input_admittance(start[None])[0], tangents_meet]),
        np.vstack([outline.first, outline.first[edge]]),
        np.vstack([outline.second, outline.second[edge_end]]),
    ).convex()
