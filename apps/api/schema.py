"""The OpenAPI document: what all routes share, and the engine's own models."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from apps.api.base import IDEMPOTENCY_KEY
from apps.api.examples import EXAMPLES
from apps.api.fields import Strict, case_refs, engine_ref
from apps.api.problems import MEDIA_TYPE
from apps.api.summaries import SUMMARIES
from apps.applications.models import Event
from apps.studies.table import STUDIES
from apps.webhooks.models import KINDS
from apps.webhooks.payloads import type_of
from engine import Report
from engine.studies import engine_of

_TEXT = {"type": "string"}
_NUMBER = {"type": "number"}
_ID = {"type": "integer"}
_TEXT_OR_NULL = {"type": ["string", "null"]}
_ID_OR_NULL = {"type": ["integer", "null"]}
_PROBLEMS = {
    "400": "`parse_error`, `invalid_parameter`, `invalid_header`",
    "401": "`not_authenticated`",
    "403": "`missing_scope`, `forbidden`, `second_factor_required`",
    "404": "`not_found`",
    "410": "`stale_cursor`: the cursor is from before a restore. Start again without one.",
    "413": "`too_large`",
    "429": "`throttled`. Wait for the seconds in `Retry-After`.",
    "503": "`unavailable`. Wait for the seconds in `Retry-After`.",
}
_PROBLEMS_OF_A_CHANGE = {
    "409": "`wrong_status`, `newer_assessment`, `stale_assessment`, `same_engineer`, `unchanged`, "
    "`external_id_taken`, `other_customer`, `erased`, `expired`, `file_refused`, `changed`, "
    "`change_left_out`, `no_point`. With `Retry-After`, since the same request can succeed later: "
    "`calculating`, `assessment_failed`, `no_letterhead`.",
    "411": "`length_required`",
    "412": "`precondition_failed`",
    "415": "`unsupported_media_type`",
    "422": "`invalid`, with each faulty field in `errors`; `idempotency_key_reused`",
    "428": "`precondition_required`",
}


class Schema(AutoSchema):
    """Describes one operation: its id, summary, scope, body, and the parameters that all routes share."""

    view: Any

    def get_operation_id(self) -> str:
        return f"{self._tokenize_path()[0]}_{self.view.action}".replace("-", "_")

    def get_summary(self) -> str:
        return SUMMARIES[self.get_operation_id()]

    def get_request_serializer(self) -> Any:
        if hasattr(self.view, "keyed_body"):
            bodies = {"create": self.view.keyed_body, "partial_update": self.view.changes}
            return bodies.get(self.view.action, self.view.body)
        return super().get_request_serializer()

    def get_response_serializers(self) -> Any:
        usual = super().get_response_serializers()
        return {200: usual, 201: usual} if self.view.action == "upsert" else usual

    def get_auth(self) -> list[dict[str, Any]]:
        usual = "read" if self.method == "GET" else "write"
        return [{"token": [self.view.scopes.get(self.view.action, usual)]}]

    def get_override_parameters(self) -> list[Any]:
        parameters: list[Any] = [self.view.query] if self.view.action == "list" else []
        if "{id}" in self.path:
            parameters.append(OpenApiParameter("id", {**_ID, "minimum": 1, "example": 1}, "path"))
        if "{external_id}" in self.path:
            parameters.append(
                OpenApiParameter("external_id", {**_TEXT, "minLength": 1, "maxLength": 100}, "path")
            )
        if self.method == "POST":
            about = "A repeat within 7 days gets the first answer again, and changes nothing."
            parameters.append(
                OpenApiParameter("Idempotency-Key", str, "header", False, about, pattern=IDEMPOTENCY_KEY)
            )
        if self.method != "GET" and "{" in self.path:
            about = "The ETag that you have read. If it no longer fits, nothing changes."
            parameters.append(OpenApiParameter("If-Match", str, "header", self.method == "PATCH", about))
        return parameters

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        is_closed = isinstance(serializer, Strict) and not serializer.takes_echo
        return {**schema, "additionalProperties": False} if is_closed else schema


def complete(result: dict[str, Any], **_: object) -> dict[str, Any]:
    """Add to the generated document the engine's models, the problems, the examples and the webhooks."""
    components = result["components"]
    components["schemas"] |= _engine_schemas() | _own_schemas()
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    components["responses"] = {
        f"Problem{status}": {"description": codes, "content": {MEDIA_TYPE: {"schema": _ref("Problem")}}}
        for status, codes in (_PROBLEMS | _PROBLEMS_OF_A_CHANGE).items()
    }
    for path in result["paths"].values():
        for method, operation in path.items():
            _add_problems(operation, is_a_change=method != "get")
            _add_examples(operation)
    result["webhooks"] = {type_of(kind): _webhook(kind) for kind in KINDS}
    return result


