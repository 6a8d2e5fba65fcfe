"""Which customers a user may see."""

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.customers.models import Customer


def customers_for(user: User) -> QuerySet[Customer]:
    """All customers for an engineer, their own company's for an installer, and none for anybody else."""
    if user.is_engineer:
        return Customer.objects.all()
    if user.is_installer:
        return Customer.objects.filter(company=user.company_id)
    return Customer.objects.none()
