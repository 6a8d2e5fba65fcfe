import os
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.live.instance import running
from tests.live.people import Person
from tests.support import needs


@pytest.fixture(scope="module", autouse=True)
def _quick_start():
    """Has each Python process that a test starts run quick_start/sitecustomize.py first."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).with_name("quick_start")), prepend=os.pathsep)
        yield


@pytest.fixture(scope="module")
def browser():
    chromium = needs.program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@pytest.fixture(scope="module")
def instance(tmp_path_factory):
    with running(tmp_path_factory.mktemp("instance")) as started:
        yield started


@pytest.fixture
def person(browser, instance):
    people = []

    def sign_in(role, **options):
        people.append(Person(browser, instance, role, **options))
        return people[-1]

    yield sign_in
    for each in people:
        each.page.context.close()
    assert [complaint for each in people for complaint in each.complaints] == []
