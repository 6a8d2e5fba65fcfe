"""A route as a table with one point in each row."""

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
from engine.readers.routes.splitting import label_columns, split_into_lines
from engine.readers.routes.wkt import geometry_column, read_wkt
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
class _PointTable:
    """A list of points in one sheet, whose rows are still to be read."""

    above: str  # all text above the header
    header: list[str]
    rows: Iterator[TextRow]


@dataclass(frozen=True)
class _RawPoints:
    """The rows of a list, before the decimal mark is settled."""

    row_numbers: list[int]
    digits: list[str]  # two for each row
    labels: dict[int, list[str]]  # the cells of each column that may tell lines apart


def read_table_of_lines(data: bytes) -> RouteFile:
    """Returns the lines in a CSV or XLSX file, which holds a list of points or well-known text.

    It takes the first sheet that names its coordinates, or else the first that has pairs of numbers.
    """
    unnamed = None
    advice = None
    sheets = read_sheets(data)
    for sheet in sheets:
        top = list(islice(sheet, _ROWS_TO_SEARCH))
        if found := _geometries(top, sheet):
            return found
        table = _find_table(top, sheet)
        if table and names_axes(table.header):
            return _with_further_sheets(_read_points(table), table.header, sheets)
        unnamed = unnamed or table
        advice = advice or _advice(top)
    if unnamed is None:
        raise refuse_file(
            joined([phrase("The file holds no table of coordinates."), advice or formats_read()])
        )
    return _read_points(unnamed)


def _geometries(top: list[TextRow], rest: Iterator[TextRow]) -> RouteFile | None:
    """Returns the sheet's lines if a row holds well-known text. A first row without any is the header."""
    for position, (_, cells) in enumerate(top):
        column = geometry_column(cells)
        if column is None:
            continue
        if position == 0:
            return read_wkt([], column, chain(top, rest))
        _, header = top[0]
        return read_wkt(header, column, chain(top[1:], rest))
    return None


def _advice(top: list[TextRow]) -> Phrase | None:
    """Returns what keeps rows that seem to hold points from being read, if that can be told."""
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
    """Adds the lines of sheets with the same header. Others may be in another system, and are counted."""
    left_out = 0
    try:
        for sheet in sheets:
            table = _find_table(list(islice(sheet, _ROWS_TO_SEARCH)), sheet)
            further = _read_points(table) if table and table.header == header else None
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


def _find_table(top: list[TextRow], rest: Iterator[TextRow]) -> _PointTable | None:
    """Returns the sheet's list of points, or None if no row at its top has two numbers.

    The header is the last row before the points that names the axes, or else the row just above them. Rows
    between the two may give units.
    """
    rows = [cells for _, cells in top]
    if (start := _find_start(rows)) is None:
        return None
    header_at, first = start
    header = rows[header_at] if first else []
    for units in rows[header_at + 1 : first]:
        header = [f"{title} {_unit(cell_at(units, n))}".strip() for n, title in enumerate(header)]
    above = " ".join(cell for cells in rows[: max(header_at, 0)] for cell in cells)
    return _PointTable(above, header, chain(top[first:], rest))


def _find_start(rows: list[list[str]]) -> tuple[int, int] | None:
    """The indices of the header and of the first point. The header's is -1 if the points start at the top."""
    naming_axes = [n for n, cells in enumerate(rows) if names_axes(cells) and not _has_number(cells)]
    search_from = naming_axes[0] + 1 if naming_axes else 0
    with_numbers = (n for n in range(search_from, len(rows)) if len(numeric_columns(rows[n])) >= 2)
    first = next(with_numbers, None)
    if first is None:
        return None
    # The page's title may hold "north" and "east" too, so the last such row before the points counts.
    named_header = max((n for n in naming_axes if n < first), default=None)
    earliest_point = 0 if named_header is None else named_header + 1
    # A faulty first point must be refused, and not be taken for a header.
    while first > earliest_point and _may_be_point(rows[first - 1]):
        first -= 1
    return (first - 1 if named_header is None else named_header), first


def _has_number(cells: list[str]) -> bool:
    return any(map(digits_of, cells))


def _may_be_point(cells: list[str]) -> bool:
    return _has_number(cells) or sum(map(_is_in_degrees, cells)) > 1


def _is_in_degrees(cell: str) -> bool:
    return bool(read_angle(cell)) or looks_like_angles(cell)


