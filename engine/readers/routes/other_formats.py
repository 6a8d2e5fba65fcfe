"""Formats that people upload as a route and that are not read. Each is refused by its name."""

import re
from collections.abc import Iterable

from engine.case.faults import CaseError
from engine.readers.text import refuse_file
from engine.wording import Phrase, joined, phrase

_HEAD_LENGTH = 4000
# By how a file begins.
_BINARY = {
    "GeoPackage": rb"SQLite format 3\0.{52}GP",
    "SQLite": rb"SQLite format 3\0",
    "DWG": rb"AC10\d\d\0",
    "DXF": rb"AutoCAD Binary DXF",
    "DGN": rb"[\x08\xc8]\x09\xfe\x02|\xd0\xcf\x11\xe0.*D\0g\0n\0~",
    "OSM PBF": rb".{6}OSMHeader",
    "FlatGeobuf": rb"fgb.fgb",
    "Parquet": rb"PAR1\x15",
    "FIT": rb"[\x0c\x0e].{7}\.FIT",
    "PDF": rb"%PDF-",
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II\*\0|MM\0\*",
    "7z": rb"7z\xbc\xaf",
    "RAR": rb"Rar!\x1a",
    "gzip": rb"\x1f\x8b",
}
# By how a text begins.
_TEXT = {
    "DXF": r"(?:999[ \r]*\n[^\n]*\n *)*0\s+SECTION\b",
    "VFK": r"&HVERZE;",
    "MapInfo": r"(?i)!table\s|version \d+\s+charset\s",
    "TopoJSON": r'\{\s*"type"\s*:\s*"Topology"',
    "Esri JSON": r'\{(?!.*"coordinates").*(?:"geometryType"\s*:\s*"esriGeometry|"paths"\s*:\s*\[\s*\[\s*\[)',
}
# By what an XML file's first tags hold.
_MARKUP = {
    "JVF DTM": r"<(?:\w+:)?JVFDTM",
    "LandXML": r"<LandXML",
    "GML": r"opengis\.net/gml|<gml:",
    "OSM XML": r"<osm[\s>]",
    "TCX": r"<TrainingCenterDatabase",
    "QGIS": r"<qgis[\s>]",
    "HTML": r"(?i)<html[\s>]",
    "SVG": r"<svg[\s>]",
}
# By the name of a file in an archive.
_MEMBERS = {
    "GeoPackage": r"\.gpkg$",
    "File Geodatabase": r"\.gdbtable$",
    "SQLite": r"\.sqlite$",
    "DXF": r"\.dxf$",
    "DWG": r"\.dwg$",
    "DGN": r"\.dgn$",
    "GML": r"\.gml$",
    "VFK": r"\.vfk$",
    "MapInfo": r"\.(?:tab|mif)$",
    "FlatGeobuf": r"\.fgb$",
    "QGIS": r"\.qg[sz]$",
    "OpenDocument": r"^meta-inf/manifest\.xml$",
    "Word": r"^word/document\.xml$",
    "XML": r"\.xml$",
}
# How the parts of a shapefile begin.
_SHAPES_OR_INDEX = rb"\0\0\x27\x0a"
_DBASE = rb"\x03.[\x01-\x0c][\x01-\x1f].{8}\0\0"
_PRJ = r"(?:PROJ|GEOG|COMPD_|COMPOUND)CR?S\["


def formats_read() -> Phrase:
    """Returns the sentence that lists the formats that are read. It follows each refusal of a format."""
    return phrase(
        "Export the route as GeoJSON, KML, KMZ, GPX, a zipped shapefile, or a list of points as CSV, TXT "
        "or XLSX."
    )


def check_bytes(data: bytes) -> None:
    """Refuses a binary format, before it is taken for text."""
    head = data[:_HEAD_LENGTH]
    for name, pattern in _BINARY.items():
        if re.match(pattern, head, re.DOTALL):
            raise _not_read(name)
    if re.match(_SHAPES_OR_INDEX, head) or re.match(_DBASE, head, re.DOTALL):
        raise _part_of_shapefile()


def check_text(text: str) -> None:
    """Refuses text that would otherwise be taken for a table or for GeoJSON."""
    head = text[:_HEAD_LENGTH].lstrip()
    for name, pattern in _TEXT.items():
        if re.match(pattern, head, re.DOTALL):
            raise _not_read(name)
    if re.match(_PRJ, head):
        raise _part_of_shapefile()
    if "\0" in text:
        raise refuse_file(joined([phrase("The file's format is not known."), formats_read()]))


def check_root(text: str) -> None:
    """Refuses XML that is neither KML nor GPX."""
    head = text[:_HEAD_LENGTH]
    if not re.search(r"(?i)<(?:\w+:)?(?:kml|gpx|placemark)[\s>/]", head):
        fitting = (name for name, pattern in _MARKUP.items() if re.search(pattern, head))
        raise _not_read(next(fitting, "XML"))


def check_members(names: Iterable[str]) -> None:
    """Refuses an archive for what it holds in place of a route. `names` are in lower case."""
    listed = "\n".join(names)
    if re.search(r"\.(?:shx|dbf)$", listed, re.MULTILINE):
        raise _part_of_shapefile()
    for name, pattern in _MEMBERS.items():
        if re.search(pattern, listed, re.MULTILINE):
            raise _not_read(name)


def _not_read(name: str) -> CaseError:
    return refuse_file(joined([phrase("The format {format} is not read.", format=name), formats_read()]))


def _part_of_shapefile() -> CaseError:
    wording = phrase(
        "This is only a part of a shapefile. Put its .shp, .shx, .dbf and .prj files into one ZIP archive, "
        "or export the route as GeoJSON, KML, KMZ, GPX or CSV."
    )
    return refuse_file(wording)
