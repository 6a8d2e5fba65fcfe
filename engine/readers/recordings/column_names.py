"""What the name of a recorder's column says: quantity, phase, connection and unit."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from engine.readers.recordings import words
from engine.readers.recordings.phases import Connection, PhaseMark, phase_marks
from engine.readers.text import folded

# The usual ripple frequencies that are also harmonics of the mains.
_SIGNALS_ON_HARMONICS_HZ = (1050, 1350, 1600, 2000)
_MAINS_HZ = 50
_FREQUENCY_TOLERANCE = 0.01  # so that 216 and 217 both stand for 216.67

_STATISTIC = "[Mm]ax|[Mm]in|[Aa]vg|rms|eff|mean"
# The places where words are written together, as in `SignalAB`, `U12max` and `Signal99%`.
_GLUED = re.compile(
    rf"(?:(?<=[a-z]{{2}})|(?<=MSV|HDO))(?=[A-Z])|(?:(?<=\d)|(?<=[A-Z]{{2}}))(?={_STATISTIC})"
    r"|(?<=[A-Za-z]{2})(?=9\d(?:[.,]\d+)? ?%)"
)
_DASHES = str.maketrans("‐‑‒–—―→↔", "--------")
_HERTZ = re.compile(r"(?<!\d)(?:(\d{2,4}(?:[.,_]\d{1,3})?)[ _]?hz|(\d(?:[.,]\d+)?) ?khz)")
# The interval of a reading, whose `s` would pass for a phase.
_SECONDS = re.compile(r"(?<![a-z0-9])\d+[- ]?(?:s|sec|sek|ms)(?![a-z])")
_PERCENT = r"%|(?<![a-z])(?:percent(?!il)|prozent(?!il)|pct|procent)[a-z]*"
# What a level is a percentage of. After a mere space, U1 is a phase.
_BASE = re.compile(
    r"(?<=%)(?: ?(?:(?:of|von|der|z) )?(?:u(?:n|c|nom|din|ref)|(?:fund|nomin|nenn|grundschw)[a-z]*)"
    r"|(?: (?:of|von|z) )?(?:u1?|h0?1|f|r)| (?:u1|h0?1)(?=[\])]))(?![a-z0-9])"
)
# Numbers that name no quantity: a percentile, an interval, and a voltage level such as `20 kV`.
_AMOUNTS = re.compile(
    rf"(?<![a-z0-9.,])(?:(?:c?p|q)?(?:100|\d\d?(?:[.,]\d+)?)[ _-]?(?:{_PERCENT})"
    r"|(?:c?p|%)\d\d(?!\d)|\d\d(?:th|\.)?(?=[ _-]?(?:per[cz]entil|quantil|kvantil))|\d+[- ]?min[a-z]*"
    r"|(?:\d+[.,]\d+|\d\d+) ?k?v(?![a-z]))"
)
_VOLT = r"[mk]?v|(?:milli|kilo)?volt(?:s|y|ech)?"
_AMPERE = r"[mk]?a(?: ?(?:rms|eff))?"
_NO_VOLTAGE = r"[km]?(?:w|var?)h?|k?hz|°c?|deg|grad|ms|s|ω|ohm"
_UNREADABLE = r"‰|db[a-zμ]{0,2}|p\.?u\.?|[μu]v"
# A unit in brackets, such as `[V]` or `(in %)`.
_BRACKETED_UNIT = re.compile(
    rf"[\[(] ?(?:in |v )?(?:(?P<percent>{_PERCENT})|(?P<volt>{_VOLT})[ _]?(?:rms|eff?|ac)?"
    rf"|(?P<other>{_AMPERE}|{_NO_VOLTAGE}|{_UNREADABLE})) ?[\])]"
)
# Without brackets, V is also the symbol of a voltage and the Czech "in", so it counts only at the end.
_AT_THE_END = r"(?=[\W_]*(?:(?:max|min|avg|rms|eff)[\W_]*)?(?:\||$))"
_LOOSE_UNIT = re.compile(
    rf"(?P<percent>{_PERCENT})|(?<![a-z0-9])(?:(?P<volt>(?!v(?![a-z]))(?:{_VOLT})(?![a-z])|v{_AT_THE_END}"
    rf"|(?<=\| )v(?:rms|eff)(?= \||$))|(?P<other>(?:{_AMPERE}|{_NO_VOLTAGE}|{_UNREADABLE}){_AT_THE_END}))"
)


class ColumnQuantity(StrEnum):
    """What a name says that its column holds. The members stand in order of their likeness to the signal."""

    SIGNAL = "signal"
    UNNAMED = "unnamed"  # it gives no more than phase, unit and the like
    UNKNOWN = "unknown"  # it has words that are not understood, or another ripple frequency
    CURRENT = "current"
    OTHER = "other"


@dataclass(frozen=True)
class ColumnMeaning:
    """One way to read a column's name."""

    quantity: ColumnQuantity
    phase: int | None  # from 0
    connection: Connection | None
    units: frozenset[str]  # `%`, `v`, `mv`, `kv`, or another unit as it is written
    series: tuple[object, ...]  # the same for the three phases of one quantity


def plain_name(name: str) -> str:
    """Returns the name in lower case and without accents, with words such as `SignalAB` parted."""
    return folded(_GLUED.sub(" ", name)).translate(_DASHES)


