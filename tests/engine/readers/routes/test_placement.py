"""No route is placed without a datum shift, or outside the area of its system."""

import json

import numpy as np
import pytest
from pyproj import CRS

from engine import CaseError, parse_case
from engine.case.projection import routes_doubt
from engine.readers.routes.placement import placements_of, system_doubt
from engine.readers.routes.route_file import read_route_file
from tests.support.route_files import (
    ROUTE,
    choices,
    csv,
    feature,
    geojson,
    is_placed_without_a_question,
    projected,
    shape_zip,
    shapes_with,
    zipped,
)
from tests.support.studies import fault, overhead, study

PRAGUE = [(14.4, 50.08), (14.42, 50.09)]
MUNICH = [(11.5, 48.1), (11.52, 48.11)]
GK_EAST = "+proj=tmerc +lon_0=16.3333333333333 +y_0=-5000000 +ellps=bessel"
MGI_SHIFT = "+towgs84=577.326,90.129,463.919,5.137,1.474,5.297,2.4232"
IN_GK_EAST = projected(ROUTE, 31256)
POSITIVE_JTSK = [(-east, -north) for east, north in projected(PRAGUE, 5514)]


def esri(system):
    return CRS(system).to_wkt("WKT1_ESRI")


def gdal(system):
    return CRS(system).to_wkt("WKT1_GDAL")


