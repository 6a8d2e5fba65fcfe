"""Form fields made from the engine's models, so that label, help, unit and range are written once."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, Literal, get_args, get_origin

from django import forms
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from apps.case_forms.table_field import TableField
from apps.core.forms import Form, NumberField, NumberListField
from apps.core.language import number, say, say_lazily
from engine import Fault
from engine.case.face import LIMITS, MAX_NAME_LENGTH, LimitOverride, Path, Span, unit_of
from engine.ripple.face import RULEBOOKS

# Later apps add what their own models need: here, to the labels below, and to `equipment.KINDS`.
FIELD_MAKERS: list[Callable[[str, list[Any], dict[str, Any]], forms.Field | None]] = []

_CHOOSE = ("", _("Choose…"))
_NOTHING = ("", _("None"))
CHOICE_LABELS: dict[str, Any] = {
    "any": _("Any combination"),
    "sequential": _("One after another"),
    "fixed": _("Always on"),
    "delta": _("Delta"),
    "star": _("Star"),
    "capacitor": _("Smoothing capacitors"),
    "reactor": _("Smoothing reactor"),
    "L1-L2": "L1–L2",
    "L2-L3": "L2–L3",
    "L3-L1": "L3–L1",
    "switched": _("Switched on and off"),
    "follows_load": _("Follows the load"),
    "uncompensated": _("Choke, uncompensated"),
    "series": _("Choke, series capacitor"),
    "parallel": _("Choke, parallel capacitor"),
    "duo": _("Duo circuit"),
    "electronic": _("Electronic ballast"),
}


def case_field(model: type[BaseModel], name: str) -> forms.Field:
    info = model.model_fields[name]
    options: dict[str, Any] = {
        "label": say_lazily(info.title or name),
        "help_text": say_lazily(info.description or ""),
        "required": info.is_required(),
    }
    parts = annotation_parts(info)
    for make in FIELD_MAKERS:
        if field := make(name, parts, options):
            return field
    span = next((part for part in parts if isinstance(part, Span)), None)
    if span:
        default = {"placeholder": info.default} if isinstance(info.default, int | float) else {}
        options |= {"span": span, "unit": unit_of(name), "widget": forms.TextInput(default)}
        if any(get_origin(part) is list for part in parts):
            return NumberListField(single_as_number=bool(default), **options)
        return NumberField(**options)
    if literal := next((part for part in parts if get_origin(part) is Literal), None):
        choices = [(value, CHOICE_LABELS[value]) for value in get_args(literal)]
        blank = [_CHOOSE] if info.is_required() else [_NOTHING] if info.default is None else []
        return forms.ChoiceField(choices=[*blank, *choices], **options)
    if model is LimitOverride and name == "limit":
        return forms.ChoiceField(choices=_limit_choices, **options)
    if info.annotation is bool:
        return forms.BooleanField(**options)
    return forms.CharField(max_length=MAX_NAME_LENGTH, **options)


def _limit_choices() -> list[tuple[str, Any]]:
    def usual(name: str) -> str:
        values = dict.fromkeys(book.limits[name] for book in RULEBOOKS.values() if name in book.limits)
        return f"{' / '.join(map(number, values))} {unit_of(name)}".strip()

    return [_CHOOSE, *((name, f"{say(limit.label)} ({usual(name)})") for name, limit in LIMITS.items())]


def annotation_parts(info: FieldInfo) -> list[Any]:
    return [*info.metadata, *_parts(info.annotation)]


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def is_filled(bound: forms.BoundField) -> bool:
    """Whether it must be on show: it has a fault, or a value that the user chose."""
    preset = next(iter(getattr(bound.field, "choices", ())), ("",))[0]
    return bool(bound.errors or (bound.value() and bound.value() != preset))


class CaseForm(Form):
    """The labelled fields of one engine model."""

    def document(self) -> dict[str, Any]:
        """What was filled in and could be read. The rest is left to the engine's defaults."""
        self.is_valid()
        return {
            name: value
            for name, value in getattr(self, "cleaned_data", {}).items()
            if value is not False and value not in (None, "", [])
        }

    @property
    def is_filled(self) -> bool:
        return any(is_filled(each) for each in self)

    def add_fault(self, fault: Fault, path: Path) -> None:
        """`path` leads from this form's model to the faulty value."""
        field, *within = path or (None,)
        name = field if isinstance(field, str) and field in self.fields else None
        # A value that could not be read is missing from the document, and has its message already.
        if name is None or name not in self.errors:
            message = say(fault.wording)
            if name and isinstance(self.fields[name], TableField) and within and isinstance(within[0], int):
                message = _("Row %(row)d: %(fault)s") % {"row": within[0] + 1, "fault": message}
            self.add_error(name, message)

    @classmethod
    def typed(cls, document: Mapping[str, Any], prefix: str) -> dict[str, Any]:
        """The document as a browser would post it."""
        return {
            f"{prefix}-{name}": cls.base_fields[name].prepare_value(value)
            for name, value in document.items()
            if name in cls.base_fields and value is not None
        }


def labelled_fields(model: type[BaseModel]) -> list[str]:
    """What is required comes first, then numbers, then choices."""
    fields = {name: info for name, info in model.model_fields.items() if info.title}
    return sorted(
        fields,
        key=lambda name: (
            not fields[name].is_required(),
            name == "name",
            isinstance(fields[name].default, str | bool),
        ),
    )


@cache
def case_form(model: type[BaseModel], names: tuple[str, ...] = ()) -> type[CaseForm]:
    fields = {name: case_field(model, name) for name in names or labelled_fields(model)}
    return type(f"{model.__name__}Form", (CaseForm,), fields)
