"""Which sites a user may see."""

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.installations.models import Installation


def installations_for(user: User) -> QuerySet[Installation]:
    """All sites for an engineer. An installer gets those of their company's customers that are not hidden."""
    sites = Installation.objects.select_related("customer")
    if user.is_engineer:
        return sites
    if user.is_installer:
        return sites.filter(customer__company=user.company_id, is_hidden_from_company=False)
    return sites.none()
