"""The docs' tables that are made from the code are current."""

import pytest

from tools.reference_tables import PAGES, renewed

MARKED = [page for page in PAGES if "<!-- made by" in page.read_text(encoding="utf-8")]


@pytest.mark.parametrize("page", MARKED, ids=lambda page: page.name)
def test_the_tables_of_a_page_are_current(page):
    text = page.read_text(encoding="utf-8")
    assert renewed(text) == text, "Run `make docs`."


@pytest.mark.parametrize("page", MARKED, ids=lambda page: page.name)
def test_a_table_that_was_changed_by_hand_is_noticed(page):
    changed = page.read_text(encoding="utf-8").replace("<!-- end -->", "| typed |\n<!-- end -->")
    assert "| typed |" not in renewed(changed)
