"""The cells of an XLSX file as text.

openpyxl's own reader holds a whole row, all styles and all strings as trees before any limit can be checked.
It also drops cells that are out of order, and reads a formula without a result as an empty cell.
"""

import re
from collections.abc import Iterator
from functools import cache, partial

from engine.case.faults import CaseError
from engine.progress import begin
from engine.readers.archive import Archive
from engine.readers.tables.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROW_CHARACTERS,
    MAX_ROWS,
    ROWS_BETWEEN_STEPS,
    TextRow,
    too_large,
    too_long,
    too_many_cells,
)
from engine.readers.tables.workbook_cells import CellContent, number_writer
from engine.readers.tables.workbook_parts import (
    XML_FALSE,
    WorkbookParts,
    asks_for_calculation,
    column_number,
    too_much_text,
    unescaped,
)
from engine.readers.text import MAX_FILE_BYTES, refuse_file
from engine.wording import phrase

MAX_UNPACKED_BYTES = 300_000_000
# A merged cell is a title if it has a letter or a percent sign. A merged number is not repeated.
_TITLE = re.compile(r"[^\W\d]|%")
# A cell's value, inline text and formula; the cell; its row; and the sheet's settings for calculation.
_SHEET_TAGS = {"v", "t", "f", "c", "row", "sheetcalcpr"}


def workbook_sheets(data: bytes, *, spread_titles: bool = False) -> Iterator[Iterator[TextRow]]:
    """Returns the rows of each sheet. With `spread_titles`, a merged title stands in each of its columns."""
    archive = Archive(data, _damaged)
    if archive.unpacked_bytes > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // 1_000_000
        raise refuse_file(phrase("The workbook unpacks to more than {most} MB. Save it as CSV.", most=most))
    try:
        parts = WorkbookParts(archive)
    except (LookupError, ValueError) as error:
        raise _damaged(error) from None
    return map(_SheetReader(parts, spread_titles).rows, parts.sheets)


class _SheetReader:
    """Reads the sheets of one workbook, and counts their rows, cells and characters together."""

    def __init__(self, parts: WorkbookParts, spread_titles: bool) -> None:
        self._parts = parts
        self._spread_titles = spread_titles
        self._strings = parts.strings
        self._formats = parts.number_formats
        self._writer_for = cache(partial(number_writer, from_1904=parts.counts_from_1904))
        self._rows = self._cells = self._characters = 0

    def rows(self, sheet: str) -> Iterator[TextRow]:
        """Yields the rows of a sheet that have a cell with content."""
        try:
            yield from self._read_rows(sheet)
        except (LookupError, ValueError) as error:
            raise _damaged(error) from None

    def _read_rows(self, sheet: str) -> Iterator[TextRow]:
        """Builds the rows from the sheet's elements, which arrive as they close: content, cell, row.

        This loop runs for each of millions of cells, so it keeps its state in local variables.
        """
        line = column = characters = 0
        cells: list[str] = []
        content = CellContent()
        first_doubtful = ""  # a sheet's own request to be calculated comes after its cells
        merges = self._parts.merged_columns(sheet) if self._spread_titles else {}
        for tag, parent, attributes, text in self._parts.elements(sheet, _SHEET_TAGS):
            if tag == "c":
                place = attributes.get("r")  # such as B3. Without it, the cell follows the last one
                column = column_number(place.rstrip("0123456789")) if place else column + 1
                if content.is_formula:
                    self._check_formula(content, attributes, place or str(column))
                    if not first_doubtful and self._is_doubtful(content):
                        first_doubtful = place or str(column)
                if content.value or content.inline:
                    if column > MAX_COLUMNS:
                        raise too_large()
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = self._text(content, attributes)
                    characters += len(cells[column - 1])
                content = CellContent()
            elif tag == "row" and parent == "sheetdata":
                line = int(attributes.get("r", line + 1))
                if cells:
                    _spread_titles(cells, merges.pop(line, []))
                    self._count_row(line, len(cells), characters)
                    if self._rows % ROWS_BETWEEN_STEPS == 0:
                        begin(phrase("Reading the workbook. Rows so far: {count}", count=self._rows))
                    yield line, cells
                cells = []
                column = characters = 0
            elif tag == "sheetcalcpr":
                if first_doubtful and asks_for_calculation(attributes):
                    raise _not_calculated(first_doubtful)
            elif tag == "f":
                content.is_formula = parent == "c"
            elif parent in ("c", "is", "r"):  # a cell, its inline text, or a run of that text
                if tag == "v":
                    content.value = text
                else:
                    content.inline += text
                if max(len(text), len(content.inline)) > MAX_ROW_CHARACTERS:
                    raise too_long(line + 1)

    def _check_formula(self, content: CellContent, attributes: dict[str, str], place: str) -> None:
        """Refuses a formula that has no result, or a doubtful one in a workbook that was not calculated."""
        if content.lacks_result(attributes.get("t", "n")):
            wording = phrase(
                "The formula in cell {cell} has no result. Open the workbook and save it again.",
                cell=place[:12],
            )
            raise refuse_file(wording)
        if self._parts.awaits_calculation and self._is_doubtful(content):
            raise _not_calculated(place)

    def _is_doubtful(self, formula: CellContent) -> bool:
        """Whether the formula's stored result is worthless if the file asks to be calculated."""
        return self._parts.was_calculated_once or formula.holds_placeholder()

    def _count_row(self, line: int, cells: int, characters: int) -> None:
        """Adds a row to the workbook's totals, and refuses it if a limit is passed."""
        self._rows += 1
        self._cells += cells
        if not 0 < line <= MAX_ROWS or self._rows > MAX_ROWS:
            raise too_large()
        if self._cells > MAX_CELLS:
            raise too_many_cells()
        if characters > MAX_ROW_CHARACTERS:
            raise too_long(line)

    def _text(self, content: CellContent, attributes: dict[str, str]) -> str:
        """Returns a cell as text. Its type is `n` for a number, `b` for a truth value, `s` for a shared text.

        Any other type holds its text itself.
        """
        kind = attributes.get("t", "n")
        value = content.value or ""
        # Of a value and an inline text, the cell's type says which one counts.
        if content.inline and (kind == "inlineStr" or not value):
            kind = "inlineStr"
            value = content.inline
        if kind == "n":
            style = int(attributes.get("s") or 0)
            number_format = self._formats[style] if 0 <= style < len(self._formats) else ""
            return self._writer_for(number_format)(float(value))
        if kind == "b":
            return str(value.strip() not in XML_FALSE)
        if kind == "s" and int(value) < 0:  # Python would count from the end
            raise IndexError(value)
        text = self._strings[int(value)] if kind == "s" else unescaped(value)
        self._characters += len(text)  # one long string may be used by every cell
        if self._characters > MAX_FILE_BYTES:
            raise too_much_text()
        return text


def _spread_titles(cells: list[str], merges: list[tuple[int, int]]) -> None:
    """Writes the title of each merged cell into the other columns that it covers."""
    for first, last in merges:
        title = cells[first - 1][:200] if first <= len(cells) else ""
        if _TITLE.search(title):
            cells[first:last] = [title] * (last - first)


def _not_calculated(place: str) -> CaseError:
    wording = phrase(
        "The formula in cell {cell} was not calculated before the workbook was saved. Open it in a "
        "spreadsheet, calculate all formulas and save it again.",
        cell=place[:12],
    )
    return refuse_file(wording)


def _damaged(error: Exception) -> CaseError:
    return refuse_file(
        phrase(
            "The workbook cannot be read ({cause}). Save it again as XLSX or CSV.", cause=type(error).__name__
        )
    )
