"""A study's inputs in words, for the engineer and the letter."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.case_forms.fields import labelled_fields
from apps.core.language import number, say
from apps.studies.interference.fields import TABLES, guide_values_of
from apps.studies.interference.tables import Excerpt, excerpt
from apps.studies.interference.vocabulary import CHOICE_LABELS, KINDS
from engine import InterferenceCase, Report
from engine.case.face import unit_of
from engine.interference.face import Source, SourceCurves, Target, TargetReduction, TargetStretch


@dataclass(frozen=True)
class SourceView:
    title: str
    facts: list[str]
    curves: SourceCurves
    table: Excerpt


def source_views(case: Mapping[str, Any], report: Report, most_rows: int) -> list[SourceView]:
    return [
        SourceView(
            f"{curves.designator} {source.get('name') or CHOICE_LABELS[source['type']]}",
            [_line(Source, source), *_parts_of(source)],
            curves,
            excerpt(curves.table, most_rows),
        )
        for source, curves in zip(case["sources"], report.curves.sources, strict=True)
    ]


def target_facts(case: Mapping[str, Any]) -> list[str]:
    target = case["target"]
    lines = [_line(Target, target), _line(TargetReduction, target.get("reduction") or {})]
    return list(
        filter(
            None,
            [
                *lines,
                *(_line(TargetStretch, each) for each in target.get("stretches", ())),
                _line(InterferenceCase, case),
            ],
        )
    )


def _parts_of(source: Mapping[str, Any]) -> Iterator[str]:
    for kind in (KINDS[name] for name in KINDS["source"].children):
        given = source.get(kind.slot)
        for entry in ([given] if kind.single else given) if given else ():
            yield f"{kind.label}. {_line(kind.model, entry)}"


def _line(model: type[BaseModel], document: Mapping[str, Any]) -> str:
    given = [
        name
        for name in labelled_fields(model)
        if document.get(name) not in (None, []) and name not in ("route", "sections")
    ]
    return " ".join(
        f"{say(model.model_fields[name].title or '')}: {_value(model, name, document[name])}."
        for name in given
    )


def _value(model: type[BaseModel], name: str, value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if name in TABLES:
        rows = (zip(TABLES[name].to_row(row), TABLES[name].units, strict=True) for row in value)
        return "; ".join(
            ", ".join(f"{number(cell or 0)} {unit}".strip() for cell, unit in row) for row in rows
        )
    if isinstance(value, str):
        named = guide_values_of(model, name)
        return say(named.table[value][0]) if named else value if name == "name" else str(CHOICE_LABELS[value])
    return f"{'; '.join(map(number, value if isinstance(value, list) else [value]))} {unit_of(name)}".strip()


def without_statements(part: Any) -> Any:
    """A study without its ticked boxes, for a letter that prints only those on which the result rests."""
    if isinstance(part, Mapping):
        return {
            name: without_statements(value) for name, value in part.items() if not isinstance(value, bool)
        }
    return [without_statements(each) for each in part] if isinstance(part, list) else part
