"""TE 1's section table, for the page, the letter and a spreadsheet, and the table of a pipe's joints."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from django.utils.translation import gettext as _

from apps.assessments.abridging import AbridgedTable, greatest_sections
from apps.core.language import number
from apps.core.spreadsheets import Rows, xlsx_file
from engine.interference.face import PipeCurves, SectionTable, SourceCurves, VoltageToSoil

# The fields of a `SectionTable`, each with the decimals that are shown.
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
    """The rows of a section table that fit a page, and its totals in V/kA, all as text."""

    headings: list[str]
    rows: list[tuple[list[str], bool]]  # with whether the section crosses the source
    left_out: int  # how many sections are not shown
    left_out_v_per_ka: str
    total: str
    within: str


@dataclass(frozen=True)
class JointRow:
    """An insulating joint and the greatest voltages between its sides, all as text."""

    km: str
    in_a_fault: str
    in_normal_operation: str


def joint_rows(pipe: PipeCurves | None) -> list[JointRow]:
    """A row for each of the pipe's joints. A state that was not calculated has a dash.

    The voltages are rounded up, as in the letter's conditions.
    """
    if pipe is None:
        return []

    def across(voltage: VoltageToSoil | None, index: int) -> str:
        return f"{math.ceil(voltage.across_joints_v[index])}\N{NO-BREAK SPACE}V" if voltage else "–"

    return [
        JointRow(number(km), across(pipe.fault, index), across(pipe.normal, index))
        for index, km in enumerate(pipe.joints_km)
    ]


def headings() -> list[str]:
    """The headings of `_COLUMNS`, and of the running total after them."""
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
    """The sections that contribute most, in their order along the target. At most `LISTED_SECTIONS`."""
    shown = greatest_sections(table.v_per_ka, most_rows)
    if isinstance(table, AbridgedTable):
        section_count, running_total = table.section_count, table.running_v_per_ka
    else:
        section_count, running_total = len(table.v_per_ka), np.cumsum(table.v_per_ka).tolist()
    rows = []
    for row in shown:
        cells = [_fixed(getattr(table, name)[row], digits) for name, digits in _COLUMNS]
        cells.append(_fixed(running_total[row], 1))
        rows.append((cells, table.crosses[row]))
    rest = table.total_v_per_ka - sum(table.v_per_ka[row] for row in shown)
    return Excerpt(
        headings=headings(),
        rows=rows,
        left_out=section_count - len(shown),
        left_out_v_per_ka=_fixed(rest, 1),
        total=_fixed(table.total_v_per_ka, 1),
        within=_fixed(table.within_v_per_ka, 1),
    )


def _fixed(value: float, digits: int) -> str:
    """The value with this many decimals, in the current language. One below 10 has at least one."""
    if digits == 0 and value < 10:
        digits = 1
    decimal_mark = number(0.5)[1]
    shown = round(value, digits) + 0  # adding nought turns -0.0 into 0.0
    return f"{shown:.{digits}f}".replace(".", decimal_mark)


def workbook(sources: Iterable[SourceCurves]) -> BytesIO:
    """An XLSX file with the whole section table of each source, on a sheet of its own."""

    def rows(table: SectionTable) -> Rows:
        columns = [getattr(table, name) for name, _digits in _COLUMNS]
        running = np.cumsum(table.v_per_ka).round(4).tolist()
        return [[*headings(), _("Crosses")], *zip(*columns, running, table.crosses, strict=True)]

    return xlsx_file((source.designator, rows(source.table)) for source in sources)
