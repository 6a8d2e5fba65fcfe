"""TE 1's section table, for the page, the letter and a spreadsheet."""

from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from django.utils.translation import gettext as _

from apps.core.language import number
from apps.core.spreadsheets import Rows, xlsx_file
from engine.interference.face import SectionTable, SourceCurves

_COLUMNS = (
    ("at_km", 2),
    ("start_m", 0),
    ("end_m", 0),
    ("v_per_ka_km", 1),
    ("length_km", 3),
    ("source_factor", 2),
    ("sheath", 2),
    ("environment", 2),
    ("product", 3),
    ("reciprocal", 3),
    ("used", 3),
    ("v_per_ka", 2),
)


@dataclass(frozen=True)
class Excerpt:
    headings: list[str]
    rows: list[tuple[list[str], bool]]  # with whether the section crosses the source
    left_out: int
    left_out_v_per_ka: str
    total: str
    within: str


def headings() -> list[str]:
    return [
        _("At km"),
        "a₁ m",
        "a₂ m",
        "E′ V/(kA·km)",
        "ℓ km",
        "rE·rS",
        "rK",
        "rX",
        _("Product"),
        _("Reciprocal"),
        _("Used"),
        "E V/kA",
        "ΣE V/kA",
    ]


def excerpt(table: SectionTable, most_rows: int) -> Excerpt:
    """The sections that contribute most, in their order along the target."""
    shown = np.sort(np.argsort(-np.abs(table.v_per_ka), kind="stable")[:most_rows]).tolist()
    running = np.cumsum(table.v_per_ka)
    rows = [
        (
            [
                *(_fixed(getattr(table, name)[row], digits) for name, digits in _COLUMNS),
                _fixed(running[row], 1),
            ],
            table.crosses[row],
        )
        for row in shown
    ]
    rest = table.total_v_per_ka - sum(table.v_per_ka[row] for row in shown)
    return Excerpt(
        headings(),
        rows,
        len(table.v_per_ka) - len(shown),
        _fixed(rest, 1),
        _fixed(table.total_v_per_ka, 1),
        _fixed(table.within_v_per_ka, 1),
    )


def _fixed(value: float, digits: int) -> str:
    digits = 1 if digits == 0 and value < 10 else digits
    return f"{round(value, digits) + 0:.{digits}f}".replace(".", number(0.5)[1])


def workbook(sources: Iterable[SourceCurves]) -> BytesIO:
    def rows(table: SectionTable) -> Rows:
        columns = [getattr(table, name) for name, _digits in _COLUMNS]
        running = np.cumsum(table.v_per_ka).round(4).tolist()
        return [[*headings(), _("Crosses")], *zip(*columns, running, table.crosses, strict=True)]

    return xlsx_file((source.designator, rows(source.table)) for source in sources)
