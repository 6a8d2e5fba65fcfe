"""The pictures of the docs are the ones that their commands write."""

import re
from pathlib import Path

import pytest

from tools.pictures.problems import PICTURES
from tools.screenshots import FIRST_SCREEN, STEPS, file_of

DOCS = Path(__file__).parents[2] / "docs"
SCREENSHOTS = [file_of(step) for step in STEPS]
MOST_BYTES = 100_000


def images_of(name):
    text = (DOCS / name).read_text(encoding="utf-8")
    return [DOCS / image for image in re.findall(r"!\[[^]]+\]\((.+?)\)", text)]


def test_the_tutorial_shows_the_screenshots_in_the_order_of_their_steps():
    assert images_of("tutorial.md") == SCREENSHOTS


def test_the_page_of_problems_shows_the_drawn_pictures():
    assert images_of("problems.md") == list(PICTURES)


def test_there_is_no_image_that_no_command_renews():
    assert set((DOCS / "images").iterdir()) == {FIRST_SCREEN, *SCREENSHOTS, *PICTURES}


def test_the_screenshots_are_small():
    assert [path.name for path in (FIRST_SCREEN, *SCREENSHOTS) if path.stat().st_size > MOST_BYTES] == []


@pytest.mark.parametrize("path", PICTURES, ids=lambda path: path.name)
def test_a_picture_shows_what_the_engine_calculates_today(path):
    drawn = PICTURES[path]().svg()
    assert path.read_text(encoding="utf-8") == drawn, "Run `python -m tools.pictures`."
