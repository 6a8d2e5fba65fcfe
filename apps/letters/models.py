"""The tables of the letterhead, the letters and their mailings."""

import base64

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.assessments.models import Decision
from apps.core.models import Address, Record
from apps.jobs.models import Job, Queue


class OperatorDetails(Address):
    """The fields that the letterhead and its copies share."""

    name = models.CharField(_("Name of the operator"), max_length=100)
    department = models.CharField(_("Department"), max_length=100, blank=True)
    phone = models.CharField(_("Telephone"), max_length=40, blank=True)
    email = models.EmailField(_("Email address"), blank=True, help_text=_("Replies to letters go here."))
    footer = models.CharField(
        _("Footer"), max_length=300, blank=True, help_text=_("Register number, seat and the like.")
    )
    logo_png = models.BinaryField(default=b"")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def logo_url(self) -> str:
        """The logo as a `data:` URL, or an empty text if there is none."""
        return "data:image/png;base64," + base64.b64encode(self.logo_png).decode() if self.logo_png else ""


class Letterhead(OperatorDetails):
    """The operator, as the next letter will name it. There is one row."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)

    class Meta:
        constraints = [models.CheckConstraint(name="one_letterhead", condition=Q(id=1))]


class LetterheadCopy(OperatorDetails, Record):
    """The letterhead as it stood at a decision. Letters share a copy until the letterhead changes."""


class Letter(Job):
    """The job that renders a decision's letter once, and then its PDF.

    The PDF is in the row, so that it commits with the job's state.
    """

    task_name = "letters.render"

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="letter")
    # Null only while a decision that was stored without a letterhead waits for the first one.
    letterhead = models.ForeignKey(LetterheadCopy, models.PROTECT, null=True, related_name="+")
    code = models.CharField(max_length=30, unique=True)  # in the address of its check page
    pdf = models.BinaryField(default=b"")  # empty again once the customer's data is erased
    sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        indexes = [models.Index(fields=["id"], condition=Q(state="failed"), name="letters_failed")]

    def __str__(self) -> str:
        return f"Letter {self.pk}"

    def requester_id(self) -> int | None:
        return self.decision.countersigned_by_id or self.decision.decided_by_id

    @property
    def file_name(self) -> str:
        """The application's reference, with a number from its second letter on: GR-2026-00001-2.pdf."""
        application = self.decision.application
        number = sum(each.pk <= self.decision_id for each in application.decisions.all())
        return application.reference + (f"-{number}" if number > 1 else "") + ".pdf"


class Mailing(Job):
    """The job that mails a letter to one recipient.

    It is a job of its own, so that a mail server that is down does not hold back the download.
    """

    task_name = "letters.mail"
    usual_queue = Queue.OUTGOING

    letter = models.ForeignKey(Letter, models.PROTECT, related_name="mailings")
    recipient = models.EmailField()

    def __str__(self) -> str:
        return f"Mailing {self.pk}"
