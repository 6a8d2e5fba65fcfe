"""Distances against ohmic coupling (SfB TE 3 (2005), 3.4 and table 4)."""

from typing import NamedTuple

import numpy as np

from engine.case.interference.lines import Clearance, Source
from engine.findings import at_least, quantity
from engine.interference.exposure import Exposure
from engine.interference.study import Study, finding, worst
from engine.report import Finding
from engine.wording import Phrase, phrase
from engine.wording import mark as _

LEAST_M = 0.5
# Ours: how far masts, tracks and stations may reach beyond a route's axis or end.
MAST_REACH_M, STATION_REACH_M = 10, 100

_MEASURES = {
    "E1": _(
        "Measure E1: check the touch voltage at the telecom plant. If it is too high, use non-conducting "
        "parts, "
        "grade the potential or insulate the standing surface."
    ),
    "E2": _("Measure E2: use non-conducting parts, grade the potential or insulate the standing surface."),
    "E3": _("Measure E3: lay the cable in a closed plastic duct, to 2 m beyond the earthing on both sides."),
    "E4": _("Measure E4: bond the telecom plant to the railway's earth, with the railway's consent."),
    "E5": _("Measure E5: the cable must have an insulating outer sheath."),
}
_OBJECTS = {
    "substation": _("a substation"),
    "transformer_station": _("a transformer station"),
    "mast": _("a mast"),
    "rail": _("a rail"),
}


class Rule(NamedTuple):
    distance_m: float
    measure: str | None
    measure_above_m: float = LEAST_M


def rule_for(source: Source, to: str, earthed: bool) -> Rule:
    if source.type == "railway" or to == "rail":
        return Rule(5, "E4", -1) if earthed else Rule(1.2, "E4" if to.endswith("station") else "E5", -1)
    if to == "substation" and source.neutral in ("low_impedance", "temporary_low_impedance"):
        return Rule(150, "E1") if earthed else Rule(2, "E3")
    if to == "mast" and source.neutral == "low_impedance":
        return Rule(20, "E2") if earthed else Rule(2, "E3")
    return Rule(2, "E1") if earthed else Rule(LEAST_M, None)


def clearance(study: Study) -> list[Finding]:
    found = []
    for exposure in study.exposures:
        source = exposure.source
        found += [_judged(source, each) for each in source.clearances or ()]
        if source.clearances is None and _must_be_examined(source) and study.case.target.type == "telecom":
            found.append(_from_the_routes(exposure))
    conditions = list({each.render(): each for one in found for each in one.conditions}.values())
    return [each.model_copy(update={"conditions": conditions}) for each in worst(found)]


def _must_be_examined(source: Source) -> bool:
    """Tables 1 and 2, with criterion 3."""
    earthed_line = source.type == "overhead_line" and source.neutral == "low_impedance"
    return source.type == "railway" or earthed_line or source.neutral == "temporary_low_impedance"


def _judged(source: Source, given: Clearance) -> Finding:
    rule = rule_for(source, given.to, given.part == "earthed")
    wording = phrase(
        "The clearance to {object} is {value} m, and {limit} m need no measure.",
        object=Phrase(template=_OBJECTS[given.to]),
        value=given.distance_m,
        limit=rule.distance_m,
    )
    figures = {"value": given.distance_m, "limit": rule.distance_m, "unit": "m"}
    if at_least(given.distance_m, rule.distance_m):
        return finding("clearance", "pass", wording, **figures)
    if rule.measure is None or given.distance_m <= rule.measure_above_m:
        return finding(
            "clearance", "fail", wording, phrase("This close, no substitute measure applies."), **figures
        )
    measure = Phrase(template=_MEASURES[rule.measure])
    note = phrase("An engineer must decide whether the substitute measure will do.")
    return finding("clearance", "review", wording, note, measure, conditions=[measure], **figures)


def _from_the_routes(exposure: Exposure) -> Finding:
    source, name = exposure.source, exposure.designator
    if source.nothing_near:
        return finding(
            "clearance",
            "pass",
            phrase("The applicant states that the clearances to {source} are kept.", source=name),
        )
    needed = rule_for(source, "mast", True).distance_m + MAST_REACH_M
    working = [quantity("nearest_m", _("Least distance from the axis"), exposure.nearest_m)]
    clear = exposure.nearest_m >= needed
    if exposure.route and exposure.target_route:
        stations_m = np.array([0, exposure.route.length_m, *(1000 * km for km in source.stations_km or ())])
        station = exposure.target_route.nearest_m(exposure.route.at(stations_m))
        working.append(
            quantity("station_m", _("Least distance from a station or an end of the route"), station)
        )
        clear &= station >= rule_for(source, "substation", True).distance_m + STATION_REACH_M
    if clear:
        wording = phrase("The target stays beyond all clearances to {source}.", source=name)
        notes = [] if exposure.route else [phrase("Sections do not show stations; none is taken to be near.")]
        return finding("clearance", "pass", wording, *notes, working=working)
    path = f"sources[{exposure.number}].clearances"
    template = _("The target comes close to {source}, so the applicant must give its clearances ({path}).")
    return finding(
        "clearance", "review", phrase(template, source=name, path=path), working=working, missing=[path]
    )
