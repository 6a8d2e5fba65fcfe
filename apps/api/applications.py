"""Applications, and the actions of the state machine."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import parsers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Company, Role, User
from apps.accounts.selectors import active
from apps.api import inputs, output
from apps.api.base import check_unchanged
from apps.api.commissioning import ClosingInput, Measurement, MeasurementInput, Requirements
from apps.api.contents import content_in, installation_in
from apps.api.fields import Strict, Text
from apps.api.keys import key_filter, set_external_id
from apps.api.listing import AnyOf, KeyedQuery, ListQuery, Moment, id_filter
from apps.api.models import Scope
from apps.api.parties import named
from apps.api.problems import ProblemError, invalid
from apps.api.resources import BY_KEY, ListedResource
from apps.applications import correspondence
from apps.applications.attachments import CheckedFile, attach
from apps.applications.models import Application, Status
from apps.applications.selectors import applications_for, events_for, latest_revision, matching
from apps.applications.services import Content, lock_applicant, search_text, with_limits_of
from apps.applications.workflow import begin, lock, move
from apps.assessments import commissioning, decisions
from apps.assessments.models import Assessment, Outcome
from apps.assessments.models import Measurement as MeasurementRow
from apps.assessments.selectors import standing_approval
from apps.assessments.services import assess_again, revise
from apps.core.language import language
from apps.customers.services import hold_records
from apps.reviews import services


class ApplicationQuery(KeyedQuery):
    columns = {
        "customer_id": "installation__customer",
        "connection_point_id": "point",
        "supply_area_id": "point__area",
        "changed_since": "changed_at__gte",
    }

    status = AnyOf(Status.values)
    verdict = AnyOf(output.VERDICTS)
    reference = Text(64, required=False)
    search = Text(required=False, help_text="Words in the reference, the customer's name or the site.")
    changed_since = Moment(required=False, help_text="To miss nothing, follow the events instead.")
    company_id = id_filter()
    customer_id = id_filter()
    installation_id = id_filter()
    connection_point_id = id_filter()
    supply_area_id = id_filter()

    def condition_of(self, name: str, value: Any, user: User) -> Q:
        return matching(value) if name == "search" else super().condition_of(name, value, user)


def _step(
    name: str, body: type[Strict], service: Callable[..., object], description: str, path: str = ""
) -> Any:
    def step(self: "Applications", request: Request, pk: str) -> Response:
        application = self.unchanged(self.found())
        service(application, **body.read(request.data), user=self.user, now=timezone.now())
        return self.answer(application)

    step.__name__, step.__doc__ = name, description
    path = path or name.replace("_", "-")
    routed = action(detail=True, methods=["post"], url_path=path, url_name=path)(step)
    return extend_schema(request=None if body is inputs.NoInput else body)(routed)


@extend_schema_view(
    create=extend_schema(request=inputs.KeyedApplicationInput, responses={201: output.ApplicationOutput}),
    partial_update=extend_schema(request=inputs.ApplicationChange),
)
class Applications(ListedResource):
    """A request to connect an installation, to have induced voltages studied, or both."""

    serializer_class, query = output.ApplicationOutput, ApplicationQuery
    scopes = dict.fromkeys(
        (
            "assess",
            "request_information",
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
        latest = Assessment.objects.filter(revision__application=OuterRef("pk")).order_by("-pk").values("pk")
        rows = applications_for(self.user).select_related(None).select_related("installation__customer")
        return rows.annotate(assessment_id=Subquery(latest[:1]))

    def unchanged(self, application: Application) -> Application:
        locked = lock(application)
        check_unchanged(self.request, lambda: self.shown(self.rows().get(pk=locked.pk)))
        return locked

    def create(self, request: Request) -> Response:
        """Submits it, with its customer and installation if they are new. The assessment follows."""
        values = inputs.KeyedApplicationInput.read(request.data)
        hold_records(self.user)
        return self._open(values, values.get("external_id"))

    def partial_update(self, request: Request, pk: str) -> Response:
        hold_records(self.user)
        application = self.unchanged(self.found())
        self._change(application, inputs.ApplicationChange.read(request.data))
        return self.answer(application)

    @action(detail=False, url_path=BY_KEY, url_name="external")
    def look_up(self, request: Request, external_id: str) -> Response:
        return self.tagged(self.keyed(external_id))

    @extend_schema(request=inputs.ApplicationInput)
    @look_up.mapping.put
    def upsert(self, request: Request, external_id: str) -> Response:
        """Submits it if the key is new, and otherwise a new revision if anything differs."""
        values = inputs.ApplicationInput.read(request.data)
        hold_records(self.user)
        if (application := self.keyed(external_id)) is None:
            check_unchanged(request, None)
            return self._open(values, external_id)
        application = self.unchanged(application)
        if values.get("company_id", application.company_id) != application.company_id:
            raise invalid([(("company_id",), "invalid", "An application stays with its company.")])
        current = Content.of(latest_revision(application))
        start = replace(current, installation=installation_in(values, self.user))
        content = content_in({"description": None, "interference": None, **values}, start, self.user)
        if self.user.is_installer:
            content = replace(
                content, interference=with_limits_of(current.interference, content.interference)
            )
        if content != current:
            revise(application, user=self.user, now=timezone.now(), **vars(content))
        self._change(lock(application), {name: values[name] for name in values.keys() & {"language"}})
        return self.answer(application)

    @extend_schema(request=inputs.RevisionInput)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """Submits a new revision. From an installer, that answers an open request for information."""
        application, values = self.unchanged(self.found()), inputs.RevisionInput.read(request.data)
        content = content_in(values, Content.of(latest_revision(application)), self.user)
        if not revise(
            application, text=values.get("text", ""), user=self.user, now=timezone.now(), **vars(content)
        ):
            raise ProblemError(409, "unchanged", "Nothing differs from the latest revision.")
        return self.answer(application)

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
    send_back = _step("send_back", inputs.TextInput, decisions.send_back, "Refuses the second signature.")
    revoke = _step(
        "revoke",
        inputs.RevocationInput,
        partial(services.decide, outcome=Outcome.REVOKED),
        "By a new letter.",
    )
    reopen = _step(
        "reopen", inputs.TextInput, correspondence.reopen, "The next decision supersedes the last."
    )

    note = _step(
        "note", inputs.TextInput, correspondence.add_note, "It is an internal entry of the timeline."
    )
    close = _step("close", ClosingInput, commissioning.close, "The plant is in service under its approval.")

    @extend_schema(request=inputs.AssignmentInput)
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, pk: str) -> Response:
        """An engineer who is newly assigned gets a mail."""
        application = self.unchanged(self.found())
        values = inputs.AssignmentInput.read(request.data)
        if "due_on" in values and not application.is_open:
            raise invalid([(("due_on",), "invalid", "Only an undecided application has a due date.")])
        assignee = application.assignee
        if values.get("assignee_id", application.assignee_id) != application.assignee_id:
            assignee = values["assignee_id"] and named(active(Role.ENGINEER), values, "assignee_id")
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
        application = self.unchanged(self.found())
        values = MeasurementInput.read(request.data)
        commissioning.record_measurement(application, **values, user=self.user, now=timezone.now())
        stored = MeasurementRow.objects.filter(decision__application=application).latest("pk")
        return Response(self.shown(stored, Measurement), 201)

    @extend_schema(parameters=[ListQuery], responses=output.Revision(many=True))
    @action(detail=True)
    def revisions(self, request: Request, pk: str) -> Response:
        return self.listed(self.found().revisions.all(), output.Revision)

    @extend_schema(parameters=[ListQuery], responses=output.EventOutput(many=True))
    @action(detail=True)
    def timeline(self, request: Request, pk: str) -> Response:
        events = events_for(self.user).filter(application=self.found()).select_related("user")
        return self.listed(events, output.EventOutput)

    @extend_schema(parameters=[ListQuery], responses=output.Attachment(many=True))
    @action(detail=True, parser_classes=[parsers.MultiPartParser])
    def attachments(self, request: Request, pk: str) -> Response:
        return self.listed(self.found().attachments.defer("content"), output.Attachment)

    @extend_schema(request=inputs.FileInput, responses={201: output.Attachment})
    @attachments.mapping.post
    def attach(self, request: Request, pk: str) -> Response:
        application, upload = self.unchanged(self.found()), inputs.FileInput.read(request.data)["file"]
        try:
            file = CheckedFile.of(upload)
        except ValidationError as error:
            raise invalid([(("file",), "invalid", error.messages[0])]) from None
        return Response(
            self.shown(attach(application, file, user=self.user, now=timezone.now()), output.Attachment), 201
        )

    def _open(self, values: dict[str, Any], external_id: str | None) -> Response:
        user, company = self.user, lock_applicant(self.user)
        if "company_id" in values:
            allowed = Company.objects.filter(Q(pk=company.pk) if company else Q(), admitted=True)
            company = named(allowed, values, "company_id")
        set_external_id(Application(), user, external_id)
        application = services.open_case(
            content_in(values, Content(installation_in(values, user), None, None, None), user),
            key=secrets.token_hex(32),
            company=company,
            language=values.get("language", language()),
            user=user,
            now=timezone.now(),
            **key_filter(user, external_id),
        )
        return self.answer(application, is_new=True)

    def _change(self, application: Application, values: dict[str, Any]) -> None:
        before = (application.language, application.operator_key, application.company_key)
        application.language = values.get("language", application.language)
        if "external_id" in values:
            set_external_id(application, self.user, values["external_id"])
        if before != (application.language, application.operator_key, application.company_key):
            begin(application, "relabel", user=self.user, version=None)
            application.search_text = search_text(application)
            move(application, application.status, now=timezone.now())
