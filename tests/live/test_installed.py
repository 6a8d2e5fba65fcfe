"""What a package must carry. CI runs this against the installed wheel too."""

import re

import pytest

from tests.apps.support import pdf_text
from tests.live.visitor import Crm, Visitor

pytestmark = pytest.mark.live


def test_templates_static_files_catalogues_and_the_worker_are_all_there(instance):
    engineer = Visitor(instance, "engineer")
    crm = Crm(instance.url, engineer.token(), **{"Accept-Language": "de"})
    crm.decide(number := crm.apply())
    assert "Sehr geehrte Damen und Herren" in pdf_text(crm.letter(number))
    engineer.session.headers["Accept-Language"] = "cs"
    pages = engineer.get(f"/applications/{number}/").text + engineer.get("/api/v1/docs/").text
    assert ["Vyhovuje" in pages, "Odhlásit se" in pages] == [True, True]
    files = set(re.findall(r'"(/static/[^"]+)"', pages))
    assert len(files) >= 10
    assert all(engineer.get(each).content for each in files)
