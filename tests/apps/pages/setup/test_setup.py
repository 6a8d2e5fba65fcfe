"""The administrator's list of what is still to do."""

import smtplib

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Company, User
from apps.assessments.selectors import latest_assessment
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.studies.ripple import readiness

STATION = {"type": "transformer", "rated_kva": 400, "uk_pct": 4, "secondary_kv": 0.4}
LINE = {"type": "line", "length_km": 0.05, "r_ohm_per_km": 0.3, "x_ohm_per_km": 0.4}


def states(client):
    return {task.name: task.state.label for task in client.get("/setup/").context["tasks"]}


def gaps(point):
    return {str(sort): list(map(str, data)) for sort, data in readiness.cannot_assess_at(point).items()}


def test_a_new_instance_opens_on_all_that_is_to_do(db, settings, tmp_path):
    settings.EMAIL_BACKEND = "apps.core.mail.FolderBackend"
    settings.EMAIL_FILE_PATH = tmp_path / "mail"
    client = Client()
    client.force_login(User.objects.create_superuser("first@demo.example", name="Demo First"))
    assert client.get("/")["Location"] == "/setup/"
    assert "only written to the folder" in client.post("/setup/test-mail/", follow=True).text
    assert len(list(settings.EMAIL_FILE_PATH.glob("*.eml"))) == 1
    assert states(client) == {
        "letterhead": "To do",
        "mail": "To do",
        "area": "To do",
        "points": "Needs an area first",
        "engineers": "To do",
        "companies": "None waits",
    }
    client.post("/users/invite/", {"email": "guest@demo.example", "role": "engineer"})
    assert states(client)["engineers"] == "Invited"


def test_every_task_can_be_finished(world):
    client = world.client(world.administrator)
    Company.objects.filter(pk=world.rival.company_id).update(admitted=False)
    assert states(client)["companies"] == "To do"
    assert states(client)["points"] == "Data lacking"
    assert (
        client.post(f"/companies/{world.rival.company_id}/admit/", {"back": "setup"})["Location"] == "/setup/"
    )
    client.post("/setup/test-mail/")
    world.change(world.point, short_circuit_mva=100)
    world.change(world.area, area_generation_kva=0)
    assert "Tasks done: 6 of 6" in client.get("/setup/").text


def test_the_test_message_reports_what_really_happened(world, mailoutbox, monkeypatch, settings):
    def refuse(backend, messages):
        raise smtplib.SMTPAuthenticationError(535, b"<b>wrong</b> password")

    client = world.client(world.administrator)
    assert states(client)["mail"] == "Not tested"
    client.post("/setup/test-mail/")
    assert mailoutbox[0].to == [world.administrator.email]
    assert states(client)["mail"] == "Done"

    settings.EMAIL_HOST = "other.example"
    assert states(client)["mail"] == "Not tested"
    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
    assert "&lt;b&gt;wrong&lt;/b&gt; password" in client.post("/setup/test-mail/", follow=True).text
    assert states(client)["mail"] == "Does not work"


def test_a_mail_that_is_held_up_outweighs_an_earlier_test(world, monkeypatch):
    def refuse(backend, messages):
        raise ConnectionRefusedError("Connection refused")

    client = world.client(world.administrator)
    client.post("/setup/test-mail/")
    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
    client.post("/users/invite/", {"email": "guest@demo.example", "role": "engineer"})
    world.work()
    assert states(client)["mail"] == "Does not work"


def test_a_point_is_said_to_lack_what_an_assessment_there_asks_for(world):
    world.change(world.point, nominal_kv=0.4)
    house = {"installation": {"contracted_kva": 11, "equipment": [{"type": "load", "power_kw": 11}]}}
    findings = latest_assessment(world.assessed(house)).report_of("ripple").findings
    assert {path for finding in findings for path in finding.missing} == {"grid.feed"}
    assert gaps(world.point)["Most plants"] == ["the feed from the transmitter"]
    assert "Lacking: the feed from the transmitter" in world.client(world.administrator).get("/setup/").text

    world.change(world.point, feed=[STATION])
    assert latest_assessment(world.assessed(house, token="second")).verdict == "pass"
    assert gaps(world.point) == {
        "Equipment with emissions": ["the short-circuit power"],
        "Small generators": ["the generation already in the area"],
        "Large generators": ["the generation already in the area"],
    }


@pytest.mark.parametrize(
    ("grid", "lacking"),
    [
        ({"measured_level_pct": 1.7}, None),
        ({"measured_level_pct": 1.5}, ["the feed from the transmitter"]),  # too little reserve
        ({"measured_level_pct": 1.7, "feed": [LINE | {"length_km": 20}]}, None),
        (
            {"measured_level_pct": 1.7, "feed": [LINE]},
            ["the transmitter's current", "the transmitter's greatest current"],
        ),
    ],
)
def test_the_level_and_the_distance_decide_what_the_czech_rules_ask_for(grid, lacking):
    known = {"ripple_hz": [216.6], "operate_level_pct": 0.78, "transmitter": {"level_pct": 2}}
    area = SupplyArea(rulebook="pne-33-3430-6", grid=known)
    assert gaps(ConnectionPoint(area=area, grid={"nominal_kv": 22, **grid})).get("Most plants") == lacking


def test_a_point_at_a_bus_needs_the_areas_levels_and_no_feed(world):
    world.point.bus = "A"
    assert gaps(world.point)["Most plants"] == ["the area's operate level", "the transmitted level"]


@pytest.mark.parametrize(
    ("grid", "lacking"),
    [
        ({"measured_level_pct": 2, "measured_level_in_doubt": True}, "a measured level that can be trusted"),
        ({"feed": [STATION]}, "other grid data"),  # it does not end at the point's voltage
    ],
)
def test_doubtful_data_do_not_count_as_complete(world, grid, lacking):
    world.change(world.point, **grid)
    assert lacking in gaps(world.point)["Most plants"]


def test_many_points_cost_neither_queries_nor_trials(world):
    client = world.client(world.administrator)
    world.change(world.point, short_circuit_mva=50)
    with CaptureQueriesContext(connection) as few:
        client.get("/setup/")
    queries, trials = len(few), readiness._gaps.cache_info().misses
    ConnectionPoint.objects.bulk_create(
        ConnectionPoint(area=world.area, name=f"Demo {n:03}", grid={"nominal_kv": 20, "short_circuit_mva": n})
        for n in range(1, 300)
    )
    with CaptureQueriesContext(connection) as many:
        page = client.get("/setup/").text
    assert len(many) == queries
    assert readiness._gaps.cache_info().misses == trials
    assert "lack data: 300 of 300" in page
    assert "Demo 026" in client.get("/setup/points/?page=2").text
