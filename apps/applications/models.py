"""The tables of applications, their revisions and timeline, drafts, attachments and batches."""

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company, User
from apps.applications.parties import Parties
from apps.core.addresses import path_of
from apps.core.json_field import DocumentField
from apps.core.language import Language
from apps.core.models import Keyed, Record
from apps.customers.models import Customer
from apps.grid.models import ConnectionPoint, Reservation
from apps.installations.models import Installation
from apps.jobs.models import Job, Queue
from apps.mails.models import Mail


class Status(models.TextChoices):
    """Where an application stands. docs/states.md shows the steps between the statuses."""

    SUBMITTED = "submitted", _("In review")
    INFORMATION_REQUESTED = "information_requested", _("Information requested")
    AWAITING_SIGNATURE = "awaiting_signature", _("Awaiting a second signature")
    APPROVED = "approved", _("Approved")
    APPROVED_WITH_CONDITIONS = "approved_with_conditions", _("Approved with conditions")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    REVOKED = "revoked", _("Approval revoked")
    CLOSED = "closed", _("Commissioned and closed")


OPEN = (Status.SUBMITTED, Status.INFORMATION_REQUESTED, Status.AWAITING_SIGNATURE)
UNDECIDED = (Status.SUBMITTED, Status.INFORMATION_REQUESTED)  # and nobody has signed yet
APPROVED = (Status.APPROVED, Status.APPROVED_WITH_CONDITIONS)


