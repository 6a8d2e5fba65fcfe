"""A network's file in the browser, and one that an earlier release stored."""

import base64
import json
import zipfile

import pytest
from playwright.sync_api import expect

from tests.engine.readers.networks.exports import COUPLER, LINE, TRAFO, export
from tests.live.instance import running
from tests.live.test_backup import STORED
from tests.live.visitor import Visitor

pytestmark = pytest.mark.live


def test_a_refused_file_lists_its_faults_and_a_doubtful_one_its_doubts(person, tmp_path):
    engineer = person("engineer")
    page = engineer.page

    def upload(data):
        (tmp_path / "grid.json").write_bytes(data)
        page.get_by_label("Network file").set_input_files(tmp_path / "grid.json")
        engineer.press("Import")

    engineer.follow("Supply areas")
    page.locator("article", has_text="Demo Uplands").get_by_role("link", name="Import a network").click()
    upload(export(f_hz=60, line=[{"from_bus": 1, "to_bus": 9, **LINE, "length_km": 0}]))
    expect(page.locator("#faults li")).to_have_count(3)
    engineer.look("network-faults")
    engineer.follow("Import another file")
    upload(export(trafo=[TRAFO | {"vk_percent": 0.12}], switch=[COUPLER | {"z_ohm": 1.5}], notes=[{"a": 1}]))
    expect(page.locator("#doubts li")).to_have_count(2)
    engineer.look("network-doubts")


def test_a_version_in_a_restored_backup_is_read_again(tmp_path):
    """Its file gets a slip of which its stored model and report know nothing."""
    with zipfile.ZipFile(STORED[0]) as whole, zipfile.ZipFile(tmp_path / "old.zip", "w") as changed:
        for name in whole.namelist():
            content = whole.read(name)
            if name == "networks.networkversion.jsonl":
                row = json.loads(content)
                slipped = base64.b64decode(row["content"]).replace(b"40000,12", b"40000,0.12")
                content = json.dumps(row | {"content": base64.b64encode(slipped).decode()})
            changed.writestr(name, content)
    with running(tmp_path, tmp_path / "old.zip") as instance:
        engineer = Visitor(instance, "engineer")
        assert "is read differently" in engineer.get(f"/areas/{row['area_id']}/network/").text
        assert "uk_pct: 0.12 is probably a slip" in engineer.get(f"/network-versions/{row['id']}/").text
