"""Writing to the database without Django's query builder, on the paths of every submission and every job.

Building a short update takes several times as long as carrying it out. `apps.core.prepared` is for reading.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Model


def insert_row(row: Model) -> None:
    """Store a new object and give it its id, as `save` does. No signal is sent."""
    connection = connections[DEFAULT_DB_ALIAS]
    quoted = connection.ops.quote_name
    fields = _fields_to_save(row)
    values = [field.get_db_prep_save(field.pre_save(row, add=True), connection) for field in fields]
    columns, marks = ", ".join(quoted(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    sql = f"INSERT INTO {quoted(row._meta.db_table)} ({columns}) VALUES ({marks})"  # noqa: S608
    returns_id = connection.vendor == "postgresql"
    with _cursor_of(connection) as cursor:
        cursor.execute(f"{sql} RETURNING id" if returns_id else sql, values)
        row.pk = cursor.fetchone()[0] if returns_id else cursor.lastrowid
    row._state.adding = False
    row._state.db = DEFAULT_DB_ALIAS


def save_row(row: Model) -> None:
    """Write all fields of a stored object, as `save` does. No signal is sent."""
    changes = {field.attname: field.pre_save(row, add=False) for field in _fields_to_save(row)}
    update_row(type(row), {"id": row.pk}, **changes)


def update_row(model: type[Model], matching: Mapping[str, Any], /, **changes: Any) -> bool:
    """Give new values to the row whose fields equal those in `matching`, and return whether there was one.

    This does what `filter(**matching).update(**changes)` does, for plain values. `matching` holds no None.
    """
    return bool(write(*update_statement(model, matching, changes)))


def update_statement(
    model: type[Model], matching: Mapping[str, Any], changes: Mapping[str, Any]
) -> tuple[str, list[Any]]:
    """Return the SQL and the parameters of `update_row`, so that they can be made before a lock is taken."""
    connection = connections[DEFAULT_DB_ALIAS]
    quoted = connection.ops.quote_name
    pairs = [*changes.items(), *matching.items()]
    fields: list[Any] = [model._meta.get_field(name) for name, _value in pairs]
    values = [
        field.get_db_prep_save(value, connection) for field, (_name, value) in zip(fields, pairs, strict=True)
    ]
    equations = [f"{quoted(field.column)} = %s" for field in fields]
    assignments, conditions = ", ".join(equations[: len(changes)]), " AND ".join(equations[len(changes) :])
    sql = f"UPDATE {quoted(model._meta.db_table)} SET {assignments} WHERE {conditions}"  # noqa: S608
    return sql, values


def write(sql: str, parameters: Sequence[Any]) -> int:
    """Run one statement that both SQLite and PostgreSQL understand, and count the rows that it changes."""
    connection = connections[DEFAULT_DB_ALIAS]
    with _cursor_of(connection) as cursor:
        cursor.execute(sql, [_as_stored(each, connection) for each in parameters])
        return int(cursor.rowcount)


@contextmanager
def _cursor_of(connection: Any) -> Iterator[Any]:
    """Give a cursor whose errors spoil the transaction, as those of `save` do. PostgreSQL keeps its plans."""
    with transaction.mark_for_rollback_on_error():
        with connection.wrap_database_errors:
            cursor = _preparing_cursor(connection) or connection.cursor()
        with cursor:
            yield cursor


def _preparing_cursor(connection: Any) -> Any:
    # Django's log of queries, which tests and debugging use, cannot show a prepared statement.
    if connection.vendor != "postgresql" or connection.queries_logged:
        return None
    from apps.core.kept_plans import KeptPlans  # late, since SQLite needs no psycopg

    plans = KeptPlans.of(connection)
    return connection.make_cursor(plans.cursor_for_one_use()) if plans.are_possible else None


def _fields_to_save(row: Any) -> list[Any]:
    """Return the fields but the id. Raises `ValueError` if one refers to an object that is not stored."""
    row._prepare_related_fields_for_save(operation_name="save")
    return [field for field in row._meta.concrete_fields if not field.primary_key]


def _as_stored(value: Any, connection: Any) -> Any:
    """Return the value as Django stores it. SQLite has texts for times and UUIDs."""
    if isinstance(value, datetime):
        return connection.ops.adapt_datetimefield_value(value)
    if isinstance(value, UUID) and not connection.features.has_native_uuid_field:
        return value.hex
    return value
