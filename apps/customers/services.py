"""Adding customers without adding anybody twice."""

from collections.abc import Mapping

from django.db.models import QuerySet

from apps.accounts.models import Company, User
from apps.core.locks import hold
from apps.core.prepared import prepared
from apps.customers.models import Customer


def find_or_add_customer(company: Company | None, details: Mapping[str, str]) -> Customer:
    """The company's customer with exactly these details, added if there is none."""
    found = _customers_with.first(
        company.pk if company else None, tuple(details.values()), names=tuple(details)
    )
    return found or Customer.objects.create(company=company, **details)


@prepared
def _customers_with(
    company_id: int | None, values: tuple[str, ...], *, names: tuple[str, ...]
) -> QuerySet[Customer]:
    details = dict(zip(names, values, strict=True))
    return Customer.objects.filter(company=company_id, erased_at=None, **details).order_by("pk")


def lock_customer(customer: Customer) -> None:
    """Keep the record from being corrected or erased until the commit."""
    _locked(customer.pk)


@prepared
def _locked(customer_id: int) -> QuerySet[Customer, int]:
    locking = Customer.objects.select_for_update(no_key=True)
    return locking.filter(pk=customer_id).values_list("pk", flat=True)


def hold_records(user: User) -> None:
    """Lock the customers and sites of the user's side (the operator or a company) until the commit.

    So look-ups by key and the writes that follow them take turns, in the API and in imports.
    """
    hold("records of the operator" if user.is_engineer else f"records of company {user.company_id}")
