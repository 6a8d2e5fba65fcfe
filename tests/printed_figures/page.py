"""The tables of docs/validation.md. Each stands between two comments that name its source."""

from pathlib import Path

from tests.printed_figures import induction, propagation, ripple
from tests.printed_figures.row import decimals

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
SOURCES = {
    "TOR D3 V2.1 (2006)": ripple.TOR_ROWS,
    "PNE 33 3430-6 (2011)": ripple.PNE_ROWS,
    "SfB TE 1 (2024)": induction.TE_1_ROWS,
    "SfB TE 3 (2005)": induction.TE_3_ROWS,
    "Goldstein (1954)": propagation.GOLDSTEIN_ROWS,
}
HEAD = ("Place", "Figure", "Unit", "Printed", "Ours", "Deviation", "Tolerance", "Remark")
MOST_LISTED, CLOSE_PCT = 5, 2


def columns(row):
    if len(row.cells) <= MOST_LISTED:
        printed = ", ".join(row.cells)
        pairs = zip(row.ours, row.cells, strict=True)
        ours = ", ".join(f"{value:.{decimals(cell) + 1}f}" for value, cell in pairs)
    else:
        printed = f"{len(row.cells)} cells"
        close = (abs(row.deviations_pct) <= CLOSE_PCT).sum()
        ours = f"{close} within {CLOSE_PCT} %"
    greatest = max(row.deviations_pct, key=abs)
    deviation = (
        f"{greatest:+.{1 if abs(greatest) >= 0.1 else 2}f} %".replace("-", "−") if greatest else "None"
    )
    tolerance = "Rounding" if row.tolerance_pct is None else f"{row.tolerance_pct:g} %"
    return row.place, row.what, row.unit, printed, ours, deviation, tolerance, row.remark


def table(rows):
    head, *body = (f"| {' | '.join(each)} |".replace("  ", " ") for each in (HEAD, *map(columns, rows)))
    return "\n".join([head, "|---" * len(HEAD) + "|", *body])


def rewritten(page):
    for source, rows in SOURCES.items():
        start, end = f"<!-- calculated: {source} -->", f"<!-- end: {source} -->"
        page = f"{page[: page.index(start)]}{start}\n\n{table(rows)}\n\n{page[page.index(end) :]}"
    return page