class Application(Keyed):
    """A request for the operator's review, from its submission to the commissioning.

    The row holds its present state. What is applied for is in its revisions, and what has happened is in its
    events.
    """

    reference = models.CharField(max_length=64, unique=True)
    # Without a company, the operator has entered it itself.
    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="applications")
    installation = models.ForeignKey(Installation, models.PROTECT, related_name="applications")
    point = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, related_name="applications")
    parties = models.JSONField(default=dict)  # those of the latest revision
    # Corrections that came after a signature wait here for the next revision.
    corrected_parties = models.JSONField(null=True)
    language = models.CharField(max_length=2, choices=Language, default=Language.ENGLISH)
    status = models.CharField(max_length=30, choices=Status, default=Status.SUBMITTED)
    # Grows with each change that someone who has the page open ought to see before they act.
    version = models.PositiveIntegerField(default=1)
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField()
    changed_at = models.DateTimeField()
    # The same form with the same content, sent twice, has the same key.
    submission_key = models.CharField(max_length=64, unique=True)
    # An engineer's allowance: see `transformer_as_base` in the case.
    transformer_as_base = models.BooleanField(default=False)

    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="assigned")
    due_on = models.DateField(null=True)
    paused_on = models.DateField(null=True)
    paused_days = models.PositiveIntegerField(default=0)
    decided_on = models.DateField(null=True, db_index=True)  # for the first time
    days_to_decision = models.PositiveIntegerField(null=True)  # without the pauses

    # The last decision approves and has not been given up. That outlasts a reopening.
    approval_stands = models.BooleanField(default=False)
    valid_until = models.DateField(null=True)
    commissioned_on = models.DateField(null=True)  # under the latest approval
    # The share of the plant that was last put into service. It loads the grid whatever later letters say.
    built_reservation = models.ForeignKey(Reservation, models.PROTECT, null=True, related_name="+")

    # Copies, so that the queue filters on one table. No decision rests on them.
    verdict = models.CharField(max_length=10, blank=True)
    gist = models.JSONField(default=list)  # a phrase for each report. For engineers alone.
    search_text = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["status", "-id"], name="applications_by_status"),
            models.Index(fields=["status", "verdict", "-id"], name="applications_by_verdict"),
            models.Index(fields=["company", "-id"], name="applications_by_company"),
            models.Index(fields=["company", "status", "-id"], name="applications_by_company_status"),
            # It holds all that the counts of the list's tabs read, so they need not visit the table.
            models.Index(
                fields=["due_on", "id", "status", "verdict", "assignee", "paused_on"],
                condition=Q(status__in=OPEN),
                name="applications_open",
            ),
            models.Index(fields=["due_on", "id"], condition=Q(due_on__isnull=False), name="applications_due"),
            models.Index(
                fields=["valid_until"], condition=Q(commissioned_on=None), name="applications_expiring"
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return path_of("application", self.pk)

    def get_status_display(self) -> str:  # type: ignore[no-redef]
        """The label of its status. Django's own method translates every label to find one."""
        return str(Status(self.status).label)

    @property
    def current_parties(self) -> Parties:
        """The names and addresses that the next revision would have, with any corrections that wait."""
        parties: Parties = self.corrected_parties or self.parties
        return parties

    @property
    def is_open(self) -> bool:
        """Whether the application still waits for a decision or its second signature."""
        return self.status in OPEN

    @property
    def is_overdue(self) -> bool:
        """Whether the due date has passed. That does not count while the applicant owes an answer."""
        return bool(self.due_on and not self.paused_on and self.due_on < timezone.localdate())

    @property
    def has_expired(self) -> bool:
        """Whether the standing approval ran out before the installation was commissioned."""
        if not (self.approval_stands and self.valid_until):
            return False
        return self.valid_until < (self.commissioned_on or timezone.localdate())


class Revision(Record):
    """What is applied for, as it stood at one time. A change makes a new revision."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    installation = models.ForeignKey(Installation, models.PROTECT, related_name="revisions")
    parties = models.JSONField(default=dict)  # see `apps.applications.parties`
    point = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, related_name="+")
    parts = DocumentField(default=dict)  # a document for each part: see `apps.studies.parts`
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["application", "number"], name="one_revision_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.application}/{self.number}"


class Event(Record):
    """One entry of an application's timeline or, without an application, a change to a customer's records."""

    class Kind(models.TextChoices):
        """What has happened. `apps.applications.timeline` says which kinds only engineers see."""

        SUBMITTED = "submitted", _("Submitted")
        REVISED = "revised", _("Revised")
        ASSESSED = "assessed", _("Assessed")
        ATTACHED = "attached", _("File attached")
        MESSAGE = "message", _("Message")
        NOTE = "note", _("Internal note")
        ASSIGNED = "assigned", _("Assignment and due date")
        ALLOWANCE = "allowance", _("Base of the capacitors' share changed")
        INFORMATION_REQUESTED = "information_requested", _("Information requested")
        ANSWERED = "answered", _("Request answered")
        PROPOSED = "proposed", _("Second signature requested")
        RETURNED = "returned", _("Returned without a signature")
        DECIDED = "decided", _("Decided")
        LETTER_ISSUED = "letter_issued", _("Letter issued")
        MAIL = "mail", _("Mail")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        MEASURED = "measured", _("Measurement recorded")
        CLOSED = "closed", _("Commissioned and closed")
        REOPENED = "reopened", _("Reopened")
        ERASED = "erased", _("Personal data erased")
        CORRECTED = "corrected", _("Name or address corrected")
        JUSTIFIED = "justified", _("Internal reason for the decision")
        CONDITION_CHOSEN = "condition_chosen", _("Chosen as a condition")
        CONDITION_DROPPED = "condition_dropped", _("Required change dropped")
        ASSESSMENT_FAILED = "assessment_failed", _("The assessment could not run")
        LETTER_FAILED = "letter_failed", _("The letter is held up")
        SIGNED_TOGETHER = "signed_together", _("Signed together with other cases")
        CUSTOMER_CHANGED = "customer_changed", _("Customer changed")

    application = models.ForeignKey(Application, models.PROTECT, null=True, related_name="events")
    customer = models.ForeignKey(Customer, models.PROTECT, null=True, related_name="events")
    kind = models.CharField(max_length=30, choices=Kind)
    internal = models.BooleanField()
    at = models.DateTimeField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    token_name = models.CharField(max_length=100, blank=True)
    text = models.TextField(blank=True)
    data = models.JSONField(default=dict)  # ids and figures, and nothing about the customer
    mail = models.ForeignKey(Mail, models.PROTECT, null=True, related_name="events")
    # Given after the commit, so that it follows the order of commits, as the id does not.
    position = models.BigIntegerField(null=True, unique=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Event {self.pk}"

    def get_kind_display(self) -> str:  # type: ignore[no-redef]
        """The label of its kind. Django's own method translates every label to find one."""
        return str(self.Kind(self.kind).label)


class Draft(models.Model):
    """A form as it was last typed, valid or not. Only its author sees it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="drafts")
    token = models.CharField(max_length=64)
    revises = models.ForeignKey(Application, models.CASCADE, null=True, related_name="+")
    title = models.CharField(max_length=200, blank=True)
    data = models.TextField(blank=True)  # URL-encoded
    saved_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "token"], name="one_draft_a_token")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        page = reverse("revise", args=[self.revises_id]) if self.revises_id else reverse("apply")
        return f"{page}?draft={self.token}"


class Attachment(models.Model):
    """An uploaded file, which belongs to either an application or a draft.

    The content is in the row, so that it commits with the row and one backup holds both.
    """

    application = models.ForeignKey(Application, models.PROTECT, null=True, related_name="attachments")
    draft = models.ForeignKey(Draft, models.CASCADE, null=True, related_name="attachments")
    name = models.CharField(max_length=255)
    media_type = models.CharField(max_length=100)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Batch(Job):
    """Passing applications that an engineer approves together. `apps.reviews.batch` does the work."""

    task_name = "reviews.approve_batch"

    engineer = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.CharField(max_length=64, unique=True)  # the same form, sent twice, has the same key
    has_large_case = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Batch {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])

    def requester_id(self) -> int | None:
        return self.engineer_id

    def first_queue(self) -> Queue:
        """The long queue if a case is large, since it may have to be calculated again."""
        return Queue.LONG if self.has_large_case else Queue.QUICK


class BatchItem(models.Model):
    """One application of a batch: what the engineer saw of it, and what has become of it."""

    class Result(models.TextChoices):
        """How the application's turn has ended."""

        APPROVED = "approved"
        PROPOSED = "proposed"  # it waits for a second signature
        LEFT = "left"  # the batch has not decided it

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="items")
    application = models.ForeignKey(Application, models.PROTECT, related_name="+")
    seen_version = models.PositiveIntegerField()
    seen_assessment_id = models.BigIntegerField()  # no foreign key, since assessments build on this app
    result = models.CharField(max_length=10, choices=Result, blank=True)  # empty until it has had its turn
    reason = models.TextField(blank=True)  # why it was left, in the language of the batch
    reservation = models.ForeignKey(Reservation, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["batch", "application"], name="once_in_a_batch")]

    def __str__(self) -> str:
        return f"Batch item {self.pk}"
