"""The inputs for a pipe's ends, earthing points and insulating joints, and their values in words."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.fields import CHOOSE
from apps.case_forms.table_field import TableField, named_columns
from apps.core.forms import NumberListField
from apps.core.language import number
from apps.core.numbers import parse_numbers
from engine.case.face import Span

EARTHS_LABEL = gettext_lazy("Earthing points")
_ENDS = {"insulated": gettext_lazy("ends in an insulating joint"), "continues": gettext_lazy("goes on")}

# It only settles what 12.350 means, since no pipe is 12350 km long. The engine checks the places.
_LIKELY_KM = Span(0, 2000)
_EARTHS = named_columns("0; 2\n12.5; 5", at_km=_LIKELY_KM, earth_ohm=Span(0, 10_000))
# Other lists part or repeat their entries with these. But 2+500 is a chainage, and 2, 5 may be a slip.
_OTHER_SEPARATOR = re.compile(r"[+xX×*]|[^;\s]\s+[.,]?\d")
_ONE_PLACE_OR_TWO = re.compile(r"\d+,\d{2,}")


class PlacesField(NumberListField):
    """Places along a pipe in km. Only a semicolon parts two, so that a comma is always a decimal sign."""

    def __init__(self, **options: Any) -> None:
        super().__init__(span=_LIKELY_KM, unit="km", **options)

    def prepare_value(self, value: Any) -> Any:
        """Stored places as text that is read back without a question, which a lone 12,35 would raise."""
        text = super().prepare_value(value)
        if isinstance(value, list) and _ONE_PLACE_OR_TWO.fullmatch(text):
            return text.replace(",", ".")
        return text

    def _read(self, text: str) -> Any:
        without_unit = re.sub(self.unit, " ", text, flags=re.IGNORECASE)
        if _OTHER_SEPARATOR.search(without_unit):
            raise ValidationError(_("Give each place in km, with semicolons between them, such as 2.5; 14."))
        return parse_numbers(without_unit, self.span)


def pipe_field(name: str, options: dict[str, Any]) -> forms.Field | None:
    """The input for this field of a pipe, or None where the usual one will do."""
    match name:
        case "start" | "end":
            return forms.ChoiceField(choices=[CHOOSE, *_ENDS.items()], **options)
        case "earths":
            advice = gettext_lazy(
                "One row each: its km, then its resistance to earth in Ω. Rows can be pasted from a "
                "spreadsheet. Leave it empty if there are none."
            )
            return TableField(_EARTHS, **options | {"label": EARTHS_LABEL, "help_text": advice})
        case "joints_km":
            advice = gettext_lazy(
                "Their km, with semicolons between them, such as 2.5; 14. Leave out bridged ones, and those "
                "at the ends."
            )
            return PlacesField(**options | {"help_text": advice})
        case _:
            return None


def pipe_words(name: str, value: Any) -> str | None:
    """The value of this field of a pipe in words, or None where the usual ones will do."""
    match name:
        case "start" | "end":
            return str(_ENDS[value])
        case "earths":
            return "; ".join(f"{_at(each['at_km'])} ({number(each['earth_ohm'])} Ω)" for each in value)
        case "joints_km":
            return "; ".join(map(_at, value))
        case _:
            return None


def _at(km: float) -> str:
    return f"km {number(km)}"
