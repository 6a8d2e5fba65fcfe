"""Dates and times in the cells of a table, in English, German and Czech.

One cell cannot tell whether `03/02/2026` is in March or in February. So `read_stamp` keeps the parts of a
date as they are written, and `resolve_times` or `day_readings` settles their order for a whole column.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.readers.text import folded, refuse_file
from engine.wording import phrase

_LONGEST = 80  # characters of a date or a time. It also bounds the patterns' backtracking
_SHORTEST = 5  # characters of a date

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
# Hours ahead of UTC.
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
# Such as 20260302 or 20260302T081000Z.
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:[t _]?(\d\d):?(\d\d):?(\d\d)?(z?))?", re.ASCII)
_EXCEL_DAYS_TO_1970 = 25_569
SECONDS_PER_DAY = 86_400

_Date = tuple[str, str, str, str]  # its three parts as they are written, and the first separator
_Days = dict[_Date, int | None]  # since 1970, and None for a date that does not exist


class Stamp(NamedTuple):
    """A moment as a cell gives it, before the order of day and month is settled."""

    date: _Date | None  # None if the cell counts days or seconds
    seconds: float  # since the date's midnight, or since 1970 if there is no date
    has_clock: bool  # whether it gives a time of day

    @property
    def has_separators(self) -> bool:
        """Whether it is written as a date, such as 2026-03-02, and could not be a mere number."""
        return bool(self.date and self.date[3])


def is_clock(cell: str) -> bool:
    """Whether the cell holds a time of day and no date."""
    return len(cell) <= _LONGEST and bool(_TIME.fullmatch(folded(cell)))


def read_stamp(cell: str, clock_cell: str = "") -> Stamp | None:
    """Returns the moment in a cell, or None if it holds none.

    The cell may hold a date with or without a time, Excel's days or Unix seconds. `clock_cell` is the time
    of day, if that has a column of its own.
    """
    if not _SHORTEST <= len(cell) <= _LONGEST or len(clock_cell) > _LONGEST:
        return None
    text = folded(cell)
    if match := _DATE.match(text):
        first, separator, second, third = match.groups()
        date = (first, second, third, separator)
        own_clock = text[match.end() :]
    elif match := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second, _ = match.groups()
        date = (year, month, day, "")
        own_clock = f"{hour}:{minute}:{second or '00'}" if hour else ""
    else:
        return _counted_stamp(text, clock_cell)
    clock = folded(clock_cell) or own_clock
    seconds = _clock_seconds(clock) if clock else 0
    return None if seconds is None else Stamp(date, seconds, bool(clock))


@lru_cache(maxsize=4096)
def _clock_seconds(text: str) -> int | None:
    """Returns the seconds since midnight, in UTC if a zone is given, or None if the text is no time."""
    clock = _TIME.fullmatch(text)
    if clock is None:
        return None
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 60:
        return None
    if clock["half"] == "a":
        if hour > 12:
            return None
        hour %= 12
    elif clock["half"] == "p":
        hour = hour % 12 + 12
    zone_hours = int(clock["zone_hour"] or _ZONES.get(clock["zone"], 0))
    ahead_of_utc = 3600 * zone_hours + 60 * int(clock["zone_minute"] or 0)
    if clock["sign"] == "-":
        ahead_of_utc = -ahead_of_utc
    return 3600 * hour + 60 * minute + second - ahead_of_utc


def _counted_stamp(text: str, clock_cell: str) -> Stamp | None:
    """Returns the moment of a bare number. The clock is added only to a whole day."""
    seconds = _counted_seconds(text)
    if seconds is None:
        return None
    if clock_cell and not seconds % SECONDS_PER_DAY:
        since_midnight = _clock_seconds(folded(clock_cell))
        if since_midnight is None:
            return None
        seconds += since_midnight
    return Stamp(None, seconds, True)


def _counted_seconds(text: str) -> float | None:
    """Returns the seconds since 1970 for Excel's days, Unix seconds or Unix milliseconds.

    Their size tells them apart, since only the years from about 1998 to 2100 are accepted.
    """
    if not re.fullmatch(r"\d{5,13}([.,]\d+)?", text, re.ASCII):
        return None
    count = float(text.replace(",", "."))
    is_excel_days = 36_000 < count < 73_000
    if is_excel_days:
        return round((count - _EXCEL_DAYS_TO_1970) * SECONDS_PER_DAY)
    is_milliseconds = count > 1e12
    seconds = count / 1000 if is_milliseconds else count
    return seconds if 9e8 < seconds < 4.2e9 else None


def resolve_times(stamps: Sequence[Stamp], lines: Sequence[int]) -> NDArray[np.int64]:
    """Returns the seconds since 1970 of a recording's stamps, which stand in these lines of its file.

    Of the orders of day, month and year in which all dates exist, the one that gives the shortest stretch
    of time is taken. Raises `CaseError` if there is none, or a tie.
    """
    orders = _days_in_each_order({stamp.date for stamp in stamps if stamp.date})
    possible = [_existing(days) for days in orders if None not in days.values()]
    if not possible:
        line = _line_of_an_impossible_date(orders, stamps, lines)
        raise refuse_file(phrase("Line {line} has a date that does not exist.", line=line))
    shortest = min(map(_stretch, possible))
    days, *rivals = (each for each in possible if _stretch(each) == shortest)
    if any(rival != days for rival in rivals):
        wording = phrase(
            "In line {line}, day and month cannot be told apart. Write dates as 2026-03-01.", line=lines[0]
        )
        raise refuse_file(wording)
    seconds = [stamp.seconds + (SECONDS_PER_DAY * days[stamp.date] if stamp.date else 0) for stamp in stamps]
    return np.array(seconds, dtype=np.int64)


def _days_in_each_order(dates: set[_Date]) -> list[_Days]:
    """Reads the dates with the day first and with the month first, and 26-03-02 also with the year first."""
    orders = [{date: _day_number(date, month_first) for date in dates} for month_first in (False, True)]
    if all(len(first) == len(third) == 2 and mark == "-" for first, _, third, mark in dates):
        orders.append({date: _day_number((date[2], date[1], date[0], "-"), False) for date in dates})
    return orders


def _existing(days: _Days) -> dict[_Date, int]:
    return {date: day for date, day in days.items() if day is not None}


def _stretch(days: dict[_Date, int]) -> int:
    return max(days.values(), default=0) - min(days.values(), default=0)


def _line_of_an_impossible_date(orders: list[_Days], stamps: Sequence[Stamp], lines: Sequence[int]) -> int:
    """Returns the first line whose date does not exist, in the order that fits the most dates."""
    best = min(orders, key=lambda days: list(days.values()).count(None))
    return next(
        line for line, stamp in zip(lines, stamps, strict=True) if stamp.date and best[stamp.date] is None
    )


def day_readings(cells: Sequence[str]) -> list[list[int | None]]:
    """Returns the ways to read a column of dates, each as days since 1970, with None for what is no date.

    There is one way, or there are two if day and month cannot be told apart: day first, then month first.
    """
    stamps = [read_stamp(cell) for cell in cells]
    readings = [[_day_of(stamp, month_first) for stamp in stamps] for month_first in (False, True)]
    fewest_failures = min(days.count(None) for days in readings)
    best = [days for days in readings if days.count(None) == fewest_failures]
    return best[:1] if best[0] == best[-1] else best


def _day_of(stamp: Stamp | None, month_first: bool) -> int | None:
    if stamp is None:
        return None
    return _day_number(stamp.date, month_first) if stamp.date else int(stamp.seconds // SECONDS_PER_DAY)


def _day_number(date: _Date, month_first: bool) -> int | None:
    """Returns the days since 1970, or None if the date does not exist.

    `month_first` counts only where the date leaves the order open. A year of four digits, the name of a
    month, or points between the parts settle it.
    """
    first, second, third, separator = date
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif not first.isdigit() or (month_first and separator != "." and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) not in (2, 4) or not year.isdigit():
        return None
    full_year = int(year)
    if len(year) == 2:  # these run from 1969 to 2068, as in POSIX
        full_year += 1900 if full_year >= 69 else 2000
    if full_year < 1900:
        return None
    try:
        text = f"{full_year}-{int(_MONTHS.get(month, month)):02}-{int(day):02}"
        return int(np.datetime64(text, "D").astype(np.int64))
    except ValueError:
        return None
