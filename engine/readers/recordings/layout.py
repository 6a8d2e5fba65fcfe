"""Where a recorder's file has its table, and in the table its times."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from engine.readers.recordings import words
from engine.readers.recordings.header_rows import RecorderColumn, columns_of, split_header
from engine.readers.tables.limits import MAX_COLUMNS, TextRow
from engine.readers.tables.numbers import is_number, split_number
from engine.readers.tables.sheets import cell_at, read_sheets
from engine.readers.tables.times import SECONDS_PER_DAY, is_clock, read_stamp
from engine.readers.text import folded, refuse_file
from engine.wording import phrase

_ROWS_TO_SEARCH = 5000
_SAMPLE_ROWS = 30
_PHASE_COUNT = 3


@dataclass(frozen=True)
class TableLayout:
    """What stands where in a recorder's table. Columns count from 0."""

    time: int  # the column of the date, which may hold the time of day too
    clock: int | None  # where the time of day stands apart from the date
    columns: list[RecorderColumn]  # those that may hold readings
    remarks: str  # the text above the header, in lower case
    width: int  # of the header
    sample: list[list[str]]  # the first rows of readings


def find_table(data: bytes) -> tuple[TableLayout, Iterator[TextRow]]:
    """Returns the layout and the rows of readings, from the first sheet that has any.

    The table is found by its first row with a time and three numbers. Raises `CaseError` if there is none.
    """
    for sheet in read_sheets(data, spread_titles=True):
        top: list[TextRow] = []
        for row in islice(sheet, _ROWS_TO_SEARCH):
            top.append(row)
            _, cells = row
            time = _time_column(cells)
            if time is None:
                continue
            start = _first_reading(top, time)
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


def _first_reading(top: list[TextRow], time: int) -> int:
    """Returns the position of the first row of readings. The last of `top` is the first whole one."""
    start = len(top) - 1
    while start and _is_partial_reading(top[start - 1][1], time):
        start -= 1
    return start


def _time_column(cells: list[str]) -> int | None:
    """Returns the column of the row's time, or None unless the row has a time and three numbers."""
    stamps = {index: stamp for index, cell in enumerate(cells) if (stamp := read_stamp(cell))}
    # A bare number is a time only in the first column.
    time = next((index for index, stamp in stamps.items() if stamp.has_separators), 0)
    if time not in stamps:
        return None
    numbers = sum(is_number(cell) for index, cell in enumerate(cells) if index != time)
    return time if numbers >= _PHASE_COUNT else None


def _is_partial_reading(cells: list[str], time: int) -> bool:
    """Whether a row is one of readings although it lacks a phase, or its time is garbled."""
    when = cell_at(cells, time)
    others = [cell for n, cell in enumerate(cells) if n != time and cell]
    numbers = sum(split_number(cell) is not None for cell in others)
    if read_stamp(when):
        return numbers > 0 or all(map(is_clock, others))
    return numbers >= _PHASE_COUNT and bool(re.match(r"\d{1,4}[-./]", when))


def _layout(above: list[list[str]], sample: list[list[str]], time: int) -> TableLayout:
    """Returns the layout, from the rows `above` the readings and a `sample` of the readings."""
    clocks = [index for index, cell in enumerate(sample[0]) if is_clock(cell)]
    times = {time, *clocks}
    time = _varying_time(time, sample)
    times.add(time)
    header, remarks = split_header(above, times)
    width = max(map(len, header), default=len(sample[0]))
    columns = [each for each in columns_of(header, width, times) if _may_hold_readings(each, sample)]
    clock = _clock_column(clocks, time, header, sample)
    header_width = width if header else MAX_COLUMNS  # without a header, no row is too long
    return TableLayout(time, clock, columns, remarks, header_width, sample)


def _varying_time(first: int, sample: list[list[str]]) -> int:
    """Returns the column of the readings' own times. The `first` may only repeat the export's time."""
    if len({cell_at(row, first) for row in sample}) > 1:
        return first
    for index in range(first + 1, len(sample[0])):
        stamps = [read_stamp(cell_at(row, index)) for row in sample]
        if not all(stamp and stamp.has_clock for stamp in stamps):
            break
        if len({stamp.seconds % SECONDS_PER_DAY for stamp in stamps if stamp}) > 1:
            return index
    return first


def _may_hold_readings(column: RecorderColumn, sample: list[list[str]]) -> bool:
    """Whether the column has numbers, or has a name and no times. It may be blank until a telegram comes."""
    cells = [cell_at(row, column.index) for row in sample]
    if any(map(is_number, cells)):
        return True
    return bool(column.cells) and not any(map(read_stamp, cells))


def _clock_column(
    clocks: list[int], time: int, header: list[list[str]], sample: list[list[str]]
) -> int | None:
    """Returns the column with the time of day, or None if the dates have their own or no column has one.

    `clocks` are the columns that look like a time of day, as an interval or a duration does too.
    """

    def varies(index: int) -> bool:
        return len({cell_at(row, index) for row in sample}) > 1

    def is_duration(index: int) -> bool:
        return any(words.DURATION.search(folded(cell_at(row, index))) for row in header)

    def unlikeliness(index: int) -> tuple[bool, bool, int, int]:
        """Ranks first a column that varies, then one that is no duration, the nearest, and the rightmost."""
        return not varies(index), is_duration(index), abs(index - time), -index

    candidates = [index for index in clocks if varies(index) or not is_duration(index)]
    if not candidates:
        return None
    clock = min(candidates, key=unlikeliness)
    stamps = [read_stamp(cell_at(row, time)) for row in sample]
    own_times = {stamp.seconds % SECONDS_PER_DAY for stamp in stamps if stamp}
    # A workbook gives a date alone as midnight.
    has_own_time = len(own_times) > 1 or (own_times != {0} and not varies(clock))
    return None if has_own_time else clock
