"""Every request has an id, which its log lines, its answer and its jobs carry."""

import logging
import re
import time
import uuid
from collections.abc import Callable
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse

logger = logging.getLogger(__name__)

REQUEST_ID = ContextVar("request_id", default="")
Handler = Callable[[HttpRequest], HttpResponse]
_PLAIN_ID = re.compile(r"[\w.-]{8,64}", re.ASCII)


def request_log(handle: Handler) -> Handler:
    """Return the middleware that gives each request its id, and logs its route, status and time."""

    def middleware(request: HttpRequest) -> HttpResponse:
        REQUEST_ID.set(_id_of(request))
        began = time.monotonic()
        response = handle(request)
        response["X-Request-ID"] = REQUEST_ID.get()
        match = request.resolver_match
        if match:
            # The route and not the path, since some paths hold a key.
            details = {
                "method": request.method,
                "route": "/" + match.route,
                "id": match.kwargs.get("pk"),
                "status": response.status_code,
                "milliseconds": round(1000 * (time.monotonic() - began)),
            }
            logger.info("request", extra={"details": details})
        return response

    return middleware


def _id_of(request: HttpRequest) -> str:
    """Return the id that the caller or a proxy has sent if it is safe in a log, and otherwise a new one."""
    given = request.headers.get("X-Request-ID", "")
    return given if _PLAIN_ID.fullmatch(given) else uuid.uuid4().hex
