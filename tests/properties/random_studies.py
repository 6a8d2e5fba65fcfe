"""Random studies of induced voltages, with every kind of source, target and current."""

import numpy as np

from tests.support.soils import layers
from tests.support.studies import MAST, STACKED, diagram, fault, section, study

FLAT_CABLE = [[-0.2, -1.2], [0, -1.2], [0.2, -1.2]]
EARTH_WIRE = {"position_m": [1, 45], "r_ohm_per_km": 0.12, "gmr_mm": 8.5}
CLEAR_OF_JOINTS_KM = 0.011  # a case refuses an earth within 10 m of a joint


class Dice:
    """Seeded choices, as the plain values that a case document holds."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def chance(self, share):
        return bool(self.rng.random() < share)

    def pick(self, *options):
        return options[self.rng.integers(len(options))]

    def between(self, low, high):
        return float(self.rng.uniform(low, high))

    def scale(self, low, high):
        """Returns a number that is spread evenly over the orders of magnitude."""
        return float(np.exp(self.rng.uniform(np.log(low), np.log(high))))

    def some(self, share, **fields):
        """Returns some of the fields, each with that chance."""
        return {name: value for name, value in fields.items() if self.chance(share)}


def length_km(source):
    """Returns the length of a line's route, or of the diagrams along which typed sections lie."""
    if "route" not in source:
        return 20.0
    return float(np.hypot(*np.diff(source["route"], axis=0).T).sum() / 1000)


def random_study(dice):
    """Returns the document of a valid case with one to three sources."""
    has_routes = dice.chance(0.6)
    sources = [random_source(dice, has_routes and dice.chance(0.9)) for _ in range(dice.pick(1, 1, 2, 3))]
    fields = dice.some(0.3, soil_ohm_m=dice.scale(1, 2000), squares_add=True)
    fields |= dice.some(0.5, method="integral")
    document = study(*sources, target=_target(dice, has_routes), crs="local", **fields)
    if dice.chance(0.25):
        _add_layers(document, dice)
    if document["target"]["type"] == "pipeline" and dice.chance(0.65):
        _add_pipe(document, dice)
    return document


def pipe_length_km(document):
    """Returns the length of the target's route or of a source's sections, whichever is greater."""
    target = document["target"]
    typed_km = [sum(each["length_km"] for each in line.get("sections", ())) for line in document["sources"]]
    return max(length_km(target) if "route" in target else 0, *typed_km)


def _add_layers(document, dice):
    """Layers take the place of the resistivity and of the environment's factor."""
    document["soil_layers"] = random_layers(dice)
    document.pop("soil_ohm_m", None)
    document["target"].get("reduction", {}).pop("environment", None)


def _add_pipe(document, dice):
    keep_what_suits_a_pipe(document)
    target = document["target"]
    target["pipe"] = random_pipe(dice, pipe_length_km(document))
    target |= dice.some(0.6, corrosion_limit_v=15)


def keep_what_suits_a_pipe(document):
    """Drops the measured voltages, and each source with sections after the first."""
    typed = [source for source in document["sources"] if "sections" in source]
    document["sources"] = [each for each in document["sources"] if "route" in each or each is typed[0]]
    for source in document["sources"]:
        for state in {"fault", "normal"} & set(source):
            source[state].pop("measured_v", None)
            source[state].pop("measured_at_a", None)


def random_layers(dice):
    return layers(dice.scale(3, 3000), dice.scale(1, 1000), dice.scale(3, 10_000))


def random_pipe(dice, pipe_km):
    """Returns a pipe's data, with a coating between old bitumen and flawless polyethylene."""
    pipe = {"diameter_mm": dice.scale(50, 1400), "coating_ohm_m2": dice.scale(100, 1e8)}
    pipe |= {end: dice.pick("insulated", "continues") for end in ("start", "end")}
    pipe |= dice.some(0.2, coating_mm=dice.scale(0.4, 8), coating_permittivity=dice.between(2, 6))
    pipe |= dice.some(0.2, steel_ohm_mm2_per_m=dice.between(0.1, 0.3), steel_permeability=dice.scale(50, 900))
    joints_km = sorted(dice.between(0.05, 0.95) * pipe_km for _ in range(dice.pick(0, 0, 1, 3)))
    places_km = [
        dice.pick(0, 1, *dice.rng.random(4).tolist()) * pipe_km for _ in range(dice.pick(0, 1, 2, 4))
    ]
    earths = [
        {"at_km": km, "earth_ohm": dice.scale(0.2, 50)}
        for km in places_km
        if all(abs(km - joint_km) > CLEAR_OF_JOINTS_KM for joint_km in joints_km)
    ]
    return pipe | {name: each for name, each in (("earths", earths), ("joints_km", joints_km)) if each}


def _target(dice, has_route):
    target = dice.some(0.2, urban=True, long_distance=True, height_m=dice.pick(-1, 6))
    if has_route:
        steps_m = [dice.between(200, 1800) * dice.pick(1, 1, 1, -1) for _ in range(dice.pick(1, 2, 3, 4))]
        east = np.cumsum([dice.between(5000, 7000), *steps_m]).tolist()
        side = dice.pick(1, -1)
        target["route"] = [[x, side * dice.pick(1, 1, 1, -1) * dice.scale(3, 900)] for x in east]
    if dice.chance(0.5):
        limits = {"fault_limit_v": dice.pick(500, 1000, 2000), "normal_limit_v": 60}
        return {"type": "pipeline", **target, **dice.some(0.9, **limits)}
    sheath = dice.pick("lead", "aluminium_smooth", "corrugated_steel", 0.5)
    target |= dice.some(0.2, unbalanced_signalling=True, noise_mv=dice.between(0.1, 0.7))
    if dice.chance(0.1):
        curve = [(0, 0.6), (100, 0.3), (dice.scale(200, 5000), 0.7)]
        return target | {"sheath_curve": [{"v_per_km": v, "factor": factor} for v, factor in curve]}
    target |= dice.some(0.3, reduction={"sheath": sheath, **dice.some(0.5, environment=0.6)})
    if has_route:
        target |= dice.some(0.2, stretches=[{"from_km": 0.1, "to_km": dice.between(0.2, 2), "sheath": 0.8}])
    return target


