"""The lines of a route file, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.arrays import Floats
from engine.case.faults import quoted
from engine.readers.text import header_key, one_line, refuse_file
from engine.wording import phrase

if TYPE_CHECKING:
    from pyproj import CRS

MAX_POINTS = 1_000_000
NAME_KEYS = ("name", "ref", "title", "bezeichnung", "nazev", "id", "osmid")


@dataclass
class Feature:
    name: str
    pieces: list[Floats]


@dataclass
class RouteFile:
    features: list[Feature] = field(default_factory=list)
    system: "CRS | None" = None  # as the file states or its format implies
    east_first: bool = True  # whether the order of the axes is known
    ignored: int = 0  # points and areas

    def add(self, name: str, lines: Sequence[Any]) -> None:
        pieces = [piece for line in lines if len(piece := _points(line, name)) > 1]
        self.ignored += len(lines) - len(pieces)
        if pieces:
            self.features.append(Feature(one_line(name), pieces))


def check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise refuse_file(phrase("The file holds more than {most} points.", most=MAX_POINTS))


def name_of(properties: dict[str, Any]) -> str:
    known = {header_key(key): value for key, value in properties.items() if value}
    return " ".join([str(known[key]) for key in NAME_KEYS if key in known][:2])


def _points(line: Any, name: str) -> Floats:
    """Without heights and repeated points."""
    try:
        points = line if isinstance(line, np.ndarray) else np.array([_point(each) for each in line])
    except (TypeError, ValueError, OverflowError):
        points = np.full((1, 2), np.nan)
    if len(points) == 0:
        return points
    if not (np.abs(points) < 1e9).all():
        raise refuse_file(phrase("The line {name} has a point that is not two numbers.", name=quoted(name)))
    return np.asarray(points[np.concatenate([[True], (points[1:] != points[:-1]).any(axis=1)])])


def _point(point: Any) -> tuple[float, float]:
    if not isinstance(point, list | tuple):
        raise TypeError
    east, north = point[:2]
    if isinstance(east, bool) or isinstance(north, bool):
        raise TypeError
    # A height and a measure may follow, but 15,9,48,7 is a point with decimal commas.
    if len(point) > 3 and all(str(each).lstrip("-").isdigit() for each in point):
        raise ValueError
    if isinstance(east, str) and "_" in f"{east}{north}":  # which float() skips
        raise ValueError
    return float(east), float(north)
