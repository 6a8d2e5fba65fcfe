"""People at a real browser."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

expect.set_options(timeout=30_000)

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
# These rules take long, and what they find is never serious.
_MINOR_RULES = ("region", "heading-order", "landmark-unique", "landmark-one-main", "page-has-heading-one")
AXE_OPTIONS = {
    "resultTypes": ["violations"],
    "preload": False,
    "rules": {name: {"enabled": False} for name in _MINOR_RULES},
}


class Person:
    """Signed in with a demo login. Notes every script error, CSP violation and request to another host."""

    def __init__(self, browser, instance, role, locale="en-GB", audit=False, viewport=LAPTOP):
        self.audit = audit or bool(os.environ.get("SCREENSHOTS"))  # axe takes seconds on a page
        self.url, self.complaints = instance.url, []
        context = browser.new_context(viewport=viewport, base_url=instance.url, locale=locale)
        self.page = page = context.new_page()
        page.on("console", self._note)
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on(
            "request",
            lambda r: r.url.startswith((self.url, "data:", "blob:")) or self.complaints.append(r.url),
        )
        page.goto("/")
        if role:
            self.sign_in(*instance.logins[role])

    def _note(self, message):
        # htmx logs each request that gives way to a newer one, or to the next page.
        if message.type == "error" and not message.text.startswith(("htmx:sendAbort", "htmx:afterRequest")):
            self.complaints.append(f"{message.text} ({message.location['url']})")

    def sign_in(self, email, password):
        self.page.locator("[name=login]").fill(email)
        self.page.locator("[name=password]").fill(password)
        self.page.locator("[name=password]").press("Enter")
        expect(self.page.locator("form.account")).to_be_visible()

    def press(self, name):
        self.page.get_by_role("button", name=name).click()

    def follow(self, name):
        self.page.get_by_role("link", name=name).first.click()

    def look(self, name):
        """It must fit a phone, and axe must find no serious fault. SCREENSHOTS names a folder."""
        own_viewport = self.page.viewport_size
        for device, viewport in (("phone", PHONE), ("laptop", LAPTOP)):
            self.page.set_viewport_size(viewport)
            for _ in range(50):
                if fits := self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"):
                    break
                self.page.wait_for_timeout(100)
            if folder := os.environ.get("SCREENSHOTS"):
                self.page.wait_for_timeout(400)
                self.page.screenshot(path=Path(folder, f"{name}-{device}.png"), full_page=True)
            assert fits, f"{name} is wider than a {device}"
        self.page.set_viewport_size(own_viewport)
        if not self.audit:
            return
        found = Axe().run(self.page, options=AXE_OPTIONS).response
        serious = [each for each in found["violations"] if each["impact"] in ("serious", "critical")]
        assert [(name, each["id"], each["nodes"][0]["html"]) for each in serious] == []

    def name_the_parties(self, site):
        page = self.page
        page.goto("/applications/new/")  # the full editor
        address = {"Street": "Sägewerkstraße 12", "Postcode": "3100", "Town": "Demo Town"}
        fill(page.locator("#customer"), {"Name": "Demo Timber & Sons", **address})
        self.press("Use the customer's address")
        fill(page.locator("#site"), {"Name": site})

    def start_application(self, site, point, contracted):
        page = self.page
        self.name_the_parties(site)
        choose(page, "Connection point", point)
        fill(page, {"Contracted power": contracted})
        return page.locator("#equipment .tree")

    def submit(self, button="Submit application"):
        """Submit a new application, and go on from its receipt to its page."""
        self.press(button)
        self.page.locator("#to-application").click()

    def letter_text(self, name, button="Download the letter"):
        with self.page.expect_download() as download:
            self.press(button)
        if folder := os.environ.get("SCREENSHOTS"):
            download.value.save_as(Path(folder, f"{name}.pdf"))
        return " ".join(
            " ".join(page.extract_text() for page in PdfReader(download.value.path()).pages).split()
        )


def fill(scope, values):
    for label, value in values.items():
        scope.get_by_label(label).first.fill(value)


def upload(scope, name, data):
    scope.get_by_label("Route").first.set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": data}
    )


def choose(scope, label, name):
    """Search a `SearchableSelect` for a name, and take the first that is found."""
    # Until its script has run, the plain list has the same role and name.
    scope.get_by_role("combobox", name=label).and_(scope.locator("input")).fill(name)
    scope.get_by_role("listbox").get_by_role("option").first.click()


def answer(scope, question, text):
    scope.get_by_role("group", name=question).get_by_label(text, exact=True).check()


def add(parent, label, values):
    """Add an element below a tree or a series element, and fill it in."""
    children = parent.locator("xpath=./div[starts-with(@id, 'below-')]/section")
    count = children.count()
    parent.locator("xpath=./div[@class='add']").get_by_role("button", name=f"+ {label}", exact=True).click()
    expect(children).to_have_count(count + 1)
    fill(children.nth(count), values)
    return children.nth(count)
