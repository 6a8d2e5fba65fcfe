"""From two uploaded routes to a letter."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.live.people import add, fill, upload
from tests.support.cases import finding, report_of
from tests.support.route_files import feature, geojson, projected, shape_zip
from tests.support.studies import diagram, fault, overhead, study, winding

pytestmark = pytest.mark.live

LINE, CABLE = (
    (np.array(route) * (1 / 73_600, 1 / 111_200) + (15.8, 48.7)).tolist()
    for route in (winding(22, 45, 1), winding(9, 90, 4, aside_m=60)[25:])
)


def test_two_routes_become_a_letter(person):
    fed = fault(None, 0.5, from_start=diagram((0, 11.6), (25, 2.5)), from_end=diagram((0, 5.1), (25, 20.8)))
    source = overhead(route=LINE, fault=fed, reduction={"earth_wire": 0.62})
    expected = report_of(study(source, target={"route": CABLE}, crs="EPSG:4326"))
    volts = round(finding(expected, "fault_emf_persons").value)
    installer, engineer = person("installer"), person("engineer")
    page = installer.page

    installer.name_the_parties("Demo telecom cable")
    page.get_by_label("A cable or pipeline near").check()
    target = page.locator("#target")
    target.get_by_label("Kind of line").select_option("telecom")
    upload(target, "cable.geojson", geojson(feature(projected(CABLE, 31287))))
    expect(target.get_by_role("alert")).to_contain_text("leaves open")
    expect(page.locator("#draft-status")).to_contain_text("Draft saved")
    page.reload()
    expect(target.get_by_role("alert")).to_contain_text("leaves open")
    installer.look("route-asked")
    target.get_by_label("Coordinates").select_option("EPSG:31287/1")
    expect(target.locator(".route-summary")).to_contain_text("km from 48.")

    line = add(page.locator("#sources .tree"), "Power line or railway", {"Frequency": "50"})
    line.get_by_label("Kind of line").select_option("overhead_line")
    line.get_by_label("Neutral").select_option("low_impedance")
    line.locator("summary").first.click()
    fill(line, {"Conductor height": "22"})
    upload(line, "line.zip", shape_zip(LINE, 25833))
    expect(line.locator(".route-summary")).to_contain_text("km from 48.")
    add(line, "Reduction factors", {}).get_by_label("Earth wire").first.select_option("al_st_185_300")
    diagrams = {
        "Fed from the route's start": "0; 11,6\n25; 2,5",
        "Fed from the route's end": "0; 5,1\n25; 20,8",
    }
    short = add(line, "Fault", diagrams)
    page.route("**/routes/target-route/", lambda _held_back: None, times=1)
    upload(target, "slow.geojson", geojson(feature(CABLE)))
    expect(target.locator(".route.htmx-request")).to_be_visible()
    installer.press("Submit application")
    expect(line.locator(".errorlist")).to_contain_text("required")
    expect(target.locator(".errorlist")).to_contain_text("Upload the route again")  # and not the old one
    upload(target, "cable.geojson", geojson(feature(CABLE)))
    expect(page.locator(".route-summary")).to_have_count(2)
    fill(short, {"Duration": "0,5"})
    installer.look("study-form")
    button, last_card = page.get_by_role("button", name="Submit application"), page.locator("#sending")
    assert button.bounding_box()["y"] > last_card.bounding_box()["y"]
    installer.submit()
    expect(page.locator("#verdict")).to_contain_text(f"gives {volts} V")

    engineer.follow("Applications")
    engineer.follow("GR-")
    expect(engineer.page.locator("#verdict strong")).to_have_text("Fail")
    engineer.page.locator("#source-1 > summary").click()
    expect(engineer.page.get_by_role("figure", name="Plan")).to_contain_text("Worst fault")
    expect(engineer.page.locator(".source .js-plotly-plot")).to_have_count(3)
    engineer.look("study")
    engineer.follow("Complete or change the study")
    normal = {"Current": "1", "Phase conductors": "7,75; 20\n14,25; 20\n11; 31"}
    add(engineer.page.locator("#sources section").first, "Normal operation", normal)
    engineer.press("Save")
    expect(engineer.page.locator("[data-finding=normal_emf]")).to_contain_text("Normal operation induces")
    engineer.page.get_by_role("radio", name="Reject").check()
    engineer.press("Decide")
    text = engineer.letter_text("study")
    for words in (
        f"gives {volts} V",
        "reduction factor of at most",
        "Worst fault",
        "ΣE V/kA",
        "Conductor height: 22",
    ):
        assert words in text


def test_answers_about_a_route_can_be_typed_while_it_is_read_and_a_lost_one_gives_no_route(person):
    installer = person("installer")
    page = installer.page
    page.goto("/applications/new/")
    page.get_by_label("A cable or pipeline near").check()
    target = page.locator("#target")
    upload(target, "cable.geojson", geojson(feature(CABLE)))
    other_end, gaps = target.get_by_label("from the other end"), target.get_by_label("Bridge gaps")
    other_end.check()
    expect(target.locator("[type=checkbox][name$=-reverse][checked]")).to_be_visible()

    target.get_by_label("EPSG code").fill("4326")
    with page.expect_response(lambda answer: "hx-retarget" in answer.headers):  # the reading has ended
        gaps.fill("12")
    page.keyboard.type("5")
    page.keyboard.press("Tab")
    expect(gaps).to_have_attribute("value", "125")
    expect(other_end).to_be_checked()

    page.route("**/routes/target-route/", lambda request: request.abort())
    other_end.uncheck()
    expect(page.locator("#offline")).to_be_visible()
    assert target.locator("[data-route-value]").input_value().startswith("file_")
    installer.complaints.clear()  # of the lost request
