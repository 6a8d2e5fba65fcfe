"""A route as a table, with one point a row."""

import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from engine.arrays import Floats
from engine.case.faults import CaseError
from engine.case.projection import DEGREES, system_of
from engine.readers.routes.angles import Angle, looks_like_angles, read_angle, signed_degrees
from engine.readers.routes.axes import Axes, axes_of, digits_of, names_axes, notation_advice, numeric_columns
from engine.readers.routes.features import Feature, RouteFile, check_points
from engine.readers.routes.other_formats import formats_read
from engine.readers.routes.splitting import label_columns, lines_of
from engine.readers.routes.wkt import geometry_column, route_wkt
from engine.readers.tables.limits import TextRow
from engine.readers.tables.numbers import read_number
from engine.readers.tables.sheets import cell_at, check_width, read_sheets
from engine.readers.text import folded, refuse_file
from engine.wording import Phrase, joined, phrase

_ROWS_TO_SEARCH = 1000
_ROWS_TO_JUDGE = 20
_SUMMARY = re.compile(r"(?:total|sum|summe|gesamt|celkem|soucet|average|mean|mittelwert|prumer):?")
# Degrees on these datums lie up to some hundred metres from the same degrees of WGS 84.
_OTHER_DATUM = re.compile(
    r"(?<![a-z])(?:mgi|bessel|ferro|s?jtsk|dhdn|potsdam|ed ?50|s-?42|pulkovo)(?![a-z])|epsg\W*(?!4326|4258)\d"
)


@dataclass(frozen=True)
class _Table:
    above: str  # all text above the header
    header: list[str]
    rows: Iterator[TextRow]


def route_table(data: bytes) -> RouteFile:
    """From the first sheet that names its coordinates, or else the first that has pairs of numbers."""
    unnamed, advice = None, None
    sheets = read_sheets(data)
    for sheet in sheets:
        top = list(islice(sheet, _ROWS_TO_SEARCH))
        if found := _geometries(top, sheet):
            return found
        table = _table(top, sheet)
        if table and names_axes(table.header):
            return _with_further_sheets(_route(table), table.header, sheets)
        unnamed, advice = unnamed or table, advice or _advice(top)
    if unnamed is None:
        raise refuse_file(
            joined([phrase("The file holds no table of coordinates."), advice or formats_read()])
        )
    return _route(unnamed)


def _geometries(top: list[TextRow], rest: Iterator[TextRow]) -> RouteFile | None:
    for position, (_, cells) in enumerate(top):
        if (column := geometry_column(cells)) is not None:
            header = top[0][1] if position else []
            return route_wkt(header, column, chain(top[1 if position else 0 :], rest))
    return None


def _advice(top: list[TextRow]) -> Phrase | None:
    """What keeps rows that seem to hold points from being read."""
    cells = [cell[:200] for _, row in top[:_ROWS_TO_JUDGE] for cell in row]
    has_titles = any(names_axes(row) for _, row in top[:-1][:_ROWS_TO_JUDGE])
    if any(map(looks_like_angles, cells)):
        return notation_advice()
    if any(re.search(r"\d{3} +-?\d", cell) for cell in cells):
        return phrase("Its columns seem to be parted by spaces. Part them by semicolons.")
    return notation_advice() if has_titles else None


def _with_further_sheets(
    found: RouteFile, header: list[str], sheets: Iterator[Iterator[TextRow]]
) -> RouteFile:
    """Sheets with the same header add their lines. Others may be in another system, so are only counted."""
    left_out = 0
    try:
        for sheet in sheets:
            table = _table(list(islice(sheet, _ROWS_TO_SEARCH)), sheet)
            further = _route(table) if table and table.header == header else None
            if further and further.system == found.system:
                found.features += further.features
                found.ignored += further.ignored
            elif table and names_axes(table.header):
                left_out += 1
    except CaseError as error:
        found.notes.append(phrase("A further sheet cannot be read. {cause}", cause=error.faults[0].wording))
    if left_out:
        found.notes.append(phrase("Further sheets with coordinates left out: {count}.", count=left_out))
    check_points(found.count_points())
    return found


def _table(top: list[TextRow], rest: Iterator[TextRow]) -> _Table | None:
    """Finds the header among titles and units. A faulty first point is no header."""
    named = (n for n, (_, cells) in enumerate(top) if names_axes(cells) and not _has_number(cells))
    start = next(named, -1)
    first = next((n for n in range(start + 1, len(top)) if len(numeric_columns(top[n][1])) >= 2), None)
    if first is None:
        return None
    start = max((n for n in named if n < first), default=start)  # a title may hold north and east too
    while first > start + 1 and _may_be_point(top[first - 1][1]):
        first -= 1
    start = start if start >= 0 else first - 1
    header = top[start][1] if first else []
    for _, units in top[start + 1 : first]:
        header = [f"{title} {_unit(cell_at(units, n))}".strip() for n, title in enumerate(header)]
    above = " ".join(cell for _, cells in top[: max(start, 0)] for cell in cells)
    return _Table(above, header, chain(top[first:], rest))


