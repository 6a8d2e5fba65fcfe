"""What an application's page shows."""

from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.applications.models import Application, Attachment, Event, Status
from apps.applications.workflow import actions_for
from apps.assessments import disclosure
from apps.assessments.commissioning import Requirement, requirements
from apps.assessments.models import Assessment, ConditionText, Decision, Proposal
from apps.assessments.selectors import lapsed_plant
from apps.assessments.staleness import is_stale
from apps.core.prepared import prepared
from apps.letters.selectors import has_letterhead
from apps.pages.application.forms import RequestForm
from apps.pages.application.next_step import Standing, next_step
from apps.pages.application.questions import proposed_questions
from apps.pages.application.results import results_of
from apps.pages.application.steps import RECORDING_A_SETTING, STEPS, Offer, form_of
from apps.pages.application.timeline import TimelineEntry, timeline_of
from apps.reviews.selectors import Progress, progress_of, shown_calculation

# The templates put these steps where they belong. All others are listed together as further steps.
_STEPS_WITH_A_PLACE = ("decide", "countersign", "send_back", "measure", "close", "message", "note", "attach")


def review_context(application: Application, user: User, refused: Offer | None = None) -> dict[str, Any]:
    """All that the templates of an application's page need for this user.

    `refused` is a step that the user has just sent in vain. It is shown again, with its faults.
    """
    progress = progress_of(application, brief=False)
    assessment = progress.assessment
    _share_loaded_rows(application, assessment)
    timeline = timeline_of(application, user)
    erased = application.installation.customer.erased_at
    actions = [] if erased else actions_for(application, user)
    stale = application.is_open and is_stale(assessment)
    approval = _approval(application, progress)
    prescribed = requirements(approval) if approval else []
    proposal = _proposal(application, user)
    # Until it is decided, an engineer's choice of a condition is the operator's own business.
    chosen_plant = progress.changed_plant if user.is_engineer else None

    # The state machine allows these steps, but there is nothing that the user could take them on.
    barred = set()
    if stale or not assessment.verdict:
        barred.add("decide")
    if not prescribed:
        barred.add("measure")
    if proposal and proposal.decided_by == user:
        barred.add("countersign")
    possible = set(actions) - barred
    offers = _offers(application, approval, possible, refused)
    if "measure" in offers and any(each.is_setting for each in prescribed):
        offers["measure"] = replace(offers["measure"], step=RECORDING_A_SETTING)
    for offer in offers.values():
        offer.form.refer_to(
            version=application.version,
            assessment_id=assessment.pk,
            changed_plant_id=chosen_plant.pk if chosen_plant else None,
        )
        if isinstance(offer.form, RequestForm) and not stale:
            offer.form.propose(proposed_questions(application, assessment))

    shown = shown_calculation(application, assessment)
    standing = Standing(
        application=application,
        user=user,
        assessment=assessment,
        results=results_of(shown, assessment.revision, user),
        possible=possible,
        is_stale=stale,
        missed=_missed(application, prescribed),
        must_measure=any(not each.is_setting for each in prescribed),
        must_record_settings=any(each.is_setting for each in prescribed),
        unrecorded=[each for each in prescribed if each.prescription.if_unmeasured and not each.latest],
        lacks_letterhead="decide" in offers and not has_letterhead(),
        proposal=proposal,
        chosen_plant=chosen_plant,
        lapsed_plant=lapsed_plant(assessment) if "drop_condition" in actions else None,
    )
    step = next_step(standing)
    placed = (*_STEPS_WITH_A_PLACE, step.form)
    return {
        "application": application,
        "progress": progress,
        "assessment": assessment,
        "shows_changed_plant": shown is not assessment,
        "chosen_plant": chosen_plant,
        "lapsed_plant": standing.lapsed_plant,
        "approval": approval,
        "point_name": _point_name(application, progress),
        "corrections": disclosure.corrections_for(user, application),
        "stale": stale,
        "erased": erased,
        "lacks_letterhead": standing.lacks_letterhead,
        "actions": actions,
        "offers": offers,
        "further_steps": [offer for name, offer in offers.items() if name not in placed],
        "next_step": step,
        "next_offer": offers.get(step.form),
        "proposal": proposal,
        "prescribed": prescribed,
        "missed": _missed(application, prescribed),
        "condition_texts": _condition_texts_in(application.language) if "decide" in offers else [],
        "attachments": _attachments_of(application.pk),
        "timeline": timeline,
        "question": _latest_question(timeline),
        "verdict": shown.verdict,
        **_first_screen(standing, approval),
        **standing.results.as_context(),
    }


