"""Dates and times."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.readers.text import folded, refuse_file
from engine.wording import phrase

_LONGEST = 80
# English, German and Czech, without accents. Czech dates use the genitive.
_MONTH_NAMES = (
    "jan january januar janner jaenner led leden ledna",
    "feb febr february februar feber uno unor unora",
    "mar march marz maerz mrz bre brezen brezna",
    "apr april dub duben dubna",
    "may mai kve kveten kvetna",
    "jun june juni cvn cerven cervna",
    "jul july juli cvc cervenec cervence",
    "aug august srp srpen srpna",
    "sep sept september zar zari",
    "oct okt october oktober rij rijen rijna",
    "nov november lis listopad listopadu",
    "dec dez december dezember pro prosinec prosince",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}
_WEEKDAY = (
    r"(?:(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so"
    r"|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|po|ut|st|ct|pa|ne"
    r"|pondeli|utery|streda|ctvrtek|patek|sobota|nedele)\.?,? +)?"
)
_ZONES = {"cet": 1, "mez": 1, "sec": 1, "cest": 2, "mesz": 2, "selc": 2}
_CLOCK = (
    r"(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr|hod\.?)?"
)
_ZONE = (
    rf"\s*(?:z|(?P<zone>{'|'.join(_ZONES)})|"
    r"(?:utc|gmt)?(?:(?P<sign>[+-])(?P<zone_hour>[01]?\d):?(?P<zone_minute>[0-5]\d)?)?)"
)
_TIME = re.compile(_CLOCK + _ZONE, re.ASCII)
_DATE = re.compile(
    _WEEKDAY + r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-./ ]) ?(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?"
    r"[-./, ] ?(\d{1,4})(?:$|t|_|,? +)",
    re.ASCII,
)
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:[t _]?(\d\d):?(\d\d):?(\d\d)?(z?))?", re.ASCII)
_DAY, _EXCEL_EPOCH_DAYS = 86_400, 25_569
_Date = tuple[str, str, str, str]  # three parts and the first separator


class Stamp(NamedTuple):
    date: _Date | None  # None where it is a count
    seconds: float
    has_clock: bool


def is_clock(cell: str) -> bool:
    return len(cell) <= _LONGEST and bool(_TIME.fullmatch(folded(cell)))


def read_stamp(cell: str, clock_cell: str = "") -> Stamp | None:
    """A date with its time, which may stand in a cell of its own; or Excel's days, or Unix seconds."""
    if not 5 <= len(cell) <= _LONGEST or len(clock_cell) > _LONGEST:
        return None
    text = folded(cell)
    if match := _DATE.match(text):
        date, clock_text = (match[1], match[3], match[4], match[2]), text[match.end() :]
    elif match := _COMPACT.fullmatch(text):
        date = match[1], match[2], match[3], ""
        clock_text = f"{match[4]}:{match[5]}:{match[6] or '00'}" if match[4] else ""
    else:
        counted = _counted(text)
        if counted is None or not clock_cell or counted.seconds % _DAY:
            return counted
        seconds = _clock_seconds(folded(clock_cell))
        return None if seconds is None else Stamp(None, counted.seconds + seconds, True)
    clock_text = folded(clock_cell) or clock_text
    seconds = _clock_seconds(clock_text) if clock_text else 0
    return None if seconds is None else Stamp(date, seconds, bool(clock_text))


@lru_cache(maxsize=4096)
def _clock_seconds(text: str) -> int | None:
    clock = _TIME.fullmatch(text)
    if clock is None:
        return None
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 60:
        return None
    if clock["half"]:
        if hour > 12 and clock["half"] == "a":
            return None
        hour = hour % 12 + 12 * (clock["half"] == "p")
    zone_hours = int(clock["zone_hour"] or _ZONES.get(clock["zone"], 0))
    offset = 3600 * zone_hours + 60 * int(clock["zone_minute"] or 0)
    return 3600 * hour + 60 * minute + second - (-offset if clock["sign"] == "-" else offset)


def _counted(text: str) -> Stamp | None:
    if not re.fullmatch(r"\d{5,13}([.,]\d+)?", text, re.ASCII):
        return None
    count = float(text.replace(",", "."))
    if 36_000 < count < 73_000:
        return Stamp(None, round((count - _EXCEL_EPOCH_DAYS) * _DAY), True)
    seconds = count / 1000 if count > 1e12 else count
    return Stamp(None, seconds, True) if 9e8 < seconds < 4.2e9 else None


def resolve_times(stamps: Sequence[Stamp], lines: Sequence[int]) -> NDArray[np.int64]:
    """Seconds since 1970. Of the orders of day, month and year, the shortest stretch of time wins."""
    dates = {stamp.date for stamp in stamps if stamp.date}
    readings = [{date: _day_number(date, month_first) for date in dates} for month_first in (False, True)]
    if all(len(first) == len(third) == 2 and mark == "-" for first, _, third, mark in dates):
        readings.append({date: _day_number((date[2], date[1], date[0], "-"), False) for date in dates})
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
    days, *others = (each for each, span in zip(valid, stretches, strict=True) if span == min(stretches))
    if any(other != days for other in others):
        wording = phrase(
            "In line {line}, day and month cannot be told apart. Write dates as 2026-03-01.", line=lines[0]
        )
        raise refuse_file(wording)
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


def _day_number(date: _Date, month_first: bool) -> int | None:
    first, second, third, separator = date
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif not first.isdigit() or (month_first and separator != "." and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) not in (2, 4) or not year.isdigit():
        return None
    # Two digits run from 1969 to 2068, as in POSIX.
    full_year = int(year) + (0 if len(year) == 4 else 1900 if year >= "69" else 2000)
    if full_year < 1900:
        return None
    try:
        text = f"{full_year}-{int(_MONTHS.get(month, month)):02}-{int(day):02}"
        return int(np.datetime64(text, "D").astype(np.int64))
    except ValueError:
        return None
