"""The lines of a route file, whatever its format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.arrays import Floats
from engine.case.faults import quoted
from engine.case.projection import system_of
from engine.readers.text import header_key, one_line, refuse_file
from engine.wording import Phrase, phrase

if TYPE_CHECKING:
    from pyproj import CRS

MAX_POINTS = 1_000_000
NAME_KEYS = ("name", "ref", "title", "bezeichnung", "nazev", "id", "osmid")
_EUROPE = (-11, 35), (32, 71)
# Czech data often calls S-JTSK by ESRI's numbers, even after "EPSG:".
_ESRI_CODES = {"102065": "5513", "102066": "5221", "102067": "5514"}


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
    unsplit: Feature | None = None  # all rows of a table as one line, where they were split into several
    notes: list[Phrase] = field(default_factory=list)

    def add(self, name: str, lines: Sequence[Any]) -> None:
        pieces = [piece for line in lines if len(piece := _points(line, name)) > 1]
        self.ignored += len(lines) - len(pieces)
        if pieces:
            self.features.append(Feature(one_line(name), pieces))

    def points(self) -> Floats:
        """Of all lines together. There must be a line."""
        return np.vstack([piece for feature in self.features for piece in feature.pieces])

    def count_points(self) -> int:
        return sum(len(piece) for feature in self.features for piece in feature.pieces)


def check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise refuse_file(phrase("The file holds more than {most} points.", most=MAX_POINTS))


def in_europe(longitude: float, latitude: float) -> bool:
    """Roughly. It tells degrees from other numbers, and longitude from latitude."""
    (west, south), (east, north) = _EUROPE
    return west <= longitude <= east and south <= latitude <= north


def turns_back(steps: Floats, number: int) -> bool:
    """Whether a line turns by more than 120° at an end of this step. Steps lead from point to point."""
    step, around = steps[number], steps[max(number - 1, 0) : number + 2]
    return bool((around @ step < -0.5 * np.hypot(*around.T) * np.hypot(*step)).any())


def named_system(code: str) -> "CRS":
    """The system of a code that a file states or a user types. Raises `FieldError` if there is none."""
    number = re.sub(r"^(?:epsg|esri)\W*", "", code.strip().lower())
    return system_of(_ESRI_CODES.get(number, number))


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
