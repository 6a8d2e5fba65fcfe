"""The annexes: for each study the data, the findings and the assumptions."""

from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.curves import REMEDY_NAMES, remedy_lines
from apps.core.language import say
from apps.installations.diagram import diagram_pages
from apps.installations.ratings import emissions
from apps.letters.chart import overlay_svg, sweep_svg
from apps.letters.first_page import name_of_alternative
from apps.letters.sentences import Sentences
from apps.studies.interference.drawing import plan_svg
from apps.studies.interference.summary import source_views, target_facts, without_statements
from engine import Report
from engine.report.face import Remedy

_DIAGRAM_PAGE_HEIGHT = 800
_MOST_SECTION_ROWS = 40


def ripple_annex(
    case: dict[str, Any], report: Report, *, change: Remedy | None, approves: bool, sentences: Sentences
) -> dict[str, Any]:
    installation = case["installation"]
    annex = {
        "change": _details_of(change, sentences),
        "emissions": emissions(installation),
        "diagram": diagram_pages(installation["equipment"], case["grid"]["nominal_kv"], _DIAGRAM_PAGE_HEIGHT),
        **_findings(report, sentences),
        **({} if approves else _alternatives(report.remedies, sentences)),
        "assumptions": _assumptions(report, sentences),
    }
    for sweep in report.curves.sweeps[:1]:
        annex["chart"] = sweep_svg(sweep, report.curves.ripple_hz)
        if not approves and (lines := remedy_lines(report)):
            annex["remedy_chart"] = overlay_svg(sweep, report.curves.ripple_hz, lines)
    return annex


def interference_annex(
    study: dict[str, Any], report: Report, *, change: Remedy | None, sentences: Sentences
) -> dict[str, Any]:
    study = without_statements(study)
    views = source_views(study, report, _MOST_SECTION_ROWS)
    return {
        "change": _details_of(change, sentences),
        "target_facts": target_facts(study),
        **_findings(report, sentences),
        **_protection(report, sentences),
        "sources": [
            (view, view.curves.plan and plan_svg(view.curves.plan, view.curves.designator)) for view in views
        ],
        "assumptions": _assumptions(report, sentences),
    }


def _details_of(change: Remedy | None, sentences: Sentences) -> list[str] | None:
    return sentences.new(map(say, change.details)) if change else None


def _findings(report: Report, sentences: Sentences) -> dict[str, Any]:
    texts = [[say(each) for each in (finding.wording, *finding.notes)] for finding in report.findings]
    passages, notes = sentences.with_notes(texts)
    return {"findings": list(zip(report.findings, passages, strict=True)), "finding_notes": notes}


def _alternatives(remedies: list[Remedy], sentences: Sentences) -> dict[str, Any]:
    texts = [[say(detail) for detail in each.details] for each in remedies]
    passages, notes = sentences.with_notes(texts)
    names = [str(REMEDY_NAMES[each.kind]) for each in remedies]
    if len(remedies) > 1:
        names = [f"{name_of_alternative(index)} ({name})" for index, name in enumerate(names)]
    return {"options": list(zip(names, passages, strict=True)), "option_notes": notes}


def _protection(report: Report, sentences: Sentences) -> dict[str, Any]:
    texts = [[say(each) for each in (*measure.details, *measure.outcome())] for measure in report.protection]
    passages, notes = sentences.with_notes(texts)
    names = [say(measure.wording) for measure in report.protection]
    return {"options": list(zip(names, passages, strict=True)), "option_notes": notes}


def _assumptions(report: Report, sentences: Sentences) -> list[str]:
    version = _("Calculated with gridreview %(version)s.") % {"version": report.engine_version}
    return sentences.new([*(say(each.wording) for each in report.assumptions), version])
