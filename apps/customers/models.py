from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company
from apps.core.models import Address


class Customer(Address):
    """Whose installation it is, as one installing company knows them."""

    company = models.ForeignKey(Company, models.PROTECT, related_name="customers")
    name = models.CharField(_("Name"), max_length=200, help_text=_("The letter is addressed to this name."))

    def __str__(self) -> str:
        return self.name
