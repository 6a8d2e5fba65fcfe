"""Renews the screenshots of docs/tutorial.md. `make screenshots` runs it.

It starts a demo instance in a temporary folder, and takes Chromium through the tutorial. Each function in
`STEPS` does one of the tutorial's steps and returns a PNG of the result, which is saved under the function's
name. A step fails if the page lacks a text that the tutorial quotes.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

from tests.live.instance import Instance, running
from tests.live.people import Person, fill

IMAGES = Path(__file__).parent.parent / "docs" / "images"
WINDOW = {"width": 1200, "height": 760}
LETTER_DPI = 96
FAILURE = "At 183.33 Hz the factor ε falls to 0.102, below the required 0.4."


@dataclass(frozen=True)
class Tour:
    """The one person at the browser, who plays both roles, and the instance that they visit."""

    person: Person
    instance: Instance

    @property
    def page(self) -> Page:
        return self.person.page

    def sign_in_as(self, role: str) -> None:
        """Sign in with the demo login that the instance has printed for this role."""
        self.person.sign_in(*self.instance.logins[role])

    def window(self, height: int = WINDOW["height"]) -> bytes:
        """A PNG of the top of the page, down to a height in pixels."""
        self.page.evaluate("scrollTo(0, 0)")
        self.page.mouse.move(0, 0)
        return self.page.screenshot(clip={"x": 0, "y": 0, "width": WINDOW["width"], "height": height})

    def part(self, selector: str) -> bytes:
        """A PNG of one element, which the form's floating row of buttons does not cover."""
        element = self.page.locator(selector)
        element.evaluate("element => element.scrollIntoView({block: 'start', behavior: 'instant'})")
        self.page.mouse.move(0, 0)
        return element.screenshot()


def form(tour: Tour) -> bytes:
    """The installer names the customer and the site."""
    page = tour.page
    tour.sign_in_as("installer")
    tour.person.press("New application")
    customer = {"Name": "Demo Timber", "Street": "12 Mill Lane", "Postcode": "1000", "Town": "Demo Town"}
    fill(page.locator("#customer"), customer)
    tour.person.press("Use the customer's address")
    fill(page.locator("#site"), {"Name": "Sawmill"})
    tour.person.press("Workshop with compensation")
    expect(page.locator("#diagram")).to_contain_text("C1")
    page.get_by_label("Connection point").select_option(label="Industrial estate (20 kV)")
    page.wait_for_load_state("networkidle")
    return tour.window()


def precheck(tour: Tour) -> bytes:
    """The installer checks the plant before submitting it."""
    tour.person.press("Check before submitting")
    expect(tour.page.locator("#precheck")).to_contain_text(FAILURE)
    return tour.part("#precheck")


def queue(tour: Tour) -> bytes:
    """The installer submits, and the engineer finds the application in the queue."""
    tour.person.press("Submit application")
    expect(tour.page.locator("#verdict")).to_contain_text("Fail")
    expect(tour.page.locator("#status")).to_have_text("In review")
    tour.person.press("Sign out")
    tour.sign_in_as("engineer")
    expect(tour.page.locator("tr", has_text="Sawmill")).to_contain_text("Fail")
    return tour.window(height=365)


def findings(tour: Tour) -> bytes:
    """The engineer opens the application."""
    tour.person.follow("GR-")
    expect(tour.page.locator("#verdict")).to_contain_text(FAILURE)
    expect(tour.page.locator("[data-finding=impedance_factor]")).to_contain_text("C1 80 kvar (steps 1+2)")
    expect(tour.page.locator(".chart .main-svg").first).to_be_visible()
    return tour.window()


def remedies(tour: Tour) -> bytes:
    """The engineer reads the remedies."""
    expect(tour.page.locator("#remedies")).to_contain_text("Detune C1 to 14 %.")
    tour.page.locator("#remedies .chart").scroll_into_view_if_needed()
    expect(tour.page.locator("#remedies .main-svg").first).to_be_visible()
    return tour.part("#remedies")


def condition(tour: Tour) -> bytes:
    """The engineer makes the other detuning a condition."""
    remedy = tour.page.locator("[data-remedy=detuning]")
    remedy.get_by_role("button", name="Make this a condition").click()
    expect(tour.page.locator("#changed-plant")).to_contain_text("With this change: Pass")
    expect(tour.page.locator("#changed-plant")).to_contain_text("0.714")
    expect(tour.page.get_by_label("Approve with conditions")).to_be_checked()
    return tour.window()


def letter(tour: Tour) -> bytes:
    """The engineer decides and downloads the letter, whose first page is the picture."""
    tour.person.press("Decide and send the letter")
    expect(tour.page.locator("#decision")).to_contain_text("Mailed to installer@demo.example")
    with tour.page.expect_download() as download:
        tour.person.press("Download the letter")
    first_page = ["-png", "-singlefile", "-r", str(LETTER_DPI), download.value.path()]
    return subprocess.check_output([_program("pdftoppm"), *first_page])  # noqa: S603  # no outside input


Step = Callable[[Tour], bytes]
STEPS: tuple[Step, ...] = (form, precheck, queue, findings, remedies, condition, letter)


def file_of(step: Step) -> Path:
    """Where the picture of a step is saved."""
    return IMAGES / f"tutorial-{step.__name__}.png"


def write_screenshots() -> None:
    """Go through the tutorial. The files are replaced only when every step has succeeded."""
    chromium = _program("chromium", "chromium-browser", "google-chrome")
    _program("pdftoppm")
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder = Path(temporary, "instance")
        folder.mkdir()
        # A developer's own Redis and mail server must get nothing from this instance.
        with running(folder, REDIS_URL="", GRIDREVIEW_EMAIL_URL="") as instance:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
            tour = Tour(Person(browser, instance, role=None), instance)
            tour.page.set_viewport_size(WINDOW)
            pictures = {file_of(step): step(tour) for step in STEPS}
    for path, png in pictures.items():
        _save_with_a_palette(png, path)


def _save_with_a_palette(png: bytes, path: Path) -> None:
    """Save a picture in 256 colours, which makes its file much smaller."""
    picture = Image.open(BytesIO(png)).convert("RGB")
    # Without the rounds of k-means, the pale backgrounds take on a tint.
    reduced = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1)
    reduced.save(path, optimize=True)


def _program(*names: str) -> str:
    """The path of the first of these programs that is installed. Without any, the command ends."""
    for name in names:
        if path := shutil.which(name):
            return path
    sys.exit(f"The screenshots need {names[0]} on the PATH.")


if __name__ == "__main__":
    write_screenshots()
