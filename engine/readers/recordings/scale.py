"""From a recording's cells to percent of the nominal voltage: unit, reference voltage and decimal mark."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, assert_never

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
# The symbols that each of the user's answers allows. The first is meant if the file states none.
_SYMBOLS_OF_ANSWER: dict[Unit, tuple[str, ...]] = {"percent": ("%",), "volts": tuple(_VOLTS)}
_SYMBOLS = {"%": "%", "v": "V", "mv": "mV", "kv": "kV"}
# What a recorder sees of the mains: behind the usual voltage transformers, and in low voltage.
_MAINS_V = (100 / math.sqrt(3), 110 / math.sqrt(3), 100, 110, 230, 400)
_MAINS_TOLERANCE = 0.1
_STEADY_SHARE = 0.9  # of the readings, which must lie within that tolerance
_UNREADABLE = -1  # stands for a cell that is no number, and is refused with the negative levels


@dataclass(frozen=True)
class Scale:
    """What a number in the file means."""

    unit: str  # %, V, mV or kV
    reference_v: float | None = None  # the voltage that is 100 %, for volts

    @property
    def pct_per_unit(self) -> float:
        """The factor from a number in the file to percent of the nominal voltage."""
        return 100 * _VOLTS[self.unit] / self.reference_v if self.reference_v else 1


def stated_unit(phases: PhaseColumns, in_cells: set[str], chosen: Unit | None) -> str:
    """Returns the unit, as `%`, `V`, `mV` or `kV`, on which the names, the cells and the user agree.

    The user's choice also settles a header that gives two units. Raises `CaseError` if the unit stays open.
    """
    in_names = {unit for meaning in phases.meanings for unit in meaning.units}
    if foreign := in_names - _SYMBOLS.keys():
        wording = phrase("The columns have the unit {unit}. Export volts or percent.", unit=min(foreign))
        raise refuse_file(wording)
    stated = {_SYMBOLS[each] for each in in_names | in_cells}
    if not stated:
        if chosen:
            return _SYMBOLS_OF_ANSWER[chosen][0]
        raise refuse_file(phrase("The file does not say whether it holds volts or percent. Choose the unit."))
    fitting = stated.intersection(_SYMBOLS_OF_ANSWER[chosen]) if chosen else stated
    if len(fitting) != 1 or _differs_between_readings(phases, in_cells):
        listed = sorted([*stated, chosen] if chosen else stated)
        raise refuse_file(phrase("The units do not agree: {units}.", units=", ".join(listed)))
    return fitting.pop()


def _differs_between_readings(phases: PhaseColumns, in_cells: set[str]) -> bool:
    """Whether the cells or the three columns differ in their unit, which no choice of the user can mend."""
    return len(in_cells) > 1 or len({each.units for each in phases.meanings if each.units}) > 1


def stated_connection(phases: PhaseColumns, remarks: str) -> Connection:
    """Returns the connection that the columns' names give. Raises `CaseError` if that is open or in doubt.

    Wired in delta, some recorders still call their channels L1, L2 and L3, and say so only in a remark.
    """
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
    """Returns the voltage that is 100 % for a recorder that is connected in this way."""
    match connection:
        case "phase_to_phase":
            return 1000 * nominal_kv
        case "phase_to_neutral":
            return 1000 * nominal_kv / math.sqrt(3)
        case _:
            assert_never(connection)


def levels_of(
    cells: list[str], lines: list[int], scale: Scale, neighbours: Iterable[str]
) -> NDArray[np.float64]:
    """Returns rows of three levels in percent. `cells` has the digits of three cells for each of `lines`.

    Whether 1.270 is about one or over a thousand is settled by the other readings, then by the `neighbours`
    in other columns, and then by taking the greater value that can be a signal level.
    """
    marks = _fitting_marks(set(cells), ".,")
    marks = _fitting_marks(set(neighbours), marks)
    candidates = [_levels_with(cells, mark, scale.pct_per_unit) for mark in marks]
    candidates.sort(key=lambda levels: float(np.nansum(levels)), reverse=True)
    possible = (levels for levels in candidates if not (levels > GREATEST_LEVEL_PCT).any())
    levels = next(possible, candidates[-1])
    _check_levels(levels, cells, lines)
    return levels.reshape(-1, 3)


def _check_levels(levels: NDArray[np.float64], cells: list[str], lines: list[int]) -> None:
    """Refuses the first cell that is negative or unreadable, and else the first that is too high."""
    faulty = np.flatnonzero(levels < 0)
    if len(faulty):
        first = faulty[0]
        wording = phrase(
            "Line {line} holds {text}, which is not a level.",
            line=lines[first // 3],
            text=quoted(cells[first]),
        )
        raise refuse_file(wording)
    too_high = np.flatnonzero(levels > GREATEST_LEVEL_PCT)
    if len(too_high):
        first = too_high[0]
        wording = phrase(
            "Line {line} holds {text}, which would be {level} % of Un. Check the unit, and that the "
            "columns hold the signal and not the mains voltage.",
            line=lines[first // 3],
            text=quoted(cells[first]),
            level=rounded(min(levels[first], 1e12)),
        )
        raise refuse_file(wording)


def _fitting_marks(numbers: set[str], marks: str) -> str:
    """Returns those of the decimal marks with which the most numbers can be read."""
    faults = {mark: sum(read_number(each, mark) is None for each in numbers) for mark in marks}
    return "".join(mark for mark in marks if faults[mark] == min(faults.values()))


def _levels_with(cells: list[str], decimal_mark: str, pct_per_unit: float) -> NDArray[np.float64]:
    """Returns the level of each cell. Readings repeat, so each spelling is read only once."""
    level_of = {}
    for digits in set(cells):
        value = read_number(digits, decimal_mark)
        level_of[digits] = _UNREADABLE if value is None else value * pct_per_unit
    return np.array([level_of[digits] for digits in cells])


def check_not_mains(levels_pct: NDArray[np.float64], scale: Scale, phases: PhaseColumns) -> None:
    """Refuses steady mains voltage. At a 20 kV point, 230 V would pass for a signal of 2 %."""
    if scale.reference_v is None:
        return
    volts = levels_pct[~np.isnan(levels_pct)] * scale.reference_v / 100
    for mains_v in _MAINS_V:
        is_near = np.abs(volts - mains_v) <= _MAINS_TOLERANCE * mains_v
        if is_near.sum() > _STEADY_SHARE * len(volts):
            wording = phrase(
                "The columns {columns} stay near {volts} V, like a mains voltage, so it is not clear which "
                "quantity they hold. If it is the signal, give their three numbers.",
                columns=phases.label,
                volts=rounded(mains_v),
            )
            raise refuse_file(wording)
