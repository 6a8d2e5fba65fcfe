"""Files that a worker prepares for one user."""

import io
import zipfile
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.accounts.models import Role, User
from apps.applications.models import Application
from apps.assessments.selectors import latest_assessment
from apps.customer_records import privacy
from apps.downloads import services
from apps.downloads.models import Chunk, Download
from apps.operations.backup import write_backup
from apps.operations.housekeeping import tidy
from tests.apps.support import form_values
from tests.support.listeners import overheard
from tests.support.studies import table_3_1

EXPORT = "/applications.csv"
TYPED = {"outcome": "rejected", "reason": "Demo <reason>", "internal_reason": "Demo secret"}


def file_of(client):
    return client.get(f"{Download.objects.latest('pk').get_absolute_url()}file/")


def test_the_page_waits_and_then_starts_the_download_once(world):
    reference, client = world.submit().reference, world.client(world.engineer)
    address = client.get(EXPORT).url
    assert "Waiting" in client.get(address).text
    assert file_of(client).status_code == 404
    world.work()
    assert "data-starts-by-itself" in client.get(address).text
    response = file_of(client)
    assert response["Content-Disposition"].endswith('.csv"')
    assert reference in response.getvalue().decode()
    assert "data-starts-by-itself" not in client.get(address).text
    assert world.messages == []


def test_a_file_of_many_chunks_arrives_whole(world, monkeypatch):
    client = world.client(world.engineer)
    whole = world.download(client, EXPORT)
    monkeypatch.setattr(services, "_CHUNK_BYTES", 50)
    assert world.download(client, EXPORT) == whole
    assert Chunk.objects.count() > 1
    assert int(file_of(client)["Content-Length"]) == len(whole)


@pytest.mark.parametrize(
    ("state", "attempts", "seconds", "job_count"),
    [
        ("queued", 0, 100, 1),
        ("running", 1, 0, 1),
        ("running", 1, 3, 2),
        ("done", 1, 0, 2),
        ("failed", 1, 0, 2),
    ],
)
def test_only_a_waiting_job_or_a_double_click_is_shared(world, state, attempts, seconds, job_count):
    client = world.client(world.engineer)
    address = client.get(EXPORT).url
    asked_at = timezone.now() - timedelta(seconds=seconds)
    Download.objects.update(state=state, attempts=attempts, created_at=asked_at)
    assert client.get(EXPORT).url == address
    assert len(world.messages) == job_count


def test_a_later_request_has_the_later_data(world):
    client = world.client(world.engineer)
    world.download(client, EXPORT)
    assert world.submit().reference in world.download(client, EXPORT).decode()


def test_a_colleague_cannot_fetch_it(world):
    world.download(world.client(world.engineer), EXPORT)
    assert file_of(world.client(world.second)).status_code == 404


def test_it_ends_with_the_role(world):
    client = world.client(world.engineer)
    world.download(client, EXPORT)
    User.objects.filter(pk=world.engineer.pk).update(role=Role.ADMINISTRATOR)
    assert file_of(client).status_code == 404


def test_it_ends_with_the_right_to_the_application(world):
    application, client = world.assessed(study=table_3_1()), world.client(world.installer)
    world.download(client, f"{application.get_absolute_url()}sections.xlsx")
    Application.objects.update(company=world.rival.company)
    assert file_of(client).status_code == 404


def test_after_an_hour_it_is_gone_and_its_bookmark_leads_to_the_export(world):
    client = world.client(world.engineer)
    address = client.get(EXPORT, {"q": "mill"}).url
    world.work()
    Download.objects.update(finished_at=timezone.now() - timedelta(minutes=61))
    assert file_of(client).status_code == 404
    assert f'href="{EXPORT}?q=mill"' in client.get(address).text
    tidy(now=timezone.now())
    assert not Chunk.objects.exists()


