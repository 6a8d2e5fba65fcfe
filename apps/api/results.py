"""Assessments, letters, attachments, and cases on their own."""

from typing import Any

from django.db.models import Q, QuerySet
from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import User
from apps.api import output
from apps.api.contents import Faults, checked_case
from apps.api.fields import case_refs
from apps.api.listing import AnyOf, ListQuery, id_filter
from apps.api.models import LoneCalculation, Scope
from apps.api.problems import ProblemError, invalid
from apps.api.resources import ListedResource, Resource
from apps.applications.attachments import download
from apps.applications.models import Attachment
from apps.applications.selectors import applications_for, attachments_for
from apps.assessments.models import Assessment, ChangedPlant
from apps.assessments.selectors import DOCUMENTS
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.letters.models import Letter
from apps.letters.selectors import letters_for
from apps.letters.views import letter_file

_MOST_WAITING = 50


# A resource whose rows are jobs, so that a program asks until one is done.
class Polled(Resource):
    def retrieve(self, request: Request, pk: str) -> Response:
        """While `state` is queued or running, ask again after the seconds in `Retry-After`."""
        job = self.found()
        response = self.tagged(job)
        if job.pending:
            response["Retry-After"] = "1"
        elif job.state == Assessment.HELD:
            response["Retry-After"] = "3600"  # it waits for a person
        return response

    def accepted(self, job: Job) -> Response:
        """The answer for a job that was queued just now."""
        return Response(self.shown(job), 202, headers={"Location": self.address(job), "Retry-After": "1"})


class AssessmentQuery(ListQuery):
    columns = {"application_id": "revision__application"}

    application_id = id_filter()
    state = AnyOf(Job.State.values)

    def condition_of(self, name: str, value: Any, user: User) -> Q:
        if name == "state" and Job.State.QUEUED in value:  # a held one is shown as queued
            value = [*value, Assessment.HELD]
        return super().condition_of(name, value, user)


class Assessments(Polled):
    """The exact case and its report. A company's token gets both without the operator's grid data."""

    serializer_class = output.Assessment
    query = AssessmentQuery

    def rows(self) -> QuerySet[Assessment]:
        visible = Assessment.objects.filter(
            revision__application__in=applications_for(self.user).values("pk")
        )
        return visible.select_related("revision").defer("revision__parts")

    @extend_schema(responses=output.AssessmentBrief(many=True))
    def list(self, request: Request) -> Response:
        return self.listed(self.rows().defer(*DOCUMENTS), output.AssessmentBrief, self.query)


class ChangedPlants(Polled):
    """A plant with remedies carried out, as assessed. A company sees those that a letter requires."""

    serializer_class = output.ChangedPlant

    def rows(self) -> QuerySet[ChangedPlant]:
        plants = ChangedPlant.objects.select_related("assessment__revision")
        if self.user.is_engineer:
            return plants
        return plants.filter(pk__in=letters_for(self.user).values("decision__changed_plant"))


class Calculations(Polled):
    """A case on its own, with its own grid data. It is kept for 30 days."""

    serializer_class = output.CalculationOutput
    scopes = dict.fromkeys(("create", "retrieve"), Scope.CALCULATE)

    def rows(self) -> QuerySet[LoneCalculation]:
        return LoneCalculation.objects.filter(created_by=self.user)

    @extend_schema(
        request={"application/json": {"oneOf": case_refs()}},
        responses={202: output.CalculationOutput},
    )
    def create(self, request: Request) -> Response:
        """Queues it. Poll the address in `Location`."""
        faults = Faults()
        case = checked_case(request.data, faults)
        if "network" in case.get("grid", {}):
            faults.append(
                (("grid", "network"), "forbidden", "A stored network is used through an application.")
            )
        if faults:
            raise invalid(faults)
        if self.rows().filter(due_at__isnull=False).count() >= _MOST_WAITING:
            detail = f"{_MOST_WAITING} of your cases are still waiting."
            raise ProblemError(429, "throttled", detail, headers={"Retry-After": "5"})
        calculation = LoneCalculation(created_by=self.user, cases={case["kind"]: case})
        job = jobs.enqueue(calculation, now=timezone.now())
        return self.accepted(job)


class LetterQuery(ListQuery):
    columns = {"application_id": "decision__application"}

    application_id = id_filter()


class Letters(ListedResource):
    """Those that have been issued. A letter never changes; only its `standing` does."""

    serializer_class = output.LetterOutput
    query = LetterQuery

    def rows(self) -> QuerySet[Letter]:
        return letters_for(self.user).prefetch_related("decision__changed_plant__assessment")

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        return letter_file(self.found())


class Attachments(Resource):
    """Add and list them at their application."""

    serializer_class = output.AttachmentOutput

    def rows(self) -> QuerySet[Attachment]:
        return attachments_for(self.user).filter(draft=None)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def content(self, request: Request, pk: str) -> FileResponse:
        return download(self.found())
