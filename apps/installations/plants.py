"""Typical plants to start from. Their values are usual ones, to be replaced from the data sheets."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _


@dataclass(frozen=True)
class Example:
    """What an installer can choose to fill a part of the form. It answers no question for them."""

    title: object
    summary: object
    describe: Callable[[], dict[str, Any]]

    @property
    def description(self) -> dict[str, Any]:
        """The part's document, with any names in the active language."""
        return self.describe()


def _station(kva: float, uk_pct: float, *equipment: dict[str, Any]) -> dict[str, Any]:
    """A transformer to low voltage, with this equipment behind it."""
    rating = {"rated_kva": kva, "uk_pct": uk_pct, "secondary_kv": 0.4}
    return {"type": "transformer", **rating, "equipment": list(equipment)}


_WORKSHOP = _station(
    400,
    4.5,
    {"type": "load", "power_kw": 300, "min_power_kw": 75, "cos_phi": 0.8},
    {"type": "capacitor_bank", "steps_kvar": [40] * 4, "detuning_pct": 7, "switching": "sequential"},
)
_SOLAR = {"type": "inverter", "rated_kva": 30, "appliance": "photovoltaics"}
_HYDRO = _station(630, 6, {"type": "generator", "rated_kva": 500, "subtransient_pct": 15})
_HEAT_PUMPS = [
    {"type": "motor", "rated_kva": 12, "subtransient_pct": 20, "count": 3},
    {"type": "load", "power_kw": 18, "min_power_kw": 0, "cos_phi": 1},
]

PLANTS = {
    "workshop": Example(
        _("Workshop with compensation"),
        _("Its own transformer, loads and a detuned bank"),
        lambda: {"contracted_kva": 400, "equipment": [_WORKSHOP]},
    ),
    "photovoltaics": Example(
        _("Photovoltaics"),
        _("An inverter in low voltage"),
        lambda: {"contracted_kva": 30, "equipment": [_SOLAR], "generation_only": True},
    ),
    "hydro": Example(
        _("Small hydro"),
        _("A generator behind its transformer"),
        lambda: {"contracted_kva": 500, "equipment": [_HYDRO], "generation_only": True},
    ),
    "heat_pumps": Example(
        _("Heat pumps"),
        _("Compressors and a backup heater in low voltage"),
        lambda: {"contracted_kva": 55, "equipment": _HEAT_PUMPS},
    ),
}
