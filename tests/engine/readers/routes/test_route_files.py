"""Each format of a route file, as the usual programs export it, and what is refused."""

import io
import random
import zipfile

import numpy as np
import pytest
import shapefile
from pyproj import Geod

from engine import CaseError
from engine.readers.routes.joining import choices_of
from engine.readers.routes.placement import placements_of
from engine.readers.routes.route_file import read_route_file
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.route_files import (
    ROUTE,
    choices,
    csv,
    feature,
    geojson,
    gpx,
    kml,
    projected,
    shape_zip,
    zipped,
)

SWISS = [(8.3, 47.05), (8.31, 47.06)]
LATITUDE_FIRST = [point[::-1] for point in ROUTE]

FILES = {
    "GeoJSON": geojson(feature(ROUTE)),
    "GeoJSON in UTF-16": geojson(feature(ROUTE)).decode().encode("utf-16"),
    "heights, repeats and points": geojson(
        feature([15, 48], kind="Point"),
        feature([[*ROUTE, ROUTE[0]]], kind="Polygon"),
        feature([(*point, 310) for point in ROUTE for _ in range(2)]),
    ),
    "two parts, one reversed": geojson(feature([ROUTE[:3], ROUTE[:1:-1]], kind="MultiLineString")),
    "KML": kml(ROUTE),
    "KMZ": zipped({"files/icon.png": b"", "doc.kml": kml(ROUTE)}),
    "GPX": gpx(ROUTE),
    "CSV": csv(ROUTE).encode(),
    "CSV with units": csv(ROUTE, "lon,lat\r\ndeg,deg").encode(),
    "German CSV": ("Trasse Süd\r\n\r\n" + csv(LATITUDE_FIRST, "Breite;Länge", ";", ",")).encode("cp1252"),
    "Czech CSV with distances": csv(
        [(n, *point) for n, point in enumerate(ROUTE)], "sep=;\nVzdálenost;Zem. délka;Zem. šířka", ";", ","
    ).encode("cp1250"),
    "a title with numbers": csv(ROUTE, "Stand,3,2026\nOstwert,Nordwert").encode(),
    "XLSX behind a cover sheet": xlsx([["Survey", 3, 2026]], [["Longitude", "Latitude"], *ROUTE]),
    "a title with directions": csv(ROUTE, "Werk Nord,Werk Ost\nlon,lat").encode(),
    "KML with only commas": kml(ROUTE).replace(b"310\n", b"310,"),
    "KML with only commas and no heights": kml(ROUTE).replace(b",310\n", b", ").replace(b",310", b""),
    "KML with a comma after each point": kml(ROUTE).replace(b",310", b",0,"),
    "KML with two points a line": kml(ROUTE).replace(b"48.7,310\n", b"48.7,310,"),
    "KML with commas and spaces exchanged": kml(ROUTE).replace(b",", b" ").replace(b"310\n", b"310,"),
    "KML with a measure": kml(ROUTE).replace(b",310", b",310,2.5"),
    "KML with spaces": kml(ROUTE).replace(b",", b" , "),
    "Czech CSV": csv(LATITUDE_FIRST, "Šířka\tDélka", "\t", ",").encode("utf-16"),
    **{f"GeoJSON in {code}": geojson(feature(projected(ROUTE, code)), code=code) for code in (31287, 5514)},
    **{
        f"shapefile in {code}": shape_zip(ROUTE, code)
        for code in (4326, 25833, 31287, 31256, 31283, 25832, 5514)
    },
}


@pytest.mark.parametrize("name", FILES)
def test_every_export_gives_the_same_route(name):
    (choice,) = choices(FILES[name])
    assert choice.degrees == pytest.approx(np.array(ROUTE), abs=5e-5)
    assert choice.length_km == pytest.approx(
        Geod(ellps="WGS84").line_length(*np.array(ROUTE).T) / 1000, rel=1e-4
    )


