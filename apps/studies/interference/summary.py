"""A study's inputs in words, for the engineer and the letter."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.case_forms.fields import labelled_fields
from apps.case_forms.table_field import TableFormat
from apps.core.language import number, say
from apps.studies.answers import OutlineLine
from apps.studies.interference.fields import TABLES, guide_values_of
from apps.studies.interference.tables import Excerpt, excerpt
from apps.studies.interference.target_forms import PIPE_BASICS, PIPE_PLACES
from apps.studies.interference.vocabulary import CHOICE_LABELS, KINDS, VOCABULARY
from engine import InterferenceCase, Report
from engine.case.face import unit_of
from engine.interference.face import (
    PIPE_MATERIALS,
    Pipe,
    SoilLayers,
    Source,
    SourceCurves,
    Target,
    TargetReduction,
    TargetStretch,
)


@dataclass(frozen=True)
class SourceView:
    """What the page and the letter show of one source: its inputs in words, and its results."""

    title: str
    facts: list[str]
    curves: SourceCurves
    table: Excerpt


def source_views(case: Mapping[str, Any], report: Report, most_rows: int) -> list[SourceView]:
    """A view of each source, whose table has at most this many sections."""
    return [
        SourceView(
            title=f"{curves.designator} {source.get('name') or CHOICE_LABELS[source['type']]}",
            facts=[_in_words(Source, source), *_entries_in_words(source)],
            curves=curves,
            table=excerpt(curves.table, most_rows),
        )
        for source, curves in zip(case["sources"], report.curves.sources, strict=True)
    ]


def outline(case: Mapping[str, Any]) -> list[OutlineLine]:
    """A line for the target and for each source, with its kind and its name."""
    lines = [("", case["target"])]
    lines += [(f"S{index} ", source) for index, source in enumerate(case["sources"], start=1)]
    return [
        OutlineLine(f"{designator}{CHOICE_LABELS[line['type']]}", line.get("name") or "")
        for designator, line in lines
    ]


def target_facts(case: Mapping[str, Any]) -> list[str]:
    """The target with its pipe, screening and stretches, then the study's settings and soil, as lines."""
    target = case["target"]
    lines = [
        _in_words(Target, target),
        *_pipe_in_words(target.get("pipe") or {}),
        _in_words(TargetReduction, target.get("reduction") or {}),
        *(_in_words(TargetStretch, each) for each in target.get("stretches", ())),
        _in_words(InterferenceCase, case),
        _in_words(SoilLayers, case.get("soil_layers") or {}),
    ]
    return [line for line in lines if line]


def _pipe_in_words(pipe: Mapping[str, Any]) -> list[str]:
    """A line for the pipe itself, one for its earthing points and one for its joints. Any may be empty."""
    groups = [PIPE_BASICS + PIPE_MATERIALS, *((name,) for name in PIPE_PLACES)]
    return [_in_words(Pipe, pipe, names) for names in groups]


def _entries_in_words(source: Mapping[str, Any]) -> Iterator[str]:
    """A line for each entry below a source, such as its fault or a clearance."""
    for name in KINDS["source"].children:
        kind = KINDS[name]
        for entry in kind.entries_in(source):
            yield f"{kind.label}. {_in_words(kind.model, entry)}"


def _in_words(model: type[BaseModel], document: Mapping[str, Any], names: Sequence[str] = ()) -> str:
    """“Label: value.” for each of these fields that is given, or else for each that has a label.

    Routes and sections are left out, since they are too long.
    """
    given = [
        name
        for name in names or labelled_fields(model)
        if document.get(name) not in (None, []) and name not in ("route", "sections")
    ]
    return " ".join(
        f"{VOCABULARY.label_of(model, name)}: {_value(model, name, document[name])}." for name in given
    )


def _value(model: type[BaseModel], name: str, value: Any) -> str:
    """A field's value in words, with its unit."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if words := VOCABULARY.special_words(name, value):
        return words
    if name in TABLES:
        return "; ".join(_row_in_words(TABLES[name], entry) for entry in value)
    if isinstance(value, str):
        if named := guide_values_of(model, name):
            label, *_figures = named.table[value]
            return say(label)
        return value if name == "name" else str(CHOICE_LABELS[value])
    numbers = value if isinstance(value, list) else [value]
    return f"{'; '.join(map(number, numbers))} {unit_of(name)}".strip()


def _row_in_words(table: TableFormat, entry: Any) -> str:
    cells = zip(table.to_row(entry), table.units, strict=True)
    return ", ".join(f"{number(cell or 0)} {unit}".strip() for cell, unit in cells)


def without_statements(document: Any) -> Any:
    """A study without its ticked boxes, for a letter that prints only those on which the result rests."""
    if isinstance(document, Mapping):
        return {
            name: without_statements(value) for name, value in document.items() if not isinstance(value, bool)
        }
    return [without_statements(each) for each in document] if isinstance(document, list) else document
