"""From an application to its letter, in Chromium and with a real worker."""

import email
import email.policy
import os
import re
import signal

import pytest
from playwright.sync_api import expect

from tests.apps.api.bodies import ADDRESS
from tests.live.people import LAPTOP, PHONE, add, fill
from tests.live.visitor import Crm, Visitor
from tests.support.cases import figure_4_1

pytestmark = pytest.mark.live

FIRST_SCREEN = ("#status", "#cause", "#remedy", "#cause-chart .chart", "#next-step")  # in their order
DECIDED_SCREEN = ("#standing", "#decision", "#next-step")


def enter_figure_4_1(installer, site, detuning):
    tree = installer.start_application(site, "Industrial estate (20 kV)", "400")
    transformer = add(tree, "Transformer", {"Rated power": "400", "Short-circuit": "4,5", "Secondary": "0,4"})
    add(transformer, "Load", {"Full load": "400", "Lowest load": "100", "Power factor": "0,75"})
    bank = add(transformer, "Capacitor bank", {"Steps": "4 x 40", "Detuning": detuning})
    bank.get_by_label("Switching").select_option(label="One after another")
    return bank


def application_for(instance, site, detuning):
    """The address of a new application for figure 4-1. The API is far quicker than the form."""
    crm = Crm(instance.url, Visitor(instance, "installer").token())
    point = next(each for each in crm("connection-points/")["results"] if each["name"] == "Industrial estate")
    body = {
        "customer": ADDRESS,
        "installation": {**ADDRESS, "name": site},
        "connection_point_id": point["id"],
        "description": figure_4_1(detuning)["installation"],
    }
    return f"/applications/{crm('applications/', body)['id']}/"


def boxes_of(page, *selectors):
    """Where each element lies on the page, wherever that is scrolled to."""
    page.evaluate("scrollTo(0, 0)")
    return {selector: page.locator(selector).bounding_box() for selector in selectors}


def beyond_the_first_screen(page, *selectors):
    size = page.viewport_size
    return [
        selector
        for selector, box in boxes_of(page, *selectors).items()
        if box["y"] + box["height"] > size["height"] or box["x"] + box["width"] > size["width"]
    ]


def test_seven_percent_is_rejected_and_fourteen_approved(person, instance):
    installer, engineer = person("installer"), person("engineer")
    enter_figure_4_1(installer, "Sawmill, hall 2", "7")
    expect(installer.page.locator("#diagram")).to_contain_text("one after another")
    installer.look("form")

    # With the worker held, the page has to show progress first and then change by itself.
    worker = instance.freeze_workers()
    try:
        installer.page.get_by_role("button", name="Submit application").dblclick()
        installer.page.locator("#to-application").click()
        expect(installer.page.locator("#pending")).to_contain_text("Waiting")
        installer.page.evaluate("window.notReloaded = true")
    finally:
        os.killpg(worker, signal.SIGCONT)
    expect(installer.page.locator("#verdict")).to_contain_text("0.103")
    expect(installer.page.locator(".chart .main-svg").first).to_be_visible()
    assert installer.page.evaluate("window.notReloaded")

    engineer.page.reload()
    expect(engineer.page.locator("tr", has_text="Sawmill, hall 2")).to_have_count(1)
    engineer.follow("GR-")
    expect(engineer.page.locator("#verdict")).to_contain_text(
        "At 183.33 Hz the factor ε falls to 0.103, below the required 0.4."
    )
    factor = engineer.page.locator("[data-finding=impedance_factor]")
    for text in ("0.103", "limit 0.4", "TOR D3 V2.1 (2006), 3.2", "P1 100 kW", "C1 80 kvar"):
        expect(factor).to_contain_text(text)
    engineer.page.locator("#other-charts > summary").click()
    sweep = engineer.page.get_by_role("figure", name="Seen from the connection point")
    expect(sweep).to_contain_text("183.33 Hz")
    expect(sweep).to_contain_text("Limit 0.4")
    expect(engineer.page.get_by_role("figure", name="State by state").locator(".bars .point")).to_have_count(
        25
    )
    expect(engineer.page.get_by_role("figure", name="Detuning against")).to_contain_text("This plant")
    sweep.hover()
    expect(sweep.locator(".hoverlayer")).to_contain_text("Worst state")

    engineer.page.get_by_label("Approve", exact=True).check()
    engineer.press("Decide")
    expect(engineer.page.locator("#decide")).to_contain_text("This goes against the verdict")
    engineer.page.get_by_label("Reject").check()
    engineer.press("Decide")
    rejection = engineer.letter_text("rejection")
    assert "Decision: Rejected" in rejection
    assert "0.103" in rejection

    installer.press("Copy to a new application")
    fill(installer.page, {"Detuning": "14"})
    installer.submit()
    expect(installer.page.locator("#verdict")).to_contain_text("Pass")

    engineer.page.reload()
    engineer.press("Next case")
    expect(engineer.page.locator("#verdict")).to_contain_text("0.653")
    engineer.press("Approve…")
    expect(engineer.page.get_by_label("Approve", exact=True)).to_be_checked()
    engineer.press("Decide")
    expect(engineer.page.locator("#decision")).to_contain_text("Not mailed to installer@demo.example")

    installer.page.reload()
    approval = installer.letter_text("approval")
    for text in ("Decision: Approved", "0.653", "at least 400 Ω", "Demo Timber & Sons", "Sägewerkstraße 12"):
        assert text in approval
    mails = [
        email.message_from_bytes(each.read_bytes(), policy=email.policy.default) for each in instance.mails()
    ]
    (mail,) = [each for each in mails if each["Subject"].endswith("Approved")]
    assert next(mail.iter_attachments()).get_content().startswith(b"%PDF")


