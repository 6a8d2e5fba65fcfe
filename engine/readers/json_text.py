"""JSON as people save it, with a clear refusal for what is not JSON or is too large."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from engine.case.faults import quoted
from engine.readers.text import refuse_file
from engine.wording import Phrase, joined, phrase

MAX_JSON_VALUES = 5_000_000
MAX_JSON_DEPTH = 100
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},:'))
# An opening bracket becomes the signed byte 1 and a closing one -1, so that their sum is the depth.
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_DECIMAL_COMMA = re.compile(r"\d,$")
_LONGEST_INTEGER = 18  # characters


def parse_json(text: str) -> Any:
    """Returns the value in the text. Raises `CaseError` for invalid JSON, a repeated field or a limit."""
    text = text.rstrip("\x1a\0")  # the end-of-file mark of DOS, and padding
    if not text.strip():
        raise refuse_file(phrase("The file is empty."))
    check_json_limits(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        cause = phrase(
            "This is not valid JSON at line {line}, column {column}: {cause}.",
            line=error.lineno,
            column=error.colno,
            cause=error.msg,
        )
        raise refuse_file(joined([cause, *_advice(text, error.pos)])) from None


def _advice(text: str, position: int) -> list[Phrase]:
    """Returns a hint if one of the usual mistakes stands at the position where parsing failed."""
    before = text[:position]
    character = text[position : position + 1]
    if _DECIMAL_COMMA.search(before[-2:]):
        return [phrase("JSON needs a decimal point, not a comma.")]
    if character in ("/", "#", "`"):
        return [phrase("JSON allows no comments and no Markdown around it.")]
    if character in ("}", "]") and before.rstrip().endswith(","):
        return [phrase("Remove the comma before the closing bracket.")]
    return []


def check_json_limits(text: str) -> None:
    """Checks the limits before parsing, since the three bytes of `[],` become a hundred in memory."""
    if len(text) <= MAX_JSON_DEPTH:
        return
    punctuation = _punctuation_outside_strings(text)
    # A name or a value follows each opening bracket, comma and colon.
    value_count = len(punctuation.translate(None, b'"]}'))
    if value_count > MAX_JSON_VALUES:
        raise refuse_file(phrase("The JSON holds more than {most} names and values.", most=MAX_JSON_VALUES))
    steps = np.frombuffer(punctuation.translate(_DEPTH_STEPS, b'",:'), np.int8)
    depth = steps.cumsum(dtype=np.int32).max(initial=0)
    if depth > MAX_JSON_DEPTH:
        raise refuse_file(phrase("The file is nested too deeply: over {most} levels.", most=MAX_JSON_DEPTH))


def _punctuation_outside_strings(text: str) -> bytes:
    """Returns the brackets, commas and colons that structure the text, and each string's closing quote.

    What stands in a string must not count, since a pandapower export keeps whole tables there.
    """
    without_escapes = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    signs = np.frombuffer(without_escapes.translate(None, _NOT_STRUCTURE), np.uint8)
    is_in_a_string = np.logical_xor.accumulate(signs == ord('"'))
    return signs[~is_in_a_string].tobytes()


def _integer(digits: str) -> float:
    # Python refuses to convert thousands of digits; as a float, the field's own check names the place.
    return int(digits) if len(digits) <= _LONGEST_INTEGER else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise refuse_file(phrase("The field {name} is given twice in one object.", name=quoted(repeated)))
    return fields
