"""Lists: filters from the query, and pages by cursor."""

from datetime import UTC, datetime
from typing import Any, ClassVar

from django.conf import settings
from django.db.models import Q, QuerySet
from rest_framework import pagination, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import User
from apps.api import cursors
from apps.api.fields import GREATEST_ID, Strict, Text
from apps.api.keys import LONGEST_KEY, key_filter
from apps.api.problems import invalid_parameters


def id_filter() -> serializers.IntegerField:
    """An optional parameter that takes an id."""
    return serializers.IntegerField(min_value=1, max_value=GREATEST_ID, required=False)


# A time with its offset.
class Moment(serializers.DateTimeField):
    def enforce_timezone(self, value: datetime) -> datetime:
        if value.tzinfo is None:
            raise serializers.ValidationError("Give the offset, such as Z or %2B01:00.")
        # Leap years near both ends of the calendar, so that neither a 29 February nor the offset can fail.
        return value.replace(year=min(max(value.year, 4), 9996)).astimezone(UTC)


class AnyOf(serializers.ListField):
    """One or more of these values, with the parameter repeated or with commas between them."""

    def __init__(self, choices: list[str]) -> None:
        about = "Repeat it, or separate values with commas, to get those with any of them."
        super().__init__(child=serializers.ChoiceField(choices), required=False, help_text=about)

    def to_internal_value(self, data: Any) -> list[Any]:
        given = [data] if isinstance(data, str) else data
        return super().to_internal_value(",".join(given).split(","))


class ListQuery(Strict):
    """A field filters on the column of its name, or on that which `columns` names."""

    columns: ClassVar[dict[str, str]] = {}

    cursor = serializers.RegexField(r"^[0-9]{1,18}$", required=False, help_text="From the page before.")
    limit = serializers.IntegerField(min_value=1, max_value=200, default=50)

    def condition(self, user: User) -> Q:
        """The condition that all given filters make together."""
        given = {
            name: value for name, value in self.validated_data.items() if name not in ("cursor", "limit")
        }
        return Q(*(self.condition_of(name, value, user) for name, value in given.items()))

    def condition_of(self, name: str, value: Any, user: User) -> Q:
        """The condition of one filter."""
        if name == "external_id":
            return Q(**key_filter(user, value))
        column = self.columns.get(name, name)
        return Q(**{f"{column}__in" if isinstance(value, list) else column: value})

    @classmethod
    def of(cls, request: Request) -> "ListQuery":
        """The checked query of a request. Raises a problem if it is faulty."""
        given = {name: values[0] if len(values) == 1 else values for name, values in request.GET.lists()}
        query = cls(data=given)
        if not query.is_valid():
            raise invalid_parameters(query.errors)
        return query


# The query of rows that can have an `external_id`.
class KeyedQuery(ListQuery):
    external_id = Text(LONGEST_KEY, required=False)


class Pages(pagination.BasePagination):
    """Pages by cursor, in rising order of a column that never changes, so that new rows shift nothing."""

    def page(
        self,
        rows: QuerySet[Any],
        query: ListQuery,
        request: Request,
        column: str = "pk",
        last_place: int | None = None,
    ) -> list[Any]:
        """The rows after the query's cursor. This also sets `cursor` and `next` for the response."""
        # Found first and joined second, so that the database joins only the rows that are given out.
        places = self.places(rows, query, request, column, last_place)
        return list(rows.filter(**{f"{column}__in": places}).order_by(column))

    def places(
        self,
        rows: QuerySet[Any],
        query: ListQuery,
        request: Request,
        column: str = "pk",
        last_place: int | None = None,
    ) -> list[int]:
        """The value in `column` of each row that `page` gives."""
        limit = query.validated_data["limit"]
        self.cursor = query.validated_data.get("cursor", cursors.START)
        mark = cursors.current_mark()
        place = cursors.place_of(self.cursor, mark, last_place)
        later = rows.filter(**{f"{column}__gt": place}).order_by(column)
        found = list(later.values_list(column, flat=True)[: limit + 1])
        places = found[:limit]
        has_more = len(found) > limit
        if places:
            self.cursor = cursors.cursor_at(places[-1], mark)
        following = request.GET.copy()
        following["cursor"] = self.cursor
        self.next = f"{settings.BASE_URL}{request.path}?{following.urlencode()}" if has_more else None
        return places

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next, "cursor": self.cursor})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        properties = {
            "results": schema,
            "next": {
                "type": ["string", "null"],
                "description": "The next page, if there is one.",
                "example": None,
            },
            "cursor": {"type": "string", "description": "Asks for what follows this page.", "example": "50"},
        }
        return {"type": "object", "required": list(properties), "properties": properties}