def meanings_of(cells: Sequence[str], ripple_hz: Sequence[float] = ()) -> list[ColumnMeaning]:
    """Returns every way to read a column's header cells. The last holds without regard to other columns.

    Each part that has been understood is cut out of the name, so that its letters and digits cannot be taken
    for something else. What remains tells the quantity.
    """
    name = _BASE.sub("", " | ".join(plain_name(cell) for cell in cells if cell))
    frequencies = tuple(_hertz(each) for each in _HERTZ.finditer(name))
    bracketed_units = {_unit(each) for each in _BRACKETED_UNIT.finditer(name)}
    stated = _stated_connections(name)
    for pattern in (_HERTZ, _BRACKETED_UNIT, _SECONDS, words.BETWEEN_PHASES, words.TO_NEUTRAL):
        name = pattern.sub(" ", name)
    meanings = []
    for mark in phase_marks(name):
        rest = _AMOUNTS.sub(" ", mark.rest)
        loose_units = {_unit(each) for each in _LOOSE_UNIT.finditer(rest)}
        units = _units(bracketed_units, loose_units)
        quantity = _quantity(rest, units, frequencies, ripple_hz)
        # `US` beside `UR` and `UT` is a phase, so it is looked for in the rest alone.
        is_either = words.EITHER_CONNECTION.search(mark.rest)
        connection = _connection(mark, {"phase_to_phase", "phase_to_neutral"} if is_either else stated)
        # Units stay out of it, since a merged cell gives them for one column only.
        series = (_words(mark.rest), frequencies, mark.signs, connection, quantity)
        meanings.append(ColumnMeaning(quantity, mark.phase, connection, units, series))
    return meanings


def _words(text: str) -> tuple[str, ...]:
    """Returns the words of the text that are no units."""
    return tuple(re.findall(r"[^\W_]+", _LOOSE_UNIT.sub(" ", text)))


def _hertz(match: re.Match[str]) -> float:
    in_hz, in_khz = match.groups()
    number = float(re.sub("[,_]", ".", in_hz or in_khz))
    return number if in_hz else 1000 * number


def _unit(match: re.Match[str]) -> str:
    if match["volt"]:
        initial = match["volt"][0]
        return f"{initial}v" if initial in "mk" else "v"
    return "%" if match["percent"] else match["other"]


def _units(bracketed: set[str], loose: set[str]) -> frozenset[str]:
    """Returns the units that count. A V without brackets gives way to any other unit, as in `V L1 %`."""
    others = bracketed | (loose - {"v"})
    return frozenset(others or loose)


def _stated_connections(name: str) -> set[Connection]:
    stated: set[Connection] = set()
    if words.BETWEEN_PHASES.search(name):
        stated.add("phase_to_phase")
    if words.TO_NEUTRAL.search(name):
        stated.add("phase_to_neutral")
    return stated


def _connection(mark: PhaseMark, stated: set[Connection]) -> Connection | None:
    """Returns the connection on which the mark and the `stated` words agree, or None if they clash.

    `L1` alone is measured to neutral, but words such as `ph-ph` beside it go first.
    """
    is_explicit = mark.names_neutral or mark.connection == "phase_to_phase"
    if not stated or (is_explicit and mark.connection in stated):
        return mark.connection
    if is_explicit or len(stated) > 1:
        return None
    return next(iter(stated))


def _quantity(
    rest: str, units: frozenset[str], frequencies: Sequence[float], ripple_hz: Sequence[float]
) -> ColumnQuantity:
    """Returns what the `rest` of a name says that the column holds. Signs of another quantity go first."""
    if words.CURRENT.search(rest) or any(re.fullmatch(_AMPERE, unit) for unit in units):
        return ColumnQuantity.CURRENT
    if frequencies and words.INTERHARMONIC.search(rest):
        # The signal is an interharmonic, but a column that names the signal goes first.
        found = _quantity(words.INTERHARMONIC.sub(" ", rest), units, frequencies, ripple_hz)
        return ColumnQuantity.UNNAMED if found == ColumnQuantity.SIGNAL else ColumnQuantity.OTHER
    if _is_other_quantity(rest, units):
        return ColumnQuantity.OTHER
    if ripple_hz and frequencies:
        is_ours = all(_is_one_of(each, ripple_hz) for each in frequencies)
        return ColumnQuantity.SIGNAL if is_ours else ColumnQuantity.UNKNOWN
    if words.SIGNAL.search(rest):
        return ColumnQuantity.SIGNAL
    if frequencies:
        return ColumnQuantity.SIGNAL if all(map(_can_be_signal, frequencies)) else ColumnQuantity.OTHER
    is_plain = all(words.PLAIN.fullmatch(word) for word in _words(rest))
    return ColumnQuantity.UNNAMED if is_plain else ColumnQuantity.UNKNOWN


def _is_other_quantity(rest: str, units: frozenset[str]) -> bool:
    if words.DISTORTION.search(rest) or words.OTHER_QUANTITY.search(rest):
        return True
    if units:
        return any(re.fullmatch(_NO_VOLTAGE, unit) for unit in units)
    # With volts or percent, `Tonfrequenz` is a level and no frequency.
    return bool(words.FREQUENCY.search(rest.replace("tonfrequen", "")))


def _is_one_of(hertz: float, ripple_hz: Sequence[float]) -> bool:
    return any(math.isclose(hertz, each, rel_tol=_FREQUENCY_TOLERANCE) for each in ripple_hz)


def _can_be_signal(hertz: float) -> bool:
    """Whether a frequency may be a ripple frequency, where those of the area are not known."""
    return hertz in _SIGNALS_ON_HARMONICS_HZ or (hertz > 2 * _MAINS_HZ and hertz % _MAINS_HZ != 0)
