"""The form fields that only a study of induced voltages needs."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.case_forms.fields import LazyList, annotations_of
from apps.case_forms.table_field import Numbers, TableField, TableFormat, named_columns
from apps.core.forms import NumberField
from apps.core.language import language, number, say
from apps.core.routes import route_through
from apps.studies.interference.drawing import sketch
from apps.studies.interference.pipe_fields import pipe_field, pipe_words
from apps.studies.interference.route_values import awaited_key, awaiting, packed, unpacked
from engine.arrays import Floats
from engine.case.face import FieldError, Span, as_points, check_degrees, rough_length_km
from engine.interference.face import FACTOR, Named, Pipe, route_points
from engine.wording import format_number, rounded

_DISTANCE = Span(0, 20_000)
_KM = Span(-500, 500)
_METRES = Span(-500, 500)
_KEY = r"[0-9a-f]{32}"  # of an uploaded route file
_LABEL_OF_A_ROW = re.compile(r"\d+ ?[-–] ?\d+")
_FACTORS = ("earth_wire", "sheath", "environment")


def _section(row: Numbers) -> dict[str, Any]:
    """The section in a row of two distances, a length and three factors. A negative length reverses it."""
    start, end, length, *factors = row
    reduction = {name: factor for name, factor in zip(_FACTORS, factors, strict=True) if factor is not None}
    section: dict[str, Any] = {
        "start_distance_m": start,
        "end_distance_m": end,
        "length_km": abs(length or 0),
    }
    if (length or 0) < 0:
        section["reversed"] = True
    if reduction:
        section["reduction"] = reduction
    return section


def _section_row(section: Mapping[str, Any]) -> Numbers:
    """The row that `_section` reads as this section."""
    length = section["length_km"] * (-1 if section.get("reversed") else 1)
    factors = [(section.get("reduction") or {}).get(name) for name in _FACTORS]
    return [section["start_distance_m"], section["end_distance_m"], length, *factors]


def _of_table_3_1(cells: list[str]) -> list[str] | None:
    """The cells that describe a section, also in a row that was pasted from TE 1's table 3-1.

    That table's rows start with a label such as `1 - 2`, and hold results too, which are calculated anew. Its
    row of totals gives None.
    """
    if not _LABEL_OF_A_ROW.fullmatch(cells[0]):
        return cells
    is_total = len(cells) < 2 or not cells[1][:1].isdigit()
    if is_total:
        return None
    has_results = len(cells) >= 8
    return cells[1:3] + cells[4:8] if has_results else cells[1:]


_DIAGRAM = named_columns("0; 11.6\n22; 2.5", at_km=_KM, current_ka=Span(0, 200))
TABLES = {
    "sections": TableFormat(
        spans=[_DISTANCE, _DISTANCE, _KM, *[FACTOR] * 3],
        required=3,
        to_entry=_section,
        to_row=_section_row,
        example="10; 40; 0.4\n40; 50; 1.0",
        units=("m", "m", "km", "", "", ""),
        select=_of_table_3_1,
    ),
    "from_start": _DIAGRAM,
    "from_end": _DIAGRAM,
    "phases_m": TableFormat(
        spans=[_METRES] * 2,
        required=2,
        to_entry=list,
        to_row=list,
        example="7.75; 20\n14.25; 20\n11; 31",
        units=("m", "m"),
    ),
    "earth_wires": TableFormat(
        spans=[_METRES, _METRES, Span(0, 50), Span(0, 500)],
        required=4,
        to_entry=lambda row: {"position_m": row[:2], "r_ohm_per_km": row[2], "gmr_mm": row[3]},
        to_row=lambda wire: [*wire["position_m"], wire["r_ohm_per_km"], wire["gmr_mm"]],
        example="0; 45; 0.12; 8.5",
        units=("m", "m", "Ω/km", "mm"),
    ),
    "sheath_curve": named_columns("0; 0.5\n200; 0.2", v_per_km=Span(0, 100_000), factor=FACTOR),
    "soil_measurements": named_columns(
        "400; 100; 1; 1; 0.6",
        frequency_hz=Span(10, 10_000),
        distance_m=Span(1, 5000),
        length_km=Span(0, 20),
        current_a=Span(0, 100),
        voltage_v=Span(0, 100),
    ),
}


class GuideWidget(forms.Widget):
    """A list of guide values, beside a box for a number of one's own."""

    template_name = "studies/interference/guide.html"

    def __init__(self, named: Named) -> None:
        super().__init__()
        self.named = named

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        chosen, typed = self._choice_and_number(value)
        options = [
            (key, say(label) + (f" ({number(figure)})" if isinstance(figure, int | float) else ""))
            for key, (label, figure, *_rest) in self.named.table.items()
        ]
        more = {
            "options": options,
            "chosen": chosen,
            "typed": typed,
            "takes_number": self.named.span is not None,
        }
        return super().get_context(name, value, attrs) | more

    def _choice_and_number(self, value: Any) -> tuple[Any, Any]:
        """What the list and the box show for a value."""
        chosen, typed = value, ""
        if "|" in str(value):
            chosen, _separator, typed = str(value).rpartition("|")
        if chosen and chosen not in self.named.table:
            return "", chosen
        return chosen, typed

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> str:
        """The chosen name or the typed number. If both are given, they are joined by `|`."""
        return "|".join(filter(None, (str(data.get(key) or "").strip() for key in (name, f"{name}-number"))))


