"""One form for each step on an application's page. Its fields are the arguments of the step's service."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.accounts.selectors import active
from apps.applications.attachments import TYPES, CheckedFile
from apps.applications.models import Application
from apps.assessments.commissioning import requirements
from apps.assessments.decisions import usual_validity
from apps.assessments.models import Decision, Outcome
from apps.assessments.selectors import standing_approval
from apps.core.dates import DateField
from apps.core.forms import FileField, Form, LongTextField, NumberField, SearchableSelect
from apps.core.prepared import prepared
from apps.core.rendering.empty_fields import KeptWhileEmpty
from apps.grid.selectors import open_points
from engine.case.face import Span

_ROWS_FOR_QUESTIONS = 8


class StepForm(Form):
    """The form of a step on one application."""

    bound_field_class = KeptWhileEmpty  # a page has up to ten of these forms

    def __init__(
        self, *args: Any, application: Application, approval: Decision | None = None, **kwargs: Any
    ) -> None:
        """`approval` is the one that stands, if the caller has read it already."""
        super().__init__(*args, **kwargs)
        self.application = application
        self.approval = approval
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields and their initial values to the application. Most forms need nothing."""

    def refer_to(self, **seen: int | None) -> None:
        """Fill the hidden fields with the state that the page now shows, and keep all that was typed."""
        self.initial.update(seen)
        if self.is_bound:
            self.is_valid()  # its faults must be those of what was sent, so find them before that changes
            self.data = {**dict(self.data.items()), **seen}


class GuardedForm(StepForm):
    """The form of a step that is refused if the application has changed since the page was shown."""

    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class MessageForm(StepForm):
    """A message between the applicant and the operator."""

    text = LongTextField(label=_("Message"), help_text=_("The other side reads it."))


class NoteForm(StepForm):
    """A note among engineers."""

    text = LongTextField(label=_("Internal note"), help_text=_("Only engineers read it."))


class AttachmentField(FileField):
    """An upload whose cleaned value is a `CheckedFile`."""

    def __init__(self, **options: Any) -> None:
        super().__init__(
            label=_("Data sheet or plan"),
            help_text=_(
                "PDF, PNG, JPEG, DWG, DXF, XLSX, DOCX, CSV or text, up to 20 MB. Both sides can open it."
            ),
            widget=forms.FileInput({"accept": ",".join(TYPES)}),
            **options,
        )

    def clean(self, data: Any, initial: Any = None) -> CheckedFile:
        return CheckedFile.of(super().clean(data, initial))


class AttachForm(StepForm):
    """A file to attach to the application."""

    file = AttachmentField()


class RequestForm(GuardedForm):
    """An engineer's request for information."""

    text = LongTextField(label=_("What is missing"), help_text=_("The due date pauses until the answer."))

    def propose(self, questions: str) -> None:
        """Begin with these questions, in a field that is high enough to show them."""
        self.initial["text"] = questions
        if questions:
            self.fields["text"].widget.attrs["rows"] = _ROWS_FOR_QUESTIONS


class PointForm(GuardedForm):
    """The connection point that the installer has left for an engineer to set."""

    point = forms.ModelChoiceField(
        open_points(), label=_("Connection point"), empty_label="", widget=SearchableSelect
    )


class AnswerForm(GuardedForm):
    """The answer in words to a request for information."""

    text = LongTextField(label=_("Answer"))


class ReasonForm(GuardedForm):
    """Why an engineer refuses the second signature."""

    text = LongTextField(label=_("Reason"))


class WithdrawalForm(GuardedForm):
    """The withdrawal of an application, for which a reason is optional."""

    text = LongTextField(
        label=_("Reason"), required=False, help_text=_("This cannot be undone. An approval ends with it.")
    )


class ReopeningForm(GuardedForm):
    """Why a decided application goes back into review."""

    text = LongTextField(
        label=_("Reason"),
        help_text=_(
            "The case goes back into review. An approval stays valid until a new letter replaces it."
        ),
    )


@prepared
def _active_engineers() -> QuerySet[User, tuple[int, str]]:
    return active(Role.ENGINEER).values_list("pk", "name")


