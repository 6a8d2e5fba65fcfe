"""The record of a site, and how an existing one counts in the grid."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.models import Address, Keyed
from apps.customers.models import Customer
from apps.grid.models import ConnectionPoint, Reservation


class Installation(Address, Keyed):
    """A customer's site. Its equipment is described in each revision of an application."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="installations")
    name = models.CharField(_("Name of the site"), max_length=200, help_text=_("Such as “Sawmill, hall 2”."))
    # Of a site that was connected before its first application here. It counts only through a `Placement`.
    point = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, blank=True, related_name="+")
    contracted_kva = models.FloatField(null=True, blank=True)
    connected_on = models.DateField(null=True, blank=True)
    # The operator added it to one company's customer for an application that is not that company's.
    is_hidden_from_company = models.BooleanField(default=False)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.name


class Placement(models.Model):
    """An engineer's statement on how an existing site counts. It stands until it is ended."""

    site = models.ForeignKey(Installation, models.PROTECT, related_name="placements")
    # What the site draws and feeds in. Without it, the grid's data hold the site already.
    reservation = models.OneToOneField(Reservation, models.PROTECT, null=True, related_name="placement")
    # What the site's record said then. If an import changes either, an engineer must look again.
    listed_point = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, related_name="+")
    listed_kva = models.FloatField(null=True)
    placed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    placed_at = models.DateTimeField()
    ended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    ended_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["site"], condition=models.Q(ended_at=None), name="one_standing_placement_of_a_site"
            )
        ]

    def __str__(self) -> str:
        return f"Placement {self.pk}"
