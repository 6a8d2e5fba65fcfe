"""Recordings of four rows under any header."""

import math

from engine.readers.recordings.recording_file import read_recording
from engine.readers.recordings.weekly_minimum import weekly_minimum

TIMES = ["2026-03-13 23:40:00", "2026-03-13 23:50:00", "2026-03-14 00:00:00", "2026-03-14 00:10:00"]
VOLTS = "3,1;3,2;3,3"
PERCENT = "0,8;0,9;0,9"
MAINS = "230;231;232"
# 3.1 V in a 400 V grid.
BETWEEN_PHASES_PCT = 3.1 / 4
TO_NEUTRAL_PCT = 3.1 * math.sqrt(3) / 4


def table(header, *values):
    """Returns a CSV file that has these values in each row, after the time."""
    return "\n".join([header, *(";".join([time, *values]) for time in TIMES)]).encode()


def names(pattern, phases="L1,L2,L3"):
    """Returns the header's cells of three columns, with each phase filled into the pattern."""
    return ";".join(pattern.format(each) for each in phases.split(","))


def read(data, **options):
    return read_recording(data, **{"nominal_kv": 0.4, **options})


def level(data, **options):
    return weekly_minimum(read(data, **options)).level_pct
