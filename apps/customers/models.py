"""The record of a customer."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company
from apps.core.models import Address, Keyed


class Customer(Address, Keyed):
    """Whose installation it is, as one installing company knows them or, without one, the operator."""

    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="customers")
    name = models.CharField(_("Name"), max_length=200, help_text=_("The letter is addressed to this name."))
    # For questions. No letter prints them, and no mail goes to them.
    contact_name = models.CharField(_("Contact person"), max_length=200, blank=True)
    email = models.EmailField(_("Email address"), blank=True)
    phone = models.CharField(_("Telephone"), max_length=40, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)
    erased_at = models.DateTimeField(null=True)

    class Meta:
        # Each submission looks for its customer by their details, and holds a lock meanwhile.
        indexes = [models.Index(fields=["name", "postcode"], name="customers_by_details")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customer", args=[self.pk])
