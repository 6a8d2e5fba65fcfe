"""From a recording's cells to percent of the nominal voltage: unit, reference voltage and decimal mark."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.case.faults import quoted
from engine.readers.recordings import words
from engine.readers.recordings.phases import Connection
from engine.readers.recordings.signal_columns import PhaseColumns
from engine.readers.tables.numbers import read_number
from engine.readers.text import refuse_file
from engine.wording import phrase, rounded

GREATEST_LEVEL_PCT = 30
Unit = Literal["percent", "volts"]

_VOLTS = {"V": 1, "mV": 0.001, "kV": 1000}
_SYMBOLS = {"%": "%", "v": "V", "mv": "mV", "kv": "kV"}
# What a recorder sees of the mains: behind the usual voltage transformers, and in low voltage.
_MAINS_V = (100 / math.sqrt(3), 110 / math.sqrt(3), 100, 110, 230, 400)
_MAINS_TOLERANCE = 0.1


@dataclass(frozen=True)
class Scale:
    """What a number in the file means."""

    unit: str  # %, V, mV or kV
    reference_v: float | None = None  # the voltage that is 100 %, for volts

    @property
    def pct_per_unit(self) -> float:
        return 100 * _VOLTS[self.unit] / self.reference_v if self.reference_v else 1


def stated_unit(phases: PhaseColumns, in_cells: set[str], chosen: Unit | None) -> str:
    """The unit on which names, cells and the user agree. The user also settles a header that gives two."""
    in_names = {unit for meaning in phases.meanings for unit in meaning.units}
    if foreign := in_names - _SYMBOLS.keys():
        wording = phrase("The columns have the unit {unit}. Export volts or percent.", unit=min(foreign))
        raise refuse_file(wording)
    stated = {_SYMBOLS[each] for each in in_names | in_cells}
    if not stated and not chosen:
        raise refuse_file(phrase("The file does not say whether it holds volts or percent. Choose the unit."))
    if not stated:
        return "%" if chosen == "percent" else "V"
    fitting = {each for each in stated if not chosen or (each == "%") == (chosen == "percent")}
    if len(fitting) != 1 or _differs_between_readings(phases, in_cells):
        listed = sorted({*stated, chosen or ""} - {""})
        raise refuse_file(phrase("The units do not agree: {units}.", units=", ".join(listed)))
    return fitting.pop()


def _differs_between_readings(phases: PhaseColumns, in_cells: set[str]) -> bool:
    """No choice can mend that."""
    return len(in_cells) > 1 or len({each.units for each in phases.meanings if each.units}) > 1


def stated_connection(phases: PhaseColumns, remarks: str) -> Connection:
    """Wired in delta, some recorders still call their channels L1, L2 and L3, and say so only in a remark."""
    remarks = words.NOMINAL_VOLTAGE.sub("", remarks)
    is_delta = bool(words.BETWEEN_PHASES.search(remarks) or words.THREE_WIRES.search(remarks))
    connection = phases.connection
    if connection is None or (is_delta and connection == "phase_to_neutral"):
        wording = phrase(
            "The file does not settle whether its volts were measured between phases or from phase to "
            "neutral. Choose one, or give the reference voltage."
        )
        raise refuse_file(wording)
    return connection


def nominal_volts(nominal_kv: float, connection: Connection) -> float:
    """The voltage that is 100 % for a recorder that is connected in this way."""
    return 1000 * nominal_kv / (1 if connection == "phase_to_phase" else math.sqrt(3))


def levels_of(
    cells: list[str], lines: list[int], scale: Scale, neighbours: Iterable[str]
) -> NDArray[np.float64]:
    """Rows of three levels in percent, from the cells' digits.

    Whether 1.270 is about one or over a thousand is settled by the other readings, then by the `neighbours`
    in other columns, and then by which can be a signal level.
    """
    marks = _fitting_marks(set(cells), ".,")
    marks = _fitting_marks(set(neighbours), marks)
    tables = [_table(cells, mark, scale.pct_per_unit) for mark in marks]
    tables.sort(key=lambda table: float(np.nansum(table)), reverse=True)
    levels = next((table for table in tables if not (table > GREATEST_LEVEL_PCT).any()), tables[-1])
    if len(faulty := np.flatnonzero(levels < 0)):
        wording = phrase(
            "Line {line} holds {text}, which is not a level.",
            line=lines[faulty[0] // 3],
            text=quoted(cells[faulty[0]]),
        )
        raise refuse_file(wording)
    if len(high := np.flatnonzero(levels > GREATEST_LEVEL_PCT)):
        wording = phrase(
            "Line {line} holds {text}, which would be {level} % of Un. Check the unit, and that the "
            "columns hold the signal and not the mains voltage.",
            line=lines[high[0] // 3],
            text=quoted(cells[high[0]]),
            level=rounded(min(levels[high[0]], 1e12)),
        )
        raise refuse_file(wording)
    return levels.reshape(-1, 3)


def _fitting_marks(numbers: set[str], marks: str) -> str:
    """The decimal marks with which most of the numbers can be read."""
    faults = {mark: sum(read_number(each, mark) is None for each in numbers) for mark in marks}
    return "".join(mark for mark in marks if faults[mark] == min(faults.values()))


def _table(cells: list[str], mark: str, factor: float) -> NDArray[np.float64]:
    """With −1 for what cannot be read."""
    values = {digits: read_number(digits, mark) for digits in set(cells)}
    return np.array([-1 if (value := values[digits]) is None else value * factor for digits in cells])


def check_not_mains(levels_pct: NDArray[np.float64], scale: Scale, phases: PhaseColumns) -> None:
    """Refuses steady mains voltage. At a 20 kV point, 230 V would pass for a signal of 2 %."""
    if scale.reference_v is None:
        return
    volts = levels_pct[~np.isnan(levels_pct)] * scale.reference_v / 100
    for mains_v in _MAINS_V:
        is_near = np.abs(volts - mains_v) <= _MAINS_TOLERANCE * mains_v
        if is_near.sum() > 0.9 * len(volts):
            wording = phrase(
                "The columns {columns} stay near {volts} V, like a mains voltage, so it is not clear which "
                "quantity they hold. If it is the signal, give their three numbers.",
                columns=phases.label,
                volts=rounded(mains_v),
            )
            raise refuse_file(wording)
