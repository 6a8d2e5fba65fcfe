"""Houses, from signing in to their letters."""

import re

import pytest
from playwright.sync_api import expect

from tests.live.people import PHONE, answer, choose, fill

pytestmark = pytest.mark.live

POWERS = {"Photovoltaics": "8,2", "Battery": "5", "Wallbox": "11000", "Heat pump": "3"}
TERMS_OF_THE_STANDARDS = re.compile(r"kvar|kVA|x″|cos|reactance|reactive|impedance|TOR|PNE|ripple")
ADD_THE_VILLAGE = """
from django.db import transaction
from django.utils import timezone
from apps.demo.grid import add_meadow

with transaction.atomic():
    add_meadow(timezone.now())
"""


def typed_values(page):
    """How many inputs on show take typing. Each that is not optional must have been filled."""
    optional = "[id*=device_type], [name*=export_limit]"
    inputs = page.locator(f"main :is(input[type=text]:not({optional}), textarea):visible").all()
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


def describe_a_solar_roof(installer, *, kw, point):
    """Goes on to the page with the answers."""
    page = installer.page
    page.goto("/")
    installer.press("New application")
    address = {"Street": point, "Postcode": "3101", "Town": "Demo Meadow"}
    fill(page.locator("#customer"), {"Name": f"Demo Family at {point}", **address})
    roof = page.locator("#photovoltaics")
    roof.get_by_role("checkbox").check()
    roof.get_by_role("textbox", name="kW").fill(kw)
    answer(roof, "How is it connected?", "Three phases")
    answer(roof, "Filter circuits?", "No")
    answer(roof, "Emissions?", "No")
    choose(page, "Connection point", point)
    installer.press("Continue")


def room_for_feed_in_kw(page):
    return float(re.search(r"Feed-in: Up to ([\d.]+)\skW", page.locator("#room").text_content())[1])


def test_a_house_gets_an_export_limit_and_leaves_less_for_its_neighbour(instance, person):
    instance.run("manage", "shell", "--command", ADD_THE_VILLAGE)
    installer, engineer = person("installer"), person("engineer")
    describe_a_solar_roof(installer, kw="8", point="Brook Lane 14")
    installer.submit()
    expect(installer.page.locator("#verdict strong")).to_have_text("Pass")
    neighbour = installer.page.url
    neighbours_kw = room_for_feed_in_kw(installer.page)

    describe_a_solar_roof(installer, kw="25", point="Brook Lane 16")
    installer.press("See the likely result first")
    offer = installer.page.locator("[data-remedy=export_limit]")
    expect(offer).to_be_visible()
    limit_kw = room_for_feed_in_kw(installer.page)
    assert 0 < limit_kw < 25
    expect(offer).to_contain_text(f"{limit_kw:g} kW")
    installer.look("house-does-not-fit")
    offer.get_by_role("button", name="Put it into the form").click()
    expect(installer.page.locator(".answers")).to_contain_text(f"{limit_kw:g} kW")
    expect(installer.page.locator("#precheck .verdict > strong")).to_have_text("Pass")
    installer.submit()

    page = engineer.page
    page.goto(installer.page.url)
    expect(page.locator("#verdict strong")).to_have_text("Pass")
    engineer.follow("Hosting capacity in the area")
    engineer.press("Calculate")
    house_on_the_map = page.locator("#points tr", has_text="Brook Lane 16 ").locator("td.number").first
    expect(house_on_the_map).to_have_text(f"{limit_kw:g}")
    expect(page.get_by_role("figure", name="Feed-in")).to_contain_text("Connection point")
    engineer.look("hosting-map")
    the_map = page.url

    page.goto(installer.page.url)
    engineer.press("Approve…")
    engineer.press("Decide and send the letter")
    letter = engineer.letter_text("house-export-limit")
    assert f"fed into the grid at or below {limit_kw:g} kW" in letter

    page.goto(neighbour)
    expect(page.locator("#stale")).to_be_visible()
    engineer.press("Assess again")
    expect(page.locator("#verdict strong")).to_have_text("Fail")
    assert room_for_feed_in_kw(page) < neighbours_kw - limit_kw

    page.goto(the_map)
    expect(page.locator("#outdated")).to_contain_text("The approved installations have changed.")
    engineer.press("Calculate again")
    expect(house_on_the_map).to_have_text(re.compile(r"^0(\.\d+)?$"))
