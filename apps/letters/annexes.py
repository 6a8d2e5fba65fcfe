"""The annexes: for each study the data, the findings and the assumptions."""

from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.models import Result
from apps.assessments.services import part_changed_by
from apps.core.language import say
from apps.letters.sentences import Sentences
from apps.studies.base import Study
from engine import Report, parse_case
from engine.report.face import Remedy
from engine.statements import used_statements


def annex_of(
    result: Result, shown: Report, *, changes: Collection[Remedy], approves: bool, sentences: Sentences
) -> dict[str, Any]:
    """What every study's annex holds. `shown` is its report as the applicant may see it.

    The entries are made in reading order, since `sentences` leaves out what the letter has said already.
    """
    return {
        "change": _change(result.study, changes, sentences),
        "statements": statements_used(result),
        **_findings(shown, sentences),
        **_options(result.study.options(shown, approves=approves), sentences),
        "assumptions": _assumptions(shown, sentences),
    }


def _change(study: Study, changes: Collection[Remedy], sentences: Sentences) -> list[str] | None:
    """The details of the required change to the study's part, or None if that part stays as it is.

    They stand in the annex of the study that asks for the change. Another study of that part gets none.
    """
    change = next((each for each in changes if part_changed_by(each) is study.part), None)
    if change is None:
        return None
    return sentences.new(map(say, change.details)) if change.case["kind"] == study.kind else []


def statements_used(result: Result) -> list[str]:
    """A sentence for each box that the applicant ticked and on which the report rests."""
    paths = used_statements(parse_case(result.case), result.report) if result.report else []
    return [result.study.part.statement(path) for path in paths]


def _findings(report: Report, sentences: Sentences) -> dict[str, Any]:
    """Each finding with its passage, and the notes that several of them share."""
    texts = [[say(each) for each in (finding.wording, *finding.notes)] for finding in report.findings]
    passages, notes = sentences.with_notes(texts)
    return {
        "findings": list(zip(report.findings, passages, strict=True)),
        "finding_notes": notes,
        "has_frequencies": any(finding.frequency_hz for finding in report.findings),
    }


def _options(options: list[tuple[str, list[str]]], sentences: Sentences) -> dict[str, Any]:
    """Each way out with its passage, and the notes that several of them share."""
    names = [name for name, _text in options]
    passages, notes = sentences.with_notes([text for _name, text in options])
    return {"options": list(zip(names, passages, strict=True)), "option_notes": notes}


def _assumptions(report: Report, sentences: Sentences) -> list[str]:
    version = _("Calculated with gridreview %(version)s.") % {"version": report.engine_version}
    return sentences.new([*(say(each.wording) for each in report.assumptions), version])
