"""Writing many rows in a short transaction.

Django's `bulk_create` and `bulk_update` spend most of their time in turning values into parameters. Here that
is done when the object is made, which is before the transaction.
"""

from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Model

_MOST_PARAMETERS = 999  # of one statement, in SQLite before 3.32


class Insertion:
    """New rows of one model. `run` stores them and gives each its primary key.

    `late` names a foreign key whose rows are stored only just before these.
    """

    def __init__(self, model: type[Model], rows: Sequence[Model], late: str = "") -> None:
        self.table = model._meta.db_table
        self.rows = rows
        self.late = late
        fields = [each for each in model._meta.concrete_fields if not each.primary_key and each.name != late]
        self.columns = _columns([*fields, model._meta.get_field(late)] if late else fields)
        self.parameters = _parameters(rows, fields)

    def run(self) -> None:
        """Store the rows, in their order."""
        if self.late:
            for row, parameters in zip(self.rows, self.parameters, strict=True):
                parameters.append(getattr(row, self.late).pk)
        one_row = f"({', '.join(['%s'] * len(self.columns))})"
        size = _MOST_PARAMETERS // len(self.columns)
        with connection.cursor() as cursor:
            for start in range(0, len(self.rows), size):
                batch = self.parameters[start : start + size]
                values = ", ".join([one_row] * len(batch))
                cursor.execute(
                    f"INSERT INTO {self.table} ({', '.join(self.columns)}) VALUES {values} RETURNING id",  # noqa: S608
                    list(chain.from_iterable(batch)),
                )
                # The ids rise in the order of the rows, but may be returned in any order.
                for row, (pk,) in zip(
                    self.rows[start : start + size], sorted(cursor.fetchall()), strict=True
                ):
                    row.pk = pk


class Update:
    """The named fields of stored rows of one model, with the values that the objects have."""

    def __init__(self, model: type[Model], rows: Sequence[Model], names: Collection[str]) -> None:
        fields = [model._meta.get_field(name) for name in names]
        assignments = ", ".join(f"{column} = %s" for column in _columns(fields))
        self.sql = f"UPDATE {model._meta.db_table} SET {assignments} WHERE id = %s"  # noqa: S608
        self.parameters = _parameters(rows, [*fields, model._meta.pk])

    def run(self) -> None:
        """Store the values."""
        with connection.cursor() as cursor:
            cursor.executemany(self.sql, self.parameters)


def _columns(fields: Sequence[Any]) -> list[str]:
    return [connection.ops.quote_name(field.column) for field in fields]


def _parameters(rows: Sequence[Model], fields: Sequence[Any]) -> list[list[Any]]:
    database = connections[DEFAULT_DB_ALIAS]  # `connection` would look it up for every value
    return [
        [field.get_db_prep_save(getattr(row, field.attname), database) for field in fields] for row in rows
    ]
