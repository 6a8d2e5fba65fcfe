import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.grid.forms import ConnectionPointForm, SupplyAreaForm
from apps.grid.models import Recording
from tests.support.cases import line, load, transformer
from tests.support.recordings import LOWEST_PCT, as_csv

LINE = {"node": "w:line:feed", "w-length_km": "2", "w-r_ohm_per_km": "0,2", "w-x_ohm_per_km": "0,1"}
OVERRIDE = {
    "node": "o:limit_override:overrides",
    "o-limit": "impedance_factor_mv",
    "o-value": "0,7",
    "o-reason": "Few loads.",
}


def save_point(world, **fields):
    data = {"area": world.area.pk, "name": "Demo Point", "grid-nominal_kv": "20", "is_open": "on", **fields}
    response = world.client(world.engineer).post(f"/points/{world.point.pk}/", data)
    world.point.refresh_from_db()
    return response


def save_area(world, **fields):
    data = {"name": "Demo Area", "rulebook": "tor-d3", "grid-ripple_hz": "183,33", **fields}
    response = world.client(world.administrator).post(f"/areas/{world.area.pk}/", data)
    world.area.refresh_from_db()
    return response


@pytest.mark.parametrize(("fields", "feed"), [({}, None), ({"feed-none": "on"}, []), (LINE, [line(km=2)])])
def test_a_feed_is_unknown_empty_or_given(world, fields, feed):
    save_point(world, **fields)
    assert world.point.grid.get("feed") == feed


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (LINE | {"feed-none": "on"}, "either the tick or the entries"),
        (LINE | {"transmitter-nominal_kv": "110"}, "The feed ends at 110\N{NO-BREAK SPACE}kV"),
        (LINE | {"w-length_km": ""}, "required"),
        ({"node": "s:abnormal_feed:abnormal", "s-name": "Detour"}, "need the normal feed too"),
        ({"grid-nominal_kv": ""}, "required"),
    ],
)
def test_a_faulty_point_is_not_saved(world, fields, message):
    assert message in save_point(world, **fields).text
    assert world.point.grid == {"nominal_kv": 20}


def test_a_stored_point_is_shown_as_it_is(world):
    feed = [transformer(load(900), kva=16_000, uk=12, kv=20), line()]
    states = [{"name": "Detour", "measured_level_pct": 1.5, "feed": feed}]
    world.change(world.point, feed=feed, abnormal_feeds=states, transmitter={"nominal_kv": 110})
    assert ConnectionPointForm(instance=world.point).document_form.document() == {"grid": world.point.grid}
    assert SupplyAreaForm(instance=world.area).document_form.document() == {"grid": world.area.grid}


def test_an_area_cannot_be_changed_so_that_a_feed_no_longer_fits(world):
    save_point(world, **LINE)
    assert (
        "does not fit the connection point Demo Point"
        in save_area(world, **{"transmitter-nominal_kv": "110"}).text
    )
    assert "transmitter" not in world.area.grid


def test_an_override_needs_a_reason_which_the_engineers_page_shows(world):
    assert 'id="id_o-reason_error"' in save_area(world, **OVERRIDE | {"o-reason": ""}).text
    save_area(world, **OVERRIDE)
    application = world.assessed()
    assert latest_assessment(application).verdict == "fail"
    assert "Reason: Few loads." in world.client(world.engineer).get(application.get_absolute_url()).text


def upload(world, content):
    client = world.client(world.engineer)
    response = client.post(
        f"/points/{world.point.pk}/recordings/", {"file": SimpleUploadedFile("<b>.csv", content)}
    )
    world.work()
    return client, response


def test_a_recording_changes_nothing_until_it_is_adopted(world):
    application = world.assessed()
    client, response = upload(world, as_csv().encode())
    page = client.get(response["Location"]).text
    assert "1.620&nbsp;%" in page
    assert "<b>" not in page
    assert not is_stale(latest_assessment(application))
    client.post(response["Location"] + "adopt/")
    world.point.refresh_from_db()
    assert world.point.grid["measured_level_pct"] == LOWEST_PCT
    assert is_stale(latest_assessment(application))


def test_a_recording_that_cannot_be_read_says_why_and_cannot_be_adopted(world):
    client, response = upload(world, as_csv().replace("1.62", "<i>").encode())
    assert "Line 482 holds &#x27;&lt;i&gt;&#x27;" in client.get(response["Location"]).text
    assert client.post(response["Location"] + "adopt/").status_code == 404


def test_a_file_past_the_limit_is_not_stored(world):
    assert "larger than 50 MB" in upload(world, bytes(50_000_001))[1].text
    assert not Recording.objects.exists()
