"""The lines in a GeoJSON, KML, KMZ, GPX, shapefile or CSV, as the file gives them."""

import io
import json
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from engine.arrays import Floats
from engine.case.faults import CaseError, FieldError, quoted
from engine.case.interference.projection import DEGREES, system_of
from engine.readers.cells import read_number, split_number
from engine.readers.table import read_sheets
from engine.readers.text import MAX_FILE_BYTES, check_size, decode, refuse_file
from engine.wording import phrase

if TYPE_CHECKING:
    from pyproj import CRS

MAX_POINTS = 1_000_000
_NAME_KEYS = ("name", "ref", "title", "bezeichnung", "nazev", "název", "@id", "id", "osm_id")
_EAST = re.compile(r"lon|lng|east|ost|rechts|l[aä]e?nge|d[eé]lka")
_NORTH = re.compile(r"lat|north|nord|hoch|breite|[sš][ií][rř]ka")


@dataclass
class Feature:
    name: str
    pieces: list[Floats]


@dataclass
class RouteFile:
    features: list[Feature] = field(default_factory=list)
    system: "CRS | None" = None  # as the file states or its format implies
    east_first: bool = True  # whether the order of the axes is known
    ignored: int = 0  # points and areas

    def add(self, name: object, lines: Iterable[Any]) -> None:
        pieces = [piece for line in lines if len(piece := _points(line, name)) > 1]
        if pieces:
            self.features.append(Feature(" ".join(str(name or "").split())[:80], pieces))


def read_route_file(data: bytes) -> RouteFile:
    check_size(data)
    found = _archive(data) if data.startswith(b"PK") else _text(data)
    if not found.features:
        raise refuse_file(
            phrase("The file holds no line. Points and areas left out: {count}.", count=found.ignored)
        )
    if sum(len(piece) for feature in found.features for piece in feature.pieces) > MAX_POINTS:
        raise refuse_file(phrase("The file holds more than {most} points.", most=MAX_POINTS))
    return found


def _points(line: Any, name: object) -> Floats:
    """Without heights and repeated points."""
    try:
        points = np.array([[float(point[0]), float(point[1])] for point in line]).reshape(-1, 2)
    except (TypeError, ValueError, IndexError, KeyError, OverflowError):
        points = np.full((1, 2), np.nan)
    if not (np.abs(points) < 1e9).all():
        raise refuse_file(
            phrase("The line {name} has a point that is not two numbers.", name=quoted(name or ""))
        )
    return np.asarray(
        points[np.concatenate([[True], (points[1:] != points[:-1]).any(axis=1)])[: len(points)]]
    )


def _text(data: bytes) -> RouteFile:
    text = decode(data, "cp1250").strip("\x1a\0 \t\r\n")
    return _geojson(text) if text[:1] in ("{", "[") else _xml(text) if text[:1] == "<" else _table(data)


def _geojson(text: str) -> RouteFile:
    found = RouteFile()
    try:
        document = json.loads(text)
        stated = json.dumps(document.get("crs") or "CRS84")
        for feature in document.get("features") or [document]:
            properties = {str(key).lower(): value for key, value in (feature.get("properties") or {}).items()}
            found.add(
                _name(properties | {"id": feature.get("id") or properties.get("id")}),
                _lines(feature.get("geometry", feature), found),
            )
    except json.JSONDecodeError as error:
        template = phrase(
            "This is not valid JSON at line {line}, column {column}: {cause}.",
            line=error.lineno,
            column=error.colno,
            cause=error.msg,
        )
        raise refuse_file(template) from None
    except (AttributeError, TypeError, KeyError, ValueError, RecursionError):
        raise refuse_file(phrase("This is JSON, but not GeoJSON.")) from None
    codes = re.findall(r"(?<![\d.])\d{4,6}(?![\d.])", stated)
    try:
        found.system = system_of(DEGREES if "CRS84" in stated.upper() else "".join(codes[-1:]))
    except FieldError:
        found.system = None
    return found


def _name(properties: dict[str, Any]) -> str:
    return " ".join([str(properties[key]) for key in _NAME_KEYS if properties.get(key)][:2])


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
    try:
        root = ElementTree.fromstring(re.sub(r"^<\?xml[^>]*>", "", text))
    except DefusedXmlException:
        raise refuse_file(phrase("XML that declares entities is not accepted.")) from None
    except ParseError as error:
        raise refuse_file(phrase("This is not valid XML: {cause}.", cause=str(error))) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    found = RouteFile(
        system=system_of(DEGREES),
        ignored=sum(each.tag in ("wpt", "point", "polygon") for each in root.iter()),
    )
    for mark in root.iter("placemark"):
        lines = [_kml_points(each.findtext("coordinates", "")) for each in mark.iter("linestring")]
        lines += [
            [(coord.text or "").split() for coord in track.iter("coord")] for track in mark.iter("track")
        ]
        found.add(mark.findtext("name"), lines)
    for track in root.iter("trk"):
        found.add(track.findtext("name"), (_gpx_points(segment, "trkpt") for segment in track.iter("trkseg")))
    for route in root.iter("rte"):
        found.add(route.findtext("name"), [_gpx_points(route, "rtept")])
    return found


def _kml_points(text: str) -> list[list[str]]:
    return [point.split(",") for point in ",".join(part.strip() for part in text.split(",")).split()]


def _gpx_points(holder: Element, tag: str) -> list[tuple[str | None, str | None]]:
    return [(point.get("lon"), point.get("lat")) for point in holder.iter(tag)]


