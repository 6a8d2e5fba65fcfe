"""What a recording's page shows, and what becomes of results that an earlier reader got wrong."""

import html
from importlib import import_module

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.grid.models import Recording
from apps.grid.selectors import grid_with_approvals
from engine.readers.recordings.recording_file import read_recording
from engine.readers.recordings.weekly_minimum import weekly_minimum
from tests.apps.support import form_values
from tests.support.recordings import LOWEST_PCT, as_csv

BETWEEN_PHASES = "Time,Vsignal_AB [V],Vsignal_BC [V],Vsignal_CA [V]"
THD = "Time,THD U1 [%],THD U2 [%],THD U3 [%]"
TOO_HIGH_PCT = 2.805922  # √3 times the week's minimum


def volts_at_20_kv(header):
    return as_csv(header=header, number=lambda level: f"{level * 200:.0f}").encode()


def upload(world, content, **options):
    form = {"file": SimpleUploadedFile("week.csv", content), **options}
    return read(world, f"/points/{world.point.pk}/recordings/", form)


def read(world, path, form):
    location = world.client(world.engineer).post(path, form)["Location"]
    world.work()
    return location


def page(world, path):
    return " ".join(html.unescape(world.client(world.engineer).get(path).text).split())


def test_the_page_shows_what_was_read_before_the_level_is_stored(world):
    shown = page(world, upload(world, volts_at_20_kv(BETWEEN_PHASES)))
    for text in (
        "Vsignal_AB [V]; Vsignal_BC [V]; Vsignal_CA [V]",
        "The ripple-control signal, as the names say",
        "000 V · Between phases",
        "2 Mar 2026, 00:00 – 8 Mar 2026, 23:50",
        "324 V",
        "The minimum, in L2–L3 on",
    ):
        assert text in shown
    world.point.refresh_from_db()
    assert "measured_level_pct" not in world.point.grid


def test_the_chart_has_the_operate_level_and_a_minimum_below_it_is_not_green(world):
    path = upload(world, volts_at_20_kv(BETWEEN_PHASES))
    assert "the supply area has no operate level" in page(world, path)
    world.change(world.area, operate_level_pct=1.7)
    shown = page(world, path)
    assert '"y":[1.7,1.7],"name":"Limit: operate level' in shown
    assert 'class="verdict review"' in shown
    assert "That is below the operate level of 1.7 %." in shown
    assert '"hoverformat":"%-d %b %Y, %H:%M"' in shown


@pytest.mark.parametrize(
    ("content", "question", "answer"),
    [
        (volts_at_20_kv("Time,CH1 [V],CH2 [V],CH3 [V]"), "between phases", {"connection": "phase_to_phase"}),
        (as_csv(header="Time,X L1 %,X L2 %,X L3 %").encode(), "not clear which", {"columns": "2, 3, 4"}),
        (as_csv(header="Time,L1 99%,L2 99%,L3 99%").encode(), "Choose the unit", {"unit": "percent"}),
    ],
    ids=["connection", "columns", "unit"],
)
def test_the_form_answers_each_question(world, content, question, answer):
    asked = upload(world, content)
    assert question in Recording.objects.get().error
    assert "<strong>1.620 %</strong>" in page(world, read(world, asked, answer))


def test_the_areas_frequency_is_held_against_the_names(world):
    upload(world, as_csv(header="Time,L1 217 Hz %,L2 217 Hz %,L3 217 Hz %").encode())
    assert "not clear which" in Recording.objects.get().error


def store(world, content, level_pct):
    """A result as the first release kept it."""
    result = weekly_minimum(read_recording(as_csv().encode(), nominal_kv=20)).model_dump(mode="json")
    del result["reading"]
    return Recording.objects.create(
        point=world.point,
        uploaded_by=world.engineer,
        file_name="week.csv",
        content=content,
        options={},
        result=result | {"level_pct": level_pct},
        level_pct=level_pct,
        state=Recording.State.DONE,
        created_at=timezone.now(),
    )


def upgrade(world):
    """From the first release's tables to the present ones."""
    MigrationExecutor(connection).migrate([("grid", "0002_desk")])
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())
    world.point.refresh_from_db()


def mark_doubts(world):
    """What the upgrade does to recordings and points, without migrating any table."""
    import_module("apps.grid.migrations.0004_check_recordings").mark_doubts(apps, None)
    world.point.refresh_from_db()


@pytest.fixture
def misread(world):
    recording = store(world, volts_at_20_kv(BETWEEN_PHASES), TOO_HIGH_PCT)
    world.change(world.point, measured_level_pct=TOO_HIGH_PCT)
    mark_doubts(world)
    return f"/recordings/{recording.pk}/"


@pytest.mark.parametrize(
    ("content", "stored_pct", "reason"),
    [
        (volts_at_20_kv(BETWEEN_PHASES), TOO_HIGH_PCT, "A check of the file gives 1.62 % of Un."),
        (as_csv(header=THD).encode(), LOWEST_PCT, "not clear which three columns"),
    ],
    ids=["another level", "refused"],
)
def test_a_misread_recording_opens_and_puts_its_level_in_doubt(world, content, stored_pct, reason):
    recording = store(world, content, stored_pct)
    world.change(world.point, measured_level_pct=stored_pct)
    application = world.assessed()
    upgrade(world)
    shown = page(world, f"/recordings/{recording.pk}/")
    assert f"{stored_pct:.3f} %" in shown
    assert reason in shown
    assert "Use as the measured level" not in shown
    assert "In doubt" in page(world, "/areas/")
    assert grid_with_approvals(world.point, {})["measured_level_in_doubt"] is True
    assert is_stale(latest_assessment(application))


@pytest.mark.parametrize("level_pct", [LOWEST_PCT, 1.5], ids=["from a sound recording", "typed"])
def test_a_level_from_elsewhere_is_left_as_it_is(world, level_pct):
    sound = store(world, as_csv().encode(), LOWEST_PCT)
    store(world, as_csv(header=THD).encode(), LOWEST_PCT)
    world.change(world.point, measured_level_pct=level_pct)
    mark_doubts(world)
    assert world.point.grid == {"nominal_kv": 20, "measured_level_pct": level_pct}
    assert "Use as the measured level" in page(world, f"/recordings/{sound.pk}/")


def test_a_result_in_doubt_cannot_be_adopted(world, misread):
    world.client(world.engineer).post(misread + "adopt/")
    world.point.refresh_from_db()
    assert world.point.level_is_in_doubt


def test_no_application_passes_until_the_recording_is_read_again_and_adopted(world, misread):
    world.change(world.area, operate_level_pct=0.5)
    assert latest_assessment(world.assessed()).verdict == "review"
    world.client(world.engineer).post(read(world, misread, {}) + "adopt/")
    world.point.refresh_from_db()
    assert world.point.grid == {"nominal_kv": 20, "measured_level_pct": LOWEST_PCT}
    assert latest_assessment(world.assessed(token="second")).verdict == "pass"


@pytest.mark.parametrize(
    ("change", "stays"),
    [
        ({"name": "Renamed"}, True),
        ({"grid-measured_level_pct": "1,62"}, False),
        ({"grid-measured_level_pct": ""}, False),
        ({"level_is_checked": "on"}, False),
    ],
)
def test_only_an_answer_about_the_level_settles_the_doubt(world, misread, change, stays):
    client, path = world.client(world.engineer), f"/points/{world.point.pk}/"
    assert client.post(path, form_values(client.get(path).text) | change).status_code == 302
    world.point.refresh_from_db()
    assert world.point.level_is_in_doubt is stays
