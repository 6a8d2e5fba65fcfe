"""Listing, submitting and revising applications."""

import secrets
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import DateTimeField

from apps.accounts.models import Company, User
from apps.api import inputs, output, repeats
from apps.api.application_output import ApplicationBrief, ApplicationOutput
from apps.api.application_steps import ApplicationSteps
from apps.api.base import check_unchanged
from apps.api.contents import content_in
from apps.api.echo import without_own_key
from apps.api.fields import Strict, Text
from apps.api.keys import key_filter, set_external_id
from apps.api.listing import AnyOf, KeyedQuery, Moment, Pages, id_filter
from apps.api.naming import Renaming, store_site_named_in
from apps.api.problems import ProblemError, invalid
from apps.api.reach import with_known_ids
from apps.api.resources import BY_KEY, row_named_in
from apps.applications.models import Application, Status
from apps.applications.parties import parties_of
from apps.applications.selectors import Reader, matching
from apps.applications.services import Content, lock_applicant, search_text
from apps.applications.workflow import begin, lock, move
from apps.assessments.services import revise, with_known_point
from apps.case_forms.paths import value_at
from apps.core.language import language
from apps.customers.services import hold_records
from apps.reviews import services
from apps.reviews.corrections import correct, lock_applications_on
from apps.studies.lookup import all_parts
from apps.studies.parts import PLANT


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
        if name == "search":
            return matching(value, user)
        condition = super().condition_of(name, value, user)
        return condition & with_known_ids(user) if name in ("customer_id", "installation_id") else condition