@prepared
def _condition_texts_in(language: str) -> QuerySet[ConditionText]:
    return ConditionText.objects.filter(language=language)


@prepared
def _attachments_of(application_id: int) -> QuerySet[Attachment]:
    return Attachment.objects.filter(application=application_id).defer("content")


def _first_screen(standing: Standing, approval: Decision | None) -> dict[str, Any]:
    """How much of the calculation the page shows at first sight."""
    application = standing.application
    results = standing.results
    # While a revocation or an extension waits to be signed, the applicant's answer is still the approval.
    rests_on_approval = (
        application.status == Status.AWAITING_SIGNATURE
        and not standing.user.is_engineer
        and approval is not None
        and approval.assessment.revision_id == standing.assessment.revision_id
    )
    shows_verdict = application.is_open and not rests_on_approval
    # After any other decision than a rejection, which a revision can still mend, the decision is the answer.
    opens_on_calculation = shows_verdict or application.status == Status.REJECTED
    is_settled = not opens_on_calculation or (results.is_plain and not results.objects)
    return {
        "shows_verdict": shows_verdict,
        "opens_on_calculation": opens_on_calculation,
        "folds_calculation": bool(results.lead) and is_settled and not standing.user.is_engineer,
        "shows_chart": opens_on_calculation and bool(results.answer.chart) and not results.is_plain,
        "shown_remedy": results.answer.remedy if opens_on_calculation and not standing.chosen_plant else None,
    }


def _share_loaded_rows(application: Application, assessment: Assessment) -> None:
    """Save queries by giving the revision the rows that the page has. A decision reads them afresh."""
    assessment.revision.application = application
    if assessment.revision.point_id == application.point_id:
        assessment.revision.point = application.point


def _approval(application: Application, progress: Progress) -> Decision | None:
    """The approval that stands, if any."""
    if progress.letter is None or not application.approval_stands:
        return None
    approval = progress.letter.decision
    if approval.assessment_id == progress.assessment.pk:
        approval.assessment = progress.assessment  # so that its reports are read only once
    return approval


def _proposal(application: Application, user: User) -> Proposal | None:
    """The decision that waits for a second signature, which only engineers see."""
    if user.is_engineer and application.status == Status.AWAITING_SIGNATURE:
        return Proposal.objects.filter(application=application).first()
    return None


def _offers(
    application: Application, approval: Decision | None, possible: set[str], refused: Offer | None
) -> dict[str, Offer]:
    """The possible steps by their names, each with an empty form, and the refused one with what was typed."""
    offers = {
        name: Offer(name, step, form_of(name, application, approval=approval))
        for name, step in STEPS.items()
        if name in possible
    }
    if refused:
        offers[refused.name] = replace(refused, possible=refused.name in possible)
    return offers


def _missed(application: Application, prescribed: list[Requirement]) -> list[Requirement]:
    """The prescribed values whose measurement misses them. Closing the application settles those."""
    if application.status == Status.CLOSED:
        return []
    return [requirement for requirement in prescribed if requirement.is_missed]


def _latest_question(timeline: list[TimelineEntry]) -> Event | None:
    events = (entry.event for entry in timeline)  # newest first
    return next((event for event in events if event.kind == Event.Kind.INFORMATION_REQUESTED), None)


def _point_name(application: Application, progress: Progress) -> str:
    """The name of the connection point. A decided application keeps the one that its letter prints."""
    decision = progress.letter.decision if progress.letter and not application.is_open else None
    if decision and decision.assessment_id == progress.assessment.pk:
        return decision.point_name
    return application.point.name if application.point else ""
