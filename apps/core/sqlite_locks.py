"""Waiting for SQLite's one write lock, so that nobody waits much longer than the others.

SQLite's own waiting looks ever less often, in the end ten times a second. Beside a burst of submissions,
whoever has waited longest would so be the least likely to get the lock.
"""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.sqlite3.base import SQLiteCursorWrapper

_MILLISECONDS_IN_SQLITE = 8  # it pauses for 1, 2 and 5 ms, and is then asked afresh
_LOCKED = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_BUSY_RECOVERY)
_LONGEST_WAIT_AT_A_GATE_SECONDS = 5
_gates: dict[int, threading.Lock] = {}  # by the user's id


def wait_evenly(connection: Any, **_signal: object) -> None:
    """Have a new connection to SQLite ask for the lock at short intervals, for as long as its `timeout`."""
    if connection.vendor != "sqlite":
        return
    connection.connection.execute(f"PRAGMA busy_timeout = {_MILLISECONDS_IN_SQLITE}")

    def create_cursor(name: str | None = None) -> _PatientCursor:
        cursor: _PatientCursor = connection.connection.cursor(factory=_PatientCursor)
        cursor.timeout_seconds = connection.settings_dict["OPTIONS"]["timeout"]
        return cursor

    connection.create_cursor = create_cursor


@contextmanager
def one_at_a_time(user_id: int) -> Iterator[None]:
    """On SQLite, let only one of a user's threads in this process ask for the lock.

    They would write one after the other anyway, but each that asks lowers everybody else's chance.
    """
    gate = _gates.setdefault(user_id, threading.Lock())
    is_sqlite = connections[DEFAULT_DB_ALIAS].vendor == "sqlite"
    has_gate = is_sqlite and gate.acquire(timeout=_LONGEST_WAIT_AT_A_GATE_SECONDS)
    try:
        yield
    finally:
        if has_gate:
            gate.release()


class _PatientCursor(SQLiteCursorWrapper):
    """Repeats a statement that has met the lock, since that has changed nothing.

    `executemany` belongs into a transaction, which has the lock from its beginning.
    """

    timeout_seconds: float

    def execute(self, query: str, params: Any = None) -> Any:
        deadline = time.monotonic() + self.timeout_seconds
        while True:
            try:
                return super().execute(query, params)
            except sqlite3.OperationalError as error:
                is_locked = getattr(error, "sqlite_errorcode", None) in _LOCKED
                if not is_locked or time.monotonic() >= deadline:
                    raise
