"""Customers and their installations."""

from typing import Any, ClassVar

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import User
from apps.api import inputs, output
from apps.api.base import check_unchanged
from apps.api.fields import Strict
from apps.api.keys import set_external_id
from apps.api.listing import KeyedQuery, id_filter
from apps.api.problems import ProblemError, invalid
from apps.api.resources import BY_KEY, ListedResource
from apps.applications.services import refresh_search
from apps.customers.models import Customer
from apps.customers.selectors import customers_for
from apps.customers.services import hold_records
from apps.installations.models import Installation
from apps.installations.selectors import installations_for


def store(row: Customer | Installation, values: dict[str, Any], user: User) -> None:
    """Under `hold_records`."""
    values, before = dict(values), {**vars(row)}
    if "external_id" in values:
        set_external_id(row, user, values.pop("external_id"))
    if isinstance(row, Installation) and "customer_id" in values:
        owner = named(customers_for(user), values, "customer_id")
        if row.pk and row.customer_id != values.pop("customer_id"):
            raise ProblemError(409, "other_customer", "This installation belongs to another customer.")
        row.customer = owner
    if (row if isinstance(row, Customer) else row.customer).erased_at:
        raise ProblemError(409, "erased", "This customer's data has been erased.")
    vars(row).update(values)
    if row.pk is None:
        row.save()
    elif changed := [
        each.attname for each in row._meta.fields if before[each.attname] != getattr(row, each.attname)
    ]:
        row.save(update_fields=changed)
        refresh_search(row.installations.all() if isinstance(row, Customer) else [row])


def named(rows: QuerySet[Any], values: dict[str, Any], field: str) -> Any:
    """The row that an id in the body names."""
    row = rows.filter(pk=values[field]).first()
    if row is None:
        raise invalid([((field,), "not_found", "There is none with this id that this token may use.")])
    return row


class Party(ListedResource):
    body: ClassVar[type[Strict]]
    keyed_body: ClassVar[type[Strict]]

    def blank(self) -> Any:
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        hold_records(self.user)
        store(row := self.blank(), self.keyed_body.read(request.data), self.user)
        return self.answer(row, is_new=True)

    @extend_schema(request=inputs.KeyedAddressInput)
    def partial_update(self, request: Request, pk: str) -> Response:
        hold_records(self.user)
        row = self._locked(self.found())
        check_unchanged(request, lambda: self.shown(row))
        store(row, inputs.KeyedAddressInput.read(request.data, partial=True), self.user)
        return self.answer(row)

    @action(detail=False, url_path=BY_KEY, url_name="external")
    def look_up(self, request: Request, external_id: str) -> Response:
        return self.tagged(self.keyed(external_id))

    @look_up.mapping.put
    def upsert(self, request: Request, external_id: str) -> Response:
        hold_records(self.user)
        known = self._locked(self.keyed(external_id))
        check_unchanged(request, known and (lambda: self.shown(known)))
        store(
            row := known or self.blank(),
            self.body.read(request.data) | {"external_id": external_id},
            self.user,
        )
        return self.answer(row, is_new=known is None)

    def _locked(self, row: Any) -> Any:
        return row and type(row).objects.select_for_update(no_key=True).get(pk=row.pk)


class Customers(Party):
    """Whose installation it is. A company's token sees those that its company has entered."""

    serializer_class, query = output.Customer, KeyedQuery
    body, keyed_body = inputs.AddressInput, inputs.KeyedAddressInput

    def rows(self) -> QuerySet[Customer]:
        return customers_for(self.user)

    def blank(self) -> Customer:
        return Customer(company=self.user.company)


class InstallationQuery(KeyedQuery):
    customer_id = id_filter()


class Installations(Party):
    """A customer's site. Its equipment is in the revisions of its applications."""

    serializer_class, query = output.Installation, InstallationQuery
    body, keyed_body = inputs.SiteInput, inputs.KeyedSiteInput

    def rows(self) -> QuerySet[Installation]:
        return installations_for(self.user)

    def blank(self) -> Installation:
        return Installation()
