"""Prepared statements on PostgreSQL, which parses and plans them once for each connection."""

import sys
from typing import Any
from weakref import WeakKeyDictionary

import psycopg

_MOST_STATEMENTS = 300  # on one connection
_is_direct: WeakKeyDictionary[psycopg.Connection[Any], bool] = WeakKeyDictionary()


class _PreparingCursor(psycopg.Cursor[Any]):
    def execute(self, query: Any, params: Any = None, **options: Any) -> Any:
        return super().execute(query, params, prepare=True)


def keep_plans(cursor: Any) -> None:
    """Make one of Django's cursors prepare what it runs, unless the connection goes through a pooler.

    A pooler such as PgBouncer may hand each statement to another server process, which would not know it.
    """
    connection = cursor.db.connection
    if connection not in _is_direct:
        _is_direct[connection] = _reaches_the_server_itself(connection)
        if _is_direct[connection] and connection.prepare_threshold is None:
            # With None, psycopg would refuse to prepare. With this, it prepares only what it is told to.
            connection.prepare_threshold = sys.maxsize
            connection.prepared_max = _MOST_STATEMENTS
    if _is_direct[connection]:
        preparing = _PreparingCursor(connection)
        cursor.cursor.close()
        cursor.cursor = preparing


def _reaches_the_server_itself(connection: psycopg.Connection[Any]) -> bool:
    """A pooler greets its clients with a process id that it has made up."""
    return connection.execute("SELECT pg_backend_pid()").fetchone() == (connection.info.backend_pid,)
