"""The state machine. Pages and API change an application only through `begin` and `move`."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, Role, User
from apps.applications.models import APPROVED, OPEN, UNDECIDED, Application, Status


class ConflictError(ValidationError):
    """The request is sound, but the application has moved on or does not allow it."""


@dataclass(frozen=True)
class StepRule:
    statuses: tuple[Status, ...]
    roles: tuple[Role, ...] = (Role.ENGINEER,)
    needs_approval: bool = False


_BOTH = (Role.INSTALLER, Role.ENGINEER)
RULES = {
    "revise": StepRule((*UNDECIDED, Status.REJECTED), _BOTH),
    "answer": StepRule((Status.INFORMATION_REQUESTED,), _BOTH),
    "withdraw": StepRule((*OPEN, *APPROVED), _BOTH),
    "message": StepRule(tuple(Status), _BOTH),
    "attach": StepRule(tuple(Status), _BOTH),
    "relabel": StepRule(tuple(Status), _BOTH),
    "note": StepRule(tuple(Status)),
    "assign": StepRule((*OPEN, *APPROVED)),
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
    return [name for name, rule in RULES.items() if user.role in rule.roles and _allows(rule, application)]


def begin(application: Application, action: str, *, user: User, version: int | None) -> Application:
    """The application as it stands, locked until the transaction ends. `version` is the one that was seen."""
    rule = RULES[action]
    if user.role not in rule.roles or (user.is_installer and user.company_id != application.company_id):
        raise PermissionDenied
    if user.is_installer and not user.is_admitted and action in ("revise", "answer"):
        raise PermissionDenied(_("The operator has not admitted your company."))
    application = lock(application)
    if application.installation.customer.erased_at:
        raise ConflictError(_("This customer's data has been erased, so the case cannot change."), "erased")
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
    return Application.objects.select_for_update(no_key=True).get(pk=application.pk)


def move(application: Application, status: str, *, now: datetime) -> None:
    """Save a locked application with its new status. The clock runs while it is with the operator."""
    today = timezone.localdate(now)
    if application.paused_on and status != Status.INFORMATION_REQUESTED:
        pause, application.paused_on = max(today - application.paused_on, timedelta()), None
        application.paused_days += pause.days
        application.due_on = (application.due_on or today) + pause
    if status == Status.INFORMATION_REQUESTED:
        application.paused_on = application.paused_on or today
    if status not in OPEN:
        application.due_on = None
    elif application.due_on is None:
        application.due_on = today + timedelta(days=Policy.current().days_to_decide)
    if status in (*APPROVED, Status.REJECTED) and application.decided_on is None:
        elapsed = (today - timezone.localdate(application.submitted_at)).days
        application.decided_on = today
        application.days_to_decision = max(elapsed - application.paused_days, 0)
    application.status, application.changed_at = status, now
    application.version += 1
    application.save()


def _allows(rule: StepRule, application: Application) -> bool:
    return application.status in rule.statuses and (application.approval_stands or not rule.needs_approval)
