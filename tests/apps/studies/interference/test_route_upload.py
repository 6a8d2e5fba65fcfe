import re
from datetime import timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from pyproj import CRS

from apps.applications.models import Application
from apps.operations.housekeeping import tidy
from apps.studies.interference import route_uploads
from apps.studies.interference.models import RouteReading, RouteUpload
from apps.studies.interference.route_values import awaited_key, unpacked
from tests.apps.support import form_values, posted
from tests.support.route_files import ROUTE, csv, feature, geojson, kml, projected, shapes_with


def key_in(page):
    return form_values(page).get("target-route-seen", [""])[0]


def send(world, data, after="", user=None, **answers):
    """Posts a file, or with None only the answers, and gives the page without letting a worker run."""
    fields = {"seen": key_in(after), **answers} | (
        {"file": SimpleUploadedFile("route", data)} if data else {}
    )
    values = {f"target-route-{name}": value for name, value in fields.items()}
    return world.client(user or world.installer).post("/routes/target-route/", values).text


def poll(world, page, user=None):
    return world.client(user or world.installer).get(re.search(r'hx-get="(/routes/[^"]+)"', page)[1]).text


def upload(world, data, after="", **answers):
    page = send(world, data, after, **answers)
    world.work()
    return poll(world, page)


def answer(world, page, **answers):
    return upload(world, None, page, **answers)


def route(page):
    (value,) = form_values(page)["target-route"]
    return unpacked(value).tolist() if awaited_key(value) is None else None


def option(page, words):
    return re.search(rf'<option value="([^"]+)"[^>]*>[^<]*{words}', page)[1]


def test_a_plain_file_is_taken_and_shown_with_length_and_place(world):
    page = upload(world, kml(ROUTE))
    assert route(page) == [list(point) for point in ROUTE]
    assert "3.696 km" in page
    assert "from 48.7° N, 15.9° E" in page
    assert route(answer(world, page, reverse="on"))[0] == list(ROUTE[-1])


def test_metres_wait_for_an_answer_that_holds_for_this_file_alone(world):
    data = geojson(feature(projected(ROUTE, 31287)))
    asked = upload(world, data)
    assert route(asked) is None
    reading = option(asked, "Austria Lambert, as written: 3.7 km, 48.715° N")
    assert route(answer(world, asked, reading=reading)) == pytest.approx(np.array(ROUTE), abs=1e-6)
    assert route(upload(world, data + b" ", asked, reading=reading)) is None


def test_one_of_several_lines_is_chosen_and_names_stay_text(world):
    data = geojson(feature(ROUTE[:2], "<b>South</b>"), feature(ROUTE[2:], "North"))
    asked = upload(world, data)
    assert route(asked) is None
    assert "<b>" not in asked
    assert route(answer(world, asked, choice=option(asked, "North")))[0] == list(ROUTE[2])


def test_a_faulty_file_or_code_says_why(world):
    assert "not valid JSON" in upload(world, b"{")
    assert "EPSG code of a map" in answer(world, upload(world, kml(ROUTE)), code="Lambert")


def test_a_prj_without_a_datum_shift_is_explained_and_a_code_settles_it(world):
    prj = CRS("+proj=tmerc +lon_0=16.3333333333 +y_0=-5000000 +ellps=bessel").to_wkt("WKT1_ESRI")
    data = shapes_with(projected(ROUTE, 31256), prj)
    asked = upload(world, data)
    assert route(asked) is None
    assert "No datum shift" in asked
    assert route(answer(world, asked, code="31256")) == pytest.approx(np.array(ROUTE), abs=1e-6)


def test_a_code_that_does_not_fit_says_why_and_gives_no_route(world):
    data = geojson(feature(projected(ROUTE, 31256)))
    page = answer(world, upload(world, data), code="31287", reading="31287/1")
    assert route(page) is None
    assert "outside the area of MGI / Austria Lambert" in page
    assert "Give another EPSG code" in page


