"""Numbers in the cells of a table, and names or ids that a spreadsheet has stored as numbers.

One cell cannot tell whether `1.600` has decimals or thousands. So a reader first takes the digits of all
cells with `split_number`, settles the decimal mark from them together, and then calls `read_number`.
"""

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
# For each decimal mark, a number whose thousands may be parted by the other mark, an apostrophe or a space.
_GROUPED = {
    ".": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?(e[+-]?\d+)?"),
    ",": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?(e[+-]?\d+)?"),
}

# The forms in which `workbook_cells` writes a number.
_STORED_NUMBER = re.compile(r"-?(?:\d+\.\d{9}|0\.00[01]\d{7,12}|\d\.\d{14}E\+\d+)(?: %)?", re.ASCII)
# From twelve digits on, a spreadsheet shows a number with an exponent, and saves it so in CSV.
_SHORTENED = re.compile(r"-?\d(?:[.,]\d{1,17})?e\+0?(?:1[1-9]|[2-9]\d)", re.ASCII | re.IGNORECASE)
_LONGEST = 80  # characters of a number. It also bounds the patterns' backtracking
_GREATEST = 1e100  # so that no sum overflows


def split_number(cell: str) -> tuple[str, str] | None:
    """Returns a cell's digits and its unit in lower case: `%`, `v`, `mv`, `kv` or none.

    Both are empty for a blank, such as `-` or `n/a`. For a cell that is no number, the result is None.
    """
    text = cell.lower().replace("’", "'")
    if text in _BLANKS:
        return "", ""
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    return (match[1].strip(), match[2] or "") if match else None


def is_number(cell: str) -> bool:
    """Whether the cell holds a number, and neither a blank nor other text."""
    parts = split_number(cell)
    return bool(parts and parts[0])


def read_number(digits: str, decimal_mark: str) -> float | None:
    """Returns the value of digits from `split_number`: NaN for a blank, and None if the mark does not fit."""
    if not digits:
        return np.nan
    if not _GROUPED[decimal_mark].fullmatch(digits):
        return None
    thousands_mark = "," if decimal_mark == "." else "."
    plain = digits.replace(thousands_mark, "").replace("'", "").replace(" ", "")
    try:
        value = float(plain.replace(",", "."))
    except ValueError:  # a sign or a mark alone
        return None
    return value if abs(value) < _GREATEST else None


def is_stored_number(cell: str) -> bool:
    """Whether a workbook's cell is a number and not typed text. It then has a decimal point."""
    return bool(_STORED_NUMBER.fullmatch(cell))


def lost_digits(cell: str) -> Phrase | None:
    """Returns the fault if the cell is a long key, such as an EAN, that a spreadsheet has rounded."""
    if not _SHORTENED.fullmatch(cell):
        return None
    return phrase(
        "The number {number} has lost digits in a spreadsheet. Format the column as text, "
        "and enter it again.",
        number=cell,
    )


def cell_label(cell: str) -> str:
    """Returns the cell as a name or an id, with a workbook's number as it was typed.

    Raises `CaseError` for a number that has lost digits.
    """
    if "+" in cell and (fault := lost_digits(cell)):
        raise refuse_file(fault)
    if "." in cell and is_stored_number(cell):
        return one_line(cell.rstrip("0").rstrip("."))
    return one_line(cell)
