"""The record of a site."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import Address, Keyed
from apps.customers.models import Customer
from apps.grid.models import ConnectionPoint


class Installation(Address, Keyed):
    """A customer's site. Its equipment is described in each revision of an application."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="installations")
    name = models.CharField(_("Name of the site"), max_length=200, help_text=_("Such as “Sawmill, hall 2”."))
    # Of a site that was connected before its first application here. No assessment uses them.
    point = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, blank=True, related_name="+")
    contracted_kva = models.FloatField(null=True, blank=True)
    connected_on = models.DateField(null=True, blank=True)
    # The operator added it to one company's customer for an application that is not that company's.
    is_hidden_from_company = models.BooleanField(default=False)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.name
