from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

PAGE_SIZE = 25


@dataclass(frozen=True)
class Page:
    rows: list[Any]
    number: int
    has_next: bool


def page_of(rows: QuerySet[Any], request: HttpRequest) -> Page:
    """Counts nothing, since a count reads every match while a page needs only its own."""
    wanted = request.GET.get("page", "")
    number = max(int(wanted), 1) if wanted.isdecimal() and len(wanted) < 8 else 1
    # Found first and joined second, so that the database joins only the rows that are shown.
    keys = list(rows.values_list("pk", flat=True)[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
    return Page(list(rows.filter(pk__in=keys[:PAGE_SIZE])), number, len(keys) > PAGE_SIZE)
