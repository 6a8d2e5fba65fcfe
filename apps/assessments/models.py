"""The tables of calculations, decisions and measurements.

A calculation is a job that runs the engine. There are four kinds: the assessment of a revision, the changed
plant of a condition, an engineer's trial, and the pre-check of a draft.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from pydantic_core import from_json

from apps.accounts.models import User
from apps.applications.models import Application, Draft, Revision
from apps.assessments.abridging import (
    AbridgedReport,
    abridged,
    as_text,
    has_long_lists,
    long_lists_of,
    with_lists,
)
from apps.case_forms.paths import Document
from apps.core.json_field import DocumentField
from apps.core.language import Language, language
from apps.core.memory import collector_paused
from apps.core.models import Record
from apps.core.verbatim import Verbatim
from apps.grid.models import Reservation
from apps.jobs.models import Job, Queue
from apps.studies.base import Study
from apps.studies.lookup import all_studies, study_of
from engine import Report
from engine.findings import URGENCY
from engine.report.face import Remedy

# Only an abridged report has this field: the key of its `LongLists`, or None if they are not kept.
_LISTS_KEY = "long_lists"


@dataclass(frozen=True)
class Result:
    """One study's share of a calculation."""

    study: Study
    case: Document
    report: Report | None  # None until the calculation is done


class LongLists(Record):
    """The whole lists of a report that is stored abridged. Reports with the same lists share a row."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    text = models.BinaryField()  # JSON

    def __str__(self) -> str:
        return f"Long lists {self.pk}"


class Calculation(Job):
    """The exact case of each study, and once it is done their reports and the worst of their verdicts."""

    keeps_long_lists = True  # of an abridged report

    cases = DocumentField(default=dict)  # by the kind of study
    # Also by the kind of study. They have a column of their own, since they are large and often not needed.
    # One with long lists is abridged: see `apps.assessments.abridging`.
    reports = DocumentField(default=dict)
    verdict = models.CharField(max_length=10, blank=True)
    engine_version = models.CharField(max_length=40, blank=True)

    class Meta:
        abstract = True

    def first_queue(self) -> Queue:
        """The long queue if any study guesses that its case is large, and otherwise the quick one.

        A wrong guess holds up nobody else, and what turns out slow in the quick queue moves to the long one.
        """
        is_large = any(study_of(kind).is_large(case) for kind, case in self.cases.items())
        return Queue.LONG if is_large else Queue.QUICK

    @cached_property
    def results(self) -> list[Result]:
        """The case and report of each study that was made, in the order of the table of studies."""
        studies = sorted(map(study_of, self.cases), key=all_studies().index)
        with collector_paused():
            reports = {kind: _report_in(document) for kind, document in self.reports.items()}
        return [Result(study, self.cases[study.kind], reports.get(study.kind)) for study in studies]

    @property
    def reports_worst_first(self) -> list[Report]:
        """The reports, with the most urgent verdict first. There are none until the calculation is done."""
        reports = [result.report for result in self.results if result.report]
        return sorted(reports, key=lambda report: URGENCY.index(report.verdict))

    def report_of(self, kind: str) -> Report | None:
        """The report of this kind of study, or None if that was not made or is not done yet."""
        return next((result.report for result in self.results if result.study is study_of(kind)), None)

    def whole_report_of(self, kind: str) -> Report | None:
        """That report with its long lists. Reading them can take too long for a request."""
        lists = self._long_lists_of(kind)
        if lists is None:
            return self.report_of(kind)
        with collector_paused():
            return Report.model_validate(with_lists(self.reports[kind], from_json(lists.text)))

    def document_of(self, kind: str, code: str | None = None) -> Document | None:
        """That whole report as JSON data, in this language or else as stored. It may hold a `Verbatim`."""
        document: Document | None = self.reports.get(kind)
        if document is None:
            return None
        if code and (report := self.report_of(kind)):
            document = report.in_language(code).to_document()
        lists = self._long_lists_of(kind)
        if lists is None:
            return document
        return with_lists({name: each for name, each in document.items() if name != _LISTS_KEY}, lists)

    def _long_lists_of(self, kind: str) -> Verbatim | None:
        """The whole lists of that report, or None unless the report is abridged."""
        document = self.reports.get(kind, {})
        if _LISTS_KEY not in document:
            return None
        return Verbatim(bytes(LongLists.objects.get(pk=document[_LISTS_KEY]).text))

    def set_aside_long_lists(self, report: Report) -> Document:
        """Return the report's entry for `reports`. What that leaves out is stored at once, so before it."""
        document = report.to_document()
        if not has_long_lists(report):
            return document
        sha256 = None
        if self.keeps_long_lists:
            text = as_text(long_lists_of(document))
            sha256 = hashlib.sha256(text).hexdigest()
            LongLists.objects.bulk_create([LongLists(sha256, text)], ignore_conflicts=True)
        return {**abridged(document), _LISTS_KEY: sha256}

    def remedy(self, kind: str) -> Remedy | None:
        """The remedy of this kind, whichever study offers it."""
        remedies = (each for report in self.reports_worst_first for each in report.remedies)
        return next((each for each in remedies if each.kind == kind), None)


