"""The lines in a GeoJSON, KML, KMZ, GPX, shapefile or CSV, as the file gives them."""

import json
import re
from collections.abc import Iterator
from typing import Any

from engine.case.faults import CaseError, FieldError, quoted
from engine.case.interference.projection import DEGREES, system_of
from engine.readers.archive import Archive, is_zip
from engine.readers.case_file import parse_json
from engine.readers.markup import elements
from engine.readers.route_file import MAX_POINTS, RouteFile, check_points, name_of
from engine.readers.route_shapes import route_shapes
from engine.readers.route_table import route_table
from engine.readers.table import is_workbook
from engine.readers.text import MAX_FILE_BYTES, check_size, decode, refuse_file
from engine.wording import phrase

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w-]+)""")
_CHUNK_CHARACTERS = 1 << 16
_NAMED = {"placemark", "trk", "rte"}
_NO_LINES = {"wpt", "point", "polygon"}
_TAGS = {"name", "coordinates", "coord", "trkpt", "rtept", "track", "trkseg", *_NAMED, *_NO_LINES}


def read_route_file(data: bytes) -> RouteFile:
    check_size(data)
    found = _archive(data) if is_zip(data) else _text(data)
    if not found.features:
        raise refuse_file(
            phrase("The file holds no line. Points and areas left out: {count}.", count=found.ignored)
        )
    return found


def _text(data: bytes) -> RouteFile:
    if is_workbook(data):
        return route_table(data)
    declared = _DECLARED.match(data[:200])
    text = decode(data, "likely", declared=declared[1].decode() if declared else "").rstrip("\x1a\0 \t\r\n")
    first = text.lstrip()[:1]
    return _geojson(text) if first in ("{", "[") else _xml(text) if first == "<" else route_table(data)


def _geojson(text: str) -> RouteFile:
    found, document = RouteFile(), parse_json(text)
    try:
        stated = json.dumps(document.get("crs") or "CRS84")
        features = document.get("features") or [document]
        check_points(len(features))
        lines = [list(_lines(feature.get("geometry", feature), found)) for feature in features]
        check_points(sum(len(line) or 1 for each in lines for line in each))
        for feature, each in zip(features, lines, strict=True):
            if each:
                own = {"id": feature["id"]} if feature.get("id") else {}
                found.add(name_of((feature.get("properties") or {}) | own), each)
    except (AttributeError, TypeError, KeyError, ValueError):
        raise refuse_file(phrase("This is JSON, but not GeoJSON.")) from None
    codes = re.findall(r"(?<![\d.])\d{4,6}(?![\d.])", stated)
    try:
        found.system = system_of(DEGREES if "CRS84" in stated.upper() else "".join(codes[-1:]))
    except FieldError:
        found.system = None
    return found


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


def _xml(text: str) -> RouteFile:
    """KML or GPX."""
    # These tags count the points of a track far sooner than parsing does.
    check_points(sum(map(text.count, ("<trkpt", "<rtept", "<gx:coord>"))))
    text = re.sub(r"^<\?xml[^>]*>", "", text.lstrip())  # its encoding is settled
    chunks = (text[n : n + _CHUNK_CHARACTERS].encode() for n in range(0, len(text), _CHUNK_CHARACTERS))
    found, features = RouteFile(system=system_of(DEGREES)), []
    name, lines, points, count = "", list[Any](), list[Any](), 0
    for tag, parent, attributes, content in elements(chunks, _TAGS):
        if tag in ("trkpt", "rtept", "coord"):
            points.append(
                content.split(maxsplit=3)
                if tag == "coord"
                else (attributes.get("lon"), attributes.get("lat"))
            )
            count += 1
        elif tag == "coordinates" and parent == "linestring":
            check_points(count + content.count(",") // 2)
            words = _kml_words(content)
            lines.append(word.split(",", 4) for word in words)
            count += len(words) or 1
        elif tag == "name" and parent in _NAMED:
            name = content
        found.ignored += tag in _NO_LINES
        check_points(count)
        if points and tag in ("track", "trkseg", *_NAMED):
            lines.append(points)
            points = []
        if tag in _NAMED:
            features += [(name, lines)] if lines else []
            name, lines = "", []
    for name, lines in features:
        found.add(name, lines)
    return found


def _kml_words(text: str) -> list[str]:
    """One for each point. Some programs put spaces beside the commas."""
    if re.search(r"\s,|,\s", text):
        text = ",".join(part.strip() for part in text.split(","))
    return text.split(maxsplit=MAX_POINTS)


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
    inner = [name for name in archive.members if name.endswith((".kml", ".gpx", ".geojson", ".json", ".csv"))]
    if not inner:
        raise refuse_file(
            phrase("The archive holds neither a shapefile nor a KML, GPX, GeoJSON or CSV file.")
        )
    if len(inner) > 1 and "doc.kml" not in inner:
        names = ", ".join(map(quoted, inner[:5]))
        raise refuse_file(
            phrase("The archive holds several files: {names}. Upload one of them.", names=names)
        )
    return _text(archive.read("doc.kml" if len(inner) > 1 else inner[0]))


def _damaged(error: Exception) -> CaseError:
    return refuse_file(phrase("The archive cannot be read ({cause}).", cause=type(error).__name__))
