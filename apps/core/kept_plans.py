"""Prepared statements on PostgreSQL, which parses and plans them once for each connection."""

from typing import Any

import psycopg
from psycopg.types.datetime import TimestamptzLoader

_MOST_STATEMENTS = 300  # on one connection
# psycopg's compiled loader. Django's own wraps a slow one, only to set the zone that the connection has.
_TIME_LOADER = psycopg.adapters.get_loader(psycopg.adapters.types["timestamptz"].oid, psycopg.pq.Format.TEXT)


class _PreparingCursor(psycopg.Cursor[Any]):
    def execute(self, query: Any, params: Any = None, **options: Any) -> Any:
        # psycopg prepares nothing without a threshold. While it has one, it also keeps the text of all other
        # statements, to count them, and Django writes whole files into those.
        connection = self.connection
        usual_threshold, connection.prepare_threshold = connection.prepare_threshold, 0
        try:
            return super().execute(query, params, prepare=True)
        finally:
            connection.prepare_threshold = usual_threshold


class KeptPlans:
    """The statements of one connection. Each has a cursor, which keeps how to convert its values."""

    def __init__(self, connection: psycopg.Connection[Any]) -> None:
        self._connection = connection
        self._cursors: dict[str, _PreparingCursor] = {}
        # A pooler such as PgBouncer may hand each statement to another server process, which would not know
        # it. It greets its clients with a process id that it has made up.
        (process_id,) = connection.execute("SELECT pg_backend_pid()").fetchall()[0]
        self.are_possible = process_id == connection.info.backend_pid
        connection.prepared_max = _MOST_STATEMENTS

    @classmethod
    def of(cls, database: Any) -> "KeptPlans":
        """Those of the connection behind one of Django's databases, which connects if it must."""
        database.close_if_health_check_failed()
        database.ensure_connection()
        kept: KeptPlans | None = getattr(database, "kept_plans", None)
        if kept is None or kept._connection is not database.connection:
            kept = database.kept_plans = cls(database.connection)
        return kept

    def rows(self, database: Any, sql: str, parameters: list[Any]) -> list[Any]:
        """Run a statement through Django's wrappers, and return its rows."""
        cursor = self._cursors.get(sql) or self._new_cursor(sql)
        database.make_cursor(cursor).execute(sql, parameters)
        rows = cursor.fetchall()
        if cursor.pgresult:
            cursor.pgresult.clear()  # or it would hold a large report until it is next used
        return rows

    def cursor_for_one_use(self) -> psycopg.Cursor[Any]:
        """A cursor for a write. One that is kept would hold on to its values, which can be whole files."""
        return _PreparingCursor(self._connection)

    def _new_cursor(self, sql: str) -> _PreparingCursor:
        if len(self._cursors) >= _MOST_STATEMENTS:
            self._cursors.clear()
        cursor = self._cursors[sql] = _PreparingCursor(self._connection)
        cursor.adapters.register_loader("timestamptz", _TIME_LOADER or TimestamptzLoader)
        return cursor
