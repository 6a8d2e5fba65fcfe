"""A plant that holds only as rated, from the form to its letter."""

import pytest
from playwright.sync_api import expect

from tests.live.people import add, fill

pytestmark = pytest.mark.live

WARNING = "holds as rated, but not within the tolerances"


def test_a_narrow_plant_is_warned_of_and_the_area_can_leave_it_to_an_engineer(person):
    engineer, installer = person("engineer"), person("installer")
    tree = installer.start_application("Demo joinery", "Industrial estate (20 kV)", "400")
    unit = add(tree, "Transformer", {"Rated power": "400", "Short-circuit": "4,5", "Secondary": "0,4"})
    add(unit, "Load", {"Full load": "300", "Power factor": "0,85"})
    bank = add(unit, "Capacitor bank", {"Steps": "3 x 25", "Detuning p": "9"})
    bank.get_by_text("Further data").click()
    fill(bank, {"Quality factor": "400"})
    installer.submit()
    expect(installer.page.locator("#verdict strong")).to_have_text("Pass")
    expect(installer.page.get_by_role("alert").filter(has_text=WARNING)).to_be_visible()
    expect(installer.page.locator("[data-finding=plausibility]")).to_contain_text("400 (usual: 30)")
    installer.look("tolerance-warning")

    administrator = person("administrator")
    administrator.follow("Supply areas")
    area = administrator.page.locator("article", has_text="Industrial estate")
    area.get_by_role("link", name="Edit area").click()
    administrator.page.get_by_label("Tolerances need review").check()
    administrator.look("tolerance-setting")
    administrator.press("Save")

    engineer.follow("Applications")
    engineer.follow("GR-")
    engineer.press("Assess again")
    expect(engineer.page.locator("#verdict strong")).to_have_text("Needs judgement")
    expect(engineer.page.locator("#verdict")).to_contain_text(WARNING)
    engineer.look("tolerance-review")

    engineer.page.get_by_label("Approve", exact=True).check()
    engineer.page.get_by_label("Reasons in the letter").fill("The maker confirms a tolerance of 2 %.")
    engineer.press("Decide")
    letter = engineer.letter_text("tolerance")
    assert WARNING in letter
    assert "With capacitors at 95 % and reactors at 97 % of their ratings" in letter
    assert "Quality factor of C1: 400 (usual: 30)" in letter
