"""The figures in docs/validation.md are met, and the page shows what is calculated now."""

import numpy as np
import pytest

from engine.interference.coupling import mean_v_per_ka_km
from tests.printed_figures.page import PAGE, SOURCES, rewritten
from tests.printed_figures.te_1_tables import A4_2_PARALLEL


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


def test_the_engine_lies_above_the_parallel_cells_of_table_a4_2_as_the_page_says():
    far_m = [metres for metres in A4_2_PARALLEL if metres >= 400 and metres != 1200]
    printed = np.array([A4_2_PARALLEL[metres] for metres in far_m], dtype=float)
    ours = mean_v_per_ka_km(np.array(far_m, dtype=float), np.array(far_m, dtype=float), 1, 16.7, 30)
    excess_pct = 100 * (ours / printed - 1)
    assert round(excess_pct.min()) == 2
    assert round(excess_pct.max()) == 7
