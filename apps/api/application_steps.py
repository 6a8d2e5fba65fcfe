"""The actions of the state machine, and the lists that belong to an application."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import parsers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Role
from apps.accounts.selectors import active
from apps.api import inputs, output
from apps.api.application_output import ApplicationBrief, ApplicationOutput, Revision
from apps.api.base import check_unchanged
from apps.api.commissioning import ClosingInput, Measurement, MeasurementInput, Requirements
from apps.api.fields import Strict
from apps.api.listing import ListQuery
from apps.api.models import Scope
from apps.api.problems import invalid
from apps.api.resources import ListedResource, row_named_in
from apps.applications import correspondence
from apps.applications.attachments import CheckedFile, attach
from apps.applications.models import Application
from apps.applications.selectors import Reader, events_for, latest_revision
from apps.applications.workflow import lock
from apps.assessments import changed_plants, commissioning, decisions
from apps.assessments.models import ChangedPlant, Outcome
from apps.assessments.models import Measurement as MeasurementRow
from apps.assessments.selectors import latest_assessment_id, standing_approval
from apps.assessments.services import assess_again
from apps.assessments.staleness import stale_among
from apps.core.addresses import absolute_url
from apps.core.prepared import prepared
from apps.reviews import services


def _step(
    name: str, body: type[Strict], service: Callable[..., object], description: str, path: str = ""
) -> Any:
    """An action that posts a body to one service, and answers with the application.

    `description` is published. The route is `path`, or else the name with hyphens.
    """

    def step(self: "ApplicationSteps", request: Request, pk: str) -> Response:
        application = self.lock_unchanged(self.found())
        service(application, **body.read(request.data), user=self.user, now=timezone.now())
        return self.answer(application)

    step.__name__, step.__doc__ = name, description
    path = path or name.replace("_", "-")
    routed = action(detail=True, methods=["post"], url_path=path, url_name=path)(step)
    return extend_schema(request=None if body is inputs.NoInput else body)(routed)


def _rows_for(reader: Reader) -> QuerySet[Application]:
    chosen = ChangedPlant.objects.filter(assessment=OuterRef("assessment_id"), is_chosen=True)
    return (
        reader.applications()
        .select_related("installation__customer", "assignee")
        .annotate(assessment_id=latest_assessment_id())
        .annotate(changed_plant_id=Subquery(chosen.order_by("-pk").values("pk")[:1]))
    )


@prepared
def _rows_with(ids: list[int], reader: Reader) -> QuerySet[Application]:
    return _rows_for(reader).filter(pk__in=ids).defer("gist", "search_text").order_by("pk")


# The routes below one application. `Applications` adds those that list, submit and revise.
class ApplicationSteps(ListedResource):
    serializer_class = ApplicationOutput
    scopes = dict.fromkeys(
        (
            "assess",
            "request_information",
            "make_condition",
            "drop_condition",
            "decide",
            "countersign",
            "send_back",
            "revoke",
            "reopen",
            "measure",
            "close",
        ),
        Scope.DECIDE,
    )
    engineers_only = ("note", "assign")

    def rows(self) -> QuerySet[Application]:
        """The token's applications, each with its latest `assessment_id` and chosen `changed_plant_id`."""
        return _rows_for(Reader.of(self.user))

    def rows_with(self, ids: list[int]) -> list[Application]:
        """Those of `rows` that have these ids, in their order."""
        return _rows_with(ids, Reader.of(self.user))

    def shown(self, row: Any, serializer: Any = None, many: bool = False) -> Any:
        """The JSON data of a row or of many. An application first gets what its serializer needs besides."""
        if serializer is None:
            row.latest = latest_revision(row)
        if serializer in (None, ApplicationBrief):
            self._note_staleness(row if many else [row])
        return super().shown(row, serializer, many)

    def _note_staleness(self, rows: list[Any]) -> None:
        """Set `stale` on each application. It is worked out only for open ones, and only for engineers."""
        waiting = [each.assessment_id for each in rows if each.is_open] if self.user.is_engineer else []
        stale = stale_among(waiting)
        for each in rows:
            each.stale = each.assessment_id in stale

    def lock_unchanged(self, application: Application) -> Application:
        """Lock the application and return it. Raises a problem if `If-Match` names another state."""
        locked = lock(application)
        check_unchanged(self.request, lambda: self.shown(self.rows().get(pk=locked.pk)))
        return locked

    answer_request = _step(
        "answer_request", inputs.TextInput, correspondence.answer, "Answers a request in words.", "answer"
    )
    withdraw = _step(
        "withdraw", inputs.WithdrawalInput, decisions.withdraw, "For good. An approval ends too."
    )
    message = _step("message", inputs.TextInput, correspondence.send_message, "Writes to the other side.")
    assess = _step(
        "assess", inputs.NoInput, assess_again, "Assesses again, if the grid changed or it failed."
    )
    request_information = _step(
        "request_information", inputs.TextInput, correspondence.request_information, "Pauses the due date."
    )
    decide = _step("decide", inputs.DecisionInput, services.decide, "The letter names the token's engineer.")
    countersign = _step("countersign", inputs.NoInput, services.countersign, "Gives the second signature.")
    send_back = _step("send_back", inputs.TextInput, services.send_back, "Refuses the second signature.")
    revoke = _step(
        "revoke",
        inputs.RevocationInput,
        partial(services.decide, outcome=Outcome.REVOKED),
        "By a new letter.",
    )
    reopen = _step("reopen", inputs.TextInput, services.reopen, "The next decision supersedes the last.")

    note = _step(
        "note", inputs.TextInput, correspondence.add_note, "It is an internal entry of the timeline."
    )
    close = _step("close", ClosingInput, commissioning.close, "The plant is in service under its approval.")

    drop_condition = _step(
        "drop_condition",
        inputs.NoInput,
        changed_plants.drop_condition,
        "No changed plant is chosen after it.",
    )

    @extend_schema(request=inputs.ConditionInput, responses={202: output.ChangedPlant})
    @action(detail=True, methods=["post"], url_path="make-condition")
    def make_condition(self, request: Request, pk: str) -> Response:
        """Queues the changed plant's assessment. Poll `Location`, then decide with `changed_plant_id`."""
        application = self.lock_unchanged(self.found())
        values = inputs.ConditionInput.read(request.data)
        plant = changed_plants.make_condition(application, **values, user=self.user, now=timezone.now())
        plant.refresh_from_db()  # one that had failed is waiting again
        headers = {"Location": absolute_url("api-changed-plant-detail", plant.pk), "Retry-After": "1"}
        return Response(self.shown(plant, output.ChangedPlant), 202, headers=headers)

    @extend_schema(request=inputs.AssignmentInput)
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, pk: str) -> Response:
        """An engineer who is newly assigned gets a mail."""
        application = self.lock_unchanged(self.found())
        values = inputs.AssignmentInput.read(request.data)
        if "due_on" in values and not application.is_open:
            raise invalid([(("due_on",), "invalid", "Only an undecided application has a due date.")])
        assignee = application.assignee
        if values.get("assignee_id", application.assignee_id) != application.assignee_id:
            assignee = values["assignee_id"] and row_named_in(active(Role.ENGINEER), values, "assignee_id")
        correspondence.assign(
            application, assignee=assignee, due_on=values.get("due_on"), user=self.user, now=timezone.now()
        )
        return self.answer(application)

    @extend_schema(responses=Requirements)
    @action(detail=True)
    def requirements(self, request: Request, pk: str) -> Response:
        """Those of the standing approval, each with its latest measurement. Without one there are none."""
        approval = standing_approval(self.found())
        prescribed = commissioning.requirements(approval) if approval else []
        return Response(self.shown({"results": prescribed}, Requirements))

    @extend_schema(parameters=[ListQuery], responses=Measurement(many=True))
    @action(detail=True)
    def measurements(self, request: Request, pk: str) -> Response:
        """Those under an earlier approval are in the timeline."""
        approval = standing_approval(self.found())
        return self.listed(MeasurementRow.objects.filter(decision=approval), Measurement)

    @extend_schema(request=MeasurementInput, responses={201: Measurement})
    @measurements.mapping.post
    def measure(self, request: Request, pk: str) -> Response:
        """The answer says whether the measured value `holds`."""
        application = self.lock_unchanged(self.found())
        values = MeasurementInput.read(request.data)
        commissioning.record_measurement(application, **values, user=self.user, now=timezone.now())
        stored = MeasurementRow.objects.filter(decision__application=application).latest("pk")
        return Response(self.shown(stored, Measurement), 201)

    @extend_schema(parameters=[ListQuery], responses=Revision(many=True))
    @action(detail=True)
    def revisions(self, request: Request, pk: str) -> Response:
        return self.listed(self.found().revisions.select_related("installation__customer"), Revision)

    @extend_schema(parameters=[ListQuery], responses=output.EventOutput(many=True))
    @action(detail=True)
    def timeline(self, request: Request, pk: str) -> Response:
        events = events_for(self.user).filter(application=self.found()).select_related("user")
        return self.listed(events, output.EventOutput)

    @extend_schema(parameters=[ListQuery], responses=output.AttachmentOutput(many=True))
    @action(detail=True, parser_classes=[parsers.MultiPartParser])
    def attachments(self, request: Request, pk: str) -> Response:
        return self.listed(self.found().attachments.defer("content"), output.AttachmentOutput)

    @extend_schema(request=inputs.FileInput, responses={201: output.AttachmentOutput})
    @attachments.mapping.post
    def attach(self, request: Request, pk: str) -> Response:
        application = self.lock_unchanged(self.found())
        upload = inputs.FileInput.read(request.data)["file"]
        try:
            file = CheckedFile.of(upload)
        except ValidationError as error:
            raise invalid([(("file",), "invalid", error.messages[0])]) from None
        attachment = attach(application, file, user=self.user, now=timezone.now())
        return Response(self.shown(attachment, output.AttachmentOutput), 201)
