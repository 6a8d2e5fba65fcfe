"""Tells the format of a route file from its content, and hands the file to the reader of that format."""

import re

from engine.case.faults import CaseError, quoted
from engine.readers.archive import Archive, is_zip
from engine.readers.routes.features import RouteFile
from engine.readers.routes.geojson import read_geojson
from engine.readers.routes.kml_gpx import read_kml_or_gpx
from engine.readers.routes.other_formats import check_bytes, check_members, check_text, formats_read
from engine.readers.routes.point_list import read_table_of_lines
from engine.readers.routes.shapefiles import read_shapefiles, system_of_prj
from engine.readers.routes.spaced_columns import as_table
from engine.readers.tables.sheets import is_workbook
from engine.readers.text import MAX_FILE_BYTES, check_size, decode, refuse_file
from engine.wording import joined, phrase

# The encoding in an XML declaration.
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w-]+)""")
_ROUTE_ENDINGS = (".kml", ".gpx", ".geojson", ".json", ".csv")
# These may as well be a note beside the real file.
_LIST_ENDINGS = (".txt", ".xyz", ".xlsx")


def read_route_file(data: bytes) -> RouteFile:
    """Returns the file's lines in its own coordinates. Raises `CaseError` with the cause if it has none."""
    check_size(data)
    found = _read_archive(data) if is_zip(data) else _read_single_file(data)
    if not found.features:
        raise refuse_file(
            phrase("The file holds no line. Points and areas left out: {count}.", count=found.ignored)
        )
    return found


def _read_single_file(data: bytes) -> RouteFile:
    check_bytes(data)
    if is_workbook(data):
        return read_table_of_lines(data)
    text = _text_of(data)
    check_text(text)
    first = text.lstrip()[:1]
    if first in ("{", "["):
        return read_geojson(text)
    if first == "<":
        return read_kml_or_gpx(text)
    table = as_table(text)
    return read_table_of_lines(data if table == text else table.encode())


def _text_of(data: bytes) -> str:
    declared = _DECLARED.match(data[:200])
    try:
        text = decode(data, "likely", declared=declared[1].decode() if declared else "")
    except CaseError as error:  # it may be no text at all
        raise refuse_file(joined([error.faults[0].wording, formats_read()])) from None
    return text.rstrip("\x1a\0 \t\r\n")


def _read_archive(data: bytes) -> RouteFile:
    """Reads a ZIP file, which is a workbook, or holds shapefiles or one other route file."""
    archive = Archive(data, _damaged)
    if "xl/workbook.xml" in archive.members:
        return read_table_of_lines(data)
    if archive.unpacked_bytes > MAX_FILE_BYTES:
        raise refuse_file(
            phrase("The archive unpacks to more than {most} MB.", most=MAX_FILE_BYTES // 1_000_000)
        )
    stems = [name.removesuffix("shp") for name in archive.members if name.endswith(".shp")]
    if stems:
        return read_shapefiles(archive, stems)
    name = _only_route_file(archive)
    found = _read_single_file(archive.read(name))
    prj = name.removesuffix(".csv") + ".prj"  # QGIS can write one beside a CSV file
    if prj in archive.members:
        found.system = system_of_prj(archive.read(prj))
    return found


def _only_route_file(archive: Archive) -> str:
    """Returns the name of the archive's one route file. Among several, that of a KMZ file is `doc.kml`."""
    inner = [name for name in archive.members if name.endswith(_ROUTE_ENDINGS)]
    if not inner:
        check_members(archive.members)
        inner = [name for name in archive.members if name.endswith(_LIST_ENDINGS)]
    if not inner:
        raise refuse_file(
            phrase("The archive holds neither a shapefile nor a KML, GPX, GeoJSON or CSV file.")
        )
    if len(inner) == 1:
        return inner[0]
    if "doc.kml" in inner:
        return "doc.kml"
    names = ", ".join(map(quoted, inner[:5]))
    raise refuse_file(phrase("The archive holds several files: {names}. Upload one of them.", names=names))


def _damaged(error: Exception) -> CaseError:
    return refuse_file(phrase("The archive cannot be read ({cause}).", cause=type(error).__name__))