class GuideField(NumberField):
    """A number, or the name of a guide value in its place."""

    def __init__(self, named: Named, **options: Any) -> None:
        self.named = named
        super().__init__(span=named.span or FACTOR, widget=GuideWidget(named), **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {}

    def _read(self, text: str) -> Any:
        if "|" in text:
            raise ValidationError(_("Choose a guide value or give a number, not both."))
        return text if text in self.named.table else super()._read(text)


def route_summary(degrees: Floats) -> dict[str, Any]:
    """What a person needs to recognise a route: its length, its ends and its shape."""
    return {**_length_and_ends(degrees), "sketch": sketch(degrees)}


def _length_and_ends(degrees: Floats) -> dict[str, Any]:
    return {
        "length_km": rounded(rough_length_km(degrees), digits=4),
        "start": place(*degrees[0]),
        "end": place(*degrees[-1]),
    }


def special_words(name: str, value: Any) -> str | None:
    """A route by its length and its ends, or a value of a pipe. None for any other field."""
    if name != "route":
        return pipe_words(name, value)
    points = as_points(value)
    if (np.abs(points) > (180, 90)).any():  # it was stored in its own coordinates
        return None
    summary = _length_and_ends(points)
    return _("%(km)s km from %(start)s to %(end)s") % {**summary, "km": number(summary["length_km"])}


def place(longitude: float, latitude: float) -> str:
    """A place on the map in words, such as “48.2082° N, 16.3738° E”."""
    north, east = (format_number(round(abs(value), 4), language()) for value in (latitude, longitude))
    return f"{north}° {_('N') if latitude >= 0 else _('S')}, {east}° {_('E') if longitude >= 0 else _('W')}"


class RouteWidget(forms.Widget):
    """A route's summary and its upload. The route travels with the form once a worker has read its file."""

    template_name = "studies/interference/route.html"
    _last_read: tuple[str, Floats] | None = None

    def degrees_in(self, value: str) -> Floats:
        """What `_degrees` gives. A form asks twice: to check the route, and to show it."""
        if self._last_read is None or self._last_read[0] != value:
            self._last_read = value, _degrees(value)
        return self._last_read[1]

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return super().get_context(name, None, attrs) | {"field": name, **self._shown_of(value or "")}

    def _shown_of(self, value: str) -> dict[str, Any]:
        key = awaited_key(value)
        if key is not None and re.fullmatch(_KEY, key):
            return {"value": value, "seen": key, "is_pending": True}  # the first poll tells how it stands
        if key is not None:
            return {"value": awaiting("")}
        try:
            return {"value": value, "route": route_summary(self.degrees_in(value))} if value else {}
        except ValidationError:
            return {}


class RouteField(forms.Field):
    """A route as a list of longitudes and latitudes. `route_values` says how it is posted."""

    widget = RouteWidget

    def prepare_value(self, value: Any) -> Any:
        return packed(as_points(value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        if not value:
            return None
        if re.fullmatch(_KEY, awaited_key(value) or ""):
            # With this code it counts as a gap, which a draft may have.
            message = _("The file had not given a route yet. Send the form again once the route is shown.")
            raise ValidationError(message, code="required")
        widget: Any = self.widget
        return LazyList(partial(route_through, widget.degrees_in(value)))


def _degrees(value: str) -> Floats:
    """The route in a posted value. Raises `ValidationError` unless it is one that lies on the map."""
    try:
        points = route_points(unpacked(value))
        check_degrees(points)
    except FieldError as error:
        raise ValidationError(say(error.wording)) from None
    except (ValueError, RecursionError):
        raise ValidationError(_("Upload the route again.")) from None
    return points


def special_field(model: type[BaseModel], name: str, options: dict[str, Any]) -> forms.Field | None:
    """The field for a route, a table, a guide value or a part of a pipe. None for any other."""
    if model is Pipe:
        return pipe_field(name, options)
    if name == "route":
        return RouteField(**options)
    if name in TABLES:
        return TableField(TABLES[name], **options)
    named = guide_values_of(model, name)
    return GuideField(named, **options) if named else None


def guide_values_of(model: type[BaseModel], name: str) -> Named | None:
    """The guide values that this field takes by name, if it takes any."""
    annotations = annotations_of(model.model_fields[name])
    return next((each for each in annotations if isinstance(each, Named)), None)
