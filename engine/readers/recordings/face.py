"""What the apps may use of `engine.readers.recordings`. None of it is part of the public surface."""

from engine.readers.recordings.recording_file import read_recording
from engine.readers.recordings.weekly_minimum import (
    QUIET_BELOW_PCT,
    MeasuredLevel,
    other_level,
    weekly_minimum,
)

__all__ = ["QUIET_BELOW_PCT", "MeasuredLevel", "other_level", "read_recording", "weekly_minimum"]