def test_a_table_that_was_split_can_be_taken_whole(world):
    data = csv([(name, *point) for name, point in zip("AABB", ROUTE, strict=True)], "name,lon,lat").encode()
    asked = upload(world, data)
    assert route(asked) is None
    assert route(answer(world, asked, choice=option(asked, "All rows"))) == [list(each) for each in ROUTE]


def test_a_row_of_totals_does_not_keep_the_lines_from_being_offered(world):
    rows = [(name, *point) for name, point in zip("AABB", ROUTE, strict=True)]
    page = upload(world, csv([*rows, ("Total", 63.62, 194.85)], "name,lon,lat").encode())
    assert "B, 1.472 km" in page
    assert "All rows as one line, 3.696 km" in page


def form_with(world, page):
    """The application form with a complete source, and with the target's route as this page has it."""
    source = {"s-type": "overhead_line", "s-frequency_hz": "50", "s-neutral": "low_impedance"}
    source |= {"s-sections": "100; 100; 1", "f-current_ka": "1", "f-duration_s": "0,2"}
    lines = {"subject": "interference", "target-type": "telecom", "node": ["s:source:sources", "f:fault:s"]}
    return posted(world) | source | lines | form_values(page)


def test_a_form_is_kept_and_not_submitted_until_its_file_has_given_a_route(world):
    client = world.client(world.installer)
    refused = client.post("/applications/new/", form_with(world, send(world, kml(ROUTE))))
    assert "had not given a route yet" in refused.text
    assert not Application.objects.exists()

    reopened = client.get("/applications/new/?draft=once").text
    assert "had not given a route yet" not in reopened
    assert "100; 100; 1" in reopened
    assert "is being read" in poll(world, reopened)
    world.work()
    assert client.post("/applications/new/", form_with(world, poll(world, reopened))).status_code == 302
    target = Application.objects.get().revisions.get().parts["interference"]["target"]
    assert target["route"] == [list(point) for point in ROUTE]


@pytest.mark.parametrize("value", ["file_", "file_<b>", "points_A", "points_AAAA", "[[1, 2]"])
def test_a_route_that_never_arrived_whole_is_asked_for_again(world, value):
    values = form_with(world, "") | {"target-route": value}
    assert "Upload the route again." in world.client(world.installer).post("/applications/new/", values).text


def test_a_draft_may_hold_its_route_as_json(world):
    values = form_with(world, "") | {"target-route": "[[15.9, 48.7], [15.91, 48.7]]", "site-name": ""}
    page = world.client(world.installer).post("/applications/new/", values).text
    assert "from 48.7° N, 15.9° E to 48.7° N, 15.91° E" in page


def test_a_second_file_takes_the_place_of_the_first(world):
    first = send(world, kml(ROUTE))
    second = send(world, kml(ROUTE[:2]), first)
    world.work()
    assert route(poll(world, second)) == [list(point) for point in ROUTE[:2]]
    assert route(poll(world, first)) is None
    assert RouteUpload.objects.count() == 1


def test_only_its_owner_reaches_a_file(world):
    page = send(world, kml(ROUTE))
    world.work()
    assert "not stored any more" in poll(world, page, world.colleague)
    assert "not stored any more" in send(world, None, page, world.engineer, reverse="on")
    send(world, kml(ROUTE[:2]), page, world.rival)
    assert route(poll(world, page)) == [list(point) for point in ROUTE]


def test_a_reading_that_breaks_down_says_so(world, monkeypatch):
    monkeypatch.setattr("apps.studies.interference.route_reading.read_route_file", lambda data: 1 / 0)
    page = upload(world, kml(ROUTE))
    assert "An internal error occurred" in page
    assert route(page) is None


def test_the_oldest_files_make_room_and_all_go_after_a_week(world, monkeypatch):
    monkeypatch.setattr(route_uploads, "_MOST_FILES", 2)
    keys = [key_in(upload(world, kml(ROUTE))) for _ in range(3)]
    tidy(now=timezone.now() + timedelta(days=6))
    assert list(RouteUpload.objects.order_by("pk").values_list("key", flat=True)) == keys[1:]
    tidy(now=timezone.now() + timedelta(days=8))
    assert not RouteUpload.objects.exists()
    assert not RouteReading.objects.exists()
