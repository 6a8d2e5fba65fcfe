"""The rows of a network's four tables: sheets of a workbook, or one below the other in a CSV file."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise

from engine.case.faults import quoted
from engine.case.fields import Span
from engine.readers.networks.builder import POSITIVE, NetworkBuilder
from engine.readers.networks.own_tables.headers import COLUMNS, MAINS_COLUMNS, is_units, read_header
from engine.readers.networks.own_tables.unknown import UnknownParts
from engine.readers.networks.remarks import LARGEST_NUMBER, NetworkRow, Remarks
from engine.readers.tables.limits import TextRow
from engine.readers.tables.numbers import cell_label, is_stored_number, read_number, split_number
from engine.readers.tables.sheets import is_workbook, read_sheets
from engine.readers.text import folded
from engine.wording import Phrase, phrase

_TEXT_COLUMNS = {
    "bus",
    "name",
    "supply",
    "line",
    "from_bus",
    "to_bus",
    "in_service",
    "transformer",
    "hv_bus",
    "lv_bus",
}
_YES = {"yes", "y", "true", "1", "x", "ja", "wahr", "ano", "pravda"}
_NO = {"no", "n", "false", "0", "nein", "falsch", "ne", "nepravda"}
_MOST_TITLES = 20  # rows between two tables


class TableRow(NetworkRow):
    """A row of one of the four tables. `cells` holds those of its known columns that are not empty."""

    __slots__ = ("cells", "decimal_mark", "in_workbook", "line")

    def __init__(
        self, table: str, line: int, cells: dict[str, str], in_workbook: bool, remarks: Remarks
    ) -> None:
        super().__init__(table, remarks)
        self.line = line
        self.cells = cells
        self.in_workbook = in_workbook
        self.decimal_mark: str | None = None  # unless `settle_decimal_mark` finds one

    @property
    def place(self) -> Phrase:
        """The row's table and its line in the file."""
        return phrase("{table}, row {line}", table=self.table, line=self.line)

    def text(self, column: str) -> str:
        """Returns the cell as a name, which is empty for an empty cell."""
        return cell_label(self.cells.get(column, ""))

    def id(self, column: str) -> str:
        """Returns the cell as a name, and notes a fault if it is empty."""
        text = self.text(column)
        if not text:
            self.note_fault(phrase("This value is required."), column)
        return text

    def is_typed(self, column: str) -> bool:
        """Whether the cell is text as the user typed it. A workbook's number always has a decimal point."""
        return not (self.in_workbook and is_stored_number(self.cells[column]))

    def digits(self, column: str) -> str | None:
        """Returns the cell's digits: none for a blank, and None if it is no number in the column's unit."""
        parts = split_number(self.cells.get(column, ""))
        if parts is None:
            return None
        digits, unit = parts
        return digits if not unit or unit == _unit_in_cells(column) else None

    def has(self, column: str) -> bool:
        """Whether a column of numbers holds anything but a blank."""
        return self.digits(column) != ""

    def number(self, column: str, span: Span = POSITIVE, default: float | None = None) -> float:
        """Returns the cell's number, or NaN after noting a fault. Without a default, the cell is required."""
        if not self.has(column):
            return self.checked(None, span, column) if default is None else default
        value = self._read_number(column)
        if value is None:
            self.note_fault(phrase("{given} is not a number.", given=quoted(self.cells[column])), column)
            return math.nan
        return self.checked(value, span, column)

    def plain_number(self, column: str) -> float | None:
        """Returns the cell's number, or None if it holds none that is finite. It notes no fault."""
        value = self._read_number(column)
        return value if value is not None and abs(value) <= LARGEST_NUMBER else None

    def _read_number(self, column: str) -> float | None:
        digits = self.digits(column)
        if not digits:
            return None
        decimal_mark = self.decimal_mark if self.is_typed(column) else "."
        if decimal_mark is None and column in MAINS_COLUMNS and _has_a_mark(digits):
            return None
        return read_number(digits, decimal_mark or ".")

    def flag(self, column: str, default: bool) -> bool:
        """Returns the cell's yes or no, which may be in English, German or Czech."""
        word = folded(self.text(column))
        if word and word not in _YES | _NO:
            self.note_fault(phrase("Give yes or no."), column)
        return word in _YES if word else default


