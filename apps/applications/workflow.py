"""The state machine: who may take which step in which status. docs/states.md draws it.

Pages and API change an application only through `begin` and `move`. A step runs in one transaction: `begin`
locks the application and checks that the step is allowed, the step makes its changes, `move` saves them, and
`timeline.record` notes what has happened.
"""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, Role, User
from apps.applications.models import APPROVED, OPEN, UNDECIDED, Application, Status
from apps.applications.selectors import lacks_point
from apps.core.prepared import prepared
from apps.core.row_writing import save_row


class ConflictError(ValidationError):
    """The request is sound, but the application has moved on or does not allow it."""


@dataclass(frozen=True)
class StepRule:
    """In which statuses a step is possible, and who may take it."""

    statuses: tuple[Status, ...]
    roles: tuple[Role, ...] = (Role.ENGINEER,)
    needs_approval: bool = False  # whether an approval must stand
    needs_admission: bool = False  # whether the operator must have admitted an installer's company
    only_without_point: bool = False  # whether the connection point must still be open to choose


_BOTH = (Role.INSTALLER, Role.ENGINEER)
RULES = {
    "revise": StepRule((*UNDECIDED, Status.REJECTED), _BOTH, needs_admission=True),
    "answer": StepRule((Status.INFORMATION_REQUESTED,), _BOTH, needs_admission=True),
    "withdraw": StepRule((*OPEN, *APPROVED), _BOTH),
    "message": StepRule(tuple(Status), _BOTH),
    "attach": StepRule(tuple(Status), _BOTH),
    "relabel": StepRule(tuple(Status), _BOTH),
    "note": StepRule(tuple(Status)),
    "assign": StepRule((*OPEN, *APPROVED)),
    "set_point": StepRule(UNDECIDED, only_without_point=True),
    "assess": StepRule(UNDECIDED),
    "request_information": StepRule((Status.SUBMITTED,)),
    "decide": StepRule(UNDECIDED),
    "make_condition": StepRule(UNDECIDED),
    "drop_condition": StepRule(UNDECIDED),
    "countersign": StepRule((Status.AWAITING_SIGNATURE,)),
    "send_back": StepRule((Status.AWAITING_SIGNATURE,)),
    "revoke": StepRule((*UNDECIDED, *APPROVED, Status.CLOSED), needs_approval=True),
    "measure": StepRule(APPROVED),
    "close": StepRule(APPROVED),
    "reopen": StepRule((*APPROVED, Status.CLOSED, Status.REJECTED, Status.REVOKED)),
}


def actions_for(application: Application, user: User) -> list[str]:
    """The names of the steps that the user's role may take in the application's present status."""
    return [name for name, rule in RULES.items() if user.role in rule.roles and _allows(rule, application)]


def begin(application: Application, action: str, *, user: User, version: int | None) -> Application:
    """Lock the application for a step, check that the user may take it now, and return the fresh row.

    `version` is the one that the user saw, or None if the step does not depend on that. Raises
    `PermissionDenied` if the step is not the user's to take, and `ConflictError` if the application's state
    forbids it.
    """
    rule = RULES[action]
    is_of_another_company = user.is_installer and user.company_id != application.company_id
    if user.role not in rule.roles or is_of_another_company:
        raise PermissionDenied
    if rule.needs_admission and user.is_installer and not user.is_admitted:
        raise PermissionDenied(_("The operator has not admitted your company."))
    application = lock(application)
    if application.installation.customer.erased_at:
        raise ConflictError(_("This customer's data has been erased, so the case cannot change."), "erased")
    if rule.only_without_point and application.point:
        message = _("The connection point is already set: %(point)s. A revision can change it.")
        raise ConflictError(message % {"point": application.point}, "changed")
    if not _allows(rule, application):
        message = _("This is not possible now. The application's status is: %(status)s.")
        raise ConflictError(message % {"status": application.get_status_display()}, "wrong_status")
    if version is not None and version != application.version:
        raise ConflictError(
            _(
                "Someone else has changed this application, so nothing was saved. Read the timeline, "
                "then send it again."
            ),
            "changed",
        )
    return application


def lock(application: Application) -> Application:
    """Lock the application until the transaction ends, and return it as it stands now."""
    return lock_by_id(application.pk)


def lock_by_id(application_id: int) -> Application:
    """Do as `lock` does, for a caller that has not read the application."""
    (application,) = _locked(application_id)
    return application


@prepared
def _locked(application_id: int) -> QuerySet[Application]:
    return Application.objects.select_for_update(no_key=True).filter(pk=application_id)


def move(application: Application, status: str, *, now: datetime) -> None:
    """Save a locked application with this status and its next version, and keep its dates in step.

    A step that changes no status passes the present one. The new version then makes those who have the page
    open read it again before they act.
    """
    today = timezone.localdate(now)
    _pause_or_resume(application, status, today)
    _set_due_date(application, status, today)
    _note_first_decision(application, status, today)
    application.status = status
    application.changed_at = now
    application.version += 1
    save_row(application)


def _pause_or_resume(application: Application, status: str, today: date) -> None:
    """Stop the clock while the applicant owes an answer, and afterwards put off the due date by that time."""
    if status == Status.INFORMATION_REQUESTED:
        application.paused_on = application.paused_on or today
    elif application.paused_on:
        pause = max(today - application.paused_on, timedelta())
        application.paused_on = None
        application.paused_days += pause.days
        application.due_on = (application.due_on or today) + pause


def _set_due_date(application: Application, status: str, today: date) -> None:
    if status not in OPEN:
        application.due_on = None
    elif application.due_on is None:
        application.due_on = today + timedelta(days=Policy.current().days_to_decide)


def _note_first_decision(application: Application, status: str, today: date) -> None:
    if status in (*APPROVED, Status.REJECTED) and application.decided_on is None:
        elapsed_days = (today - timezone.localdate(application.submitted_at)).days
        application.decided_on = today
        application.days_to_decision = max(elapsed_days - application.paused_days, 0)


def _allows(rule: StepRule, application: Application) -> bool:
    if application.status not in rule.statuses:
        return False
    if rule.needs_approval and not application.approval_stands:
        return False
    return not rule.only_without_point or lacks_point(application)
