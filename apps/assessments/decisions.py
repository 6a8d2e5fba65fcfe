"""Deciding, with a second signature where one is wanted."""

import calendar
from dataclasses import dataclass
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, User
from apps.applications.models import Application, Revision, Status
from apps.applications.parties import Details
from apps.applications.timeline import Kind, record, tell_engineer, tell_other_side
from apps.applications.workflow import ConflictError, begin, move
from apps.assessments.changed_plants import finished_plant, refuse_if_a_change_is_chosen
from apps.assessments.models import Decision, Outcome, Proposal, SignedTerms
from apps.assessments.reservations import lock_area_of, release_unbuilt, reserve_for
from apps.assessments.selectors import chosen_plants, current_assessment

_SIGNED_FIELDS = [field.name for field in SignedTerms._meta.fields]
_LONGEST_VALIDITY_DAYS = 3660


@dataclass(frozen=True)
class Ruling:
    """What an engineer has chosen and written."""

    outcome: str
    assessment_id: int | None = None  # the one that they saw; a revocation needs none
    conditions: str = ""
    reason: str = ""  # printed in the letter
    valid_until: date | None = None
    internal_reason: str = ""  # for engineers alone
    changed_plant_id: int | None = None  # the remedies that are a condition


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
    lock_area_of(application)
    decision = checked_decision(application, ruling, user=user, now=now)
    if not (second_signature or _needs_second_signature(decision)):
        _put_into_effect(application, decision, user, now)
        _record_internal_reason(application, decision, now)
        return decision
    Proposal.objects.create(
        application=application,
        assessment=decision.assessment,
        status_before=application.status,
        **{name: getattr(decision, name) for name in _SIGNED_FIELDS},
    )
    move(application, Status.AWAITING_SIGNATURE, now=now)
    _record(application, Kind.PROPOSED, decision, user, now)
    _record_internal_reason(application, decision, now)
    return None


@transaction.atomic
def countersign(
    application: Application, *, version: int | None = None, user: User, now: datetime
) -> Decision:
    application = begin(application, "countersign", user=user, version=version)
    proposal = application.proposal
    if proposal.decided_by == user:
        raise ConflictError(_("The second signature must be another engineer's."), "same_engineer")
    lock_area_of(application)
    decision = checked_proposal(proposal, user=user, now=now)
    proposal.delete()
    _put_into_effect(application, decision, user, now)
    return decision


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
    lock_area_of(application)
    _end_approval(application)
    move(application, Status.WITHDRAWN, now=now)
    tell_other_side(record(application, Kind.WITHDRAWN, user=user, now=now, text=text))


def checked_decision(application: Application, ruling: Ruling, *, user: User, now: datetime) -> Decision:
    """The decision, not yet stored. Raises `ValidationError` if it may not be made."""
    if ruling.outcome == Outcome.REVOKED:
        assessment = application.decisions.latest("pk").assessment
    else:
        assessment = current_assessment(application, ruling.assessment_id)
    decision = Decision(
        application=application,
        assessment=assessment,
        outcome=Outcome(ruling.outcome),
        conditions=ruling.conditions.strip(),
        reason=ruling.reason.strip(),
        internal_reason=ruling.internal_reason.strip(),
        decided_by=user,
        decided_at=now,
        signer_name=user.name,
        installer_name=application.company.name if application.company else "",
        point_name=assessment.revision.point.name if assessment.revision.point else "",
        language=application.language,
    )
    if ruling.changed_plant_id:
        decision.changed_plant = finished_plant(assessment, ruling.changed_plant_id)
    elif decision.approves:
        refuse_if_a_change_is_chosen(assessment)
    if decision.outcome == Outcome.REVOKED:
        decision.new_addressee = _corrected_customer(application, assessment.revision)
    today = timezone.localdate(now)
    if decision.approves:
        decision.valid_until = ruling.valid_until or usual_validity(today)
    errors = (
        _faults_of_conditions(decision) | _faults_of_validity(decision, today) | _missing_reason(decision)
    )
    if errors:
        raise ValidationError(errors)
    return decision