def random_source(dice, has_route):
    """Returns a source that runs east, with a route or with typed sections."""
    kind = dice.pick("overhead_line", "overhead_line", "railway", "railway", "cable")
    source = {"type": kind, "frequency_hz": 16.7 if kind == "railway" else dice.pick(50, 50, 50, 16.7)}
    if kind != "railway":
        others = "temporary_low_impedance", "compensated", "isolated"
        source["neutral"] = dice.pick("low_impedance", dice.pick(*others))
    source |= _course(dice, has_route)
    end_km = length_km(source)
    station_km = dice.between(5, 9)
    heights_m = {"overhead_line": dice.between(10, 45), "railway": 6, "cable": -dice.between(0.6, 3)}
    source |= dice.some(0.4, height_m=heights_m[kind], stations_km=[station_km], nothing_near=True)
    source |= dice.some(0.5, reduction=_factors(dice, kind), clearances=_clearances(dice, kind))
    source |= dice.some(0.1, cable_entry="substation", least_distance_m=2)
    source |= dice.some(0.2, stretches=[{"from_km": 5.5, "to_km": dice.between(6, 9), "rails": 0.9}])
    currents = {
        "fault": _fault(dice, end_km, station_km if kind == "railway" else None),
        "normal": _traction(dice, end_km, station_km) if kind == "railway" else _three_phase(dice, kind),
    }
    return source | dice.some(0.9, **currents)


def _course(dice, has_route):
    if has_route:
        east = [0, *sorted(dice.between(3000, 11_000) for _ in range(dice.pick(0, 1, 2))), 16_000]
        swing_m = dice.pick(0, 100, 400)
        return {"route": [[x, dice.between(-swing_m, swing_m)] for x in east]}
    sections = []
    for number in range(dice.pick(1, 2, 3)):
        start_m = dice.scale(3, 1500)
        end_m = dice.pick(start_m, dice.scale(3, 1500))
        backwards = number > 0 and dice.chance(0.3)
        sections.append(section(start_m, end_m, dice.between(0.2, 2), backwards, **dice.some(0.2, rails=0.7)))
    return {"sections": sections, "start_km": dice.between(5, 7)}


def _factors(dice, kind):
    return {
        "overhead_line": {"earth_wire": dice.pick("al_st_185_300", 0.8)},
        "railway": {"rails": dice.pick("tracks_1_2", "tracks_3_6", 0.5)},
        "cable": {"power_sheath": dice.between(0.1, 0.9)},
    }[kind]


def _clearances(dice, kind):
    objects = ["substation", "transformer_station", "rail" if kind == "railway" else "mast"]
    return [
        {"to": to, "part": dice.pick("earthed", "insulated"), "distance_m": dice.scale(0.4, 400)}
        for to in objects
        if dice.chance(0.5)
    ]


def _fault(dice, end_km, station_km):
    ka = dice.scale(1, 30)
    reach_km = dice.pick(end_km, end_km, dice.between(6, 12))
    start = diagram((0, ka), (reach_km, ka / 3))
    end = diagram((0, ka / 4), (end_km, 1.2 * ka))
    ways = [{"current_ka": ka}, {"from_start": start}, {"from_start": start, "from_end": end}]
    if station_km:
        outward = diagram((station_km, ka), (end_km, ka / 3))
        ways.append({"from_start": outward, "from_end": diagram((0, ka / 4), (station_km, ka))})
        ways.append({"from_start": diagram((0, ka), (station_km, ka / 3)) + outward})
    else:
        ways.append({"three_phase_ka": ka})
    rise = {"earth_potential_rise_v": dice.scale(50, 1500)}
    rise |= dice.some(0.6, potential_angle_deg=dice.between(-180, 180))
    measured = {"measured_v": dice.scale(1, 30), "measured_at_a": 100}
    more = dice.pick({}, {}, {}, rise, rise, measured)
    return fault(None, dice.pick(0.06, 0.2, 0.4, 1), **dice.pick(*ways), **more)


def _traction(dice, end_km, station_km):
    ka = dice.scale(0.1, 2)
    falling = diagram((0, ka), (end_km, ka / 3))
    rising = diagram((0, ka / 2), (end_km, 1.3 * ka))
    before = diagram((0, ka / 2), (station_km, ka))
    after = diagram((station_km, 0.8 * ka), (end_km, ka / 2))
    return dice.pick(
        {"current_ka": ka},
        {"from_start": falling},
        {"from_start": falling, "from_end": rising},
        {"from_start": after, "from_end": before},
    )


def _three_phase(dice, kind):
    normal = {"current_ka": dice.scale(0.2, 4)}
    if kind == "cable":
        return normal | {"phases_m": FLAT_CABLE}
    return (
        normal | dice.some(0.9, phases_m=dice.pick(MAST, STACKED)) | dice.some(0.4, earth_wires=[EARTH_WIRE])
    )
