"""Random capacity cases on a feed, and the same circuits as networks."""

import copy

from tests.support import cases
from tests.support.networks import network_of

_END = "End"  # the connection point's bus


def random_case(chance):
    """A plant at the end of a feed in low or medium voltage. All data are given, so that it can pass."""
    is_low = chance.random() < 0.6
    kva = chance.choice([160, 400]) if is_low else 10_000
    station = cases.transformer(
        *_existing(chance, kva / 2),
        kva=kva,
        uk=4 if is_low else 10,
        kv=0.4 if is_low else 20,
        r_over_x=chance.uniform(0.2, 0.5) if is_low else 0.05,
    )
    lines = [_line(chance, is_low, kva) for _ in range(chance.randint(1, 3))]
    grid = {
        "nominal_kv": station["secondary_kv"],
        "supply_kv": 20 if is_low else 110,
        "feed": [station, *lines],
        "short_circuit_mva": kva / 1000 * chance.uniform(3, 30),
        "complete": True,
        "supply_swing_pct": chance.uniform(0.5, 6),
        "approved": [
            {"equipment": _units(chance, kva / 20, is_low), **_limits(chance, kva / 20)}
            for _ in range(chance.choice([0, 0, 1, 2]))
        ],
    }
    size = kva * chance.choice([0.03, 0.1, 0.25, 0.6])
    installation = {"contracted_kva": 1, "equipment": _units(chance, size, is_low), **_limits(chance, size)}
    return {"kind": "capacity", "grid": grid, "installation": installation}


def _line(chance, is_low, kva):
    r, x, amperes = chance.choice([(0.208, 0.08, 270), (0.642, 0.083, 142)] if is_low else [(0.3, 0.38, 210)])
    km = chance.uniform(0.02, 0.2) if is_low else chance.uniform(0.5, 4)
    fields = {"max_current_a": amperes, "count": chance.choice([1, 1, 2]), "c_nf_per_km": 10}
    return cases.line(*_existing(chance, kva / 10), km=km, r=r, x=x, **fields)


def _existing(chance, kva):
    load = cases.load(kva * chance.uniform(0.2, 1), cos_phi=0.95)
    return chance.sample([load, cases.inverter(kva * chance.uniform(0.05, 0.4))], chance.randint(0, 2))


def _units(chance, kva, is_low):
    def size():
        return kva * chance.uniform(0.3, 1)

    load_kw = size()
    start = {"start_ratio": chance.uniform(1.5, 5), "start_cos_phi": 0.4}
    kinds = [
        cases.inverter(size(), cos_phi=chance.choice([1, 0.95])),
        cases.inverter(size(), charging_kw=size() / 4),
        cases.load(load_kw, cos_phi=0.9, step_kw=load_kw / 3),
        cases.motor(size() / 3, count=2, cos_phi=0.8, **start),
        cases.generator(size() / 2, count=2, **start),
    ]
    if is_low:
        kinds.append(cases.load(chance.uniform(1, 4.2), phase=chance.choice(["L1", "L2"])))
        kinds.append(cases.inverter(chance.uniform(1, 4.2), phase=chance.choice(["L1", "L3"])))
    return chance.sample(kinds, chance.randint(1, 3))


def _limits(chance, kw):
    names = chance.choice([[], [], ["export_limit_kw"], ["import_limit_kw"]])
    return {name: kw * chance.uniform(0.2, 1) for name in names}


def as_a_network(document):
    """The same case at a bus, and the network that holds its feed. Without a feed there is none."""
    document = copy.deepcopy(document)
    grid = document["grid"]
    if "feed" not in grid:
        return document, None
    station, *lines = feed = grid.pop("feed")
    buses = [*(f"B{number}" for number in range(len(lines))), _END]
    supply = {"bus": "Supply", "kv": grid.pop("supply_kv"), "supply": "yes"}
    # A network knows the short-circuit power of its supply, and a feed that of its end.
    if mva := grid.pop("short_circuit_mva", None):
        supply["short_circuit_mva"] = 20 * mva
    grid["network"] = {"bus": _END, "connected": [each | {"bus": _END} for each in grid.pop("approved")]}
    return document, network_of(
        buses=[supply, *({"bus": bus, "kv": grid["nominal_kv"]} for bus in buses)],
        transformers=[{"transformer": 1, "hv_bus": "Supply", "lv_bus": buses[0], **_columns(station)}],
        lines=[
            {"line": number, "from_bus": buses[number], "to_bus": buses[number + 1], **_columns(line)}
            for number, line in enumerate(lines)
        ],
        loads=[_load_row(each, bus) for bus, at in zip(buses, feed, strict=True) for each in at["equipment"]],
    )


def _columns(element):
    return {
        name: value for name, value in element.items() if name not in ("type", "equipment", "secondary_kv")
    }


def _load_row(element, bus):
    if element["type"] == "inverter":
        return {"bus": bus, "power_kw": 0, "generation_kw": element["rated_kva"]}
    return {"bus": bus, **_columns(element)}
