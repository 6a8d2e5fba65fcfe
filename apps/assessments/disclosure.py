"""What an applicant sees. Pages, the pre-check, letters and the API all ask here.

Applicants see their own plant, and each result with the limit that it is held to. They do not see the
operator's grid data, other customers' plants, or what engineers write for each other. Each study says what
that leaves of its case and report. docs/disclosure.md has the table.
"""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.parties import Parties
from apps.applications.selectors import reads_record
from apps.assessments.models import Calculation, SignedTerms
from apps.core.language import language, say_for_programs, speaking
from apps.jobs.models import Job
from apps.studies.disclosure import FINDING_FIGURES, REPORT_HEAD
from apps.studies.lookup import study_of
from engine import Finding, Report
from engine.report.face import Remedy
from engine.wording import Phrase


def report_for(user: User, report: Report) -> Report:
    """The report as the user may see it: whole for an engineer, and the applicant's view for anybody else."""
    return report if user.is_engineer else applicants_view(report)


def error_for(user: User, job: Job) -> str:
    """Why a job failed, as far as the user may know it.

    Only engineers get the cause, since it can name the grid's data or the server's inner workings.
    """
    if user.is_engineer or not job.error:
        return job.error
    return _("You need not do anything: the operator can see the cause.")


def internal_reason_for(user: User, decision: SignedTerms) -> str:
    """The internal reason of a decision for an engineer, and an empty text for anybody else."""
    return decision.internal_reason if user.is_engineer else ""


def corrections_for(user: User, application: Application) -> Parties | None:
    """The names and addresses as they were corrected since the signature, if the records are the user's."""
    if reads_record(user, application.installation):
        return application.corrected_parties
    return None


def applicants_case(case: Mapping[str, Any]) -> dict[str, Any]:
    """The case with only what an applicant may see."""
    return study_of(case["kind"]).applicants_case(case)


def applicants_view(report: Report) -> Report:
    """The report with only what an applicant may see, in the active language."""
    view = study_of(report.kind).applicants_report(report)
    # A remedy holds a whole case, which must show no more than the study's own does.
    remedies = [each.model_copy(update={"case": applicants_case(each.case)}) for each in view.remedies]
    return view.model_copy(update={"remedies": remedies}).in_language(language())


def disclosed_remedy(calculation: Calculation, kind: str) -> Remedy | None:
    """The whole remedy of this kind, if an applicant may see it.

    No other can be carried out, since a revision, a form or a letter would show it to them.
    """
    reports = calculation.reports_worst_first
    is_disclosed = any(kind in study_of(each.kind).disclosed_remedy_kinds(each) for each in reports)
    return calculation.remedy(kind) if is_disclosed else None


def applicants_report(report: Report, code: str) -> dict[str, Any]:
    """The applicant's view as a document in the language `code`, for the API and the letter's attachment."""
    with speaking(code):
        view = applicants_view(report)
        return {
            **view.model_dump(include={*REPORT_HEAD, "message"}),
            **_texts_of(cause=view.cause, gist=view.gist),
            "findings": [_as_document(each) for each in view.findings],
            "assumptions": [each.message for each in view.assumptions],
            "remedies": [_remedy_as_document(each) for each in view.remedies],
        }


def _remedy_as_document(remedy: Remedy) -> dict[str, Any]:
    head = remedy.model_dump(include={"kind", "summary", "verdict"})
    return {**head, **_texts_of(order=remedy.order), "case": remedy.case}


def _texts_of(**phrases: Phrase | None) -> dict[str, str]:
    """Each phrase as a text under its name. One that an older report lacks is left out."""
    return {name: say_for_programs(phrase) for name, phrase in phrases.items() if phrase}


def _as_document(finding: Finding) -> dict[str, Any]:
    return {
        **finding.model_dump(include={*FINDING_FIGURES, "message"}, exclude_none=True),
        "title": say_for_programs(finding.title),
        "conditions": [say_for_programs(each) for each in finding.conditions],
    }
