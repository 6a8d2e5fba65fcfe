"""The weekly minimum of a recording (PNE 33 3430-6:2011, 3).

A row of readings is a telegram if the signal was being sent, and quiet if it holds only noise.
"""

from collections.abc import Iterator
from typing import assert_never

import numpy as np
from numpy.typing import NDArray

from engine.readers.recordings.column_names import ColumnQuantity
from engine.readers.recordings.phases import Connection
from engine.readers.recordings.recording_file import RecordedLevels
from engine.readers.text import refuse_file
from engine.report.model import ReportModel
from engine.wording import Phrase, phrase, rounded

# Ours: twice the disturbance that both rulebooks allow at the ripple frequency.
QUIET_BELOW_PCT = 0.2
_HOUR = 3600  # seconds
_DAY = 86_400
# Ours. A step of more than so many intervals is a gap, and the other two are the most that get no warning.
_GAP_INTERVALS = 2.5
_MOST_GAP_SECONDS = 1.25 * _HOUR
_LONGEST_SILENCE_SECONDS = 1.25 * _DAY
_LISTED_SKIPPED_LINES = 20
_PLOTTED_ROWS = 1500
_FIRST_TELEGRAMS = 4


class Plot(ReportModel):
    """The points of the chart.

    A long record is thinned out, keeping each stretch's lowest telegram and highest quiet reading.
    """

    times: list[str]
    phases_pct: list[list[float | None]]
    quiet_pct: list[float | None]


class SampleRow(ReportModel):
    """A row of the file, for the user to compare with what the recorder shows."""

    line: int
    at: str
    values: list[float | None]  # in the file's unit
    levels_pct: list[float | None]

    @property
    def phases(self) -> list[tuple[float | None, float | None]]:
        """Each phase's value with its level."""
        return list(zip(self.values, self.levels_pct, strict=True))


class Interpretation(ReportModel):
    """How the file was understood."""

    column_numbers: list[int]
    quantity: ColumnQuantity
    is_chosen: bool
    unit: str
    connection: Connection | None
    sample: list[SampleRow]  # the first telegrams, and the one with the minimum


class MeasuredLevel(ReportModel):
    """The weekly minimum, with all that an engineer needs to judge it."""

    level_pct: float
    at: str
    phase: int  # counted from 1
    start: str
    end: str
    columns: list[str]
    reference_v: float | None
    quiet_below_pct: float
    telegram_rows: int
    quiet_rows: int
    blank_rows: int
    skipped_lines: list[int]  # the first 20
    skipped_count: int
    warnings: list[Phrase]
    plot: Plot
    reading: Interpretation | None = None  # a stored result may lack it

    @property
    def phase_names(self) -> tuple[str, str, str]:
        """What the three columns were measured at."""
        connection = self.reading.connection if self.reading else None
        match connection:
            case "phase_to_phase":
                return "L1–L2", "L2–L3", "L3–L1"
            case "phase_to_neutral" | None:
                return "L1", "L2", "L3"
            case _:
                assert_never(connection)

    @property
    def phase_name(self) -> str:
        """Where the minimum was measured."""
        return self.phase_names[self.phase - 1]


def weekly_minimum(recording: RecordedLevels, quiet_below_pct: float = QUIET_BELOW_PCT) -> MeasuredLevel:
    """Returns the lowest level of any phase in any telegram, in percent of the nominal voltage.

    A row is a telegram if any phase reaches `quiet_below_pct`, so one dead phase does count as the minimum.
    Raises `CaseError` if there is no telegram.
    """
    levels = recording.levels_pct
    seconds = recording.seconds
    strongest = np.fmax.reduce(levels, axis=1)  # NaN for a blank row, which is neither sent nor quiet
    sent = strongest >= quiet_below_pct
    quiet = strongest < quiet_below_pct
    if not sent.any():
        raise refuse_file(
            phrase(
                "No reading reaches {threshold} % of Un; the greatest is {greatest} %. Check the unit, and "
                "give the reference voltage if it was measured through voltage transformers.",
                threshold=quiet_below_pct,
                greatest=rounded(float(np.nan_to_num(strongest).max())),
            )
        )
    telegrams = np.where(sent[:, None], levels, np.nan)
    row, phase = divmod(int(np.nanargmin(telegrams)), 3)
    first_telegrams = np.flatnonzero(sent)[:_FIRST_TELEGRAMS].tolist()
    return MeasuredLevel(
        level_pct=round(levels[row, phase], 6),
        at=_iso(seconds[row]),
        phase=phase + 1,
        start=_iso(seconds[0]),
        end=_iso(seconds[-1]),
        columns=recording.columns,
        reference_v=recording.reference_v,
        quiet_below_pct=quiet_below_pct,
        telegram_rows=int(sent.sum()),
        quiet_rows=int(quiet.sum()),
        blank_rows=int(np.isnan(strongest).sum()),
        skipped_lines=recording.skipped_lines[:_LISTED_SKIPPED_LINES],
        skipped_count=len(recording.skipped_lines),
        warnings=[
            *recording.warnings,
            *_coverage_warnings(seconds, sent),
            *_level_warnings(levels[sent], strongest[quiet], quiet_below_pct),
        ],
        plot=_plot(seconds, telegrams, np.where(quiet, strongest, np.nan)),
        reading=_interpretation(recording, sorted({*first_telegrams, row})),
    )


