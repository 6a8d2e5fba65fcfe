"""The lines in a GeoJSON, KML, KMZ, GPX, shapefile or CSV, as the file gives them."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from engine.case.faults import CaseError, FieldError, quoted
from engine.case.projection import DEGREES, system_of
from engine.readers.archive import Archive, is_zip
from engine.readers.json_text import parse_json
from engine.readers.routes.features import RouteFile, check_points, name_of, named_system
from engine.readers.routes.kml_gpx import route_markup
from engine.readers.routes.other_formats import check_bytes, check_members, check_text, formats_read
from engine.readers.routes.point_list import route_table
from engine.readers.routes.shapefiles import route_shapes, system_of_prj
from engine.readers.routes.spaced_columns import as_table
from engine.readers.tables.sheets import is_workbook
from engine.readers.text import MAX_FILE_BYTES, check_size, decode, refuse_file
from engine.wording import joined, phrase

if TYPE_CHECKING:
    from pyproj import CRS

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w-]+)""")
_ROUTE_ENDINGS = (".kml", ".gpx", ".geojson", ".json", ".csv")
# These may as well be a note beside the real file.
_LIST_ENDINGS = (".txt", ".xyz", ".xlsx")


def read_route_file(data: bytes) -> RouteFile:
    """The file's lines in its own coordinates. Raises `CaseError` with the cause if there are none."""
    check_size(data)
    found = _archive(data) if is_zip(data) else _single_file(data)
    if not found.features:
        raise refuse_file(
            phrase("The file holds no line. Points and areas left out: {count}.", count=found.ignored)
        )
    return found


def _single_file(data: bytes) -> RouteFile:
    check_bytes(data)
    if is_workbook(data):
        return route_table(data)
    declared = _DECLARED.match(data[:200])
    try:
        text = decode(data, "likely", declared=declared[1].decode() if declared else "")
    except CaseError as error:  # it may be no text at all
        raise refuse_file(joined([error.faults[0].wording, formats_read()])) from None
    text = text.rstrip("\x1a\0 \t\r\n")
    check_text(text)
    first = text.lstrip()[:1]
    if first in ("{", "["):
        return _geojson(text)
    if first == "<":
        return route_markup(text)
    table = as_table(text)
    return route_table(data if table == text else table.encode())


def _geojson(text: str) -> RouteFile:
    found, document = RouteFile(), parse_json(text)
    try:
        if not document.keys() & {"type", "features", "geometry"}:
            raise KeyError("type")
        features = document.get("features") or [document]
        check_points(len(features))
        lines = [list(_lines(feature.get("geometry", feature), found)) for feature in features]
        check_points(sum(len(line) or 1 for each in lines for line in each))
        stated = set()
        for feature, each in zip(features, lines, strict=True):
            if each:
                own = {"id": feature["id"]} if feature.get("id") else {}
                found.add(name_of((feature.get("properties") or {}) | own), each)
                # PostGIS states the system in each geometry.
                crs = feature.get("geometry", feature).get("crs") or feature.get("crs") or document.get("crs")
                stated.add(json.dumps(crs) if crs else "CRS84")
    except (AttributeError, TypeError, KeyError, ValueError):
        raise refuse_file(joined([phrase("This is JSON, but not GeoJSON."), formats_read()])) from None
    if len(stated) > 1:
        raise refuse_file(phrase("The file's lines have different coordinate systems. Export them in one."))
    found.system = _stated_system(stated.pop()) if stated else None
    return found


def _stated_system(crs: str) -> "CRS | None":
    """Of a `crs` member, which may name a system of heights after that of the map."""
    if "CRS84" in crs.upper():
        return system_of(DEGREES)
    # The numbers in a PROJ string or in WKT are parameters, or the codes of its parts.
    if "+proj" in crs or re.search(r"(?:GEOG|PROJ)CR?S\[", crs):
        return None
    for code in re.findall(r"(?<![\d.])\d{4,6}(?![\d.])", crs)[:3]:
        with suppress(FieldError):
            return named_system(code)
    return None


def _lines(geometry: Any, found: RouteFile) -> Iterator[Any]:
    match str((geometry or {}).get("type")).strip().lower():
        case "linestring":
            yield geometry["coordinates"]
        case "multilinestring":
            yield from geometry["coordinates"]
        case "geometrycollection":
            for member in geometry["geometries"]:
                yield from _lines(member, found)
        case _:
            found.ignored += 1


def _archive(data: bytes) -> RouteFile:
    archive = Archive(data, _damaged)
    if "xl/workbook.xml" in archive.members:
        return route_table(data)
    if archive.unpacked_bytes > MAX_FILE_BYTES:
        raise refuse_file(
            phrase("The archive unpacks to more than {most} MB.", most=MAX_FILE_BYTES // 1_000_000)
        )
    if shapes := [name.removesuffix("shp") for name in archive.members if name.endswith(".shp")]:
        return route_shapes(archive, shapes)
    inner = [name for name in archive.members if name.endswith(_ROUTE_ENDINGS)]
    if not inner:
        check_members(archive.members)
        inner = [name for name in archive.members if name.endswith(_LIST_ENDINGS)]
    if not inner:
        raise refuse_file(
            phrase("The archive holds neither a shapefile nor a KML, GPX, GeoJSON or CSV file.")
        )
    if len(inner) > 1 and "doc.kml" not in inner:
        names = ", ".join(map(quoted, inner[:5]))
        raise refuse_file(
            phrase("The archive holds several files: {names}. Upload one of them.", names=names)
        )
    name = "doc.kml" if len(inner) > 1 else inner[0]
    found = _single_file(archive.read(name))
    prj = name.removesuffix(".csv") + ".prj"  # QGIS can write one beside a CSV file
    if prj in archive.members:
        found.system = system_of_prj(archive.read(prj))
    return found


def _damaged(error: Exception) -> CaseError:
    return refuse_file(phrase("The archive cannot be read ({cause}).", cause=type(error).__name__))
