"""An installation in a few words: its elements' ratings, as on a drawing, and its emissions."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from apps.case_forms.fields import labelled_fields
from apps.case_forms.plant_vocabulary import PLANT_VOCABULARY, UNKNOWN_PHASE
from apps.case_forms.vocabulary import Vocabulary
from apps.core.language import Language, language, number, say
from apps.installations.emissions import has_unknown_emissions
from engine.case.face import APPLIANCE_LABELS, ELEMENT_TYPES, Installation, unit_of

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
    "start_ratio": "Ia/In",
    "max_current_a": "Imax",
}
# An appliance's name tells the first two, and its owner would not know the last.
_NOT_SHOWN_OF_AN_APPLIANCE = ("appliance", "photovoltaic", "subtransient_pct")
_POWERS = ("rated_kva", "power_kw")
POWER_LIMITS = ("export_limit_kw", "import_limit_kw")  # fields of the whole installation
_NO_BREAK = "\N{NO-BREAK SPACE}"


def label_of(element: Mapping[str, Any]) -> str:
    """What people call this kind of element: the name of its appliance, or else that of its type."""
    return say(APPLIANCE_LABELS.get(element.get("appliance", ""), ELEMENT_TYPES[element["type"]].label))


def ratings(element: Mapping[str, Any]) -> list[str]:
    """An element's values as short texts, such as “630 kVA” and “uk 6 %”. Missing ones are left out."""
    if element["type"] == "measured_impedance" and (frequencies := element.get("frequency_hz")):
        return [f"{number(frequencies[0])} … {number(frequencies[-1])}{_NO_BREAK}Hz"]
    if element.get("appliance") in APPLIANCE_LABELS:
        return _of_an_appliance(element)
    return [rating_of(element, name) for name in _given_fields(element)]


def _of_an_appliance(element: Mapping[str, Any]) -> list[str]:
    """Its power and its phases, and then the rest. If it has a name of its own, its kind comes first."""
    names = [name for name in _given_fields(element) if name not in _NOT_SHOWN_OF_AN_APPLIANCE]
    kind = [_within_a_line(label_of(element))] if element.get("name") else []
    power = [rating_of(element, name) for name in names if name in _POWERS]
    rest = [rating_of(element, name) for name in names if name not in (*_POWERS, "phase")]
    return [*kind, *power, rating_of(element, "phase"), *rest]


def _given_fields(element: Mapping[str, Any]) -> list[str]:
    """The names of the element's fields that have a value to show."""
    given = {name for name, value in element.items() if value is not None and value is not False}
    if not element.get("charging_kw"):
        given.discard("charging_kw")
    names = labelled_fields(ELEMENT_TYPES[element["type"]])
    return [name for name in names if name in given and name != "name"]


def rating_of(element: Mapping[str, Any], name: str) -> str:
    """One field of the element as a short text."""
    value = element.get(name)
    if name == "phase":
        return phases_of(element)
    if name == "charging_kw":
        return _("charges with %(power)s") % {"power": written(name, value)}
    if name == "step_kw":
        return _("steps of up to %(power)s") % {"power": written(name, value)}
    if name == "start_cos_phi":
        return _("starts at cos\N{NO-BREAK SPACE}φ\N{NO-BREAK SPACE}%(factor)s") % {
            "factor": written(name, value)
        }
    if name == "start_ratio" and element.get("appliance"):
        return _("starting current %(ratio)s\N{NO-BREAK SPACE}×") % {"ratio": number(element[name])}
    if name == "filter_kvar" and element.get("appliance"):
        return _("filter %(power)s") % {"power": written(name, value)} if value else _("no filter")
    if value is True:
        return _within_a_line(say(ELEMENT_TYPES[element["type"]].model_fields[name].title or ""))
    symbol = _SYMBOLS.get(name)
    return f"{symbol}{_NO_BREAK}{written(name, value)}" if symbol else written(name, value)


def phases_of(element: Mapping[str, Any]) -> str:
    """How the element is connected, with its one phase if that is known."""
    phase = element.get("phase")
    if phase == UNKNOWN_PHASE:
        return _("single-phase")
    return _("single-phase on %(phase)s") % {"phase": phase} if phase else _("three-phase")


def written(name: str, value: Any, vocabulary: Vocabulary = PLANT_VOCABULARY) -> str:
    """A field's value with its unit."""
    if value is True:
        return _("yes")
    if isinstance(value, str):
        if name in ("name", "device_type"):  # somebody's own text
            return value
        label = str(vocabulary.choice_labels[value])
        return label if name in ("phase", "phases", "appliance") else _within_a_line(label)
    if name in ("steps_kvar", "steps_uf"):
        text = _steps_in_runs(value)
    else:
        text = " / ".join(map(number, value if isinstance(value, list) else [value]))
    return f"{text}{_NO_BREAK}{unit_of(name)}".strip()


def _steps_in_runs(sizes: list[float]) -> str:
    """A bank's steps with equal neighbours counted, such as “20 + 3 × 40”."""
    runs = [(len(list(run)), number(size)) for size, run in groupby(sizes)]
    return " + ".join(f"{count} × {size}" if count > 1 else size for count, size in runs)


def _within_a_line(label: str) -> str:
    """The label with a small first letter. A German one keeps its capital, since most begin with a noun."""
    return label if language() == Language.GERMAN else label[:1].lower() + label[1:]


def power_limits(description: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The label and the value of an installation's export and import limit, where it has one. 0 kW is one."""
    return [
        (say(Installation.model_fields[name].title or ""), written(name, description[name]))
        for name in POWER_LIMITS
        if description.get(name) is not None
    ]


def emissions(description: Mapping[str, Any]) -> list[str]:
    """A text for each emission of an installation. There is none if nobody has said a word on them."""
    texts = [
        f"{written('frequency_hz', each['frequency_hz'])}: {written(name, each[name])}"
        for each in description.get("emissions") or ()
        for name in ("voltage_pct", "current_a")
        if name in each
    ]
    if has_unknown_emissions(description):
        return [*texts, _("not all are known") if texts else _("not known")]
    return [_("none, as declared")] if description.get("emissions") == [] else texts
