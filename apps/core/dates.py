"""A field for a date, which shows it as the pages do.

The browser's own date input follows the browser's settings, and would show 12/21/2027 beside "18 Jan 2027".
"""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.dates import MONTHS_3
from django.utils.formats import date_format, get_format
from django.utils.translation import gettext as _

# Dates with slashes are not among them, since 3/4/2027 can be in March or in April.
_READABLE_FORMATS = ("%Y-%m-%d", "%d.%m.%Y", "%d. %m. %Y", "%d %b %Y", "%d %B %Y")


class DateInput(forms.TextInput):
    """A text input, beside which static/dates.js offers the browser's calendar."""

    template_name = "forms/date.html"

    def format_value(self, value: Any) -> str | None:
        return date_format(value) if isinstance(value, date) else super().format_value(value)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        months = " ".join(str(month).title() for month in MONTHS_3.values())
        return super().get_context(name, value, attrs) | {
            "format": get_format("DATE_FORMAT"),
            "months": months,
        }


class DateField(forms.DateField):
    """A date, typed as any of the product's languages writes it, or as 2026-12-25."""

    widget = DateInput

    def __init__(self, **options: Any) -> None:
        super().__init__(input_formats=_READABLE_FORMATS, **options)

    def to_python(self, value: Any) -> date | None:
        try:
            return super().to_python(value)
        except ValidationError:
            example = date_format(timezone.localdate())
            raise ValidationError(
                _("Write a day that exists, like %(example)s."), "invalid", {"example": example}
            ) from None
