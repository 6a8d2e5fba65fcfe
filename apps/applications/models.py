from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company, User
from apps.core.models import Record
from apps.grid.models import ConnectionPoint
from apps.installations.models import Installation


class Application(models.Model):
    class Status(models.TextChoices):
        SUBMITTED = "submitted", _("In review")
        APPROVED = "approved", _("Approved")
        APPROVED_WITH_CONDITIONS = "approved_with_conditions", _("Approved with conditions")
        REJECTED = "rejected", _("Rejected")

    reference = models.CharField(max_length=64, unique=True)
    company = models.ForeignKey(Company, models.PROTECT, related_name="applications")
    installation = models.ForeignKey(Installation, models.PROTECT, related_name="applications")
    point = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, related_name="applications")
    status = models.CharField(max_length=30, choices=Status, default=Status.SUBMITTED, db_index=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField()
    # The same form with the same content, sent twice, has the same key.
    submission_key = models.CharField(max_length=64, unique=True)
    # An engineer's allowance: see `transformer_as_base` in the case.
    transformer_as_base = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("application", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.SUBMITTED

    @property
    def can_be_revised(self) -> bool:
        return self.status in (self.Status.SUBMITTED, self.Status.REJECTED)


class Revision(Record):
    """What is applied for: a connection, a study of induced voltages, or both."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    description = models.JSONField(null=True)  # the `installation` part of a ripple case
    interference = models.JSONField(null=True)  # a whole interference case
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["application", "number"], name="one_revision_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.application}/{self.number}"
