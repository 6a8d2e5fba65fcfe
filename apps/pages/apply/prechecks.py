"""The result of a pre-check, as the application form and its polling request both show it."""

from typing import Any

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.models import Precheck


def precheck_context(precheck: Precheck | None, user: User) -> dict[str, Any]:
    """What the form shows of a pre-check."""
    if precheck is None:
        return {}
    return {
        "precheck": precheck,
        "precheck_reports": [disclosure.report_for(user, each) for each in precheck.reports_worst_first],
    }
