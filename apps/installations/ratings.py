"""An element's ratings in a few words, as on a drawing. Values that are still missing are left out."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from apps.core.case_forms import CHOICE_LABELS, labelled_fields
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
    "clock_number": "30° ×",
    "capacitor_rated_kv": "Ur",
    "second_detuning_pct": "p2",
    "second_share_pct": "Q2",
    "capacitor_kvar": "C",
    "reactor_kvar": "L",
    "filter_kvar": "C",
}


def ratings(element: Mapping[str, Any]) -> list[str]:
    model = ELEMENT_TYPES[element["type"]]
    if element["type"] == "measured_impedance" and (frequencies := element.get("frequency_hz")):
        return [f"{number(frequencies[0])} … {number(frequencies[-1])} Hz"]
    return [
        say(model.model_fields[name].title or "").lower()
        if value is True
        else f"{_SYMBOLS.get(name, '')} {written(name, value)}".strip()
        for name in labelled_fields(model)
        if name != "name" and (value := element.get(name)) is not None and value is not False
    ]


def written(name: str, value: Any) -> str:
    """A field's value with its unit."""
    if value is True:
        return _("yes")
    if isinstance(value, str):
        label = value if name == "name" else str(CHOICE_LABELS[value])
        return label if name in ("name", "phases") else label[0].lower() + label[1:]
    if name in ("steps_kvar", "steps_uf"):
        runs = [(len(list(run)), number(size)) for size, run in groupby(value)]
        text = " + ".join(f"{count} × {size}" if count > 1 else size for count, size in runs)
    else:
        text = " / ".join(map(number, value if isinstance(value, list) else [value]))
    return f"{text} {unit_of(name)}".strip()


def emissions(description: Mapping[str, Any]) -> list[str]:
    if description.get("emissions") == []:
        return [_("none declared")]
    return [
        f"{written('frequency_hz', each['frequency_hz'])}: {written(name, each[name])}"
        for each in description.get("emissions") or ()
        for name in ("voltage_pct", "current_a")
        if name in each
    ]


def statements(description: Mapping[str, Any]) -> list[str]:
    """The boxes that the installer ticked."""
    fields = Installation.model_fields
    return [say(info.description or "") for name, info in fields.items() if description.get(name) is True]
