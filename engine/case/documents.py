"""Changed copies of a case's document."""

from collections.abc import Mapping
from typing import Any

from engine.case.faults import Path

Document = dict[str, Any]


def value_at(document: Document, path: Path) -> Any:
    """The part of the document at this path. It is no copy."""
    value: Any = document
    for key in path:
        value = value[key]
    return value


def with_values(document: Document, values: Mapping[Path, Any]) -> Document:
    """A document that holds these values at their paths. No path may lie inside another.

    It shares with the given document whatever is the same, so neither may be changed in place.
    """
    result = dict(document)
    for path, value in values.items():
        original: Any = document
        holder: Any = result
        for key in path[:-1]:
            original = original[key]
            if holder[key] is original:
                holder[key] = original.copy()
            holder = holder[key]
        holder[path[-1]] = value
    return result
