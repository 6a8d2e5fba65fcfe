"""Reading a stored recorder's file, and checking a stored result against the reader.

Migrations call these with their own models, so they use no more of a row than its fields.
"""

from typing import Any

from engine import CaseError
from engine.readers.recordings.face import (
    QUIET_BELOW_PCT,
    MeasuredLevel,
    other_level,
    read_recording,
    weekly_minimum,
)
from engine.wording import Phrase

# A page shows three decimals, and an engineer may have copied a level from there.
_SHOWN_TO_PCT = 0.0005


def measure(recording: Any) -> MeasuredLevel:
    """The weekly minimum of its file, read with its options. Raises `CaseError` if the file is refused."""
    options = dict(recording.options)
    threshold = options.pop("quiet_below_pct", QUIET_BELOW_PCT)
    readings = read_recording(
        bytes(recording.content),
        nominal_kv=recording.point.grid["nominal_kv"],
        ripple_hz=recording.point.area.grid["ripple_hz"],
        **options,
    )
    return weekly_minimum(readings, threshold)


def doubt_about(recording: Any) -> Phrase | None:
    """Why its stored level cannot be trusted, or None if reading the file again gives the same."""
    try:
        level_pct = measure(recording).level_pct
    except CaseError as error:
        return error.faults[0].wording
    if is_same_level(level_pct, recording.level_pct):
        return None
    return other_level(level_pct)


def is_same_level(one_pct: float, other_pct: float) -> bool:
    """Whether two levels agree as far as a page shows them."""
    return abs(one_pct - other_pct) <= _SHOWN_TO_PCT
