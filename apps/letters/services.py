import smtplib
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.applications.models import Application
from apps.assessments.curves import remedy_lines
from apps.assessments.models import Decision
from apps.installations.diagram import diagram_pages
from apps.installations.ratings import emissions, statements
from apps.interference.drawing import plan_svg
from apps.interference.summary import source_views, target_facts
from apps.jobs import services as jobs
from apps.letters.chart import overlay_svg, sweep_svg
from apps.letters.models import Letter, Letterhead, Mailing
from apps.letters.pdf import render_pdf
from engine import Report

_DIAGRAM_PAGE_HEIGHT = 800
_MOST_SECTION_ROWS = 40


def queue_letter(decision: Decision, *, now: datetime) -> Letter:
    return jobs.enqueue(Letter(decision=decision), now=now)


def render_letter(letter: Letter) -> dict[str, Any]:
    letterhead = Letterhead.objects.first()
    if letterhead is None:
        raise jobs.JobError(_("There is no letterhead yet. An administrator must enter it."))
    decision = letter.decision
    assessment = decision.assessment
    findings = [finding for report in assessment.results for finding in report.findings]
    context = {
        "letterhead": letterhead,
        "decision": decision,
        "outcome": Application.Status(decision.outcome).label,
        "application": decision.application,
        "reports": assessment.results,
        "prescribed": [finding for finding in findings if finding.id == "required_impedance"],
        "conditions": [condition for finding in findings for condition in finding.conditions],
        "objections": list(
            {
                (each.message, each.clause): each for each in findings if each.status in ("fail", "review")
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
    return {"pdf": render_pdf(render_to_string("letters/letter.html", context))}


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


def queue_mailing(letter: Letter) -> Mailing:
    recipient = letter.decision.application.submitted_by.email
    return jobs.enqueue(Mailing(letter=letter, recipient=recipient), now=timezone.now())


def send_mailing(mailing: Mailing) -> dict[str, Any]:
    letter, letterhead = mailing.letter, Letterhead.objects.get()
    application = letter.decision.application
    outcome = Application.Status(letter.decision.outcome).label
    context = {
        "application": application,
        "outcome": outcome,
        "letterhead": letterhead,
        "url": settings.BASE_URL + application.get_absolute_url(),
    }
    message = EmailMessage(
        subject=_("Application %(reference)s: %(outcome)s") % {"reference": application, "outcome": outcome},
        body=render_to_string("letters/mail.txt", context),
        to=[mailing.recipient],
        reply_to=[letterhead.email] if letterhead.email else [],
    )
    message.attach(letter.file_name, bytes(letter.pdf), "application/pdf")
    try:
        message.send()
    except OSError as error:
        reason = _("The mail could not be handed over: %(cause)s") % {"cause": error}
        raise (jobs.JobError if _refused_for_good(error) else jobs.PassingJobError)(reason) from None
    return {}


def _refused_for_good(error: OSError) -> bool:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _reply in error.recipients.values())
    return isinstance(error, smtplib.SMTPDataError) and error.smtp_code >= 500
