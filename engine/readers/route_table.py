"""A route as a table, with one point a row. A column of names splits the rows into lines."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from engine.arrays import Floats
from engine.case.interference.projection import DEGREES, system_of
from engine.readers.cells import cell_label, read_number, split_number
from engine.readers.route_file import RouteFile
from engine.readers.table import Row, cell_at, check_width, read_sheets
from engine.readers.text import folded, header_key, refuse_file
from engine.wording import phrase

_ROWS_TO_SEARCH = 1000
# From the start of a word, since "vzdálenost" ends in "ost" and "Platz" holds "lat".
_EAST = re.compile(
    r"longitude|(?<![a-z])(?:gps|geo|utm|[xy])?"
    r"(?:(?:long?|lng)(?![a-z])|east|ost|rechts|lae?nge|delka|vychod)"
)
_NORTH = re.compile(
    r"latitude|(?<![a-z])(?:gps|geo|utm|[xy])?(?:lat(?![a-z])|north|nord|hoch|breite|sirka|sever)"
)
_GROUPS = {header_key(each) for each in ("route", "line", "track", "Leitung", "Trasse", "trasa", "vedení")}


def route_table(data: bytes) -> RouteFile:
    """From the first sheet that names its coordinates, or else the first that has pairs of numbers."""
    unnamed = None
    for sheet in read_sheets(data):
        top = list(islice(sheet, _ROWS_TO_SEARCH))
        header, first = _header(top)
        if first < len(top) and _names_axes(header):
            return _route(header, chain(top[first:], sheet))
        if first < len(top):
            unnamed = unnamed or (header, chain(top[first:], sheet))
    if unnamed is None:
        raise refuse_file(
            phrase("This is no GeoJSON, KML, KMZ, GPX or zipped shapefile, and no table of coordinates.")
        )
    return _route(*unnamed)


def _header(top: list[Row]) -> tuple[list[str], int]:
    """Among titles and units, with the row at which the points begin. A faulty first point is no header."""
    named = (n for n, (_, cells) in enumerate(top) if _names_axes(cells) and not _numeric(cells))
    start = next(named, -1)
    first = next((n for n in range(start + 1, len(top)) if len(_numeric(top[n][1])) >= 2), len(top))
    if first == len(top):
        return [], first
    start = max((n for n in named if n < first), default=start)  # a title may hold north and east too
    while first > start + 1 and _numeric(top[first - 1][1]):
        first -= 1
    return top[start if start >= 0 else first - 1][1] if first else [], first


def _route(header: list[str], rows: Iterator[Row]) -> RouteFile:
    top = list(islice(rows, 20))
    columns, east_first = _axes(header, max((_numeric(cells) for _, cells in top), key=len))
    group = next((n for n, title in enumerate(header) if header_key(title) in _GROUPS), None)
    lines, digits, name = list[int](), list[str](), ""
    members = defaultdict(list)
    for line, cells in chain(top, rows):
        pair = [_digits(cell_at(cells, column)) for column in columns]
        if not all(pair):
            raise _no_point(line)
        if len(header) > 1:
            check_width((line, cells), len(header), pair)
        if group is not None:
            name = cell_label(cell_at(cells, group)) or name  # a merged cell names only its first row
        members[name].append(len(lines))
        lines.append(line)
        digits += pair
    # Where both readings fit, the separator is a decimal mark, which gives the smaller numbers.
    points = min(
        (_numbers(digits, mark) for mark in ".,"),
        key=lambda each: (np.isnan(each).sum(), np.nansum(np.abs(each))),
    )
    if len(faulty := np.flatnonzero(np.isnan(points).any(axis=1))):
        raise _no_point(lines[faulty[0]])
    found = RouteFile(system=system_of(DEGREES), east_first=east_first)
    for name, numbers in members.items():
        found.add(name, [points[numbers]])
    return found


def _numbers(digits: Iterable[str], mark: str) -> Floats:
    return np.array([read_number(each, mark) for each in digits], dtype=float).reshape(-1, 2)


def _no_point(line: int) -> Exception:
    return refuse_file(phrase("Line {line} does not hold two coordinates.", line=line))


def _digits(cell: str) -> str:
    number = split_number(cell.rstrip("° "))
    return number[0] if number and not number[1] else ""


def _numeric(cells: list[str]) -> list[int]:
    return [n for n, cell in enumerate(cells) if _digits(cell)]


def _titled(titles: dict[int, str], pattern: re.Pattern[str] | str) -> list[int]:
    return [n for n, title in titles.items() if re.search(pattern, title)]


def _named_axes(titles: dict[int, str]) -> Iterator[tuple[list[int], list[int], bool]]:
    titles = {n: folded(title[:200]) for n, title in titles.items() if title}
    yield _titled(titles, _EAST), _titled(titles, _NORTH), True
    # Surveyors call north x.
    yield _titled(titles, "(?<![a-z])x(?![a-z])"), _titled(titles, "(?<![a-z])y(?![a-z])"), False


def _names_axes(cells: list[str]) -> bool:
    titles = {n: cell for n, cell in enumerate(cells) if not cell[:1].isdigit()}
    return any(one and other and one != other for one, other, _ in _named_axes(titles))


def _axes(header: list[str], numeric: list[int]) -> tuple[list[int], bool]:
    """The two columns, and whether their names say that the first runs east."""
    for one, other, east_first in _named_axes({n: cell_at(header, n) for n in numeric}):
        if len(one) == len(other) == 1 and one != other:
            return [one[0], other[0]], east_first
    if len(numeric) == 2:
        return numeric, False
    raise refuse_file(
        phrase(
            "It is not clear which columns hold the coordinates. Name them longitude and "
            "latitude, or x and y."
        )
    )
