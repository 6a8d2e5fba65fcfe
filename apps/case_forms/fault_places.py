"""Where in a case a fault lies, in the labels and designators that the forms show."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, get_args

from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from apps.core.language import language, say
from engine import CaseError, Fault, InterferenceCase, RippleCase
from engine.case.face import ELEMENT_TYPES, Path
from engine.wording import translate

Models = list[type[BaseModel]]

# The parts of a case that hold fields, and so have no label in the engine's models.
_PARTS = {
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
    "limit_overrides": _("Override of a limit"),
    "crs": _("Coordinates"),
    "target": _("Target"),
    "sources": _("Power line or railway"),
    "fault": _("Fault"),
    "normal": _("Normal operation"),
    "reduction": _("Reduction factors"),
    "stretches": _("Stretch with other factors"),
    "clearances": _("Clearance"),
    "double_earth_fault": _("Double earth fault"),
    "second_line": _("Second line beside it"),
    "protection": _("Protection"),
    "cabinet_electrodes": _("Earth electrode"),
}


def say_fault(fault: Fault, case: Mapping[str, Any] | None = None) -> str:
    """With its place in words. Given the refused case, elements are named by their designators."""
    place = place_in_words(fault.path, case or {}, language())
    cause = say(fault.without_code_names())
    return f"{place}: {cause}" if place else cause


def say_faults(error: CaseError, case: Mapping[str, Any] | None = None) -> str:
    return "\n".join(dict.fromkeys(say_fault(fault, case) for fault in error.faults))


def place_in_words(path: Path, case: Mapping[str, Any], language: str) -> str:
    """Such as “Installation, C1 Capacitor bank, Detuning p”. A part without a label is left out.

    Where `case` does not hold an element, it is named by its number in its list.
    """
    words: list[str] = []
    models: Models = [RippleCase, InterferenceCase]
    tree, tree_starts_at = None, 0
    for depth, part in enumerate(path):
        if isinstance(part, str):
            if tree is None and part in ("equipment", "feed"):
                tree, tree_starts_at = path[: depth + 1], len(words)
            words.append(_label(models, part, language))
            models = [held for model in models for held in _held_by(model, part)]
        elif tree and (model := _model_of(_at(case, path[: depth + 1]))):
            models = [model]
            designator = _designator(case, tree, path[: depth + 1])
            words[tree_starts_at:] = [f"{designator} {translate(model.label, language)}"]
        elif words and words[-1]:
            letter = "S" if path[depth - 1] == "sources" else ""
            words[-1] += f" {letter}{part + 1}"
    return ", ".join(filter(None, words))


def _label(models: Models, name: str, language: str) -> str:
    titles = [model.model_fields[name].title for model in models if name in model.model_fields]
    title = next(filter(None, titles), None)
    return translate(title, language) if title else str(_PARTS.get(name, ""))


def _held_by(model: type[BaseModel], name: str) -> Iterator[type[BaseModel]]:
    if name in model.model_fields:
        yield from _models_in(model.model_fields[name].annotation)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _at(document: Any, path: Path) -> Any:
    """None where the document, which was refused and may have any shape, does not reach."""
    try:
        for part in path:
            document = document[part]
    except (LookupError, TypeError):
        return None
    return document


def _model_of(element: Any) -> Any:
    return ELEMENT_TYPES.get(str(_at(element, ("type",))))


def _designator(case: Mapping[str, Any], tree: Path, path: Path) -> str:
    """Elements are counted by letter, in the order of the tree. N marks those of the operator's grid."""
    seen: Counter[str] = Counter()
    for each in _element_paths(case, tree):
        letter = _model_of(_at(case, each)).letter
        seen[letter] += 1
        if each == path:
            return f"{'N' if tree[0] == 'grid' else ''}{letter}{seen[letter]}"
    return ""


def _element_paths(case: Mapping[str, Any], held_at: Path) -> Iterator[Path]:
    elements = _at(case, held_at)
    for index, element in enumerate(elements if isinstance(elements, list) else ()):
        if _model_of(element):
            yield (*held_at, index)
        yield from _element_paths(case, (*held_at, index, "equipment"))
