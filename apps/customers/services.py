from collections.abc import Mapping

from apps.accounts.models import Company
from apps.customers.models import Customer


def customer_of(company: Company, details: Mapping[str, str]) -> Customer:
    """The company's customer with exactly these details, added if there is none."""
    return company.customers.filter(**details).first() or company.customers.create(**details)
