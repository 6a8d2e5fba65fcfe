"""Adding sites without adding any twice."""

from collections.abc import Mapping

from django.db.models import QuerySet

from apps.core.prepared import prepared
from apps.customers.models import Customer
from apps.installations.models import Installation


def find_or_add_site(customer: Customer, details: Mapping[str, str], *, hidden: bool = False) -> Installation:
    """The customer's site with exactly these details, added if there is none.

    `hidden` is for an application that the customer's own company must not learn of. Only then is a
    hidden site found, and a new one is hidden too.
    """
    found = _sites_with.first(customer.pk, tuple(details.values()), names=tuple(details), hidden=hidden)
    if found is None:
        return customer.installations.create(**details, is_hidden_from_company=hidden)
    found.customer = customer
    return found


@prepared
def _sites_with(
    customer_id: int, values: tuple[str, ...], *, names: tuple[str, ...], hidden: bool
) -> QuerySet[Installation]:
    details = dict(zip(names, values, strict=True))
    sites = Installation.objects.filter(customer=customer_id, **details).order_by("pk")
    return sites if hidden else sites.filter(is_hidden_from_company=False)
