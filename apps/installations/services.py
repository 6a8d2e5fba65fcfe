"""Adding sites without adding any twice."""

from collections.abc import Mapping

from apps.customers.models import Customer
from apps.installations.models import Installation


def find_or_add_site(customer: Customer, details: Mapping[str, str], *, hidden: bool = False) -> Installation:
    """The customer's site with exactly these details, added if there is none.

    `hidden` is for an application that the customer's own company must not learn of. Only then is a
    hidden site found, and a new one is hidden too.
    """
    sites = customer.installations.all()
    if not hidden:
        sites = sites.filter(is_hidden_from_company=False)
    found = sites.filter(**details).first()
    return found or customer.installations.create(**details, is_hidden_from_company=hidden)
