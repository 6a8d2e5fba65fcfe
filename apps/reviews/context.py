"""What an application's page shows."""

from typing import Any

from apps.accounts.models import User
from apps.applications.models import Application
from apps.assessments.charts import further_charts, main_charts, remedy_chart
from apps.assessments.curves import REMEDY_NAMES
from apps.assessments.forms import DecisionForm
from apps.assessments.selectors import is_stale
from apps.installations.diagram import diagram
from apps.installations.ratings import emissions, statements
from apps.interference.charts import charts_of
from apps.interference.summary import source_views, target_facts
from apps.networks.summary import levels_views
from apps.reviews.selectors import progress_of
from engine import Report

_MOST_SECTION_ROWS = 60


def review_context(application: Application, user: User) -> dict[str, Any]:
    progress = progress_of(application, brief=False)
    assessment = progress.assessment
    stale = application.is_open and is_stale(assessment)
    can_decide = user.is_engineer and application.is_open and bool(assessment.verdict) and not stale
    context = {
        "application": application,
        "progress": progress,
        "assessment": assessment,
        "stale": stale,
        "can_decide": can_decide,
        "decision_form": DecisionForm(initial={"assessment_id": assessment.pk}) if can_decide else None,
    }
    if case := assessment.case:
        context |= {
            "diagram": diagram(case["installation"]["equipment"], case["grid"]["nominal_kv"]),
            "statements": statements(case["installation"]),
            "emissions": emissions(case["installation"]),
        }
    if assessment.result:
        context |= _of_ripple_control(assessment.result, user)
        if user.is_engineer and case and assessment.result.network:
            context["network_views"] = list(levels_views(case, assessment.result))
    if (study := assessment.interference_case) and (induced := assessment.interference_result):
        views = source_views(study, induced, _MOST_SECTION_ROWS)
        context |= {
            "induced": induced,
            "target_facts": target_facts(study),
            "sources": [(view, list(charts_of(view.curves))) for view in views],
        }
    return context


def _of_ripple_control(report: Report, user: User) -> dict[str, Any]:
    failed = [finding for finding in report.findings if finding.status == "fail"]
    return {
        "report": report,
        "charts": list(main_charts(report)),
        "further_charts": further_charts(report) if user.is_engineer else [],
        "remedies": [(REMEDY_NAMES[remedy.kind], remedy) for remedy in report.remedies],
        "remedy_chart": remedy_chart(report),
        "share_fails": any(step.name == "share_pct" for finding in failed for step in finding.working),
    }
