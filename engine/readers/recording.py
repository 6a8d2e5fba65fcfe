"""The three-phase signal readings of a power-quality recorder."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.case.faults import quoted
from engine.readers.cells import Stamp, is_clock, read_number, read_stamp, resolve_times, split_number
from engine.readers.table import Row, cell_at, check_width, read_sheets
from engine.readers.table_limits import MAX_COLUMNS
from engine.readers.text import folded, one_line, refuse_file
from engine.wording import phrase, rounded

GREATEST_LEVEL_PCT = 30
_ROWS_TO_SEARCH = 5000

_END = r"(?![0-9a-z])"
_BETWEEN_PHASES = re.compile(
    rf"(?<![a-z])[uv]?_?l?(1[-_ ]?l?2|2[-_ ]?l?3|3[-_ ]?l?1){_END}|(?<![a-z])[uv]_?(ab|bc|ca){_END}"
)
_PHASE = re.compile(rf"(?<![a-z])(?:ul|vl|l|u|v|phase|ph|faze|leiter)[-_ ]?([123abc])(?:-?[ne])?{_END}")
_CURRENT = re.compile(r"^i[-_ l123]|[\[(]m?a[\])]|current|strom|proud")
_SIGNAL = re.compile(rf"hdo|ripple|rundsteuer|signal|(?<![a-z])(tra|msv){_END}|\d{{3}}([.,]\d+)? ?hz")
_UNIT = re.compile(rf"%|percent|prozent|pct|procent|(?<![a-z0-9])([mk]?v)(?:olts?)?{_END}(?![-_ ]?l?[123])")
_VOLTS = {"v": 1, "mv": 0.001, "kv": 1000}


@dataclass(frozen=True)
class Recording:
    seconds: NDArray[np.int64]  # since 1970, ascending
    levels_pct: NDArray[np.float64]  # rows × three phases; NaN where a cell is blank
    columns: list[str]
    reference_v: float | None  # the voltage that was taken as 100 %, if the file holds volts
    skipped_lines: list[int]  # without a time, such as totals


@dataclass(frozen=True)
class _Layout:
    time: int
    clock: int | None
    headers: dict[int, str]
    width: int  # of the header


def read_recording(
    data: bytes,
    *,
    nominal_kv: float,
    unit: Literal["percent", "volts"] | None = None,
    reference_v: float | None = None,
    columns: str = "",
) -> Recording:
    """`columns` is text that the wanted columns' names hold. Faults raise `CaseError`."""
    layout, rows = _find_table(data)
    picked = _pick_columns(layout.headers, folded(columns.strip()))
    names = [layout.headers[column] for column in picked]
    lines, stamps, skipped, cells = _read_rows(rows, layout, picked)
    stated = _stated_unit(names, {each[1] for each in set(cells) if each[1]}, unit)
    if stated != "%" and reference_v is None:
        between_phases = all(_BETWEEN_PHASES.search(folded(name)) for name in names)
        reference_v = 1000 * nominal_kv / (1 if between_phases else math.sqrt(3))
    scale = 100 * _VOLTS[stated] / reference_v if stated != "%" and reference_v else 1
    levels = _levels([digits for digits, _ in cells], lines, scale)
    if not any(stamp.has_clock for stamp in stamps):
        raise refuse_file(phrase("The readings have dates but no time of day."))
    seconds = resolve_times(stamps, lines)
    order = np.argsort(seconds, kind="stable")
    return Recording(seconds[order], levels[order], names, None if stated == "%" else reference_v, skipped)


def _find_table(data: bytes) -> tuple[_Layout, Iterator[Row]]:
    """The first row with a time and three numbers is in the table; its header is just above the table."""
    for sheet in read_sheets(data):
        top = list(islice(sheet, _ROWS_TO_SEARCH))
        for index, (_, cells) in enumerate(top):
            stamps = {n: stamp for n, cell in enumerate(cells) if (stamp := read_stamp(cell))}
            # A bare number is a time only in the first column.
            time = next((n for n, stamp in stamps.items() if stamp.date and stamp.date[3]), 0)
            if time not in stamps:
                continue
            clock = next((n for n, cell in enumerate(cells) if abs(n - time) == 1 and is_clock(cell)), None)
            numeric = [n for n, cell in enumerate(cells) if n != time and (split_number(cell) or ("",))[0]]
            if len(numeric) < 3:
                continue
            start = index
            while start and _is_reading(top[start - 1][1], time):
                start -= 1
            above = [row for _, row in top[max(start - 2, 0) : start] if sum(map(bool, row)) >= 3]
            wanted = [n for n in range(max(map(len, [cells, *above]))) if n not in (time, clock)]
            headers = {n: one_line(" ".join(cell_at(row, n) for row in above), 200) for n in wanted}
            headers = {n: name for n, name in headers.items() if n in numeric or _PHASE.search(folded(name))}
            width = max(map(len, above), default=MAX_COLUMNS)
            return _Layout(time, clock, headers, width), chain(top[start:], sheet)
    raise refuse_file(
        phrase(
            "No readings were found. Each row needs a date, a time and the levels of three phases, in "
            "columns."
        )
    )


