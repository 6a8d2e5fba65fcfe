"""From a decision to its PDF."""

import json
from typing import Any

from django.template.loader import render_to_string

from apps.applications.models import Status
from apps.assessments.curves import remedy_lines
from apps.assessments.disclosure import applicants_case, applicants_report
from apps.assessments.models import Assessment, Decision, Outcome
from apps.core.addresses import absolute_url
from apps.core.language import language, speaking
from apps.installations.diagram import diagram_pages
from apps.installations.ratings import emissions, statements
from apps.interference.drawing import plan_svg
from apps.interference.summary import source_views, target_facts
from apps.letters.chart import overlay_svg, sweep_svg
from apps.letters.models import OperatorDetails
from apps.letters.pdf import render_pdf
from apps.letters.qr import qr_svg
from engine import Report

_DIAGRAM_PAGE_HEIGHT = 800
_MOST_SECTION_ROWS = 40


def letter_pdf(decision: Decision, letterhead: OperatorDetails, code: str | None) -> bytes:
    """In the applicant's language. Without a code it is marked as a preview."""
    application, assessment = decision.application, decision.assessment
    earlier = application.decisions.filter(pk__lt=decision.pk) if decision.pk else application.decisions
    with speaking(decision.language):
        context = {
            "letterhead": letterhead,
            "decision": decision,
            "outcome": Status(decision.outcome).label,
            "application": application,
            "revision": assessment.revision,
            "replaces": earlier.order_by("pk").last(),
        }
        if code:
            url = absolute_url("verify", code)
            context |= {"check_url": url, "qr": qr_svg(url)}
        if decision.outcome == Outcome.REVOKED:
            html = render_to_string("letters/revocation.html", context)
        else:
            html = render_to_string("letters/letter.html", context | _of_assessment(decision))
        return render_pdf(html, _attachments(decision))


def _attachments(decision: Decision) -> dict[str, bytes]:
    assessment = decision.assessment
    head = {"format": 1, "reference": decision.application.reference, "revision": assessment.revision.number}
    cases = filter(None, (assessment.case, assessment.interference_case))
    documents = {
        "installation.json": {**head, "cases": [applicants_case(case) for case in cases]},
        "findings.json": {
            **head,
            "outcome": decision.outcome,
            "valid_until": decision.valid_until and decision.valid_until.isoformat(),
            "reports": [applicants_report(report, language()) for report in assessment.results],
        },
    }
    return {name: json.dumps(each, ensure_ascii=False, indent=1).encode() for name, each in documents.items()}


def _of_assessment(decision: Decision) -> dict[str, Any]:
    assessment: Assessment = decision.assessment
    findings = [finding for report in assessment.results for finding in report.findings]
    context: dict[str, Any] = {
        "reports": assessment.results,
        "prescribed": [finding for finding in findings if finding.id == "required_impedance"],
        "conditions": [condition for finding in findings for condition in finding.conditions],
        "objections": list(
            {
                (each.wording.render(), each.clause): each
                for each in findings
                if each.status in ("fail", "review")
            }.values()
        ),
    }
    if assessment.case and assessment.result:
        context |= _of_ripple_control(assessment.case, assessment.result, decision.approves)
    if (study := assessment.interference_case) and (induced := assessment.interference_result):
        views = source_views(study, induced, _MOST_SECTION_ROWS)
        context |= {
            "induced": induced,
            "target_facts": target_facts(study),
            "sources": [
                (view, view.curves.plan and plan_svg(view.curves.plan, view.curves.designator))
                for view in views
            ],
        }
    return context


def _of_ripple_control(case: dict[str, Any], report: Report, approves: bool) -> dict[str, Any]:
    installation = case["installation"]
    context = {
        "case": case,
        "report": report,
        "statements": statements(installation),
        "emissions": emissions(installation),
        "diagram": diagram_pages(installation["equipment"], case["grid"]["nominal_kv"], _DIAGRAM_PAGE_HEIGHT),
        "remedies": [] if approves else report.remedies,
    }
    for sweep in report.curves.sweeps[:1]:
        context["chart"] = sweep_svg(sweep, report.curves.ripple_hz)
        if not approves and (lines := remedy_lines(report)):
            context["remedy_chart"] = overlay_svg(sweep, report.curves.ripple_hz, lines)
    return context
