"""Routes in documents. A request converts each route between text, lists and an array only once.

The routes of one study can hold over a million numbers, and each conversion takes a tenth of a second.
A request meets the same routes in its body, in revisions, in assessments and in its answer.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse
from pydantic_core import from_json, to_json

from apps.core.logs import Handler
from engine.arrays import Floats
from engine.case.face import FixedRoute, Path

FIELD = "route"
_MOST_SEARCHED_ENTRIES = 20  # of a list that may hold what has a route


class Route(FixedRoute):
    """A route that also keeps its JSON text. Several documents may share it."""

    @cached_property
    def text(self) -> str:
        """The route as a `DocumentField` stores it."""
        return to_json(self).decode()


@dataclass
class _Known:
    by_text: dict[str, Route] = field(default_factory=dict)
    sent: list[Route] = field(default_factory=list)  # their texts are not made until one is looked for


_known_routes: ContextVar[_Known | None] = ContextVar("known_routes", default=None)


@contextmanager
def sharing_routes() -> Iterator[None]:
    """Within this, a stored route is not parsed if the same one has been read or sent already."""
    token = _known_routes.set(_Known())
    try:
        yield
    finally:
        _known_routes.reset(token)


def shared_routes(handle: Handler) -> Handler:
    """Return the middleware in which the documents of one request share their routes."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with sharing_routes():
            return handle(request)

    return middleware


def has_shared_routes() -> bool:
    """Whether this request has met any route. If not, no document needs to be searched for one."""
    known = _known()
    return bool(known.sent or known.by_text)


def route_through(points: Floats) -> Route:
    """The route through the rows of an array of two columns."""
    route = Route(points.tolist())
    route.array = points
    _known().sent.append(route)
    return route


def sent_route(text: str) -> Route | None:
    """The route in a piece of a request's JSON, or None unless that is a list of pairs of floats."""
    route = _parsed(text)
    if route:
        _known().sent.append(route)
    return route


def stored_route(text: str) -> Route | None:
    """The same as `sent_route`, for JSON that is known to be valid."""
    text = text.replace(" ", "")  # PostgreSQL puts one after each comma
    known = _known()
    while known.sent:
        sent = known.sent.pop()
        known.by_text[sent.text] = sent
    route = known.by_text.get(text) or _parsed(text)
    if route:
        known.by_text[text] = route
    return route


def _known() -> _Known:
    """The routes of this request. Outside a request, none is kept."""
    return _known_routes.get() or _Known()


def _parsed(text: str) -> Route | None:
    try:
        points = from_json(text)
        are_pairs = set(map(len, points)) == {2} and text.count("[") == len(points) + 1
    except (ValueError, TypeError):
        return None
    are_floats = '"' not in text and text.count(".") == 2 * len(points)
    return Route(points) if are_pairs and are_floats else None


def route_fields(document: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """The path and the value of each field named `route`. Long lists, such as tables, are not searched."""
    if isinstance(document, dict):
        for name, value in document.items():
            if name == FIELD:
                yield (*path, name), value
            elif isinstance(value, dict | list):
                yield from route_fields(value, (*path, name))
    elif isinstance(document, list) and len(document) <= _MOST_SEARCHED_ENTRIES:
        for index, value in enumerate(document):
            yield from route_fields(value, (*path, index))


def routes_in(document: Any) -> dict[Path, Route]:
    """Each `Route` in the document, by its path."""
    return {path: value for path, value in route_fields(document) if isinstance(value, Route)}


def with_replaced(document: Any, path: Path, value: Any) -> Any:
    """A copy of the document with another value at the path. It shares all that is not on the path."""
    if not path:
        return value
    changed = dict(document) if isinstance(document, dict) else list(document)
    step: Any = path[0]
    changed[step] = with_replaced(document[step], path[1:], value)
    return changed