def _unit_in_cells(column: str) -> str:
    """Returns the unit that may follow a number in this column, as in `12 %` or `20 kV`."""
    if column.endswith("_pct"):
        return "%"
    return "kv" if column == "kv" else ""


def table_rows(data: bytes, builder: NetworkBuilder, unknown: UnknownParts) -> Iterator[TableRow]:
    """Yields the rows that stand under known headers. All else goes to `unknown`."""
    in_workbook = is_workbook(data)
    for number, sheet in enumerate(read_sheets(data), start=1):
        for table, columns, (line, cells) in _sheet_rows(sheet, number, builder.remarks, unknown):
            filled = {name: cell for name, cell in zip(columns, cells, strict=False) if name and cell}
            known = {name: cell for name, cell in filled.items() if name in COLUMNS[table]}
            if len(known) < len(filled):
                unknown.add_cells(table, filled)
            row = TableRow(table, line, known, in_workbook, builder.remarks)
            if any(cells[len(columns) :]):
                row.note_fault(phrase("This row has more cells than its header."))
                row.remarks = Remarks()  # its cells have slipped, so their own faults would mislead
            yield row


def _sheet_rows(
    sheet: Iterator[TextRow], number: int, remarks: Remarks, unknown: UnknownParts
) -> Iterator[tuple[str, list[str], TextRow]]:
    """Yields the rows under the known headers of sheet `number`, each with its table and its columns."""
    table = ""
    columns: list[str] = []
    # A row with a lone cell may be the next table's title. It waits here, and is dropped if a header follows.
    waiting: list[TextRow] = []
    follows_a_header = False
    for (line, cells), (_line, below) in pairwise(chain(sheet, [(0, [])])):
        header = read_header(cells, below, remarks)
        if header:
            table, columns = header
            waiting = []
            _check_columns(table, columns, remarks)
            unknown.add_header(number, table, columns)
        elif not table:
            unknown.add_row(number, line, cells)
        elif not (follows_a_header and is_units(cells)):
            waiting.append((line, cells))
            if any(cells[1:]) or not below or len(waiting) > _MOST_TITLES:
                yield from ((table, columns, row) for row in waiting)
                waiting = []
        follows_a_header = header is not None


def _check_columns(table: str, columns: list[str], remarks: Remarks) -> None:
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            remarks.add_fault(table, phrase("The column {name} is given twice.", name=quoted(name)))


def settle_decimal_mark(rows: list[TableRow]) -> None:
    """Sets the decimal mark of all rows to the one that more cells demand.

    A cell such as 1.600 fits either mark. If the file has such a cell and no other, that is a fault. The
    columns for 50 Hz have a say only where the others demand nothing, and such a cell of theirs is not read.
    """
    votes = {".": 0, ",": 0}
    mains_votes = votes.copy()
    first_ambiguous = None
    for row, column, digits in _typed_numbers_with_a_mark(rows):
        fitting = [mark for mark in votes if read_number(digits, mark) is not None]
        if len(fitting) == 1:
            (mains_votes if column in MAINS_COLUMNS else votes)[fitting[0]] += 1
        elif fitting and not first_ambiguous and column not in MAINS_COLUMNS:
            first_ambiguous = (row, column)
    if not any(votes.values()):
        votes = mains_votes
    if first_ambiguous and not any(votes.values()):
        row, column = first_ambiguous
        wording = phrase(
            "{given} may have decimals or thousands. Write it with more digits, or none.",
            given=quoted(row.cells[column]),
        )
        row.note_fault(wording, column)
    if any(votes.values()):
        decimal_mark = "," if votes[","] > votes["."] else "."
        for row in rows:
            row.decimal_mark = decimal_mark


def _has_a_mark(text: str) -> bool:
    return "." in text or "," in text


def _typed_numbers_with_a_mark(rows: list[TableRow]) -> Iterator[tuple[TableRow, str, str]]:
    """Yields row, column and digits of each typed number that holds a point or a comma."""
    for row in rows:
        for column, cell in row.cells.items():
            if _has_a_mark(cell) and column not in _TEXT_COLUMNS and row.is_typed(column):
                digits = row.digits(column)
                if digits:
                    yield row, column, digits