def other_level(level_pct: float) -> Phrase:
    """Returns what to say of a stored result whose file, read again, gives this level instead."""
    return phrase("A check of the file gives {level} % of Un.", level=round(level_pct, 3))


def _interpretation(recording: RecordedLevels, rows: list[int]) -> Interpretation:
    scale = recording.scale
    sample = [
        SampleRow(
            line=int(recording.lines[row]),
            at=_iso(recording.seconds[row]),
            values=_listed(recording.levels_pct[row] / scale.pct_per_unit, decimals=6),
            levels_pct=_listed(recording.levels_pct[row]),
        )
        for row in rows
    ]
    return Interpretation(
        column_numbers=recording.column_numbers,
        quantity=recording.quantity,
        is_chosen=recording.is_chosen,
        unit=scale.unit,
        connection=recording.connection,
        sample=sample,
    )


def _coverage_warnings(seconds: NDArray[np.int64], sent: NDArray[np.bool_]) -> Iterator[Phrase]:
    """Yields a warning for a record that is too short, has gaps, or has no telegram for a long time."""
    steps = np.diff(np.unique(seconds))
    interval = float(np.median(steps)) if len(steps) else 0
    covered = seconds[-1] - seconds[0] + interval
    # An hour is spared for the change to summer time.
    if covered < 7 * _DAY - _HOUR:
        yield phrase(
            "The record covers {days} days, and a week is required.",
            days=rounded(covered / _DAY, 7, digits=2),
        )
    gaps = steps[steps > int(_GAP_INTERVALS * interval)]
    if gaps.sum() > _MOST_GAP_SECONDS:
        yield phrase(
            "The record has {count} gaps, together {hours} h, the longest {longest} h.",
            count=len(gaps),
            hours=rounded(gaps.sum() / _HOUR),
            longest=rounded(gaps.max() / _HOUR),
        )
    silence = np.diff(np.concatenate([seconds[:1], seconds[sent], seconds[-1:]])).max()
    if silence > _LONGEST_SILENCE_SECONDS:
        yield phrase(
            "No telegram was found for {hours} hours. The signal may have been too weak to count as one.",
            hours=rounded(silence / _HOUR),
        )


def _level_warnings(
    telegrams: NDArray[np.float64], quiet: NDArray[np.float64], threshold: float
) -> Iterator[Phrase]:
    """Yields a warning for each sign that the minimum is not that of whole, true telegrams."""
    if incomplete := int(np.isnan(telegrams).any(axis=1).sum()):
        yield phrase("Telegrams that lack a phase: {count}. Their other phases count.", count=incomplete)
    if doubtful := int((quiet > threshold / 2).sum()):
        yield phrase(
            "Rows left out although they reach up to {level} % of Un: {count}. Check that they are not "
            "weak telegrams.",
            count=doubtful,
            level=rounded(quiet.max(), threshold),
        )
    if np.nanmin(telegrams) < np.nanmedian(telegrams) / 2:
        yield phrase("The minimum is under half the usual level. It may be noise or the edge of a pulse.")


def _plot(seconds: NDArray[np.int64], telegrams: NDArray[np.float64], quiet: NDArray[np.float64]) -> Plot:
    stretch = (seconds - seconds[0]) * _PLOTTED_ROWS // (seconds[-1] - seconds[0] + 1)
    _, starts = np.unique(stretch, return_index=True)  # the first row of each stretch of time
    return Plot(
        times=[_iso(each) for each in seconds[starts]],
        phases_pct=[_listed(np.fmin.reduceat(phase, starts)) for phase in telegrams.T],
        quiet_pct=_listed(np.fmax.reduceat(quiet, starts)),
    )


def _listed(values: NDArray[np.float64], decimals: int = 4) -> list[float | None]:
    """Returns the values rounded and with None for NaN, as JSON needs them."""
    return [None if np.isnan(value) else round(value, decimals) for value in values.tolist()]


def _iso(seconds: np.int64) -> str:
    return str(np.datetime64(int(seconds), "s")).replace("T", " ")
