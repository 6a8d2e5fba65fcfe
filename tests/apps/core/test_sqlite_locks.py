"""A writer on SQLite outlasts another's transaction, though SQLite itself waits only for a moment."""

import sqlite3
import threading
from contextlib import closing

import pytest
from django.db import OperationalError, connection
from django.db.utils import ConnectionHandler

from apps.core.sqlite_locks import one_at_a_time


@pytest.fixture
def locked(tmp_path, django_db_blocker):
    """Gives another program's connection, which holds the lock, and a function that writes through Django."""
    path = tmp_path / "demo.sqlite3"

    def write(timeout):
        database = {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": {"timeout": timeout}}
        with closing(ConnectionHandler({"default": database})["default"]) as ours, ours.cursor() as cursor:
            assert cursor.execute("PRAGMA busy_timeout").fetchone() == (8,)
            cursor.execute("INSERT INTO demo VALUES (%s)", [1])

    with closing(sqlite3.connect(path, check_same_thread=False)) as other, django_db_blocker.unblock():
        other.executescript("PRAGMA journal_mode=WAL; CREATE TABLE demo (number); BEGIN IMMEDIATE")
        yield other, write


def test_a_write_waits_for_the_lock_and_is_done_once(locked):
    other, write = locked
    release = threading.Timer(0.3, other.commit)
    release.start()
    write(timeout=30)
    release.join()
    assert other.execute("SELECT * FROM demo").fetchall() == [(1,)]


def test_a_write_gives_up_after_its_timeout(locked):
    _other, write = locked
    with pytest.raises(OperationalError, match="locked"):
        write(timeout=0.05)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL has no lock on the whole database")
def test_a_users_second_thread_waits_for_the_first_and_another_user_does_not():
    entered = []

    def enter(user_id):
        with one_at_a_time(user_id):
            entered.append(user_id)

    same, other = (threading.Thread(target=enter, args=[user_id]) for user_id in (1, 2))
    with one_at_a_time(1):
        same.start()
        other.start()
        other.join()
        assert entered == [2]
    same.join()
    assert entered == [2, 1]
