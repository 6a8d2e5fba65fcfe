"""Waiting for a worker in a browser: for an export, and for the levels in a large network."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.live.people import fill
from tests.support.networks import as_csv, random_tables

pytestmark = pytest.mark.live


def test_an_export_starts_by_itself_and_its_page_survives_a_reload(person):
    engineer = person("engineer")
    page = engineer.page
    with page.expect_download() as download:
        engineer.follow("CSV")
    assert "Reference" in Path(download.value.path()).read_text()
    page.reload()
    expect(page.get_by_role("status")).to_contain_text("The file is ready.")
    engineer.look("download")
    with page.expect_download():
        engineer.follow("Prepare it again")


def test_the_levels_and_a_buss_sweep_in_a_large_network_appear_by_themselves(person, tmp_path):
    engineer = person("engineer")
    page = engineer.page
    (tmp_path / "grid.csv").write_text(as_csv(random_tables(1, size=7000)))
    engineer.follow("Supply areas")
    page.locator("article", has_text="Demo Uplands").get_by_role("link", name="Import a network").click()
    page.get_by_label("Network file").set_input_files(tmp_path / "grid.csv")
    engineer.press("Import")
    page.get_by_role("combobox", name="Transmitter's bus").fill("0")
    engineer.press("Use this version")
    expect(page.get_by_role("figure", name="Network")).to_contain_text("Transmitter")
    page.goto(f"{page.url}bus/?id=1")
    fill(page, {"name of a new one": "Feeder end"})
    expect(page.get_by_role("figure", name="Impedance")).to_contain_text("Light load")
    expect(page.locator(".heading")).to_contain_text("Short-circuit power")
    engineer.press("Attach to this bus")  # with the name that was typed meanwhile
    expect(page.locator("#points")).to_contain_text("Feeder end")