def _is_reading(cells: list[str], time: int) -> bool:
    """Above the first whole row: one that lacks a phase, or whose time is garbled."""
    when, others = cell_at(cells, time), [cell for n, cell in enumerate(cells) if n != time and cell]
    numbers = sum(split_number(cell) is not None for cell in others)
    if read_stamp(when):
        return numbers > 0 or all(map(is_clock, others))
    return numbers >= 3 and bool(re.match(r"\d{1,4}[-./]", when))


def _pick_columns(headers: dict[int, str], wanted: str) -> list[int]:
    headers = {
        n: name for n, name in headers.items() if wanted in folded(name) and not _CURRENT.search(folded(name))
    }
    groups: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for column, name in headers.items():
        for kind, pattern in enumerate((_BETWEEN_PHASES, _PHASE)):
            if match := pattern.search(folded(name)):
                groups[f"{kind}{pattern.sub('', folded(name))}"].append((match[1] or match[2], column))
                break
    triples = {
        key: [column for _, column in sorted(found)]
        for key, found in groups.items()
        if len(dict(found)) == len(found) == 3
    }
    if len(triples) > 1:
        triples = {key: found for key, found in triples.items() if _SIGNAL.search(key)} or triples
    if len(triples) == 1:
        return next(iter(triples.values()))
    if len(headers) == 3 and not groups:
        return list(headers)
    raise refuse_file(
        phrase(
            "Three columns must hold the signal of the three phases, and it is not clear which. Found: "
            "{names}. "
            "Give a word that only their names hold.",
            names=", ".join(quoted(name) for name in list(headers.values())[:12]) or "–",
        )
    )


def _read_rows(
    rows: Iterator[Row], layout: _Layout, picked: list[int]
) -> tuple[list[int], list[Stamp], list[int], list[tuple[str, str]]]:
    lines, stamps, skipped, numbers = [], [], [], []
    # Readings and dates repeat, and a million rows of copies would take 700 MB.
    split, dates = lru_cache(maxsize=65_536)(split_number), dict[object, Any]()
    for line, cells in rows:
        when, readings = cell_at(cells, layout.time), [cell_at(cells, column) for column in picked]
        stamp = read_stamp(when, "" if layout.clock is None else cell_at(cells, layout.clock))
        if stamp is None:
            # A row of readings whose time is missing or garbled might hold the minimum.
            if when[:1].isdigit() or not (
                when or any(cell[:1].isalpha() for cell in cells) or not any(readings)
            ):
                raise refuse_file(
                    phrase("Line {line} has no time that can be read: {text}.", line=line, text=quoted(when))
                )
            skipped.append(line)
            continue
        if len(cells) > layout.width:
            check_width((line, cells), layout.width, readings)
        for reading in readings:
            number = split(reading)
            if number is None:
                raise refuse_file(
                    phrase(
                        "Line {line} holds {text}, which is not a number.", line=line, text=quoted(reading)
                    )
                )
            numbers.append(number)
        lines.append(line)
        stamps.append(Stamp(dates.setdefault(stamp.date, stamp.date), stamp.seconds, stamp.has_clock))
    return lines, stamps, skipped, numbers


def _stated_unit(names: list[str], in_cells: set[str], chosen: str | None) -> str:
    in_names = {matches[-1] or "%" for name in names if (matches := _UNIT.findall(folded(name)))}
    stated = in_cells or ({"%"} if any("%" in name for name in names) else in_names)
    if len(stated) > 1 or (chosen and stated and (chosen == "percent") != (stated == {"%"})):
        raise refuse_file(
            phrase(
                "The units do not agree: {units}.", units=", ".join(sorted({*stated, chosen or ""} - {""}))
            )
        )
    if not stated and not chosen:
        raise refuse_file(phrase("The file does not say whether it holds volts or percent. Choose the unit."))
    return next(iter(stated), "%" if chosen == "percent" else "v")


def _levels(cells: list[str], lines: list[int], scale: float) -> NDArray[np.float64]:
    """In percent. Whether 1.270 is about one or over a thousand is settled by which can be a signal level."""
    distinct = set(cells)
    readings = [{digits: read_number(digits, mark) for digits in distinct} for mark in ".,"]
    fewest = min(list(values.values()).count(None) for values in readings)
    candidates = [values for values in readings if list(values.values()).count(None) == fewest]
    tables = [
        np.array([-1 if (value := values[digits]) is None else value * scale for digits in cells])
        for values in candidates
    ]
    tables.sort(key=lambda table: float(np.nansum(table)), reverse=True)
    levels = next((table for table in tables if not (table > GREATEST_LEVEL_PCT).any()), tables[-1])
    if len(faulty := np.flatnonzero(levels < 0)):
        wording = phrase(
            "Line {line} holds {text}, which is not a level.",
            line=lines[faulty[0] // 3],
            text=quoted(cells[faulty[0]]),
        )
        raise refuse_file(wording)
    if len(high := np.flatnonzero(levels > GREATEST_LEVEL_PCT)):
        wording = phrase(
            "Line {line} holds {text}, which would be {level} % of Un. Check the unit, and that the "
            "columns hold "
            "the signal and not the mains voltage.",
            line=lines[high[0] // 3],
            text=quoted(cells[high[0]]),
            level=rounded(min(levels[high[0]], 1e12)),
        )
        raise refuse_file(wording)
    return levels.reshape(-1, 3)
