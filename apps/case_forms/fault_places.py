"""Where in a case a fault lies, in the labels and designators that the forms show."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel

from apps.case_forms.paths import value_at
from apps.case_forms.plant_vocabulary import PLANT_VOCABULARY
from apps.case_forms.vocabulary import Vocabulary
from apps.core.language import say
from engine import CaseError, Fault
from engine.case.face import APPLIANCE_LABELS, ELEMENT_TYPES, Path

Models = list[type[BaseModel]]


def say_fault(
    fault: Fault, case: Mapping[str, Any] | None = None, vocabulary: Vocabulary = PLANT_VOCABULARY
) -> str:
    """The fault's place and cause in words. Given the refused case, elements get their designators."""
    place = place_in_words(fault.path, case or {}, vocabulary)
    cause = say(fault.without_code_names())
    return f"{place}: {cause}" if place else cause


def say_faults(
    error: CaseError, case: Mapping[str, Any] | None = None, vocabulary: Vocabulary = PLANT_VOCABULARY
) -> str:
    """A line for each fault of a refusal."""
    return "\n".join(dict.fromkeys(say_fault(fault, case, vocabulary) for fault in error.faults))


def place_in_words(path: Path, case: Mapping[str, Any], vocabulary: Vocabulary) -> str:
    """The place of a path, such as “Installation, C1 Capacitor bank, Detuning p”.

    A step of the path that has no label is left out. Where `case` does not hold an element, it is named by
    its number in its list.
    """
    words: list[str] = []
    models: Models = [vocabulary.root]  # those that the next step can be a field of
    tree: Path | None = None  # the path of the outermost list of elements, once it is reached
    tree_starts_at = 0  # an element's designator replaces all the words from here on
    for depth, step in enumerate(path):
        if isinstance(step, str):
            if tree is None and step in ("equipment", "feed"):
                tree = path[: depth + 1]
                tree_starts_at = len(words)
            words.append(_label(models, step, vocabulary))
            models = [held for model in models for held in _held_by(model, step)]
        elif tree and (model := _model_of(value_at(case, path[: depth + 1]))):
            models = [model]
            designator = _designator(case, tree, path[: depth + 1])
            appliance = str(value_at(case, (*path[: depth + 1], "appliance")))
            words[tree_starts_at:] = [f"{designator} {say(APPLIANCE_LABELS.get(appliance, model.label))}"]
        elif words and words[-1]:
            letter = vocabulary.list_letters.get(str(path[depth - 1]), "")
            words[-1] += f" {letter}{step + 1}"
    return ", ".join(filter(None, words))


def _label(models: Models, name: str, vocabulary: Vocabulary) -> str:
    """The label of a field in any of these models, else the vocabulary's word for it, else nothing."""
    titles = [model.model_fields[name].title for model in models if name in model.model_fields]
    title = next(filter(None, titles), None)
    return say(title) if title else str(vocabulary.place_labels.get(name, ""))


def _held_by(model: type[BaseModel], name: str) -> Iterator[type[BaseModel]]:
    """The models that this field of a model can hold."""
    if name in model.model_fields:
        yield from _models_in(model.model_fields[name].annotation)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _model_of(element: Any) -> Any:
    """The model of an element, or None if this is no element of a known type."""
    return ELEMENT_TYPES.get(str(value_at(element, ("type",))))


def _designator(case: Mapping[str, Any], tree: Path, path: Path) -> str:
    """An element's designator, such as C2. N marks those of the operator's grid.

    Elements are counted by letter, in the order of the tree.
    """
    seen: Counter[str] = Counter()
    for each in _element_paths(case, tree):
        letter = _model_of(value_at(case, each)).letter
        seen[letter] += 1
        if each == path:
            return f"{'N' if tree[0] == 'grid' else ''}{letter}{seen[letter]}"
    return ""


def _element_paths(case: Mapping[str, Any], held_at: Path) -> Iterator[Path]:
    """The path of each element in the list at `held_at`, each followed by those behind it."""
    elements = value_at(case, held_at)
    for index, element in enumerate(elements if isinstance(elements, list) else ()):
        if _model_of(element):
            yield (*held_at, index)
        yield from _element_paths(case, (*held_at, index, "equipment"))
