"""Which rows above a recorder's readings are its header, and which of their cells name each column."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import assert_never

from engine.readers.recordings import words
from engine.readers.recordings.column_names import ColumnQuantity, meanings_of, plain_name
from engine.readers.tables.numbers import cell_label, is_stored_number, split_number
from engine.readers.tables.sheets import cell_at
from engine.readers.tables.times import is_clock, read_stamp
from engine.readers.text import one_line

_MOST_HEADER_ROWS = 5
_LONGEST_CELL = 200
_LEAST_CELLS_OF_A_FULL_ROW = 3
_CELLS_TO_JUDGE = 100  # of a row, which may have thousands


@dataclass(frozen=True)
class RecorderColumn:
    """A column that may hold readings."""

    index: int  # from 0
    cells: tuple[str, ...]  # of the header, from the top down
    has_borrowed_title: bool  # a title on its left was taken to reach over it

    @property
    def name(self) -> str:
        """The header's cells as one line."""
        return one_line(" ".join(self.cells), _LONGEST_CELL)


def split_header(above: Sequence[list[str]], times: Container[int]) -> tuple[list[list[str]], str]:
    """Returns the header's rows, and the text of the titles and remarks around them.

    Going up from the readings, every full row belongs to the header until one has named the phases.
    Higher up, a row belongs to it only while it looks like titles of columns. `times` are the columns that
    hold dates and times.
    """
    header: list[list[str]] = []
    remarks = list(above[:-_MOST_HEADER_ROWS])
    has_phases = has_ended = False
    for row in reversed(above[-_MOST_HEADER_ROWS:]):
        row = [_header_text(cell) for cell in row]
        if _is_summary(row):
            continue
        is_full = sum(map(bool, row)) >= _LEAST_CELLS_OF_A_FULL_ROW
        if not has_ended and ((is_full and not has_phases) or _titles_columns(row, times)):
            header.insert(0, row)
            has_phases = has_phases or _names_phases(row)
        else:
            remarks.append(row)
            has_ended = has_phases
    cells = dict.fromkeys(cell[:_LONGEST_CELL] for row in remarks for cell in row[:_CELLS_TO_JUDGE])
    return header, plain_name(" | ".join(cells))


def columns_of(header: Sequence[list[str]], width: int, times: Container[int]) -> list[RecorderColumn]:
    """Returns all columns but those of the time, each with the header's cells that belong to it.

    CSV keeps a merged title in its first column alone, so a title reaches over the empty cells to its
    right, up to the next title in its own row or in one above.
    """
    # A row that repeats a title has spelled out how far each one reaches.
    may_reach = [not _repeats_a_title(row) for row in header]
    columns = []
    titles = [""] * len(header)  # for each row, the title that reaches over from the left
    previous: list[str] = []
    for index in range(width):
        own = [cell_at(row, index) for row in header]
        if index in times or not any(own):
            titles = [""] * len(header)
        for depth, cell in enumerate(own):
            if any(own[: depth + 1]):  # a cell in this row or above ends the last title
                titles[depth] = cell if may_reach[depth] and index not in times else ""
            elif titles[depth] and _ends_at_the_signal(titles[depth], previous, own):
                titles[depth] = ""
        cells = [cell or title for cell, title in zip(own, titles, strict=True)]
        if index not in times:
            columns.append(RecorderColumn(index, tuple(filter(None, cells)), has_borrowed_title=cells != own))
        previous = cells
    return columns


def _repeats_a_title(row: list[str]) -> bool:
    return any(one and one == other for one, other in pairwise(row))


def _header_text(cell: str) -> str:
    """Returns the cell as one line, with a workbook's number as it was typed."""
    is_short_number = len(cell) < 16 and is_stored_number(cell)
    if is_short_number and cell.endswith("%"):  # a percentile, typed into a workbook
        return f"{cell_label(cell[:-2])}%"
    return cell_label(cell) if is_short_number else one_line(cell, _LONGEST_CELL)


def _is_summary(row: list[str]) -> bool:
    """Whether it is a row such as `Minimum;0,8;0,9;0,9`, which some recorders put under the header."""
    numbers = [split_number(cell) for cell in row[1:] if cell]
    return bool(words.SUMMARY.match(plain_name(row[0])) and numbers and all(numbers))


def _names_phases(row: list[str]) -> bool:
    """Whether the row's cells can be read so that all three phases occur."""
    phases: set[int | None] = set()
    for cell in dict.fromkeys(filter(None, row)):
        phases.update(each.phase for each in meanings_of([cell]))
        if phases >= {0, 1, 2}:
            return True
    return False


def _titles_columns(row: list[str], times: Container[int]) -> bool:
    """Whether a row holds titles of columns, and no title of the page or remark such as `Device;PQ 200`."""
    label = row[0]
    titles = [cell for index, cell in enumerate(row) if cell and index not in times]
    if not titles or any(read_stamp(cell) or is_clock(cell) for cell in titles):
        return False
    label_words = re.findall("[a-z]+", re.sub(r"[\[(].*", "", plain_name(label)))
    if all(words.ROW_LABEL.fullmatch(word) for word in label_words):
        return True
    if set(titles) == {label}:
        return False
    return sum(map(_says_something, islice(titles, _CELLS_TO_JUDGE))) >= 2


def _says_something(cell: str) -> bool:
    """Whether the cell names a known quantity, a unit or a connection, as a column's title would."""
    if cell[:1].isdigit():  # a setting, such as `50 Hz`
        return False
    meaning = meanings_of([cell])[-1]
    match meaning.quantity:
        case ColumnQuantity.SIGNAL | ColumnQuantity.CURRENT | ColumnQuantity.OTHER:
            return True
        case ColumnQuantity.UNNAMED | ColumnQuantity.UNKNOWN:
            return bool(meaning.units or meaning.connection)
        case _:
            assert_never(meaning.quantity)


def _ends_at_the_signal(title: str, previous: list[str], own: list[str]) -> bool:
    """Whether a title stops before this column, as `Voltage [V]` does before `Signal L1`.

    A title that gives a phase or a connection reaches on.
    """
    if not _names_signal(own) or _names_signal(previous):
        return False
    meaning = meanings_of([title])[0]
    return meaning.phase is None and meaning.connection is None


def _names_signal(cells: list[str]) -> bool:
    return any(words.SIGNAL.search(plain_name(cell)) for cell in cells)
