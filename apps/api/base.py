"""What every route shares: the token, its scope and rate, strict JSON, and being safe to retry."""

import hashlib
import json
import re
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from rest_framework import negotiation, parsers, renderers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils import encoders
from rest_framework.viewsets import GenericViewSet

from apps.accounts.access import PROGRAMS, allow
from apps.accounts.models import User
from apps.api.models import Scope, StoredAnswer, Token
from apps.api.problems import ProblemError, problem_of
from apps.api.tokens import check_second_factor, count_call, live_token, scopes_for
from apps.case_forms.fault_places import say_faults
from apps.core.json_text import RouteEncoder, parsed_with
from apps.core.locks import hold
from apps.core.routes import sent_route
from apps.core.sqlite_locks import one_at_a_time
from apps.core.verbatim import written_verbatim
from engine import CaseError
from engine.readers.face import check_json_limits, decode, parse_json

IDEMPOTENCY_KEY = r"^[!-~]{1,255}$"


class StrictJsonParser(parsers.BaseParser):
    """The engine's reader, which names the place of a fault and refuses a field that is given twice."""

    media_type = "application/json"

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            return _parsed(decode(stream.read()))
        except CaseError as error:
            raise ProblemError(400, "parse_error", say_faults(error)) from None


def _parsed(text: str) -> Any:
    """What `parse_json` gives or raises. Long routes are read sooner."""
    check_json_limits(text)
    try:
        return parsed_with(sent_route, text, parse_json)
    except CaseError:
        return parse_json(text)  # only this names the fault's place in the whole text


class _Encoder(RouteEncoder, encoders.JSONEncoder):
    pass


class JsonRenderer(renderers.JSONRenderer):
    """Writes the same text as its base class, and long routes sooner. The data may hold a `Verbatim`."""

    encoder_class = _Encoder

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        write = super().render
        return written_verbatim(lambda plain: write(plain, accepted_media_type, renderer_context), data)


