"""From the rows of a prepared query to what Django's own query would give: objects, tuples or values."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import JSONField, Model, QuerySet
from django.db.models.base import ModelState
from django.db.models.query import FlatValuesListIterable, ModelIterable, ValuesListIterable
from pydantic_core import from_json

Reader = Callable[[list[Any], Any], list[Any]]  # of the rows and the connection


def reader_of(query: QuerySet[Any, Any], compiler: Any) -> Reader:
    """A function that reads the query's rows. `compiler` must have built the query's SQL."""
    columns = [column for column, _sql, _alias in compiler.select[: compiler.col_count]]
    conversions = [
        (place, _read_json if _is_plain_json(convert) else convert, column)
        for place, (converters, column) in compiler.get_converters(columns).items()
        for convert in converters
    ]
    finish = _finisher_of(query, compiler)

    def read(rows: list[Any], connection: Any) -> list[Any]:
        results = []
        for row in map(list, rows):
            for place, convert, column in conversions:
                row[place] = convert(row[place], column, connection)
            results.append(finish(row))
        return results

    return read


def _is_plain_json(convert: Any) -> bool:
    return getattr(convert, "__func__", None) is JSONField.from_db_value and not convert.__self__.decoder


def _read_json(value: Any, column: Any, connection: Any) -> Any:
    """What `JSONField` makes of a column. This parser is about three times as quick with a report."""
    if isinstance(value, str):
        with suppress(ValueError):
            return from_json(value)
    return column.output_field.from_db_value(value, column, connection)


def _finisher_of(query: Any, compiler: Any) -> Callable[[Sequence[Any]], Any]:
    if query._iterable_class is FlatValuesListIterable:
        return itemgetter(0)
    if query._iterable_class is ValuesListIterable:
        return tuple
    if query._iterable_class is not ModelIterable or query._prefetch_related_lookups:
        raise TypeError("A prepared query gives objects or a `values_list`, and cannot prefetch.")
    return _ObjectMaker(compiler.klass_info, compiler.select, compiler.annotation_col_map).make


class _ObjectMaker:
    """Makes a model's object from some columns of a row, with the objects that were selected with it.

    It fills the object as unpickling does, since `Model.__init__` takes several times as long.
    """

    def __init__(self, about: dict[str, Any], select: list[Any], annotations: dict[str, int]) -> None:
        self._model: type[Model] = about["model"]
        if self._model.from_db.__func__ is not Model.from_db.__func__:  # type: ignore[attr-defined]
            raise TypeError("A prepared query cannot give objects that have their own way of being loaded.")
        places = {select[place][0].target.attname: place for place in about["select_fields"]} | annotations
        self._names = list(places)
        self._places = list(places.values())
        self._place_of_key = places[self._model._meta.pk.attname]
        self._related = [
            (_ObjectMaker(each, select, {}), each["local_setter"], each["remote_setter"])
            for each in about.get("related_klass_infos", ())
        ]

    def make(self, row: Sequence[Any]) -> Model | None:
        """The object, or None if an outer join has found no row for it."""
        if row[self._place_of_key] is None:
            return None
        made = self._model.__new__(self._model)
        made._state = state = ModelState()
        state.adding = False
        state.db = DEFAULT_DB_ALIAS
        vars(made).update(zip(self._names, map(row.__getitem__, self._places), strict=True))
        for maker, set_related, set_back in self._related:
            related = maker.make(row)
            set_related(made, related)
            if related is not None:
                set_back(related, made)
        return made