@pytest.mark.parametrize(
    "again", ["//demo.example/", "https://demo.example/", "javascript:1", "/\\demo.example"]
)
def test_the_page_links_to_no_other_site(world, again):
    assert "Prepare it again" not in world.client(world.engineer).get("/downloads/a/", {"again": again}).text


def test_a_failure_is_explained_and_can_be_tried_again(world, monkeypatch):
    client = world.client(world.engineer)
    address = client.get(EXPORT).url
    world.submit()
    monkeypatch.setattr("apps.pages.queue.export.MOST_ROWS", 0)
    world.work()
    page = client.get(address).text
    assert "Narrow the filters." in page
    assert f'<a href="{EXPORT}">Try again</a>' in page


def test_an_erasure_drops_finished_and_waiting_files(world):
    application, client = world.assessed(), world.client(world.engineer)
    world.step(world.installer, application, "withdraw")
    world.download(client, f"/customers/{application.installation.customer_id}/export/")
    client.get(EXPORT)
    client.get("/device-types/export.xlsx")
    later = timezone.now() + timedelta(days=40 * 365)
    privacy.erase(application.installation.customer, user=world.engineer, now=later)
    world.work()
    assert [each.file_name for each in Download.objects.all()] == ["device-types.xlsx"]
    assert Chunk.objects.count() == 1


def test_a_job_that_is_dropped_while_it_runs_stores_nothing(world, monkeypatch):
    def dropping(rows):
        services.drop_all_about([])
        return io.BytesIO(b"Demo Customer")

    monkeypatch.setattr("apps.pages.queue.export.csv_file", dropping)
    world.client(world.engineer).get(EXPORT)
    world.work()
    assert not Chunk.objects.exists()


def test_a_backup_holds_no_download(world):
    world.download(world.client(world.engineer), EXPORT)
    file = io.BytesIO()
    write_backup(file)
    assert [name for name in zipfile.ZipFile(file).namelist() if "download" in name] == []


def test_a_users_oldest_give_way(world, monkeypatch):
    monkeypatch.setattr(services, "MOST_KEPT", 2)
    client = world.client(world.engineer)
    addresses = [client.get(EXPORT, {"q": word}).url for word in "abc"]
    assert [client.get(each).status_code for each in addresses] == [404, 200, 200]


def test_an_export_counts_its_rows(world):
    world.submit()
    world.client(world.engineer).get("/applications.xlsx")
    with overheard() as heard:
        Download.objects.get().order.prepare(world.engineer)
    assert [(each.done, each.total) for each in heard.steps if each.total] == [(0, 2), (1, 2)]


def previewing(world, application, client):
    typed = TYPED | {"assessment_id": latest_assessment(application).pk}
    return client.post(f"{application.get_absolute_url()}preview/", typed).url


@pytest.mark.usefixtures("without_typesetting")
def test_a_preview_shows_what_was_typed_and_a_reload_keeps_it_in_the_form(world):
    application, client = world.assessed(), world.client(world.engineer)
    address = previewing(world, application, client)
    world.work()
    letter = file_of(client).getvalue().decode()
    assert "Demo &lt;reason&gt;" in letter
    assert "Demo secret" not in letter
    kept = form_values(client.get(address).text)
    assert {name: "".join(kept[name]).strip() for name in TYPED} == TYPED
    assert not application.decisions.exists()


def test_no_preview_is_drawn_of_an_assessment_that_has_become_stale(world):
    application, client = world.assessed(), world.client(world.engineer)
    address = previewing(world, application, client)
    world.change(world.point, short_circuit_mva=77)
    world.work()
    assert file_of(client).status_code == 404
    page = client.get(address).text
    assert "Run the assessment again before you decide." in page
    assert "Demo secret" in page


@pytest.mark.usefixtures("without_typesetting")
def test_a_proposal_has_its_preview(world):
    application = world.assessed()
    world.decide(application, reason="Demo reason", second_signature=True)
    letter = world.download(world.client(world.second), f"{application.get_absolute_url()}proposal.pdf")
    assert b"Demo second" in letter
