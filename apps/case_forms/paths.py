"""Reading and writing a document, which is a case or a piece of one as JSON data, by a path of keys."""

import re
from collections.abc import Sequence
from typing import Any

Document = dict[str, Any]


def value_at(document: Any, path: Sequence[str | int]) -> Any:
    """The value at the path, or None where the document, which may have any shape, does not reach."""
    try:
        for step in path:
            document = document[step]
    except (LookupError, TypeError):
        return None
    return document


def with_value(document: Document, path: Sequence[str], value: Any) -> Any:
    """A copy of the document with the value at the path. An empty path gives the value itself."""
    if not path:
        return value
    key, *rest = path
    return {**document, key: with_value(document.get(key, {}), rest, value)}


def without_value(document: Document, path: Sequence[str]) -> Document:
    """A copy of the document that lacks the value at the path."""
    key, *rest = path
    if rest and key in document:
        return {**document, key: without_value(document[key], rest)}
    return {name: value for name, value in document.items() if name != key}


def anchor_of(path: str) -> str:
    """The anchor of an input in the editor, given its path in a case, such as `sources[0].fault`.

    Where the editor lacks that input, its script goes to the nearest thing that would hold it.
    """
    return anchor_at(re.findall(r"\w+", path))


def anchor_at(steps: Sequence[str | int]) -> str:
    """The same anchor as `anchor_of`, given the keys and indices of the path."""
    return "-".join(["at", *map(str, steps)])
