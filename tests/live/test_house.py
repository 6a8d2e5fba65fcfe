"""A house, from signing in to its letter, on a phone. `look` runs axe on each page."""

import re

import pytest
from playwright.sync_api import expect

from tests.live.people import PHONE, answer, choose, fill

pytestmark = pytest.mark.live

POWERS = {"Photovoltaics": "8,2", "Battery": "5", "Wallbox": "11000", "Heat pump": "3"}
TERMS_OF_THE_STANDARDS = re.compile(r"kvar|kVA|x″|cos|reactance|reactive|impedance|TOR|PNE|ripple")


def typed_values(page):
    """How many inputs on show take typing. Each of them must have been filled."""
    inputs = page.locator("main :is(input[type=text]:not([id*=device_type]), textarea):visible").all()
    assert all(each.input_value() for each in inputs)
    return len(inputs)


def describe_the_house(installer):
    page = installer.page
    address = {"Street": "Lindenweg 7", "Postcode": "3100", "Town": "Demo Town"}
    fill(page.locator("#customer"), {"Name": "Demo Family Huber", **address})
    for name, kw in POWERS.items():
        appliance = page.get_by_role("region", name=name)
        appliance.get_by_role("checkbox").check()
        appliance.get_by_role("textbox", name="kW").fill(kw)
        answer(appliance, "How is it connected?", "One phase" if name == "Heat pump" else "Three phases")
    answer(page.locator("#heat_pump"), "Which phase?", "I don't know")
    answer(page.locator("#photovoltaics"), "Filter circuits?", "No")
    answer(page.locator("#photovoltaics"), "Emissions?", "No")
    answer(page.locator("#battery"), "Emissions?", "No")
    choose(page, "Connection point", "vill")


def test_a_house_goes_from_sign_in_to_its_letter_on_a_phone(person):
    installer = person("installer", audit=True, viewport=PHONE)
    page = installer.page
    installer.press("New application")
    describe_the_house(installer)
    assert typed_values(page) == 4 + len(POWERS) + 1  # the customer, the powers and the point
    assert not TERMS_OF_THE_STANDARDS.search(page.locator("main").inner_text())

    installer.press("Continue")
    expect(page.locator("#faults li")).to_have_text([re.compile("Battery, Filter"), re.compile("write 11")])
    installer.look("house-faults")
    installer.follow("Battery, Filter")
    expect(page.locator("#id_battery-has_filter_0")).to_be_focused()
    answer(page.locator("#battery"), "Filter circuits?", "No")
    fill(page.locator("#wallbox"), {"Charging power": "11"})
    installer.press("Continue")

    installer.follow("Change Site")
    answer(page, "Where is the site?", "At another address")
    fill(page.locator("#site"), {"Street": "Am Anger 2", "Postcode": "3101", "Town": "Demo Village"})
    assert typed_values(page) <= 12
    installer.press("Continue")
    expect(page.locator(".answers")).to_contain_text("Am Anger 2")
    assert not TERMS_OF_THE_STANDARDS.search(page.locator("main").inner_text())
    installer.look("house-answers")
    installer.press("Submit application")
    reference = page.locator("#receipt strong").inner_text()
    expect(page.locator("#sent")).to_contain_text("8.2 kW on three phases")
    installer.look("house-receipt")
    application = page.locator("#to-application").get_attribute("href")

    # A finding's link reaches the question that it is about.
    page.goto(f"{application}revise/#at-installation-equipment-1-filter_kvar")
    expect(page.locator("#id_battery-has_filter_0")).to_be_focused()

    engineer = person("engineer", viewport=PHONE)
    engineer.page.goto(application)
    expect(engineer.page.locator("#verdict strong")).to_have_text("Pass")
    engineer.press("Approve…")
    engineer.press("Decide and send the letter")
    expect(engineer.page.locator("#decision")).to_be_visible()

    page.goto(application)
    letter = installer.letter_text("house")
    for words in (reference, "Demo Family Huber", "Am Anger 2", *POWERS):
        assert words in letter
    installer.look("house-approved")