class AlwaysJson(negotiation.DefaultContentNegotiation):
    """Answers in JSON, whatever the request accepts."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ApiViewSet(GenericViewSet):  # type: ignore[type-arg]
    """Reading needs the scope `read` and all else `write`, unless `scopes` names another for an action."""

    scopes: ClassVar[dict[str, Scope]] = {}
    engineers_only: ClassVar[tuple[str, ...]] = ()  # the actions that no company's token may take
    most_bytes: ClassVar[dict[str, int]] = {}  # for the actions that take a larger body than usual
    parser_classes: Any = [StrictJsonParser]
    renderer_classes = [JsonRenderer]
    content_negotiation_class: Any = AlwaysJson
    metadata_class = None
    http_method_names = ["get", "head", "post", "put", "patch"]
    lookup_value_regex = "[0-9]{1,18}"
    user: User

    @classmethod
    def as_view(cls, *args: Any, **kwargs: Any) -> Any:
        """The view, marked as one for programs, which send a token and have no session."""
        return allow(PROGRAMS)(super().as_view(*args, **kwargs))

    @property
    def scope(self) -> Scope:
        """The scope that this call needs."""
        usual = Scope.READ if self.request.method in ("GET", "HEAD") else Scope.WRITE
        return self.scopes.get(self.action, usual)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """Admit the call, and wrap the handler of one that writes in a transaction."""
        super().initial(request, *args, **kwargs)
        self._admit(request)
        method = (request.method or "").lower()
        if method in ("post", "put", "patch") and (handler := getattr(self, method, None)):
            setattr(self, method, partial(self._in_one_transaction, handler))

    def handle_exception(self, exc: Exception) -> Any:
        return problem_of(exc).response()

    def _admit(self, request: Request) -> None:
        """Check the call's token, rate and scope, and set `user`. Raises a problem to refuse it."""
        now = timezone.now()
        scheme, _space, key = request.headers.get("Authorization", "").partition(" ")
        token = live_token(key.strip(), now=now) if scheme.lower() == "bearer" else None
        if token is None:
            detail = "Send a token that has not expired or been revoked, as Authorization: Bearer TOKEN."
            raise ProblemError(401, "not_authenticated", detail, headers={"WWW-Authenticate": "Bearer"})
        if not count_call(token, now=now):
            detail = f"A token may make {settings.API_CALLS_PER_MINUTE} calls a minute."
            raise ProblemError(429, "throttled", detail, headers={"Retry-After": str(60 - now.second)})
        if self.action:  # a method that the route lacks has none, and is refused later
            self._check_may_act(token)
        self.user = token.user
        self.user.token_name = token.name

    def _check_may_act(self, token: Token) -> None:
        if self.scope not in token.scopes or self.scope not in scopes_for(token.user):
            raise ProblemError(403, "missing_scope", f"This needs the scope “{self.scope}”.")
        check_second_factor(token, self.scope)
        if self.action in self.engineers_only and not token.user.is_engineer:
            raise ProblemError(403, "forbidden", "This needs the token of one of the operator's engineers.")

    def _in_one_transaction(
        self, handler: Callable[..., Response], *args: Any, **kwargs: Any
    ) -> HttpResponseBase:
        """Run a handler that writes, and do so only once for each `Idempotency-Key`."""
        key = self._idempotency_key()
        most_bytes = self.most_bytes.get(self.action, settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        if int(self.request.META.get("CONTENT_LENGTH") or 0) > most_bytes:
            raise RequestDataTooBig
        data = self.request.data  # read before the transaction, which a slow client must not hold open
        handle = partial(handler, *args, **kwargs)
        with one_at_a_time(self.user.pk), transaction.atomic():
            if key is None:
                return handle()
            return self._once(key, fingerprint_of(self.request.path, data), handle)

    def _idempotency_key(self) -> str | None:
        """The checked key of a POST, or None."""
        key = self.request.headers.get("Idempotency-Key") if self.request.method == "POST" else None
        if key is not None and not re.fullmatch(IDEMPOTENCY_KEY, key):
            raise ProblemError(
                400, "invalid_header", "Idempotency-Key takes 1 to 255 visible ASCII characters."
            )
        return key

    def _once(self, key: str, fingerprint: str, handle: Callable[[], Response]) -> HttpResponse:
        """Run the handler and store its answer, or replay the answer that is stored for this key.

        The answer commits with the change, and a parallel call with the same key waits here for both.
        """
        hold(f"idempotency {self.user.pk} {key}")
        stored = StoredAnswer.objects.filter(user=self.user, key=key).first()
        if stored is None:
            stored = StoredAnswer.objects.create(
                user=self.user,
                key=key,
                fingerprint=fingerprint,
                created_at=timezone.now(),
                **_run_for_storing(handle),
            )
            return HttpResponse(stored.body, status=stored.status, headers=stored.headers)
        if stored.fingerprint != fingerprint:
            raise ProblemError(422, "idempotency_key_reused", "This key was used for another request.")
        headers = stored.headers | {"Idempotent-Replayed": "true"}
        return HttpResponse(stored.body, status=stored.status, headers=headers)


def _run_for_storing(handle: Callable[[], Response]) -> dict[str, Any]:
    """Run the handler, and return the fields of a `StoredAnswer`.

    A refusal is an answer too, and its changes are rolled back. A temporary one is raised, so that the key
    stays free.
    """
    try:
        with transaction.atomic():
            response = handle()
    except Exception as error:
        problem = problem_of(error)
        if problem.is_temporary:
            raise problem from None
        refusal = problem.response()
        return {"status": problem.status, "headers": dict(refusal.headers), "body": refusal.content.decode()}
    headers = {**dict(response.headers), "Content-Type": "application/json"}
    body = JsonRenderer().render(response.data).decode()
    return {"status": response.status_code, "headers": headers, "body": body}


def fingerprint_of(path: str, data: Any) -> str:
    """A hash that is the same for the same request. A file counts by its name and content."""

    def of_file(file: UploadedFile) -> list[str | None]:
        digest = hashlib.sha256(file.read()).hexdigest()
        file.seek(0)
        return [file.name, digest]

    content = dict(data.lists()) if hasattr(data, "lists") else data
    text = json.dumps([path, content], sort_keys=True, default=of_file, cls=RouteEncoder)
    return hashlib.sha256(text.encode()).hexdigest()


def etag_of(body: bytes) -> str:
    """The ETag of a resource, which is a hash of the body that a GET gives."""
    return '"' + hashlib.sha256(body).hexdigest()[:32] + '"'


def check_unchanged(request: Request, current: Callable[[], object] | None) -> None:
    """Raise a problem if `If-Match` does not name the resource's present state. A PATCH must send it.

    `current` gives the locked resource as a GET would. It is None where there is no resource yet.
    """
    given = request.headers.get("If-Match")
    if given is None and request.method == "PATCH":
        raise ProblemError(428, "precondition_required", "Send the ETag that you have read as If-Match.")
    if given is None:
        return
    # A proxy that compresses marks the tag as weak, although the content is the same.
    tags = {each.strip().removeprefix("W/") for each in given.split(",")}
    if current is None or not tags & {"*", etag_of(JsonRenderer().render(current()))}:
        raise ProblemError(412, "precondition_failed", "It has changed since you read it. Read it again.")
