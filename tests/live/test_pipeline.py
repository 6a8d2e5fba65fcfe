"""A failing pipeline, from its route files through a remedy to its letter."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.live.people import add, fill, upload
from tests.support.cases import finding, report_of
from tests.support.route_files import feature, geojson, kml
from tests.support.studies import MAST, fault, overhead, pipeline, study

pytestmark = pytest.mark.live

# The pipe comes from the north, follows the line for 6 km at 80 m, and leaves it again.
LINE, PIPE = (
    (np.array(metres) * (1 / 73_600, 1 / 111_200) + (15.8, 48.7)).tolist()
    for metres in ([[0, 0], [12_000, 0]], [[2500, 1500], [3000, 80], [9000, 80], [9500, 900]])
)
LIMITS = {"fault_limit_v": "1000", "normal_limit_v": "60", "corrosion_limit_v": "15"}


def expected_report():
    source = overhead(route=LINE, fault=fault(6), normal={"current_ka": 0.4, "phases_m": MAST})
    return report_of(study(source, target=pipeline(joints_km=[0.5], target={"route": PIPE}), crs="EPSG:4326"))


def apply(installer):
    page = installer.page
    installer.name_the_parties("Demo gas pipeline")
    page.get_by_label("A cable or pipeline near").check()
    target = page.locator("#target")
    target.get_by_label("Kind of line").select_option("pipeline")
    upload(target, "pipe.kml", kml(PIPE))
    expect(target.locator(".route-summary")).to_contain_text("km from 48.")
    pipe = page.locator("#at-target-pipe")
    fill(pipe, {"Outer diameter": "600", "coating resistance": "100000", "Insulating joints": "0,5"})
    pipe.get_by_label("At its start").select_option("insulated")
    pipe.get_by_label("At its end").select_option("insulated")

    line = add(page.locator("#sources .tree"), "Power line or railway", {"Frequency": "50"})
    line.get_by_label("Kind of line").select_option("overhead_line")
    line.get_by_label("Neutral").select_option("low_impedance")
    upload(line, "line.geojson", geojson(feature(LINE)))
    expect(line.locator(".route-summary")).to_contain_text("km from 48.")
    add(line, "Fault", {"Duration": "0,2", "Current": "6"})
    add(line, "Normal operation", {"Current": "0,4", "Phase conductors": "7,75; 20\n14,25; 20\n11; 31"})
    installer.look("pipeline-form")
    installer.submit()


def test_a_failing_pipeline_is_approved_with_earthing_points(person):
    expected = expected_report()
    volts = round(finding(expected, "pipe_fault_voltage").value)
    new_earths_km = next(each.at_km for each in expected.protection if each.kind == "earthing_points")
    installer, engineer = person("installer"), person("engineer")
    page = engineer.page

    apply(installer)
    expect(installer.page.locator("#verdict strong")).to_have_text("Needs judgement")

    engineer.follow("Applications")
    engineer.follow("GR-")
    chart = page.locator("#cause-chart")
    expect(chart).to_contain_text("No limit has been set")
    engineer.follow("Complete or change the study")
    for name, limit in LIMITS.items():
        page.locator(f"[name=limits-{name}]").fill(limit)
    engineer.press("Save")
    expect(page.locator("#verdict strong")).to_have_text("Fail")
    expect(page.locator("#remedy")).to_have_attribute("data-remedy", "earthing_points")
    for words in (f"{volts} V at km", "Limit 1000 V", "With earthing points", "New earthing point"):
        expect(chart).to_contain_text(words)
    page.locator("#voltage-to-soil > summary").click()
    expect(page.get_by_role("figure", name="in normal operation")).to_contain_text("Corrosion limit 15 V")
    expect(page.locator(".joints")).to_contain_text("0.5")
    page.locator("#source-1 > summary").click()
    expect(page.get_by_role("figure", name="Plan")).to_contain_text("Worst place")
    engineer.look("pipeline")

    engineer.press("Approve with this remedy")
    expect(page.locator("#changed-plant .badge.pass")).to_be_visible()
    page.get_by_role("radio", name="Approve with conditions").check()
    engineer.press("Decide")
    conditions, annex = engineer.letter_text("pipeline").split("Annex to GR-")
    for words in (
        "Decision: Approved with conditions",
        "In a fault, it could be dangerous to touch the pipeline.",
        f"{volts} V",
        "the operator's own settings",
        "DC decoupler",
        "both sides",
        *(f"km {km:g}" for km in new_earths_km),
    ):
        assert words in conditions
    for words in ("Voltage to soil in a fault", "Corrosion limit 15 V", "Earthing point", "Worst place"):
        assert words in annex
