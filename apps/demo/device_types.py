"""The invented device types. No maker and no figure here is real."""

from datetime import datetime
from typing import Any

from apps.demo.cast import ENGINEER, person
from apps.devices.models import DeviceType, Kind

_MAKER = "Demo"
_NOTE = "Invented for the demo. Do not use these figures."

SMALL_INVERTER = "Sun 5"
INVERTER = "Sun 10"
LARGE_INVERTER = "Sun 25"
BATTERY = "Store 5"
WALLBOX = "Charge 11"
HEAT_PUMP = "Warm 4"
DIRECT_HEAT_PUMP = "Warm 6 Direct"

_ACCEPTED: dict[str, dict[str, Any]] = {
    SMALL_INVERTER: {"kind": Kind.PHOTOVOLTAICS, "rated_kva": 5, "filter_kvar": 0},
    INVERTER: {"kind": Kind.PHOTOVOLTAICS, "rated_kva": 10, "filter_kvar": 0},
    LARGE_INVERTER: {
        "kind": Kind.PHOTOVOLTAICS,
        "rated_kva": 25,
        "filter_kvar": 0,
        "emissions": [{"frequency_hz": 175, "current_a": 0.01}],
    },
    BATTERY: {"kind": Kind.BATTERY, "rated_kva": 5, "filter_kvar": 0},
    WALLBOX: {"kind": Kind.WALLBOX, "rated_kva": 11},
    HEAT_PUMP: {"kind": Kind.HEAT_PUMP, "rated_kva": 4, "start_ratio": 1},
    DIRECT_HEAT_PUMP: {"kind": Kind.HEAT_PUMP, "rated_kva": 6, "start_ratio": 5},
}
_WITHOUT_DATA = {"Sun 12 Prototype": {"kind": Kind.PHOTOVOLTAICS, "rated_kva": 12}}


def device_type(model: str) -> DeviceType:
    """The demo's type of this model."""
    return DeviceType.objects.get(maker=_MAKER, model=model)


def add_device_types(*, now: datetime) -> None:
    """Add the accepted types, and one that no engineer can accept yet."""
    acceptance = {"emissions": [], "accepted": True, "accepted_by": person(ENGINEER), "accepted_at": now}
    accepted = {model: acceptance | fields for model, fields in _ACCEPTED.items()}
    for model, fields in (accepted | _WITHOUT_DATA).items():
        DeviceType.objects.get_or_create(maker=_MAKER, model=model, defaults={"note": _NOTE, **fields})
