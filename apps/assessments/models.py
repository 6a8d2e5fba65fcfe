from functools import cached_property

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.applications.models import Application, Revision
from apps.core.models import Record
from apps.grid.models import Reservation
from apps.jobs.models import Job
from engine import Report
from engine.findings import URGENCY


class Calculation(Job):
    """The exact cases, and once it is done the engine's reports and the worst of their verdicts."""

    case = models.JSONField(null=True)  # on ripple control
    report = models.JSONField(null=True)
    interference_case = models.JSONField(null=True)
    interference_report = models.JSONField(null=True)
    verdict = models.CharField(max_length=10, blank=True)
    engine_version = models.CharField(max_length=40, blank=True)

    class Meta:
        abstract = True

    @cached_property
    def result(self) -> Report | None:
        return Report.model_validate(self.report) if self.report else None

    @cached_property
    def interference_result(self) -> Report | None:
        return Report.model_validate(self.interference_report) if self.interference_report else None

    @property
    def results(self) -> list[Report]:
        """The worst verdict first."""
        reports = filter(None, (self.result, self.interference_result))
        return sorted(reports, key=lambda report: URGENCY.index(report.verdict))


class Assessment(Calculation):
    task_name = "assessments.assess"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="assessments")

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="a_verdict_exactly_when_done",
                condition=(Q(state="done") & ~Q(verdict="")) | (~Q(state="done") & Q(verdict="")),
            )
        ]

    def __str__(self) -> str:
        return f"Assessment {self.pk}"


class Trial(Calculation):
    """An engineer's variant of an assessed case. No decision can rest on it."""

    task_name = "assessments.try"

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="trials")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Trial {self.pk}"


class Decision(Record):
    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approve")
        APPROVED_WITH_CONDITIONS = "approved_with_conditions", _("Approve with conditions")
        REJECTED = "rejected", _("Reject")

    application = models.ForeignKey(Application, models.PROTECT, related_name="decisions")
    assessment = models.OneToOneField(Assessment, models.PROTECT, related_name="decision")
    reservation = models.OneToOneField(Reservation, models.PROTECT, null=True, related_name="decision")
    outcome = models.CharField(max_length=30, choices=Outcome)
    conditions = models.TextField(blank=True)  # one on each line
    reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Decision {self.pk}"

    @property
    def approves(self) -> bool:
        return self.outcome != self.Outcome.REJECTED

    @property
    def condition_list(self) -> list[str]:
        return [line.strip() for line in self.conditions.splitlines() if line.strip()]
