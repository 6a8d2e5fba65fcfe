"""A route as the usual programs export it."""

import io
import json
import zipfile
from functools import cache

import shapefile
from pyproj import CRS, Transformer

from engine.readers.routes.joining import choices_of
from engine.readers.routes.placement import placements_of
from engine.readers.routes.route_file import read_route_file

# Straight north and then east, in open country.
ROUTE = [(15.9, 48.7), (15.9, 48.71), (15.9, 48.72), (15.92, 48.72)]


def choices(data, bridge_m=0):
    """The lines on offer, from a file that needs no question about its system."""
    file = read_route_file(data)
    placements, is_sure = placements_of(file)
    assert is_sure
    return choices_of(placements[0].located(file.features), bridge_m)


def is_placed_without_a_question(file):
    _, is_sure = placements_of(file)
    return is_sure


def projected(points, code):
    """Returns points in degrees of WGS 84 in the coordinates of another system."""
    return [_transformer_to(code).transform(*point) for point in points]


@cache
def _transformer_to(code):
    return Transformer.from_crs(4326, code, always_xy=True)


def feature(points, name="Line", kind="LineString"):
    return {
        "type": "Feature",
        "properties": {"name": name},
        "geometry": {"type": kind, "coordinates": points},
    }


def geojson(*features, code=None):
    system = (
        {"crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}} if code else {}
    )
    return json.dumps({"type": "FeatureCollection", **system, "features": features}).encode()


def kml(points):
    coordinates = "\n".join(f"{east},{north},310" for east, north in points)
    return f"""<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
      <Placemark><name>Mast</name><Point><coordinates>15,48</coordinates></Point></Placemark>
      <Placemark><name>Line</name><LineString><coordinates>{coordinates}</coordinates></LineString></Placemark>
    </Document></kml>""".encode()


def gpx(points):
    track = "".join(f'<trkpt lat="{north}" lon="{east}"><ele>310</ele></trkpt>' for east, north in points)
    return f"""<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="48" lon="15"/>
      <trk><name>Line</name><trkseg>{track}</trkseg></trk></gpx>""".encode()


def csv(points, header="lon,lat", separator=",", decimal="."):
    rows = (separator.join(str(number).replace(".", decimal) for number in point) for point in points)
    return "\r\n".join([header, *rows])


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def shape_zip(points, code, with_prj=True):
    """Returns a zipped shapefile of points in degrees, converted to the system of this code."""
    return shapes_with(projected(points, code), CRS(code).to_wkt("WKT1_ESRI") if with_prj else None)


def shapes_with(coordinates, prj):
    """Returns a zipped shapefile with these coordinates as they are, and this text as its .prj file."""
    parts = {name: io.BytesIO() for name in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("NAME", "C")
        writer.linez([[(*point, 310) for point in coordinates]])
        writer.record("Line")
    members = {f"export/Line.{name.upper()}": part.getvalue() for name, part in parts.items()}
    return zipped(members | ({"export/Line.prj": prj} if prj else {}))