DOUBTFUL = {
    "a datum with no name": (shapes_with(IN_GK_EAST, esri(GK_EAST)), "No datum shift", ROUTE),
    "a shift of zero": (shapes_with(IN_GK_EAST, gdal(f"{GK_EAST} +towgs84=0,0,0")), "No datum shift", ROUTE),
    "a crs with no shift": (geojson(feature(projected(ROUTE, 4312)), code=4004), "No datum shift", ROUTE),
    "positive S-JTSK": (shapes_with(POSITIVE_JTSK, esri(5514)), "outside the area", PRAGUE),
    "positive S-JTSK in GeoJSON": (geojson(feature(POSITIVE_JTSK), code=5514), "outside the area", PRAGUE),
    "exchanged S-JTSK": (
        shapes_with([each[::-1] for each in projected(PRAGUE, 5514)], esri(5514)),
        "outside the area",
        PRAGUE,
    ),
    "Gauss-Krüger as Lambert": (shapes_with(IN_GK_EAST, esri(31287)), "outside the area", ROUTE),
    "Gauss-Krüger as Lambert in GeoJSON": (
        geojson(feature(IN_GK_EAST), code=3416),
        "outside the area",
        ROUTE,
    ),
    "a false easting too many": (shapes_with(projected(ROUTE, 31258), esri(31255)), "outside the area", None),
    "the full northing": (shapes_with(projected(ROUTE, 31283), esri(31256)), "outside the area", ROUTE),
    "outside, with a shift of its own": (
        shapes_with(projected(ROUTE, 31259), gdal(f"{GK_EAST} {MGI_SHIFT}")),
        "outside the area",
        ROUTE,
    ),
    "outside, with heights": (
        shapes_with(projected(ROUTE, 31259), esri("EPSG:31256+5778")),
        "outside",
        ROUTE,
    ),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubtful_system_is_asked_for_with_the_cause(name):
    data, cause, _ = DOUBTFUL[name]
    file = read_route_file(data)
    assert not is_placed_without_a_question(file)
    assert cause in system_doubt(file).render()


@pytest.mark.parametrize("name", [name for name, (_, _, truth) in DOUBTFUL.items() if truth])
def test_the_true_place_is_on_offer_in_place_of_a_doubtful_system(name):
    data, _, truth = DOUBTFUL[name]
    file = read_route_file(data)
    offered = [each.located(file.features)[0].pieces[0] for each in placements_of(file)[0]]
    assert any(np.allclose(each, truth, rtol=0, atol=1e-5) for each in offered)


@pytest.mark.parametrize(
    ("data", "truth"),
    [
        (shapes_with(IN_GK_EAST, gdal(f"{GK_EAST} {MGI_SHIFT}")), ROUTE),
        (shapes_with(IN_GK_EAST, esri(31256).replace("MGI_Austria_GK_East", "Office")), ROUTE),
        (shapes_with(IN_GK_EAST, esri("EPSG:31256+5778")), ROUTE),
        (shapes_with(IN_GK_EAST, gdal(31256)), ROUTE),
        (shapes_with(IN_GK_EAST, CRS(31256).to_wkt()), ROUTE),
        (shapes_with(projected(ROUTE, 25833), gdal("+proj=utm +zone=33 +ellps=GRS80 +towgs84=0,0,0")), ROUTE),
        (shapes_with(projected(PRAGUE, 5514), esri("ESRI:102067")), PRAGUE),
        (geojson(feature(projected(PRAGUE, 5514)), code=102067), PRAGUE),
        (geojson(feature(IN_GK_EAST), code="31256,crs:EPSG::5778"), ROUTE),
        (shape_zip(ROUTE, 31255), ROUTE),
        (shape_zip(MUNICH, 31468), MUNICH),
        (zipped({"a.csv": csv(projected(ROUTE, 4312)), "a.prj": esri(4312)}), ROUTE),
    ],
    ids=[
        "its own shift",
        "renamed",
        "with heights",
        "GDAL",
        "WKT 2",
        "no shift needed",
        "ESRI's S-JTSK",
        "ESRI's code",
        "a crs with heights",
        "the next zone",
        "Bavaria",
        "a CSV with a prj",
    ],
)
def test_a_sound_system_needs_no_question(data, truth):
    assert choices(data)[0].degrees == pytest.approx(np.array(truth), abs=1e-6)


@pytest.mark.parametrize(
    ("points", "code"), [(ROUTE, "4004"), (POSITIVE_JTSK, "5514"), (IN_GK_EAST, "31287")]
)
def test_a_typed_code_is_held_to_the_same_rules(points, code):
    placements, is_sure = placements_of(read_route_file(geojson(feature(points))), code)
    assert placements == []
    assert not is_sure


def test_a_system_with_no_known_area_is_offered_but_not_taken():
    own = "+proj=sterea +lat_0=48 +lon_0=16 +datum=WGS84"
    file = read_route_file(shapes_with(projected(ROUTE, own), esri(own)))
    placements, is_sure = placements_of(file)
    assert not is_sure
    assert placements[0].located(file.features)[0].pieces[0] == pytest.approx(np.array(ROUTE))
    assert "no known area" in system_doubt(file).render()


def test_a_prj_that_cannot_be_read_leads_to_the_question():
    placements, is_sure = placements_of(read_route_file(shapes_with(IN_GK_EAST, "Projection TRANSVERSE")))
    assert not is_sure
    assert "EPSG:31256/1" in [each.key for each in placements]


def in_mgi():
    line = feature(projected(ROUTE, 4312))
    line["geometry"]["crs"] = {"type": "name", "properties": {"name": "EPSG:4312"}}
    return line


def test_a_geometrys_own_crs_is_used():
    assert choices(json.dumps(in_mgi()).encode())[0].degrees == pytest.approx(np.array(ROUTE), abs=1e-6)


def test_lines_in_different_systems_are_refused():
    with pytest.raises(CaseError, match="different coordinate systems"):
        read_route_file(geojson(in_mgi(), feature(ROUTE)))


@pytest.mark.parametrize(
    ("code", "route", "cause"),
    [
        ("EPSG:4004", ROUTE, "No datum shift"),
        ("EPSG:28403", projected(PRAGUE, 3333), "No datum shift"),
        ("EPSG:31287", IN_GK_EAST, "outside the area"),
    ],
)
def test_a_case_with_a_doubtful_crs_is_accepted_and_doubted(code, route, cause):
    route = [list(point) for point in route]
    case = parse_case(study(overhead(route=route, fault=fault(1, 0.5)), target={"route": route}, crs=code))
    assert cause in routes_doubt(case.crs, [case.target.route, None]).render()


@pytest.mark.parametrize(
    ("code", "route"),
    [("EPSG:4326", ROUTE), ("EPSG:31256", IN_GK_EAST), ("local", [(0, 0), (9, 9)]), ("EPSG:4004", None)],
)
def test_a_sound_or_unused_crs_is_not_doubted(code, route):
    assert routes_doubt(code, [route]) is None
