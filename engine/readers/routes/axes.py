"""Which two columns of a table hold a route's coordinates."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from engine.readers.routes.angles import Angle, looks_like_angles, read_angle
from engine.readers.routes.features import in_europe
from engine.readers.tables.numbers import read_number, split_number
from engine.readers.tables.sheets import cell_at
from engine.readers.text import folded, refuse_file
from engine.wording import Phrase, phrase

# From the start of a word, since "vzdálenost" ends in "ost" and "Platz" holds "lat".
_START = r"(?<![a-z])(?:gps|geo|utm|[xy])?"
_END = r"(?![a-z])"
_METRES = re.compile(r"(?<![a-z])(?:[ck]?m|mm|met(?:er|re|r)[suy]?)(?![a-z\d])")
_GEOGRAPHIC = re.compile(r"°|grad|deg|stup|geo|zem|gps|wgs|etrs")
# No height, length or chainage in a list of points is as large as a map's coordinate.
_LEAST_GRID_M = 100_000
# A degree is 111 km to the north and about 74 km to the east in Central Europe. Web maps stretch both.
_METRES_PER_DEGREE = (30_000, 250_000)


@dataclass(frozen=True)
class _Titles:
    """One way to name the two axes."""

    first: str
    second: str
    east_first: bool = True
    may_be_sizes: bool = False

    def find(self, titles: dict[int, str]) -> tuple[list[int], list[int]]:
        one, other = ([n for n in titles if re.search(each, titles[n])] for each in (self.first, self.second))
        return one, other


# Of those whose values can be coordinates, the first is taken.
_NAMINGS = (
    _Titles(rf"longitude|{_START}(?:long?|lng){_END}", rf"latitude|{_START}lat{_END}"),
    # In German and Czech, longitude and latitude are also the words for length and width.
    _Titles(rf"{_START}(?:lae?nge|delka)", rf"{_START}(?:breite|sirka)", may_be_sizes=True),
    _Titles(
        rf"{_START}(?:east|ost|rechts|vychod)|^rw{_END}", rf"{_START}(?:north|nord|hoch|sever)|^hw{_END}"
    ),
    # Surveyors call north x.
    _Titles(rf"(?<![a-z])x(?:coord|koord|{_END})", rf"(?<![a-z])y(?:coord|koord|{_END})", east_first=False),
    _Titles(r"^[eo](?:$| ?[\[(])", r"^n(?:$| ?[\[(])"),
)


@dataclass(frozen=True)
class Axes:
    columns: tuple[int, int]
    east_first: bool  # whether the first is known to run east
    may_be_degrees: bool = True


def digits_of(cell: str) -> str:
    """Of a plain number, which may have the sign for degrees or metres. Empty for any other cell."""
    number = split_number(cell.removesuffix("m").rstrip("° "))
    return number[0] if number and not number[1] else ""


def numeric_columns(cells: Sequence[str]) -> list[int]:
    """Those that could hold a coordinate."""
    return [n for n, cell in enumerate(cells) if _value(cell) is not None]


def names_axes(cells: Sequence[str]) -> bool:
    """Whether this row has titles for both axes."""
    titles = {n: folded(cell[:200]) for n, cell in enumerate(cells) if cell and not cell[0].isdigit()}
    return any(one and other and one != other for one, other in (each.find(titles) for each in _NAMINGS))


def axes_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Axes:
    """By their titles, else by the letters of the hemispheres, else by their values in these first rows."""
    numeric = max(map(numeric_columns, rows), key=len)
    values = {n: [each for row in rows if (each := _value(cell_at(row, n))) is not None] for n in numeric}
    titles = {n: folded(cell_at(header, n)[:200]) for n in numeric}
    titled = _by_titles(titles, values)
    if titled and titled.east_first:
        return titled
    if axes := _by_hemispheres(max(rows, key=lambda cells: len(numeric_columns(cells)))) or titled:
        return axes
    if any(looks_like_angles(cell) and _value(cell) is None for cell in rows[0]):
        raise refuse_file(notation_advice())
    pairs = [(numeric[0], numeric[1])] if len(numeric) == 2 else _by_values(values)
    if len(pairs) != 1:
        wording = phrase(
            "It is not clear which columns hold the coordinates. Name them longitude and "
            "latitude, or x and y."
        )
        raise refuse_file(wording)
    # Titles that were not taken for the axes are those of a length and a width.
    return Axes(pairs[0], east_first=False, may_be_degrees=not names_axes(header))


def notation_advice() -> Phrase:
    """For degrees that cannot be read."""
    return phrase("Write longitude and latitude as decimal degrees, such as 15.62, each in its own column.")


def _value(cell: str) -> float | None:
    """Good enough to tell columns apart. The decimal mark is settled later, from all rows."""
    if digits := digits_of(cell):
        readings = [value for mark in ".," if (value := read_number(digits, mark)) is not None]
        return min(readings, key=abs, default=None)
    angle = _clear_angle(cell)
    return angle.degrees if angle else None


def _clear_angle(cell: str) -> Angle | None:
    """A mast may be called "N1" or "12V", so a whole number with a letter does not count."""
    return None if cell.isalnum() else read_angle(cell)


def _by_titles(titles: dict[int, str], values: dict[int, list[float]]) -> Axes | None:
    """A title such as `Abstand rechts` or `Long span` only sounds like an axis, so the values have a say."""
    titled = [(each, axes) for each in _NAMINGS if (axes := _titled_pair(each, titles, values))]
    pairs = [[values[n] for n in axes.columns] for _, axes in titled]
    grid = next(filter(_is_grid, pairs), None)
    for (naming, axes), pair in zip(titled, pairs, strict=True):
        is_in_europe = _are_degrees(*pair) or _are_degrees(*pair[::-1])
        if _is_grid(pair) or (grid and _have_same_extent(pair, grid)):
            return axes
        if is_in_europe and not (grid and naming.may_be_sizes):
            return axes
    return titled[0][1] if titled else None


def _titled_pair(naming: _Titles, titles: dict[int, str], values: dict[int, list[float]]) -> Axes | None:
    one, other = naming.find(titles)
    if naming.may_be_sizes:
        one, other = (_without_sizes(columns, titles) for columns in (one, other))
    if len(one) != 1 or len(other) != 1 or one == other:
        return None
    east, north = one[0], other[0]
    is_bare = naming.may_be_sizes and not all(_GEOGRAPHIC.search(titles[n]) for n in (east, north))
    if is_bare and not _are_degrees(values[east], values[north]):
        return None
    are_metres = _METRES.search(f"{titles[east]} {titles[north]}")
    return Axes((east, north), naming.east_first, may_be_degrees=not are_metres)


def _is_grid(pair: list[list[float]]) -> bool:
    return any(min(map(abs, each)) >= _LEAST_GRID_M for each in pair)


def _have_same_extent(degrees: list[list[float]], metres: list[list[float]]) -> bool:
    """Whether both pairs of columns can describe the same points."""
    in_degrees, in_metres = (
        math.hypot(*(max(each) - min(each) for each in pair)) for pair in (degrees, metres)
    )
    least, most = _METRES_PER_DEGREE
    return least * in_degrees < in_metres < most * in_degrees


def _without_sizes(columns: list[int], titles: dict[int, str]) -> list[int]:
    geographic = [n for n in columns if _GEOGRAPHIC.search(titles[n])]
    return geographic or [n for n in columns if not _METRES.search(titles[n])]


def _by_hemispheres(cells: Sequence[str]) -> Axes | None:
    angles = {n: angle for n, cell in enumerate(cells) if (angle := _clear_angle(cell))}
    east = [n for n, angle in angles.items() if angle.runs_east]
    north = [n for n, angle in angles.items() if angle.runs_east is False]
    return Axes((east[0], north[0]), east_first=True) if len(east) == len(north) == 1 else None


def _by_values(values: dict[int, list[float]]) -> list[tuple[int, int]]:
    """Neighbouring columns that look like coordinates, as in a surveyor's list: number, Y, X, height."""
    neighbours = [(one, other) for one, other in pairwise(values) if other == one + 1]
    measured = {n for n in values if _has_fractions(values[n])}
    large = {n for n in values if min(map(abs, values[n])) >= _LEAST_GRID_M}
    # Point numbers can be large too, but they are whole.
    if large & measured or len(large) == 1:
        large &= measured
    if len(large) > 1:
        return [pair for pair in neighbours if set(pair) == large]
    if large:  # in Austria's Gauss-Krüger zones, Y is small and stands before X
        return [(one, other) for one, other in neighbours if one in measured and other in large]
    return [
        (one, other)
        for one, other in neighbours
        if {one, other} <= measured
        and (_are_degrees(values[one], values[other]) or _are_degrees(values[other], values[one]))
    ]


def _are_degrees(east: list[float], north: list[float]) -> bool:
    """Whether they lie in Europe, and as close together as the first points of a route."""
    are_close = all(max(each) - min(each) < 2 for each in (east, north))
    return are_close and _has_fractions(east + north) and in_europe(median(east), median(north))


def _has_fractions(values: list[float]) -> bool:
    return any(value % 1 for value in values)
