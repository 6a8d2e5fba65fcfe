"""What the invented customers apply for. Each function gives the parts of an application, once it is called.

They are made late, since a house copies its data from the device types in the database.
"""

from collections.abc import Callable
from typing import Any

from apps.case_forms.paths import Document
from apps.demo.device_types import device_type
from apps.studies.interference.part import LINES
from apps.studies.parts import PLANT, Documents

Parts = Callable[[], Documents]


def house(*models: str, unlisted: Document | None = None) -> Parts:
    """A house with devices of these types, and perhaps one that is not in the operator's list."""

    def parts() -> Documents:
        types = [device_type(model) for model in models]
        devices = [each.element_fields() for each in types] + ([unlisted] if unlisted else [])
        for battery in (each for each in devices if each["appliance"] == "battery"):
            battery["charging_kw"] = battery["rated_kva"]
        feeds_kva = sum(_kva(each) for each in devices if each["type"] == "inverter")
        draws_kva = sum(_kva(each) for each in devices if each["appliance"] != "photovoltaics")
        plant: Document = {
            "contracted_kva": max(feeds_kva, draws_kva),
            "equipment": devices,
        }
        if any(each.is_inverter for each in types):
            plant["emissions"] = [emission for each in types for emission in each.emissions or ()]
        return {PLANT.name: plant}

    return parts


def _kva(device: Document) -> float:
    return float(device.get("rated_kva") or device["power_kw"])


def unknown_inverter(kva: float) -> Document:
    """Photovoltaics of which the installer knows neither the filter nor the emissions."""
    unknown = {"filter_unknown": True, "emissions_unknown": True}
    return {"type": "inverter", "appliance": "photovoltaics", "rated_kva": kva, **unknown}


def works(kva: float, *, steps_kvar: list[float], detuning_pct: float | None = None) -> Parts:
    """A business with its own transformer, its loads and a capacitor bank."""
    load = {"type": "load", "power_kw": 0.7 * kva, "min_power_kw": 0.2 * kva, "cos_phi": 0.8}
    bank: Document = {"type": "capacitor_bank", "steps_kvar": steps_kvar, "switching": "sequential"}
    if detuning_pct:
        bank["detuning_pct"] = detuning_pct
    return lambda: {PLANT.name: {"contracted_kva": kva, "equipment": [_station(kva, load, bank)]}}


def charging_park(chargers: int, *, kw_each: float) -> Parts:
    """Chargers for cars in low voltage, which start one at a time."""
    load = {"type": "load", "power_kw": chargers * kw_each, "cos_phi": 1, "step_kw": kw_each}
    return lambda: {PLANT.name: {"contracted_kva": chargers * kw_each, "equipment": [load]}}


def hydro(kva: float) -> Parts:
    """A generator behind its transformer."""
    generator = {"type": "generator", "rated_kva": kva, "subtransient_pct": 15}
    plant = {"contracted_kva": kva, "equipment": [_station(630, generator)], "generation_only": True}
    return lambda: {PLANT.name: plant}


def cable_beside_a_line(*, fault_ka: float) -> Parts:
    """A telecom cable that follows an overhead line for 5 km. The routes are invented, and lie in a lake."""
    line = [[16.750, 47.790], [16.762, 47.803], [16.768, 47.822], [16.781, 47.838], [16.786, 47.851]]
    cable = [
        [16.7600, 47.7950],
        [16.7655, 47.8040],
        [16.7690, 47.8140],
        [16.7715, 47.8225],
        [16.7860, 47.8370],
    ]
    source: dict[str, Any] = {
        "type": "overhead_line",
        "name": "Demo 110 kV line",
        "frequency_hz": 50,
        "neutral": "low_impedance",
        "route": line,
        "fault": {"current_ka": fault_ka, "duration_s": 0.2},
        "reduction": {"earth_wire": 0.6},
    }
    target = {"type": "telecom", "name": "Demo signal cable", "route": cable}
    return lambda: {LINES.name: {"kind": "interference", "target": target, "sources": [source]}}


def pipeline_beside_a_line() -> Parts:
    """A gas pipeline that joins an overhead line's corridor for 6 km. Its routes are invented too."""
    line = [[16.742, 47.752], [16.750, 47.790], [16.762, 47.803], [16.768, 47.822], [16.786, 47.862]]
    route = [
        [16.7750, 47.7680],
        [16.7490, 47.7770],
        [16.7515, 47.7895],
        [16.7635, 47.8026],
        [16.7700, 47.8220],
        [16.7730, 47.8280],
        [16.7990, 47.8330],
    ]
    fault = {
        "duration_s": 0.2,
        "from_start": [{"at_km": 0, "current_ka": 14}, {"at_km": 12.9, "current_ka": 6}],
        "from_end": [{"at_km": 0, "current_ka": 4}, {"at_km": 12.9, "current_ka": 9}],
    }
    source = {
        "type": "overhead_line",
        "name": "Demo 220 kV line",
        "nominal_kv": 220,
        "frequency_hz": 50,
        "neutral": "low_impedance",
        "route": line,
        "fault": fault,
        "normal": {"current_ka": 0.6, "phases_m": [[-7, 20], [0, 20], [7, 20]]},
        "reduction": {"earth_wire": 0.75},
    }
    pipe = {"diameter_mm": 406, "coating_ohm_m2": 100_000, "start": "insulated", "end": "insulated"}
    target = {"type": "pipeline", "name": "Demo gas pipeline", "route": route, "pipe": pipe}
    return lambda: {LINES.name: {"kind": "interference", "target": target, "sources": [source]}}


def _station(kva: float, *equipment: Document) -> Document:
    return {
        "type": "transformer",
        "rated_kva": kva,
        "uk_pct": 6,
        "secondary_kv": 0.4,
        "equipment": list(equipment),
    }
