"""Networks as plain tables, and a dense solver in volts and ohms that shares no code with the engine."""

import cmath
import math

import numpy as np

from engine import Network, read_network
from engine.case.network import ShuntKind

LINE = ("line", "from_bus", "to_bus", "length_km", "r_ohm_per_km", "x_ohm_per_km", "c_nf_per_km")
TRANSFORMER = ("transformer", "hv_bus", "lv_bus", "rated_kva", "uk_pct")
LOAD = ("bus", "power_kw", "cos_phi", "capacitor_kvar")


def rows(columns, *values):
    """A table as a list of dicts. A row that is shorter than `columns` leaves the last ones out."""
    return [dict(zip(columns, row, strict=False)) for row in values]


def as_csv(tables, separator=",", decimal="."):
    """The tables as the text of one network file, each under its own header."""
    lines = []
    for table in filter(None, tables.values()):
        columns = list({name: None for row in table for name in row})
        lines.append(columns)
        for row in table:
            cells = (row.get(name, "") for name in columns)
            lines.append(
                [each if isinstance(each, str) else str(each).replace(".", decimal) for each in cells]
            )
    return "\n".join(map(separator.join, lines)) + "\n"


def network_of(**tables):
    """The network that the engine reads from these tables."""
    return read_network(as_csv(tables).encode())


def with_steps(network, *shunts):
    """The network with stepped capacitors added. Each has `bus`, `kvar` a step, `step` and `max_step`."""
    document = network.to_document()
    for unit, each in enumerate(shunts):
        mvar = each["kvar"] / 1000
        row = {"bus": network.bus(each["bus"]), "kind": ShuntKind.CAPACITANCE, "amount": mvar * each["step"]}
        row |= {"is_load": False, "detuning_pct": 0, "amount_per_step": mvar, "unit": unit}
        row |= {"step": each["step"], "max_step": each["max_step"]}
        document["shunts"] = {name: [*column, row[name]] for name, column in document["shunts"].items()}
    return Network.from_document(document)


def two_stations():
    """A feeder of the station with the transmitter, and an open tie to a second station."""
    buses = [("HV", 110, 2500), ("MV", 20), ("A", 20), ("B", 20), ("Other", 20)]
    lines = [(1, "MV", "A", 12, 0.3, 0.38, 10), (2, "A", "B", 2, 0.3, 0.38, 10)]
    lines += [(3, "Other", "B", 9, 0.3, 0.38, 10, "no")]
    return {
        "buses": rows(("bus", "kv", "short_circuit_mva"), *buses),
        "lines": rows((*LINE, "in_service"), *lines),
        "transformers": rows(TRANSFORMER, (1, "HV", "MV", 40_000, 12), (2, "HV", "Other", 25_000, 12)),
        "loads": rows(LOAD, ("A", 900, 0.95), ("B", 400, 0.95), ("Other", 4000, 0.95)),
    }


def town():
    """Two feeders with an open tie, and a low-voltage street at the end of the long one."""
    buses = [
        ("HV", 110, "", 2000),
        ("MV", 20, "Demo busbar"),
        ("A", 20, "Demo works"),
        ("B", 20, "Demo <b>hill</b>"),
    ]
    buses += [("C", 20, "=Demo valley"), ("L", 0.4, "Demo station"), ("S", 0.4, "Demo street")]
    lines = [
        (1, "MV", "A", 9, 0.3, 0.38, 10),
        (2, "A", "B", 6, 0.3, 0.38, 10),
        (3, "MV", "C", 8, 0.2, 0.12, 280),
    ]
    lines += [(4, "C", "B", 12, 0.3, 0.38, 10, "no"), (5, "L", "S", 0.2, 0.2, 0.08, 0)]
    return {
        "buses": rows(("bus", "kv", "name", "short_circuit_mva"), *buses),
        "lines": rows((*LINE, "in_service"), *lines),
        "transformers": rows(TRANSFORMER, (1, "HV", "MV", 40_000, 12), (2, "B", "L", 400, 4)),
        "loads": rows(LOAD, ("B", 1500, 0.95), ("C", 2000, 0.9), ("S", 150, 0.97)),
    }


