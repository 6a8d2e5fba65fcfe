"""Deciding, with a second signature where one is wanted."""

import calendar
from dataclasses import dataclass
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, User
from apps.applications.models import Application, Status
from apps.applications.timeline import Kind, record, tell_engineer, tell_other_side
from apps.applications.workflow import ConflictError, begin, move
from apps.assessments.models import Assessment, Decision, Outcome, Proposal
from apps.assessments.selectors import is_stale, latest_assessment, own_reservations
from apps.grid.services import lock_area, release, reserve


@dataclass(frozen=True)
class Ruling:
    """What an engineer has chosen and written."""

    outcome: str
    assessment_id: int | None = None  # the one that they saw; a revocation needs none
    conditions: str = ""
    reason: str = ""
    valid_until: date | None = None


def usual_validity(today: date) -> date:
    year, month = divmod(12 * today.year + today.month - 1 + Policy.current().valid_months, 12)
    return date(year, month + 1, min(today.day, calendar.monthrange(year, month + 1)[1]))


@transaction.atomic
def decide(
    application: Application,
    ruling: Ruling,
    *,
    second_signature: bool = False,
    version: int | None = None,
    user: User,
    now: datetime,
) -> Decision | None:
    """None while it waits for a second signature."""
    action = "revoke" if ruling.outcome == Outcome.REVOKED else "decide"
    application = begin(application, action, user=user, version=version)
    _lock_area(application)
    decision = checked(application, ruling, user=user, now=now)
    if not (second_signature or _needs_second_signature(decision)):
        return _put_into_effect(application, decision, user, now)
    wording = {name: getattr(decision, name) for name in ("outcome", "conditions", "reason", "valid_until")}
    Proposal.objects.create(
        application=application,
        assessment=decision.assessment,
        decided_by=user,
        status_before=application.status,
        **wording,
    )
    move(application, Status.AWAITING_SIGNATURE, now=now)
    _record(application, Kind.PROPOSED, decision, user, now)
    return None


@transaction.atomic
def countersign(
    application: Application, *, version: int | None = None, user: User, now: datetime
) -> Decision:
    """Everything is checked again, since the grid may have changed meanwhile."""
    application = begin(application, "countersign", user=user, version=version)
    proposal = application.proposal
    if proposal.decided_by == user:
        raise ConflictError(_("The second signature must be another engineer's."), "same_engineer")
    _lock_area(application)
    decision = checked(application, ruling_of(proposal), user=proposal.decided_by, now=now)
    decision.countersigned_by = user
    proposal.delete()
    return _put_into_effect(application, decision, user, now)


@transaction.atomic
def send_back(
    application: Application, *, text: str, version: int | None = None, user: User, now: datetime
) -> None:
    application = begin(application, "send_back", user=user, version=version)
    proposal = application.proposal
    proposal.delete()
    move(application, proposal.status_before, now=now)
    tell_engineer(record(application, Kind.RETURNED, user=user, now=now, text=text), proposal.decided_by)


@transaction.atomic
def withdraw(
    application: Application, *, text: str = "", version: int | None = None, user: User, now: datetime
) -> None:
    """That gives up an approval too."""
    application = begin(application, "withdraw", user=user, version=version)
    Proposal.objects.filter(application=application).delete()
    _lock_area(application)
    _end_approval(application, replaced=False)
    move(application, Status.WITHDRAWN, now=now)
    tell_other_side(record(application, Kind.WITHDRAWN, user=user, now=now, text=text))


def ruling_of(proposal: Proposal) -> Ruling:
    return Ruling(
        proposal.outcome, proposal.assessment_id, proposal.conditions, proposal.reason, proposal.valid_until
    )


def checked(application: Application, ruling: Ruling, *, user: User, now: datetime) -> Decision:
    """The decision, not yet stored. Raises `ValidationError` if it may not be made."""
    is_revocation, today = ruling.outcome == Outcome.REVOKED, timezone.localdate(now)
    decision = Decision(
        application=application,
        assessment=application.decisions.latest("pk").assessment
        if is_revocation
        else _current_assessment(application, ruling.assessment_id),
        outcome=Outcome(ruling.outcome),
        conditions=ruling.conditions.strip(),
        reason=ruling.reason.strip(),
        decided_by=user,
        decided_at=now,
    )
    if decision.approves:
        decision.valid_until = ruling.valid_until or usual_validity(today)
    if errors := _faults(decision, today):
        raise ValidationError(errors)
    return decision


def _current_assessment(application: Application, seen_id: int | None) -> Assessment:
    assessment = latest_assessment(application)
    if assessment.pk != seen_id or assessment.state != Assessment.State.DONE:
        raise ConflictError(_("There is a newer assessment. Read it before you decide."), "newer_assessment")
    if is_stale(assessment):
        raise ConflictError(
            _(
                "The grid's data, the area's totals or the program's rules have changed. Run the assessment "
                "again before you decide."
            ),
            "stale_assessment",
        )
    return assessment


def _faults(decision: Decision, today: date) -> dict[str, str]:
    errors, verdict = {}, decision.assessment.verdict
    with_conditions = decision.outcome == Outcome.APPROVED_WITH_CONDITIONS
    if with_conditions and not decision.conditions:
        errors["conditions"] = _("Write the conditions, one on each line.")
    if decision.conditions and not with_conditions:
        errors["conditions"] = _("Choose “Approve with conditions”, or remove these conditions.")
    if decision.valid_until and not 0 < (decision.valid_until - today).days <= 3660:
        errors["valid_until"] = _("Choose a day after today, and within ten years.")
    if decision.reason:
        return errors
    if decision.outcome == Outcome.REVOKED:
        errors["reason"] = _("Write down why the approval is revoked.")
    elif verdict == "review":
        errors["reason"] = _("The assessment leaves this case to you. Write down why you decide this way.")
    elif decision.approves != (verdict == "pass"):
        errors["reason"] = _("This goes against the verdict. Write down why.")
    return errors


def _needs_second_signature(decision: Decision) -> bool:
    rule, without_pass = Policy.current().second_signature, decision.assessment.verdict != "pass"
    return rule == Policy.SecondSignature.ALWAYS or (
        rule == Policy.SecondSignature.WITHOUT_PASS and decision.approves and without_pass
    )


def _lock_area(application: Application) -> None:
    if application.point:
        lock_area(application.point.area_id)


def _put_into_effect(application: Application, decision: Decision, user: User, now: datetime) -> Decision:
    revision, report = decision.assessment.revision, decision.assessment.result
    reserves = decision.approves and report is not None and report.contribution is not None
    _end_approval(application, replaced=reserves)
    if reserves and revision.point and revision.description and report and report.contribution:
        decision.reservation = reserve(revision.point, report.contribution, revision.description["equipment"])
    decision.save()
    application.approval_stands, application.valid_until = decision.approves, decision.valid_until
    move(application, decision.outcome, now=now)
    _record(application, Kind.DECIDED, decision, user, now)
    return decision


def _end_approval(application: Application, *, replaced: bool) -> None:
    # A plant that has been built loads the grid whatever the letters say.
    if replaced or not application.commissioned_on:
        release(own_reservations(application))
    application.approval_stands, application.valid_until = False, None


def _record(application: Application, kind: Kind, decision: Decision, user: User, now: datetime) -> None:
    record(
        application,
        kind,
        user=user,
        now=now,
        text="\n".join(filter(None, [decision.reason, *(f"– {each}" for each in decision.condition_list)])),
        outcome=str(decision.outcome),
        assessment=decision.assessment_id,
        revision=decision.assessment.revision.number,
        valid_until=decision.valid_until and decision.valid_until.isoformat(),
    )