def checked_proposal(proposal: Proposal, *, user: User, now: datetime) -> Decision:
    """A proposal word for word, with `user` as its second signer. The grid may have changed meanwhile."""
    ruling = Ruling(**{name: getattr(proposal, name) for name in Ruling.__dataclass_fields__})
    decision = checked_decision(proposal.application, ruling, user=proposal.decided_by, now=now)
    for name in _SIGNED_FIELDS:
        setattr(decision, name, getattr(proposal, name))
    if user != proposal.decided_by:
        decision.countersigned_by, decision.countersigner_name = user, user.name
    return decision


def _corrected_customer(application: Application, approved: Revision) -> Details | None:
    """A revocation must reach the customer where they are now, although it concerns an older revision."""
    if application.installation.customer_id != approved.installation.customer_id:
        return None
    current = application.current_parties["customer"]
    return None if current == approved.parties["customer"] else current


def _faults_of_conditions(decision: Decision) -> dict[str, str]:
    if decision.outcome == Outcome.APPROVED_WITH_CONDITIONS:
        has_any = decision.conditions or decision.changed_plant
        return {} if has_any else {"conditions": _("Write the conditions, one on each line.")}
    if decision.changed_plant:
        return {"outcome": _("Choose “Approve with conditions”, or drop the required change.")}
    if decision.conditions:
        return {"conditions": _("Choose “Approve with conditions”, or remove these conditions.")}
    return {}


def _faults_of_validity(decision: Decision, today: date) -> dict[str, str]:
    if decision.valid_until and not 0 < (decision.valid_until - today).days <= _LONGEST_VALIDITY_DAYS:
        return {"valid_until": _("Choose a day after today, and within ten years.")}
    return {}


def _missing_reason(decision: Decision) -> dict[str, str]:
    """Whoever departs from the calculation says why. A refusal must say so to the applicant."""
    verdict = decision.basis.verdict
    if decision.outcome == Outcome.REVOKED:
        return {} if decision.reason else {"reason": _("Write down why the approval is revoked.")}
    if decision.approves and (verdict == "pass" or decision.internal_reason):
        return {}
    if decision.reason or (not decision.approves and verdict == "fail"):
        return {}
    if verdict == "review":
        return {"reason": _("The assessment leaves this case to you. Write down why you decide this way.")}
    return {"reason": _("This goes against the verdict. Write down why.")}


def _needs_second_signature(decision: Decision) -> bool:
    rule = Policy.current().second_signature
    if rule == Policy.SecondSignature.WITHOUT_PASS:
        return decision.approves and decision.basis.verdict != "pass"
    return rule == Policy.SecondSignature.ALWAYS


def _put_into_effect(application: Application, decision: Decision, user: User, now: datetime) -> None:
    _end_approval(application)
    if decision.approves:
        decision.reservation = reserve_for(decision, application)
        application.approval_stands, application.valid_until = True, decision.valid_until
        application.commissioned_on = None  # each approval has a commissioning of its own
    if decision.outcome != Outcome.REVOKED and not decision.changed_plant:
        chosen_plants(application).update(is_chosen=False)
    decision.save()
    move(application, decision.outcome, now=now)
    _record(application, Kind.DECIDED, decision, user, now)


def _end_approval(application: Application) -> None:
    release_unbuilt(application)
    application.approval_stands, application.valid_until = False, None


def _record(application: Application, kind: Kind, decision: Decision, user: User, now: datetime) -> None:
    plant = decision.changed_plant
    changes = [each.wording.render(decision.language) for each in plant.remedies] if plant else []
    conditions = [f"– {each}" for each in (*changes, *decision.condition_list)]
    record(
        application,
        kind,
        user=user,
        now=now,
        text="\n".join(filter(None, [decision.reason, *conditions])),
        outcome=str(decision.outcome),
        assessment=decision.assessment_id,
        revision=decision.assessment.revision.number,
        valid_until=decision.valid_until and decision.valid_until.isoformat(),
        changed_plant=plant and plant.pk,
    )


def _record_internal_reason(application: Application, decision: Decision, now: datetime) -> None:
    if decision.internal_reason:
        record(application, Kind.JUSTIFIED, user=decision.decided_by, now=now, text=decision.internal_reason)
