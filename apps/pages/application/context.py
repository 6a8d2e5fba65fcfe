"""What an application's page shows."""

from typing import Any

from apps.accounts.models import User
from apps.applications.models import Application, Status
from apps.applications.workflow import actions_for
from apps.assessments import disclosure
from apps.assessments.commissioning import requirements
from apps.assessments.models import ConditionText, Proposal
from apps.assessments.selectors import lapsed_plant
from apps.assessments.staleness import is_stale
from apps.letters.models import Letterhead
from apps.pages.application.forms import StepForm
from apps.pages.application.results import results_context
from apps.pages.application.steps import STEPS, Offer, form_of
from apps.pages.application.timeline import timeline_of
from apps.reviews.selectors import Progress, progress_of, shown_calculation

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
    # Until it is decided, an engineer's choice of a condition is the operator's own business.
    chosen_plant = progress.changed_plant if user.is_engineer else None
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
        offer.form.refer_to(
            version=application.version,
            assessment_id=assessment.pk,
            changed_plant_id=chosen_plant.pk if chosen_plant else None,
        )
    shown = shown_calculation(application, assessment)
    return {
        "application": application,
        "progress": progress,
        "assessment": assessment,
        "shows_changed_plant": shown is not assessment,
        "chosen_plant": chosen_plant,
        "lapsed_plant": lapsed_plant(assessment) if "drop_condition" in actions else None,
        "approval": approval,
        "point_name": _point_name(application, progress),
        "corrections": disclosure.corrections_for(user, application),
        "stale": stale,
        "erased": erased,
        "lacks_letterhead": "decide" in offers and not Letterhead.objects.exists(),
        "actions": actions,
        "offers": offers,
        "further_steps": [offer for name, offer in offers.items() if name not in _STEPS_WITH_A_PLACE],
        "proposal": proposal,
        "prescribed": prescribed,
        "missed": []
        if application.status == Status.CLOSED
        else [each for each in prescribed if each.is_missed],
        "condition_texts": ConditionText.objects.filter(language=application.language),
        "attachments": application.attachments.defer("content"),
        "timeline": timeline,
        "question": next(
            (each.event for each in timeline if each.event.kind == "information_requested"), None
        ),
        **results_context(shown, user),
    }


def _point_name(application: Application, progress: Progress) -> str:
    """A decided case keeps the name that its letter prints."""
    decision = progress.letter.decision if progress.letter and not application.is_open else None
    if decision and decision.assessment_id == progress.assessment.pk:
        return decision.point_name
    return application.point.name if application.point else ""
