"""An element's ratings in a few words, as on a drawing. Values that are still missing are left out."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from apps.core.case_forms import CHOICE_LABELS
from apps.core.language import number, say
from engine.case.elements import ELEMENT_TYPES
from engine.case.fields import unit_of
from engine.case.ripple import Installation

_SYMBOLS = {
    "uk_pct": "uk",
    "cos_phi": "cos φ",
    "subtransient_pct": "x″",
    "detuning_pct": "p",
    "r_over_x": "R/X",
    "quality_factor": "Q",
    "reactance_factor": "K",
    "r_ohm_per_km": "R′",
    "x_ohm_per_km": "X′",
    "c_nf_per_km": "C′",
    "secondary_kv": "→",
    "min_power_kw": "min.",
    "count": "×",
}


def ratings(element: Mapping[str, Any]) -> list[str]:
    fields = ELEMENT_TYPES[element["type"]].model_fields
    names = [name for name, info in fields.items() if info.title and name != "name"]
    return [
        _rating(name, element[name])
        for name in names
        if element.get(name) is not None and element[name] is not False
    ]


def _rating(name: str, value: Any) -> str:
    if name == "photovoltaic":
        return _("photovoltaic")
    if isinstance(value, str):
        return str(CHOICE_LABELS[value]).lower()
    if name == "steps_kvar":
        runs = [(len(list(run)), number(kvar)) for kvar, run in groupby(value)]
        text = " + ".join(f"{count} × {kvar}" if count > 1 else kvar for count, kvar in runs)
    else:
        text = " / ".join(map(number, value if isinstance(value, list) else [value]))
    return " ".join(filter(None, [_SYMBOLS.get(name), text, unit_of(name)]))


def statements(description: Mapping[str, Any]) -> list[str]:
    """The boxes that the installer ticked."""
    fields = Installation.model_fields
    return [say(info.description or "") for name, info in fields.items() if description.get(name) is True]
