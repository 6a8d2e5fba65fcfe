"""When the database or the disk takes nothing, people are told so, and that they may try again."""

import errno
import logging

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

logger = logging.getLogger(__name__)


def is_unavailable(error: Exception) -> bool:
    is_full = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return is_full or isinstance(error, OperationalError | InterfaceError)


def unavailable(error: Exception) -> HttpResponse:
    logger.error("The database does not answer, or the disk is full", exc_info=error)
    # Without the request, so that the page needs no database.
    return HttpResponse(render_to_string("503.html"), status=503, headers={"Retry-After": "30"})


class StorageMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: object, *_: object) -> HttpResponse | None:
        """Takes an upload in before the CSRF check does, which would turn a full disk into a bare error."""
        if request.content_type == "multipart/form-data" and not getattr(view, "csrf_exempt", False):
            try:
                request.FILES  # noqa: B018
            except OSError as error:
                if not is_unavailable(error):
                    raise
                return unavailable(error)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return unavailable(error) if is_unavailable(error) else None
