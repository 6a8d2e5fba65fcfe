"""A calculation's plant, findings and charts, as far as a user may see them."""

from typing import Any

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.charts import further_charts, main_charts, remedy_chart
from apps.assessments.curves import REMEDY_NAMES
from apps.assessments.models import Calculation
from apps.installations.diagram import diagram
from apps.installations.ratings import emissions, statements
from apps.networks.summary import levels_views
from apps.studies.interference.charts import charts_of
from apps.studies.interference.summary import source_views, target_facts
from engine import Report

_MOST_SECTION_ROWS = 60


def results_context(calculation: Calculation, user: User) -> dict[str, Any]:
    """Templates take their reports from here, and never from the calculation itself."""
    reports = [disclosure.report_for(user, each) for each in calculation.results]
    by_kind = {each.kind: each for each in reports}
    context: dict[str, Any] = {"reports": reports, "verdict": calculation.verdict}
    if case := calculation.case:
        context |= {
            "diagram": diagram(case["installation"]["equipment"], case["grid"]["nominal_kv"]),
            "statements": statements(case),
            "emissions": emissions(case["installation"]),
        }
        if report := by_kind.get("ripple"):
            context |= _of_ripple_control(case, report)
    if (study := calculation.interference_case) and (induced := by_kind.get("interference")):
        views = source_views(study, induced, _MOST_SECTION_ROWS)
        context |= {
            "induced": induced,
            "target_facts": target_facts(study),
            "sources": [(view, list(charts_of(view.curves))) for view in views],
        }
    return context


def _of_ripple_control(case: dict[str, Any], report: Report) -> dict[str, Any]:
    failed = [finding for finding in report.findings if finding.status == "fail"]
    return {
        "report": report,
        "charts": list(main_charts(report)),
        "further_charts": further_charts(report),
        "network_views": list(levels_views(case, report)) if report.network else [],
        "remedies": [(REMEDY_NAMES[remedy.kind], remedy) for remedy in report.remedies],
        "remedy_chart": remedy_chart(report),
        "share_fails": any(step.name == "share_pct" for finding in failed for step in finding.working),
    }
