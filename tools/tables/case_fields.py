"""The tables of fields in docs/cases.md, one for each model that a case can hold.

A field's meaning is its label and help in the model. `case_field_meanings.py` has the rest.
"""

import inspect
import json
import re
from collections.abc import Iterator, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from engine import CapacityCase, InterferenceCase, RippleCase
from engine.case.elements import ELEMENT_TYPES, Series
from engine.case.fields import Span, unit_of
from engine.case.interference.fields import Named
from engine.wording import format_number
from tools.tables import markdown_table
from tools.tables.case_field_meanings import MEANINGS

Model = type[BaseModel]

_HEADINGS = ("Field", "Meaning", "Unit", "Accepts", "Default")
_TYPE_OF_ELEMENT: dict[Model, str] = {model: name for name, model in ELEMENT_TYPES.items()}
_PLAIN_TYPES = {bool: "`true` or `false`", str: "a text"}


def ripple_case() -> str:
    """The tables of a ripple case and its parts, without the elements."""
    return _case(RippleCase)


def capacity_case() -> str:
    """The tables of a capacity case, without the parts that it shares with a ripple case."""
    return _case(CapacityCase, shown_already=models_in(RippleCase))


def interference_case() -> str:
    """The tables of an interference case and its parts."""
    return _case(InterferenceCase)


def elements() -> str:
    """A table for each type of element."""
    return "\n\n".join(map(_section, ELEMENT_TYPES.values()))


def models_in(root: Model) -> list[Model]:
    """The model, and then each one that it can hold at any depth, in the order of the fields."""
    found: list[Model] = []

    def visit(model: Model) -> None:
        if model in found:
            return
        found.append(model)
        for field in model.model_fields.values():
            for held in _models_named_in(field.annotation):
                visit(held)

    visit(root)
    return found


def heading(model: Model) -> str:
    """An element's type, or else the name of the class in words: "Sweep range" for `SweepRange`."""
    if model in _TYPE_OF_ELEMENT:
        return f"`{_TYPE_OF_ELEMENT[model]}`"
    return re.sub(r"(?<=.)(?=[A-Z])", " ", model.__name__).capitalize()


def meaning(model: Model, name: str) -> str:
    """A field's label, if it has one, and its explanation. Raises `LookupError` if nothing explains it."""
    field = model.model_fields[name]
    keys = (f"{each.__name__}.{name}" for each in model.__mro__)
    explanation = next((MEANINGS[key] for key in keys if key in MEANINGS), field.description)
    if not explanation:
        raise LookupError(f"Explain {model.__name__}.{name} in tools/tables/case_field_meanings.py.")
    return f"**{field.title}.** {explanation}" if field.title else explanation


def _case(root: Model, shown_already: Sequence[Model] = ()) -> str:
    parts = [model for model in models_in(root)[1:] if model not in (*_TYPE_OF_ELEMENT, *shown_already)]
    return "\n\n".join([_table(root), *map(_section, parts)])


def _section(model: Model) -> str:
    paragraphs = [f"### {heading(model)}", inspect.cleandoc(model.__doc__ or ""), _table(model)]
    return "\n\n".join(filter(None, paragraphs))


def _table(model: Model) -> str:
    # An element's `type` is the last of its fields to be declared, but the first that a reader needs.
    names = sorted(model.model_fields, key=lambda name: name != "type")
    return markdown_table(_HEADINGS, [_row(model, name) for name in names])


def _row(model: Model, name: str) -> list[str]:
    field = model.model_fields[name]
    accepted = _accepted(field.annotation, field.metadata)
    return [f"`{name}`", meaning(model, name), unit_of(name), accepted, _default(field)]


def _models_named_in(annotation: Any) -> Iterator[Model]:
    if _is_model(annotation):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_named_in(argument)


def _is_model(annotation: Any) -> bool:
    return (
        get_origin(annotation) is None and inspect.isclass(annotation) and issubclass(annotation, BaseModel)
    )


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default is None or isinstance(field.default, BaseModel):
        return "optional"
    return f"`{json.dumps(field.default)}`"


def _accepted(annotation: Any, constraints: Sequence[Any] = ()) -> str:
    """The values of a type, in words. `constraints` are what `Annotated` has added to it."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        inner, *extras = arguments
        of_fields = [each for extra in extras if isinstance(extra, FieldInfo) for each in extra.metadata]
        return _accepted(inner, [*constraints, *extras, *of_fields])
    for constraint in constraints:
        if isinstance(constraint, Span):
            return _span(constraint)
        if isinstance(constraint, Named):
            names = _one_of(list(constraint.table))
            return f"{_span(constraint.span)}, or {names}" if constraint.span else names
    if origin in (Union, UnionType):
        return _either([each for each in arguments if each is not NoneType], constraints)
    if origin is Literal:
        return _one_of(arguments)
    if annotation == list[list[float]]:
        return "a list of points"
    if origin is list:
        return f"a list{_length(constraints)}, each {_accepted(arguments[0])}"
    if _is_model(annotation):
        return f"[{heading(annotation)}](#{heading(annotation).lower().replace(' ', '-')})"
    if annotation is int:
        return _span(Span(_bound(constraints, "ge"), _bound(constraints, "le"), whole=True))
    return _PLAIN_TYPES[annotation]


def _either(members: list[Any], constraints: Sequence[Any]) -> str:
    if set(members) == set(_TYPE_OF_ELEMENT):
        return "an [element](#elements)"
    if set(members) == set(get_args(Series)):
        return "a [series element](#elements)"
    return "; or ".join(_accepted(member, constraints) for member in members)


def _one_of(names: Sequence[str]) -> str:
    *others, last = (f"`{name}`" for name in names)
    return f"{', '.join(others)} or {last}" if others else last


def _span(span: Span) -> str:
    text = f"{_number(span.low)} to {_number(span.high)}"
    if span.or_zero:
        return f"0 or {text}"
    return f"{text}, whole" if span.whole else text


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 10_000 else format_number(value)


def _length(constraints: Sequence[Any]) -> str:
    least, most = _bound(constraints, "min_length"), _bound(constraints, "max_length")
    if least and most:
        return f" of {least}" if least == most else f" of {least} to {most}"
    if least:
        return f" of at least {least}"
    return f" of up to {most}" if most else ""


def _bound(constraints: Sequence[Any], name: str) -> Any:
    """The value of pydantic's constraint with this name, or None."""
    return next((getattr(each, name) for each in constraints if getattr(each, name, None) is not None), None)
