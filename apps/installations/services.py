from collections.abc import Mapping

from apps.customers.models import Customer
from apps.installations.models import Installation


def installation_of(customer: Customer, details: Mapping[str, str]) -> Installation:
    """The customer's site with exactly these details, added if there is none."""
    return customer.installations.filter(**details).first() or customer.installations.create(**details)
