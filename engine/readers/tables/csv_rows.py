"""The rows of a CSV file, whose separator is found from its content."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from engine.case.faults import CaseError
from engine.progress import begin
from engine.readers.tables.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROW_CHARACTERS,
    MAX_ROWS,
    ROWS_BETWEEN_STEPS,
    TextRow,
    too_large,
    too_long,
    too_many_cells,
)
from engine.readers.text import refuse_file
from engine.wording import phrase

# A comma comes last, since a file with decimal commas has as regular a count of those.
_SEPARATORS = "\t;|,"
# Excel's first line `sep=;`.
_STATED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[\t;|, ]*', re.IGNORECASE)
_SAMPLE_CHARACTERS = 2 * MAX_ROW_CHARACTERS
_READING_ROWS = phrase("Reading the rows")


def csv_rows(text: str, separator: str = "") -> Iterator[TextRow]:
    """Yields every row, empty ones too. The size of the whole file is checked before the first.

    A separator that the file states goes before the given one. Without either, the likeliest is taken.
    """
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    if "\0" in text:
        raise refuse_file(phrase("This is neither a CSV nor an XLSX file."))
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    if text.count("\n") >= MAX_ROWS:
        raise too_large()
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_ROW_CHARACTERS:
        raise too_long(next(n for n, line in enumerate(lines, 1) if len(line) > MAX_ROW_CHARACTERS))
    if stated := _STATED_SEPARATOR.fullmatch(lines[0]):
        separator = stated[1]
        lines[0] = ""  # kept, so that the other lines keep their numbers
    elif not separator:
        separator = _likely_separator(text)
    if text.count(separator) + len(lines) > MAX_CELLS:
        raise too_many_cells()
    del text  # or the generator would hold a second copy of the file
    yield from _split_into_cells(lines, separator)


def _split_into_cells(lines: list[str], separator: str) -> Iterator[TextRow]:
    """Yields the rows. A row spans several lines if a quoted cell does, and has the number of its last."""
    finished_lines = 0  # those of the rows that were yielded

    def bounded_lines() -> Iterator[str]:
        """Feeds the parser, and stops it when an open quotation mark lets one row grow without end."""
        row_characters = 0
        for index, line in enumerate(lines):
            if index > finished_lines:  # the line continues a row
                row_characters += 1 + len(line)
            else:
                row_characters = len(line)
            if row_characters > MAX_ROW_CHARACTERS:
                raise _open_quote(finished_lines + 1)
            yield line + "\n"
        if finished_lines < len(lines):
            raise _open_quote(finished_lines + 1)

    reader = csv.reader(bounded_lines(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if reader.line_num > finished_lines + 1:
                _check_quotes(lines[finished_lines : reader.line_num], separator, finished_lines + 1)
            if len(cells) > MAX_COLUMNS:
                raise too_large()
            finished_lines = reader.line_num
            if finished_lines % ROWS_BETWEEN_STEPS == 0:
                begin(_READING_ROWS, finished_lines, len(lines))
            yield finished_lines, cells
    except csv.Error as error:
        wording = phrase(
            "Line {line} cannot be read as CSV: {cause}.", line=reader.line_num, cause=str(error)
        )
        raise refuse_file(wording) from None


def _check_quotes(lines: list[str], separator: str, first_line: int) -> None:
    """Parses a row of several lines strictly, so that a stray quote cannot swallow the rows after it."""
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise _open_quote(first_line) from None


def _open_quote(line: int) -> CaseError:
    return refuse_file(phrase("Line {line} opens a quotation mark that is not closed.", line=line))


def _likely_separator(text: str) -> str:
    """Returns the first of `_SEPARATORS` that stands in at least half as many lines as the commonest.

    `csv.Sniffer` is not used, since title rows and decimal commas mislead it.
    """
    sample = text.lstrip()[:_SAMPLE_CHARACTERS]
    lines = [re.sub('"[^"]*"', "", line).strip(" ") for line in sample.splitlines()]
    # A tab beside another separator, or at a line's end, is padding.
    lines = [re.sub(r"(?<=[;|,])\t+|(?<!\t)\t+(?=[;|,])", "", line.rstrip("\t")) for line in lines]
    lines_with = Counter(separator for line in lines for separator in _SEPARATORS if separator in line)
    most = max(lines_with.values(), default=0)
    return next(separator for separator in _SEPARATORS if 2 * lines_with[separator] >= most)
