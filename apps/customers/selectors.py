from django.db.models import QuerySet

from apps.accounts.models import User
from apps.customers.models import Customer


def customers_for(user: User) -> QuerySet[Customer]:
    if user.is_engineer:
        return Customer.objects.all()
    return Customer.objects.filter(company=user.company_id) if user.is_installer else Customer.objects.none()
