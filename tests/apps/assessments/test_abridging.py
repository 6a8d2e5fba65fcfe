"""Reports with long lists. Here every list counts as long, and a page names only one bus of each."""

import hashlib
import io
import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from apps.assessments.models import Assessment, LongLists
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import queue_assessment, queue_trial
from apps.studies.interference.summary import source_views
from tests.support import studies
from tests.support.cases import figure_4_1

STATES = [{"name": "Demo tälchen", "open": ["line 2"]}]  # it cuts off B, L and S


@pytest.fixture
def application(world):
    """An application whose report is stored in one piece."""
    world.attach(states=STATES)
    world.change(world.area, operate_level_pct=1.6)
    return world.assessed(figure_4_1(7))


@pytest.fixture
def assess_abridged(world, application, monkeypatch):
    def assess():
        for name, value in {"MOST_LEVELS": 0, "LISTED_AFFECTED": 1, "LISTED_CUT_OFF": 1}.items():
            monkeypatch.setattr(f"apps.assessments.abridging.{name}", value)
        queue_assessment(application, now=timezone.now())
        world.work()
        return latest_assessment(application)

    return assess


def test_nothing_of_the_report_is_lost(application, assess_abridged):
    whole = latest_assessment(application).report_of("ripple")
    assessment = assess_abridged()
    (levels,) = assessment.report_of("ripple").network
    assert (levels.situations, len(levels.affected), len(levels.states[0].cut_off)) == ([], 1, 1)
    assert assessment.whole_report_of("ripple") == whole


@pytest.mark.parametrize("role", ["engineer", "installer"])
def test_the_api_gives_the_same_bytes_and_their_hash(world, application, assess_abridged, role):
    first, second = latest_assessment(application), assess_abridged()
    Assessment.objects.filter(pk=second.pk).update(created_at=first.created_at, finished_at=first.finished_at)
    crm = world.api(getattr(world, role))
    whole, abridged = (crm.get(reverse("api-assessment-detail", args=[each.pk])) for each in (first, second))
    assert abridged.content == whole.content.replace(b'"id":%d,' % first.pk, b'"id":%d,' % second.pk)
    assert abridged["ETag"] == f'"{hashlib.sha256(abridged.content).hexdigest()[:32]}"'
    assert abridged["Content-Type"] == "application/json"
    assert (b'"least_pct"' in abridged.content and b'"buses"' in abridged.content) == (role == "engineer")


def test_the_downloads_are_whole(world, application, assess_abridged):
    client, address = world.client(world.engineer), application.get_absolute_url()

    def downloads():
        workbook = load_workbook(io.BytesIO(world.download(client, f"{address}buses.xlsx")))
        return json.loads(client.get(f"{address}report.json").content), [list(it.values) for it in workbook]

    whole = downloads()
    assess_abridged()
    assert downloads() == whole


def test_the_page_counts_all_buses_and_a_worker_draws_the_same_map(world, application, assess_abridged):
    client, address = world.client(world.engineer), application.get_absolute_url()
    affected_count = len(latest_assessment(application).report_of("ripple").network[0].affected)
    assert affected_count > 1
    whole = client.get(address).text
    assess_abridged()
    abridged = client.get(address).text
    for count in (f"Buses affected: {affected_count}", "Buses cut off: 3"):
        assert count in whole
        assert count in abridged
    assert f'hx-get="{address}map/0/"' in abridged
    client.get(f"{address}map/0/")
    world.work()
    drawn = client.get(f"{address}map/0/").text
    assert '"name":"Affected"' in drawn
    assert drawn in whole


def test_neither_the_page_nor_a_decision_reads_the_levels(world, application, assess_abridged):
    assessment = assess_abridged()
    with CaptureQueriesContext(connection) as queries:
        assert world.client(world.engineer).get(application.get_absolute_url()).status_code == 200
        world.decide(application, "rejected", reason="Demo reason")
    assert application.decisions.get().assessment == assessment
    assert not [each for each in queries if LongLists._meta.db_table in each["sql"]]


def test_the_same_levels_are_stored_once_and_those_of_a_trial_not_at_all(world, assess_abridged):
    assess_abridged()
    assessment = assess_abridged()
    variant = assessment.cases["ripple"] | {"installation": figure_4_1(14)["installation"]}
    trial = queue_trial(assessment, variant, user=world.engineer, now=timezone.now())
    world.work()
    assert LongLists.objects.count() == 1
    trial.refresh_from_db()
    assert trial.state == "done"
    assert world.client(world.engineer).get(reverse("trial", args=[trial.pk])).status_code == 200


def test_a_route_with_many_sections_is_shown_and_given_as_if_it_were_stored_whole(world, monkeypatch):
    sections = [studies.section(40 + 7 * (row % 23), km=0.02) for row in range(90)]
    application = world.assessed(study=studies.study(studies.overhead(*sections, fault=studies.fault(6))))
    client, address = world.client(world.engineer), application.get_absolute_url()

    def shown():
        assessment = latest_assessment(application)
        (result,) = assessment.results
        tables = [source_views(result.case, result.report, rows)[0].table for rows in (60, 40)]
        answer = world.api(world.engineer).get(reverse("api-assessment-detail", args=[assessment.pk])).json()
        workbook = load_workbook(
            io.BytesIO(world.download(client, reverse("section-table", args=[application.pk])))
        )
        return tables, answer["interference"], [list(sheet.values) for sheet in workbook]

    whole = shown()
    monkeypatch.setattr("apps.assessments.abridging.MOST_SECTIONS", 0)
    queue_assessment(application, now=timezone.now())
    world.work()
    assert len(latest_assessment(application).report_of("interference").curves.sources[0].table.at_km) == 60
    assert shown() == whole
    assert client.get(address).status_code == 200
