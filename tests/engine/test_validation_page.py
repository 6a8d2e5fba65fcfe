import pytest

from tests.printed_figures.page import PAGE, SOURCES, rewritten


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, id=f"{source}, {row.place}: {row.what}")
        for source, rows in SOURCES.items()
        for row in rows
    ],
)
def test_a_printed_figure_is_met_within_its_tolerance(row):
    greatest = abs(row.deviations_pct).max()
    assert greatest <= (row.tolerance_pct or 0), f"Printed: {row.printed}. Ours: {row.ours}."
    if row.tolerance_pct is not None:
        assert row.remark, "A tolerance needs a remark that says why."
        assert greatest, "This row needs no tolerance."


def test_the_page_shows_what_is_calculated_now():
    page = PAGE.read_text(encoding="utf-8")
    assert page == rewritten(page), "Run `python -m tests.printed_figures`."