class Applications(ApplicationSteps):
    """A request for one or more studies. With `description`, it asks to connect an installation."""

    query = ApplicationQuery

    @extend_schema(responses=ApplicationBrief(many=True))
    def list(self, request: Request) -> Response:
        """The entries lack the documents for the studies, such as `description`, which can be large."""
        asked = self.query.of(request)
        pages = Pages()
        ids = pages.places(
            Reader.of(self.user).applications().filter(asked.condition(self.user)), asked, request
        )
        return pages.get_paginated_response(self.shown(self.rows_with(ids), ApplicationBrief, many=True))

    @extend_schema(request=inputs.KeyedApplicationInput, responses={201: ApplicationOutput})
    def create(self, request: Request) -> Response:
        """Submits it, with its customer and installation if they are new. The assessment follows."""
        values = inputs.KeyedApplicationInput.read(request.data)
        hold_records(self.user)
        return self._open(values, values.get("external_id"))

    @extend_schema(request=inputs.ApplicationChange)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Correct its customer or site at their own routes, or with a PUT."""
        hold_records(self.user)
        application = self.lock_unchanged(self.found())
        values = self._read(request.data, inputs.ApplicationChange, application)
        current = Content.current(application)
        _check_point_is_used(values, current)
        content = content_in(values, current, self.user)
        if "id" in request.data:
            _check_limits_came_back(values, content)
        self._revise(application, content)
        self._relabel(lock(application), values)
        return self.answer(application)

    @action(detail=False, url_path=BY_KEY, url_name="external")
    def look_up(self, request: Request, external_id: str) -> Response:
        return self.tagged(self.keyed(external_id))

    @extend_schema(request=inputs.ApplicationInput)
    @look_up.mapping.put
    def upsert(self, request: Request, external_id: str) -> Response:
        """Submits it if the key is new, and otherwise a new revision if anything differs.

        A body from GET may come back. A repeat of the last PUT changes nothing without If-Match.
        """
        hold_records(self.user)
        body = without_own_key(request.data, external_id)
        application = self.keyed(external_id)
        if application is not None:
            return self._put_over(application, body)
        values = self._read(body, inputs.ApplicationInput, None)
        check_unchanged(request, None)
        return self._open(values, external_id)

    @extend_schema(request=inputs.RevisionInput)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """From an installer, a revision answers an open request for information."""
        application = self.lock_unchanged(self.found())
        values = inputs.RevisionInput.read(request.data)
        content = content_in(values, Content.current(application), self.user)
        if not revise(application, content, text=values.get("text", ""), user=self.user, now=timezone.now()):
            raise ProblemError(409, "unchanged", "Nothing differs from the latest revision.")
        return self.answer(application)

    def _put_over(self, application: Application, body: Any) -> Response:
        """Carry out a PUT to a stored application, unless it only repeats an earlier one."""
        request = self.request
        lock_applications_on(application.installation.customer)
        application = self.lock_unchanged(application)
        if repeats.is_repeat(request, application, self.user):
            return self.repeated(application)
        values = self._read(body, inputs.ApplicationInput, application)
        if values.get("company_id", application.company_id) != application.company_id:
            raise invalid([(("company_id",), "invalid", "An application stays with its company.")])
        content = self._technical_content(body, values, application)
        if repeats.repeats_a_revision(request, application, content, self.user):
            repeats.remember(request, application, self.user)
            return self.repeated(application)
        echoed = {name for name in ("customer", "installation") if "id" in body.get(name, ())}
        with repeats.carrying_out(request, application, self.user):
            self._replace(application, content, values, Renaming(application, self.user, echoed))
            self._relabel(lock(application), values)
        return self.answer(application)

    def _read(self, body: Any, taken: type[Strict], application: Application | None) -> dict[str, Any]:
        """The checked values of a body, which may have come from a GET of the application."""
        row: Any = application and self.rows().get(pk=application.pk)
        if row and isinstance(body, dict) and _was_read_while_assessed(body, row):
            body = {name: value for name, value in body.items() if name not in ("verdict", "changed_at")}
        return taken.read(self.writable(body, taken, row))

    def _technical_content(self, body: Any, values: dict[str, Any], application: Application) -> Content:
        """The point and the parts that a PUT asks for.

        A PUT drops the part that it leaves out. An entry of the list lacks them all, so a body from GET keeps
        them.
        """
        current = Content.current(application)
        if "id" not in body:
            return content_in(dict.fromkeys(all_parts()) | values, current, self.user)
        _check_point_is_used(values, current)
        content = content_in(values, current, self.user)
        _check_limits_came_back(values, content)
        return content

    def _replace(
        self, application: Application, content: Content, values: dict[str, Any], renaming: Renaming
    ) -> None:
        """Correct the records and revise the application, in one revision."""
        current = Content.current(application)
        site, parties = renaming.read(values)
        content = with_known_point(replace(content, installation=site), application)
        only_records_change = not renaming.needs_revision and content == current
        # A mere correction must not resubmit a rejected case or answer a request, as a revision would.
        is_passed_on = only_records_change and application.status != Status.SUBMITTED
        revising = None if is_passed_on else application
        for record, corrected in renaming.corrections:
            correct(record, corrected, user=self.user, now=timezone.now(), revising=revising)
        self._revise(lock(application), replace(content, parties=parties))

    def _revise(self, application: Application, content: Content) -> None:
        """Add a revision if the content differs from the latest."""
        if with_known_point(content, application) != Content.current(application):
            revise(application, content, user=self.user, now=timezone.now())

    def _open(self, values: dict[str, Any], external_id: str | None) -> Response:
        """Submit a new application, and store its customer and site."""
        user = self.user
        company = lock_applicant(user)
        # The operator may name any admitted company, and an installer only their own.
        if values.get("company_id") or (company and "company_id" in values):
            allowed = Company.objects.filter(Q(pk=company.pk) if company else Q(), admitted=True)
            company = row_named_in(allowed, values, "company_id")
        set_external_id(Application(), user, external_id)  # only to refuse a key that is taken
        site = store_site_named_in(values, user, company.pk if company else None)
        application = services.open_application(
            content_in(values, Content(site, parties_of(site), point=None, parts={}), user),
            key=secrets.token_hex(32),
            company=company,
            language=values.get("language", language()),
            user=user,
            now=timezone.now(),
            **key_filter(user, external_id),
        )
        repeats.remember(self.request, application, user, is_new=True)
        (stored,) = self.rows_with([application.pk])
        return self.tagged(stored, is_new=True)

    def _relabel(self, application: Application, values: dict[str, Any]) -> None:
        """Store another language or key, if the body has one. That makes no revision."""
        before = (application.language, application.operator_key, application.company_key)
        application.language = values.get("language", application.language)
        if "external_id" in values:
            set_external_id(application, self.user, values["external_id"])
        if before != (application.language, application.operator_key, application.company_key):
            begin(application, "relabel", user=self.user, version=None)
            application.search_text = search_text(application)
            move(application, application.status, now=timezone.now())


def _was_read_while_assessed(body: dict[str, Any], row: Any) -> bool:
    """Whether only the assessment has ended since the body was read, which is no reason to refuse it."""
    same = (body.get("version"), body.get("assessment_id")) == (row.version, row.assessment_id)
    is_older = body.get("changed_at") != DateTimeField().to_representation(row.changed_at)
    return same and is_older and body.get("verdict", "") is None and bool(row.verdict)


def _check_point_is_used(values: dict[str, Any], current: Content) -> None:
    """Raise a problem if the body names another point for an application that describes no plant."""
    is_new_point = values.get("connection_point_id") not in (None, current.point and current.point.pk)
    if is_new_point and values.get(PLANT.name, current.parts.get(PLANT.name)) is None:
        raise invalid([(("connection_point_id",), "invalid", "Only a description has a connection point.")])


def _check_limits_came_back(values: dict[str, Any], content: Content) -> None:
    """Raise a problem if a body from GET lacks a limit of the operator's, which a company cannot lift."""
    lifted = [
        (name, *path)
        for name, kept in content.parts.items()
        if values.get(name)
        for path in all_parts()[name].operators_fields
        if value_at(values[name], path) is None and value_at(kept, path) is not None
    ]
    if lifted:
        raise invalid([(path, "forbidden", "Only the operator lifts this limit.") for path in lifted])
