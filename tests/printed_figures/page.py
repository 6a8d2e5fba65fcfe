"""The tables of docs/validation.md. Each stands between two comments that name its source."""

from pathlib import Path

from tests.printed_figures import closed_forms, induction, propagation, ripple
from tests.printed_figures.row import decimals
from tools.tables import markdown_table

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
CLOSED_FORMS = "Closed forms"
SOURCES = {
    "TOR D3 V2.1 (2006)": ripple.TOR_ROWS,
    "PNE 33 3430-6 (2011)": ripple.PNE_ROWS,
    "SfB TE 1 (2024)": induction.TE_1_ROWS,
    "SfB TE 3 (2005)": induction.TE_3_ROWS,
    "Goldstein (1954)": propagation.GOLDSTEIN_ROWS,
    CLOSED_FORMS: closed_forms.ROWS,
}
HEAD = ("Place", "Figure", "Unit", "Printed", "Ours", "Deviation", "Tolerance", "Remark")
# No source prints these figures, so their table must not say so.
HEAD_OF_CLOSED_FORMS = ("Case", "Figure", "Unit", "Expected", *HEAD[4:])
# A row with more figures only counts those that come close.
MOST_LISTED = 5
CLOSE_PCT = 2


def printed_and_ours(row):
    """Returns the two columns of figures. Ours have one more decimal than the printed ones."""
    if len(row.cells) > MOST_LISTED:
        close = (abs(row.deviations_pct) <= CLOSE_PCT).sum()
        return f"{len(row.cells)} cells", f"{close} within {CLOSE_PCT} %"
    ours = [f"{value:.{decimals(cell) + 1}f}" for value, cell in zip(row.ours, row.cells, strict=True)]
    return ", ".join(row.cells), ", ".join(ours)


def greatest_deviation(row):
    greatest_pct = max(row.deviations_pct, key=abs)
    if not greatest_pct:
        return "None"
    shown_decimals = 1 if abs(greatest_pct) >= 0.1 else 2
    return f"{greatest_pct:+.{shown_decimals}f} %".replace("-", "−")


def columns(row):
    tolerance = "Rounding" if row.tolerance_pct is None else f"{row.tolerance_pct:g} %"
    return (
        row.place,
        row.what,
        row.unit,
        *printed_and_ours(row),
        greatest_deviation(row),
        tolerance,
        row.remark,
    )


def table(source, rows):
    head = HEAD_OF_CLOSED_FORMS if source == CLOSED_FORMS else HEAD
    # An empty cell has one space, not two.
    return markdown_table(head, map(columns, rows)).replace("  ", " ")


def rewritten(page):
    """Returns the page with each of its tables calculated again."""
    for source, rows in SOURCES.items():
        start = f"<!-- calculated: {source} -->"
        end = f"<!-- end: {source} -->"
        before = page[: page.index(start)]
        after = page[page.index(end) :]
        page = f"{before}{start}\n\n{table(source, rows)}\n\n{after}"
    return page
