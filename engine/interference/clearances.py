"""The clearances of SfB TE 3 (2005), 3.4 and table 4, and the applicant's statement that all are kept.

In a short circuit the soil around a mast, a rail or a station takes on a voltage. A telecom plant must stay
clear of it, or else have one of the substitute measures E1 to E5.
"""

from typing import NamedTuple, assert_never

from engine.case.interference.guide_values import is_railway_frequency
from engine.case.interference.lines import Clearance, ClearanceObject, Source
from engine.findings import at_least
from engine.wording import Phrase, phrase

LEAST_M = 0.5
_AT_ANY_DISTANCE = -1
# Ours: how far masts and tracks may reach beyond a route's axis, and stations beyond their place on it.
MAST_REACH_M = 10
STATION_REACH_M = 100

_E1 = phrase(
    "Measure E1: check the touch voltage at the telecom plant. If it is too high, use non-conducting parts, "
    "grade the potential or insulate the standing surface."
)
_E2 = phrase("Measure E2: use non-conducting parts, grade the potential or insulate the standing surface.")
_E3 = phrase("Measure E3: lay the cable in a closed plastic duct, to 2 m beyond the earthing on both sides.")
_E4 = phrase("Measure E4: bond the telecom plant to the railway's earth, with the railway's consent.")
_E5 = phrase("Measure E5: the cable must have an insulating outer sheath.")


class RequiredClearance(NamedTuple):
    """The distance that needs no measure, and the substitute measure that may do for a smaller one."""

    distance_m: float
    substitute: Phrase | None
    substitute_above_m: float = LEAST_M


class ClearanceRow(NamedTuple):
    """A row of table 4: what the earthed and the insulated parts of a telecom plant need."""

    earthed: RequiredClearance
    insulated: RequiredClearance


_RAILWAY_STATION = ClearanceRow(
    earthed=RequiredClearance(5, _E4, _AT_ANY_DISTANCE),
    insulated=RequiredClearance(1.2, _E4, _AT_ANY_DISTANCE),
)
_RAILWAY_TRACK = ClearanceRow(
    earthed=RequiredClearance(5, _E4, _AT_ANY_DISTANCE),
    insulated=RequiredClearance(1.2, _E5, _AT_ANY_DISTANCE),
)
_EARTHED_SUBSTATION = ClearanceRow(earthed=RequiredClearance(150, _E1), insulated=RequiredClearance(2, _E3))
_EARTHED_MAST = ClearanceRow(earthed=RequiredClearance(20, _E2), insulated=RequiredClearance(2, _E3))
_OTHER_PLANT = ClearanceRow(earthed=RequiredClearance(2, _E1), insulated=RequiredClearance(LEAST_M, None))


def row_for(source: Source, to: ClearanceObject) -> ClearanceRow:
    """Returns the row of table 4 for this object of the source.

    The stations of a 16.7 Hz power line are railway plant, but its masts are not.
    """
    serves_a_railway = source.is_railway or is_railway_frequency(source.frequency_hz)
    match to:
        case "rail":
            return _RAILWAY_TRACK
        case "mast":
            if source.is_railway:
                return _RAILWAY_TRACK
            if source.neutral == "low_impedance" and not serves_a_railway:
                return _EARTHED_MAST
            return _OTHER_PLANT
        case "substation":
            if serves_a_railway:
                return _RAILWAY_STATION
            return _EARTHED_SUBSTATION if _is_ever_earthed(source) else _OTHER_PLANT
        case "transformer_station":
            return _RAILWAY_STATION if serves_a_railway else _OTHER_PLANT
        case _:
            assert_never(to)


def _is_ever_earthed(source: Source) -> bool:
    match source.neutral:
        case "low_impedance" | "temporary_low_impedance":
            return True
        case "compensated" | "isolated" | None:
            return False
        case _:
            assert_never(source.neutral)


def required_for(source: Source, given: Clearance) -> RequiredClearance:
    """Returns what table 4 asks of this clearance."""
    row = row_for(source, given.to)
    match given.part:
        case "earthed":
            return row.earthed
        case "insulated":
            return row.insulated
        case _:
            assert_never(given.part)


def name_of(to: ClearanceObject) -> Phrase:
    """Returns the object as a sentence names it."""
    match to:
        case "substation":
            return phrase("a substation")
        case "transformer_station":
            return phrase("a transformer station")
        case "mast":
            return phrase("a mast")
        case "rail":
            return phrase("a rail")
        case _:
            assert_never(to)


def are_stated_kept(source: Source) -> bool:
    """Whether the applicant states that all clearances are kept, and nothing in the source contradicts it."""
    return source.nothing_near and against_nothing_near(source) is None


def against_nothing_near(source: Source) -> Phrase | None:
    """Returns what shows that a mast, a rail or a station is nearer than table 4 allows, if anything."""
    if source.cable_entry:
        return phrase(
            "The target enters a station or the earthing of this line, so it does not keep the clearances. "
            "Remove this tick, or correct that entry."
        )
    for given in source.clearances or ():
        required_m = required_for(source, given).distance_m
        if not at_least(given.distance_m, required_m):
            return phrase(
                "The clearance to {object} is given as {value} m, which is less than {limit} m. Remove this "
                "tick, or correct the clearance.",
                object=name_of(given.to),
                value=given.distance_m,
                limit=required_m,
            )
    return None
