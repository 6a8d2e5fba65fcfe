"""A form that meets an outage is kept, and can be sent again once."""

import errno
import re
from contextlib import contextmanager

import pytest
from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile, TemporaryUploadedFile
from django.db import OperationalError
from django.db.backends.utils import CursorWrapper
from django.test import Client

from apps.applications.models import Application
from apps.core.kept_form import is_secret
from apps.pages.apply.drafts import DraftSlot
from tests.apps.support import at_once, form_values, posted

TEXT = 'Two lines,\r\n"quoted" & <script>alert(1)</script>'
TOKEN = "t" * 32
FIRST_WRITE = '(UPDATE|INSERT INTO) "applications_'


class Browser(Client):
    """Unlike the usual test client, it must pass the CSRF check."""

    def __init__(self, user=None):
        super().__init__(enforce_csrf_checks=True, raise_request_exception=False)
        if user:
            self.force_login(user)
        self.cookies["csrftoken"] = TOKEN

    def send(self, path, fields, **options):
        return self.post(path, {"csrfmiddlewaretoken": TOKEN, **fields}, **options)

    def send_again(self, page, **more):
        return self.post(page.wsgi_request.get_full_path(), form_values(page.text) | more)


@contextmanager
def outage(at=""):
    """The database fails at each statement that matches."""
    execute = CursorWrapper._execute

    def failing(cursor, sql, *more):
        if re.match(at, sql):
            raise OperationalError
        return execute(cursor, sql, *more)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(CursorWrapper, "_execute", failing)
        yield


@pytest.fixture
def application(world):
    return world.assessed()


@pytest.fixture
def note(application):
    return f"{application.get_absolute_url()}note/"


def notes(application):
    return application.events.filter(text__startswith="Two lines").count()


@pytest.fixture
def browser(world):
    return Browser(world.engineer)


@pytest.fixture
def kept(browser, note):
    with outage():
        return browser.send(note, {"text": TEXT})


@pytest.mark.parametrize("at", ["", 'SELECT .*"accounts_policy"', FIRST_WRITE])
def test_the_text_is_kept_and_arrives_when_sent_again(application, browser, note, at):
    with outage(at):
        page = browser.send(note, {"text": TEXT})
    assert page.status_code == 503
    assert "<h1>Not saved</h1>" in page.text
    assert "<script>alert" not in page.text
    assert "no-store" in page["Cache-Control"]
    assert form_values(page.text)["text"] == [TEXT]
    assert browser.send_again(page).status_code == 302
    assert notes(application) == 1


@pytest.mark.parametrize("at", ["", 'INSERT INTO "cache"', FIRST_WRITE])
def test_it_stays_kept_while_the_outage_lasts(application, browser, kept, at):
    with outage(at):
        page = browser.send_again(kept)
    assert "<h1>Not saved</h1>" in page.text
    assert browser.send_again(page).status_code == 302
    assert notes(application) == 1


def test_a_whole_application_is_kept_without_its_drafts_key(world):
    browser, key = Browser(world.installer), DraftSlot(world.installer, "once", None).key
    with outage():
        page = browser.send("/applications/new/", posted(world, key=key))
    assert key not in page.text
    assert form_values(page.text)["node"] == posted(world)["node"]
    browser.send_again(page)
    assert Application.objects.count() == 1


def test_sending_twice_warns_and_is_carried_out_only_when_confirmed(application, browser, kept):
    browser.send_again(kept)
    warning = browser.send_again(kept)
    assert "You have sent this before" in warning.text
    assert browser.send_again(warning).status_code == 409
    assert notes(application) == 1
    browser.send_again(warning, **{"resend-checked": "on"})
    assert notes(application) == 2


def test_a_double_click_is_carried_out_once(world, application, kept):
    browsers = [Browser(world.engineer) for _ in range(3)]
    answers = at_once(*[lambda each=each: each.send_again(kept).status_code for each in browsers])
    assert sorted(answers) == [302, 409, 409]
    assert notes(application) == 1


def test_a_browser_that_repeats_the_first_attempt_gets_the_warning(application, browser, note, kept):
    browser.send_again(kept)
    assert browser.send(note, {"text": TEXT}).status_code == 409
    assert browser.send(note, {"text": "Another text"}).status_code == 302
    assert notes(application) == 1


