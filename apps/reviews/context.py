"""What an application's page shows."""

from typing import Any

from apps.accounts.models import User
from apps.applications.models import Application, Status
from apps.applications.workflow import actions_for
from apps.assessments.charts import further_charts, main_charts, remedy_chart
from apps.assessments.commissioning import requirements
from apps.assessments.curves import REMEDY_NAMES
from apps.assessments.models import ConditionText, Proposal
from apps.assessments.selectors import is_stale
from apps.installations.diagram import diagram
from apps.installations.ratings import emissions, statements
from apps.interference.charts import charts_of
from apps.interference.summary import source_views, target_facts
from apps.networks.summary import levels_views
from apps.reviews.forms import StepForm
from apps.reviews.selectors import progress_of
from apps.reviews.steps import STEPS, Offer, form_of
from apps.reviews.timeline import timeline_of
from engine import Report

_MOST_SECTION_ROWS = 60
_STEPS_WITH_A_PLACE = ("decide", "countersign", "send_back", "measure", "close", "message", "note", "attach")


def review_context(
    application: Application, user: User, refused: tuple[str, StepForm] | None = None
) -> dict[str, Any]:
    progress = progress_of(application, brief=False)
    assessment, timeline = progress.assessment, timeline_of(application, user)
    assessment.revision.application = application  # for showing only: a decision reads them afresh
    if assessment.revision.point_id == application.point_id:
        assessment.revision.point = application.point
    erased = application.installation.customer.erased_at
    actions = [] if erased else actions_for(application, user)
    stale = application.is_open and is_stale(assessment)
    approval = progress.letter.decision if progress.letter and application.approval_stands else None
    if approval and approval.assessment_id == assessment.pk:
        approval.assessment = assessment  # its report is read once
    prescribed = requirements(approval) if approval else []
    unsigned = user.is_engineer and application.status == Status.AWAITING_SIGNATURE
    proposal = Proposal.objects.filter(application=application).first() if unsigned else None
    barred = {
        "decide": stale or not assessment.verdict,
        "measure": not prescribed,
        "countersign": proposal and proposal.decided_by == user,
    }
    offers = {
        name: Offer(name, step, form_of(name, application))
        for name, step in STEPS.items()
        if name in actions and not barred.get(name)
    }
    if refused:
        offers[refused[0]] = Offer(refused[0], STEPS[refused[0]], refused[1], refused[0] in offers)
    for offer in offers.values():
        offer.form.refer_to(version=application.version, assessment_id=assessment.pk)
    context = {
        "application": application,
        "progress": progress,
        "assessment": assessment,
        "stale": stale,
        "erased": erased,
        "actions": actions,
        "offers": offers,
        "further_steps": [offer for name, offer in offers.items() if name not in _STEPS_WITH_A_PLACE],
        "proposal": proposal,
        "prescribed": prescribed,
        "condition_texts": ConditionText.objects.filter(language=application.language),
        "attachments": application.attachments.defer("content"),
        "timeline": timeline,
        "question": next(
            (each.event for each in timeline if each.event.kind == "information_requested"), None
        ),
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
