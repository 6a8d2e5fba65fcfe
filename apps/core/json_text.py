"""Reading and writing JSON with long routes. The text is the same as without this, but is made sooner.

Each route is handled by itself. In the rest of the document, a random string stands in for it.
"""

import json
import re
import secrets
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pydantic_core import to_json

from apps.core.routes import FIELD, Route, route_fields, with_replaced
from engine.case.face import Path

_LEAST_POINTS = 1000
_LEAST_CHARACTERS = 20_000
_PLAIN_SIGNS = b"0123456789.-,[]"
_TINY = re.compile(r"0\.0000(?<!\d0\.0000)")  # Python writes such a number with an exponent
_BEFORE_A_ROUTE = re.compile(rf'"{FIELD}"\s*:\s*(?=\[)')


class RouteEncoder(json.JSONEncoder):
    """Leaves long lists of points to pydantic, which writes numbers five times as fast."""

    def encode(self, o: Any) -> str:
        if self.indent is not None:
            return super().encode(o)
        texts = {}
        for path, points in route_fields(o):
            if text := _plain_numbers(points):
                texts[path] = text.replace(",", self.item_separator)
        return dumped_with(texts, o, super().encode)


def _plain_numbers(points: Any) -> str | None:
    """A long list as JSON, if it holds only lists and numbers that both libraries write alike."""
    if not isinstance(points, list) or len(points) < _LEAST_POINTS:
        return None
    try:
        text = points.text if isinstance(points, Route) else to_json(points).decode()
    except ValueError:
        return None
    return None if text.encode().translate(None, _PLAIN_SIGNS) or _TINY.search(text) else text


def dumped_with(texts: Mapping[Path, str], document: Any, write: Callable[[Any], str]) -> str:
    """What `write` makes of the document, given the finished texts of the values at some paths."""
    if not texts:
        return write(document)
    by_stand_in = {}
    for path, text in texts.items():
        stand_in = secrets.token_hex(16)
        by_stand_in[f'"{stand_in}"'] = text
        document = with_replaced(document, path, stand_in)
    pieces = re.split(r'("[0-9a-f]{32}")', write(document))
    return "".join(by_stand_in.get(piece, piece) for piece in pieces)


def parsed_with(read_route: Callable[[str], Route | None], text: str, parse: Callable[[str], Any]) -> Any:
    """What `parse` makes of the text, with each long route read by `read_route`, unless that gives None.

    The place that an error of `parse` names does not count the routes' characters.
    """
    routes, pieces, done = {}, [], 0
    for start, end in _spans_of_long_routes(text):
        if route := read_route(text[start:end]):
            stand_in = secrets.token_hex(16)
            routes[stand_in] = route
            pieces += [text[done:start], f'"{stand_in}"']
            done = end
    if not routes:
        return parse(text)
    document = parse("".join([*pieces, text[done:]]))
    for path, value in list(route_fields(document)):
        if isinstance(value, str) and value in routes:
            document = with_replaced(document, path, routes.pop(value))
    has_missed_a_stand_in = bool(routes)
    return parse(text) if has_missed_a_stand_in else document


def _spans_of_long_routes(text: str) -> Iterator[tuple[int, int]]:
    """Where each long list begins and ends that is the value of a field `route`, if it holds only numbers."""
    position = 0
    while found := _BEFORE_A_ROUTE.search(text, position):
        start = found.end()
        next_string = text.find('"', start)
        position = len(text) if next_string < 0 else next_string
        end_of_object = text.find("}", start, position)
        end = text.rfind("]", start, position if end_of_object < 0 else end_of_object) + 1
        if end - start >= _LEAST_CHARACTERS:
            yield start, end