class AssignmentForm(GuardedForm):
    """The engineer in charge and, while the application is open, its due date."""

    assignee = forms.ModelChoiceField(
        active(Role.ENGINEER), label=_("Engineer"), required=False, empty_label=_("Nobody")
    )
    due_on = DateField(label=_("Due"), required=False)

    def prepare(self) -> None:
        self.initial.update(assignee=self.application.assignee_id, due_on=self.application.due_on)
        assignee: Any = self.fields["assignee"]
        assignee.widget.choices = [("", assignee.empty_label), *_active_engineers()]
        if not self.application.is_open:
            del self.fields["due_on"]


class DecisionForm(GuardedForm):
    """An approval or a rejection. Its hidden fields name the calculations that the engineer has seen."""

    assessment_id = forms.IntegerField(widget=forms.HiddenInput)
    changed_plant_id = forms.IntegerField(widget=forms.HiddenInput, required=False)
    outcome = forms.ChoiceField(
        label=_("Decision"),
        choices=[(each.value, each.label) for each in Outcome if each != Outcome.REVOKED],
        widget=forms.RadioSelect,
    )
    conditions = LongTextField(
        label=_("Conditions"),
        help_text=_(
            "One on each line. The letter adds those that the rules prescribe. To order a change to the "
            "plant, use “Make this a condition” at its remedy."
        ),
        required=False,
    )
    reason = LongTextField(
        label=_("Reasons in the letter"),
        help_text=_("The applicant reads them. Needed unless you follow a pass or a fail."),
        required=False,
    )
    internal_reason = LongTextField(
        label=_("Internal reason"),
        help_text=_("Only engineers read it. For an approval, it can stand in for reasons in the letter."),
        required=False,
    )
    valid_until = DateField(
        label=_("Commission by"), required=False, initial=lambda: usual_validity(timezone.localdate())
    )
    second_signature = forms.BooleanField(label=_("Ask a second engineer to sign"), required=False)

    def prepare(self) -> None:
        self.fields["conditions"].widget.attrs["placeholder"] = " "  # lets the style sheet tell an empty one

    def refer_to(self, **seen: int | None) -> None:
        """Also preselect the outcome for a chosen change, and clear one that was meant for another plant."""
        chosen = seen.get("changed_plant_id")
        was_sent_with = self.data.get("changed_plant_id") or ""
        super().refer_to(**seen)
        if self.is_bound and was_sent_with != str(chosen or ""):
            # What was typed is kept, but it was meant for another plant, so it must not go by one click.
            self.data = {**self.data, "outcome": ""}
            self.add_error(
                None, _("The required change is not the one that you saw. Choose your decision anew.")
            )
        if chosen:
            self.initial["outcome"] = Outcome.APPROVED_WITH_CONDITIONS


class RevocationForm(GuardedForm):
    """The revocation of an approval."""

    reason = LongTextField(label=_("Reason"), help_text=_("It is printed in the letter."))
    second_signature = forms.BooleanField(label=_("Ask a second engineer to sign"), required=False)


class MeasurementForm(GuardedForm):
    """A measurement of one of the values that the standing approval prescribes."""

    requirement = forms.ChoiceField(label=_("Prescribed value"))
    value = NumberField(label=_("Measured value"), span=Span(0, 1e7), help_text=_("In the same unit."))
    confirmed = forms.BooleanField(label=_("I have checked it: this unusual value is right"), required=False)
    measured_on = DateField(label=_("Measured on"), initial=timezone.localdate)
    text = LongTextField(label=_("Remark"), required=False)

    def prepare(self) -> None:
        approval = self.approval or standing_approval(self.application)
        prescribed = requirements(approval) if approval else []
        choices = [(each.key, f"{each.label}: {each.bound}") for each in prescribed]
        self.fields["requirement"].choices = choices  # type: ignore[attr-defined]
        if any(each.is_setting for each in prescribed):
            self.fields["value"].label = _("Value that was set or measured")
        if not self.is_bound:  # it is asked only once a value has been doubted
            del self.fields["confirmed"]


class ClosingForm(GuardedForm):
    """The day of commissioning, with which an application is closed."""

    commissioned_on = DateField(label=_("Commissioned on"))
    text = LongTextField(
        label=_("Remark"), required=False, help_text=_("Needed if a value is missed or was not measured.")
    )

    def prepare(self) -> None:
        self.initial["commissioned_on"] = self.application.commissioned_on or timezone.localdate()
