import html
import json
import re

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pyproj import CRS

from tests.support.route_files import ROUTE, csv, feature, geojson, kml, projected, shapes_with


def upload(world, data, after="", **answers):
    seen = re.search(r'-seen" value="(\w+)"', after)
    fields = {"file": SimpleUploadedFile("route", data), "seen": seen[1] if seen else "", **answers}
    posted = {f"target-route-{name}": value for name, value in fields.items()}
    return world.client(world.installer).post("/routes/target-route/", posted).text


def route(page):
    return json.loads(html.unescape(re.search(r'name="target-route" value="([^"]*)"', page)[1]) or "null")


def option(page, words):
    return re.search(rf'<option value="([^"]+)"[^>]*>[^<]*{words}', page)[1]


def test_a_plain_file_is_taken_and_shown_with_length_and_place(world):
    page = upload(world, kml(ROUTE))
    assert route(page) == [list(point) for point in ROUTE]
    assert "3.696 km" in page
    assert "from 48.7° N, 15.9° E" in page
    assert route(upload(world, kml(ROUTE), page, reverse="on"))[0] == list(ROUTE[-1])


def test_metres_wait_for_an_answer_that_holds_for_this_file_alone(world):
    data = geojson(feature(projected(ROUTE, 31287)))
    asked = upload(world, data)
    assert route(asked) is None
    reading = option(asked, "Austria Lambert, as written: 3.7 km, 48.715° N")
    assert route(upload(world, data, asked, reading=reading)) == pytest.approx(np.array(ROUTE), abs=1e-6)
    assert route(upload(world, data + b" ", asked, reading=reading)) is None


def test_one_of_several_lines_is_chosen_and_names_stay_text(world):
    data = geojson(feature(ROUTE[:2], "<b>South</b>"), feature(ROUTE[2:], "North"))
    asked = upload(world, data)
    assert route(asked) is None
    assert "<b>" not in asked
    assert route(upload(world, data, asked, choice=option(asked, "North")))[0] == list(ROUTE[2])


def test_a_faulty_file_or_code_says_why(world):
    assert "not valid JSON" in upload(world, b"{")
    assert "EPSG code of a map" in upload(world, kml(ROUTE), upload(world, kml(ROUTE)), code="Lambert")


def test_a_prj_without_a_datum_shift_is_explained_and_a_code_settles_it(world):
    prj = CRS("+proj=tmerc +lon_0=16.3333333333 +y_0=-5000000 +ellps=bessel").to_wkt("WKT1_ESRI")
    data = shapes_with(projected(ROUTE, 31256), prj)
    asked = upload(world, data)
    assert route(asked) is None
    assert "No datum shift" in asked
    assert route(upload(world, data, asked, code="31256")) == pytest.approx(np.array(ROUTE), abs=1e-6)


def test_a_code_that_does_not_fit_says_why_and_gives_no_route(world):
    data = geojson(feature(projected(ROUTE, 31256)))
    page = upload(world, data, upload(world, data), code="31287", reading="31287/1")
    assert route(page) is None
    assert "outside the area of MGI / Austria Lambert" in page
    assert "Give another EPSG code" in page


def test_a_table_that_was_split_can_be_taken_whole(world):
    data = csv([(name, *point) for name, point in zip("AABB", ROUTE, strict=True)], "name,lon,lat").encode()
    asked = upload(world, data)
    assert route(asked) is None
    assert route(upload(world, data, asked, choice=option(asked, "All rows"))) == [
        list(each) for each in ROUTE
    ]


def test_a_row_of_totals_does_not_keep_the_lines_from_being_offered(world):
    rows = [(name, *point) for name, point in zip("AABB", ROUTE, strict=True)]
    page = upload(world, csv([*rows, ("Total", 63.62, 194.85)], "name,lon,lat").encode())
    assert "B, 1.472 km" in page
    assert "All rows as one line, 3.696 km" in page
