"""Numbers and times in a table. How they are spelled is decided from whole columns, never from one cell."""

import re

import numpy as np

from engine.readers.text import one_line, refuse_file
from engine.wording import Phrase, phrase

_NUMBER = re.compile(r"([+-]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[+-]?\d{1,3})?)\s*(%|[mk]?v)?", re.ASCII)
_BLANKS = {
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    "n/a",
    "na",
    "nan",
    "#n/a",
    "#nv",
    "#není_k_dispozici",
    "null",
    "none",
}
_GROUPED = {
    ".": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?(e[+-]?\d+)?"),
    ",": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?(e[+-]?\d+)?"),
}

_STORED_NUMBER = re.compile(r"-?(?:\d+\.\d{9}|0\.00[01]\d{7,12}|\d\.\d{14}E\+\d+)(?: %)?", re.ASCII)
# From twelve digits on, a spreadsheet shows a number with an exponent, and saves it so in CSV.
_SHORTENED = re.compile(r"-?\d(?:[.,]\d{1,17})?e\+0?(?:1[1-9]|[2-9]\d)", re.ASCII | re.IGNORECASE)
_LONGEST = 80  # of a number or a time. It also bounds the patterns' backtracking


def split_number(cell: str) -> tuple[str, str] | None:
    """Digits and unit. Both are empty for a blank, and None is returned for what is no number."""
    text = cell.lower().replace("’", "'")
    if text in _BLANKS:
        return "", ""
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    return (match[1].strip(), match[2] or "") if match else None


def read_number(digits: str, decimal_mark: str) -> float | None:
    if not digits:
        return np.nan
    if not _GROUPED[decimal_mark].fullmatch(digits):
        return None
    plain = digits.replace("," if decimal_mark == "." else ".", "").replace("'", "").replace(" ", "")
    try:
        value = float(plain.replace(",", "."))
    except ValueError:  # a sign or a mark alone
        return None
    return value if abs(value) < 1e100 else None  # so that no sum overflows


def is_stored_number(cell: str) -> bool:
    """Whether a workbook's cell is a number and not typed text. It then has a decimal point."""
    return bool(_STORED_NUMBER.fullmatch(cell))


def lost_digits(cell: str) -> Phrase | None:
    """The fault of a long key, such as an EAN, that a spreadsheet took for a number and rounded."""
    if not _SHORTENED.fullmatch(cell):
        return None
    return phrase(
        "The number {number} has lost digits in a spreadsheet. Format the column as text, "
        "and enter it again.",
        number=cell,
    )


def cell_label(cell: str) -> str:
    """A name or an id, with a workbook's number as it was typed. One that has lost digits is refused."""
    if "+" in cell and (fault := lost_digits(cell)):
        raise refuse_file(fault)
    if "." in cell and is_stored_number(cell):
        return one_line(cell.rstrip("0").rstrip("."))
    return one_line(cell)
