"""One cell of an XLSX file: what its XML holds, and its number as text."""

import re
from collections.abc import Callable
from dataclasses import dataclass

_DAYS_TO_1904 = 1462  # from Excel's usual day 0 to that of workbooks from old Macs
_LEAST_WITH_16_DIGITS = 1e15
_GREATEST_EXACT = 2**53


@dataclass(slots=True)
class CellContent:
    """What the children of a cell's XML hold. Some programs write both a value and an inline text."""

    value: str | None = None
    inline: str = ""
    is_formula: bool = False

    def lacks_result(self, kind: str) -> bool:
        """Whether a formula has no stored result. Only one that gives text can have an empty one."""
        if self.value or self.inline:
            return False
        return kind != "str" or self.value is None

    def holds_placeholder(self) -> bool:
        """Whether the result is what a program stores that cannot calculate: zero, false or nothing."""
        return not (self.value or self.inline).strip(" 0.")


def number_writer(code: str, *, from_1904: bool) -> Callable[[float], str]:
    """Returns the function that turns a stored number into text, for cells with the number format `code`.

    The format tells a date, a key with leading zeros and a percentage from a plain number. `from_1904` says
    that the workbook counts its days from that year.
    """
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format
    from openpyxl.utils.datetime import from_excel

    is_span = bool(is_timedelta_format(code))

    def date(days: float) -> str:
        shift = _DAYS_TO_1904 if from_1904 and days >= 1 and not is_span else 0
        try:
            return str(from_excel(days + shift, timedelta=is_span))
        except (OverflowError, ValueError):
            return "#VALUE!"

    def padded(value: float) -> str:
        if value.is_integer() and not _is_rounded(value):
            return f"{int(value):0{len(code)}}"
        return _decimal(value)

    if is_date_format(code):
        return date
    if re.fullmatch("00+", code):  # a postcode or key with leading zeros
        return padded
    if "%" in re.sub(r'"[^"]*"|\\.', "", code):
        return lambda value: f"{_decimal(100 * value)} %"
    return _decimal


def _decimal(value: float) -> str:
    """Writes the number with nine decimals or more, so that the point cannot be taken to part thousands."""
    if _is_rounded(value):
        return f"{value:.14E}"  # written out, it would show digits that nobody typed
    if abs(value) < 0.001:
        text = f"{value:.15f}"  # of which the last six are kept as far as they are needed
        return text[:-6] + text[-6:].rstrip("0")
    return f"{value:.9f}"


def _is_rounded(value: float) -> bool:
    """Whether a number is so long that it may have lost digits.

    A spreadsheet keeps 15 digits and puts zeros for the rest. Another program may store a 16th.
    """
    if abs(value) < _LEAST_WITH_16_DIGITS:
        return False
    return abs(value) >= _GREATEST_EXACT or value % 10 == 0
