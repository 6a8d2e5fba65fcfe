"""People type in a real browser while the database is away."""

from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest
from playwright.sync_api import expect

from tests.live.visitor import Crm

pytestmark = pytest.mark.live

TEXT = "Phoned the installer about the reactors.\nThey send the <data sheet> on Monday."
PLAN = {"name": "plan.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}


@pytest.fixture(scope="module")
def application(instance):
    email = instance.logins["engineer"][0]
    printed = instance.run("manage", "token", email, "--name", "Demo", "--scopes", "read,write").stdout
    number = Crm(instance.url, printed.removesuffix("\n")).apply()
    return f"/applications/{number}/"


@contextmanager
def refusing_connections(database_url):
    address = urlsplit(database_url)
    name = address.path.lstrip("/")
    with psycopg.connect(address._replace(path="/postgres").geturl(), autocommit=True) as server:
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        server.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s", [name]
        )
        try:
            yield
        finally:
            server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


@contextmanager
def hiding_the_users(instance):
    """SQLite has no server to stop, but it raises the same error for a missing table."""
    instance.query("ALTER TABLE accounts_user RENAME TO hidden_user")
    try:
        yield
    finally:
        instance.query("ALTER TABLE hidden_user RENAME TO accounts_user")


@contextmanager
def outage(instance, someone):
    with refusing_connections(instance.database_url) if instance.database_url else hiding_the_users(instance):
        yield
    someone.complaints[:] = [each for each in someone.complaints if "503" not in each]


def test_a_note_is_shown_and_sent_again(instance, person, application):
    engineer = person("engineer", audit=True)
    page = engineer.page
    page.goto(application)
    page.locator("#step-note summary").click()
    page.get_by_label("Internal note").fill(TEXT)
    with outage(instance, engineer):
        page.locator("#note-form button").click()
        expect(page.get_by_role("heading", level=1)).to_have_text("Not saved")
        with page.expect_navigation():
            engineer.press("Send again")
        expect(page.locator("#typed p")).to_have_text(f"Internal note {TEXT}", use_inner_text=True)
        engineer.look("outage-note")
    engineer.press("Send again")
    expect(page.locator(".timeline").get_by_text("<data sheet> on Monday")).to_have_count(1)


def test_a_password_is_typed_again_and_noted_nowhere(instance, person):
    visitor, (email, password) = person(None, audit=True), instance.logins["installer"]
    page = visitor.page
    page.get_by_label("Email address").fill(email)
    page.get_by_label("Password").fill(password)
    with outage(instance, visitor):
        visitor.press("Sign in")
        expect(page.locator("#typed")).to_contain_text(email)
        assert password not in page.content()
        assert password not in page.evaluate("JSON.stringify(sessionStorage)")
        visitor.look("outage-password")
    page.get_by_label("Password").fill(password)
    visitor.press("Send again")
    expect(page.locator("form.account")).to_be_visible()


def test_an_attachment_is_chosen_again(instance, person, application):
    engineer = person("engineer", audit=True)
    page = engineer.page
    page.goto(application)
    page.locator("#step-attach summary").click()
    page.locator("#attach-form [type=file]").set_input_files(PLAN)
    with outage(instance, engineer):
        page.locator("#attach-form button").click()
        page.get_by_label("Choose “plan.pdf” again").set_input_files(PLAN)
        engineer.look("outage-file")
    engineer.press("Send again")
    expect(page.locator(".timeline").get_by_role("link", name="plan.pdf")).to_have_count(1)


def test_the_application_form_says_that_a_file_is_missing_and_is_kept_whole(instance, person):
    installer = person("installer")
    page = installer.page
    installer.name_the_parties("Demo Outage Site")
    with outage(instance, installer):
        page.locator("#files [type=file]").set_input_files(PLAN)
        expect(page.locator("#files")).to_contain_text("The file did not arrive. Choose it again.")
        expect(page.locator("#files [type=file]")).to_have_value("")
        expect(page.locator("#offline")).to_be_visible()
        installer.look("outage-upload")
        installer.press("Submit application")
        expect(page.locator("#typed")).to_contain_text("Demo Outage Site")
        installer.look("outage-application")
    installer.press("Send again")
    expect(page.locator("#site").get_by_label("Name").first).to_have_value("Demo Outage Site")
