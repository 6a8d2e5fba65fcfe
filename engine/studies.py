"""The engine's table of studies. A study is one question that the product answers."""

from functools import cache
from importlib import import_module
from typing import Any

from engine.study import AreaRulebook, StudyEngine

# Each kind of case, with the package whose module `entry` holds its `ENTRY`.
STUDIES = {
    "ripple": "engine.ripple",
    "capacity": "engine.capacity",
    "interference": "engine.interference",
}


@cache
def engine_of(kind: str) -> StudyEngine[Any]:
    """The entry of this kind of study. A kind that the table lacks raises `KeyError`."""
    entry: StudyEngine[Any] = import_module(f"{STUDIES[kind]}.entry").ENTRY
    return entry


def area_rulebooks() -> dict[str, AreaRulebook]:
    """Every rulebook that a supply area can have, by its id."""
    return {name: book for kind in STUDIES for name, book in engine_of(kind).area_rulebooks().items()}