def _archive(data: bytes) -> RouteFile:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile reads no more of a member than its stated size.
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise refuse_file(
                    phrase("The archive unpacks to more than {most} MB.", most=MAX_FILE_BYTES // 1_000_000)
                )
            members = {
                name.lower(): archive.read(name)
                for name in archive.namelist()
                if not name.startswith("__MACOSX")
            }
    except CaseError:
        raise
    except Exception as error:  # damaged, encrypted, or compressed in an unknown way
        raise refuse_file(
            phrase("The archive cannot be read ({cause}).", cause=type(error).__name__)
        ) from None
    if "xl/workbook.xml" in members:
        return _table(data)
    if shapes := [name.removesuffix("shp") for name in members if name.endswith(".shp")]:
        return _shapefiles(members, shapes)
    inner = next(
        (name for name in members if name.endswith((".kml", ".gpx", ".geojson", ".json", ".csv"))), None
    )
    if inner is None:
        raise refuse_file(
            phrase("The archive holds neither a shapefile nor a KML, GPX, GeoJSON or CSV file.")
        )
    return _text(members[inner])


def _shapefiles(members: dict[str, bytes], stems: list[str]) -> RouteFile:
    import shapefile
    from pyproj import CRS

    found, systems = RouteFile(), set()
    try:
        for stem in stems:
            files = {
                part: io.BytesIO(members[stem + part])
                for part in ("shp", "shx", "dbf")
                if stem + part in members
            }
            with warnings.catch_warnings(action="ignore"):
                reader = shapefile.Reader(**files, encodingErrors="replace")
                records = (
                    [each.as_dict() if each else {} for each in reader.records()] if "dbf" in files else []
                )
                before = len(found.features)
                for number, shape in enumerate(reader.shapes()):
                    properties = (
                        {key.lower(): value for key, value in records[number].items()}
                        if number < len(records)
                        else {}
                    )
                    found.add(
                        _name(properties),
                        _lines(shape.__geo_interface__ if shape and shape.points else None, found),
                    )
            if len(found.features) > before:
                systems.add(
                    CRS.from_wkt(decode(members[stem + "prj"], "cp1250")) if stem + "prj" in members else None
                )
    except CaseError:
        raise
    except Exception as error:  # pyshp and PROJ fail in many ways on a damaged file
        raise refuse_file(
            phrase("The shapefile cannot be read ({cause}).", cause=type(error).__name__)
        ) from None
    if len(systems) > 1:
        raise refuse_file(
            phrase("The archive's shapefiles have different coordinate systems. Upload one of them.")
        )
    found.system = next(iter(systems), None)
    return found


def _table(data: bytes) -> RouteFile:
    """One point a row. A column of names splits the rows into lines."""
    rows = next(filter(None, map(list, read_sheets(data))), [])
    first = next((n for n, (_, cells) in enumerate(rows) if len(_numeric(cells)) >= 2), len(rows))
    header, first = _header([cells for _, cells in rows[:first]])
    rows = rows[first:]
    if not rows:
        raise refuse_file(
            phrase("This is no GeoJSON, KML, KMZ, GPX or zipped shapefile, and no table of coordinates.")
        )
    columns, east_first = _axes(header, max((_numeric(cells) for _, cells in rows[:20]), key=len))
    cells = [[split_number(row[n].rstrip("° ") if n < len(row) else "") for n in columns] for _, row in rows]
    digits = [[number[0] if number else "" for number in pair] for pair in cells]
    readings = [
        np.array([[read_number(each, mark) for each in pair] for pair in digits], dtype=float)
        for mark in ".,"
    ]
    # Where both readings fit, the separator is a decimal mark, which gives the smaller numbers.
    points = min(readings, key=lambda each: (np.isnan(each).sum(), np.nansum(np.abs(each))))
    if len(faulty := np.flatnonzero(np.isnan(points).any(axis=1))):
        raise refuse_file(phrase("Line {line} does not hold two coordinates.", line=rows[faulty[0]][0]))
    named = next(
        (
            n
            for n, title in enumerate(header)
            if title in ("route", "line", "track", "leitung", "trasse", "trasa")
        ),
        None,
    )
    lines = defaultdict(list)
    for (_, row), point in zip(rows, points, strict=True):
        lines["" if named is None or named >= len(row) else row[named]].append(point)
    found = RouteFile(system=system_of(DEGREES), east_first=east_first)
    for name, line in lines.items():
        found.add(name, [line])
    return found


def _header(above: list[list[str]]) -> tuple[list[str], int]:
    """Among titles and units, with the row at which the points begin. A faulty first point is no header."""
    first = len(above)
    while first and _numeric(above[first - 1]):
        first -= 1
    rows = [[cell.lower() for cell in cells] for cells in above[:first]]
    named = [row for row in rows if any(map(_EAST.search, row)) and any(map(_NORTH.search, row))]
    return (named or rows or [[]])[-1], first


def _numeric(cells: list[str]) -> list[int]:
    return [n for n, cell in enumerate(cells) if (split_number(cell.rstrip("° ")) or ("",))[0]]


def _axes(header: list[str], numeric: list[int]) -> tuple[list[int], bool]:
    """The two columns, and whether their names say that the first runs east."""
    titles = {n: header[n] for n in numeric if n < len(header)}
    east, north = ([n for n, title in titles.items() if pattern.search(title)] for pattern in (_EAST, _NORTH))
    if len(east) == len(north) == 1:
        return [east[0], north[0]], True
    x, y = (
        [n for n, title in titles.items() if re.search(rf"(?<![a-z]){axis}(?![a-z])", title)] for axis in "xy"
    )
    if len(x) == len(y) == 1:
        return [x[0], y[0]], False  # surveyors call north x
    if len(numeric) == 2:
        return numeric, False
    raise refuse_file(
        phrase(
            "It is not clear which columns hold the coordinates. Name them longitude and "
            "latitude, or x and y."
        )
    )
