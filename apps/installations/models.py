from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Address
from apps.customers.models import Customer


class Installation(Address):
    """A customer's site. Its equipment is described in each revision of an application."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="installations")
    name = models.CharField(_("Name of the site"), max_length=200, help_text=_("Such as “Sawmill, hall 2”."))

    def __str__(self) -> str:
        return self.name
