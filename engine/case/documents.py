"""Changed copies of a case's document."""

import copy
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
    """A copy that holds these values at their paths. No path may lie inside another."""
    result = copy.deepcopy(document)
    for path, value in values.items():
        value_at(result, path[:-1])[path[-1]] = value
    return result
