"""The steps that an application's page offers, by their names in the state machine."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.applications import correspondence
from apps.applications.attachments import attach
from apps.applications.models import Application
from apps.assessments import commissioning, decisions
from apps.assessments.models import Decision, Outcome
from apps.pages.application import forms
from apps.reviews import services


@dataclass(frozen=True)
class Step:
    """A form, the service that gets its cleaned fields as arguments, and the words that the page shows."""

    form: type[forms.StepForm]
    service: Callable[..., object]
    title: object
    button: object


STEPS = {
    "set_point": Step(
        forms.PointForm, services.set_point, _("Set the connection point"), _("Set it and assess")
    ),
    "decide": Step(forms.DecisionForm, services.decide, _("Decision"), _("Decide and send the letter")),
    "countersign": Step(
        forms.GuardedForm, services.countersign, _("Second signature"), _("Sign and send the letter")
    ),
    "send_back": Step(forms.ReasonForm, services.send_back, _("Do not sign"), _("Send it back")),
    "request_information": Step(
        forms.RequestForm, correspondence.request_information, _("Ask for information"), _("Send the request")
    ),
    "answer": Step(forms.AnswerForm, correspondence.answer, _("Answer in words alone"), _("Send the answer")),
    "measure": Step(
        forms.MeasurementForm, commissioning.record_measurement, _("Record a measurement"), _("Record it")
    ),
    "close": Step(forms.ClosingForm, commissioning.close, _("Close the case"), _("Close it")),
    "assign": Step(forms.AssignmentForm, correspondence.assign, _("Assignment and due date"), _("Save")),
    "reopen": Step(forms.ReopeningForm, services.reopen, _("Reopen, for a new letter"), _("Reopen")),
    "revoke": Step(
        forms.RevocationForm,
        partial(services.decide, outcome=Outcome.REVOKED),
        _("Revoke the approval"),
        _("Revoke and send the letter"),
    ),
    "withdraw": Step(forms.WithdrawalForm, decisions.withdraw, _("Withdraw the application"), _("Withdraw")),
    "message": Step(forms.MessageForm, correspondence.send_message, _("Write a message"), _("Send")),
    "note": Step(forms.NoteForm, correspondence.add_note, _("Add an internal note"), _("Add the note")),
    "attach": Step(forms.AttachForm, attach, _("Attach a file"), _("Attach")),
}
RECORDING_A_SETTING = replace(STEPS["measure"], title=_("Record a setting or a measurement"))


@dataclass(frozen=True)
class Offer:
    """A step on the page. One that is no longer possible stays on show with what was typed."""

    name: str
    step: Step
    form: forms.StepForm
    possible: bool = True


def form_of(
    name: str, application: Application, *posted: Any, approval: Decision | None = None
) -> forms.StepForm:
    """The form of a step, bound to the posted data and files if they are given."""
    return STEPS[name].form(*posted, application=application, approval=approval, auto_id=f"{name}_%s")
