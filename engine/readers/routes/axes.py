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
# What a title may say of its unit.
_METRES = re.compile(r"(?<![a-z])(?:[ck]?m|mm|met(?:er|re|r)[suy]?)(?![a-z\d])")
_GEOGRAPHIC = re.compile(r"°|grad|deg|stup|geo|zem|gps|wgs|etrs")
# No height, length or chainage in a list of points is as large as a map's coordinate.
_LEAST_GRID_M = 100_000
# A degree is 111 km to the north and about 74 km to the east in Central Europe. Web maps stretch both.
_METRES_PER_DEGREE = (30_000, 250_000)
_WIDEST_SPREAD_DEG = 2  # of the first points of a route

_Titles = dict[int, str]  # of each column with numbers, folded
_Values = dict[int, list[float]]  # of each column with numbers, in the first rows


@dataclass(frozen=True)
class _AxisTitles:
    """One way to name the two axes, as a pattern for each title."""

    first: str
    second: str
    east_first: bool = True
    may_be_sizes: bool = False  # the same words also mean a length and a width

    def find(self, titles: _Titles) -> tuple[list[int], list[int]]:
        """Returns the columns whose titles fit the first axis, and those that fit the second."""
        first = [column for column, title in titles.items() if re.search(self.first, title)]
        second = [column for column, title in titles.items() if re.search(self.second, title)]
        return first, second


# Of those whose values can be coordinates, the first is taken.
_NAMINGS = (
    _AxisTitles(rf"longitude|{_START}(?:long?|lng){_END}", rf"latitude|{_START}lat{_END}"),
    # In German and Czech, longitude and latitude are also the words for length and width.
    _AxisTitles(rf"{_START}(?:lae?nge|delka)", rf"{_START}(?:breite|sirka)", may_be_sizes=True),
    _AxisTitles(
        rf"{_START}(?:east|ost|rechts|vychod)|^rw{_END}", rf"{_START}(?:north|nord|hoch|sever)|^hw{_END}"
    ),
    # Surveyors call north x.
    _AxisTitles(
        rf"(?<![a-z])x(?:coord|koord|{_END})", rf"(?<![a-z])y(?:coord|koord|{_END})", east_first=False
    ),
    _AxisTitles(r"^[eo](?:$| ?[\[(])", r"^n(?:$| ?[\[(])"),
)


@dataclass(frozen=True)
class Axes:
    """The two columns that hold the coordinates, counted from 0."""

    columns: tuple[int, int]
    east_first: bool  # whether the first is known to run east
    may_be_degrees: bool = True


def digits_of(cell: str) -> str:
    """Returns the digits of a plain number, which may end in ° or m, and nothing for any other cell."""
    number = split_number(cell.removesuffix("m").rstrip("° "))
    if number is None:
        return ""
    digits, unit = number
    return "" if unit else digits


def numeric_columns(cells: Sequence[str]) -> list[int]:
    """Returns the columns in which this row holds something that could be a coordinate."""
    return [n for n, cell in enumerate(cells) if _value(cell) is not None]


def names_axes(cells: Sequence[str]) -> bool:
    """Whether this row has titles for both axes."""
    titles = {n: folded(cell[:200]) for n, cell in enumerate(cells) if cell and not cell[0].isdigit()}
    for naming in _NAMINGS:
        first, second = naming.find(titles)
        if first and second and first != second:
            return True
    return False


def axes_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Axes:
    """Returns the columns of the coordinates, judged from the first rows. Raises `CaseError` if unclear.

    Titles that say which axis runs east go first. Then come the letters of the hemispheres, the titles x
    and y, and at last the values alone.
    """
    fullest_row = max(rows, key=lambda cells: len(numeric_columns(cells)))
    numeric = numeric_columns(fullest_row)
    values = {n: _values_in(rows, n) for n in numeric}
    titles = {n: folded(cell_at(header, n)[:200]) for n in numeric}
    titled = _by_titles(titles, values)
    if titled and titled.east_first:
        return titled
    if axes := _by_hemispheres(fullest_row) or titled:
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
    """Returns the advice for degrees that cannot be read."""
    return phrase("Write longitude and latitude as decimal degrees, such as 15.62, each in its own column.")


