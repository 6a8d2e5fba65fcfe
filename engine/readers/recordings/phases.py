"""The phase, or the pair of phases, in the name of a recorder's column.

The part of a name that gives the phase is its mark. A mark such as `L1` or `U12` is sure. A mark such as `A`
or `1` is only possible, since it may mean something else.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

Connection = Literal["phase_to_neutral", "phase_to_phase"]

# The pieces of which the patterns are made.
_START = r"(?<![a-z0-9])"
_END = r"(?![a-z0-9])"
_VOLTAGE = r"[uv][-_ ]?"
_CONDUCTOR = r"(?:l|ph|phase|faze|leiter|line)[-_. ]?"
_PREFIX = rf"(?:(?:{_VOLTAGE})?{_CONDUCTOR}|{_VOLTAGE})"  # UL, L or U
_DASH = r"(?: ?[-/>] ?|[_.:])?"  # between two bare digits
_LINK = r"(?:[-/_>,.:+&\\|~ ]{0,3}| (?:to|and|gegen|zu|und|proti|vs\.?) )"  # between two conductors
_NEUTRAL = rf"(?:{_LINK}(?P<neutral>pen?|[neg]|gnd)|-?(?P<zero>0))?"

# A digit after L, U or the like is a phase, whatever else the name holds.
_SURE_PAIRS = [
    re.compile(rf"{_START}{first}(?P<one>[123]){second}(?!(?P=one))(?P<other>[123]){_END}")
    for first, second in (
        (rf"(?:{_VOLTAGE})?{_CONDUCTOR}", rf"{_LINK}(?:{_VOLTAGE})?{_CONDUCTOR}"),  # L1-L2
        (_VOLTAGE, _LINK + _VOLTAGE),  # U1-U2
        (_PREFIX, _DASH),  # U12
    )
]
_SURE_PHASE = re.compile(rf"{_START}{_PREFIX}(?P<one>[123]){_NEUTRAL}{_END}")
_INDEXED_VOLTAGE = re.compile(rf"{_START}[uv][-_ ]?(?:rms|eff|hdo|sig|signal)[-_ ]?$")
_CHANNEL = re.compile(rf"{_START}(?:ch|channel|kanal)[-_. ]?[123]{_END}")


def _possible(signs: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Returns the patterns of a pair and of one phase, where the phases are called by these three signs."""
    start = r"(?<![0-9.,])" if signs.isdigit() else rf"{_START}{_PREFIX}?"
    link = _DASH if signs.isdigit() else rf"{_LINK}{_PREFIX}?"
    one = rf"{start}(?P<one>[{signs}])"
    pair = re.compile(rf"{one}{link}(?!(?P=one))(?P<other>[{signs}]){_END}")
    return pair, re.compile(rf"{one}{_NEUTRAL}{_END}")


# Such a sign is a phase only if two other columns have the same name with the other two signs.
_POSSIBLE = {signs: _possible(signs) for signs in ("123", "abc", "rst", "ryb", "uvw")}
_MOST_MARKS = 8  # in one name, which bounds the work on a header of nonsense
_PHASE_OF_PAIR = {frozenset({0, 1}): 0, frozenset({1, 2}): 1, frozenset({2, 0}): 2}


@dataclass(frozen=True)
class PhaseMark:
    """One way to read the phase from a name. Without a `phase`, the name is taken to have none."""

    rest: str  # the name without the mark
    phase: int | None = None  # from 0. The pairs count L1–L2, L2–L3, L3–L1
    signs: str = ""  # what the three phases are called
    connection: Connection | None = None
    names_neutral: bool = False  # as `L1-N` does and `L1` does not


def phase_marks(name: str) -> list[PhaseMark]:
    """Returns every way to read a name in lower case. The last one holds without regard to other columns."""
    if sure := _sure_mark(name):
        return [sure]
    return [*islice(_possible_marks(name), _MOST_MARKS), PhaseMark(name)]


def _sure_mark(name: str) -> PhaseMark | None:
    """Returns the name's sure mark, if it has one. Of two, as in `U1 (L1-L2)`, the pair says more."""
    for pattern in _SURE_PAIRS:
        if match := pattern.search(name):
            rest = name
            for each in (*_SURE_PAIRS, _SURE_PHASE, _CHANNEL):
                rest = each.sub(" ", rest)
            return _mark(match, "123", rest)
    matches = list(_SURE_PHASE.finditer(name))
    if not matches:
        return None
    # In `U3 L1`, the third harmonic of the first phase, the conductor's letter decides.
    match = max(matches, key=lambda each: ("l" in each[0], len(each[0])))
    rest = _SURE_PHASE.sub(lambda each: " " if each["one"] == match["one"] else each[0], name)
    return _mark(match, "123", _CHANNEL.sub(" ", rest))


def _possible_marks(name: str) -> Iterator[PhaseMark]:
    for signs, patterns in _POSSIBLE.items():
        for pattern in patterns:
            for match in pattern.finditer(name):
                rest = f"{name[: match.start()]} {name[match.end() :]}"
                yield _mark(match, signs, rest, is_bare_digit=signs.isdigit())


def _mark(match: re.Match[str], signs: str, rest: str, *, is_bare_digit: bool = False) -> PhaseMark:
    """Returns the mark that a pattern has found, with the connection that it implies."""
    found = match.groupdict()
    phase = signs.index(found["one"])
    if "other" in found:
        pair = frozenset({phase, signs.index(found["other"])})
        return PhaseMark(rest, _PHASE_OF_PAIR[pair], signs, "phase_to_phase")
    names_neutral = bool(found["neutral"] or found["zero"])
    # `Channel 1` says nothing of how the channel was wired, but `Urms1` says as much as `U1`.
    is_voltage = _INDEXED_VOLTAGE.search(match.string[: match.start()])
    is_open = is_bare_digit and not found["neutral"] and not is_voltage
    return PhaseMark(rest, phase, signs, None if is_open else "phase_to_neutral", names_neutral)
