"""Deciding, with a second signature where one is wanted, and withdrawing.

A decision needs its letter, so pages and API decide through `apps.reviews.services`.
"""

import calendar
from dataclasses import dataclass
from datetime import date, datetime
from typing import assert_never

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Policy, User
from apps.applications.models import Application, Event, Revision, Status
from apps.applications.parties import Details
from apps.applications.timeline import Kind, announce_wanted_signature, record, tell_engineer, tell_other_side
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
    """The last day of an approval that is given today and lasts the policy's number of months."""
    months_since_january = today.month - 1 + Policy.current().valid_months
    year = today.year + months_since_january // 12
    month = months_since_january % 12 + 1
    _first_weekday, days_in_month = calendar.monthrange(year, month)
    return date(year, month, min(today.day, days_in_month))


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
    """Check an engineer's ruling, put it into effect, and return the decision.

    If the engineer or the policy wants a second signature, it is stored as a proposal instead, and None is
    returned.
    """
    action = "revoke" if ruling.outcome == Outcome.REVOKED else "decide"
    application = begin(application, action, user=user, version=version)
    lock_area_of(application)
    decision = checked_decision(application, ruling, user=user, now=now)
    must_wait = second_signature or _needs_second_signature(decision)
    if must_wait:
        _propose(application, decision, user, now)
    else:
        _put_into_effect(application, decision, user, now)
    _record_internal_reason(application, decision, now)
    return None if must_wait else decision


@transaction.atomic
def countersign(
    application: Application, *, version: int | None = None, user: User, now: datetime
) -> Decision:
    """Give a proposal its second signature, put it into effect, and return the decision."""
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
    """Refuse the second signature: delete the proposal, restore the earlier status and mail its author."""
    application = begin(application, "send_back", user=user, version=version)
    proposal = application.proposal
    proposal.delete()
    move(application, proposal.status_before, now=now)
    tell_engineer(record(application, Kind.RETURNED, user=user, now=now, text=text), proposal.decided_by)


@transaction.atomic
def withdraw(
    application: Application, *, text: str = "", version: int | None = None, user: User, now: datetime
) -> None:
    """Withdraw an application. That ends its approval, and deletes a proposal that waits for a signature."""
    application = begin(application, "withdraw", user=user, version=version)
    Proposal.objects.filter(application=application).delete()
    lock_area_of(application)
    _end_approval(application)
    move(application, Status.WITHDRAWN, now=now)
    tell_other_side(record(application, Kind.WITHDRAWN, user=user, now=now, text=text))


def checked_decision(application: Application, ruling: Ruling, *, user: User, now: datetime) -> Decision:
    """The decision that a ruling makes, not yet stored. Raises `ValidationError` if it may not be made."""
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
    """The decision that a proposal makes word for word, with `user` as its second signer, not yet stored.

    It is checked again, since the grid may have changed after the first signature.
    """
    ruling = Ruling(**{name: getattr(proposal, name) for name in Ruling.__dataclass_fields__})
    decision = checked_decision(proposal.application, ruling, user=proposal.decided_by, now=now)
    for name in _SIGNED_FIELDS:
        setattr(decision, name, getattr(proposal, name))
    if user != proposal.decided_by:
        decision.countersigned_by, decision.countersigner_name = user, user.name
    return decision


def _corrected_customer(application: Application, approved: Revision) -> Details | None:
    """The customer's name and address if they were corrected after this revision, and otherwise None.

    A revocation must reach the customer where they are now, although it concerns an older revision.
    """
    if application.installation.customer_id != approved.installation.customer_id:
        return None
    current = application.current_parties["customer"]
    return None if current == approved.parties["customer"] else current


def _faults_of_conditions(decision: Decision) -> dict[str, str]:
    """The fault, by its field, if the outcome and the conditions do not fit each other."""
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
    """The fault, by its field, if the decision needs a reason and has none.

    Whoever departs from the calculation says why. For an approval an internal reason will do, but a refusal
    must give its reason to the applicant.
    """
    if decision.reason:
        return {}
    if decision.outcome == Outcome.REVOKED:
        return {"reason": _("Write down why the approval is revoked.")}
    verdict = decision.basis.verdict
    follows_the_verdict = verdict == ("pass" if decision.approves else "fail")
    if follows_the_verdict or (decision.approves and decision.internal_reason):
        return {}
    if verdict == "review":
        return {"reason": _("The assessment leaves this case to you. Write down why you decide this way.")}
    return {"reason": _("This goes against the verdict. Write down why.")}


def _needs_second_signature(decision: Decision) -> bool:
    """Whether the operator's policy demands a second signature for this decision."""
    demand = Policy.SecondSignature(Policy.current().second_signature)
    match demand:
        case Policy.SecondSignature.OPTIONAL:
            return False
        case Policy.SecondSignature.WITHOUT_PASS:
            return decision.approves and decision.basis.verdict != "pass"
        case Policy.SecondSignature.ALWAYS:
            return True
        case _:
            assert_never(demand)


def _propose(application: Application, decision: Decision, user: User, now: datetime) -> None:
    """Store the decision as a proposal, and let the application wait for the second signature."""
    Proposal.objects.create(
        application=application,
        assessment=decision.assessment,
        status_before=application.status,
        **{name: getattr(decision, name) for name in _SIGNED_FIELDS},
    )
    move(application, Status.AWAITING_SIGNATURE, now=now)
    announce_wanted_signature(_record(application, Kind.PROPOSED, decision, user, now))


def _put_into_effect(application: Application, decision: Decision, user: User, now: datetime) -> None:
    """Store the decision in place of any earlier approval, and give the application its outcome as status."""
    _end_approval(application)
    if decision.approves:
        decision.reservation = reserve_for(decision, application)
        application.approval_stands = True
        application.valid_until = decision.valid_until
        application.commissioned_on = None  # each approval has a commissioning of its own
    if decision.outcome != Outcome.REVOKED and not decision.changed_plant:
        chosen_plants(application).update(is_chosen=False)
    decision.save()
    move(application, decision.outcome, now=now)
    _record(application, Kind.DECIDED, decision, user, now)


def _end_approval(application: Application) -> None:
    release_unbuilt(application)
    application.approval_stands = False
    application.valid_until = None


def _record(application: Application, kind: Kind, decision: Decision, user: User, now: datetime) -> Event:
    """Note a decision or a proposal in the timeline, with its reason and conditions as the text."""
    plant = decision.changed_plant
    changes = [each.wording.render(decision.language) for each in plant.remedies] if plant else []
    conditions = [f"– {each}" for each in (*changes, *decision.condition_list)]
    return record(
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
