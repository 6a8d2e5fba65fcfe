from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

PAGE_SIZE = 25
_MOST_DIGITS = 7  # of a page's number


@dataclass(frozen=True)
class Page:
    """One page of a list. The first has the number 1."""

    rows: list[Any]
    number: int
    has_next: bool


def page_of(rows: QuerySet[Any], request: HttpRequest) -> Page:
    """Return the page of the rows that `?page=` asks for.

    It counts nothing, since a count reads every match. One key more than it shows tells whether more follow.
    """
    # Found first and joined second, so that the database joins only the rows that are shown.
    keys = page_from(lambda start, end: rows.values_list("pk", flat=True)[start:end], request)
    return replace(keys, rows=list(rows.filter(pk__in=keys.rows)))


def page_from(rows_between: Callable[[int, int], Iterable[Any]], request: HttpRequest) -> Page:
    """Return the page that `?page=` asks for, given a function that reads the rows of a slice."""
    number = _wanted_number(request)
    start = (number - 1) * PAGE_SIZE
    rows = list(rows_between(start, start + PAGE_SIZE + 1))
    return Page(rows[:PAGE_SIZE], number, has_next=len(rows) > PAGE_SIZE)


def page_of_list(rows: Sequence[Any], request: HttpRequest) -> Page:
    """Return the page that `?page=` asks for, of rows that are not in a table."""
    number = _wanted_number(request)
    end = number * PAGE_SIZE
    return Page(list(rows[end - PAGE_SIZE : end]), number, has_next=len(rows) > end)


def _wanted_number(request: HttpRequest) -> int:
    wanted = request.GET.get("page", "")
    if not wanted.isdecimal() or len(wanted) > _MOST_DIGITS:
        return 1
    return max(int(wanted), 1)
