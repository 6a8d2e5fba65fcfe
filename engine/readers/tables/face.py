"""What the apps may use of `engine.readers.tables`. None of it is part of the public surface."""

from engine.readers.tables.cells import day_readings, lost_digits
from engine.readers.tables.limits import Row
from engine.readers.tables.table import read_sheets

__all__ = ["Row", "day_readings", "lost_digits", "read_sheets"]
