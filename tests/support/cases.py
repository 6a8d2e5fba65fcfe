"""Short ways to write cases."""

from engine import assess, parse_case
from engine.ripple import findings

PNE = "pne-33-3430-6"


def transformer(*equipment, kva=400, uk=4.5, kv=0.4, **fields):
    rating = {"rated_kva": kva, "uk_pct": uk, "secondary_kv": kv}
    return {"type": "transformer", **rating, "equipment": list(equipment), **fields}


def line(*equipment, km=1.0, r=0.2, x=0.1, **fields):
    constants = {"length_km": km, "r_ohm_per_km": r, "x_ohm_per_km": x}
    return {"type": "line", **constants, "equipment": list(equipment), **fields}


def blocking(*equipment, hz, mh, **fields):
    tuning = {"tuned_hz": hz, "inductance_mh": mh}
    return {"type": "blocking_circuit", **tuning, "equipment": list(equipment), **fields}


def bank(steps, detuning=7, **fields):
    return {"type": "capacitor_bank", "steps_kvar": list(steps), "detuning_pct": detuning, **fields}


def load(kw, **fields):
    return {"type": "load", "power_kw": kw, **fields}


def motor(kva, x=18, **fields):
    return {"type": "motor", "rated_kva": kva, "subtransient_pct": x, **fields}


def generator(kva, x=15, **fields):
    return {**motor(kva, x, **fields), "type": "generator"}


def inverter(kva, **fields):
    return {"type": "inverter", "rated_kva": kva, **fields}


def case(*equipment, kva=400, kv=20, hz=183.33, rulebook="tor-d3", grid=None, **installation):
    """The document of a ripple case. `kva` is the contracted power, and `grid` adds to the grid's fields."""
    return {
        "kind": "ripple",
        "rulebook": rulebook,
        "grid": {"nominal_kv": kv, "ripple_hz": hz if isinstance(hz, list) else [hz], **(grid or {})},
        "installation": {"contracted_kva": kva, "equipment": list(equipment), **installation},
    }


# The types and forms of element that have no short way above.
FURTHER_ELEMENTS = [
    bank([80], 7, capacitor_rated_kv=0.525, second_detuning_pct=14, second_share_pct=60),
    {"type": "component_bank", "steps_uf": [308], "reactors_mh": [0.77], "connection": "delta"},
    {"type": "rectifier_load", "power_kw": 20, "min_power_kw": 20, "smoothing": "reactor"},
    {"type": "lighting", "power_kw": 8, "ballast": "duo"},
    {"type": "active_filter", "rated_kva": 30, "injected_hz": [250, 350]},
    {"type": "phase_load", "power_kw": 50, "capacitor_kvar": 29, "reactor_kvar": 29, "phases": "L2-L3"},
    {"type": "measured_impedance", "frequency_hz": [100, 900], "r_ohm": [2, 3], "x_ohm": [-1.5, 4]},
]


def figure_4_1(detuning, **options):
    """The installation of TOR D3 V2.1, figure 4-1 a."""
    loads = load(400, min_power_kw=100, cos_phi=0.75)
    return case(transformer(loads, bank([40] * 4, detuning, switching="sequential")), **options)


def power_station(km):
    """The examples of PNE 33 3430-6:2011, 3.2."""
    grid = {"measured_level_pct": 1.8, "operate_level_pct": 0.78, "transmitter": {"level_pct": 2}}
    grid["feed"] = [line(km=km, r=0.347, x=0.4)]
    units = [transformer(generator(70_000), kva=70_000, uk=8, kv=10.5) for _ in range(2)]
    return case(*units, kva=140_000, kv=110, hz=216.6, rulebook=PNE, grid=grid)


def six_transformers():
    """Six substations with loads, motors and five unequal steps each: 400⁶ states."""
    return [
        transformer(
            load(0.7 * kva, cos_phi=0.85),
            motor(0.1 * kva, count=3),
            bank([25, 50, 100, 100, 200], detuning),
            kva=kva,
            uk=6,
        )
        for kva, detuning in [(1000, 7), (1600, 7), (1250, 14), (2000, 8), (630, 14), (1000, 5.67)]
    ]


def report_of(document):
    """The whole report on a case's document."""
    return assess(parse_case(document))


def findings_of(document):
    """The findings on a case's document, without the curves and remedies that take most of the time."""
    return findings.findings_of(findings.at_each_frequency(parse_case(document)))


def finding(report, finding_id, hz=None):
    """The one finding with this id, from a report or a list of findings."""
    (found,) = [
        f for f in getattr(report, "findings", report) if f.id == finding_id and hz in (None, f.frequency_hz)
    ]
    return found


def ids(report):
    """The ids of the findings in a report or a list of findings."""
    return {found.id for found in getattr(report, "findings", report)}
