"""Form fields with nothing in them, which look the same each time and so are drawn only once."""

from collections.abc import Hashable

from django import forms
from django.utils.safestring import SafeString
from django.utils.translation import get_language

# All that these show is in the key below. A list of choices or a default date is not.
_PLAIN_WIDGETS = (forms.Textarea, forms.CheckboxInput, forms.FileInput, forms.RadioSelect)
_MOST_KEPT = 1000
_drawn: dict[Hashable, SafeString] = {}


class KeptWhileEmpty(forms.BoundField):
    """A form's `bound_field_class`. A field with a value or an error is drawn afresh, as usual."""

    def as_field_group(self) -> SafeString:
        widget = self.field.widget
        if self.form.is_bound or type(widget) not in _PLAIN_WIDGETS or self.value():
            return super().as_field_group()
        choices = [(value, str(label)) for value, label in getattr(widget, "choices", ())]
        texts = (get_language(), str(self.label), str(self.help_text), *choices)
        key = (
            type(self.form),
            self.html_name,
            self.auto_id,
            self.field.required,
            *widget.attrs.items(),
            texts,
        )
        if key in _drawn:
            return _drawn[key]
        drawn = super().as_field_group()
        if len(_drawn) < _MOST_KEPT:
            _drawn[key] = drawn
        return drawn
