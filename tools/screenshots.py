"""Renews the screenshots of the README and of docs/tutorial.md. `make screenshots` runs it.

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

from tests.live.instance import running
from tests.live.people import Person, choose, fill

IMAGES = Path(__file__).parent.parent / "docs" / "images"
FIRST_SCREEN = IMAGES / "first-screen.png"
LETTER_DPI = 96
CAUSE = "The 160 kvar bank absorbs the ripple signal."
FAILURE = "At 183.33 Hz the factor ε falls to 0.102, below the required 0.4."


@dataclass(frozen=True)
class Tour:
    """The one person at the browser, who plays both roles."""

    person: Person

    @property
    def page(self) -> Page:
        return self.person.page

    def sign_in_as(self, role: str) -> None:
        """Press the role's button on the demo's sign-in page."""
        self.page.locator(f".demo-roles [value={role}]").click()

    def window(self) -> bytes:
        """A PNG of the top of the page, as a laptop shows it."""
        self.page.evaluate("scrollTo(0, 0)")
        self.page.mouse.move(0, 0)
        return self.page.screenshot()

    def part(self, selector: str) -> bytes:
        """A PNG of one element, which the form's floating row of buttons does not cover."""
        element = self.page.locator(selector)
        element.evaluate("element => element.scrollIntoView({block: 'start', behavior: 'instant'})")
        self.page.mouse.move(0, 0)
        return element.screenshot()


def first_screen(tour: Tour) -> bytes:
    """The engineer opens the demo's sawmill. This is the README's picture."""
    tour.sign_in_as("engineer")
    tour.page.locator("tr", has_text="Demo Sawmill Ltd").get_by_role("link").first.click()
    expect(tour.page.locator("#cause-chart")).to_contain_text("With the remedy")
    picture = tour.window()
    tour.person.press("Sign out")
    return picture


def form(tour: Tour) -> bytes:
    """The installer names the customer and the site."""
    page = tour.page
    tour.sign_in_as("installer")
    tour.person.press("New application")
    tour.person.press("Use the full editor")
    customer = {"Name": "Demo Timber", "Street": "12 Mill Lane", "Postcode": "1000", "Town": "Demo Town"}
    expect(page.locator("#diagram")).to_be_attached()
    fill(page.locator("#customer"), customer)
    tour.person.press("Use the customer's address")
    fill(page.locator("#site"), {"Name": "Planing shop"})
    tour.person.press("Workshop with compensation")
    expect(page.locator("#diagram")).to_contain_text("C1")
    choose(page, "Connection point", "Industrial estate")
    page.wait_for_load_state("networkidle")
    return tour.window()


def precheck(tour: Tour) -> bytes:
    """The installer checks the plant before submitting it."""
    tour.person.press("Check before submitting")
    expect(tour.page.locator("#precheck")).to_contain_text(CAUSE)
    return tour.part("#precheck")


def queue(tour: Tour) -> bytes:
    """The installer submits, and the engineer finds the application in the queue."""
    tour.person.submit()
    expect(tour.page.locator("#verdict")).to_contain_text("Fail")
    expect(tour.page.locator("#status")).to_have_text("In review")
    tour.person.press("Sign out")
    tour.sign_in_as("engineer")
    expect(tour.page.locator("tr", has_text="Demo Timber")).to_contain_text("160 kvar · needs 14 %")
    return tour.window()


def answer(tour: Tour) -> bytes:
    """The engineer opens the application."""
    page = tour.page
    page.locator("tr", has_text="Demo Timber").get_by_role("link").first.click()
    expect(page.locator("#cause")).to_have_text(CAUSE)
    expect(page.locator("#verdict")).to_contain_text(FAILURE)
    expect(page.locator("#remedy")).to_contain_text("4 × 40 kvar, 14 % reactors")
    expect(page.locator("[data-finding=impedance_factor]")).to_contain_text("C1 80 kvar (steps 1+2)")
    expect(page.locator("#cause-chart")).to_contain_text("With the remedy")
    return tour.window()


def condition(tour: Tour) -> bytes:
    """The engineer makes the recommended remedy a condition."""
    tour.person.press("Approve with this remedy…")
    expect(tour.page.locator("#changed-plant")).to_contain_text("With this change: Pass")
    expect(tour.page.get_by_label("Approve with conditions")).to_be_checked()
    expect(tour.page.locator("#cause-chart .main-svg").first).to_be_visible()
    return tour.window()


def letter(tour: Tour) -> bytes:
    """The engineer decides and downloads the letter, whose first page is the picture."""
    tour.person.press("Decide and send the letter")
    expect(tour.page.locator("#decision")).to_contain_text("Not mailed to installer@demo.example")
    with tour.page.expect_download() as download:
        tour.person.press("Download the letter")
    first_page = ["-png", "-singlefile", "-r", str(LETTER_DPI), download.value.path()]
    return subprocess.check_output([_program("pdftoppm"), *first_page])  # noqa: S603  # no outside input


Step = Callable[[Tour], bytes]
STEPS: tuple[Step, ...] = (form, precheck, queue, answer, condition, letter)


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
        with running(folder, with_work=True, REDIS_URL="", GRIDREVIEW_EMAIL_URL="") as instance:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
            tour = Tour(Person(browser, instance, role=None))
            pictures = {FIRST_SCREEN: first_screen(tour)}
            pictures |= {file_of(step): step(tour) for step in STEPS}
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
