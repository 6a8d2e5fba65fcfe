"""JSON text of many megabytes that goes into an answer without being read and written again."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Verbatim:
    """Stands in a document for the value that this JSON text holds. Only dictionaries may enclose it."""

    text: bytes


def written_verbatim(write: Callable[[Any], bytes], document: Any) -> bytes:
    """The JSON text that `write` makes of a document, with the text of each `Verbatim` in its place."""
    texts: dict[str, bytes] = {}
    rest = write(_with_stand_ins(document, texts))
    pieces = []
    for stand_in, text in texts.items():
        before, rest = rest.split(f'"{stand_in}"'.encode())
        pieces += [before, text]
    return b"".join([*pieces, rest])


def _with_stand_ins(value: Any, texts: dict[str, bytes]) -> Any:
    """The value with a random string for each `Verbatim`. `texts` gets its text by that string."""
    if isinstance(value, Verbatim):
        stand_in = secrets.token_hex(16)
        texts[stand_in] = value.text
        return stand_in
    if isinstance(value, dict):
        return {name: _with_stand_ins(each, texts) for name, each in value.items()}
    return value
