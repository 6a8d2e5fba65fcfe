"""The remedies: those measures that a case can express, assessed again as that changed case."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from engine.case.documents import Document
from engine.case.interference.case import InterferenceCase
from engine.case.interference.guide_values import SHEATHS, is_railway_frequency
from engine.case.interference.lines import GREATEST_DISTANCE_M
from engine.case.interference.pipe import Pipe
from engine.interference.exposure import exposures_of
from engine.interference.findings import findings_of
from engine.interference.induction import Induction
from engine.interference.pipe.conditions import earths_in_words, places_in_words
from engine.interference.remedies import on_pipe
from engine.progress import counted
from engine.report.document import Measure, Remedy, verdict_of
from engine.wording import Phrase, phrase


class _Rank(IntEnum):
    """The lower, the better.

    A cable from stock spares a new route, and one made to order comes last. Earths need no cut in a pipe, and
    leave no voltage between two sides of a joint.
    """

    USUAL_CABLE = 0
    EARTHS = 1
    JOINTS = 2
    OTHER_ROUTE = 3
    SPECIAL_CABLE = 4


class _Change(NamedTuple):
    document: Document  # of the changed case
    order: Phrase
    rank: _Rank


class Assessed(NamedTuple):
    """A remedy, and the voltages of its changed case."""

    remedy: Remedy
    induction: Induction


def remedies_for(induction: Induction, measures: Sequence[Measure]) -> list[Assessed]:
    """Returns a remedy for each measure that can be written into the case, unless that case still fails.

    The first is the one to recommend.
    """
    found = []
    for offered in counted(measures, phrase("Seeking remedies")):
        change = _change_for(induction.case, offered) if offered.suffices else None
        if change is None:
            continue
        changed = InterferenceCase.model_validate(change.document)
        with_change: Induction
        if offered.at_km and changed.target.pipe:
            with_change = induction.with_pipe(changed.target.pipe)
        else:
            with_change = Induction(changed, exposures_of(changed), changed.method)
        findings = findings_of(with_change)
        verdict = verdict_of(findings)
        if verdict == "fail":
            continue
        remedy = Remedy(
            kind=offered.kind,
            summary=offered.wording.render(),
            wording=offered.wording,
            order=change.order,
            details=offered.details,
            verdict=verdict,
            findings=[each for each in findings if each.status in ("pass", "review")],
            case=change.document,
        )
        needs_review = verdict != "pass"
        found.append(((needs_review, change.rank), Assessed(remedy, with_change)))
    ranked = [assessed for _rank, assessed in sorted(found, key=lambda each: each[0])]
    return [
        Assessed(remedy.model_copy(update={"recommended": place == 0}), with_change)
        for place, (remedy, with_change) in enumerate(ranked)
    ]


def _change_for(case: InterferenceCase, offered: Measure) -> _Change | None:
    """Returns the case with the measure carried out, or None if a case has no fields for that."""
    if case.target.pipe and offered.at_km:
        return _on_pipe(case, case.target.pipe, offered.kind, offered.at_km)
    if offered.setting is None:
        return None
    if offered.kind == "sheath":
        order = phrase(
            "Cable with a sheath reduction factor of at most {factor} all along, earthed at both ends",
            factor=offered.setting,
        )
        rank = _Rank.USUAL_CABLE if offered.setting >= _best_usual_sheath(case) else _Rank.SPECIAL_CABLE
        return _Change(_with_sheath(case, offered.setting), order, rank)
    # Nobody can say where a route would run instead.
    if offered.kind == "distance" and not any(source.route for source in case.sources):
        order = phrase("A route that keeps {metres} m more distance all along", metres=offered.setting)
        return _Change(_with_more_distance(case, offered.setting), order, _Rank.OTHER_ROUTE)
    return None


def _on_pipe(case: InterferenceCase, pipe: Pipe, kind: str, places_km: list[float]) -> _Change:
    if kind == on_pipe.JOINTS:
        changed = on_pipe.with_joints(pipe, places_km)
        order = phrase("Insulating joints at {places}", places=places_in_words(places_km))
        rank = _Rank.JOINTS
    else:
        ohm = case.protection.pipe_earth_ohm
        changed = on_pipe.with_earths(pipe, places_km, ohm)
        places = earths_in_words((km, ohm) for km in places_km)
        order = phrase("Earthing points with DC decouplers at {places}", places=places)
        rank = _Rank.EARTHS
    document = case.to_document()
    document["target"]["pipe"] = changed.to_document()
    return _Change(document, order, rank)


def _best_usual_sheath(case: InterferenceCase) -> float:
    """Returns the least factor among the guide values. Sheaths screen less at a railway's frequency."""
    if any(is_railway_frequency(source.frequency_hz) for source in case.sources):
        return min(guide.at_16_7_hz for guide in SHEATHS.values())
    return min(guide.value for guide in SHEATHS.values())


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
