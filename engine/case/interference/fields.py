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
FACTOR = Span(0.001, 1)

Factor = Annotated[float, FACTOR]
Kilometre = Annotated[float, Span(-2000, 4000)]
Kiloamperes = Annotated[float, Span(0.0001, 200)]
Volts = Annotated[float, Span(0, 1e6)]
Metres = Annotated[float, Span(-500, 500)]


@dataclass(frozen=True, eq=False)
class Named:
    """One of a table's names or, with a span, a number in it."""

    table: Mapping[str, Sequence[Any]]  # each entry starts with its label
    span: Span | None = FACTOR

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        name = core_schema.literal_schema(list(self.table))
        either = core_schema.union_schema([core_schema.float_schema(), name]) if self.span else name
        return core_schema.no_info_before_validator_function(self.check, either)

    def check(self, value: object) -> float | str:
        if self.span and not isinstance(value, str):
            return self.span.check(value)
        if isinstance(value, str) and value in self.table:
            return value
        accepted = ", ".join(self.table) + (f", {self.span.low:g}…{self.span.high:g}" if self.span else "")
        raise FieldError(
            phrase("{given} is not known. Accepted: {accepted}.", given=quoted(value), accepted=accepted)
        )


def check_route(value: object) -> list[list[float]]:
    """A third coordinate is a height, and is dropped."""
    given: Sequence[Any] = value if isinstance(value, list | tuple) else [None]
    if len(given) > MAX_VERTICES:
        raise FieldError(phrase("A route may have at most {most} points.", most=MAX_VERTICES))
    for index, point in enumerate(given):
        numeric = isinstance(point, list | tuple) and all(
            isinstance(each, int | float) and not isinstance(each, bool) and abs(each) < 1e9 for each in point
        )
        if not numeric or len(point) not in (2, 3):
            raise FieldError(
                phrase("Give a list of points [x, y]. Point {number} is not one.", number=index + 1)
            )
    points = np.array([point[:2] for point in given], dtype=np.float64).reshape(-1, 2)
    if not (points[1:] != points[:-1]).any():
        raise FieldError(phrase("A route needs at least two different points."))
    return list(points.tolist())


Route = Annotated[list[list[float]], PlainValidator(check_route, json_schema_input_type=list[list[float]])]