def _engine_schemas() -> dict[str, Any]:
    """The schemas of all cases and of the report, with `Engine` before each name."""
    models: list[type[BaseModel]] = [*(engine_of(kind).case_model for kind in STUDIES), Report]
    _roots, engine = models_json_schema(
        [(model, "validation") for model in models],
        ref_template=engine_ref("{model}")["$ref"],
    )
    engine["$defs"]["Report"]["properties"]["kind"]["enum"] = list(STUDIES)
    return {f"Engine{name}": schema for name, schema in engine["$defs"].items()}


def _add_problems(operation: dict[str, Any], *, is_a_change: bool) -> None:
    for status in _PROBLEMS | (_PROBLEMS_OF_A_CHANGE if is_a_change else {}):
        operation["responses"][status] = {"$ref": f"#/components/responses/Problem{status}"}
    takes_cursor = any(each["name"] == "cursor" for each in operation.get("parameters", ()))
    if not takes_cursor:
        del operation["responses"]["410"]


def _add_examples(operation: dict[str, Any]) -> None:
    for name, body in EXAMPLES.get(operation["operationId"], {}).items():
        content = operation["requestBody"]["content"]["application/json"]
        content.setdefault("examples", {})[name] = {"value": body}


def _ref(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def _object(optional: dict[str, Any] | None = None, /, **required: Any) -> dict[str, Any]:
    return {"type": "object", "required": list(required), "properties": required | (optional or {})}


def _list(items: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": items}


def _own_schemas() -> dict[str, Any]:
    """The schemas of what no serializer describes."""
    places = {"pointer": {**_TEXT, "description": "Into the body (RFC 6901)."}, "parameter": _TEXT}
    figures = dict.fromkeys(("value", "limit", "frequency_hz"), _NUMBER)
    texts = dict.fromkeys(("id", "status", "clause", "unit", "title", "message"), _TEXT)
    facts = dict.fromkeys(("kind", "verdict", "message", "rulebook", "edition", "engine_version"), _TEXT)
    cases = [*case_refs(), _ref("ApplicantsCase")]
    return {
        "Problem": _object(
            **dict.fromkeys(("type", "title", "code", "detail"), _TEXT),
            status=_ID,
            errors=_list(_object(places, code=_TEXT, detail=_TEXT)),
        ),
        "Study": _object(
            case={"anyOf": cases},
            report={"anyOf": [engine_ref("Report"), _ref("ApplicantsReport"), {"type": "null"}]},
        ),
        "ApplicantsCase": _object(
            {"rulebook": _TEXT, "installation": engine_ref("Installation")}, kind=_TEXT
        ),
        "ApplicantsReport": _object(
            {"cause": _TEXT, "gist": _TEXT},
            format=_ID,
            **facts,
            findings=_list(_object(figures, **texts, bound={"type": "boolean"}, conditions=_list(_TEXT))),
            assumptions=_list(_TEXT),
            remedies=_list(
                _object({"order": _TEXT}, kind=_TEXT, summary=_TEXT, verdict=_TEXT, case={"anyOf": cases})
            ),
        ),
        "Webhook": _object(
            type=_TEXT,
            timestamp={**_TEXT, "format": "date-time"},
            data=_object(
                {
                    **dict.fromkeys(("revision", "assessment", "letter", "attachment"), _ID),
                    **dict.fromkeys(("verdict", "outcome", "commissioned_on"), _TEXT),
                    **dict.fromkeys(("valid_until", "due_on"), _TEXT_OR_NULL),
                    "changed_plant": _ID_OR_NULL,
                    "step": {"enum": ["writing", "mailing"], "description": "Where a letter is held up."},
                    "holds": {"type": "boolean"},
                },
                event=_ID,
                application=_ID,
                reference=_TEXT,
                external_id=_TEXT_OR_NULL,
            ),
        ),
        "CustomerWebhook": _object(
            type=_TEXT,
            timestamp={**_TEXT, "format": "date-time"},
            data=_object(
                event=_ID,
                customer=_ID,
                external_id=_TEXT_OR_NULL,
                installation=_ID_OR_NULL,
                fields=_list(_TEXT),
            ),
        ),
    }


def _webhook(kind: Event.Kind) -> dict[str, Any]:
    payload = "CustomerWebhook" if kind == Event.Kind.CUSTOMER_CHANGED else "Webhook"
    responses = {
        "2XX": {"description": "Received. The message is signed to the Standard Webhooks scheme."},
        "410": {"description": "Switches the target off."},
        "default": {"description": "It is tried again for three days, and not before `Retry-After`."},
    }
    body = {"content": {"application/json": {"schema": _ref(payload)}}}
    return {"post": {"summary": str(kind.label), "requestBody": body, "responses": responses}}
