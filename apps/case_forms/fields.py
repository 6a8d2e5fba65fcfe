"""Form fields made from the engine's models, so that label, help, unit and range are written once."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from typing import Any, Literal, get_args, get_origin

from django import forms
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from apps.case_forms.paths import anchor_at
from apps.case_forms.table_field import TableField
from apps.case_forms.vocabulary import Vocabulary
from apps.core.forms import Form, NumberField, NumberListField
from apps.core.language import say, say_lazily
from engine import Fault
from engine.case.face import MAX_NAME_LENGTH, Path, Span, unit_of

CHOOSE = ("", _("Choose…"))
_NOTHING = ("", _("None"))


def case_field(model: type[BaseModel], name: str, vocabulary: Vocabulary) -> forms.Field:
    """The form field for one field of a model, with the model's label, help, unit and range."""
    info = model.model_fields[name]
    options: dict[str, Any] = {
        "label": say_lazily(info.title or name),
        "help_text": say_lazily(info.description or ""),
        "required": info.is_required(),
    }
    if special := vocabulary.special_field(model, name, options):
        return special
    annotations = annotations_of(info)
    if span := next((each for each in annotations if isinstance(each, Span)), None):
        default = {"placeholder": info.default} if isinstance(info.default, int | float) else {}
        options |= {"span": span, "unit": unit_of(name), "widget": forms.TextInput(default)}
        if any(get_origin(each) is list for each in annotations):
            return NumberListField(single_as_number=bool(default), **options)
        return NumberField(**options)
    if literal := next((each for each in annotations if get_origin(each) is Literal), None):
        choices = [(value, vocabulary.choice_labels[value]) for value in get_args(literal)]
        return forms.ChoiceField(choices=[*_blank_choices(info), *choices], **options)
    if info.annotation is bool:
        return forms.BooleanField(**options)
    return forms.CharField(max_length=MAX_NAME_LENGTH, **options)


def _blank_choices(info: FieldInfo) -> list[tuple[str, Any]]:
    """The choice that leaves the field empty. A field with a default value has none."""
    if info.is_required():
        return [CHOOSE]
    return [_NOTHING] if info.default is None else []


def annotations_of(info: FieldInfo) -> list[Any]:
    """A field's type and all that is nested in it or annotated to it, such as its `Span`."""
    return [*info.metadata, *_with_arguments(info.annotation)]


def _with_arguments(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _with_arguments(argument)


def is_filled(bound: forms.BoundField) -> bool:
    """Whether it must be on show: it has a fault, or a value that the user chose."""
    first_choice = next(iter(getattr(bound.field, "choices", ())), None)
    preset = first_choice[0] if first_choice else ""
    return bool(bound.errors or (bound.value() and bound.value() != preset))


class LazyList:
    """A field's value whose long list is made only for a document, and not for showing the form again."""

    def __init__(self, make: Callable[[], list[Any]]) -> None:
        self._make = make

    @cached_property
    def entries(self) -> list[Any]:
        return self._make()


class CaseForm(Form):
    """The labelled fields of one engine model."""

    path: Path | None = None  # the model's place in the case, once the form has one

    @property
    def anchor(self) -> str:
        """The anchor of the model's place, with which those of its inputs begin. Empty if it has none."""
        return "" if self.path is None else anchor_at(self.path)

    def document(self) -> dict[str, Any]:
        """What was filled in and could be read. The rest is left to the engine's defaults."""
        self.is_valid()
        return {
            name: value.entries if isinstance(value, LazyList) else value
            for name, value in getattr(self, "cleaned_data", {}).items()
            if value is not False and value not in (None, "", [])
        }

    @property
    def is_filled(self) -> bool:
        """Whether any of its fields must be on show."""
        return any(is_filled(each) for each in self)

    def require_answers(self) -> None:
        """Show a fault at each question that is left open, which an applicant may not do. Most have none."""

    def add_fault(self, fault: Fault, path: Path) -> None:
        """Show a fault at its field, or else above the form. `path` leads there from this form's model."""
        message = say(fault.wording)
        name = path[0] if path else None
        if not isinstance(name, str) or name not in self.fields:
            self.add_error(None, message)
            return
        if name in self.errors:
            return  # a value that could not be read is missing from the document, and has its message already
        row = path[1] if len(path) > 1 else None
        if isinstance(self.fields[name], TableField) and isinstance(row, int):
            message = _("Row %(row)d: %(fault)s") % {"row": row + 1, "fault": message}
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
    """The names of the fields that have a label: required ones first, then numbers, choices and the name."""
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
def case_form(model: type[BaseModel], vocabulary: Vocabulary, names: tuple[str, ...] = ()) -> type[CaseForm]:
    """The form for these fields of a model. Without `names`, it has all that have a label."""
    fields = {name: case_field(model, name, vocabulary) for name in names or labelled_fields(model)}
    base = vocabulary.form_bases.get(model, CaseForm)
    return type(f"{model.__name__}Form", (base,), fields)
