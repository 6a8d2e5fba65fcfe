"""Routes, and factors that are a number or the name of a guide value."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Annotated, Any

import numpy as np
from pydantic import GetCoreSchemaHandler, PlainValidator
from pydantic_core import CoreSchema, core_schema

from engine.arrays import Floats
from engine.case.faults import FieldError, quoted
from engine.case.fields import Span
from engine.case.fixed_route import FixedRoute
from engine.wording import phrase

MAX_VERTICES = 50_000
_GREATEST_COORDINATE = 1e9
FACTOR = Span(0.001, 1)

Factor = Annotated[float, FACTOR]
Kilometre = Annotated[float, Span(-2000, 4000)]
Kiloamperes = Annotated[float, Span(0.0001, 200)]
Volts = Annotated[float, Span(0, 1e6)]
Ohms = Annotated[float, Span(0.001, 10_000)]
Metres = Annotated[float, Span(-500, 500)]


@dataclass(frozen=True, eq=False)
class Named:
    """Marks a field that takes the name of a guide value in `table` or, if `span` is set, a number in it."""

    table: Mapping[str, Sequence[Any]]  # each entry starts with its label
    span: Span | None = FACTOR

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        accepted: CoreSchema = core_schema.literal_schema(list(self.table))
        if self.span:
            accepted = core_schema.union_schema([core_schema.float_schema(), accepted])
        return core_schema.no_info_before_validator_function(self.check, accepted)

    def check(self, value: object) -> float | str:
        """Returns the name or the number. Anything else raises `FieldError`, which lists what is accepted."""
        if self.span and not isinstance(value, str):
            return self.span.check(value)
        if isinstance(value, str) and value in self.table:
            return value
        accepted = ", ".join(self.table)
        if self.span:
            accepted += f", {self.span.low:g}…{self.span.high:g}"
        raise FieldError(
            phrase("{given} is not known. Accepted: {accepted}.", given=quoted(value), accepted=accepted)
        )


def check_route(value: object) -> list[list[float]]:
    """Returns a route as a list of points [x, y], or raises `FieldError`.

    A third coordinate is a height, and is dropped.
    """
    if not isinstance(value, list | tuple):
        raise _no_point(1)
    points = route_points(value)
    route: list[list[float]] = value if isinstance(value, FixedRoute) else points.tolist()
    return route


def route_points(given: object) -> Floats:
    """Returns a route as an array with a row for each point, or raises `FieldError` as `check_route` does.

    It also takes such an array.
    """
    if not isinstance(given, list | tuple | np.ndarray):
        raise _no_point(1)
    if len(given) > MAX_VERTICES:
        raise FieldError(phrase("A route may have at most {most} points.", most=MAX_VERTICES))
    points = given if isinstance(given, np.ndarray) else _plain_points(given)
    if points is None:
        points = _points_one_by_one(given)
    is_coordinate = np.abs(points) < _GREATEST_COORDINATE
    if not is_coordinate.all():
        raise _no_point(int(is_coordinate.all(axis=1).argmin()) + 1)
    flat = points[:, :2]
    has_length = (flat[1:] != flat[:-1]).any()
    if not has_length:
        raise FieldError(phrase("A route needs at least two different points."))
    return flat


def _plain_points(given: Sequence[Any]) -> Floats | None:
    """Returns the points if all are alike and of plain numbers, which is quick to check. Else None."""
    if isinstance(given, FixedRoute):
        return given.array
    if not set(map(type, given)) <= {list, tuple}:
        return None
    lengths = set(map(len, given))
    if lengths not in ({2}, {3}):
        return None
    numbers = list(chain.from_iterable(given))
    if not set(map(type, numbers)) <= {float, int}:
        return None
    try:
        return np.fromiter(numbers, np.float64, len(numbers)).reshape(len(given), -1)
    except OverflowError:
        return None


def _points_one_by_one(given: Iterable[Any]) -> Floats:
    for number, point in enumerate(given, start=1):
        if not _is_point(point):
            raise _no_point(number)
    return np.array([point[:2] for point in given], dtype=np.float64).reshape(-1, 2)


def _no_point(number: int) -> FieldError:
    return FieldError(phrase("Give a list of points [x, y]. Point {number} is not one.", number=number))


def _is_point(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) in (2, 3) and all(map(_is_coordinate, value))


def _is_coordinate(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) < _GREATEST_COORDINATE


Route = Annotated[list[list[float]], PlainValidator(check_route, json_schema_input_type=list[list[float]])]
