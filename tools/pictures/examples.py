"""The invented cases that the pictures show, assessed by the engine."""

from typing import Any

from engine import Finding, Network, Report, assess, parse_case, read_network

RIPPLE_HZ = 183.33
OPERATE_LEVEL_PCT = 1

# The rural line has a bus with a village every 4 km. Each bus is named by its kilometre.
BUSES_KM = range(0, 37, 4)
WORKSHOP_KM = 28

EMITTED_A = 1.5

FAULT_KA = 4
FAULT_S = 0.2
# Metres along the power line, and metres beside it.
CABLE_ROUTE = [[0, 900], [1000, 900], [1500, 120], [4000, 120], [4500, 900], [6000, 900]]


def finding(report: Report, finding_id: str) -> Finding:
    """The report's one finding with this id."""
    (found,) = (each for each in report.findings if each.id == finding_id)
    return found


def workshop(detuning_pct: float) -> Report:
    """The report on the tutorial's workshop, with this detuning of its capacitor bank."""
    return assess(parse_case(_ripple_case(_workshop(detuning_pct))))


def workshop_on_a_rural_line(detuning_pct: float) -> Report:
    """The report on the same workshop, far out on a 20 kV overhead line."""
    case = _ripple_case(
        _workshop(detuning_pct),
        operate_level_pct=OPERATE_LEVEL_PCT,
        transmitter={"level_pct": 2},
        network={"bus": str(WORKSHOP_KM), "transmitter_bus": "0"},
    )
    return assess(parse_case(case), _rural_line())


def solar_park(emission_hz: float) -> Report:
    """The report on an inverter of 2 MVA that emits a current at this frequency."""
    installation = {
        "contracted_kva": 2000,
        "equipment": [{"type": "inverter", "rated_kva": 2000}],
        "emissions": [{"frequency_hz": emission_hz, "current_a": EMITTED_A}],
    }
    return assess(parse_case(_ripple_case(installation, short_circuit_mva=150)))


def cable_beside_a_power_line() -> Report:
    """The report on a telecom cable, while an earth fault's current flows along the whole power line."""
    power_line = {
        "type": "overhead_line",
        "frequency_hz": 50,
        "neutral": "low_impedance",
        "route": [[0, 0], [6000, 0]],
        "fault": {"current_ka": FAULT_KA, "duration_s": FAULT_S},
    }
    cable = {"type": "telecom", "route": CABLE_ROUTE}
    return assess(
        parse_case({"kind": "interference", "crs": "local", "target": cable, "sources": [power_line]})
    )


def _ripple_case(installation: dict[str, Any], **grid: Any) -> dict[str, Any]:
    return {
        "kind": "ripple",
        "rulebook": "tor-d3",
        "grid": {"nominal_kv": 20, "ripple_hz": [RIPPLE_HZ], **grid},
        "installation": installation,
    }


def _workshop(detuning_pct: float) -> dict[str, Any]:
    load = {"type": "load", "power_kw": 300, "min_power_kw": 75, "cos_phi": 0.8}
    bank = {
        "type": "capacitor_bank",
        "steps_kvar": [40] * 4,
        "detuning_pct": detuning_pct,
        "switching": "sequential",
    }
    transformer = {"type": "transformer", "rated_kva": 400, "uk_pct": 4.5, "secondary_kv": 0.4}
    return {"contracted_kva": 400, "equipment": [{**transformer, "equipment": [load, bank]}]}


def _rural_line() -> Network:
    villages = BUSES_KM[1:]
    step = BUSES_KM.step
    rows = [
        "bus,kv,short_circuit_mva",
        "HV,110,2500",
        *(f"{km},20," for km in BUSES_KM),
        "line,from_bus,to_bus,length_km,r_ohm_per_km,x_ohm_per_km,c_nf_per_km",
        *(f"{km},{km - step},{km},{step},0.3,0.38,10" for km in villages),
        "transformer,hv_bus,lv_bus,rated_kva,uk_pct",
        "1,HV,0,40000,12",
        "bus,power_kw,cos_phi",
        *(f"{km},300,0.95" for km in villages),
    ]
    return read_network("\n".join(rows).encode())
