"""Degrees as people write them: 48.2N, N 48° 12.5' or 48°12'30,5" s. š."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.readers.text import folded

_LONGEST = 40
# English, German (Ost) and Czech (sever, jih, východ, západ). "s" is south in English and north in Czech.
_SIDE = r"(?:[nsewovzj]|s\.? ?s\.?|v\.? ?d\.?)"
_PART = r"\d{1,2}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})? ?(?P<sign>[+-])?(?P<degrees>\d{{1,3}}(?:[.,]\d+)?)"
    rf"(?:(?: ?° ?|[ :])(?P<minutes>{_PART})(?:(?: ?' ?|[ :])(?P<seconds>{_PART})(?: ?(?:''|\"))?| ?')?| ?°)?"
    rf" ?(?P<after>{_SIDE})?",
    re.ASCII,
)
_MARKS = str.maketrans({"′": "'", "’": "'", "´": "'", "″": '"', "”": '"', "“": '"', "º": "°", "˚": "°"})
# A degree sign, a number with N or E, or two decimal numbers in one cell.
_LIKE_ANGLE = re.compile(
    r"\d ?°|\d[.,]\d+ ?[NE]\b|\b[NE] ?\d+[.,]\d|\d{2}[.,]\d{4,}[,; ]+\d+[.,]\d{4}|^\d\d\.\d+, ?\d\d?\.\d+$"
)
_EAST_WEST = ("e", "o", "w", "v", "z", "vd")
_CZECH = ("v", "z", "vd")


class Angle(NamedTuple):
    """A longitude or a latitude as a cell gives it."""

    degrees: float  # negative only by a sign
    side: str  # the letter of the hemisphere, if there is one

    @property
    def runs_east(self) -> bool | None:
        """Whether its letter makes it a longitude, or None if it has no letter."""
        return self.side in _EAST_WEST if self.side else None


def read_angle(cell: str) -> Angle | None:
    """Returns the cell's angle, or None if it holds no possible one.

    A bare number does not count: the cell needs a degree sign, two colons or the letter of a hemisphere.
    """
    if len(cell) > _LONGEST:
        return None
    # The reader of tables has turned the ordinal º, which is often typed for °, into an o.
    text = re.sub(r"(?<=\d)o(?= ?\d)", "°", folded(cell.translate(_MARKS)))
    match = _ANGLE.fullmatch(text)
    if not match or (match["before"] and match["after"]):
        return None
    side = re.sub(r"\W", "", match["before"] or match["after"] or "")
    is_marked = side or "°" in text or text.count(":") == 2
    if not is_marked or (side and match["sign"]):
        return None
    parts = [
        float(match[name].replace(",", ".")) for name in ("degrees", "minutes", "seconds") if match[name]
    ]
    is_out_of_range = parts[0] > 180 or any(part >= 60 for part in parts[1:])
    has_inner_fraction = any(part % 1 for part in parts[:-1])
    if is_out_of_range or has_inner_fraction:
        return None
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return Angle(-degrees if match["sign"] == "-" else degrees, side)


def signed_degrees(pair: Sequence[Angle]) -> list[float] | None:
    """Returns a point's two angles, negative to the west and the south, or None if that stays open.

    "s" is north beside a Czech letter and south beside any other, so it cannot stand alone.
    """
    sides = [angle.side for angle in pair]
    if pair[0].runs_east is not None and pair[0].runs_east == pair[1].runs_east:
        return None
    if "s" in sides and "" in sides:
        return None
    negative = ("w", "z", "j") if any(side in _CZECH for side in sides) else ("w", "j", "s")
    return [-angle.degrees if angle.side in negative else angle.degrees for angle in pair]


def looks_like_angles(cell: str) -> bool:
    """Whether the cell seems to hold degrees in some notation, or both coordinates of a point."""
    return bool(_LIKE_ANGLE.search(cell[: 2 * _LONGEST]))
