"""A writer on SQLite outlasts another's transaction, though SQLite itself waits only for a moment."""

import sqlite3
import threading
from contextlib import closing

import pytest
from django.db import OperationalError
from django.db.utils import ConnectionHandler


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
