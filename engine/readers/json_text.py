"""JSON as people save it, with a clear refusal for what is not JSON or is too large."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from engine.case.faults import quoted
from engine.readers.text import refuse_file
from engine.wording import joined, phrase

MAX_JSON_VALUES = 5_000_000
MAX_JSON_DEPTH = 100
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},:'))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_DECIMAL_COMMA = re.compile(r"\d,$")


def parse_json(text: str) -> Any:
    text = text.rstrip("\x1a\0")
    if not text.strip():
        raise refuse_file(phrase("The file is empty."))
    _check_structure(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        parts = [
            phrase(
                "This is not valid JSON at line {line}, column {column}: {cause}.",
                line=error.lineno,
                column=error.colno,
                cause=error.msg,
            )
        ]
        if _DECIMAL_COMMA.search(text[max(error.pos - 2, 0) : error.pos]):
            parts.append(phrase("JSON needs a decimal point, not a comma."))
        elif text[error.pos : error.pos + 1] in ("/", "#", "`"):
            parts.append(phrase("JSON allows no comments and no Markdown around it."))
        elif text[: error.pos].rstrip().endswith(",") and text[error.pos : error.pos + 1] in ("}", "]"):
            parts.append(phrase("Remove the comma before the closing bracket."))
        raise refuse_file(joined(parts)) from None


def _check_structure(text: str) -> None:
    """Before parsing, since three bytes of `[],` become a hundred in memory."""
    if len(text) <= MAX_JSON_DEPTH:
        return
    data = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    signs = np.frombuffer(data.translate(None, _NOT_STRUCTURE), np.uint8)
    # What stands in a string does not count: a pandapower export keeps whole tables there.
    outside = signs[~np.logical_xor.accumulate(signs == ord('"'))].tobytes()
    if len(outside.translate(None, b'"]}')) > MAX_JSON_VALUES:
        raise refuse_file(phrase("The JSON holds more than {most} names and values.", most=MAX_JSON_VALUES))
    steps = np.frombuffer(outside.translate(_STEPS, b'",:'), np.int8)
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_JSON_DEPTH:
        raise refuse_file(phrase("The file is nested too deeply: over {most} levels.", most=MAX_JSON_DEPTH))


def _integer(digits: str) -> float:
    # Python refuses to convert thousands of digits; as a float, the field's own check names the place.
    return int(digits) if len(digits) < 19 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise refuse_file(phrase("The field {name} is given twice in one object.", name=quoted(repeated)))
    return fields