def random_tables(seed, size=40, ties=4, chained=0.5):
    """A tree with ties. `chained` is the chance that a bus continues the feeder of the one before."""
    rng = np.random.default_rng(seed)
    parents = [n - 1 if rng.random() < chained else int(rng.integers(n)) for n in range(1, size)]
    pairs = [
        *zip(parents, range(1, size), strict=True),
        *(rng.choice(size, 2, replace=False).tolist() for _ in range(ties)),
    ]
    constants = rng.uniform((0.05, 0.01, 0.1, 0), (6, 0.4, 0.4, 400), (len(pairs), 4)).round(4).tolist()
    stations = range(1, size, 3)
    return {
        "buses": rows(
            ("bus", "kv", "short_circuit_mva"),
            ("HV", 110, 3000),
            *((n, 20) for n in range(size)),
            *((f"L{n}", 0.4) for n in stations),
        ),
        "lines": rows(
            LINE, *((n, *pair, *each) for n, (pair, each) in enumerate(zip(pairs, constants, strict=True)))
        ),
        "transformers": rows(
            TRANSFORMER, ("T", "HV", 0, 40_000, 12), *((n, n, f"L{n}", 630, 6) for n in stations)
        ),
        "loads": rows(
            LOAD, *((f"L{n}", int(rng.integers(300)), 0.9, int(rng.choice([0, 50, 200]))) for n in stations)
        ),
    }


def dense_matrix(tables, hz, load=1):
    """The nodal admittance matrix in siemens, each bus's row in it, and each row's kV."""
    kv_of = {str(each["bus"]): each["kv"] for each in tables["buses"]}
    row_of = {bus: row for row, bus in enumerate(kv_of)}
    order = hz / 50
    matrix = np.zeros((len(kv_of), len(kv_of)), dtype=complex)

    def add(buses, block):
        at = [row_of[str(bus)] for bus in buses]
        matrix[np.ix_(at, at)] += block

    for bus in tables["buses"]:
        add([bus["bus"]], bus.get("short_circuit_mva", 0) / bus["kv"] ** 2 / (order * (0.1 + 1j)))
    for line in tables["lines"]:
        if line.get("in_service") != "no":
            add([line["from_bus"], line["to_bus"]], _line_block(line, hz))
    for transformer in tables["transformers"]:
        buses = transformer["hv_bus"], transformer["lv_bus"]
        upper_kv, lower_kv = (kv_of[str(bus)] for bus in buses)
        ohm = transformer["uk_pct"] * 10 * lower_kv**2 / transformer["rated_kva"] * order * (0.1 + 1j)
        turns = (lower_kv / upper_kv, -1)
        add(buses, np.outer(turns, turns) / ohm)
    for each in tables["loads"]:
        kva = load * each["power_kw"] * (1 - 1j * math.tan(math.acos(each["cos_phi"])) / order)
        kva += 1j * each.get("capacitor_kvar", 0) * order
        add([each["bus"]], kva / 1000 / kv_of[str(each["bus"])] ** 2)
    return matrix, row_of, np.array(list(kv_of.values()))


def _line_block(line, hz):
    """A line's nodal admittances, from the telegrapher's equations."""
    ohm_per_km = complex(line["r_ohm_per_km"], line["x_ohm_per_km"] * (hz / 50))
    # A trace of capacitance keeps the surge impedance finite.
    siemens_per_km = 2e-9j * math.pi * hz * (line["c_nf_per_km"] or 1e-9)
    propagation = cmath.sqrt(ohm_per_km * siemens_per_km)
    surge_ohm = ohm_per_km / propagation
    angle = propagation * line["length_km"]
    return np.array([[cmath.cosh(angle), -1], [-1, cmath.cosh(angle)]]) / surge_ohm / cmath.sinh(angle)


def dense_solution(tables, hz, transmitter, load=1, siemens=None):
    """Each bus's level over the transmitter's, and the current for 1 %. `siemens` adds admittances by bus."""
    matrix, row_of, kv = dense_matrix(tables, hz, load)
    for bus, added in (siemens or {}).items():
        matrix[row_of[bus], row_of[bus]] += added
    # The transmitter's own equation is replaced by one that holds its bus at 1 %.
    held = row_of[transmitter]
    system = matrix.copy()
    system[held] = np.eye(len(kv))[held]
    volts = np.linalg.solve(system, system[held] * 10 * kv[held] / math.sqrt(3))
    return abs(volts) * math.sqrt(3) / 10 / kv, matrix[held] @ volts
