"""From a decision to its PDF. Everything that it prints is stored with the decision, and never changes."""

import json
from typing import Any

from django.template.loader import render_to_string

from apps.applications.models import Status
from apps.assessments.disclosure import applicants_case, applicants_report, applicants_view
from apps.assessments.models import Calculation, Decision, Outcome
from apps.core.addresses import absolute_url
from apps.core.language import language, say_for_programs, speaking
from apps.letters.annexes import annex_of
from apps.letters.appliances import appliances_in_place_of_annex
from apps.letters.first_page import first_page, subject_of
from apps.letters.models import OperatorDetails
from apps.letters.pdf import render_pdf
from apps.letters.qr import qr_svg
from apps.letters.sentences import Sentences
from apps.studies.sections import StudySection
from engine import Report


def letter_pdf(decision: Decision, letterhead: OperatorDetails, code: str | None) -> bytes:
    """The letter as a PDF in the applicant's language, not yet sealed.

    `code` is that of the page which verifies the letter. Without one, the letter is marked as a preview.
    """
    with speaking(decision.language):
        return render_pdf(letter_html(decision, letterhead, code), _attachments(decision))


def letter_html(decision: Decision, letterhead: OperatorDetails, code: str | None) -> str:
    """The letter as the HTML from which its PDF is drawn, in the active language."""
    application = decision.application
    context = {
        "letterhead": letterhead,
        "decision": decision,
        "outcome": Status(decision.outcome).label,
        "application": application,
        "revision": decision.assessment.revision,
        "replaces": _previous(decision),
    }
    if code:
        url = absolute_url("verify", code)
        context |= {"check_url": url, "qr": qr_svg(url)}
    if decision.outcome == Outcome.REVOKED:
        return render_to_string("letters/revocation.html", context)
    return render_to_string("letters/letter.html", context | _of_studies(decision))


def _previous(decision: Decision) -> Decision | None:
    """The decision that this one replaces or revokes. A preview's decision has no number yet."""
    earlier = decision.application.decisions.order_by("pk")
    if decision.pk:
        earlier = earlier.filter(pk__lt=decision.pk)
    return earlier.last()


def _of_studies(decision: Decision) -> dict[str, Any]:
    """What page 1 says of all studies together, and a section for each of them."""
    basis = decision.basis
    sentences = Sentences()
    shown = _applicants_reports(basis)
    changes = decision.changes
    applied_for = _applicants_reports(decision.assessment) if changes else shown
    appliances = appliances_in_place_of_annex(decision)
    context = first_page(
        decision,
        applied_for=applied_for,
        decided_on=shown,
        changes=changes,
        sentences=sentences,
        has_annex=appliances is None,
    )
    report_of = {each.kind: each for each in shown}
    sections = []
    for result in basis.results:
        study = result.study
        report = report_of[study.kind]
        annex = annex_of(
            result, report, changes=changes.values(), approves=decision.approves, sentences=sentences
        )
        own = study.letter_context(result.case, report, approves=decision.approves)
        alternatives = context["alternatives_of"].get(study.kind, [])
        sections.append(StudySection(study, report, {"annex": annex, "alternatives": alternatives, **own}))
    context |= {"sections": sections, "appliances": appliances}
    return context | subject_of([result.study for result in basis.results])


def _applicants_reports(calculation: Calculation) -> list[Report]:
    return [applicants_view(report) for report in calculation.reports_worst_first]


def _attachments(decision: Decision) -> dict[str, bytes]:
    """The JSON files that the PDF carries, by their names. They hold only what the applicant may see."""
    revoked = _previous(decision) if decision.outcome == Outcome.REVOKED else None
    concerned = revoked or decision  # a revocation attaches the plant that had been approved
    basis = concerned.basis
    plant = concerned.changed_plant
    head = {
        "format": 1,
        "reference": decision.application.reference,
        "revision": decision.assessment.revision.number,
    }
    documents = {
        "installation.json": {**head, "cases": [applicants_case(each.case) for each in basis.results]},
        "findings.json": {
            **head,
            "outcome": decision.outcome,
            "valid_until": decision.valid_until and decision.valid_until.isoformat(),
            "required_changes": [say_for_programs(each.wording) for each in plant.remedies] if plant else [],
            "reports": [applicants_report(report, language()) for report in basis.reports_worst_first],
        },
    }
    return {name: json.dumps(each, ensure_ascii=False, indent=1).encode() for name, each in documents.items()}
