"""Adding many rows at once. With tens of thousands, making an object of each takes most of the time."""

import sqlite3
from collections.abc import Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model

_MOST_PARAMETERS = 30_000  # of one statement


def insert_rows(
    model: type[Model], names: Sequence[str], rows: Sequence[Sequence[Any]], **common: Any
) -> None:
    """Add a row for each of `rows`, which hold plain numbers, texts and flags for the fields in `names`.

    `common` gives further fields that are the same in all. Any other field is left null.
    """
    connection = connections[DEFAULT_DB_ALIAS]
    quoted = connection.ops.quote_name
    fields: dict[str, Any] = {name: model._meta.get_field(name) for name in (*names, *common)}
    same = [fields[name].get_db_prep_save(value, connection) for name, value in common.items()]
    columns = ", ".join(quoted(field.column) for field in fields.values())
    start = f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES "  # noqa: S608  # names of our own
    marks = f"({', '.join(['%s'] * len(fields))})"
    with connection.cursor() as cursor:
        row_count = _parameters_at_a_time(connection) // len(fields)
        for first in range(0, len(rows), row_count):
            portion = rows[first : first + row_count]
            values = [value for row in portion for value in (*row, *same)]
            cursor.execute(start + ", ".join([marks] * len(portion)), values)


def _parameters_at_a_time(connection: Any) -> int:
    """As many as the database takes, since SQLite copies each page of an index that a statement changes."""
    if connection.vendor != "sqlite":
        return _MOST_PARAMETERS
    return min(_MOST_PARAMETERS, int(connection.connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER)))
