"""What all forms share."""

from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext as _

from apps.core.language import say
from apps.core.numbers import parse_number, parse_numbers, type_number
from apps.core.text import has_control_characters
from engine.case.face import FieldError, Span
from engine.readers.face import MAX_FILE_BYTES

# Django's class is generic only in its type stubs.
if TYPE_CHECKING:
    _ModelForm = forms.ModelForm[Any]
else:
    _ModelForm = forms.ModelForm


MAX_TEXT_LENGTH = 10_000
_MAX_NUMBERS_LENGTH = 40_000


class Renderer(TemplatesSetting):
    """Draws every form and field with the project's own templates."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class PlainTextMixin(forms.BaseForm):
    """Refuses control characters, which have no place in a letter or a mail header."""

    def clean(self) -> dict[str, Any]:
        """Add an error to each text field that holds a control character."""
        super().clean()
        for name, value in list(self.cleaned_data.items()):
            several_lines = isinstance(self.fields[name].widget, forms.Textarea)
            if isinstance(value, str) and has_control_characters(value, several_lines=several_lines):
                self.add_error(
                    name, _("This holds a line break or another invisible character. Type it anew.")
                )
        return self.cleaned_data


class Form(PlainTextMixin, forms.Form):
    """The base of the project's forms."""


class ModelForm(PlainTextMixin, _ModelForm):
    """The base of the project's forms for a row."""


class SearchableSelect(forms.Select):
    """A list in which one finds a choice by typing a part of its name. Without scripts it is a plain list."""

    template_name = "forms/searchable_select.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        """Hand the script its texts, in the user's language."""
        texts = {
            "data-searchable": _("Type a name"),
            "data-nothing-found": _("Nothing has this name."),
            "data-more-found": _("There are more. Type more of the name."),
            "data-not-chosen": _("Several have this name. Choose one from the list."),
        }
        return super().get_context(name, value, texts | (attrs or {}))


class DateField(forms.DateField):
    """A date, chosen with the browser's own picker."""

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"), **options)


class LongTextField(forms.CharField):
    """A text of several lines."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=MAX_TEXT_LENGTH, widget=forms.Textarea({"rows": 3}), **options)


class FileField(forms.FileField):
    """An upload of no more than the size that the engine's readers take."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=255, **options)

    def validate(self, value: Any) -> None:
        """Refuse a file that is too large."""
        super().validate(value)
        if value and value.size > MAX_FILE_BYTES:
            raise ValidationError(_("The file is larger than 50 MB."))


class NumberField(forms.CharField):
    """A number within `span`, typed with a decimal point or comma and perhaps with its `unit`.

    It is a text input, since browsers drop a decimal comma from a number input without a word.
    """

    def __init__(self, *, span: Span, unit: str = "", **options: Any) -> None:
        self.span = span
        self.unit = unit
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        """Ask a phone for its keyboard of digits."""
        return {"inputmode": "numeric" if self.span.whole else "decimal", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        """Return a stored number or list as the text to show. What a person has typed stays as it is."""
        if isinstance(value, list):
            return "; ".join(type_number(entry, self.span) for entry in value)
        return type_number(value, self.span) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> Any:
        """Return what the text means, or None if it is empty."""
        text = super().to_python(value)
        if not text:
            return None
        if len(text) > _MAX_NUMBERS_LENGTH:
            raise ValidationError(_("This is too long."))
        return self._read(text)

    def _read(self, text: str) -> Any:
        return self._checked(parse_number(text, self.span, self.unit))

    def _checked(self, value: float) -> float:
        """Return the value if it lies within the span, and as an `int` if it is whole."""
        try:
            self.span.check(value)
        except FieldError as error:
            raise ValidationError(say(error.wording)) from None
        return int(value) if value.is_integer() else value


class NumberListField(NumberField):
    """Several numbers in one input. With `single_as_number`, a list of one is given as that number."""

    def __init__(self, *, single_as_number: bool = False, **options: Any) -> None:
        self.single_as_number = single_as_number
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        """Leave a phone its full keyboard, which has the separators."""
        return {"autocomplete": "off"}

    def _read(self, text: str) -> Any:
        values = [self._checked(value) for value in parse_numbers(text, self.span, self.unit)]
        return values[0] if self.single_as_number and len(values) == 1 else values
