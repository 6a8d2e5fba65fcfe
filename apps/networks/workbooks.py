"""The workbook that shows how to type a network."""

from io import BytesIO

from apps.core.spreadsheets import Rows, xlsx_file
from engine.readers.networks.face import COLUMNS

_EXAMPLE: dict[str, Rows] = {
    "buses": [
        ("HV", 110, "Demo substation", None, None, "yes", 2500, 1800, 100),
        ("MV", 20, "Demo busbar"),
        ("A", 20, "Demo station"),
        ("B", 0.4, "Demo street"),
    ],
    "lines": [(1, "MV", "A", 4.5, 0.125, 0.11, 300, 360)],
    "transformers": [(1, "HV", "MV", 40_000, 12), (2, "A", "B", 630, 6)],
    "loads": [("B", 400, 0.95, None, None, 120), ("A", 1500, 0.9)],
}


def template() -> BytesIO:
    """An XLSX file with the reader's sheets and columns, filled with a small network."""
    return xlsx_file((name, [COLUMNS[name], *rows]) for name, rows in _EXAMPLE.items())