def _unit(cell: str) -> str:
    unit = cell.strip("[]()")
    return f"[{unit}]" if unit in ("m", "km", "°") else ""


def _read_points(table: _PointTable) -> RouteFile:
    """Reads all rows of the list, and splits them into lines."""
    top = list(islice(table.rows, _ROWS_TO_JUDGE))
    first_line, first_cells = top[0]
    axes = axes_of(table.header, [cells for _, cells in top])
    width = max(len(cells) for _, cells in top)
    labelled = label_columns(table.header, width, axes.columns)
    collected = _collect(chain(top, table.rows), axes, labelled, len(table.header))
    if not collected.digits:
        raise _no_point(first_line)
    points = _points(collected.digits, collected.row_numbers)
    found = RouteFile(east_first=axes.east_first)
    for name, positions in split_into_lines(points, table.header, collected.labels, collected.row_numbers):
        found.add(name, [points[positions]])
    if found.features and _may_be_wgs_84(table, first_cells, axes, found.points()):
        found.system = system_of(DEGREES)
    if len(found.features) > 1:
        found.unsplit = Feature("", [points])
    return found


def _collect(rows: Iterable[TextRow], axes: Axes, labelled: list[int], header_width: int) -> _RawPoints:
    """Keeps what is needed of each row but those of totals. This loop may run a million times."""
    row_numbers: list[int] = []
    digits: list[str] = []
    labels: dict[int, list[str]] = {column: [] for column in labelled}
    for row in rows:
        number, cells = row
        if cells[0][:1].isalpha() and _SUMMARY.fullmatch(folded(cells[0][:20])):
            continue
        pair = _digits_of_point(row, axes)
        if header_width > 1:
            check_width(row, header_width, pair)
        for column, so_far in labels.items():
            so_far.append(sys.intern(cell_at(cells, column)))  # labels repeat
        row_numbers.append(number)
        digits += pair
    return _RawPoints(row_numbers, digits, labels)


def _digits_of_point(row: TextRow, axes: Axes) -> list[str]:
    """Returns the digits of the row's two coordinates, with any notation of degrees turned into decimals."""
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
    """Whether the letters of the hemispheres say the opposite of the columns' titles."""
    return axes.east_first and (angles[0].runs_east is False or angles[1].runs_east is True)


def _points(digits: list[str], row_numbers: list[int]) -> Floats:
    """Returns the points, read with the decimal mark that fits more of them.

    Where both fit, as in 15.620, the mark that gives the smaller numbers is taken.
    """

    def faults_then_size(points: Floats) -> tuple[int, float]:
        return int(np.isnan(points).sum()), float(np.nansum(np.abs(points)))

    points = min((_numbers(digits, mark) for mark in ".,"), key=faults_then_size)
    faulty = np.flatnonzero(np.isnan(points).any(axis=1))
    if len(faulty):
        raise _no_point(row_numbers[faulty[0]])
    return points


def _numbers(digits: Iterable[str], mark: str) -> Floats:
    return np.array([read_number(each, mark) for each in digits], dtype=float).reshape(-1, 2)


def _may_be_wgs_84(table: _PointTable, first_row: list[str], axes: Axes, points: Floats) -> bool:
    """Whether the points count as degrees of WGS 84, as they do unless something speaks against it."""
    titles = folded(" ".join(cell_at(table.header, column) for column in axes.columns))
    is_titled_wgs_84 = "wgs" in titles or "etrs" in titles
    said = [folded(table.above), titles, *_systems_in_cells(table.header, first_row)]
    if not is_titled_wgs_84 and any(map(_OTHER_DATUM.search, said)):
        return False
    are_whole = not (points % 1).any()  # as degrees are whose minutes stand in the next column
    return axes.may_be_degrees and not are_whole and bool((np.abs(points) <= 180).all())


def _systems_in_cells(header: list[str], cells: list[str]) -> Iterator[str]:
    """Yields what columns such as `Datum` or `EPSG` hold. Elsewhere, `Potsdam` is a town, 4312 a number."""
    for title, cell in zip(map(folded, header), cells, strict=False):
        if re.search(r"epsg|srid|\b[cs]rs\b", title):
            yield f"epsg {folded(cell)}"
        elif re.search("datum|system", title):
            yield folded(cell)


def _no_point(line: int, *advice: Phrase) -> CaseError:
    return refuse_file(joined([phrase("Line {line} does not hold two coordinates.", line=line), *advice]))
