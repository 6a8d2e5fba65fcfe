"""Seeded random ripple cases with every type of element, at each voltage level and under both rulebooks."""

import math

from tests.support import cases

PNE_HZ = (183.33, 216.67, 283.33)
TOR_HZ = (168, 183.33, 216.67, 283.33, 383.33, 1050)


def random_case(chance):
    """The document of a ripple case, drawn from the random generator `chance`."""
    rulebook = chance.choice(["tor-d3", cases.PNE])
    hz = chance.choice(PNE_HZ if rulebook == cases.PNE else TOR_HZ)
    kv, kva = chance.choice([(0.4, 100), (0.4, 30), (20, 630), (20, 630), (20, 1600), (110, 10_000)])
    role = chance.choice(["consumer", "consumer", "consumer", "both", "generator", "bank alone"])
    statements = {"generation_only": True} if chance.random() < (0.8 if role == "generator" else 0.05) else {}
    if chance.random() < 0.9:
        near = {"frequency_hz": hz + chance.choice([0, 100]), "current_a": chance.uniform(0, 1)}
        statements["emissions"] = [near] if chance.random() < 0.2 else []
    equipment = _site(chance, kv, kva, hz, role)
    return cases.case(
        *equipment, kva=kva, kv=kv, hz=hz, rulebook=rulebook, grid=_grid(chance, kv, hz), **statements
    )


def random_house(chance):
    """The document of a house or a small business with appliances, at a point of any strength."""
    rulebook = chance.choice(["tor-d3", cases.PNE])
    hz = chance.choice(PNE_HZ if rulebook == cases.PNE else TOR_HZ)
    kva = chance.choice([20, 50, 100])
    sizes = [round(kva * chance.uniform(0.1, 0.22), 1) for _ in range(5)]
    appliances = [
        cases.inverter(sizes[0], appliance="photovoltaics", filter_kvar=chance.choice([0, 0, sizes[0] / 20])),
        cases.inverter(sizes[1], appliance="battery", charging_kw=sizes[1]),
        cases.load(sizes[2], appliance="wallbox", filter_kvar=chance.choice([0, sizes[2] / 20])),
        cases.load(sizes[3], appliance="heat_pump"),
        cases.motor(sizes[4], 20, appliance="heat_pump", start_ratio=5, count=1),
    ]
    equipment = [
        each | {"phase": chance.choice(["L1", "L2", "L3"])} if chance.random() < 0.3 else each
        for each in chance.sample(appliances, chance.randint(1, 3))
    ]
    if chance.random() < 0.3:
        equipment.append(_bank(chance, 0.4, 2 * kva))
    near = {"frequency_hz": hz, "current_a": chance.uniform(0, 1)}
    emissions = [near] if chance.random() < 0.3 else []
    grid = _grid(chance, 0.4, hz)
    return cases.case(*equipment, kva=kva, kv=0.4, hz=hz, rulebook=rulebook, grid=grid, emissions=emissions)


def _site(chance, kv, kva, hz, role):
    if kv < 1:
        return _busbar(chance, kv, kva, hz, role)
    below = 22 if kv > 52 else 0.4
    parts = chance.choice([1, 1, 1, 2])
    count = chance.choice([1, 1, 1, 2])
    rating = {"kva": kva / parts / count, "uk": 11 if kv > 52 else chance.choice([4, 6]), "kv": below}
    units = [
        cases.transformer(
            *_busbar(chance, below, kva / parts, hz, role), **rating, count=count, clock_number=5
        )
        for _ in range(parts)
    ]
    if chance.random() < 0.2:
        return [cases.line(*units, km=chance.uniform(0.2, 3), c_nf_per_km=chance.choice([0, 10, 300]))]
    return units


def _busbar(chance, kv, kva, hz, role):
    equipment = []
    if role in ("consumer", "both"):
        equipment.append(cases.load(kva * chance.uniform(0.3, 0.8), cos_phi=chance.uniform(0.7, 1)))
        if chance.random() < 0.5:
            equipment.append(_consumer(chance, kv, kva, hz))
    if role in ("generator", "both"):
        equipment.append(_generator(chance, kva))
    for _ in range(chance.choice([1, 1, 2]) if role == "bank alone" else chance.choice([0, 1, 1, 2])):
        bank = _bank(chance, kv, kva)
        mh = chance.choice([0.005, 0.03, 0.2]) * kv**2 / kva * 3183
        equipment.append(cases.blocking(bank, hz=hz, mh=mh) if chance.random() < 0.12 else bank)
    return equipment


