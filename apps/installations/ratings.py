"""An installation in a few words: its elements' ratings, as on a drawing, and its emissions."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from apps.case_forms.fields import labelled_fields
from apps.case_forms.plant_vocabulary import PLANT_VOCABULARY
from apps.case_forms.vocabulary import Vocabulary
from apps.core.language import Language, language, number, say
from engine.case.face import ELEMENT_TYPES, unit_of

# What stands before the value of a field, where its unit alone would not tell what it is.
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
    """An element's values as short texts, such as “630 kVA” and “uk 6 %”. Missing ones are left out."""
    model = ELEMENT_TYPES[element["type"]]
    if element["type"] == "measured_impedance" and (frequencies := element.get("frequency_hz")):
        return [f"{number(frequencies[0])} … {number(frequencies[-1])} Hz"]
    texts = []
    for name in labelled_fields(model):
        value = element.get(name)
        if name == "name" or value is None or value is False:
            continue
        if value is True:
            texts.append(_within_a_line(say(model.model_fields[name].title or "")))
        else:
            texts.append(f"{_SYMBOLS.get(name, '')} {written(name, value)}".strip())
    return texts


def written(name: str, value: Any, vocabulary: Vocabulary = PLANT_VOCABULARY) -> str:
    """A field's value with its unit."""
    if value is True:
        return _("yes")
    if isinstance(value, str):
        label = value if name == "name" else str(vocabulary.choice_labels[value])
        return label if name in ("name", "phases") else _within_a_line(label)
    if name in ("steps_kvar", "steps_uf"):
        text = _steps_in_runs(value)
    else:
        text = " / ".join(map(number, value if isinstance(value, list) else [value]))
    return f"{text} {unit_of(name)}".strip()


def _steps_in_runs(sizes: list[float]) -> str:
    """A bank's steps with equal neighbours counted, such as “20 + 3 × 40”."""
    runs = [(len(list(run)), number(size)) for size, run in groupby(sizes)]
    return " + ".join(f"{count} × {size}" if count > 1 else size for count, size in runs)


def _within_a_line(label: str) -> str:
    """The label with a small first letter. A German one keeps its capital, since most begin with a noun."""
    return label if language() == Language.GERMAN else label[:1].lower() + label[1:]


def emissions(description: Mapping[str, Any]) -> list[str]:
    """A text for each emission of an installation. There is none if the installer has not stated any."""
    if description.get("emissions") == []:
        return [_("none, as the installer declares")]
    return [
        f"{written('frequency_hz', each['frequency_hz'])}: {written(name, each[name])}"
        for each in description.get("emissions") or ()
        for name in ("voltage_pct", "current_a")
        if name in each
    ]