def test_a_form_that_was_refused_for_its_content_spends_no_ticket(browser, note):
    with outage():
        page = browser.send(note, {"text": ""})
    assert [browser.send_again(page).status_code for _ in range(2)] == [200, 200]


@pytest.mark.parametrize(("error", "status"), [(OperationalError, 503), (RuntimeError, 500)])
def test_a_failure_after_saving_asks_to_check_first(application, browser, note, monkeypatch, error, status):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(Application, "get_absolute_url", fail)
    page = browser.send(note, {"text": TEXT})
    assert notes(application) == 1
    assert page.status_code == status
    assert "<h1>Perhaps not saved</h1>" in page.text
    assert 'name="resend-checked" required' in page.text


def test_a_session_that_ended_meanwhile_loses_nothing(world, application, browser, kept):
    del browser.cookies["sessionid"]
    page = browser.send_again(kept)
    assert notes(application) == 0
    browser.force_login(world.engineer)
    browser.send_again(page)
    assert notes(application) == 1


@pytest.mark.parametrize(
    ("fields", "headers"),
    [({}, {}), ({"csrfmiddlewaretoken": "x" * 32}, {}), ({"csrfmiddlewaretoken": TOKEN}, {"Origin": "null"})],
)
def test_a_form_from_another_site_is_never_offered(browser, note, fields, headers):
    with outage():
        page = browser.post(note, {"text": "Planted", "resend-ticket": "0" * 32, **fields}, headers=headers)
    assert page.status_code in (403, 500)
    assert "Planted" not in page.text


def test_a_password_is_asked_for_again(world):
    browser = Browser()
    with outage():
        page = browser.send("/sign-in/", {"login": world.engineer.email, "password": "very secret"})
    assert "very secret" not in page.text
    assert '<input type="password" name="password"' in page.text
    assert browser.send_again(page, password="x")["Location"] == "/"


def test_every_secret_field_of_every_form_is_known_as_one(world):
    def family(form):
        return [form, *[each for child in form.__subclasses__() for each in family(child)]]

    world.client(None).get("/sign-in/")  # loads every view, and so every form
    names = {
        name
        for form in family(forms.BaseForm)
        for name, field in getattr(form, "base_fields", {}).items()
        if isinstance(field.widget, forms.PasswordInput)
        or field.widget.attrs.get("autocomplete") == "one-time-code"
    }
    assert {"oldpassword", "new_password", "code"} <= names
    assert [name for name in names if not is_secret(name)] == []


@pytest.mark.parametrize("method", ["__init__", "write", "seek"])
def test_a_full_disk_keeps_the_text_and_asks_for_the_file(
    application, browser, settings, monkeypatch, method
):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "full")

    def plan():
        return SimpleUploadedFile("plan.pdf", b"%PDF-1.7")

    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    with monkeypatch.context() as patch:
        patch.setattr(TemporaryUploadedFile, method, full)
        page = browser.send(f"{application.get_absolute_url()}attach/", {"file": plan(), "text": TEXT})
    assert page.status_code == 503
    assert "Choose “plan.pdf” again" in page.text
    assert form_values(page.text)["text"] == [TEXT]
    browser.send_again(page, file=plan())
    assert application.attachments.count() == 1


def test_htmx_and_the_api_get_no_such_page(world, browser, note):
    crm = world.api(world.engineer)
    with outage():
        part = browser.send(note, {"text": TEXT}, headers={"HX-Request": "true"})
        problem = crm.post("customers/", {"name": "Demo"})
    assert part.status_code == 503
    assert "Two lines" not in part.text
    assert problem.json()["code"] == "unavailable"


def test_a_session_that_cannot_be_saved_keeps_the_form_too(world):
    with outage('UPDATE "django_session"'):
        page = Browser().send("/sign-in/", {"login": world.engineer.email, "password": "x"})
    assert form_values(page.text)["login"] == [world.engineer.email]


def test_a_full_disk_keeps_the_text_when_no_temporary_file_can_be_made(browser, note, settings, monkeypatch):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "full")

    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 10
    monkeypatch.setattr("tempfile._mkstemp_inner", full)
    monkeypatch.setattr("tempfile.TemporaryFile", full)
    page = browser.send(note, {"file": SimpleUploadedFile("plan.pdf", b"%PDF-1.7"), "text": TEXT})
    assert page.status_code == 503
    assert form_values(page.text)["text"] == [TEXT]
