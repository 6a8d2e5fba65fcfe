"""The API on the real server: the example client of the docs, the docs page, and schemathesis."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import requests
from playwright.sync_api import expect

from tests.live.instance import free_port, running, wait_for
from tests.live.people import fill
from tests.live.visitor import Crm, Visitor
from tests.support.receiver import receiving

pytestmark = pytest.mark.live

ROOT = Path(__file__).parents[2]
DIRECT = {**os.environ, "no_proxy": "127.0.0.1"}


@pytest.fixture(scope="module")
def instance(tmp_path_factory):
    settings = {"GRIDREVIEW_WEBHOOK_NETWORKS": "127.0.0.1", "GRIDREVIEW_API_CALLS_PER_MINUTE": "1000000"}
    with running(tmp_path_factory.mktemp("api"), **settings) as started:
        yield started


def test_the_example_client_gets_its_webhooks_and_its_letter(instance, person, tmp_path):
    administrator, installer, port = person("administrator"), person("installer"), free_port()
    administrator.follow("Webhooks")
    administrator.press("New target")
    fill(administrator.page, {"Address": f"http://127.0.0.1:{port}/"})
    administrator.look("webhook-target")
    administrator.press("Save")
    installer.follow("Demo Installer")
    installer.follow("API tokens")
    fill(installer.page, {"Name": "Demo CRM"})
    installer.page.get_by_label("write").check()
    installer.press("Make the token")
    installer.look("tokens")
    environment = DIRECT | {
        "GRIDREVIEW_URL": instance.url,
        "GRIDREVIEW_TOKEN": installer.page.locator("#key").inner_text(),
        "WEBHOOK_SECRET": administrator.page.locator("#targets code").text_content(),
    }
    command = [sys.executable, ROOT / "docs/example_client.py", str(port)]
    client = subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True)
    try:
        wait_for(lambda: len(instance.query("SELECT 1 FROM webhooks_delivery WHERE state = 'done'")) == 2)
        crm = Crm(instance.url, Visitor(instance, "engineer").token())
        crm.decide(1)
        heard = client.communicate(timeout=60)[0]
    finally:
        client.kill()
    assert sorted(re.findall(r"application\.(\w+)", heard)) == [
        "assessed",
        "decided",
        "letter_issued",
        "submitted",
    ]
    assert [path.read_bytes() for path in tmp_path.glob("GR-*.pdf")] == [crm.letter(1)]
    administrator.page.reload()
    administrator.look("webhooks")
    instance.query("UPDATE webhooks_target SET is_active = false")


def test_a_receiver_that_is_gone_is_shown_to_the_administrator(instance, person):
    administrator = person("administrator")
    with receiving(lambda request: (410, {}, b"")) as receiver:
        administrator.follow("Webhooks")
        administrator.press("New target")
        fill(administrator.page, {"Address": receiver.url})
        administrator.press("Save")
        Crm(instance.url, Visitor(instance, "engineer").token()).apply()
        wait_for(lambda: instance.query("SELECT 1 FROM webhooks_target WHERE gone_at IS NOT NULL"))
    administrator.page.reload()
    expect(administrator.page.locator("#targets")).to_contain_text("this address is gone")
    administrator.look("webhooks-gone")


def test_the_docs_page_needs_no_other_host(person):
    page = person(None).page
    page.goto("/api/v1/docs/")
    page.locator("#operations-applications-applications_create button").first.click()
    expect(page.locator("#operations-applications-applications_create")).to_contain_text("Demo Timber Ltd")


def test_schemathesis_finds_no_failure(instance, tmp_path):
    key = Visitor(instance, "engineer").token()
    crm = Crm(instance.url, key)
    crm.decide(crm.apply())
    command = [
        Path(sys.executable).with_name("schemathesis"),
        "--config-file",
        ROOT / "tests/schemathesis.toml",
        "run",
    ]
    options = [f"{instance.url}/api/v1/schema/?format=json", "--header", f"Authorization: Bearer {key}"]
    result = subprocess.run([*command, *options], cwd=tmp_path, env=DIRECT, capture_output=True, text=True)
    print(result.stdout, result.stderr)
    assert result.returncode == 0
    assert "Traceback" not in instance.log.read_text()


def test_a_cursor_from_before_a_restore_is_refused(instance, tmp_path):
    key = Visitor(instance, "engineer").token()

    def events(server, **query):
        headers = {"Authorization": f"Bearer {key}"}
        with requests.Session() as session:
            session.trust_env = False
            return session.get(f"{server.url}/api/v1/events/", params=query, headers=headers, timeout=30)

    Crm(instance.url, key).apply()
    before = events(instance).json()["cursor"]
    instance.run("backup", tmp_path / "backup.zip")
    assert events(instance, cursor=before).status_code == 200
    with running(tmp_path, tmp_path / "backup.zip") as restored:
        assert events(restored, cursor=before).json()["code"] == "stale_cursor"
        assert events(restored, cursor=events(restored).json()["cursor"]).status_code == 200
