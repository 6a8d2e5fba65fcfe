"""Seeded random plants, small enough to multiply out."""

import random
from itertools import product

from engine import parse_case
from engine.case.places import place_equipment
from engine.circuit.build import Modelling, build_bus
from tests.engine import oracle
from tests.support import cases


def circuit_of(equipment, kv=20):
    """The engine's circuit of this equipment."""
    checked = parse_case(cases.case(*equipment, kv=kv)).installation.equipment
    return build_bus(place_equipment(checked, kv), Modelling())


def random_plant(seed):
    """Equipment for 20 kV, and a ripple frequency."""
    chance = random.Random(seed)
    while True:
        equipment = _busbar(chance, 20, depth=0)
        hz = chance.choice([167, 183.33, 216.67, 283.33, 383.33, 1050])
        if 8 < _states(equipment) < 60_000 and abs(oracle.admittances(equipment, 20, hz)).max() > 0:
            return equipment, hz


def _states(equipment):
    count = 1
    for element in equipment:
        if "equipment" in element:
            count *= _states(element["equipment"])
        else:
            count *= len(oracle.admittances([element], 1, 100))
    return count


def _busbar(chance, kv, depth):
    return [
        _series(chance, kv, depth) if chance.random() < 0.9 - 0.3 * depth else _shunt(chance)
        for _ in range(chance.randint(1, 3))
    ]


def _series(chance, kv, depth):
    kind = chance.random()
    if kind < 0.5 and kv > 1:
        below = chance.choice([0.4, 6])
        fields = {"kva": chance.choice([250, 630, 1600]), "uk": chance.uniform(4, 12), "kv": below}
        return cases.transformer(*_busbar(chance, below, depth + 1), **fields, count=chance.randint(1, 2))
    equipment = _busbar(chance, kv, depth + 1)
    if kind < 0.8:
        km = chance.uniform(0.01, 0.3) * kv**2 / 4
        return cases.line(*equipment, km=km, c_nf_per_km=chance.choice([0, 300]), count=chance.randint(1, 2))
    return cases.blocking(*equipment, hz=chance.uniform(150, 400), mh=chance.uniform(0.05, 1) * kv**2)


def _shunt(chance):
    kind = chance.random()
    if kind < 0.55:
        steps = [round(chance.uniform(10, 200), 1) for _ in range(chance.randint(1, 5))]
        detunings = [chance.choice([0, 5.67, 7, 8, 14]) for _ in steps]
        switching = chance.choice(["any", "any", "sequential", "fixed"])
        return cases.bank(steps, chance.choice([detunings, detunings[0]]), switching=switching)
    if kind < 0.75:
        return cases.load(chance.uniform(20, 600), cos_phi=chance.uniform(0.6, 1))
    if kind < 0.92:
        return cases.motor(chance.uniform(20, 300), count=chance.randint(1, 3))
    return cases.inverter(100, filter_kvar=chance.uniform(1, 20))


def random_feed(seed):
    """A feed from 110 kV down to 20 kV, with few states."""
    chance = random.Random(seed)
    existing = (
        [cases.load(chance.uniform(500, 9000), cos_phi=0.9)],
        [cases.bank([chance.uniform(50, 900)], 7)],
    )
    return [
        cases.line(km=chance.uniform(1, 60), x=0.4, c_nf_per_km=9),
        cases.transformer(*existing[0], kva=16_000, uk=12, kv=20),
        cases.line(*existing[1], km=chance.uniform(1, 25), x=0.35, c_nf_per_km=chance.choice([0, 250])),
    ]


def at_corners(equipment):
    """The equipment as rated, and with C at 95 or 110 % and L at 97 or 103 %, as banks of other ratings."""
    return [
        _deviated(equipment, c, inductance) for c, inductance in [(1, 1), *product((0.95, 1.1), (0.97, 1.03))]
    ]


def _deviated(equipment, capacitance, inductance):
    """The equipment with each bank rated as it would be with these factors on its C and its L."""
    result = []
    for element in equipment:
        if "equipment" in element:
            result.append(element | {"equipment": _deviated(element["equipment"], capacitance, inductance)})
        elif element["type"] == "capacitor_bank":
            given = element.get("detuning_pct", 0)
            rated = given if isinstance(given, list) else [given] * len(element["steps_kvar"])
            real = [p * capacitance * inductance for p in rated]
            steps = zip(element["steps_kvar"], rated, real, strict=True)
            kvar = [q * capacitance * (100 - p) / (100 - real_p) for q, p, real_p in steps]
            result.append(element | {"steps_kvar": kvar, "detuning_pct": real})
        else:
            result.append(element)
    return result
