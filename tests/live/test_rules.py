"""PNE 33 3430-6:2011, 3.2, example 1, from the operator's data to a remedy."""

import pytest
from playwright.sync_api import expect

from tests.live.people import add, fill
from tests.support.recordings import as_csv, week

pytestmark = pytest.mark.live


def test_the_power_station_fails_and_gets_its_blocking_circuit(person, tmp_path):
    engineer, installer = person("engineer"), person("installer")
    engineer.follow("Supply areas")
    uplands = engineer.page.locator("article", has_text="Demo Uplands")
    uplands.get_by_role("link", name="New connection point").click()
    fill(engineer.page, {"Name": "Power station", "Nominal voltage": "110"})
    add(
        engineer.page.locator("#feed-tree"),
        "Cable or line",
        {"Length": "20", "Resistance": "0,347", "Reactance": "0,4"},
    )
    state = add(engineer.page.locator("#abnormal-tree"), "Abnormal switching state", {"Name": "Detour"})
    add(state, "Cable or line", {"Length": "24", "Resistance": "0,347", "Reactance": "0,4"})
    engineer.look("feed")
    engineer.press("Save")

    readings = [
        [when, *(max(level, 1.8) if level > 1 else level for level in levels)] for when, *levels in week()
    ]
    (tmp_path / "week.csv").write_text(as_csv(readings, header="Time,L1,L2,L3"))
    uplands.locator("tr", has_text="Power station").get_by_role("link", name="Recordings").click()
    engineer.page.get_by_label("Recorder's file").set_input_files(tmp_path / "week.csv")
    engineer.look("upload")
    engineer.press("Read the file")
    expect(engineer.page.get_by_role("alert")).to_contain_text("volts or percent")
    engineer.page.get_by_label("Unit").select_option("percent")
    engineer.press("Read again")
    expect(engineer.page.locator("#minimum")).to_contain_text("1.800 %")
    expect(engineer.page.locator("#counted")).to_contain_text("840")
    expect(engineer.page.get_by_role("figure", name="Readings")).to_contain_text("Left out")
    engineer.look("recording")
    engineer.press("Use as the measured level")
    expect(uplands.locator("tr", has_text="Power station")).to_contain_text("1.8 %")

    tree = installer.start_application("Demo power station", "Power station (110 kV)", "140 000")
    for _ in range(2):
        unit = add(tree, "Transformer", {"Rated power": "70000", "Short-circuit": "8", "Secondary": "10,5"})
        add(unit, "Generator", {"Rated apparent": "70000", "Subtransient": "15"})
    installer.submit()
    drop = installer.page.locator("[data-finding=level_drop]")
    expect(installer.page.locator("#verdict")).to_contain_text("Fail")
    expect(drop).to_contain_text("28.9 %")
    expect(installer.page.locator("#remedy")).to_contain_text("blocking circuit")
    expect(installer.page.locator("#cause-chart")).to_contain_text("With the remedy")
    expect(drop).not_to_contain_text("Working")  # it holds the impedance of the feed
    installer.look("power-station")

    engineer.follow("Applications")
    engineer.follow("GR-")
    engineer.press("What if")
    fill(engineer.page.locator("#feed-tree"), {"Length": "1,7"})
    engineer.look("what-if")
    engineer.page.get_by_role("button", name="Compare").first.click()
    expect(engineer.page.locator("#changes")).to_contain_text("NW1: Length20 km→ 1.7 km")
    expect(engineer.page.locator("#pairs tr", has_text="Drop of the signal")).to_contain_text("3.34 %")
    expect(engineer.page.get_by_role("figure", name="Before and after")).to_contain_text("After")
    engineer.look("trial")
    engineer.follow("Back to the application")
    engineer.page.get_by_label("Reject").check()
    engineer.press("Decide")
    assert "Add a blocking circuit before G1." in engineer.letter_text("power-station")

    installer.page.locator("[data-remedy=blocking_circuit]").get_by_role("button").click()
    expect(installer.page.locator("#verdict strong")).to_have_text("Pass")
    expect(drop.locator(".badge")).to_have_text("Pass")
    expect(installer.page.locator("#findings .badge.fail")).to_have_count(0)
    expect(installer.page.locator(".diagram")).to_contain_text("B2 Blocking circuit")
    expect(installer.page.locator("#status")).to_have_text("In review")
    installer.look("revised")


def test_the_further_elements_can_be_entered(person):
    installer = person("installer")
    tree = installer.start_application("Demo foundry", "Industrial estate (20 kV)", "630")
    unit = add(tree, "Transformer", {"Rated power": "630", "Short-circuit": "6", "Secondary": "0,4"})
    unit.get_by_text("Further data").click()
    fill(unit, {"Clock number": "5"})
    unit.get_by_role("button", name="More…").click()
    add(
        unit,
        "Phase-to-phase load",
        {"Full load": "200", "Balancing capacitor": "115", "Balancing reactor": "115"},
    )
    add(unit, "Bank in µF and mH", {"Capacitors": "2 x 308", "Reactors": "2 x 1,53"}).get_by_label(
        "Connection"
    ).select_option("delta")
    add(unit, "Discharge lighting", {"Power": "12"}).get_by_label("Ballast").select_option("duo")
    add(unit, "Rectifier or drive", {"Full load": "40"})
    add(unit, "Active filter or SVC", {"Rated apparent": "30", "Corrected": "250; 350"})
    add(unit, "Measured impedance", {"Frequencies": "100; 700", "Resistance": "4; 5", "Reactance": "-2; 6"})
    add(installer.page.locator("#emissions-tree"), "Emission", {"Frequency": "185", "Current": "0,2"})
    installer.look("further-form")
    installer.submit()
    expect(installer.page.locator("[data-finding=impedance_factor]")).to_contain_text("decides")
    expect(installer.page.locator("[data-finding=disturbance_at_ripple] .badge")).to_have_text("Pass")
    installer.look("further")
