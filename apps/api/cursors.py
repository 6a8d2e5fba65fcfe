"""A cursor is a place in a list, with the mark of the restore after which it was given out.

A restored instance gives the ids and positions that were lost to new rows, so an older cursor would skip
those rows. An instance that was never restored has the mark 0, and its cursors are plain places.
"""

import secrets
from datetime import datetime

from django.db.models import QuerySet

from apps.api.models import Restore
from apps.api.problems import ProblemError
from apps.core.prepared import prepared

START = "0"
# Together they keep a cursor below 2**53, so that it survives a program that stores it as a number.
_PLACES = 10**10
_MARKS = 900_000


def note_restore(*, now: datetime) -> None:
    """Store a new mark, which ends every earlier cursor. It is random, as one backup may be used twice."""
    Restore.objects.create(mark=1 + secrets.randbelow(_MARKS), restored_at=now)


def current_mark() -> int:
    """The mark of the latest restore, or 0."""
    return _latest_mark.first() or 0


@prepared
def _latest_mark() -> QuerySet[Restore, int]:
    return Restore.objects.order_by("-pk").values_list("mark", flat=True)[:1]


def cursor_at(place: int, mark: int) -> str:
    """The cursor that asks for what follows this place."""
    return str(mark * _PLACES + place) if place else START


def place_of(cursor: str, mark: int, last_place: int | None = None) -> int:
    """The place that the cursor names. One beyond `last_place` shows that the database was set back."""
    given_mark, place = divmod(int(cursor), _PLACES)
    is_beyond_the_end = last_place is not None and place > last_place
    if int(cursor) and (given_mark != mark or is_beyond_the_end):
        raise ProblemError(
            410,
            "stale_cursor",
            "This cursor is from before a restore from backup, or from another instance, so it could skip "
            "entries. Start again without a cursor, and compare what you have stored.",
        )
    return place
