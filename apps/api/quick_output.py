"""A serializer that decides once, and not for each row of a list, how each of its fields is given out."""

from collections.abc import Callable
from copy import copy, deepcopy
from datetime import date, datetime, tzinfo
from functools import cached_property, partial
from typing import Any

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
        for name, value_in in self._readers:
            try:
                shown[name] = value_in(instance)
            except SkipField:
                continue
        return shown

    @cached_property
    def _readers(self) -> list[tuple[str, Callable[[Any], Any]]]:
        zone = timezone.get_current_timezone()
        return [
            (name, _reader_of(field, zone)) for name, field in self.fields.items() if not field.write_only
        ]


def _reader_of(field: Any, zone: tzinfo) -> Callable[[Any], Any]:
    if type(field) is s.SerializerMethodField:
        return getattr(field.parent, field.method_name)  # type: ignore[no-any-return]
    if type(field) is s.DateField:
        return partial(_read_attribute, field, date, date.isoformat)
    if type(field) is s.DateTimeField:
        return partial(_read_attribute, field, datetime, partial(_moment_in, zone))
    if type(field) in _AS_IT_IS:
        return partial(_read_attribute, field, _AS_IT_IS[type(field)], None)
    return partial(_read_as_usual, field)


def _read_attribute(field: Any, usual_type: type, convert: Callable[[Any], Any] | None, row: Any) -> Any:
    value = getattr(row, field.source, _NO_ATTRIBUTE)
    if type(value) is usual_type:
        return convert(value) if convert else value
    return None if value is None else _read_as_usual(field, row)


def _read_as_usual(field: Any, row: Any) -> Any:
    value = field.get_attribute(row)
    return None if value is None else field.to_representation(value)


def _moment_in(zone: tzinfo, moment: datetime) -> str:
    return moment.astimezone(zone).isoformat().replace("+00:00", "Z")
