"""The lines in a GeoJSON file."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from engine.case.faults import FieldError
from engine.case.projection import DEGREES, system_of
from engine.readers.json_text import parse_json
from engine.readers.routes.features import RouteFile, check_points, name_of, named_system
from engine.readers.routes.other_formats import formats_read
from engine.readers.text import refuse_file
from engine.wording import joined, phrase

if TYPE_CHECKING:
    from pyproj import CRS

_DEFAULT_CRS = "CRS84"  # degrees of WGS 84


def read_geojson(text: str) -> RouteFile:
    """Returns the lines of a collection of features, of one feature, or of a bare geometry."""
    document = parse_json(text)
    found = RouteFile()
    try:
        stated = _add_features(document, found)
    except (AttributeError, TypeError, KeyError, ValueError):
        raise refuse_file(joined([phrase("This is JSON, but not GeoJSON."), formats_read()])) from None
    if len(stated) > 1:
        raise refuse_file(phrase("The file's lines have different coordinate systems. Export them in one."))
    found.system = _stated_system(stated.pop()) if stated else None
    return found


def _add_features(document: Any, found: RouteFile) -> set[str]:
    """Adds the document's lines to `found`, and returns the `crs` members that hold for them, as text."""
    if not document.keys() & {"type", "features", "geometry"}:
        raise KeyError("type")
    features = document.get("features") or [document]
    check_points(len(features))
    lines_by_feature = [list(_lines(_geometry_of(feature), found)) for feature in features]
    # An empty line counts as a point, so that the limit bounds their number too.
    check_points(sum(len(line) or 1 for lines in lines_by_feature for line in lines))
    stated = set()
    for feature, lines in zip(features, lines_by_feature, strict=True):
        if lines:
            properties = feature.get("properties") or {}
            own_id = {"id": feature["id"]} if feature.get("id") else {}
            found.add(name_of(properties | own_id), lines)
            # PostGIS states the system in each geometry.
            crs = _geometry_of(feature).get("crs") or feature.get("crs") or document.get("crs")
            stated.add(json.dumps(crs) if crs else _DEFAULT_CRS)
    return stated


def _geometry_of(feature: Any) -> Any:
    return feature.get("geometry", feature)


def _lines(geometry: Any, found: RouteFile) -> Iterator[Any]:
    """Yields the list of points of each line in the geometry, and counts all else in `found.ignored`."""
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


def _stated_system(crs: str) -> "CRS | None":
    """Returns the system that a `crs` member names, or None. One of heights may follow that of the map."""
    if _DEFAULT_CRS in crs.upper():
        return system_of(DEGREES)
    # The numbers in a PROJ string or in WKT are parameters, or the codes of its parts.
    if "+proj" in crs or re.search(r"(?:GEOG|PROJ)CR?S\[", crs):
        return None
    for code in re.findall(r"(?<![\d.])\d{4,6}(?![\d.])", crs)[:3]:
        with suppress(FieldError):
            return named_system(code)
    return None
