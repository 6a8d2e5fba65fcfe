import hashlib

from django.db import connection


def hold(name: str) -> None:
    """Lock a name until the transaction ends, waiting for whoever holds it now.

    This is for things that have no row to lock yet.
    """
    if not connection.in_atomic_block:
        raise RuntimeError("A lock needs a transaction.")
    if connection.vendor == "postgresql":  # on SQLite, a transaction holds the whole database
        number = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [number])
