"""Listing and fetching, for every resource."""

from typing import Any, ClassVar

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.base import ApiViewSet, JsonRenderer, etag_of
from apps.api.echo import without_read_only
from apps.api.fields import Strict
from apps.api.keys import LONGEST_KEY, key_filter
from apps.api.listing import ListQuery, Pages
from apps.api.problems import ProblemError, invalid
from apps.core.addresses import absolute_url
from apps.core.text import has_control_characters

BY_KEY = r"external/(?P<external_id>.+)"


def row_named_in(rows: QuerySet[Any], values: dict[str, Any], field: str) -> Any:
    """The row whose id stands in this field of a body. Raises a problem if it is not among `rows`."""
    row = rows.filter(pk=values[field]).first()
    if row is None:
        raise unknown_id(field)
    return row


def unknown_id(field: str) -> ProblemError:
    """The problem of a body whose field names a row that does not exist, or that the token may not use."""
    return invalid([((field,), "not_found", "There is none with this id that this token may use.")])


# A kind of row that can be fetched by its id. A subclass gives `rows` and `serializer_class`.
class Resource(ApiViewSet):
    serializer_class: Any
    pagination_class = Pages
    query: ClassVar[type[ListQuery]] = ListQuery

    def rows(self) -> QuerySet[Any]:
        """The rows that the token may see."""
        raise NotImplementedError

    def found(self) -> Any:
        """The row whose id is in the address. Raises `Http404` if the token may not see it."""
        return get_object_or_404(self.rows(), pk=self.kwargs["pk"])

    def keyed(self, external_id: str) -> Any:
        """The row with this key of the token's side, or None. Raises `Http404` for what cannot be a key."""
        is_trimmed = external_id == external_id.strip()
        if len(external_id) > LONGEST_KEY or has_control_characters(external_id) or not is_trimmed:
            raise Http404
        return self.rows().filter(**key_filter(self.user, external_id)).first()

    def shown(self, row: Any, serializer: Any = None, many: bool = False) -> Any:
        """The JSON data of a row, or of many, for this token."""
        return (serializer or self.serializer_class)(row, many=many, context={"user": self.user}).data

    def answer(self, row: Any, *, is_new: bool = False) -> Response:
        """The answer to a change, with the row as it is stored now."""
        return self.tagged(self.rows().get(pk=row.pk), is_new=is_new)

    def repeated(self, row: Any) -> Response:
        """The answer to a PUT that was carried out before."""
        response = self.answer(row)
        response["Idempotent-Replayed"] = "true"
        return response

    def writable(self, body: Any, taken: type[Strict], row: Any) -> Any:
        """The body without the read-only fields that a GET of `row` gave it."""
        return without_read_only(body, taken, self.serializer_class(), row and self.shown(row))

    def tagged(self, row: Any, *, is_new: bool = False) -> Response:
        """The answer with this row and its ETag. Raises `Http404` for None."""
        if row is None:
            raise Http404
        data = self.shown(row)
        place = {"Location": self.address(row)} if is_new else {}
        body = JsonRenderer().render(data)
        response = Response(data, 201 if is_new else 200, headers={"ETag": etag_of(body), **place})
        response["Content-Type"] = JsonRenderer.media_type
        response.content = body  # so that it is not written a second time
        return response

    def address(self, row: Any) -> str:
        """The absolute URL of a row."""
        return absolute_url(f"{self.basename}-detail", row.pk)

    def listed(
        self, rows: QuerySet[Any], serializer: Any = None, query: type[ListQuery] = ListQuery
    ) -> Response:
        """The answer with one page of these rows, filtered as the request's query asks."""
        asked = query.of(self.request)
        pages = Pages()
        page = pages.page(rows.filter(asked.condition(self.user)), asked, self.request)
        return pages.get_paginated_response(self.shown(page, serializer, many=True))

    def retrieve(self, request: Request, pk: str) -> Response:
        return self.tagged(self.found())


# A resource that can be listed too, with the filters of `query`.
class ListedResource(Resource):
    def list(self, request: Request) -> Response:
        return self.listed(self.rows(), query=self.query)