def _report_in(document: Document) -> Report:
    return (AbridgedReport if _LISTS_KEY in document else Report).model_validate(document)


class Assessment(Calculation):
    """The calculation of a revision with the operator's data of that moment. Decisions rest on it."""

    # A further state, of an assessment whose plant has no connection point yet. It has no cases, no worker
    # takes it, and it never ends: the revision that names the point gets an assessment of its own.
    HELD = "held"

    task_name = "assessments.assess"

    state = models.CharField(
        max_length=10,
        choices=[*Job.State.choices, (HELD, _("Needs a connection point"))],
        default=Job.State.QUEUED,
    )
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

    def requester_id(self) -> int | None:
        return self.revision.created_by_id

    @property
    def lacks_point(self) -> bool:
        """Whether nothing can be calculated, since the revision leaves the connection point open."""
        return self.state == self.HELD


class Trial(Calculation):
    """An engineer's variant of an assessed case. No decision can rest on it."""

    task_name = "assessments.try"
    keeps_long_lists = False  # nothing shows them

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="trials")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Trial {self.pk}"

    def requester_id(self) -> int | None:
        return self.created_by_id


class ChangedPlant(Calculation):
    """An assessed plant with remedies carried out, which an approval can make its condition."""

    task_name = "assessments.assess_changed_plant"

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="changed_plants")
    remedy_kinds = models.JSONField()  # of that assessment's remedies, at most one for each part
    is_chosen = models.BooleanField(default=True)  # false once an engineer has dropped or replaced it
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Changed plant {self.pk}"

    def requester_id(self) -> int | None:
        return self.created_by_id

    @property
    def remedies(self) -> list[Remedy]:
        """The remedies that are carried out, as the assessment's reports give them."""
        return [remedy for kind in self.remedy_kinds if (remedy := self.assessment.remedy(kind))]


class Precheck(Calculation):
    """The calculation of a draft, which an installer runs before submitting. No decision can rest on it."""

    task_name = "assessments.precheck"
    keeps_long_lists = False  # nothing shows them

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="prechecks")

    def __str__(self) -> str:
        return f"Precheck {self.pk}"

    def requester_id(self) -> int | None:
        return self.draft.user_id


class Outcome(models.TextChoices):
    """What a decision says. Each value is also that of the status which the application then gets."""

    APPROVED = "approved", _("Approve")
    APPROVED_WITH_CONDITIONS = "approved_with_conditions", _("Approve with conditions")
    REJECTED = "rejected", _("Reject")
    REVOKED = "revoked", _("Revoke the approval")


class SignedTerms(models.Model):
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
        """Whether the outcome is an approval, with or without conditions."""
        return self.outcome in (Outcome.APPROVED, Outcome.APPROVED_WITH_CONDITIONS)

    @property
    def condition_list(self) -> list[str]:
        """The conditions that the engineer has written, without empty lines."""
        return [line.strip() for line in self.conditions.splitlines() if line.strip()]


class Decision(SignedTerms, Record):
    """A decision that has taken effect. It never changes, but the application's next one supersedes it."""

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

    @property
    def changes(self) -> dict[str, Remedy]:
        """The remedies that are a condition, by the kind of study that has offered each."""
        remedies = self.changed_plant.remedies if self.changed_plant else []
        return {remedy.case["kind"]: remedy for remedy in remedies}


class Proposal(SignedTerms):
    """A decision that waits for a second signature. The timeline keeps it once it is gone."""

    application = models.OneToOneField(Application, models.PROTECT, related_name="proposal")
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    status_before = models.CharField(max_length=30)

    def __str__(self) -> str:
        return f"Proposal {self.pk}"


class Measurement(Record):
    """A value measured on the built installation, and whether it keeps to what the approval prescribes."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="measurements")
    requirement = models.CharField(max_length=60)
    value = models.FloatField()
    holds = models.BooleanField()
    measured_on = models.DateField()

    def __str__(self) -> str:
        return f"Measurement {self.pk}"


class ConditionText(models.Model):
    """A standard condition that engineers put into a decision with a click. The decision keeps a copy."""

    title = models.CharField(_("Title"), max_length=60)
    language = models.CharField(_("Language"), max_length=2, choices=Language, default=language)
    text = models.CharField(_("Condition"), max_length=1000)

    class Meta:
        ordering = ["language", "title"]

    def __str__(self) -> str:
        return self.title
