"""How far the filling of a demo has come.

The entry is in the cache, which is a table of the database. So it commits together with each story, and a
backup, which leaves that table out, never carries an order to fill into another instance.
"""

from dataclasses import asdict, dataclass, replace
from datetime import date

from django.core.cache import cache
from django.db import DatabaseError

_KEY = "demo-progress"


@dataclass(frozen=True)
class Progress:
    """The stories that are still to be played, by their customers."""

    today: date  # from which all stories count back, even if the filling goes on another day
    remaining: tuple[str, ...]
    total: int

    @property
    def played(self) -> int:
        return self.total - len(self.remaining)


def stored() -> Progress | None:
    """The progress, or None if no filling was ever planned here."""
    fields = cache.get(_KEY)
    return Progress(**fields) if fields else None


def unfinished() -> Progress | None:
    """The progress while any story remains, and otherwise None."""
    progress = stored()
    return progress if progress and progress.remaining else None


def plan(customers: list[str], *, today: date) -> None:
    """Store that the stories of these customers are to be played. With none, a demo stays without work."""
    _store(Progress(today, tuple(customers), len(customers)))


def strike_first(progress: Progress) -> None:
    """Store that the first remaining story is over."""
    _store(replace(progress, remaining=progress.remaining[1:]))


def _store(progress: Progress) -> None:
    cache.set(_KEY, asdict(progress), timeout=None)
    if stored() != progress:  # the cache keeps its errors to itself
        raise DatabaseError("The demo's progress could not be stored.")
