"""When the database or the disk takes nothing, people are told so, and that they may try again."""

import errno
import logging
from collections.abc import Callable

from django.core.files.uploadhandler import MemoryFileUploadHandler
from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers

from apps.core.resending import Cause, begin_sending
from apps.core.uploads import PatientUploadHandler

logger = logging.getLogger(__name__)

# The statuses with which a form is kept.
_CAUSES = {500: Cause.SERVER_ERROR, 503: Cause.OUTAGE}


def is_unavailable(error: Exception) -> bool:
    """Return whether an error means that the database does not answer or the disk is full."""
    is_full = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return is_full or isinstance(error, OperationalError | InterfaceError)


def unavailable(error: Exception) -> HttpResponse:
    """Log an outage, and return the page that tells of it with the status 503."""
    logger.error("The database does not answer, or the disk is full", exc_info=error)
    # Without the request, so that the page needs no database.
    return HttpResponse(render_to_string("503.html"), status=503, headers={"Retry-After": "30"})


class StorageMiddleware:
    """Answers an outage with a page that says so, and keeps the form that met it."""

    def __init__(self, handle: Callable[[HttpRequest], HttpResponse]) -> None:
        self._handle = handle

    def __call__(self, request: HttpRequest) -> HttpResponse:
        sending = begin_sending(request)
        if sending is None:
            return self._handle(request)
        with connection.execute_wrapper(sending.writes):
            response = self._handle(request)
        sending.close()
        # Django answers 400 when it cannot save a session, whatever the cause.
        if response.status_code == 400 and sending.writes.met_outage:
            response.status_code = 503
        if sending.is_genuine and response.status_code in _CAUSES:
            # In place, so that the headers and cookies of the other middleware stay.
            response.content = sending.page(_CAUSES[response.status_code])
            response["Content-Length"] = len(response.content)
            add_never_cache_headers(response)
        return response

    def process_view(self, request: HttpRequest, view: object, *_: object) -> None:
        """Have uploads taken in patiently, before the CSRF check reads them and fails on a full disk."""
        if request.content_type == "multipart/form-data" and not getattr(view, "csrf_exempt", False):
            request.upload_handlers = [MemoryFileUploadHandler(request), PatientUploadHandler(request)]

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """Answer an outage with its page, and leave any other error to Django."""
        return unavailable(error) if is_unavailable(error) else None
