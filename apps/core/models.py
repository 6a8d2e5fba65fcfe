from typing import Any, NoReturn

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.row_writing import insert_row


class Address(models.Model):
    """The fields of a postal address."""

    street = models.CharField(_("Street and number"), max_length=200)
    postcode = models.CharField(_("Postcode"), max_length=20)
    city = models.CharField(_("Town"), max_length=100)

    class Meta:
        abstract = True


class Keyed(models.Model):
    """A row that the operator's CRM, and an installing company's, may each know by a key of their own."""

    # Null where there is none, since many rows may share that. A company's key follows its id and a colon.
    operator_key = models.CharField(max_length=100, null=True, unique=True, editable=False)  # noqa: DJ001
    company_key = models.CharField(max_length=130, null=True, unique=True, editable=False)  # noqa: DJ001

    class Meta:
        abstract = True


class Record(models.Model):
    """A row that is written once. A job's result reaches it through `apps.jobs.services` alone."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Store a new row. Saving a stored one is a programming error."""
        if not self._state.adding:
            raise TypeError(f"A stored {self._meta.verbose_name} never changes.")
        if self.pk is None:
            insert_row(self)
        else:
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Refuse, since a record is never deleted by itself."""
        raise TypeError(f"A stored {self._meta.verbose_name} is never deleted.")
