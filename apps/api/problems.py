"""Every error is a problem document (RFC 9457) with a stable code."""

import logging
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.core import exceptions as django
from django.http import Http404, HttpRequest, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions

from apps.applications.workflow import ConflictError
from apps.core.storage import is_unavailable

logger = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
Path = tuple[str | int, ...]
BodyFault = tuple[Path, str, str]  # its place in the body, its code and its sentence
_MOST_LISTED_FAULTS = 200
_MOST_FAULTS_IN_THE_DETAIL = 3

# Refusals that end without a change to the request, with the seconds after which it is worth sending again.
_PASSING_CONFLICTS = {"calculating": 2, "assessment_failed": 60, "no_letterhead": 60}


class ProblemError(Exception):
    """A refusal, with all that its problem document and its headers hold."""

    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        errors: list[dict[str, str]] | None = None,
        headers: dict[str, str] | None = None,
    ) -> None:
        self.status = status
        self.code = code
        self.detail = detail
        self.errors = errors
        self.headers = headers

    @property
    def is_temporary(self) -> bool:
        """Whether the same body may succeed later, so that its idempotency key must stay free."""
        if self.status >= HTTPStatus.TOO_MANY_REQUESTS or self.code in _PASSING_CONFLICTS:
            return True
        # The body comes again with another If-Match, and after a chosen change has been dropped.
        return self.status == HTTPStatus.PRECONDITION_FAILED or self.code == "change_left_out"

    def response(self) -> JsonResponse:
        """The problem document, with `Retry-After` where waiting helps."""
        document = {
            "type": "about:blank",
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
            "code": self.code,
            "detail": self.detail,
            "errors": self.errors or [],
        }
        headers = dict(self.headers or {})
        if self.code in _PASSING_CONFLICTS:
            headers["Retry-After"] = str(_PASSING_CONFLICTS[self.code])
        return JsonResponse(document, status=self.status, content_type=MEDIA_TYPE, headers=headers)


def pointer(path: Path) -> str:
    """The path as a JSON Pointer (RFC 6901)."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def invalid(faults: list[BodyFault]) -> ProblemError:
    """The problem for a body with these faults."""
    errors = [
        {"pointer": pointer(path), "code": code, "detail": text}
        for path, code, text in faults[:_MOST_LISTED_FAULTS]
    ]
    detail = " ".join(f"{each['pointer']}: {each['detail']}" for each in errors[:_MOST_FAULTS_IN_THE_DETAIL])
    return ProblemError(422, "invalid", detail, errors)


def invalid_parameters(detail: object) -> ProblemError:
    """The problem for a query, from the errors of its serializer."""
    errors = [
        {"parameter": str(path[0]), "code": code, "detail": text} for path, code, text in _faults(detail)
    ]
    return ProblemError(400, "invalid_parameter", f"{errors[0]['parameter']}: {errors[0]['detail']}", errors)


def problem_of(error: Exception) -> ProblemError:
    """The problem that answers any exception. One that is not the caller's fault is logged."""
    match error:
        case ProblemError():
            return error
        case exceptions.ValidationError():
            return invalid(list(_faults(error.detail)))
        case ConflictError():
            return ProblemError(409, error.code or "conflict", error.messages[0])
        case django.ValidationError():
            fields = error.error_dict if hasattr(error, "error_dict") else {"": error.error_list}
            return invalid([_fault_of(name, faults) for name, faults in fields.items()])
        case Http404():
            return ProblemError(404, "not_found", "There is no such thing, or this token may not see it.")
        case django.PermissionDenied():
            return ProblemError(403, "forbidden", str(error) or "This token's user may not do this.")
        case django.RequestDataTooBig() | django.TooManyFieldsSent() | django.TooManyFilesSent():
            detail = "The request is larger than 25 MB (50 MB for a network), or has too many fields."
            return ProblemError(413, "too_large", detail)
        case django.SuspiciousOperation() | django.BadRequest() | MultiPartParserError():
            return ProblemError(400, "parse_error", "The request is malformed.")
        case exceptions.APIException():
            return ProblemError(error.status_code, error.default_code, str(error.detail))
    logger.error("An API call failed", exc_info=error)
    if is_unavailable(error):
        detail = "The database does not answer, or the disk is full. Send the request again later."
        return ProblemError(503, "unavailable", detail, headers={"Retry-After": "30"})
    return ProblemError(500, "internal_error", "The fault is on our side and has been logged.")


def _fault_of(field: str, faults: list[django.ValidationError]) -> BodyFault:
    text = " ".join(message for fault in faults for message in fault.messages)
    path = (field,) if field else ()
    return path, faults[0].code or "invalid", text


def _faults(detail: Any, path: Path = ()) -> Iterator[BodyFault]:
    """Each fault in the nested errors of a serializer."""
    if isinstance(detail, dict):
        for name, each in detail.items():
            yield from _faults(each, path if name == "non_field_errors" else (*path, name))
    elif isinstance(detail, list):
        for each in detail:
            yield from _faults(each, path)
    else:
        yield path, getattr(detail, "code", None) or "invalid", str(detail)


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    """Answer an unknown address under /api/ with a problem document, and not with a page."""
    return ProblemError(404, "not_found", "There is no such route. Every route ends with a slash.").response()
