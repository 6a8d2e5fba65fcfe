"""The vocabulary of the forms for an installation and for the grid at its connection point."""

from typing import Any, get_args

from django import forms
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from apps.case_forms.converter_forms import ConverterForm, InverterForm
from apps.case_forms.fields import CHOOSE
from apps.case_forms.vocabulary import SELDOM_NEEDED, Kind, Vocabulary
from apps.core.language import number, say, say_lazily
from engine.case.face import (
    APPLIANCE_LABELS,
    ELEMENT_TYPES,
    LIMITS,
    AbnormalFeed,
    Emission,
    LimitOverride,
    PlantInGrid,
    Series,
    unit_of,
)
from engine.studies import area_rulebooks

EQUIPMENT = tuple(ELEMENT_TYPES)
# The elements that have others below them. A feed is made of these alone.
SERIES = tuple(name for name, model in ELEMENT_TYPES.items() if model in get_args(Series))
PHASES = ("L1", "L2", "L3")
UNKNOWN_PHASE = "unknown"  # of a single-phase unit

_CHOICE_LABELS = {
    "any": _("Any combination"),
    "sequential": _("One after another"),
    "fixed": _("Always on"),
    "delta": _("Delta"),
    "star": _("Star"),
    "capacitor": _("Smoothing capacitors"),
    "reactor": _("Smoothing reactor"),
    **{phase: phase for phase in PHASES},
    UNKNOWN_PHASE: _("One phase, not known which"),
    "L1-L2": "L1–L2",
    "L2-L3": "L2–L3",
    "L3-L1": "L3–L1",
    "switched": _("Switched on and off"),
    "follows_load": _("Follows the load"),
    "uncompensated": _("Choke, uncompensated"),
    "series": _("Choke, series capacitor"),
    "parallel": _("Choke, parallel capacitor"),
    "duo": _("Duo circuit"),
    "electronic": _("Electronic ballast"),
    **{name: say_lazily(label) for name, label in APPLIANCE_LABELS.items()},
}
_PLACE_LABELS = {
    "grid": _("Grid"),
    "installation": _("Installation"),
    "rulebook": _("Rulebook"),
    "equipment": _("Equipment"),
    "emissions": _("Emission"),
    "area_emissions": _("Emissions in the area"),
    "feed": _("Feed"),
    "abnormal_feeds": _("Abnormal switching state"),
    "states": _("Abnormal switching state"),
    "transmitter": _("Transmitter"),
    "network": _("Network"),
    "connected": _("Approved installations"),
    "device_types": _("Device types"),
    "limit_overrides": _("Override of a limit"),
}

# What is folded away beyond the usual. An inverter shows its appliance, which says what the flag does.
_FURTHER = {
    "load": (*SELDOM_NEEDED, "filter_kvar"),
    "inverter": (*(name for name in SELDOM_NEEDED if name != "appliance"), "photovoltaic", "cos_phi"),
    "active_filter": (*SELDOM_NEEDED, "filter_unknown"),
}


def _element_kind(name: str) -> Kind:
    model = ELEMENT_TYPES[name]
    label = say_lazily(model.label)
    if name in SERIES:
        return Kind(model, label, model.letter, child_list="equipment", children=EQUIPMENT)
    return Kind(model, label, model.letter, further=_FURTHER.get(name, SELDOM_NEEDED))


def _special_field(model: type[BaseModel], name: str, options: dict[str, Any]) -> forms.Field | None:
    """A list to choose from for a phase and for the limit of an override. None for any other field."""
    if name == "phase":
        single_phases = [(phase, _CHOICE_LABELS[phase]) for phase in (*PHASES, UNKNOWN_PHASE)]
        choices = [("", _("Three-phase")), *single_phases]
        return forms.ChoiceField(choices=choices, **options | {"help_text": ""})
    if model is LimitOverride and name == "limit":
        return forms.ChoiceField(choices=_limit_choices, **options)
    return None


def _limit_choices() -> list[tuple[str, Any]]:
    return [
        CHOOSE,
        *((name, f"{say(limit.label)} ({_usual_values(name)})") for name, limit in LIMITS.items()),
    ]


def _usual_values(limit: str) -> str:
    """The values that the rulebooks give this limit, such as “35 / 25 %”."""
    values = dict.fromkeys(book.limits[limit] for book in area_rulebooks().values() if limit in book.limits)
    return f"{' / '.join(map(number, values))} {unit_of(limit)}".strip()


PLANT_VOCABULARY = Vocabulary(
    root=PlantInGrid,
    kinds={
        **{name: _element_kind(name) for name in ELEMENT_TYPES},
        "emission": Kind(Emission, _("Emission")),
        "abnormal_feed": Kind(
            AbnormalFeed, _("Abnormal switching state"), child_list="feed", children=SERIES
        ),
        "limit_override": Kind(LimitOverride, _("Override of a limit")),
    },
    choice_labels=_CHOICE_LABELS,
    place_labels=_PLACE_LABELS,
    form_bases={ELEMENT_TYPES["inverter"]: InverterForm, ELEMENT_TYPES["active_filter"]: ConverterForm},
    special_field=_special_field,
)
