"""Where a recorder's file has its table, and in the table its times."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from engine.readers.recordings import words
from engine.readers.recordings.header_rows import RecorderColumn, columns_of, split_header
from engine.readers.tables.limits import MAX_COLUMNS, TextRow
from engine.readers.tables.numbers import split_number
from engine.readers.tables.sheets import cell_at, read_sheets
from engine.readers.tables.times import is_clock, read_stamp
from engine.readers.text import folded, refuse_file
from engine.wording import phrase

_ROWS_TO_SEARCH = 5000
_SAMPLE_ROWS = 30
_DAY = 86_400


@dataclass(frozen=True)
class Layout:
    """The table's columns, counted from 0."""

    time: int
    clock: int | None  # where the time of day stands apart from the date
    columns: list[RecorderColumn]  # those that may hold readings
    remarks: str  # the text above the header, in lower case
    width: int  # of the header
    sample: list[list[str]]  # the first rows of readings


def find_table(data: bytes) -> tuple[Layout, Iterator[TextRow]]:
    """The layout and the rows of readings. The first row with a time and three numbers is one of them."""
    for sheet in read_sheets(data, spread_titles=True):
        top: list[TextRow] = []
        for row in islice(sheet, _ROWS_TO_SEARCH):
            top.append(row)
            time = _time_column(row[1])
            if time is None:
                continue
            start = len(top) - 1
            while start and _is_reading(top[start - 1][1], time):
                start -= 1
            following = list(islice(sheet, _SAMPLE_ROWS))
            above = [cells for _, cells in top[:start]]
            sample = [cells for _, cells in (row, *following)]
            return _layout(above, sample, time), chain(top[start:], following, sheet)
    raise refuse_file(
        phrase(
            "No readings were found. Each row needs a date, a time and the levels of three phases, in "
            "columns."
        )
    )


def _time_column(cells: list[str]) -> int | None:
    """None unless the row has a time and three numbers."""
    stamps = {index: stamp for index, cell in enumerate(cells) if (stamp := read_stamp(cell))}
    # A bare number is a time only in the first column.
    time = next((index for index, stamp in stamps.items() if stamp.date and stamp.date[3]), 0)
    if time not in stamps:
        return None
    numbers = sum(_is_number(cell) for index, cell in enumerate(cells) if index != time)
    return time if numbers >= 3 else None


def _is_number(cell: str) -> bool:
    number = split_number(cell)
    return bool(number and number[0])


def _is_reading(cells: list[str], time: int) -> bool:
    """Above the first whole row: one that lacks a phase, or whose time is garbled."""
    when, others = cell_at(cells, time), [cell for n, cell in enumerate(cells) if n != time and cell]
    numbers = sum(split_number(cell) is not None for cell in others)
    if read_stamp(when):
        return numbers > 0 or all(map(is_clock, others))
    return numbers >= 3 and bool(re.match(r"\d{1,4}[-./]", when))


def _layout(above: list[list[str]], sample: list[list[str]], time: int) -> Layout:
    clocks = [index for index, cell in enumerate(sample[0]) if is_clock(cell)]
    times = {time, *clocks}
    time = _varying_time(time, sample)
    times.add(time)
    header, remarks = split_header(above, times)
    width = max(map(len, header), default=len(sample[0]))
    columns = [each for each in columns_of(header, width, times) if _may_hold_readings(each, sample)]
    clock = _clock_column(clocks, time, header, sample)
    return Layout(time, clock, columns, remarks, max(map(len, header), default=MAX_COLUMNS), sample)


def _varying_time(first: int, sample: list[list[str]]) -> int:
    """The column of the readings' own times, where each row first repeats that of the export or the start."""
    if len({cell_at(row, first) for row in sample}) > 1:
        return first
    for index in range(first + 1, len(sample[0])):
        stamps = [read_stamp(cell_at(row, index)) for row in sample]
        if not all(stamp and stamp.has_clock for stamp in stamps):
            break
        if len({stamp.seconds % _DAY for stamp in stamps if stamp}) > 1:
            return index
    return first


def _may_hold_readings(column: RecorderColumn, sample: list[list[str]]) -> bool:
    """A named column may be blank until the first telegram. One of times, such as a maximum's, holds none."""
    cells = [cell_at(row, column.index) for row in sample]
    if any(map(_is_number, cells)):
        return True
    return bool(column.cells) and not any(map(read_stamp, cells))


def _clock_column(
    clocks: list[int], time: int, header: list[list[str]], sample: list[list[str]]
) -> int | None:
    """The column with the time of day, if the dates lack it. An interval or a duration looks the same."""

    def varies(index: int) -> bool:
        return len({cell_at(row, index) for row in sample}) > 1

    def is_duration(index: int) -> bool:
        return any(words.DURATION.search(folded(cell_at(row, index))) for row in header)

    candidates = [index for index in clocks if varies(index) or not is_duration(index)]
    if not candidates:
        return None
    clock = min(candidates, key=lambda each: (not varies(each), is_duration(each), abs(each - time), -each))
    own_times = {stamp.seconds % _DAY for row in sample if (stamp := read_stamp(cell_at(row, time)))}
    # A workbook gives a date alone as midnight.
    has_own_time = len(own_times) > 1 or (own_times != {0} and not varies(clock))
    return None if has_own_time else clock
