"""Convex polygons in the admittance plane that enclose every state of a circuit at one frequency."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from engine.arrays import Complexes, Indices, runs
from engine.circuit.elements import TwoPort

# Half the angle of arc between two tangents. The polygon then exceeds the arc by 2e-6 of its radius.
_ARC_STEP = 2e-3


class UnboundedError(Exception):
    """The polygon encloses a resonance of the two-port in front of it."""


@dataclass(frozen=True)
class Outline:
    """Corners, anticlockwise. Each lies between the two choices of states in its row of `first` and `second`.

    A choice has one column for each cloud of states below. Where both are equal, the corner is that state.
    """

    corners: Complexes
    first: Indices
    second: Indices

    def convex(self) -> "Outline":
        keep = hull_indices(self.corners)
        return Outline(self.corners[keep], self.first[keep], self.second[keep])


def hull_indices(points: Complexes) -> Indices:
    """The corners of the convex hull, anticlockwise."""
    if len(points) == 1:
        return np.zeros(1, dtype=np.intp)
    # GEOS carries the third coordinate along, which tells which points it kept.
    numbered = np.column_stack([points.real, points.imag, np.arange(len(points))])
    hull = shapely.convex_hull(shapely.linestrings(numbered))
    indices = shapely.get_coordinates(hull, include_z=True)[:, 2].astype(np.intp)
    if not isinstance(hull, shapely.Polygon):
        return indices
    return indices[:-1] if hull.exterior.is_ccw else indices[:0:-1]


def outline_sum(outlines: Sequence[Outline]) -> Outline:
    """Branches in parallel: the Minkowski sum, whose edges are those of all terms in order of direction."""
    if len(outlines) == 1:
        return outlines[0]
    angles = [np.angle(np.roll(outline.corners, -1) - outline.corners) for outline in outlines]
    directions = np.unique(np.concatenate(angles))
    picks = []
    for own in angles:
        order = np.argsort(own, kind="stable")
        last_edge = order[np.searchsorted(own[order], directions, side="right") - 1]
        picks.append((last_edge + 1) % len(own))
    terms = list(zip(outlines, picks, strict=True))
    return Outline(
        np.sum([outline.corners[pick] for outline, pick in terms], axis=0),
        np.hstack([outline.first[pick] for outline, pick in terms]),
        np.hstack([outline.second[pick] for outline, pick in terms]),
    )


def outline_through(port: TwoPort, outline: Outline) -> Outline:
    """The outline seen through a two-port, which bends each edge into an arc.

    An arc that bends inward lies within its chord. One that bends outward is enclosed by tangents.
    """
    start = outline.corners
    end = np.roll(start, -1)
    from_pole = 1 + port.shorted[0] * start
    bend = np.angle(np.roll(from_pole, -1) / from_pole)
    if abs(bend.sum()) > np.pi:
        raise UnboundedError
    pieces = np.where(bend < 0, np.ceil(-bend / _ARC_STEP), 0).astype(np.intp)
    edge, piece = runs(pieces)
    step = bend[edge] / pieces[edge]

    def image_after(steps: Indices) -> Complexes:
        # The point of the edge that is seen from the pole at this angle from the edge's start.
        near = np.abs(from_pole[edge]) * np.sin(steps * step)
        far = np.abs(np.roll(from_pole, -1)[edge]) * np.sin(bend[edge] - steps * step)
        points = start[edge] + (end[edge] - start[edge]) * near / (near + far)
        return np.asarray(port.input_admittance(points[None])[0])

    left, right = image_after(piece), image_after(piece + 1)
    tangents_meet = left + (right - left) / 2 * (1 + 1j * np.tan(step))
    return Outline(
        np.concatenate([port.input_admittance(start[None])[0], tangents_meet]),
        np.vstack([outline.first, outline.first[edge]]),
        np.vstack([outline.second, outline.second[(edge + 1) % len(start)]]),
    ).convex()
