"""Revisions and their assessments."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.applications.services import Content, add_revision
from apps.applications.timeline import Kind, record
from apps.applications.workflow import ConflictError, begin, lock
from apps.assessments.models import Assessment, Calculation, Trial
from apps.assessments.selectors import current_case, is_stale, latest_assessment
from apps.case_forms.fault_places import say_faults
from apps.jobs import services as jobs
from apps.networks.selectors import network_for
from engine import CaseError, Report, __version__, assess, parse_case
from engine.report.face import Remedy, verdict_of


def queue_assessment(application: Application, *, now: datetime) -> Assessment:
    revision = latest_revision(application)
    Application.objects.filter(pk=application.pk).update(verdict="")
    return jobs.enqueue(
        Assessment(revision=revision, case=current_case(revision), interference_case=revision.interference),
        now=now,
    )


def announce(assessment: Assessment) -> None:
    application = lock(assessment.revision.application)
    if latest_assessment(application, brief=True) == assessment:
        Application.objects.filter(pk=application.pk).update(verdict=assessment.verdict)
    record(
        application,
        Kind.ASSESSED,
        user=None,
        now=timezone.now(),
        assessment=assessment.pk,
        revision=assessment.revision.number,
        verdict=assessment.verdict,
    )


@transaction.atomic
def assess_again(
    application: Application, *, transformer_as_base: bool | None = None, user: User, now: datetime
) -> None:
    """With the grid's data as it stands now. Does nothing where that would change nothing."""
    application = begin(application, "assess", user=user, version=None)
    if transformer_as_base is not None and transformer_as_base != application.transformer_as_base:
        application.transformer_as_base = transformer_as_base
        application.save(update_fields=["transformer_as_base"])
        record(application, Kind.ALLOWANCE, user=user, now=now, transformer_as_base=transformer_as_base)
    latest = latest_assessment(application)
    if is_stale(latest):
        queue_assessment(application, now=now)
    else:
        jobs.retry(latest, now=now)


@transaction.atomic
def revise(
    application: Application,
    *,
    text: str = "",
    after: int | None = None,
    user: User,
    now: datetime,
    **changed: Any,
) -> bool:
    """`changed` holds fields of `Content`; `after` is the revision that was seen. False if none differs."""
    application = begin(application, "revise", user=user, version=None)
    latest = latest_revision(application)
    content = replace(Content.current(application), **changed)
    if after not in (None, latest.number) and content != Content.of(latest):
        message = _(
            "Someone else has revised this application meanwhile, so nothing was saved. Read the "
            "timeline in a "
            "new tab. Sending this again replaces their changes."
        )
        raise ConflictError(message, "changed")
    if is_new := add_revision(application, content, text=text, user=user, now=now):
        queue_assessment(application, now=now)
    return is_new


@transaction.atomic
def apply_remedy(
    application: Application, *, assessment_id: int, kind: str, user: User, now: datetime
) -> None:
    assessment = latest_assessment(lock(application))
    remedy = assessment.remedy(kind) if assessment.pk == assessment_id else None
    if remedy is None:
        raise ConflictError(_("The application had already moved on. This is how it stands now."), "changed")
    revise(application, user=user, now=now, **changed_by(remedy))


def changed_by(remedy: Remedy) -> dict[str, Any]:
    is_ripple = remedy.case["kind"] == "ripple"
    return {"description": remedy.case["installation"]} if is_ripple else {"interference": remedy.case}


def queue_trial(assessment: Assessment, case: dict[str, Any], *, user: User, now: datetime) -> Trial:
    return jobs.enqueue(Trial(assessment=assessment, case=case, created_by=user), now=now)


def calculate(assessment: Calculation) -> dict[str, Any]:
    cases = {"report": assessment.case, "interference_report": assessment.interference_case}
    reports = {field: _report_on(case) for field, case in cases.items() if case}
    verdict = verdict_of(finding for report in reports.values() for finding in report.findings)
    documents = {field: report.to_document() for field, report in reports.items()}
    return {**documents, "verdict": verdict, "engine_version": __version__}


def _report_on(case: dict[str, Any]) -> Report:
    try:
        return assess(parse_case(case), network_for(case))
    except CaseError as error:
        raise jobs.JobError(say_faults(error, case)) from None
