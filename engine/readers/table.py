"""Rows of text from a CSV or XLSX file, however it was saved."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from engine.case.faults import CaseError
from engine.readers.text import CodePage, check_size, decode, refuse_file
from engine.wording import phrase

MAX_ROWS = 1_000_000
MAX_COLUMNS = 1000
MAX_UNPACKED_BYTES = 300_000_000

Row = tuple[int, list[str]]  # its line in the file, and its cells

# A comma comes last, since a file with decimal commas has as regular a count of those.
_SEPARATORS = "\t;|,"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_SAMPLE_CHARACTERS = 200_000


def read_sheets(data: bytes, code_page: CodePage | None = "cp1250") -> Iterator[Iterator[Row]]:
    """The non-empty rows of each sheet. A CSV file has one."""
    check_size(data)
    if data.startswith(_OLD_EXCEL):
        raise refuse_file(phrase("This is an old or encrypted Excel file. Save it as XLSX or CSV."))
    sheets = _workbook(data) if data.startswith(b"PK") else [_separated(decode(data, code_page))]
    return map(_cleaned, sheets)


def _cleaned(rows: Iterable[Row]) -> Iterator[Row]:
    for line, cells in rows:
        if line > MAX_ROWS or len(cells) > MAX_COLUMNS:
            raise _too_large()
        cells = [cell.strip() if cell.isascii() else _plain(cell) for cell in cells]
        if any(cells):
            yield line, cells


def _plain(cell: str) -> str:
    visible = (sign for sign in unicodedata.normalize("NFKC", cell) if unicodedata.category(sign) != "Cf")
    return "".join(visible).replace("−", "-").strip()


def _too_large() -> CaseError:
    return refuse_file(
        phrase("A table may have {rows} rows and {columns} columns.", rows=MAX_ROWS, columns=MAX_COLUMNS)
    )


def _separated(text: str) -> Iterator[Row]:
    if "\0" in text:
        raise refuse_file(phrase("This is neither a CSV nor an XLSX file."))
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise _too_large()
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=_separator(text), skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        wording = phrase(
            "Line {line} cannot be read as CSV: {cause}.", line=reader.line_num, cause=str(error)
        )
        raise refuse_file(wording) from None


def _separator(text: str) -> str:
    """The one that most lines share. `csv.Sniffer` is misled by title rows and decimal commas."""
    lines = [re.sub('"[^"]*"', "", line) for line in text[:_SAMPLE_CHARACTERS].splitlines() if line.strip()]
    using = Counter(separator for line in lines for separator in _SEPARATORS if separator in line)
    most = max(using.values(), default=0)
    return next(separator for separator in _SEPARATORS if 2 * using[separator] >= most)


def _workbook(data: bytes) -> Iterator[Iterator[Row]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            most = MAX_UNPACKED_BYTES // 1_000_000
            raise refuse_file(
                phrase("The workbook unpacks to more than {most} MB. Save it as CSV.", most=most)
            )
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except CaseError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, the XML parser or openpyxl
        raise _damaged(error) from None
    return (_sheet(sheet) for sheet in book.worksheets)


def _sheet(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs store wrong ones, which would cut the sheet short
    try:
        for line, cells in enumerate(sheet.iter_rows(), start=1):
            yield line, [_cell_text(cell) for cell in cells]
    except Exception as error:
        raise _damaged(error) from None


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if re.fullmatch("00+", cell.number_format) and float(value).is_integer():
        return f"{int(value):0{len(cell.number_format)}}"  # a postcode or key with leading zeros
    # More than three decimals, so that it cannot be taken for a separator of thousands.
    return f"{100 * value:.9f} %" if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format) else f"{value:.9f}"


def _damaged(error: Exception) -> CaseError:
    return refuse_file(
        phrase(
            "The workbook cannot be read ({cause}). Save it again as XLSX or CSV.", cause=type(error).__name__
        )
    )