def test_swiss_lv95():
    assert choices(shape_zip(SWISS, 2056))[0].degrees == pytest.approx(np.array(SWISS), abs=1e-6)


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (geojson(feature(LATITUDE_FIRST)), "file/-1"),
        (csv(ROUTE, "").encode(), "file/1"),
        (geojson(feature(projected(ROUTE, 31287))), "EPSG:31287/1"),
        (shape_zip(ROUTE, 25833, with_prj=False), "EPSG:25833/1"),
        (csv([(-north, -east) for east, north in projected(ROUTE, 5514)], "X,Y").encode(), "EPSG:5513/1"),
    ],
    ids=["latitude first", "no header", "metres", "no prj", "positive S-JTSK"],
)
def test_what_a_file_leaves_open_is_asked_and_the_truth_is_on_offer(data, key):
    file = read_route_file(data)
    placements, is_sure = placements_of(file)
    (right,) = (each for each in placements if each.key == key)
    assert not is_sure
    assert right.length_km == pytest.approx(3.696, abs=0.002)
    assert right.located(file.features)[0].pieces[0] == pytest.approx(np.array(ROUTE), abs=1e-4)


def test_the_users_code_settles_it():
    placements, is_sure = placements_of(read_route_file(shape_zip(ROUTE, 25833, with_prj=False)), "25833")
    assert is_sure
    assert (placements[0].longitude, placements[0].latitude) == pytest.approx((15.9, 48.715))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped({"doc.kml": bytes(51_000_000)}), "unpacks to more than 50 MB"),
        (b'<!DOCTYPE kml [<!ENTITY a "aaaa">]><kml>&a;</kml>', "declares entities"),
        (
            zipped({"a.kml": b'<!DOCTYPE k [<!ENTITY a SYSTEM "missing.txt">]><k>&a;</k>'}),
            "declares entities",
        ),
        (kml(ROUTE)[:-9], "not valid XML"),
        (FILES["GeoJSON"][:-3], "not valid JSON at line 1"),
        (b"[1, 2]", "not GeoJSON"),
        (geojson(feature([15, 48], kind="Point")), "holds no line"),
        (geojson(feature([[15, 48], [15, None]])), "not two numbers"),
        (b"lon,lat\n15,48\n15.1,north", "Line 3"),
        (b"lon,lat\n15,n/a\n15.1,48\n15.2,48", "Line 2"),
        (b"1,15,48\n2,15.1,48", "which columns"),
        (FILES["KMZ"][:60], "archive cannot be read"),
        (zipped({"a.shp": b"short"}), "shapefile cannot be read"),
        (csv(ROUTE, decimal=",").encode(), "Line 2 has more cells"),
        (kml(ROUTE).replace(b"15.", b"15,").replace(b"48.", b"48,"), "not two numbers"),
        (kml(ROUTE).replace(b",310", b"").replace(b",", b" ").replace(b".", b","), "commas within a point"),
        (kml(ROUTE).replace(b"48.7,310\n", b"48.7,"), "commas within a point"),
        (geojson(feature(["15", "16"])), "not two numbers"),
        (geojson(feature([[15, 48], [True, 48]])), "not two numbers"),
        (gpx([("1_5", 48), (15, 49)]), "not two numbers"),
        (b'{"type": "LineString", "coordinates": [], "coordinates": []}', "given twice"),
        (zipped({"a.gpx": gpx(ROUTE), "b.gpx": gpx(SWISS)}), "several files"),
        (zipped({"a.pdf": b""}), "holds neither"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_refusals_name_their_cause(data, message):
    with pytest.raises(CaseError, match=message):
        read_route_file(data)


@pytest.mark.parametrize("name", ["GeoJSON", "KML", "KMZ", "GPX", "German CSV", "shapefile in 25833"])
def test_a_damaged_file_is_read_or_refused(name):
    rng = random.Random(name)
    refused = 0
    for _ in range(60):
        data = bytearray(FILES[name])
        for _ in range(2):
            data[rng.randrange(len(data))] = rng.choice(b'0-.,;"<[]e \xff')
        try:
            file = read_route_file(bytes(data))
        except CaseError:
            refused += 1
            continue
        placements, _ = placements_of(file)
        if placements:
            assert choices_of(placements[0].located(file.features))
    assert refused


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"SQLite format 3\0" + bytes(52) + b"GPKG", "GeoPackage"),
        (b"SQLite format 3\0" + bytes(80), "SQLite"),
        (b"AC1032\0\0\0\0\0", "DWG"),
        (b"  0\r\nSECTION\r\n  2\r\nENTITIES\r\n 10\r\n15.9\r\n", "DXF"),
        (b"999\nmade by a converter\n0\nSECTION\n", "DXF"),
        (b"\x08\x09\xfe\x02\0\0", "DGN"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b'&HVERZE;"6.0"\n&DSOBR;1;744429.73;1043627.83\n', "VFK"),
        (b'Version 300\nCharset "Neutral"\nPline 2\n15.9 48.7\n15.9 48.8\n', "MapInfo"),
        (b'{"geometryType": "esriGeometryPolyline", "features": []}', "Esri JSON"),
        (b'{"type": "Topology", "arcs": []}', "TopoJSON"),
        (
            b'<a xmlns:gml="g"><gml:LineString><gml:posList>1 2 3 4</gml:posList></gml:LineString></a>',
            "GML",
        ),
        (b'<?xml version="1.0"?><LandXML/>', "LandXML"),
        (b"<survey/>", "XML"),
        (zipped({"Plan.DXF": b"", "readme.txt": b"Plan"}), "DXF"),
        (zipped({"net.gdb/a0001.gdbtable": b""}), "File Geodatabase"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_format_that_is_not_read_is_named_with_those_that_are(data, name):
    with pytest.raises(CaseError, match=f"The format {name} is not read. Export the route as GeoJSON, KML"):
        read_route_file(data)


@pytest.mark.parametrize("ending", ["SHP", "SHX", "DBF", "prj"])
def test_a_lone_part_of_a_shapefile_asks_for_the_whole(ending):
    part = zipfile.ZipFile(io.BytesIO(shape_zip(ROUTE, 31287))).read(f"export/Line.{ending}")
    with pytest.raises(CaseError, match=r"part of a shapefile.*one ZIP archive"):
        read_route_file(part)


@pytest.mark.parametrize("data", [b"\x07\x01\x02\0\x03", b"Dear colleague,\nhere is the route."])
def test_an_unknown_file_gets_the_list_of_formats(data):
    with pytest.raises(CaseError, match="Export the route as GeoJSON"):
        read_route_file(data)


def names(data):
    return [each.name for each in read_route_file(data).features]


def test_a_merged_cell_names_the_rows_below_it():
    rows = [["Trasse", "lon", "lat"], [7, *ROUTE[0]], [None, *ROUTE[1]], [8.5, *ROUTE[2]], [None, *ROUTE[3]]]
    assert names(xlsx(rows)) == ["7", "8.5"]


def test_a_point_that_a_mistyped_name_splits_off_is_counted():
    assert read_route_file(b"line,lon,lat\nA,15,48\nAa,15.1,48\nA,15.2,48").ignored == 1


def test_a_declared_encoding_is_used():
    text = kml(ROUTE).decode().replace("UTF-8", "ISO-8859-2").replace(">Line<", ">Aš<")
    assert names(text.encode("iso-8859-2")) == ["Aš"]


def test_a_name_can_be_stored():
    assert names(geojson(feature(ROUTE, "a\ud800\0b"))) == ["a b"]


@pytest.mark.parametrize(("encoding", "stated"), [("utf-8", {}), ("cp1250", {}), ("cp852", {"a.cpg": "852"})])
def test_a_shapefiles_names_stay_with_their_shapes(encoding, stated):
    parts = {name: io.BytesIO() for name in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("NÁZEV", "C")
        for name in ("Deleted", "Přístav"):
            writer.line([ROUTE])
            writer.record(name)
    members = {f"a.{name}": part.getvalue().replace(b" Deleted", b"*Deleted") for name, part in parts.items()}
    assert names(zipped(members | stated)) == ["Přístav"]
    del members["a.shx"]
    assert names(zipped(members | stated)) == ["Přístav"]
