"""JSON text with long routes, letter for letter as the standard library writes it, but sooner."""

import json
import secrets
from typing import Any

from pydantic_core import to_json

_LEAST_POINTS = 1000
_MOST_SEARCHED_ENTRIES = 20  # of a list that may hold what has a route
_PLAIN_SIGNS = b"0123456789.-,[]"
_TINY = b"0.0000"  # Python writes such a number with an exponent


class RouteEncoder(json.JSONEncoder):
    """Leaves long lists of points to pydantic, which writes numbers five times as fast."""

    def encode(self, o: Any) -> str:
        if self.indent is not None:
            return super().encode(o)
        routes: dict[str, str] = {}
        text = super().encode(self._with_stand_ins(o, routes))
        if not routes:
            return text
        pieces = [text]
        for stand_in in sorted(routes, key=text.index):
            before, _stand_in, after = pieces.pop().partition(f'"{stand_in}"')
            pieces += [before, routes[stand_in], after]
        return "".join(pieces)

    def _with_stand_ins(self, value: Any, routes: dict[str, str]) -> Any:
        """The value with a random string for each route. `routes` gets the route's text by that string."""
        if isinstance(value, dict):
            return {
                name: self._with_stand_ins(each, routes) if isinstance(each, dict | list) else each
                for name, each in value.items()
            }
        if not isinstance(value, list):
            return value
        if len(value) <= _MOST_SEARCHED_ENTRIES:
            return [self._with_stand_ins(each, routes) for each in value]
        if len(value) >= _LEAST_POINTS and (text := _plain_numbers(value)):
            stand_in = secrets.token_hex(16)
            routes[stand_in] = text.replace(",", self.item_separator)
            return stand_in
        return value


def _plain_numbers(points: list[Any]) -> str | None:
    """The list as JSON, if it holds only lists and numbers that both libraries write alike."""
    if not isinstance(points[0], list):
        return None
    try:
        text = to_json(points)
    except ValueError:
        return None
    return None if text.translate(None, _PLAIN_SIGNS) or _TINY in text else text.decode()
