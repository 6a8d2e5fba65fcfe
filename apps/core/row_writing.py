"""Writing to the database without Django's query builder, on the paths of every submission and every job.

Building a short update takes several times as long as carrying it out. `apps.core.prepared` is for reading.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Model


def update_row(model: type[Model], matching: Mapping[str, Any], /, **changes: Any) -> bool:
    """Give new values to the row whose fields equal those in `matching`, and return whether there was one.

    This does what `filter(**matching).update(**changes)` does, for plain values. `matching` holds no None.
    """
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
    return bool(write(sql, values))


def write(sql: str, parameters: Sequence[Any]) -> int:
    """Run one statement that both SQLite and PostgreSQL understand, and count the rows that it changes."""
    connection = connections[DEFAULT_DB_ALIAS]
    with transaction.mark_for_rollback_on_error(), connection.cursor() as cursor:
        cursor.execute(sql, [_as_stored(each, connection) for each in parameters])
        return int(cursor.rowcount)


def _as_stored(value: Any, connection: Any) -> Any:
    """Return the value as Django stores it. SQLite has texts for times and UUIDs."""
    if isinstance(value, datetime):
        return connection.ops.adapt_datetimefield_value(value)
    if isinstance(value, UUID) and not connection.features.has_native_uuid_field:
        return value.hex
    return value
