"""A calculation's findings and charts, as far as a user may see them."""

from typing import Any

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.models import Calculation
from apps.studies.sections import StudySection


def results_context(calculation: Calculation, user: User) -> dict[str, Any]:
    """A section for each study. Templates take their reports from here, never from the calculation itself."""
    reports = [disclosure.report_for(user, each) for each in calculation.reports_worst_first]
    report_of = {each.kind: each for each in reports}
    sections = []
    for result in calculation.results:
        report = report_of.get(result.study.kind)
        sections.append(StudySection(result.study, report, result.study.page_context(result.case, report)))
    return {"sections": sections, "reports": reports, "verdict": calculation.verdict}
