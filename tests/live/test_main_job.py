"""From an application to its letter, in Chromium and with a real worker."""

import email
import email.policy
import os
import signal

import pytest
from playwright.sync_api import expect

from tests.live.instance import wait_for
from tests.live.people import add, fill

pytestmark = pytest.mark.live


def enter_figure_4_1(installer, site, detuning):
    tree = installer.start_application(site, "Industrial estate (20 kV)", "400")
    transformer = add(tree, "Transformer", {"Rated power": "400", "Short-circuit": "4,5", "Secondary": "0,4"})
    add(transformer, "Load", {"Full load": "400", "Lowest load": "100", "Power factor": "0,75"})
    bank = add(transformer, "Capacitor bank", {"Steps": "4 x 40", "Detuning": detuning})
    bank.get_by_label("Switching").select_option(label="One after another")
    return bank


def test_seven_percent_is_rejected_and_fourteen_approved(person, instance):
    installer, engineer = person("installer"), person("engineer")
    enter_figure_4_1(installer, "Sawmill, hall 2", "7")
    expect(installer.page.locator("#diagram")).to_contain_text("one after another")
    installer.look("form")

    # With the worker held, the page has to show progress first and then change by itself.
    worker = instance.freeze_workers()
    try:
        installer.page.get_by_role("button", name="Submit application").dblclick()
        expect(installer.page.locator("#pending")).to_contain_text("Waiting")
        installer.look("waiting")
        installer.page.evaluate("window.notReloaded = true")
    finally:
        os.killpg(worker, signal.SIGCONT)
    expect(installer.page.locator("#verdict")).to_contain_text("0.103")
    expect(installer.page.locator(".chart .main-svg").first).to_be_visible()
    assert installer.page.evaluate("window.notReloaded")

    engineer.page.reload()
    expect(engineer.page.locator("tr", has_text="Sawmill, hall 2")).to_have_count(1)
    engineer.follow("GR-")
    expect(engineer.page.locator("#verdict")).to_have_text(
        "Fail At 183.33 Hz the factor ε falls to 0.103, below the required 0.4."
    )
    factor = engineer.page.locator("[data-finding=impedance_factor]")
    for text in ("0.103", "limit 0.4", "TOR D3 V2.1 (2006), 3.2", "P1 100 kW", "C1 80 kvar"):
        expect(factor).to_contain_text(text)
    sweep = engineer.page.get_by_role("figure", name="Seen from the connection point")
    expect(sweep).to_contain_text("183.33 Hz")
    expect(sweep).to_contain_text("Limit 0.4")
    expect(engineer.page.get_by_role("figure", name="State by state").locator(".bars .point")).to_have_count(
        25
    )
    expect(engineer.page.get_by_role("figure", name="Detuning against")).to_contain_text("This plant")
    sweep.hover()
    expect(sweep.locator(".hoverlayer")).to_contain_text("Worst state")
    engineer.look("failing")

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
    installer.press("Submit application")
    expect(installer.page.locator("#verdict")).to_contain_text("Pass")

    engineer.follow("Applications")
    engineer.look("list")
    engineer.follow("GR-")
    expect(engineer.page.locator("#verdict")).to_contain_text("0.653")
    engineer.page.get_by_label("Approve", exact=True).check()
    engineer.press("Decide")
    expect(engineer.page.locator("#decision")).to_contain_text("Mailed to installer@demo.example")

    installer.page.reload()
    approval = installer.letter_text("approval")
    installer.look("approved")
    for text in ("Decision: Approved", "0.653", "at least 400 Ω", "Demo Timber & Sons", "Sägewerkstraße 12"):
        assert text in approval
    wait_for(lambda: len(instance.mails()) == 2)
    mail = email.message_from_bytes(instance.mails()[-1].read_bytes(), policy=email.policy.default)
    assert mail["Subject"].endswith("Approved")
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
    installer.press("Submit application")
    expect(installer.page.locator("h1")).to_have_text("<b>Quarry</b>")


def test_an_administrator_adds_an_area_and_a_point(person):
    administrator = person("administrator")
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


def test_a_remedy_becomes_the_condition_and_a_missed_measurement_opens_the_page(person):
    installer, engineer = person("installer"), person("engineer")
    enter_figure_4_1(installer, "Joinery", "7")
    installer.press("Submit application")
    expect(installer.page.locator("#verdict")).to_contain_text("Fail")

    engineer.page.goto(installer.page.url)
    engineer.page.locator("[data-remedy=detuning]").get_by_role(
        "button", name="Make this a condition"
    ).click()
    expect(engineer.page.locator("#changed-plant")).to_contain_text("With this change: Pass")
    expect(engineer.page.get_by_label("Approve with conditions")).to_be_checked()
    engineer.look("changed-plant")
    engineer.press("Decide")
    assert "Before commissioning: Detune C1 to 14 %." in engineer.letter_text("conditional")

    installer.page.reload()
    expect(installer.page.locator("#standing")).to_contain_text("Approved with conditions Detune C1 to 14 %.")
    expect(installer.page.locator("#findings")).not_to_contain_text("Fail")
    installer.look("approved-with-a-change")

    engineer.page.get_by_text("Record a measurement").click()
    fill(engineer.page, {"Measured value": "0,65"})
    engineer.press("Record it")
    expect(engineer.page.locator("#step-measure")).to_contain_text("Check the figure and its unit")
    engineer.look("doubted-measurement")
    engineer.page.get_by_label("this unusual value is right").check()
    engineer.press("Record it")
    expect(engineer.page.locator("#commissioning")).to_contain_text("Missed")
    installer.page.reload()
    expect(installer.page.locator("#standing")).to_contain_text("Measurement missed")
    installer.look("missed-measurement")
