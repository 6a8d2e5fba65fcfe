"""The result of a pre-check, as the application form and its polling request both show it."""

from typing import Any

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.models import Precheck
from apps.pages.application.headline import headline_of
from apps.studies.lookup import study_of
from apps.studies.sections import StudySection
from apps.studies.summaries import in_reading_order
from engine import Report
from engine.report.face import Remedy


def precheck_context(precheck: Precheck | None, user: User) -> dict[str, Any]:
    """What the form shows of a pre-check."""
    if precheck is None:
        return {}
    reports = [disclosure.report_for(user, each) for each in precheck.reports_worst_first]
    reports = in_reading_order(reports, precheck.cases)
    sections = [_section(precheck, report) for report in reports]
    return {"precheck": precheck, "precheck_headline": headline_of(reports), "precheck_sections": sections}


def _section(precheck: Precheck, report: Report) -> StudySection:
    study = study_of(report.kind)
    context = study.precheck_context(precheck.cases[study.kind], report)
    return StudySection(study, report, context | {"remedies": _recommended_first(report)})


def _recommended_first(report: Report) -> list[Remedy]:
    return sorted(report.remedies, key=lambda remedy: not remedy.recommended)
