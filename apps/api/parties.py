"""Customers and their installations."""

from typing import Any, ClassVar

from django.db.models import QuerySet
from django.utils import timezone
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import User
from apps.api import inputs, output, repeats
from apps.api.base import check_unchanged
from apps.api.echo import without_own_key
from apps.api.fields import Strict
from apps.api.keys import external_id_of, key_filter, set_external_id
from apps.api.listing import KeyedQuery, Moment, id_filter
from apps.api.problems import ProblemError
from apps.api.resources import BY_KEY, ListedResource, row_named_in
from apps.customers.models import Customer
from apps.customers.selectors import customers_for
from apps.customers.services import hold_records
from apps.installations.models import Installation
from apps.installations.selectors import installations_for
from apps.reviews.corrections import correct, lock_applications_on


def store_record(row: Customer | Installation, values: dict[str, Any], user: User) -> None:
    """Add a customer or site with a body's values, or correct it. The caller has called `hold_records`."""
    fields = {name: value for name, value in values.items() if name not in ("external_id", "customer_id")}
    if isinstance(row, Installation) and "customer_id" in values:
        owner = row_named_in(customers_for(user), values, "customer_id")
        if row.pk and row.customer_id != owner.pk:
            raise ProblemError(409, "other_customer", "This installation belongs to another customer.")
        row.customer = owner
    customer = row if isinstance(row, Customer) else row.customer
    if customer.erased_at:
        raise ProblemError(409, "erased", "This customer's data has been erased.")
    if row.pk:
        correct(row, fields, user=user, now=timezone.now())
    else:
        vars(row).update(fields)
        row.save()
    if "external_id" in values:
        _store_key(row, values["external_id"], user)


def _store_key(row: Customer | Installation, external_id: str | None, user: User) -> None:
    """Store the row's key. That is its own side's affair, so it is no correction, and nobody is told."""
    if external_id != external_id_of(row, user):
        set_external_id(row, user, external_id)
        row.save(update_fields=list(key_filter(user, external_id)))


# The routes that customers and sites share.
class Party(ListedResource):
    body: ClassVar[type[Strict]]  # what a PUT takes
    keyed_body: ClassVar[type[Strict]]  # what a POST takes
    changes: ClassVar[type[Strict]]  # what a PATCH takes

    def blank(self) -> Any:
        """A new row that is not saved yet."""
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        hold_records(self.user)
        row = self.blank()
        store_record(row, self.keyed_body.read(request.data), self.user)
        return self.answer(row, is_new=True)

    def partial_update(self, request: Request, pk: str) -> Response:
        """An undecided application on it gets a new revision. A decided one stays as it was decided."""
        hold_records(self.user)
        row = self._locked(self.found())
        check_unchanged(request, lambda: self.shown(row))
        body = self.writable(request.data, self.changes, row)
        store_record(row, self.changes.read(body, partial=True), self.user)
        return self.answer(row)

    @action(detail=False, url_path=BY_KEY, url_name="external")
    def look_up(self, request: Request, external_id: str) -> Response:
        return self.tagged(self.keyed(external_id))

    @look_up.mapping.put
    def upsert(self, request: Request, external_id: str) -> Response:
        """A body from GET may come back. A repeat of the last PUT changes nothing without If-Match."""
        hold_records(self.user)
        known = self._locked(self.keyed(external_id))
        check_unchanged(request, known and (lambda: self.shown(known)))
        if known and repeats.is_repeat(request, known, self.user):
            return self.repeated(known)
        body = self.writable(without_own_key(request.data, external_id), self.body, known)
        values = self.body.read(body) | {"external_id": external_id}
        if known is None:
            row = self.blank()
            store_record(row, values, self.user)
            repeats.remember(request, row, self.user)
            return self.answer(row, is_new=True)
        with repeats.carrying_out(request, known, self.user):
            store_record(known, values, self.user)
        return self.answer(known)

    def _locked(self, row: Any) -> Any:
        """Lock the row's applications and then the row, and return it as stored now. None stays None."""
        if row is None:
            return None
        lock_applications_on(row)
        return type(row).objects.select_for_update(no_key=True).get(pk=row.pk)


class PartyQuery(KeyedQuery):
    columns = {"changed_since": "changed_at__gte"}

    changed_since = Moment(required=False, help_text="Added or changed. To miss nothing, follow the events.")


class Customers(Party):
    """Whose installation it is. A company's token sees those that its company has entered."""

    serializer_class = output.Customer
    query = PartyQuery
    body = inputs.CustomerInput
    keyed_body = inputs.KeyedCustomerInput
    changes = inputs.KeyedCustomerInput

    def rows(self) -> QuerySet[Customer]:
        return customers_for(self.user)

    def blank(self) -> Customer:
        return Customer(company=self.user.company)


class InstallationQuery(PartyQuery):
    customer_id = id_filter()


class Installations(Party):
    """A customer's site. Its equipment is in the revisions of its applications."""

    serializer_class = output.Installation
    query = InstallationQuery
    body = inputs.SiteInput
    keyed_body = inputs.KeyedSiteInput
    changes = inputs.KeyedAddressInput

    def rows(self) -> QuerySet[Installation]:
        return installations_for(self.user)

    def blank(self) -> Installation:
        return Installation()
