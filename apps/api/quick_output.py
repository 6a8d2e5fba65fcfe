"""A serializer that decides once, and not for each row of a list, how each of its fields is given out."""

from collections.abc import Callable
from copy import copy, deepcopy
from datetime import date, datetime, tzinfo
from functools import cached_property, partial
from typing import Any, NamedTuple

from django.utils import timezone
from rest_framework import serializers as s
from rest_framework.fields import SkipField

# The fields that give a value of this type out as it is.
_AS_IT_IS: dict[type, type] = {
    s.CharField: str,
    s.ChoiceField: str,
    s.IntegerField: int,
    s.FloatField: float,
    s.BooleanField: bool,
}
_PLAIN_FIELDS = {*_AS_IT_IS, s.DateField, s.DateTimeField, s.SerializerMethodField}
_NO_ATTRIBUTE = object()


class QuickSerializer(s.Serializer[Any]):
    # No docstring, since the schema would publish it for each subclass that has none.

    def get_fields(self) -> dict[str, Any]:
        # The usual deep copy builds each field anew, which only those with fields within them need.
        return {
            name: copy(field) if type(field) in _PLAIN_FIELDS else deepcopy(field)
            for name, field in self._declared_fields.items()
        }

    def to_representation(self, instance: Any) -> dict[str, Any]:
        shown = {}
        for name, attribute, usual_type, convert, read in self._plan:
            if usual_type:
                value = getattr(instance, attribute, _NO_ATTRIBUTE)
                if value is None or type(value) is usual_type:
                    shown[name] = convert(value) if convert and value else value
                    continue
            try:
                shown[name] = read(instance)
            except SkipField:
                continue
        return shown

    @cached_property
    def _plan(self) -> list["_Output"]:
        zone = timezone.get_current_timezone()
        return [_output_of(field, zone) for field in self.fields.values() if not field.write_only]


class _Output(NamedTuple):
    """How one field is given out."""

    name: str
    attribute: str
    usual_type: type | None  # an attribute of this type needs no more than `convert`
    convert: Callable[[Any], Any] | None
    read: Callable[[Any], Any]  # from the row, in any other case


def _output_of(field: Any, zone: tzinfo) -> _Output:
    kind = type(field)
    as_usual = _Output(
        field.field_name, field.source, _AS_IT_IS.get(kind), None, partial(_read_as_usual, field)
    )
    if kind is s.SerializerMethodField:
        return as_usual._replace(read=getattr(field.parent, field.method_name))
    if kind is s.DateField:
        return as_usual._replace(usual_type=date, convert=date.isoformat)
    if kind is s.DateTimeField:
        return as_usual._replace(usual_type=datetime, convert=partial(_moment_in, zone))
    return as_usual


def _read_as_usual(field: Any, row: Any) -> Any:
    value = field.get_attribute(row)
    return None if value is None else field.to_representation(value)


def _moment_in(zone: tzinfo, moment: datetime) -> str:
    return moment.astimezone(zone).isoformat().replace("+00:00", "Z")