def _values_in(rows: Sequence[Sequence[str]], column: int) -> list[float]:
    values = (_value(cell_at(row, column)) for row in rows)
    return [value for value in values if value is not None]


def _value(cell: str) -> float | None:
    """Returns the cell's number, well enough to tell columns apart. The decimal mark is settled later."""
    if digits := digits_of(cell):
        readings = [read_number(digits, mark) for mark in ".,"]
        return min((each for each in readings if each is not None), key=abs, default=None)
    angle = _clear_angle(cell)
    return angle.degrees if angle else None


def _clear_angle(cell: str) -> Angle | None:
    """Returns the cell's angle, unless it is a whole number with a letter. A mast may be called "N1"."""
    return None if cell.isalnum() else read_angle(cell)


def _by_titles(titles: _Titles, values: _Values) -> Axes | None:
    """Returns the first titled pair whose values can be coordinates, or else the first titled pair.

    The values have a say because a title such as `Abstand rechts` or `Long span` only sounds like an axis.
    """
    candidates = []
    for naming in _NAMINGS:
        if axes := _titled_pair(naming, titles, values):
            candidates.append((naming, axes, [values[n] for n in axes.columns]))
    if not candidates:
        return None
    grid = next((pair for _, _, pair in candidates if _is_grid(pair)), None)
    for naming, axes, pair in candidates:
        if _is_grid(pair) or (grid and _have_same_extent(pair, grid)):
            return axes
        # Beside a map's metres, a length and a width may lie in Europe by chance.
        if _are_degrees_in_any_order(*pair) and not (grid and naming.may_be_sizes):
            return axes
    _, first_axes, _ = candidates[0]
    return first_axes


def _titled_pair(naming: _AxisTitles, titles: _Titles, values: _Values) -> Axes | None:
    """Returns the axes if exactly one column has each of these two titles."""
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
    """Whether the values of two columns are as large as the metres of a map's grid."""
    return any(min(map(abs, each)) >= _LEAST_GRID_M for each in pair)


def _have_same_extent(degrees: list[list[float]], metres: list[list[float]]) -> bool:
    """Whether both pairs of columns can describe the same points."""
    least, most = _METRES_PER_DEGREE
    return least * _extent(degrees) < _extent(metres) < most * _extent(degrees)


def _extent(pair: list[list[float]]) -> float:
    """Returns the diagonal of the rectangle around the points."""
    return math.hypot(*(max(each) - min(each) for each in pair))


def _without_sizes(columns: list[int], titles: _Titles) -> list[int]:
    """Returns the columns whose titles say that they are geographic, or else those that are not in metres."""
    geographic = [n for n in columns if _GEOGRAPHIC.search(titles[n])]
    return geographic or [n for n in columns if not _METRES.search(titles[n])]


def _by_hemispheres(cells: Sequence[str]) -> Axes | None:
    angles = {n: angle for n, cell in enumerate(cells) if (angle := _clear_angle(cell))}
    east = [n for n, angle in angles.items() if angle.runs_east]
    north = [n for n, angle in angles.items() if angle.runs_east is False]
    return Axes((east[0], north[0]), east_first=True) if len(east) == len(north) == 1 else None


def _by_values(values: _Values) -> list[tuple[int, int]]:
    """Returns the pairs of neighbouring columns that look like coordinates, as in number, Y, X, height."""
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
        if {one, other} <= measured and _are_degrees_in_any_order(values[one], values[other])
    ]


def _are_degrees_in_any_order(one: list[float], other: list[float]) -> bool:
    return _are_degrees(one, other) or _are_degrees(other, one)


def _are_degrees(east: list[float], north: list[float]) -> bool:
    """Whether they lie in Europe, and as close together as the first points of a route."""
    are_close = all(max(each) - min(each) < _WIDEST_SPREAD_DEG for each in (east, north))
    return are_close and _has_fractions(east + north) and in_europe(median(east), median(north))


def _has_fractions(values: list[float]) -> bool:
    return any(value % 1 for value in values)