def test_an_error_appears_at_its_field_and_loses_nothing(person):
    installer = person("installer")
    bank = enter_figure_4_1(installer, "<b>Quarry</b>", "0,07")
    spare = add(installer.page.locator("#equipment .tree"), "Motor", {"Rated": "5"})
    expect(installer.page.locator("#diagram")).to_contain_text("M1")
    spare.get_by_role("button", name="Remove").click()
    expect(installer.page.locator("#diagram")).not_to_contain_text("M1")
    bank.get_by_label("Steps").press("Enter")
    installer.press("Submit application")

    detuning = installer.page.get_by_label("Detuning")
    expect(detuning).to_be_focused()
    expect(detuning).to_have_value("0,07")
    expect(installer.page.locator(".field", has=detuning)).to_contain_text("If 7 % is meant, write 7.")
    expect(installer.page.get_by_label("Steps")).to_have_value("4 x 40")
    installer.look("form-error")
    detuning.fill("14")
    installer.submit()
    expect(installer.page.locator("h1")).to_have_text("<b>Quarry</b>")


def test_an_administrator_adds_an_area_and_a_point(person):
    administrator = person("administrator")
    administrator.follow("Supply areas")
    administrator.press("New supply area")
    fill(administrator.page, {"Name": "North", "Ripple frequencies": "216,67; 283,33"})
    administrator.page.get_by_label("Rulebook").select_option("tor-d3")
    override = add(
        administrator.page.locator("#overrides-tree"),
        "Override of a limit",
        {"Value": "0,5", "Reason": "Few loads."},
    )
    override.get_by_label("Limit").select_option("impedance_factor_mv")
    administrator.look("area")
    administrator.press("Save")
    north = administrator.page.locator("article", has_text="North")
    expect(north).to_contain_text("216.67; 283.33 Hz")
    north.get_by_role("link", name="New connection point").click()
    fill(administrator.page, {"Name": "Harbour", "Nominal voltage": "10"})
    administrator.look("point")
    administrator.press("Save")
    expect(north).to_contain_text("Harbour")
    administrator.look("areas")
    for name in ("Users", "Letterhead", "Rules"):
        administrator.follow(name)
        administrator.look(name.lower())


def test_a_case_opens_on_its_answer_and_then_on_its_decision(person, instance):
    address = application_for(instance, "Joinery", 7)
    engineer, installer = person("engineer", audit=True), person("installer", locale="de-DE", audit=True)
    page = engineer.page
    page.goto(address)
    expect(page.locator("#cause")).to_have_text("The 160 kvar bank absorbs the ripple signal.")
    expect(page.locator("#remedy .order")).to_contain_text("4 × 40 kvar, 14 % reactors, capacitors rated for")
    expect(page.locator("#cause-chart")).to_contain_text("Limit 0.4")
    expect(page.locator("#cause-chart")).to_contain_text("With the remedy")
    assert beyond_the_first_screen(page, *FIRST_SCREEN) == []
    engineer.look("failing")

    # German is longer, and a remedy that is not on offer adds a message above all else.
    installer.page.goto(address)
    installer.page.locator("#remedy form").evaluate(
        "form => form.action = form.action.replace('detuning', 'none')"
    )
    installer.page.locator("#remedy button").click()
    expect(installer.page.locator("main > .notice[role=status]")).to_be_visible()
    expect(installer.page.locator("#cause-chart")).to_contain_text("Grenzwert")
    assert beyond_the_first_screen(installer.page, *FIRST_SCREEN) == []
    installer.page.set_viewport_size(PHONE)
    tops = [box["y"] for box in boxes_of(installer.page, *FIRST_SCREEN).values()]
    assert tops == sorted(tops)
    installer.page.set_viewport_size(LAPTOP)

    engineer.follow("Ask the installer…")
    expect(page.get_by_label("What is missing")).to_be_focused()
    expect(page.get_by_label("What is missing")).to_have_value(re.compile("Can you build it that way"))

    engineer.press("Approve with this remedy…")
    expect(page.locator("#changed-plant")).to_contain_text("With this change: Pass")
    expect(page.get_by_label("Approve with conditions")).to_be_checked()
    engineer.press("Decide")
    assert "14 % reactors" in engineer.letter_text("conditional")
    assert beyond_the_first_screen(page, *DECIDED_SCREEN) == []

    installer.page.reload()
    expect(installer.page.locator("#standing strong")).to_have_text("Mit Auflagen genehmigt")
    expect(installer.page.locator("#decision")).to_contain_text("4 × 40 kvar")
    expect(installer.page.locator(".fail:visible")).to_have_count(0)
    assert beyond_the_first_screen(installer.page, *DECIDED_SCREEN) == []
    installer.look("approved-with-a-change")

    engineer.page.locator("#commissioning").get_by_text("Record a measurement").click()
    fill(engineer.page, {"Measured value": "0,65"})
    engineer.press("Record it")
    expect(engineer.page.locator("#step-measure")).to_contain_text("Check the figure and its unit")
    engineer.page.get_by_label("this unusual value is right").check()
    engineer.press("Record it")
    expect(engineer.page.locator("#commissioning")).to_contain_text("Missed")
    installer.page.reload()
    expect(installer.page.locator("#standing")).to_have_class("verdict fail")
