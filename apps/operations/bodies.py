"""A view gets a request's body whole or not at all.

Django reads as many bytes as `Content-Length` names. By itself it would take a chunked body, which has no
such header, for empty, and a body that breaks off for complete.
"""

from collections.abc import Iterator
from contextlib import nullcontext
from http import HTTPStatus
from io import BytesIO

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from apps.api.problems import ProblemError
from apps.core.logs import Handler
from apps.core.memory import collector_paused

_PIECE_BYTES = 65_536
_LARGE_BYTES = 50_000


def whole_body(handle: Handler) -> Handler:
    """Return the middleware that reads each body before the view does, and refuses a broken or large one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.META.get("CONTENT_LENGTH") and not _transfer_encoding(request):
            return handle(request)
        try:
            body = _received(request)
        except ProblemError as problem:
            return problem.response() if _is_for_api(request) else _page(problem.status)
        with body, collector_paused() if body.tell() > _LARGE_BYTES else nullcontext():
            request.META["CONTENT_LENGTH"] = str(body.tell())
            body.seek(0)
            request._stream = body  # Django has no public way to replace what it reads from
            return handle(request)

    return middleware


def _received(request: HttpRequest) -> BytesIO:
    """Return the body, positioned at its end. It stays in memory, so that a full disk loses no typed text."""
    pieces = _chunked_pieces(request) if _transfer_encoding(request) else _announced_pieces(request)
    body = BytesIO()
    body.writelines(pieces)
    return body


def _announced_pieces(request: HttpRequest) -> Iterator[bytes]:
    """Yield a body that has a `Content-Length`, which is checked before anything is read."""
    announced = str(request.META["CONTENT_LENGTH"])
    if not announced.isdecimal():
        raise _broken()
    missing = int(announced)
    _check_size(request, missing)
    while missing:
        piece = _read(request, min(missing, _PIECE_BYTES))
        if not piece:
            raise _broken()
        missing -= len(piece)
        yield piece


def _chunked_pieces(request: HttpRequest) -> Iterator[bytes]:
    """Yield a chunked body, whose size shows only as it is read."""
    # Gunicorn joins the chunks but unpacks nothing. Django's development server does neither.
    if _transfer_encoding(request) != "chunked" or not request.META.get("wsgi.input_terminated"):
        detail = "This transfer encoding cannot be read. Send the body with a Content-Length."
        raise ProblemError(HTTPStatus.LENGTH_REQUIRED, "length_required", detail)
    size = 0
    while piece := _read(request, _PIECE_BYTES):
        size += len(piece)
        _check_size(request, size)
        yield piece


def _read(request: HttpRequest, size: int) -> bytes:
    try:
        return bytes(request.META["wsgi.input"].read(size))
    except Exception as error:  # a server's errors for bad chunks have no common base
        raise _broken() from error


def _check_size(request: HttpRequest, size: int) -> None:
    if size > _most_bytes(request):
        detail = f"The request is larger than {_most_bytes(request) // 1_000_000} MB."
        raise ProblemError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "too_large", detail)


def _most_bytes(request: HttpRequest) -> int:
    has_files = request.content_type == "multipart/form-data"
    return settings.MULTIPART_MAX_SIZE if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE


def _broken() -> ProblemError:
    detail = "The body broke off or is malformed. Nothing was changed."
    return ProblemError(HTTPStatus.BAD_REQUEST, "parse_error", detail)


def _transfer_encoding(request: HttpRequest) -> str:
    return str(request.META.get("HTTP_TRANSFER_ENCODING", "")).strip().lower()


def _is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def _page(status: int) -> HttpResponse:
    # Without the request, since the user is not known yet.
    template = "413.html" if status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE else "400.html"
    return HttpResponse(render_to_string(template), status=status)
