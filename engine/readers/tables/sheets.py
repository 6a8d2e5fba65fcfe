"""Rows of text from a CSV or XLSX file, however it was saved."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Literal

from engine.readers.archive import is_zip
from engine.readers.tables.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROW_CHARACTERS,
    MAX_ROWS,
    TextRow,
    too_large,
    too_long,
    too_many_cells,
)
from engine.readers.tables.workbook import workbook_sheets
from engine.readers.text import CodePage, check_size, decode, refuse_file
from engine.wording import phrase

# A comma comes last, since a file with decimal commas has as regular a count of those.
_SEPARATORS = "\t;|,"
_STATED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[\t;|, ]*', re.IGNORECASE)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_SAMPLE_CHARACTERS = 2 * MAX_ROW_CHARACTERS


def is_workbook(data: bytes) -> bool:
    return is_zip(data) or data.startswith(_OLD_EXCEL)


def read_sheets(
    data: bytes, code_page: CodePage | Literal["likely"] | None = "likely", *, spread_titles: bool = False
) -> Iterator[Iterator[TextRow]]:
    """The non-empty rows of each sheet. A CSV file has one.

    With `spread_titles`, the words of a workbook's merged cell stand in each of its columns.
    """
    check_size(data)
    if data.startswith(_OLD_EXCEL):
        raise refuse_file(phrase("This is an old or encrypted Excel file. Save it as XLSX or CSV."))
    if is_zip(data):
        return map(_cleaned, workbook_sheets(data, spread_titles=spread_titles))
    return map(_cleaned, [_separated(decode(data, code_page))])


def cell_at(cells: Sequence[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def check_width(row: TextRow, width: int, numbers: Sequence[str]) -> None:
    """Between commas, 15,9 falls into two cells, and whole numbers spill past the header."""
    line, cells = row
    if any(map(str.isdigit, cells[width:])) and all(each.lstrip("+-").isdigit() for each in numbers):
        wording = phrase(
            "Line {line} has more cells than its header. With decimal commas, part the cells by semicolons.",
            line=line,
        )
        raise refuse_file(wording)


def _cleaned(rows: Iterable[TextRow]) -> Iterator[TextRow]:
    for line, cells in rows:
        if any(cells):
            cells = [cell.strip() if cell.isascii() else _plain(cell) for cell in cells]
            if any(cells):
                yield line, cells


def _plain(cell: str) -> str:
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


def _separated(text: str) -> Iterator[TextRow]:
    text = text.rstrip("\x1a")
    if "\0" in text:
        raise refuse_file(phrase("This is neither a CSV nor an XLSX file."))
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    if text.count("\n") >= MAX_ROWS:
        raise too_large()
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_ROW_CHARACTERS:
        raise too_long(next(n for n, line in enumerate(lines, 1) if len(line) > MAX_ROW_CHARACTERS))
    if stated := _STATED_SEPARATOR.fullmatch(lines[0]):
        lines[0] = ""
    separator = stated[1] if stated else _separator(text)
    if text.count(separator) + len(lines) > MAX_CELLS:
        raise too_many_cells()
    del text
    yield from _split(lines, separator)


def _split(lines: list[str], separator: str) -> Iterator[TextRow]:
    done = 0

    def fed() -> Iterator[str]:
        characters = 0
        for number, line in enumerate(lines):
            characters = len(line) + (characters + 1 if number > done else 0)
            if characters > MAX_ROW_CHARACTERS:
                raise _open_quote(done + 1)
            yield line + "\n"
        if done < len(lines):
            raise _open_quote(done + 1)

    reader = csv.reader(fed(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if reader.line_num > done + 1:
                _check_quotes(lines[done : reader.line_num], separator, done + 1)
            if len(cells) > MAX_COLUMNS:
                raise too_large()
            done = reader.line_num
            yield done, cells
    except csv.Error as error:
        wording = phrase(
            "Line {line} cannot be read as CSV: {cause}.", line=reader.line_num, cause=str(error)
        )
        raise refuse_file(wording) from None


def _check_quotes(lines: list[str], separator: str, line: int) -> None:
    """A cell may hold line breaks, but a stray quote must not swallow the rows up to the next one."""
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise _open_quote(line) from None


def _open_quote(line: int) -> Exception:
    return refuse_file(phrase("Line {line} opens a quotation mark that is not closed.", line=line))


def _separator(text: str) -> str:
    """The one that most lines share. `csv.Sniffer` is misled by title rows and decimal commas."""
    sample = text.lstrip()[:_SAMPLE_CHARACTERS]
    lines = [re.sub('"[^"]*"', "", line).strip(" ") for line in sample.splitlines()]
    # A tab beside another separator, or at a line's end, is padding.
    lines = [re.sub(r"(?<=[;|,])\t+|(?<!\t)\t+(?=[;|,])", "", line.rstrip("\t")) for line in lines]
    using = Counter(separator for line in lines for separator in _SEPARATORS if separator in line)
    most = max(using.values(), default=0)
    return next(separator for separator in _SEPARATORS if 2 * using[separator] >= most)
