from collections.abc import Mapping

from apps.accounts.models import Company
from apps.customers.models import Customer


def customer_of(company: Company | None, details: Mapping[str, str]) -> Customer:
    """The company's customer with exactly these details, added if there is none."""
    found = Customer.objects.filter(company=company, erased_at=None, **details).first()
    return found or Customer.objects.create(company=company, **details)
