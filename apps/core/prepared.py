"""Queries whose SQL is built only once.

Django takes several times as long to build a short query as the database takes to answer it, and PostgreSQL
takes longer to plan one than to run it. A page asks the same few dozen queries each time, with other values.
The rows are always read afresh.
"""

import json
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from enum import Enum
from functools import lru_cache, update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections, models, transaction
from django.db.models import Expression, QuerySet

from apps.core.row_reading import reader_of

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

_MOST_STATEMENTS = 200  # for each query
_GREATEST_NUMBER = 2**63 - 1
_PLACEHOLDER = re.compile("%[%s]")
_FIELDS: dict[type, Any] = {
    int: models.BigIntegerField(),
    str: models.TextField(),
    date: models.DateField(),
    datetime: models.DateTimeField(),
}
_remembered_rows: ContextVar[dict[Hashable, list[Any]] | None] = ContextVar("remembered_rows", default=None)


class Prepared(Generic[Arguments, Row]):
    """A function that builds a query, turned into one that gives the query's rows as a list.

    Positional arguments are values: whole numbers, texts, dates, times, lists of numbers or of texts, and
    tuples of all those. The function gets stand-ins for them, which it can only put into filters.
    Some arguments reach it as they are, and each of their values has its own SQL: None, True, False, a member
    of an enumeration, an empty list, and every keyword argument.

    The function must depend on nothing but its arguments: not on the time, the language or a setting.
    """

    def __init__(self, build: Callable[Arguments, QuerySet[Any, Row]], *, keeps_plan: bool) -> None:
        update_wrapper(self, build)
        self._build: Callable[..., QuerySet[Any, Row]] = build
        self._keeps_plan = keeps_plan
        self._statement_for = lru_cache(_MOST_STATEMENTS)(self._new_statement)

    def __call__(self, *values: Arguments.args, **options: Arguments.kwargs) -> list[Row]:
        remembered = _remembered_rows.get()
        if remembered is None:
            return self._rows(values, options)
        key = (self, repr(values), *options.items())
        if key not in remembered:
            remembered[key] = self._rows(values, options)
        return list(remembered[key])

    def first(self, *values: Arguments.args, **options: Arguments.kwargs) -> Row | None:
        """The first row, or None. The query itself should ask for no more than one."""
        rows = self(*values, **options)
        return rows[0] if rows else None

    def count(self, *values: Arguments.args, **options: Arguments.kwargs) -> int:
        """The number of rows, as the database counts them."""
        counts: list[Any] = self._rows(values, options, counts=True)
        return counts[0] if counts else 0

    def _rows(self, values: tuple[Any, ...], options: dict[str, Any], *, counts: bool = False) -> list[Any]:
        varying: list[Any] = []
        outline = _outline_of(values, varying)
        if not all(map(_fits_a_column, varying)):  # Django knows what such a filter matches
            query = self._build(*values, **options)
            return [query.count()] if counts else list(query)
        connection = connections[DEFAULT_DB_ALIAS]
        statement = self._statement_for(connection.vendor, outline, counts, *options.items())
        return statement.rows(varying, connection, keeps_plan=self._keeps_plan) if statement else []

    def _new_statement(
        self, _vendor: str, outline: Any, counts: bool, *options: tuple[str, Any]
    ) -> "_Statement | None":
        """The statement for values with this outline, or None if it can match nothing."""
        try:
            return _Statement(self._build(*_stand_ins_for(outline), **dict(options)), counts=counts)
        except EmptyResultSet:
            return None


def prepared(build: Callable[Arguments, QuerySet[Any, Row]]) -> Prepared[Arguments, Row]:
    """Decorate a query that has one good plan whatever its values, such as one for the rows with some ids."""
    return Prepared(build, keeps_plan=True)


def planned_each_time(build: Callable[Arguments, QuerySet[Any, Row]]) -> Prepared[Arguments, Row]:
    """Decorate a query whose best plan depends on its values, such as a search for a rare or common word."""
    return Prepared(build, keeps_plan=False)


@contextmanager
def reading_once() -> Iterator[None]:
    """Within this, a prepared query that is asked again gives the same objects. Nothing may write in it."""
    token = _remembered_rows.set({})
    try:
        yield
    finally:
        _remembered_rows.reset(token)


def _fits_a_column(value: Any) -> bool:
    if isinstance(value, list):
        return all(map(_fits_a_column, value))
    return not isinstance(value, int) or abs(value) <= _GREATEST_NUMBER


