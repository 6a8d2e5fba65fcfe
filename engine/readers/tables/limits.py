"""How large a table may be, in CSV and XLSX alike. Rows and cells count over all sheets."""

from engine.case.faults import CaseError
from engine.readers.text import refuse_file
from engine.wording import phrase

MAX_ROWS = 1_000_000
MAX_COLUMNS = 3000  # a recorder's full export has up to 2500
MAX_CELLS = 10_000_000
MAX_ROW_CHARACTERS = 300_000
ROWS_BETWEEN_STEPS = 500  # after so many, a reader says how far it has come

TextRow = tuple[int, list[str]]  # its line in the file, and its cells


def too_large() -> CaseError:
    """Returns the refusal of a table with too many rows or columns."""
    return refuse_file(
        phrase("A table may have {rows} rows and {columns} columns.", rows=MAX_ROWS, columns=MAX_COLUMNS)
    )


def too_many_cells() -> CaseError:
    """Returns the refusal of a file with too many cells."""
    return refuse_file(phrase("A file may have {most} cells, empty ones included.", most=MAX_CELLS))


def too_long(line: int) -> CaseError:
    """Returns the refusal of a row with too many characters."""
    return refuse_file(
        phrase("Line {line} is longer than {most} characters.", line=line, most=MAX_ROW_CHARACTERS)
    )
