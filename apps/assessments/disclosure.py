"""What an applicant sees. Pages, the pre-check, letters and the API all ask here.

Applicants see their own plant, and each result with the limit that it is held to. They do not see the
operator's grid data, other customers' plants, or what engineers write for each other. Everything is picked
by name, so a new field, working or curve stays out until it is listed. docs/disclosure.md has the table.
"""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.parties import Parties
from apps.applications.selectors import reads_record
from apps.assessments.models import Wording
from apps.core.language import language, number, say, speaking
from apps.jobs.models import Job
from engine import Finding, Report
from engine.report.face import Assumption, Curves, Remedy
from engine.wording import Phrase

_OF_A_RIPPLE_CASE = ("kind", "rulebook", "installation")
_OF_A_REPORT = ("format", "kind", "verdict", "rulebook", "edition", "engine_version")
_OF_A_FINDING = ("id", "status", "clause", "value", "limit", "unit", "frequency_hz", "bound")
_OF_A_REMEDY = ("kind", "summary", "wording", "details", "verdict", "recommended", "curve")
# The working of these ripple findings holds nothing but the applicant's own plant and the rulebook.
_WITH_OWN_WORKING = {
    "impedance_factor",
    "simplified_impedance_factor",
    "required_impedance",
    "one_transformer_out",
    "plain_capacitors",
    "detuning",
    "least_detuning",
    "greatest_detuning",
    "generation_at_connection",
    "lighting",
    "rectifier_load",
    "harmonic_resonance",
}


def report_for(user: User, report: Report) -> Report:
    return report if user.is_engineer else applicants_view(report)


def error_for(user: User, job: Job) -> str:
    """Why a job failed. The cause can name the grid's data or the server's inner workings."""
    if user.is_engineer or not job.error:
        return job.error
    return _("You need not do anything: the operator can see the cause.")


def internal_reason_for(user: User, decision: Wording) -> str:
    return decision.internal_reason if user.is_engineer else ""


def corrections_for(user: User, application: Application) -> Parties | None:
    """The names and addresses as they were corrected since the signature, if the records are the user's."""
    if reads_record(user, application.installation):
        return application.corrected_parties
    return None


def applicants_case(case: Mapping[str, Any]) -> dict[str, Any]:
    """A study of induced voltages is the applicant's own throughout."""
    names = {"ripple": _OF_A_RIPPLE_CASE, "interference": case}[case["kind"]]
    return {name: case[name] for name in names}


def applicants_view(report: Report) -> Report:
    """The report with only what an applicant may see, in the active language."""
    match report.kind:
        case "ripple":
            return _of_ripple_control(report).in_language(language())
        case "interference":
            return report.in_language(language())
        case _:
            raise KeyError(report.kind)


def applicants_report(report: Report, code: str) -> dict[str, Any]:
    """The applicant's view as a document, for the API and the letter's attachment."""
    with speaking(code):
        view = applicants_view(report)
        return {
            **view.model_dump(include={*_OF_A_REPORT, "message"}),
            "findings": [_as_document(each) for each in view.findings],
            "assumptions": [each.message for each in view.assumptions],
            "remedies": [
                {**each.model_dump(include={"kind", "summary", "verdict"}), "case": each.case}
                for each in view.remedies
            ],
        }


def _as_document(finding: Finding) -> dict[str, Any]:
    return {
        **finding.model_dump(include={*_OF_A_FINDING, "message"}, exclude_none=True),
        "title": say(finding.title),
        "conditions": [say(each) for each in finding.conditions],
    }


def _of_ripple_control(report: Report) -> Report:
    curves = report.curves
    return Report(
        **{name: getattr(report, name) for name in _OF_A_REPORT},
        message="",
        wording=_without_secrets(report.wording),
        findings=[_finding(each, report) for each in report.findings],
        assumptions=[shown for each in report.assumptions if (shown := _assumption(each, report))],
        remedies=[_remedy(each, report) for each in report.remedies],
        no_remedy=report.no_remedy,
        curves=Curves(
            ripple_hz=curves.ripple_hz,
            # The view from a busbar has the grid behind it.
            sweeps=[each for each in curves.sweeps[:1] if each.view != "busbar"],
            rankings=curves.rankings,
            detuning_regions=curves.detuning_regions,
        ),
    )


