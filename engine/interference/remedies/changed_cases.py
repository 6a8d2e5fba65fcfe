"""The remedies: those measures that a case can express, assessed again as that changed case."""

from collections.abc import Sequence
from typing import Any

from engine.case.interference.case import InterferenceCase
from engine.case.interference.lines import GREATEST_DISTANCE_M
from engine.interference.exposure import exposures_of
from engine.interference.findings import findings_of
from engine.interference.induction import Induction
from engine.report.document import Measure, Remedy, verdict_of

Document = dict[str, Any]


def remedies_for(case: InterferenceCase, measures: Sequence[Measure]) -> list[Remedy]:
    """Returns a remedy for each measure that can be written into the case, unless that case still fails."""
    remedies = []
    for offered in measures:
        document = _changed_document(case, offered)
        if document is None:
            continue
        changed = InterferenceCase.model_validate(document)
        findings = findings_of(Induction(changed, exposures_of(changed), changed.method))
        verdict = verdict_of(findings)
        if verdict == "fail":
            continue
        remedy = Remedy(
            kind=offered.kind,
            summary=offered.wording.render(),
            wording=offered.wording,
            details=offered.details,
            verdict=verdict,
            findings=[found for found in findings if found.status in ("pass", "review")],
            case=document,
        )
        remedies.append(remedy)
    return remedies


def _changed_document(case: InterferenceCase, offered: Measure) -> Document | None:
    """Returns the case with the measure carried out, or None if a case has no fields for that."""
    if offered.setting is None:
        return None
    if offered.kind == "sheath":
        return _with_sheath(case, offered.setting)
    # Nobody can say where a route would run instead.
    if offered.kind == "distance" and not any(source.route for source in case.sources):
        return _with_more_distance(case, offered.setting)
    return None


def _with_sheath(case: InterferenceCase, factor: float) -> Document:
    """The new sheath holds all along, so it replaces every other that the case gives."""
    document = case.to_document()
    target = document["target"]
    target.pop("sheath_curve", None)
    target["reduction"] = {**(target.get("reduction") or {}), "sheath": factor}
    for stretch in target.get("stretches", ()):
        stretch.pop("sheath", None)
    for section in _sections(document):
        if section.get("reduction"):
            section["reduction"].pop("sheath", None)
    return document


def _with_more_distance(case: InterferenceCase, metres: float) -> Document:
    document = case.to_document()
    for section in _sections(document):
        for end in ("start_distance_m", "end_distance_m"):
            section[end] = min(section[end] + metres, GREATEST_DISTANCE_M)
    return document


def _sections(document: Document) -> list[Document]:
    return [section for source in document["sources"] for section in source.get("sections") or ()]