def _has_number(cells: list[str]) -> bool:
    return any(map(digits_of, cells))


def _may_be_point(cells: list[str]) -> bool:
    return _has_number(cells) or sum(map(_is_in_degrees, cells)) > 1


def _is_in_degrees(cell: str) -> bool:
    return bool(read_angle(cell)) or looks_like_angles(cell)


def _unit(cell: str) -> str:
    return f"[{cell.strip('[]()')}]" if cell.strip("[]()") in ("m", "km", "°") else ""


def _route(table: _Table) -> RouteFile:
    top = list(islice(table.rows, _ROWS_TO_JUDGE))
    axes = axes_of(table.header, [cells for _, cells in top])
    width = max(len(cells) for _, cells in top)
    labels = {column: list[str]() for column in label_columns(table.header, width, axes.columns)}
    row_numbers, digits = list[int](), list[str]()
    for row in chain(top, table.rows):
        number, cells = row
        if cells[0][:1].isalpha() and _SUMMARY.fullmatch(folded(cells[0][:20])):
            continue
        pair = _pair(row, axes)
        if len(table.header) > 1:
            check_width(row, len(table.header), pair)
        for column, so_far in labels.items():
            so_far.append(sys.intern(cell_at(cells, column)))  # labels repeat a million times
        row_numbers.append(number)
        digits += pair
    if not digits:
        raise _no_point(top[0][0])
    points = _points(digits, row_numbers)
    found = RouteFile(east_first=axes.east_first)
    for name, positions in lines_of(points, table.header, labels, row_numbers):
        found.add(name, [points[positions]])
    if found.features and _may_be_wgs_84(table, top[0][1], axes, found.points()):
        found.system = system_of(DEGREES)
    if len(found.features) > 1:
        found.unsplit = Feature("", [points])
    return found


def _pair(row: TextRow, axes: Axes) -> list[str]:
    """The digits of the row's two coordinates, with any notation of degrees turned into decimals."""
    number, cells = row
    written = [cell_at(cells, column) for column in axes.columns]
    pair = [digits_of(cell) for cell in written]
    if all(pair):
        return pair
    angles = [angle for cell in written if (angle := read_angle(cell) or read_angle(f"{cell}°"))]
    degrees = signed_degrees(angles) if len(angles) == 2 else None
    if degrees and not _contradicts(axes, angles):
        return [f"{each:.9f}" for each in degrees]
    if any(map(_is_in_degrees, written)):
        raise _no_point(number, notation_advice())
    if not _has_number(cells):
        raise _no_point(number, phrase("For several lines, give each point's line in a column 'route'."))
    raise _no_point(number)


def _contradicts(axes: Axes, angles: list[Angle]) -> bool:
    return axes.east_first and (angles[0].runs_east is False or angles[1].runs_east is True)


def _points(digits: list[str], row_numbers: list[int]) -> Floats:
    # Where both readings fit, the separator is a decimal mark, which gives the smaller numbers.
    points = min(
        (_numbers(digits, mark) for mark in ".,"),
        key=lambda each: (np.isnan(each).sum(), np.nansum(np.abs(each))),
    )
    if len(faulty := np.flatnonzero(np.isnan(points).any(axis=1))):
        raise _no_point(row_numbers[faulty[0]])
    return points


def _numbers(digits: Iterable[str], mark: str) -> Floats:
    return np.array([read_number(each, mark) for each in digits], dtype=float).reshape(-1, 2)


def _may_be_wgs_84(table: _Table, first_row: list[str], axes: Axes, points: Floats) -> bool:
    """A table names no system. Its numbers count as WGS 84 unless something speaks against it."""
    titles = folded(" ".join(cell_at(table.header, column) for column in axes.columns))
    is_titled_wgs_84 = "wgs" in titles or "etrs" in titles
    said = [folded(table.above), titles, *_systems_in_cells(table.header, first_row)]
    if not is_titled_wgs_84 and any(map(_OTHER_DATUM.search, said)):
        return False
    are_whole = not (points % 1).any()  # as degrees are whose minutes stand in the next column
    return axes.may_be_degrees and not are_whole and bool((np.abs(points) <= 180).all())


def _systems_in_cells(header: list[str], cells: list[str]) -> Iterator[str]:
    """What columns such as `Datum` or `EPSG` hold. Elsewhere, `Potsdam` is a town and 4312 a number."""
    for title, cell in zip(map(folded, header), cells, strict=False):
        if re.search(r"epsg|srid|\b[cs]rs\b", title):
            yield f"epsg {folded(cell)}"
        elif re.search("datum|system", title):
            yield folded(cell)


def _no_point(line: int, *advice: Phrase) -> CaseError:
    return refuse_file(joined([phrase("Line {line} does not hold two coordinates.", line=line), *advice]))
