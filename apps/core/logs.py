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


def request_log(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        REQUEST_ID.set(given if re.fullmatch(r"[\w.-]{8,64}", given, re.ASCII) else uuid.uuid4().hex)
        began = time.monotonic()
        response = handle(request)
        response["X-Request-ID"] = REQUEST_ID.get()
        if match := request.resolver_match:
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
