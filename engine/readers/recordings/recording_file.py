"""The three-phase signal readings of a power-quality recorder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.case.faults import quoted
from engine.progress import begin
from engine.readers.recordings import words
from engine.readers.recordings.column_names import ColumnQuantity, plain_name
from engine.readers.recordings.layout import TableLayout, find_table
from engine.readers.recordings.phases import Connection
from engine.readers.recordings.scale import (
    Scale,
    Unit,
    check_not_mains,
    levels_of,
    nominal_volts,
    stated_connection,
    stated_unit,
)
from engine.readers.recordings.signal_columns import PhaseColumns, signal_columns
from engine.readers.tables.limits import TextRow
from engine.readers.tables.numbers import is_stored_number, split_number
from engine.readers.tables.sheets import cell_at, check_width
from engine.readers.tables.times import Stamp, read_stamp, resolve_times
from engine.readers.text import refuse_file
from engine.wording import Phrase, phrase


@dataclass(frozen=True)
class RecordedLevels:
    """The signal's level over time, and how the file was understood."""

    seconds: NDArray[np.int64]  # since 1970, ascending
    levels_pct: NDArray[np.float64]  # rows × three phases; NaN where a cell is blank
    lines: NDArray[np.int64]  # of each row, in the file
    columns: list[str]  # their names
    column_numbers: list[int]  # counted from 1
    quantity: ColumnQuantity  # as the columns' names give it
    is_chosen: bool  # the user has said that these columns hold the signal
    connection: Connection | None  # None where it is neither known nor needed
    scale: Scale
    skipped_lines: list[int]  # without a time, such as totals
    warnings: list[Phrase]

    @property
    def reference_v(self) -> float | None:
        """The voltage that was taken as 100 %, if the file holds volts."""
        return self.scale.reference_v


@dataclass
class _RawReadings:
    """The rows of the three columns, before the decimal mark and the order of day and month are settled."""

    lines: list[int] = field(default_factory=list)
    stamps: list[Stamp] = field(default_factory=list)
    digits: list[str] = field(default_factory=list)  # three for each line
    units: set[str] = field(default_factory=set)  # that the cells themselves hold
    skipped_lines: list[int] = field(default_factory=list)


def read_recording(
    data: bytes,
    *,
    nominal_kv: float,
    unit: Unit | None = None,
    reference_v: float | None = None,
    columns: str = "",
    connection: Connection | None = None,
    ripple_hz: Sequence[float] = (),
) -> RecordedLevels:
    """Returns the readings in a CSV or XLSX file, in percent of the nominal voltage.

    What the file leaves open raises a `CaseError` that asks for one of the options, and so does any fault.
    `columns` is words that the wanted columns' names hold, or their three numbers. `connection` says
    between which conductors volts were measured, and `reference_v` goes before it. A column that names a
    frequency is the signal only if that is one of `ripple_hz`, where these are given.
    """
    begin(phrase("Reading the file"))
    layout, rows = find_table(data)
    phases = signal_columns(layout, columns.strip(), ripple_hz)
    readings = _read_rows(rows, layout, [each.index for each in phases.columns])
    begin(phrase("Checking the levels and times"))
    symbol = stated_unit(phases, readings.units - {""}, unit)
    if symbol == "%":
        scale = Scale(symbol)
    elif reference_v is not None:
        scale = Scale(symbol, reference_v)
    else:
        connection = connection or stated_connection(phases, layout.remarks)
        scale = Scale(symbol, nominal_volts(nominal_kv, connection))
    levels = levels_of(readings.digits, readings.lines, scale, _sample_numbers(layout))
    if phases.quantity == ColumnQuantity.UNNAMED and not phases.is_chosen:
        check_not_mains(levels, scale, phases)
    if not any(stamp.has_clock for stamp in readings.stamps):
        raise refuse_file(phrase("The readings have dates but no time of day."))
    seconds = resolve_times(readings.stamps, readings.lines)
    order = np.argsort(seconds, kind="stable")
    return RecordedLevels(
        seconds=seconds[order],
        levels_pct=levels[order],
        lines=np.array(readings.lines)[order],
        columns=[each.name for each in phases.columns],
        column_numbers=phases.numbers,
        quantity=phases.quantity,
        is_chosen=phases.is_chosen,
        connection=connection or phases.connection,
        scale=scale,
        skipped_lines=readings.skipped_lines,
        warnings=list(_warnings(phases)),
    )


def _read_rows(rows: Iterator[TextRow], layout: TableLayout, picked: list[int]) -> _RawReadings:
    """Collects the times and the `picked` columns of all rows. This loop may run a million times."""
    found = _RawReadings()
    # Readings and dates repeat, and a million rows of copies would take 700 MB.
    split = lru_cache(maxsize=65_536)(split_number)
    known_dates: dict[object, Any] = {}
    for line, cells in rows:
        when = cell_at(cells, layout.time)
        readings = [cell_at(cells, column) for column in picked]
        stamp = read_stamp(when, "" if layout.clock is None else cell_at(cells, layout.clock))
        if stamp is None:
            if _has_lost_its_time(when, cells, readings):
                wording = phrase(
                    "Line {line} has no time that can be read: {text}.", line=line, text=quoted(when)
                )
                raise refuse_file(wording)
            found.skipped_lines.append(line)
            continue
        if len(cells) > layout.width:
            check_width((line, cells), layout.width, readings)
        for reading in readings:
            number = split(reading)
            if number is None:
                wording = phrase(
                    "Line {line} holds {text}, which is not a number.", line=line, text=quoted(reading)
                )
                raise refuse_file(wording)
            digits, unit = number
            found.digits.append(digits)
            found.units.add(unit)
        found.lines.append(line)
        date = known_dates.setdefault(stamp.date, stamp.date)
        found.stamps.append(Stamp(date, stamp.seconds, stamp.has_clock))
    return found


def _has_lost_its_time(when: str, cells: list[str], readings: list[str]) -> bool:
    """Whether a row without a time is one of readings, which might hold the minimum, and no row of totals."""
    if when:
        return when[0].isdigit()
    has_label = any(cell[:1].isalpha() for cell in cells)
    return any(readings) and not has_label


def _sample_numbers(layout: TableLayout) -> Iterator[str]:
    """Yields the digits of the typed numbers in the first rows, in all columns.

    A number that a workbook stores says nothing of the decimal mark.
    """
    for row in layout.sample:
        for column in layout.columns:
            cell = cell_at(row, column.index)
            if not is_stored_number(cell) and (number := split_number(cell)):
                yield number[0]


def _warnings(phases: PhaseColumns) -> Iterator[Phrase]:
    name = phases.columns[0].name
    if phases.quantity not in (ColumnQuantity.SIGNAL, ColumnQuantity.UNNAMED):
        yield phrase(
            "The name {name} is not that of this area's signal. Check that the right columns were chosen.",
            name=quoted(name),
        )
    if words.AVERAGE.search(plain_name(name)):
        yield phrase("The columns hold averages. An average over the pauses lies below the signal's level.")
