"""Uploading a supply area's network, and putting it to use. No company's token reaches these routes."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_serializer
from pydantic import ValidationError
from rest_framework import parsers
from rest_framework import serializers as s
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.base import check_unchanged
from apps.api.contents import Faults, checked_case
from apps.api.fields import GREATEST_ID, Strict, Text, document, engine_ref
from apps.api.listing import ListQuery, id_filter
from apps.api.models import Scope
from apps.api.output import Output
from apps.api.problems import ProblemError, invalid
from apps.api.resources import row_named_in
from apps.api.results import Polled
from apps.core.language import say_for_programs
from apps.grid.models import SupplyArea
from apps.grid.services import lock_area
from apps.jobs.models import Job
from apps.networks import services
from apps.networks.models import NetworkVersion
from apps.networks.selectors import VERSIONS
from engine import CaseError
from engine.case.face import Operation, faults_of
from engine.readers.face import MAX_FILE_BYTES
from engine.wording import Phrase

_ROOM_FOR_THE_FORM_BYTES = 100_000
_SENTENCES = {"type": "array", "items": {"type": "string"}}


class NetworkInput(Strict):
    # The fields of a multipart form are text, so this one takes digits.
    supply_area_id = s.IntegerField(min_value=1, max_value=GREATEST_ID)
    file = s.FileField(max_length=255, help_text="A pandapower export, or XLSX or CSV; up to 50 MB.")

    def validate_file(self, file: Any) -> Any:
        if file.size > MAX_FILE_BYTES:
            raise s.ValidationError("The file is larger than 50 MB.")
        return file


class OperationInput(Strict):
    """How the network is run. What is left out stays as the supply area has it."""

    transmitter_bus = Text(80, required=False, help_text="Its id in the file. Needed the first time.")
    injection = document({"type": "string", "enum": ["parallel", "series"]}, required=False)
    light_load_pct = document({"type": "number", "minimum": 0, "maximum": 100}, required=False)
    states = document(
        {"type": "array", "items": engine_ref("SwitchingState")},
        required=False,
        help_text="Abnormal switching states. They name elements as `line 12` or `switch 7`.",
    )


class NetworkBrief(Output):
    supply_area_id = s.IntegerField(source="area_id")
    number = s.IntegerField(help_text="Counts the area's uploads.")
    file_name = s.CharField()
    state = s.ChoiceField(Job.State.values)
    error = s.CharField(help_text="Why the file was refused, or empty.")
    created_at = s.DateTimeField()
    finished_at = s.DateTimeField(allow_null=True)
    in_use = s.SerializerMethodField()
    operation = s.SerializerMethodField(help_text="How it is run. Null unless it is in use.")

    def get_in_use(self, row: NetworkVersion) -> bool:
        return (row.area.network or {}).get("version") == str(row.pk)

    def get_operation(self, row: NetworkVersion) -> dict[str, Any] | None:
        return _operation_in(row.area) if self.get_in_use(row) else None


@extend_schema_serializer(component_name="Network")
class NetworkOutput(NetworkBrief):
    report = s.SerializerMethodField(help_text="Null until it is read. No case passes while it has `doubts`.")

    @extend_schema_field(
        {
            "type": ["object", "null"],
            "properties": {
                "read": {"type": "object", "additionalProperties": {"type": "integer"}},
                **dict.fromkeys(("assumed", "left_out", "doubts", "faults"), _SENTENCES),
                "mains": {
                    "type": ["object", "null"],
                    "description": "What holds at 50 Hz alone. No voltage passes while it has `doubts`.",
                    "properties": dict.fromkeys(("assumed", "doubts"), _SENTENCES),
                },
            },
        }
    )
    def get_report(self, row: NetworkVersion) -> dict[str, Any] | None:
        if row.pending:
            return None
        notes = _said(row.notes)
        return {"read": (row.report or {}).get("read", {}), **notes, "mains": _said(row.mains_notes) or None}


class NetworkQuery(ListQuery):
    columns = {"supply_area_id": "area"}

    supply_area_id = id_filter()


class Networks(Polled):
    """The versions of each supply area's network. Only the operator's tokens reach them."""

    serializer_class = NetworkOutput
    query = NetworkQuery
    scopes = {"use": Scope.DECIDE}
    engineers_only = ("list", "create", "retrieve", "use")
    most_bytes = {"create": MAX_FILE_BYTES + _ROOM_FOR_THE_FORM_BYTES}

    def get_parsers(self) -> list[Any]:
        """A file is uploaded as a multipart form. The routes of one version take JSON."""
        return super().get_parsers() if self.detail else [parsers.MultiPartParser()]

    def rows(self) -> QuerySet[NetworkVersion]:
        return VERSIONS.all()

    @extend_schema(responses=NetworkBrief(many=True))
    def list(self, request: Request) -> Response:
        return self.listed(self.rows().defer("report", "faults"), NetworkBrief, self.query)

    @extend_schema(request=NetworkInput, responses={202: NetworkOutput})
    def create(self, request: Request) -> Response:
        """Queues the file to be read. Poll the address in `Location`. No assessment uses it before `use/`."""
        values = NetworkInput.read(request.data)
        area = row_named_in(SupplyArea.objects.all(), values, "supply_area_id")
        file = values["file"]
        version = services.queue_version(
            area, file_name=file.name, content=file.read(), user=self.user, now=timezone.now()
        )
        return self.accepted(version)

    @extend_schema(request=OperationInput)
    @action(detail=True, methods=["post"])
    def use(self, request: Request, pk: str) -> Response:
        """The assessments at the area's attached points become stale. An earlier version can be used too."""
        area = lock_area(self.found().area_id)
        version = self.found()  # read again, since its area may have changed before the lock
        check_unchanged(request, lambda: self.shown(version))
        _check_is_read(version)
        given = _operation_in(area) | OperationInput.read(request.data)
        faults = Faults()
        operation = checked_case(given, faults, parse=_parse_operation)
        if faults:
            raise invalid(faults)
        try:
            services.use_version(version, operation, now=timezone.now())
        except CaseError as error:
            # The engine places these faults under `grid.network` of a case.
            raise invalid(
                [(each.path[2:], "invalid", say_for_programs(each.wording)) for each in error.faults]
            ) from None
        return self.answer(version)


def _said(notes: dict[str, list[Phrase]]) -> dict[str, list[str]]:
    return {name: [say_for_programs(each) for each in phrases] for name, phrases in notes.items()}


def _parse_operation(document: dict[str, Any]) -> Operation:
    try:
        return Operation.model_validate(document)
    except ValidationError as error:
        raise CaseError(faults_of(error)) from None


def _operation_in(area: SupplyArea) -> dict[str, Any]:
    """How the area's network is run, without the version that is in use."""
    return {name: value for name, value in (area.network or {}).items() if name != "version"}


def _check_is_read(version: NetworkVersion) -> None:
    """Raise a problem unless a network has been read from the version's file."""
    if version.pending:
        raise ProblemError(409, "calculating", "The file is still being read. Send this again in a moment.")
    if version.state == Job.State.FAILED:
        raise ProblemError(409, "file_refused", "The file was refused. Correct it, and upload it again.")
