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
# The properties that may name a line, the best first, as `header_key` gives them.
NAME_KEYS = ("name", "ref", "title", "bezeichnung", "nazev", "id", "osmid")
_EUROPE = (-11, 35), (32, 71)  # its south-west and north-east corners, as longitude and latitude
_GREATEST_COORDINATE = 1e9
_COSINE_OF_A_TURN_BACK = -0.5  # 120°
# Czech data often calls S-JTSK by ESRI's numbers, even after "EPSG:".
_ESRI_CODES = {"102065": "5513", "102066": "5221", "102067": "5514"}


@dataclass
class Feature:
    """One named line of a file. Each of its pieces is an array with two coordinates in a row."""

    name: str
    pieces: list[Floats]


@dataclass
class RouteFile:
    """All lines of a file, and what it says of their coordinates."""

    features: list[Feature] = field(default_factory=list)
    system: "CRS | None" = None  # as the file states or its format implies
    east_first: bool = True  # whether the order of the axes is known
    ignored: int = 0  # points and areas
    unsplit: Feature | None = None  # all rows of a table as one line, where they were split into several
    notes: list[Phrase] = field(default_factory=list)

    def add(self, name: str, lines: Sequence[Any]) -> None:
        """Adds a feature whose pieces are these lists of points. One without a length counts as ignored."""
        cleaned = [_points(line, name) for line in lines]
        pieces = [piece for piece in cleaned if len(piece) > 1]
        self.ignored += len(lines) - len(pieces)
        if pieces:
            self.features.append(Feature(one_line(name), pieces))

    def points(self) -> Floats:
        """Returns the points of all lines in one array. There must be a line."""
        return np.vstack([piece for feature in self.features for piece in feature.pieces])

    def count_points(self) -> int:
        """Returns the number of points in all lines."""
        return sum(len(piece) for feature in self.features for piece in feature.pieces)


def check_points(count: int) -> None:
    """Raises `CaseError` for more points than a route file may have."""
    if count > MAX_POINTS:
        raise refuse_file(phrase("The file holds more than {most} points.", most=MAX_POINTS))


def in_europe(longitude: float, latitude: float) -> bool:
    """Whether the point lies roughly in Europe. That tells degrees from other numbers, and their order."""
    (west, south), (east, north) = _EUROPE
    return west <= longitude <= east and south <= latitude <= north


def turns_back(steps: Floats, number: int) -> bool:
    """Whether a line turns by more than 120° at an end of this step. Steps lead from point to point."""
    step = steps[number]
    around = steps[max(number - 1, 0) : number + 2]
    products_of_lengths = np.hypot(*around.T) * np.hypot(*step)
    return bool((around @ step < _COSINE_OF_A_TURN_BACK * products_of_lengths).any())


def without_repeats(points: Floats) -> Floats:
    """Returns the points without those that equal the one before."""
    has_moved = (points[1:] != points[:-1]).any(axis=1)
    return np.asarray(points[np.concatenate([[True], has_moved])])


def named_system(code: str) -> "CRS":
    """Returns the system of a code that a file states or a user types. Raises `FieldError` for none."""
    number = re.sub(r"^(?:epsg|esri)\W*", "", code.strip().lower())
    return system_of(_ESRI_CODES.get(number, number))


def name_of(properties: dict[str, Any]) -> str:
    """Returns a line's name, made of the best two of its properties that may name it."""
    known = {header_key(key): value for key, value in properties.items() if value}
    names = [str(known[key]) for key in NAME_KEYS if key in known]
    return " ".join(names[:2])


def _points(line: Any, name: str) -> Floats:
    """Returns the line's points without heights and repeats. Raises `CaseError` if one is not two numbers."""
    try:
        points = line if isinstance(line, np.ndarray) else np.array([_point(each) for each in line])
    except (TypeError, ValueError, OverflowError):
        points = np.full((1, 2), np.nan)  # which is refused below
    if len(points) == 0:
        return points
    if not (np.abs(points) < _GREATEST_COORDINATE).all():
        raise refuse_file(phrase("The line {name} has a point that is not two numbers.", name=quoted(name)))
    return without_repeats(points)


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
