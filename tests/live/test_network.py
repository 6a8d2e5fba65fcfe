"""From an imported network to the buses that an application affects."""

import re

import pandapower
import pytest
from pandapower.networks import mv_oberrhein
from playwright.sync_api import expect

from tests.live.people import add, fill

pytestmark = [pytest.mark.live, pytest.mark.filterwarnings("ignore::DeprecationWarning")]


def test_an_application_at_a_bus_shows_the_buses_affected(person, tmp_path):
    engineer, installer = person("engineer"), person("installer")
    page = engineer.page
    pandapower.to_json(mv_oberrhein(include_substations=True), str(tmp_path / "grid.json"))
    engineer.follow("Supply areas")
    page.locator("article", has_text="Demo Uplands").get_by_role("link", name="Import a network").click()
    page.get_by_label("Network file").set_input_files(tmp_path / "grid.json")
    engineer.press("Import")
    expect(page.locator("#report")).to_contain_text("bus 320")
    transmitter = page.get_by_role("combobox", name="Transmitter's bus")
    transmitter.click()
    expect(page.get_by_role("listbox").get_by_role("option").first).to_contain_text("lower busbar")
    transmitter.fill("39")
    expect(page.get_by_role("listbox").get_by_role("option").first).to_contain_text("(39)")
    transmitter.press("ArrowDown")
    transmitter.press("Enter")
    expect(transmitter).to_have_value(re.compile(r".+ \(39\)"))
    fill(page.locator("#states"), {"Name": "Line 70 out", "Switched off": "line 70", "Switched on": "line 0"})
    engineer.look("network-report")
    engineer.press("Use this version")
    expect(page.locator("#levels")).to_contain_text("serves 126 buses, at 1.9 to")
    expect(page.get_by_role("figure", name="Network")).to_contain_text("Transmitter")
    expect(page.locator("#levels.review")).to_contain_text("194 of 320 buses are not served")
    expect(page.get_by_role("figure", name="Network")).to_contain_text("Not served (194)")
    expect(page.locator("#states")).to_contain_text("Buses cut off")
    expect(page.locator("#states")).to_contain_text("These entries change nothing: line 0")
    engineer.look("network")
    page.locator("aside").get_by_role("combobox", name="Bus").fill("36")
    page.locator("aside").get_by_role("option").filter(has_text="(36)").click()
    engineer.press("Show the bus")
    expect(page.get_by_role("figure", name="Impedance")).to_contain_text("Light load")
    fill(page, {"name of a new one": "Feeder end"})
    engineer.look("bus")
    engineer.press("Attach to this bus")
    expect(page.locator("#points")).to_contain_text("Feeder end: Bus 36 (36)")

    tree = installer.start_application("Demo mill", "Feeder end (20 kV)", "4000")
    add(tree, "Capacitor bank", {"Steps": "3 x 800", "Detuning": "5,67"})
    installer.submit()
    expect(installer.page.locator("[data-finding=network_lowest_level] .badge")).to_have_text("Fail")
    expect(installer.page.locator(".network-levels")).to_have_count(0)

    engineer.follow("Applications")
    engineer.follow("GR-")
    expect(page.locator(".network-levels table")).to_contain_text("Bus 36 (36)")
    expect(page.get_by_role("figure", name="Network", exact=True)).to_contain_text("Affected")
    expect(page.get_by_role("figure", name="Lowest level")).to_contain_text("Without the installation")
    engineer.look("network-assessment")
