"""What the pages refer to exists: each link, anchor and image, and each path of the repository."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
TOP_FOLDERS = r"\.ci|apps|benchmarks|config|docs|engine|locale|static|templates|tests|tools"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose_of(page):
    """The text of a page without its blocks of code."""
    return re.sub(r"^ *```.*?^ *```$", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """The anchors that GitHub gives to a page's headings. A repeated heading gets a number."""
    seen = Counter()
    for heading in re.findall(r"^#+ +(.+)$", prose_of(page), flags=re.MULTILINE):
        anchor = re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def broken_links(page):
    """The relative links and images of a page whose file or heading does not exist."""
    without_code = re.sub(r"`[^`]*`", "", prose_of(page))
    links = re.findall(r"\]\(([^)\s]+)[^)]*\)", without_code)
    return [link for link in links if not leads_somewhere(link, page)]


def leads_somewhere(link, page):
    address = urlsplit(link)
    if address.scheme:
        return True
    target = page.parent / unquote(address.path) if address.path else page
    if not target.exists():
        return False
    return not address.fragment or unquote(address.fragment) in anchors_of(target)


def missing_paths(page):
    """The paths in backticks that begin with one of the repository's folders, and do not exist.

    A path may hold `*`, which must match something. One with a `<placeholder>` stands for a file that the
    reader is to make, so only the folders before the placeholder must exist.
    """
    code = " ".join(re.findall(r"`([^`]+)`", prose_of(page)))
    paths = re.findall(rf"(?<![\w./-])(?:{TOP_FOLDERS})/[\w./*<{{-]*", code)
    return [path for path in paths if not exists(path)]


def exists(path):
    before_a_placeholder = re.sub(r"[^/]*[<{].*", "", path)
    return any(ROOT.glob(before_a_placeholder.rstrip("/")))


@each_page
def test_every_link_and_image_leads_somewhere(page):
    assert broken_links(page) == []


@each_page
def test_every_path_of_the_repository_exists(page):
    assert missing_paths(page) == []


def test_the_readme_links_to_every_page():
    readme = ROOT / "README.md"
    linked = {ROOT / link for link in re.findall(r"\]\(([^)#]+)", prose_of(readme))}
    assert set(PAGES) - linked == {readme}


@pytest.mark.parametrize(
    ("link", "is_broken"),
    [
        ("page.md", False),
        ("#the-make-run-command", False),
        ("page.md#the-make-run-command-1", False),
        ("https://example.org/#anything", False),
        ("other.md", True),
        ("images/none.png", True),
        ("page.md#the-make-run-command-2", True),
        ("#a-comment", True),
    ],
)
def test_a_broken_link_is_noticed(tmp_path, link, is_broken):
    page = tmp_path / "page.md"
    heading = "## The `make run` command\n"
    page.write_text(f"{heading}{heading}```sh\n# A comment\n```\n[Two\nlines]({link})\n")
    assert broken_links(page) == ([link] if is_broken else [])


@pytest.mark.parametrize(
    ("code", "missing"),
    [
        ("engine/version.py", []),
        ("locale/*.po", []),
        ("engine/<study>/entry.py", []),
        ("/api/v1/docs/none", []),
        ("engine/none.py", ["engine/none.py"]),
        ("locale/*.none", ["locale/*.none"]),
        ("engine/none/<study>.py", ["engine/none/<study"]),
        ("make test ARGS=tests/none", ["tests/none"]),
    ],
)
def test_a_missing_path_is_noticed(tmp_path, code, missing):
    page = tmp_path / "page.md"
    page.write_text(f"See `{code}`.\n")
    assert missing_paths(page) == missing
