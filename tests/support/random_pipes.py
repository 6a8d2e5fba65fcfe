"""Random studies of a pipe, with only those fields that `every_fault` reads."""

import numpy as np

from tests.properties.random_studies import (
    EARTH_WIRE,
    FLAT_CABLE,
    Dice,
    length_km,
    random_layers,
    random_pipe,
)
from tests.support.studies import MAST, STACKED, diagram, fault, pipeline, section, study


def random_pipe_study(seed, size_km=None):
    """Returns the document of a case whose pipe is about that long, or else between 0.3 and 60 km."""
    dice = Dice(seed)
    size_km = size_km or dice.scale(0.3, 60)
    target = {"height_m": -1.5}
    if dice.chance(0.65):
        target["route"] = _pipe_route(dice, size_km)
        courses = [{"route": _source_route(dice, size_km)} for _ in range(dice.pick(1, 1, 2, 3))]
        pipe_km = length_km(target)
    else:
        courses = [_sections(dice, size_km)]
        pipe_km = sum(each["length_km"] for each in courses[0]["sections"])
    target["pipe"] = random_pipe(dice, pipe_km)
    fields = dice.pick({}, {"soil_ohm_m": dice.scale(3, 3000)}, {"soil_layers": random_layers(dice)})
    if not fields:
        town = {"from_km": dice.between(0, 0.4) * pipe_km, "to_km": dice.between(0.5, 1) * pipe_km}
        target |= dice.some(0.4, stretches=[town | {"environment": 0.4}])
    fields |= dice.some(0.5, method="integral", squares_add=True)
    sources = [_source(dice, course, size_km) for course in courses]
    return study(*sources, target=pipeline(target=target), **fields)


def _pipe_route(dice, size_km):
    """It may cross the sources, turn back, and run square to them."""
    count = dice.pick(1, 2, 3, 5)
    steps = [dice.between(0.3, 1) * dice.pick(1, 1, 1, -0.6, 0) / count for _ in range(count - 1)]
    east = 1000 * size_km * np.cumsum([dice.between(0.45, 0.7), dice.between(0.5, 1) / count, *steps])
    side = dice.pick(1, -1)
    return [[x, side * dice.pick(1, 1, 1, -1) * dice.scale(8, 900)] for x in east.tolist()]


def _source_route(dice, size_km):
    corners = sorted(dice.between(0.3, 1.5) for _ in range(dice.pick(0, 1, 2)))
    swing_m = size_km * dice.pick(0, 10, 40)
    route = [[1000 * size_km * x, dice.between(-swing_m, swing_m)] for x in (0, *corners, 1.8)]
    return route[:: dice.pick(1, -1)]


def _sections(dice, size_km):
    count = dice.pick(1, 2, 3, 5)
    sections = []
    for number in range(count):
        start_m = dice.scale(5, 1500)
        end_m = dice.pick(start_m, dice.scale(5, 1500))
        backwards = number > 0 and dice.chance(0.3)
        sections.append(section(start_m, end_m, size_km * dice.between(0.3, 1) / count, backwards))
    return {"sections": sections, "start_km": 0.75 * size_km}


def _source(dice, course, size_km):
    end_km = length_km(course) if "route" in course else 1.8 * size_km
    kind = dice.pick("overhead_line", "overhead_line", "railway", "railway", "cable")
    source = {"type": kind, **course, "fault": _fault(dice, end_km)}
    if kind == "railway":
        return source | _of_railway(dice, end_km)
    source |= {"frequency_hz": dice.pick(50, 50, 50, 16.7), "neutral": "low_impedance"}
    normal = {"current_ka": dice.scale(0.2, 3)}
    if kind == "cable":
        source |= {"height_m": -4.5, "reduction": {"power_sheath": 0.4}}
        return source | {"normal": normal | {"phases_m": FLAT_CABLE}}
    stretch = {"from_km": dice.between(0.2, 0.45) * end_km, "to_km": dice.between(0.5, 0.7) * end_km}
    source |= dice.some(0.4, height_m=dice.between(10, 40), reduction={"earth_wire": 0.8})
    source |= dice.some(0.3, stretches=[stretch | {"earth_wire": 0.5}])
    normal |= {"phases_m": dice.pick(MAST, STACKED)} | dice.some(0.4, earth_wires=[EARTH_WIRE])
    return source | {"normal": normal}


def _fault(dice, end_km):
    ka = dice.scale(1, 30)
    start = {"from_start": diagram((0, ka), (0.4 * end_km, 0.6 * ka), (end_km, ka / dice.between(2, 8)))}
    end = {"from_end": diagram((0, ka / dice.between(2, 8)), (end_km, dice.between(0.6, 2) * ka))}
    currents = dice.pick({"current_ka": ka}, start, end, start | end, start | end)
    return fault(None, **currents, **dice.some(0.15, earth_potential_rise_v=dice.scale(20, 500)))


def _of_railway(dice, end_km):
    """Its traction has one current, one diagram, or two that flow apart from a place beside the pipe."""
    ka = dice.scale(0.1, 2)
    parting_km = dice.between(0.35, 0.6) * end_km
    apart = {
        "from_start": diagram((parting_km, 0.8 * ka), (end_km, ka / 2)),
        "from_end": diagram((0, ka / 2), (parting_km, ka)),
    }
    normal = dice.pick({"current_ka": ka}, {"from_start": diagram((0, ka), (end_km, ka / 3))}, apart)
    rails = {"rails": dice.pick(0.5, "tracks_1_2")}
    railway = {"frequency_hz": 16.7, "normal": normal, "reduction": rails}
    return railway | dice.some(0.4, height_m=6, stations_km=[0, end_km])
