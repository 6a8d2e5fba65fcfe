"""Routes, and factors that are a number or the name of a guide value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import GetCoreSchemaHandler, PlainValidator
from pydantic_core import CoreSchema, core_schema

from engine.case.faults import FieldError, quoted
from engine.case.fields import Span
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
    # What is no list is refused as a route whose first point is wrong.
    given: Sequence[Any] = value if isinstance(value, list | tuple) else [None]
    if len(given) > MAX_VERTICES:
        raise FieldError(phrase("A route may have at most {most} points.", most=MAX_VERTICES))
    for number, point in enumerate(given, start=1):
        if not _is_point(point):
            raise FieldError(
                phrase("Give a list of points [x, y]. Point {number} is not one.", number=number)
            )
    points = np.array([point[:2] for point in given], dtype=np.float64).reshape(-1, 2)
    has_length = (points[1:] != points[:-1]).any()
    if not has_length:
        raise FieldError(phrase("A route needs at least two different points."))
    return list(points.tolist())


def _is_point(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) in (2, 3) and all(map(_is_coordinate, value))


def _is_coordinate(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) < _GREATEST_COORDINATE


Route = Annotated[list[list[float]], PlainValidator(check_route, json_schema_input_type=list[list[float]])]
