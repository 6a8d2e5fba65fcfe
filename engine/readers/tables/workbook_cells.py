"""One cell of an XLSX file: what its XML holds, and its number as text."""

import re
from collections.abc import Callable
from dataclasses import dataclass

_DAYS_TO_1904 = 1462
_LEAST_WITH_16_DIGITS = 1e15
_GREATEST_EXACT = 2**53


@dataclass(slots=True)
class CellContent:
    """The children of a cell. Some programs write both a value and an inline text."""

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
    """The function that turns a stored number into text, for cells with the format `code`."""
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
    """With nine decimals, so that the point cannot be taken for a separator of thousands."""
    if _is_rounded(value):
        return f"{value:.14E}"  # written out, it would show digits that nobody typed
    if abs(value) < 0.001:
        text = f"{value:.15f}"
        return text[:-6] + text[-6:].rstrip("0")
    return f"{value:.9f}"


def _is_rounded(value: float) -> bool:
    """A spreadsheet keeps 15 digits and puts zeros for the rest. Another program may store a 16th."""
    if abs(value) < _LEAST_WITH_16_DIGITS:
        return False
    return abs(value) >= _GREATEST_EXACT or value % 10 == 0