def _finding(finding: Finding, report: Report) -> Finding:
    notes = finding.notes
    if finding.id.startswith("network_"):
        notes = [each for each in notes if not _may_quote_the_network(each, report)]
    shown = Finding(
        **{name: getattr(finding, name) for name in _OF_A_FINDING},
        warns=finding.warns,
        title=finding.title,
        message="",
        wording=_without_secrets(finding.wording),
        notes=[_without_secrets(each) for each in notes],
        working=finding.working if finding.id in _WITH_OWN_WORKING else [],
        state=[each for each in finding.state or () if each.path.startswith("installation.")] or None,
        conditions=finding.conditions,
    )
    if _names_the_operate_level(finding.wording):
        return shown.model_copy(update={"value": None, "limit": None})
    return shown


def _remedy(remedy: Remedy, report: Report) -> Remedy:
    return Remedy(
        **{name: getattr(remedy, name) for name in _OF_A_REMEDY},
        findings=[_finding(each, report) for each in remedy.findings],
        case=applicants_case(remedy.case),
    )


def _assumption(assumption: Assumption, report: Report) -> Assumption | None:
    """Those about the applicant's equipment, and the general ones that quote nothing of the operator's."""
    if assumption.paths:
        is_shown = all(path.startswith("installation") for path in assumption.paths)
    else:
        is_shown = not _may_quote_the_network(assumption.wording, report)
    return Assumption(message="", wording=_without_secrets(assumption.wording)) if is_shown else None


def _may_quote_the_network(wording: Phrase, report: Report) -> bool:
    """Doubts about its file do. A report lists them only if it has levels, so any name counts too."""
    if _is_override(wording):
        return False
    return _quotes_text(wording) or any(wording in levels.doubts for levels in report.network or ())


def _quotes_text(value: object) -> bool:
    """Whether a phrase holds a name from the data, such as that of a line in the operator's network."""
    if isinstance(value, Phrase):
        return any(_quotes_text(each) for name, each in value.values.items() if name != "unit")
    if isinstance(value, list):
        return any(map(_quotes_text, value))
    return isinstance(value, str)


def _is_override(wording: Phrase) -> bool:
    return {"usual", "limit", "reason"} <= wording.values.keys()


def _names_the_operate_level(wording: Phrase) -> bool:
    """Such a sentence compares two of the operator's figures, and says nothing about the plant."""
    return "the operate level of {limit}" in wording.template


def _without_secrets(wording: Phrase) -> Phrase:
    """The sentence without an override's reason or the operate level, however deep they stand in it."""
    if _names_the_operate_level(wording):
        if "is below" in wording.template:
            return _as_phrase(
                _("The signal is weak here even without the installation, so an engineer must decide.")
            )
        return _as_phrase(_("Without the installation, the signal is strong enough here."))
    if _is_override(wording):
        limit, usual = wording.values["limit"], wording.values["usual"]
        figures = {
            "limit": say(limit) if isinstance(limit, Phrase) else limit,
            "usual": number(usual) if isinstance(usual, float | int) else usual,
        }
        return _as_phrase(_("%(limit)s, which the operator has set in place of %(usual)s.") % figures)
    values = {name: _cleared(value) for name, value in wording.values.items()}
    return wording.model_copy(update={"values": values})


def _cleared(value: object) -> object:
    if isinstance(value, list):
        return [_cleared(each) for each in value]
    return _without_secrets(value) if isinstance(value, Phrase) else value


def _as_phrase(sentence: str) -> Phrase:
    return Phrase(template="{sentence}", values={"sentence": sentence})
