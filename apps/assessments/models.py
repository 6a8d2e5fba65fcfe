from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.applications.models import Application, Draft, Revision
from apps.core.language import Language, language
from apps.core.models import Record
from apps.grid.models import Reservation
from apps.jobs.models import Job, Queue
from engine import Report
from engine.findings import URGENCY
from engine.report.face import Remedy

_MOST_QUICK_ELEMENTS = 40
_MOST_QUICK_ROUTE_POINTS = 20_000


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

    def first_queue(self) -> Queue:
        """A guess. What turns out slow in the quick queue moves to the long one."""
        case, study = self.case or {}, self.interference_case or {}
        lines = [study.get("target", {}), *study.get("sources", ())]
        is_long = (
            case.get("grid", {}).get("network")
            or _elements(case.get("installation", {})) > _MOST_QUICK_ELEMENTS
            or sum(len(line.get("route") or ()) for line in lines) > _MOST_QUICK_ROUTE_POINTS
        )
        return Queue.LONG if is_long else Queue.QUICK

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

    def remedy(self, kind: str) -> Remedy | None:
        remedies = (each for report in self.results for each in report.remedies)
        return next((each for each in remedies if each.kind == kind), None)


def _elements(holder: dict[str, Any]) -> int:
    return sum(1 + _elements(each) for each in holder.get("equipment", ()))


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


class ChangedPlant(Calculation):
    """An assessed plant with remedies carried out, which an approval can make its condition."""

    task_name = "assessments.assess_changed_plant"

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="changed_plants")
    remedy_kinds = models.JSONField()  # of that assessment's remedies, at most one for each study
    is_chosen = models.BooleanField(default=True)  # false once an engineer has dropped or replaced it
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Changed plant {self.pk}"

    @property
    def remedies(self) -> list[Remedy]:
        return [remedy for kind in self.remedy_kinds if (remedy := self.assessment.remedy(kind))]


class Precheck(Calculation):
    """Of a draft. No decision can rest on it."""

    task_name = "assessments.precheck"

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="prechecks")

    def __str__(self) -> str:
        return f"Precheck {self.pk}"


class Outcome(models.TextChoices):
    APPROVED = "approved", _("Approve")
    APPROVED_WITH_CONDITIONS = "approved_with_conditions", _("Approve with conditions")
    REJECTED = "rejected", _("Reject")
    REVOKED = "revoked", _("Revoke the approval")


class Wording(models.Model):
    """What an engineer has signed. Names are copies, since a letter must not follow later changes."""

    outcome = models.CharField(max_length=30, choices=Outcome)
    conditions = models.TextField(blank=True)  # one on each line
    changed_plant = models.ForeignKey(ChangedPlant, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)  # printed in the letter
    internal_reason = models.TextField(blank=True)  # for engineers alone
    valid_until = models.DateField(null=True)  # the last day on which to commission
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    signer_name = models.CharField(max_length=200, blank=True)
    new_addressee = models.JSONField(null=True)  # of a revocation, if the customer was corrected since
    installer_name = models.CharField(max_length=200, blank=True)
    point_name = models.CharField(max_length=200, blank=True)
    language = models.CharField(max_length=2, choices=Language, default=Language.ENGLISH)

    class Meta:
        abstract = True

    @property
    def approves(self) -> bool:
        return self.outcome in (Outcome.APPROVED, Outcome.APPROVED_WITH_CONDITIONS)

    @property
    def condition_list(self) -> list[str]:
        return [line.strip() for line in self.conditions.splitlines() if line.strip()]


class Decision(Wording, Record):
    """An application's later decision supersedes its earlier ones."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="decisions")
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="decisions")
    reservation = models.OneToOneField(Reservation, models.PROTECT, null=True, related_name="decision")
    countersigned_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    countersigner_name = models.CharField(max_length=200, blank=True)
    decided_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Decision {self.pk}"

    @property
    def basis(self) -> Calculation:
        """The calculation of the plant that is decided on: the changed one, if a change is a condition."""
        return self.changed_plant or self.assessment


class Proposal(Wording):
    """A decision that waits for a second signature. The timeline keeps it once it is gone."""

    application = models.OneToOneField(Application, models.PROTECT, related_name="proposal")
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    status_before = models.CharField(max_length=30)

    def __str__(self) -> str:
        return f"Proposal {self.pk}"


class Measurement(Record):
    decision = models.ForeignKey(Decision, models.PROTECT, related_name="measurements")
    requirement = models.CharField(max_length=60)
    value = models.FloatField()
    holds = models.BooleanField()
    measured_on = models.DateField()

    def __str__(self) -> str:
        return f"Measurement {self.pk}"


class ConditionText(models.Model):
    """Engineers put it into a decision with a click. The decision keeps its own copy."""

    title = models.CharField(_("Title"), max_length=60)
    language = models.CharField(_("Language"), max_length=2, choices=Language, default=language)
    text = models.CharField(_("Condition"), max_length=1000)

    class Meta:
        ordering = ["language", "title"]

    def __str__(self) -> str:
        return self.title
