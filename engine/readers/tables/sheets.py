"""Rows of text from a CSV or XLSX file, however it was saved."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Literal

from engine.readers.archive import is_zip
from engine.readers.tables.csv_rows import csv_rows
from engine.readers.tables.limits import (
    TextRow,
)
from engine.readers.tables.workbook import workbook_sheets
from engine.readers.text import CodePage, check_size, decode, refuse_file
from engine.wording import phrase

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # how an XLS file begins, and an encrypted XLSX file too


def is_workbook(data: bytes) -> bool:
    """Whether the file begins as an Excel file does. Any ZIP archive does so."""
    return is_zip(data) or data.startswith(_OLD_EXCEL)


def read_sheets(
    data: bytes,
    code_page: CodePage | Literal["likely"] | None = "likely",
    *,
    spread_titles: bool = False,
    separator: str = "",
) -> Iterator[Iterator[TextRow]]:
    """Returns the sheets, each as its rows that are not empty. A CSV file has one sheet.

    Rows are read as they are asked for, so a `CaseError` may also come while iterating. `code_page` is for
    a CSV file that is not Unicode. With `spread_titles`, the words of a workbook's merged cell stand in each
    of its columns. `separator` is for a CSV file whose cells mislead the guess at it.
    """
    check_size(data)
    if data.startswith(_OLD_EXCEL):
        raise refuse_file(phrase("This is an old or encrypted Excel file. Save it as XLSX or CSV."))
    if is_zip(data):
        return map(_cleaned, workbook_sheets(data, spread_titles=spread_titles))
    return map(_cleaned, [csv_rows(decode(data, code_page), separator)])


def cell_at(cells: Sequence[str], column: int) -> str:
    """Returns the cell in this column, which is empty if the row ends before it."""
    return cells[column] if column < len(cells) else ""


def check_width(row: TextRow, width: int, numbers: Sequence[str]) -> None:
    """Refuses a row whose decimal commas were taken for separators.

    15,9 then falls into two cells. So the cells that should hold `numbers` are all whole, and digits spill
    past the header's `width`.
    """
    line, cells = row
    if any(map(str.isdigit, cells[width:])) and all(each.lstrip("+-").isdigit() for each in numbers):
        wording = phrase(
            "Line {line} has more cells than its header. With decimal commas, part the cells by semicolons.",
            line=line,
        )
        raise refuse_file(wording)


def _cleaned(rows: Iterable[TextRow]) -> Iterator[TextRow]:
    """Yields the rows that hold anything, with each cell stripped and in plain characters."""
    for line, cells in rows:
        if any(cells):
            cells = [cell.strip() if cell.isascii() else _plain_cell(cell) for cell in cells]
            if any(cells):
                yield line, cells


def _plain_cell(cell: str) -> str:
    """Returns the cell without invisible characters, and with plain forms of spaces, digits and the minus."""
    if cell.isprintable() and "−" not in cell and unicodedata.is_normalized("NFKC", cell):
        return cell.strip()
    return unicodedata.normalize("NFC", "".join(map(_plain_sign, cell))).strip()


@lru_cache(maxsize=4096)
def _plain_sign(sign: str) -> str:
    category = unicodedata.category(sign)
    if category == "Cf":
        return ""
    plain = "-" if sign == "−" else unicodedata.normalize("NFKC", sign)
    # A footnote's mark must not turn 400² into 4002.
    return sign if category == "No" or len(plain) > 3 else plain
