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

if TYPE_CHECKING:
    _ModelForm = forms.ModelForm[Any]
else:
    _ModelForm = forms.ModelForm


MAX_TEXT_LENGTH = 10_000


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class PlainTextMixin(forms.BaseForm):
    """Refuses control characters, which have no place in a letter or a mail header."""

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name, value in list(self.cleaned_data.items()):
            several_lines = isinstance(self.fields[name].widget, forms.Textarea)
            if isinstance(value, str) and has_control_characters(value, several_lines=several_lines):
                self.add_error(
                    name, _("This holds a line break or another invisible character. Type it anew.")
                )
        return self.cleaned_data


class Form(PlainTextMixin, forms.Form):
    pass


class ModelForm(PlainTextMixin, _ModelForm):
    pass


class DateField(forms.DateField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"), **options)


class LongTextField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=MAX_TEXT_LENGTH, widget=forms.Textarea({"rows": 3}), **options)


class FileField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=255, **options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.size > MAX_FILE_BYTES:
            raise ValidationError(_("The file is larger than 50 MB."))


class NumberField(forms.CharField):
    """A text input, since browsers drop a decimal comma from a number input without a word."""

    def __init__(self, *, span: Span, unit: str = "", **options: Any) -> None:
        self.span, self.unit = span, unit
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": "numeric" if self.span.whole else "decimal", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list):
            return "; ".join(type_number(entry, self.span) for entry in value)
        return type_number(value, self.span) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        if not text:
            return None
        if len(text) > 40_000:
            raise ValidationError(_("This is too long."))
        return self._read(text)

    def _read(self, text: str) -> Any:
        return self._checked(parse_number(text, self.span, self.unit))

    def _checked(self, value: float) -> float:
        try:
            self.span.check(value)
        except FieldError as error:
            raise ValidationError(say(error.wording)) from None
        return int(value) if value.is_integer() else value


class NumberListField(NumberField):
    def __init__(self, *, single_as_number: bool = False, **options: Any) -> None:
        self.single_as_number = single_as_number
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off"}

    def _read(self, text: str) -> Any:
        values = [self._checked(value) for value in parse_numbers(text, self.span, self.unit)]
        return values[0] if self.single_as_number and len(values) == 1 else values
