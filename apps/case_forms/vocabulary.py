"""What a form must know about a family of models, beyond what the models say themselves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from pydantic import BaseModel

from apps.core.language import say

# Takes a model, a field's name and the options of a form field, such as its label.
FieldMaker = Callable[[type[BaseModel], str, dict[str, Any]], forms.Field | None]
# Takes a field's name and its value.
WordsMaker = Callable[[str, Any], str | None]

SELDOM_NEEDED = (
    "r_over_x",
    "quality_factor",
    "reactance_factor",
    "tuned_hz",
    "clock_number",
    "capacitor_rated_kv",
    "second_detuning_pct",
    "second_share_pct",
    "name",
    "appliance",
    "phase",
    "start_ratio",
    "start_cos_phi",
    "step_kw",
    "charging_kw",
    "device_type",
)


@dataclass(frozen=True)
class Kind:
    """A kind of entry in a list or tree, such as a transformer or an emission."""

    model: type[BaseModel]
    label: object  # lazily translated
    letter: str = ""  # with a number, it designates an entry: T1, T2
    child_list: str = ""  # the field that holds what is below it
    children: tuple[str, ...] = ()  # the names of the kinds that can be below it
    slot: str = ""  # the field of its parent that holds it, if the parent has no single list
    single: bool = False  # its parent holds at most one
    further: tuple[str, ...] = SELDOM_NEEDED  # the fields that are folded away until they are filled

    def entries_in(self, parent: Mapping[str, Any]) -> list[Any]:
        """The entries that a parent's document holds in this kind's `slot`."""
        held = parent.get(self.slot)
        if not held:
            return []
        return [held] if self.single else list(held)


def _no_special_field(model: type[BaseModel], name: str, options: dict[str, Any]) -> None:
    return None


def _no_special_words(name: str, value: Any) -> None:
    return None


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The words and special fields for the forms of one model, and of all the models that it holds."""

    root: type[BaseModel]  # where the path of a fault starts
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    choice_labels: Mapping[str, Any] = field(default_factory=dict)  # for each value of a `Literal`
    # For the fields that hold other fields, and so have no label in the engine's models.
    place_labels: Mapping[str, Any] = field(default_factory=dict)
    list_letters: Mapping[str, str] = field(default_factory=dict)  # what designates the entries of a list
    # For the models whose form does more than show their fields. Each is a subclass of `CaseForm`.
    form_bases: Mapping[type[BaseModel], type[forms.Form]] = field(default_factory=dict)
    special_field: FieldMaker = _no_special_field  # gives None where the usual field will do
    special_words: WordsMaker = _no_special_words  # gives None where a value is written in the usual way

    def label_of(self, model: type[BaseModel], name: str) -> str:
        """The label of a model's field, else this vocabulary's word for it, else an empty text."""
        title = model.model_fields[name].title
        return say(title) if title else str(self.place_labels.get(name, ""))
