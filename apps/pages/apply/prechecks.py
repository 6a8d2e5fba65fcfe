"""The result of a pre-check, as the application form and its polling request both show it."""

from typing import Any

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.models import Precheck
from engine import Report
from engine.report.face import Remedy


def precheck_context(precheck: Precheck | None, user: User) -> dict[str, Any]:
    """What the form shows of a pre-check."""
    if precheck is None:
        return {}
    reports = [disclosure.report_for(user, each) for each in precheck.reports_worst_first]
    return {
        "precheck": precheck,
        "precheck_reports": reports,
        "precheck_remedies": [(report, _recommended_first(report)) for report in reports],
    }


def _recommended_first(report: Report) -> list[Remedy]:
    return sorted(report.remedies, key=lambda remedy: not remedy.recommended)
