"""The rows of a network's four tables: sheets of a workbook, or one below the other in a CSV file."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise

from engine.case.faults import quoted
from engine.case.fields import Span
from engine.readers.networks.builder import POSITIVE, NetworkBuilder
from engine.readers.networks.own_tables.headers import COLUMNS, is_units, read_header
from engine.readers.networks.own_tables.unknown import UnknownParts
from engine.readers.networks.remarks import NetworkRow, Remarks
from engine.readers.tables import sheets as tables
from engine.readers.tables.limits import TextRow
from engine.readers.tables.numbers import cell_label, is_stored_number, read_number, split_number
from engine.readers.text import folded
from engine.wording import Phrase, phrase

_TEXTS = {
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
_YES, _NO = (
    {"yes", "y", "true", "1", "x", "ja", "wahr", "ano", "pravda"},
    {"no", "n", "false", "0", "nein", "falsch", "ne", "nepravda"},
)
_MOST_TITLES = 20


class TableRow(NetworkRow):
    """Its cells are those of the known columns that are not empty."""

    __slots__ = ("cells", "decimal_mark", "in_workbook", "line")

    def __init__(
        self, table: str, line: int, cells: dict[str, str], in_workbook: bool, remarks: Remarks
    ) -> None:
        super().__init__(table, remarks)
        self.line, self.cells, self.in_workbook = line, cells, in_workbook
        self.decimal_mark = "."

    @property
    def place(self) -> Phrase:
        return phrase("{table}, row {line}", table=self.table, line=self.line)

    def text(self, column: str) -> str:
        """Empty for an empty cell."""
        return cell_label(self.cells.get(column, ""))

    def id(self, column: str) -> str:
        """Text that is required."""
        if not (text := self.text(column)):
            self.refuse(phrase("This value is required."), column)
        return text

    def is_typed(self, column: str) -> bool:
        """A number that a workbook stores says nothing of the decimal mark in its cells of text."""
        return not (self.in_workbook and is_stored_number(self.cells[column]))

    def digits(self, column: str) -> str | None:
        """Empty for a blank, and None for what is no number."""
        parts = split_number(self.cells.get(column, ""))
        unit = "%" if column.endswith("_pct") else "kv" if column == "kv" else ""
        return parts[0] if parts and parts[1] in ("", unit) else None

    def has(self, column: str) -> bool:
        """Whether a column of numbers holds anything but a blank."""
        return self.digits(column) != ""

    def number(self, column: str, span: Span = POSITIVE, default: float | None = None) -> float:
        """Without a default, the cell is required."""
        digits = self.digits(column)
        if digits == "":
            return self.checked(None, span, column) if default is None else default
        value = read_number(digits, self.decimal_mark if self.is_typed(column) else ".") if digits else None
        if value is None:
            self.refuse(phrase("{given} is not a number.", given=quoted(self.cells[column])), column)
            return math.nan
        return self.checked(value, span, column)

    def flag(self, column: str, default: bool) -> bool:
        """Yes or no, in any of the three languages."""
        word = folded(self.text(column))
        if word and word not in _YES | _NO:
            self.refuse(phrase("Give yes or no."), column)
        return word in _YES if word else default


def table_rows(data: bytes, builder: NetworkBuilder, unknown: UnknownParts) -> Iterator[TableRow]:
    """The rows under known headers. All else goes to `unknown`."""
    in_workbook = tables.is_workbook(data)
    for number, sheet in enumerate(tables.read_sheets(data), start=1):
        for table, columns, (line, cells) in _sheet_rows(sheet, number, builder.remarks, unknown):
            filled = {name: cell for name, cell in zip(columns, cells, strict=False) if name and cell}
            known = {name: cell for name, cell in filled.items() if name in COLUMNS[table]}
            if len(known) < len(filled):
                unknown.add_cells(table, filled)
            row = TableRow(table, line, known, in_workbook, builder.remarks)
            if any(cells[len(columns) :]):
                row.refuse(phrase("This row has more cells than its header."))
                row.remarks = Remarks()  # its cells have slipped, so their own faults would mislead
            yield row


def _sheet_rows(
    sheet: Iterator[TextRow], number: int, remarks: Remarks, unknown: UnknownParts
) -> Iterator[tuple[str, list[str], TextRow]]:
    """Each with its table and the names of its columns."""
    table, columns, titles = "", list[str](), list[TextRow]()
    under_header = False
    for (line, cells), (_line, below) in pairwise(chain(sheet, [(0, [])])):
        header = read_header(cells, below, remarks)
        if header:
            (table, columns), titles = header, []
            _check_columns(table, columns, remarks)
            unknown.add_header(number, table, columns)
        elif not table:
            unknown.add_row(number, line, cells)
        elif not (under_header and is_units(cells)):
            titles.append((line, cells))
            # A lone cell may be the next table's title.
            if any(cells[1:]) or not below or len(titles) > _MOST_TITLES:
                yield from ((table, columns, row) for row in titles)
                titles = []
        under_header = header is not None


def _check_columns(table: str, columns: list[str], remarks: Remarks) -> None:
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            remarks.add_fault(table, phrase("The column {name} is given twice.", name=quoted(name)))


def settle_decimal_mark(rows: list[TableRow]) -> None:
    """From all cells together. 1.600 alone could be either."""
    votes, doubtful = {".": 0, ",": 0}, None
    for row in rows:
        for column, cell in row.cells.items():
            if (
                ("." in cell or "," in cell)
                and column not in _TEXTS
                and row.is_typed(column)
                and (digits := row.digits(column))
            ):
                fitting = [mark for mark in votes if read_number(digits, mark) is not None]
                if len(fitting) == 1:
                    votes[fitting[0]] += 1
                elif fitting:
                    doubtful = doubtful or (row, column)
    if doubtful and not any(votes.values()):
        row, column = doubtful
        wording = phrase(
            "{given} may have decimals or thousands. Write it with more digits, or none.",
            given=quoted(row.cells[column]),
        )
        row.refuse(wording, column)
    for row in rows:
        row.decimal_mark = "," if votes[","] > votes["."] else "."
