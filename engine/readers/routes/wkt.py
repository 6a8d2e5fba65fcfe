"""A table with one line a row, written as well-known text. That is how QGIS and databases export CSV."""

import re
from collections.abc import Iterable, Sequence

from engine.case.faults import FieldError
from engine.case.projection import DEGREES
from engine.readers.routes.features import RouteFile, check_points, name_of, named_system
from engine.readers.tables.limits import TextRow
from engine.readers.tables.sheets import cell_at
from engine.readers.text import refuse_file
from engine.wording import phrase

_LINE = re.compile(r"(?:SRID=(\d+);)?(?:MULTI)?LINESTRING ?Z?M? ?\(", re.IGNORECASE)
_CURVE = re.compile(r"CIRCULARSTRING|COMPOUNDCURVE|MULTICURVE", re.IGNORECASE)


def geometry_column(cells: Sequence[str]) -> int | None:
    """Returns the first column in which the row holds a line as well-known text, or None."""
    return next((n for n, cell in enumerate(cells) if _LINE.match(cell) or _CURVE.match(cell)), None)


def read_wkt(header: Sequence[str], column: int, rows: Iterable[TextRow]) -> RouteFile:
    """Returns the lines in this column, named by the other cells of their rows. One row must hold a line."""
    found = RouteFile()
    codes = set()
    count = 0
    for number, cells in rows:
        geometry = cell_at(cells, column)
        line = _LINE.match(geometry)
        is_cut_off = line and geometry.count("(") != geometry.count(")")
        if is_cut_off or _CURVE.search(geometry):
            wording = phrase(
                "Line {line} holds a geometry with arcs, or one that is cut off. Export straight pieces, "
                "with each geometry in quotation marks.",
                line=number,
            )
            raise refuse_file(wording)
        if not line:
            found.ignored += 1
            continue
        count += geometry.count(",") + 1
        check_points(count)
        pieces = re.findall(r"\(([^()]*)\)", geometry)
        name = name_of(dict(zip(header, cells, strict=False)))
        found.add(name, [[point.split()[:2] for point in piece.split(",")] for piece in pieces])
        codes.add(line[1] or DEGREES)
    if len(codes) > 1:
        raise refuse_file(phrase("The file's lines have different coordinate systems. Export them in one."))
    try:
        found.system = named_system(codes.pop())
    except FieldError:
        found.system = None
    return found