def _outline_of(value: Any, varying: list[Any]) -> tuple[Any, ...]:
    """All of an argument on which the SQL depends. The values that it leaves out are added to `varying`."""
    if isinstance(value, tuple):
        return "tuple", type(value), tuple([_outline_of(each, varying) for each in value])
    if value is None or isinstance(value, bool | Enum):
        return "constant", value
    if value == []:
        return ("empty",)
    varying.append(value)
    is_list = isinstance(value, list)
    return "varying", len(varying) - 1, type(value[0] if is_list else value), is_list


def _stand_ins_for(outline: tuple[Any, ...]) -> Any:
    """What the function that builds the query gets for an argument with this outline."""
    match outline:
        case "tuple", kind, members:
            stand_ins = [_stand_ins_for(each) for each in members]
            return tuple(stand_ins) if kind is tuple else kind(*stand_ins)  # a named one
        case "constant", value:
            return value
        case "varying", place, kind, is_list:
            return _StandIn(place, kind, is_list=is_list)
        case _:
            return []


class _StandIn(Expression):
    """Takes the place of an argument while the SQL is built."""

    def __init__(self, place: int, kind: type, *, is_list: bool) -> None:
        super().__init__(_FIELDS[str if issubclass(kind, str) else kind])
        self.place = place
        self.is_list = is_list

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return "(SELECT value FROM json_each(%s))" if self.is_list else "%s", [self]

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        column_type = self.output_field.db_type(connection)
        return f"(SELECT unnest(%s::{column_type}[]))" if self.is_list else f"%s::{column_type}", [self]

    def parameter(self, values: Sequence[Any], connection: Any) -> Any:
        """The argument's value as the database's driver takes it."""
        value = values[self.place]
        if self.is_list:
            return list(value) if connection.vendor == "postgresql" else json.dumps(value)
        return self.output_field.get_db_prep_value(value, connection)


class _Statement:
    """The SQL of a query, and how to read its rows."""

    def __init__(self, query: QuerySet[Any, Any], *, counts: bool) -> None:
        compiler = query.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, parameters = compiler.as_sql()
        self._parameters: Sequence[Any] = parameters
        self._locks = query.query.select_for_update and compiler.connection.features.has_select_for_update
        self._read = _read_count if counts else reader_of(query, compiler)
        if counts:
            self._sql = f"SELECT COUNT(*) FROM ({self._sql}) counted"  # noqa: S608  # Django has built it
        if compiler.connection.vendor == "postgresql":
            self._write_out_constants(compiler.connection)

    def _write_out_constants(self, connection: Any) -> None:
        """Put the query's own constants into its SQL. Only then can a kept plan use a partial index."""
        remaining = iter(self._parameters)

        def written(placeholder: re.Match[str]) -> str:
            if placeholder[0] == "%%" or isinstance(constant := next(remaining), _StandIn):
                return placeholder[0]
            return str(connection.ops.compose_sql("%s", [constant])).replace("%", "%%")

        self._sql = _PLACEHOLDER.sub(written, self._sql)
        self._parameters = [each for each in self._parameters if isinstance(each, _StandIn)]

    def rows(self, values: Sequence[Any], connection: Any, *, keeps_plan: bool) -> list[Any]:
        """Run it with these values."""
        if self._locks and connection.get_autocommit():  # Django checks this only as it builds the SQL
            raise transaction.TransactionManagementError("A lock outside a transaction would end at once.")
        parameters = [
            each.parameter(values, connection) if isinstance(each, _StandIn) else each
            for each in self._parameters
        ]
        with connection.wrap_database_errors:
            rows = self._fetch(parameters, connection, keeps_plan=keeps_plan or not parameters)
        return self._read(rows, connection)

    def _fetch(self, parameters: list[Any], connection: Any, *, keeps_plan: bool) -> list[Any]:
        # Django's log of queries, which tests and debugging use, cannot show a prepared statement.
        if keeps_plan and connection.vendor == "postgresql" and not connection.queries_logged:
            from apps.core.kept_plans import KeptPlans  # late, since SQLite needs no psycopg

            plans = KeptPlans.of(connection)
            if plans.are_possible:
                return plans.rows(connection, self._sql, parameters)
        with connection.cursor() as cursor:
            cursor.execute(self._sql, parameters)
            return list(cursor.fetchall())


def _read_count(rows: list[Any], _connection: Any) -> list[Any]:
    return list(rows[0])
