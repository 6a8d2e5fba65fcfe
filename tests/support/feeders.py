"""Capacity cases on one resistive cable, whose load flow has a closed form."""

import math

from engine import assess, parse_case
from tests.support.cases import line

VOLTS = 400
OHM = 0.1  # of the cable
SHORT_CIRCUIT_MVA = VOLTS**2 / OHM / 1e6


def cable(*existing, ohm=OHM, amperes=400):
    """A cable without reactance, with what already hangs at its end. `amperes=None` leaves it unrated."""
    return line(*existing, km=1, r=ohm, x=0, max_current_a=amperes)


def on_cable(*equipment, existing=(), grid=None, **installation):
    """A case with complete data at the end of that cable. `grid` adds fields, or removes them with None."""
    fields = {"nominal_kv": 0.4, "feed": [cable(*existing)], "complete": True, "supply_swing_pct": 0}
    fields |= {"short_circuit_mva": SHORT_CIRCUIT_MVA, **(grid or {})}
    return {
        "kind": "capacity",
        "grid": {name: value for name, value in fields.items() if value is not None},
        "installation": {"contracted_kva": 0.01, "equipment": list(equipment), **installation},
    }


def in_network(bus, *equipment, grid=None, place=None, **installation):
    """A case with complete data at a low-voltage bus. `place` adds to `grid.network`."""
    fields = {"feed": None, "short_circuit_mva": None, "network": {"bus": bus, **(place or {})}}
    return on_cable(*equipment, grid=fields | (grid or {}), **installation)


def end_voltage_pct(drawn_kw, ohm=OHM, supply_pct=100):
    """The root of U² − U₀·U + R·P = 0, in % of Un."""
    supply = VOLTS * supply_pct / 100
    return 100 * (supply + math.sqrt(supply**2 - 4 * ohm * 1000 * drawn_kw)) / 2 / VOLTS


def kw_for(end_pct, ohm=OHM, supply_pct=100):
    """The power P = U · |U − U₀| / R that takes the cable's end to this voltage."""
    return VOLTS**2 * end_pct * abs(end_pct - supply_pct) / 100**2 / ohm / 1000


def amperes_for(drawn_kw):
    return 1000 * abs(drawn_kw) / (math.sqrt(3) * VOLTS * end_voltage_pct(drawn_kw) / 100)


def assessed(document, network=None):
    return assess(parse_case(document), network)


def findings(document, network=None):
    """The findings by their ids."""
    return {each.id: each for each in assessed(document, network).findings}


def two_streets(**changed):
    """The tables of a stiff 400 V busbar behind a short link, with two streets and an open tie."""
    cables = [
        ("0", "Supply", "Bar", 0.001, "yes"),
        ("1", "Bar", "A1", 0.05, "yes"),
        ("2", "A1", "A2", 0.05, "yes"),
        ("3", "Bar", "B1", 0.2, "yes"),
        ("4", "B1", "A2", 0.1, "no"),
    ]
    return {
        "buses": [{"bus": "Supply", "kv": 0.4, "short_circuit_mva": 50}]
        + [{"bus": name, "kv": 0.4} for name in ("Bar", "A1", "A2", "B1")],
        "lines": [
            {"line": name, "from_bus": start, "to_bus": end, "length_km": ohm, "r_ohm_per_km": 1}
            | {"x_ohm_per_km": 0, "max_current_a": 400, "in_service": in_service}
            for name, start, end, ohm, in_service in cables
        ],
        **changed,
    }
