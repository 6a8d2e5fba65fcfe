"""Adding customers without adding anybody twice."""

from collections.abc import Mapping

from apps.accounts.models import Company, User
from apps.core.locks import hold
from apps.customers.models import Customer


def find_or_add_customer(company: Company | None, details: Mapping[str, str]) -> Customer:
    """The company's customer with exactly these details, added if there is none."""
    found = Customer.objects.filter(company=company, erased_at=None, **details).first()
    return found or Customer.objects.create(company=company, **details)


def hold_records(user: User) -> None:
    """Lock the customers and sites of the user's side (the operator or a company) until the commit.

    So look-ups by key and the writes that follow them take turns, in the API and in imports.
    """
    hold("records of the operator" if user.is_engineer else f"records of company {user.company_id}")
