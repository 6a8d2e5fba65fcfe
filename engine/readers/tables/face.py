"""What the apps may use of `engine.readers.tables`. None of it is part of the public surface."""

from engine.readers.tables.limits import TextRow
from engine.readers.tables.numbers import is_stored_number, lost_digits
from engine.readers.tables.sheets import read_sheets
from engine.readers.tables.times import day_readings

__all__ = ["TextRow", "day_readings", "is_stored_number", "lost_digits", "read_sheets"]
