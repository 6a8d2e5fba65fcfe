"""Reading and writing a document, which is a case or a piece of one as JSON data, by a path of keys."""

from collections.abc import Sequence
from typing import Any

Document = dict[str, Any]


def value_at(document: Any, path: Sequence[str]) -> Any:
    """The value at the path, or None where the document does not reach that far."""
    for key in path:
        document = (document or {}).get(key)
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
