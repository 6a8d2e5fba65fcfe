from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application, Revision
from apps.applications.selectors import latest_revision
from apps.applications.services import add_revision, lock
from apps.assessments.models import Assessment, Calculation, Decision, Trial
from apps.assessments.selectors import current_case, is_stale, latest_assessment
from apps.grid.services import lock_area, reserve
from apps.jobs import services as jobs
from apps.networks.selectors import network_for
from engine import CaseError, __version__, assess, parse_case
from engine.report import verdict_of


def queue_assessment(application: Application, *, now: datetime) -> Assessment:
    revision = latest_revision(application)
    return jobs.enqueue(
        Assessment(revision=revision, case=current_case(revision), interference_case=revision.interference),
        now=now,
    )


@transaction.atomic
def assess_again(application: Application, *, transformer_as_base: bool | None = None, now: datetime) -> None:
    """With the grid's data as it stands now. Does nothing where that would change nothing."""
    application = lock(application)
    if not application.is_open:
        return
    if transformer_as_base is not None:
        application.transformer_as_base = transformer_as_base
        application.save(update_fields=["transformer_as_base"])
    if is_stale(latest_assessment(application)):
        queue_assessment(application, now=now)


@transaction.atomic
def apply_remedy(
    application: Application, *, assessment_id: int, kind: str, user: User, now: datetime
) -> bool:
    """As a new revision. False if the remedy is no longer on offer, as after a second click."""
    application = lock(application)
    assessment = latest_assessment(application)
    offered = [
        each for report in assessment.results for each in report.remedies if assessment.pk == assessment_id
    ]
    remedy = next((each for each in offered if each.kind == kind), None)
    if remedy is None or not application.can_be_revised:
        return False
    is_ripple = remedy.case["kind"] == "ripple"
    changed = {"description": remedy.case["installation"]} if is_ripple else {"interference": remedy.case}
    add_revision(application, user=user, now=now, **changed)
    queue_assessment(application, now=now)
    return True


@transaction.atomic
def revise_study(start: Revision, case: dict[str, Any], *, user: User, now: datetime) -> None:
    application = lock(start.application)
    latest = latest_revision(application)
    if latest.interference == case:
        return
    if latest != start or not application.can_be_revised:
        raise ValidationError(_("The application has been revised or approved since you opened this page."))
    add_revision(application, user=user, now=now, interference=case)
    queue_assessment(application, now=now)


def queue_trial(assessment: Assessment, case: dict[str, Any], *, user: User, now: datetime) -> Trial:
    return jobs.enqueue(Trial(assessment=assessment, case=case, created_by=user), now=now)


def calculate(assessment: Calculation) -> dict[str, Any]:
    cases = {"report": assessment.case, "interference_report": assessment.interference_case}
    try:
        reports = {
            field: assess(parse_case(case), network_for(case)) for field, case in cases.items() if case
        }
    except CaseError as error:
        raise jobs.JobError(str(error)) from None
    verdict = verdict_of(finding for report in reports.values() for finding in report.findings)
    documents = {field: report.to_document() for field, report in reports.items()}
    return {**documents, "verdict": verdict, "engine_version": __version__}


@transaction.atomic
def record_decision(
    application: Application,
    *,
    assessment_id: int,
    outcome: str,
    conditions: str,
    reason: str,
    user: User,
    now: datetime,
) -> Decision:
    """Raises `ValidationError` unless the decision rests on the current, finished assessment."""
    if not user.is_engineer:
        raise PermissionDenied
    application = lock(application)
    if application.point:
        lock_area(application.point.area_id)
    assessment = latest_assessment(application)
    if not application.is_open:
        raise ValidationError(_("This application has already been decided."))
    if assessment.pk != assessment_id or assessment.state != Assessment.State.DONE:
        raise ValidationError(_("There is a newer assessment. Read it before you decide."))
    if is_stale(assessment):
        raise ValidationError(
            _(
                "The grid's data or the area's totals have changed. Run the assessment again before you "
                "decide."
            )
        )
    decision = Decision(
        application=application,
        assessment=assessment,
        outcome=Decision.Outcome(outcome),
        conditions=conditions.strip(),
        reason=reason.strip(),
        decided_by=user,
        decided_at=now,
    )
    _check_wording(decision, assessment.verdict)
    if decision.approves and application.point and assessment.result and assessment.result.contribution:
        equipment = (assessment.revision.description or {})["equipment"]
        decision.reservation = reserve(application.point, assessment.result.contribution, equipment)
    decision.save()
    application.status = decision.outcome
    application.save(update_fields=["status"])
    return decision


def _check_wording(decision: Decision, verdict: str) -> None:
    errors = {}
    with_conditions = decision.outcome == Decision.Outcome.APPROVED_WITH_CONDITIONS
    if with_conditions and not decision.conditions:
        errors["conditions"] = _("Write the conditions, one on each line.")
    if decision.conditions and not with_conditions:
        errors["conditions"] = _("Choose “Approve with conditions”, or remove these conditions.")
    if not decision.reason and verdict == "review":
        errors["reason"] = _("The assessment leaves this case to you. Write down why you decide this way.")
    elif not decision.reason and decision.approves != (verdict == "pass"):
        errors["reason"] = _("This goes against the verdict. Write down why.")
    if errors:
        raise ValidationError(errors)