def _consumer(chance, kv, kva, hz):
    kw = kva * chance.uniform(0.05, 0.3)
    ohm = 1000 * kv**2 / kva * chance.uniform(1, 5)
    ballast = chance.choice(["uncompensated", "series", "parallel", "duo", "electronic"])
    balancing = {
        "capacitor_kvar": kw / 3**0.5,
        "reactor_kvar": kw / 3**0.5,
        "detuning_pct": chance.choice([0, 7]),
    }
    gap = chance.choice([0.05, 0.05, 0.3])
    rows = {"frequency_hz": [hz * (1 - gap), hz * (1 + gap)], "r_ohm": [ohm] * 2, "x_ohm": [-ohm, ohm]}
    return chance.choice(
        [
            cases.motor(kw / 2, count=2),
            {"type": "rectifier_load", "power_kw": kw},
            {"type": "lighting", "power_kw": kw, "ballast": ballast},
            {"type": "phase_load", "power_kw": kw, **balancing},
            {"type": "active_filter", "rated_kva": kw, "filter_kvar": kw / 20, "injected_hz": [250, 350]},
            {"type": "measured_impedance", **rows, "includes_loads": chance.random() < 0.5},
        ]
    )


def _generator(chance, kva):
    kva *= chance.uniform(0.1, 1)
    if chance.random() < 0.5:
        return cases.generator(kva / 2, count=2)
    return cases.inverter(
        kva, photovoltaic=chance.random() < 0.7, filter_kvar=chance.choice([0, 0, kva / 20])
    )


def _bank(chance, kv, kva):
    size = round(kva * chance.uniform(0.02, 0.15), 1)
    steps = [size * chance.choice([1, 1, 2]) for _ in range(chance.randint(1, 3))]
    switching = chance.choice(["any", "any", "sequential", "fixed"])
    form = chance.random()
    detunings = [chance.choice([0, 5.67, 7, 8, 14, 14]) for _ in steps]
    if form < 0.15:
        tunings = [chance.choice([189, 210, 243, 340])] * len(steps)
        return {"type": "capacitor_bank", "steps_kvar": steps, "tuned_hz": tunings, "switching": switching}
    if form < 0.25:
        return cases.bank(
            steps, 5.67, second_detuning_pct=14, second_share_pct=chance.choice([10, 50]), switching=switching
        )
    bank = cases.bank(steps, detunings if form < 0.45 else detunings[0], switching=switching)
    return as_components(bank, kv) if chance.random() < 0.15 else bank


def detunings_of(bank):
    """The detuning of each step of a bank's document."""
    given = bank.get("detuning_pct", 0)
    return given if isinstance(given, list) else [given] * len(bank["steps_kvar"])


def as_components(bank, kv):
    """The same bank as a `component_bank`, in µF and mH."""
    omega = 100 * math.pi
    detunings = detunings_of(bank)
    farads = [
        kvar * (1 - p / 100) / (omega * kv**2 * 1000)
        for kvar, p in zip(bank["steps_kvar"], detunings, strict=True)
    ]
    return {
        "type": "component_bank",
        "connection": "star",
        "steps_uf": [1e6 * farad for farad in farads],
        "reactors_mh": [10 * p / (omega**2 * farad) for farad, p in zip(farads, detunings, strict=True)],
        "switching": bank.get("switching", "any"),
    }


def _grid(chance, kv, hz):
    transmitter = {"level_pct": 2, "current_a": chance.choice([40, 40, 95]), "max_current_a": 100}
    grid = {
        "operate_level_pct": 0.78,
        "measured_level_pct": chance.choice([0.7, 1.55, 1.8, 1.8, 1.9, 1.9]),
        "short_circuit_mva": {0.4: 5, 20: 200, 110: 3000}[kv],
        "area_generation_kva": chance.choice([0, 0, 0, 20_000]),
        "transmitter": transmitter | {"nominal_kv": max(kv, 20)},
        "feed": _feed(chance, kv, 1),
    }
    if chance.random() < 0.2:
        grid["abnormal_feeds"] = [{"name": "Detour", "feed": _feed(chance, kv, 3)}]
    if chance.random() < 0.2:
        grid["area_emissions"] = [{"frequency_hz": hz, "voltage_pct": 0.09}]
    if kv > 52 and chance.random() < 0.4:
        grid["shared_mv_load_kw"] = chance.uniform(500, 4000)
    return grid


def _feed(chance, kv, weakness):
    if kv < 1:
        station = cases.transformer(cases.load(100), kva=630 / weakness, uk=4)
        return [station, cases.line(km=weakness * chance.uniform(0.02, 0.3), x=0.08)]
    km = weakness * chance.choice([0, 0.2, 2, 8])
    return [cases.line(km=km, r=0.3, x=0.36)] if km else []
