"""What an applicant sees of a study of ripple control.

Everything is picked by name, so a new field, working or curve stays out until it is listed here.
"""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.core.language import number, say
from apps.studies.disclosure import FINDING_FIGURES, REPORT_HEAD, as_phrase, is_override, own_paths
from engine import Finding, Report
from engine.report.face import Assumption, Curves, Remedy
from engine.wording import Phrase

_OF_A_CASE = ("kind", "rulebook", "installation")
_OF_A_REMEDY = ("kind", "summary", "wording", "order", "details", "verdict", "recommended", "curve")
# The working of these findings holds nothing but the applicant's own plant and the rulebook.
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


def applicants_case(case: Mapping[str, Any]) -> dict[str, Any]:
    """The case without the operator's grid data."""
    return {name: case[name] for name in _OF_A_CASE}


def applicants_report(report: Report) -> Report:
    """The report without the grid's data, the network's names and the reasons of overrides."""
    curves = report.curves
    return Report(
        **{name: getattr(report, name) for name in REPORT_HEAD},
        message="",
        wording=_without_secrets(report.wording),
        # A rule that has no plain words of its own lends them its sentence.
        cause=report.cause and _without_secrets(report.cause),
        gist=report.gist,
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
    """The finding without the network's names, the operator's figures and the states of other plants."""
    notes = finding.notes
    if finding.id.startswith("network_"):
        notes = [each for each in notes if not _may_quote_the_network(each, report)]
    shown = Finding(
        **{name: getattr(finding, name) for name in FINDING_FIGURES},
        warns=finding.warns,
        title=finding.title,
        message="",
        wording=_without_secrets(finding.wording),
        notes=[_without_secrets(each) for each in notes],
        working=finding.working if finding.id in _WITH_OWN_WORKING else [],
        state=[each for each in finding.state or () if each.path.startswith("installation.")] or None,
        missing=own_paths(finding.missing),
        conditions=finding.conditions,
    )
    if _names_the_operate_level(finding.wording):
        return shown.model_copy(update={"value": None, "limit": None})
    return shown


def _remedy(remedy: Remedy, report: Report) -> Remedy:
    """The remedy with its findings as an applicant may see them."""
    return Remedy(
        **{name: getattr(remedy, name) for name in _OF_A_REMEDY},
        findings=[_finding(each, report) for each in remedy.findings],
        case=remedy.case,  # `applicants_view` passes it through `applicants_case`, for every study
    )


def _assumption(assumption: Assumption, report: Report) -> Assumption | None:
    """The assumption as an applicant may see it, or None if they may not.

    They see those about their own equipment, and the general ones that quote nothing of the operator's.
    """
    if assumption.paths:
        is_shown = all(path.startswith("installation") for path in assumption.paths)
    else:
        is_shown = not _may_quote_the_network(assumption.wording, report)
    return Assumption(message="", wording=_without_secrets(assumption.wording)) if is_shown else None


def _may_quote_the_network(wording: Phrase, report: Report) -> bool:
    """Whether a sentence may give away something of the operator's network.

    Doubts about its file do. A report lists them only if it has levels, so any name counts too.
    """
    if is_override(wording):
        return False
    return _quotes_text(wording) or any(wording in levels.doubts for levels in report.network or ())


def _quotes_text(value: object) -> bool:
    """Whether a phrase holds a name from the data, such as that of a line in the operator's network."""
    if isinstance(value, Phrase):
        return any(_quotes_text(each) for name, each in value.values.items() if name != "unit")
    if isinstance(value, list):
        return any(map(_quotes_text, value))
    return isinstance(value, str)


def _names_the_operate_level(wording: Phrase) -> bool:
    """Whether the sentence holds the receivers' operate level.

    Such a sentence compares two of the operator's figures, and says nothing about the plant.
    """
    return "the operate level of {limit}" in wording.template


def _without_secrets(wording: Phrase) -> Phrase:
    """The sentence without an override's reason or the operate level, however deep they stand in it."""
    if _names_the_operate_level(wording):
        if "is below" in wording.template:
            return as_phrase(
                _("The signal is weak here even without the installation, so an engineer must decide.")
            )
        return as_phrase(_("Without the installation, the signal is strong enough here."))
    if is_override(wording):
        limit, usual = wording.values["limit"], wording.values["usual"]
        figures = {
            "limit": say(limit) if isinstance(limit, Phrase) else limit,
            "usual": number(usual) if isinstance(usual, float | int) else usual,
        }
        return as_phrase(_("%(limit)s, which the operator has set in place of %(usual)s.") % figures)
    values = {name: _cleared(value) for name, value in wording.values.items()}
    return wording.model_copy(update={"values": values})


def _cleared(value: object) -> object:
    """A value of a phrase, with each phrase in it freed of secrets."""
    if isinstance(value, list):
        return [_cleared(each) for each in value]
    return _without_secrets(value) if isinstance(value, Phrase) else value
