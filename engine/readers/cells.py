"""Numbers and times in a table. How they are spelled is decided from whole columns, never from one cell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.readers.text import refuse_file
from engine.wording import phrase

_NUMBER = re.compile(r"([+-]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[+-]?\d{1,3})?)\s*(%|[mk]?v)?", re.ASCII)
_BLANKS = {"", "-", "--", "---", "–", "—", "n/a", "na", "nan", "#n/a", "#nv", "null", "none"}
_GROUPED = {
    ".": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?(e[+-]?\d+)?"),
    ",": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?(e[+-]?\d+)?"),
}

_MONTHS = (
    "ja|jä",
    "feb",
    "mar|mär|mrz",
    "apr",
    "ma[yi]",
    "jun",
    "jul",
    "aug",
    "sep",
    "o[ck]t",
    "nov",
    "de[cz]",
)
_CLOCK = r"(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?\s*(?P<half>[ap]m)?"
_ZONE = r"\s*(?:z|utc|gmt|(?P<sign>[+-])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?"
_TIME = re.compile(_CLOCK + _ZONE, re.ASCII)
_DATE = re.compile(
    r"(\d{1,4}|[a-zä]{3,9})([-./ ]) ?(\d{1,2}|[a-zä]{3,9})[-./, ] ?(\d{1,4})(?:$|t|,? +)", re.ASCII
)
_DAY, _EXCEL_EPOCH_DAYS = 86_400, 25_569


def split_number(cell: str) -> tuple[str, str] | None:
    """Digits and unit. Both are empty for a blank, and None is returned for what is no number."""
    text = cell.lower()
    if text in _BLANKS:
        return "", ""
    match = _NUMBER.fullmatch(text)
    return (match[1].strip(), match[2] or "") if match else None


def read_number(digits: str, decimal_mark: str) -> float | None:
    if not digits:
        return np.nan
    if not _GROUPED[decimal_mark].fullmatch(digits):
        return None
    return float(
        re.sub("[,' ]", "", digits) if decimal_mark == "." else re.sub("[.' ]", "", digits).replace(",", ".")
    )


class Stamp(NamedTuple):
    date: tuple[str, str, str, str] | None  # three parts and the first separator; None where it is a count
    seconds: float
    has_clock: bool


def is_clock(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell.lower()))


def read_stamp(cell: str, clock_cell: str = "") -> Stamp | None:
    """A date with its time, which may stand in a cell of its own; or Excel's days, or Unix seconds."""
    text = cell.lower()
    date = _DATE.match(text)
    if date is None:
        return _counted(text)
    clock_text = clock_cell.lower() or text[date.end() :]
    clock = _TIME.fullmatch(clock_text or "0:00")
    if clock is None:
        return None
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if hour > 24 or minute > 59 or second > 60:
        return None
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "pm")
    offset = 3600 * int(clock["zone_hour"] or 0) + 60 * int(clock["zone_minute"] or 0)
    seconds = 3600 * hour + 60 * minute + second - (-offset if clock["sign"] == "-" else offset)
    return Stamp((date[1], date[3], date[4], date[2]), seconds, bool(clock_text))


def _counted(text: str) -> Stamp | None:
    if not re.fullmatch(r"\d{5,13}([.,]\d+)?", text, re.ASCII):
        return None
    count = float(text.replace(",", "."))
    if 36_000 < count < 73_000:
        return Stamp(None, round((count - _EXCEL_EPOCH_DAYS) * _DAY), True)
    seconds = count / 1000 if count > 1e12 else count
    return Stamp(None, seconds, True) if 9e8 < seconds < 4.2e9 else None


def resolve_times(stamps: Sequence[Stamp], lines: Sequence[int]) -> NDArray[np.int64]:
    """Seconds since 1970. Day or month first is settled by which gives the shorter stretch of time."""
    dates = {stamp.date for stamp in stamps if stamp.date}
    readings = [{date: _day_number(date, month_first) for date in dates} for month_first in (False, True)]
    valid = [
        {date: day for date, day in days.items() if day is not None}
        for days in readings
        if None not in days.values()
    ]
    if not valid:
        best = min(readings, key=lambda days: list(days.values()).count(None))
        line = next(
            line for line, stamp in zip(lines, stamps, strict=True) if stamp.date and best[stamp.date] is None
        )
        raise refuse_file(phrase("Line {line} has a date that does not exist.", line=line))
    stretches = [max(days.values(), default=0) - min(days.values(), default=0) for days in valid]
    if len(valid) == 2 and valid[0] != valid[1] and stretches[0] == stretches[1]:
        wording = phrase(
            "In line {line}, day and month cannot be told apart. Write dates as 2026-03-01.", line=lines[0]
        )
        raise refuse_file(wording)
    days = valid[stretches.index(min(stretches))]
    return np.array(
        [stamp.seconds + (_DAY * days[stamp.date] if stamp.date else 0) for stamp in stamps], dtype=np.int64
    )


def day_readings(cells: Sequence[str]) -> list[list[int | None]]:
    """A column of dates as days since 1970. Two readings come back if day and month cannot be told apart."""
    stamps = [read_stamp(cell) for cell in cells]
    readings = [[_day_of(stamp, month_first) for stamp in stamps] for month_first in (False, True)]
    fewest = min(days.count(None) for days in readings)
    best = [days for days in readings if days.count(None) == fewest]
    return best[:1] if best[0] == best[-1] else best


def _day_of(stamp: Stamp | None, month_first: bool) -> int | None:
    if stamp is None:
        return None
    return _day_number(stamp.date, month_first) if stamp.date else int(stamp.seconds // _DAY)


def _day_number(date: tuple[str, str, str, str], month_first: bool) -> int | None:
    first, second, third, separator = date
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif not first.isdigit() or (month_first and separator != "." and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if not month.isdigit():
        month = str(next((n for n, names in enumerate(_MONTHS, start=1) if re.match(names, month)), 0))
    try:
        text = f"{int(year) + 2000 * (len(year) <= 2):04}-{int(month):02}-{int(day):02}"
        return int(np.datetime64(text, "D").astype(np.int64))
    except ValueError:
        return None
