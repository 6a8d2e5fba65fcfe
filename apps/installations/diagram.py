"""The single-line diagram. Busbars run downward and each element has a row, so any size stays legible."""

import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number, say
from apps.installations.ratings import ratings
from engine.case.face import ELEMENT_TYPES

_LEFT, _INDENT, _LABEL_WIDTH, _LABEL_CHARACTERS = 16, 66, 270, 38
_FIRST_ROW, _ROW, _TEXT_LINE = 66, 50, 15

# Each symbol runs from the busbar at x = 0 to the right.
_CIRCLE = "a11 11 0 1 0 22 0a11 11 0 1 0 -22 0"
_COIL = "a3.5 4.5 0 0 1 7 0" * 3
_MACHINE = f"M0 0H26{_CIRCLE}"
_SYMBOLS = {
    "transformer": f"M0 0H15{_CIRCLE}M29 0{_CIRCLE}M51 0H66",
    "line": "M0 0H66M26 6l5 -12M32 6l5 -12M38 6l5 -12",
    "blocking_circuit": f"M0 0H16M16 9V-8h7{_COIL}h7V9H37M37 3v12M31 3v12M31 9H16M51 0H66",
    "capacitor_bank": "M0 0H42M42 -11v22M49 -11v22M49 0H56",
    "detuned_bank": f"M0 0H13{_COIL}H42M42 -11v22M49 -11v22M49 0H56",
    "load": "M0 0H38V-8L54 0L38 8V0",
    "phase_load": "M0 0H38V-8L54 0L38 8V0M16 6l5 -12M22 6l5 -12",
    "rectifier_load": "M0 0H26M26 -12h24v24h-24zM32 -6v12l10 -6zM43 -6v12",
    "lighting": f"{_MACHINE}M29.2 -7.8L44.8 7.8M29.2 7.8L44.8 -7.8",
    "active_filter": "M0 0H26M26 -12h24v24h-24zM30 -3q4 -7 8 0t8 0M30 4q4 -7 8 0t8 0M35 9L41 -9",
    "measured_impedance": "M0 0H22M22 -7h30v14h-30z",
    "motor": _MACHINE,
    "generator": _MACHINE,
    "inverter": "M0 0H26M26 -12h24v24h-24zM26 12L50 -12M29 -5q2 -4 4 0t4 0M40 5h7M40 8h7",
}


@dataclass
class _Row:
    element: Mapping[str, Any]
    depth: int
    top: float
    heading: list[str]
    details: list[str]
    children: list["_Row"] = field(default_factory=list)

    @property
    def y(self) -> float:
        return self.top + _ROW / 2

    @property
    def bottom(self) -> float:
        return self.top + _ROW + _TEXT_LINE * max(0, len(self.heading) + len(self.details) - 2)


def diagram(equipment: Sequence[Mapping[str, Any]], nominal_kv: float | None) -> SafeString:
    return diagram_pages(equipment, nominal_kv, float("inf"))[0]


def diagram_pages(
    equipment: Sequence[Mapping[str, Any]], nominal_kv: float | None, page_height: float
) -> list[SafeString]:
    """Cut between rows into pieces of at most that height."""
    rows: list[_Row] = []
    top_rows = _lay_out(equipment, 0, rows, Counter())
    width = _LEFT + _INDENT * (1 + max((row.depth for row in rows), default=0)) + _LABEL_WIDTH
    cuts = [0.0]
    for row in rows:
        if row.bottom - cuts[-1] > page_height:
            cuts.append(row.top)
    cuts.append(rows[-1].bottom if rows else _FIRST_ROW + 20)
    pages = []
    for top, bottom in pairwise(cuts):
        page = svg.canvas(width, bottom - top, _("Single-line diagram"), top)
        if top == 0:
            _draw_grid(page, nominal_kv)
        _draw_busbar(page, _LEFT, _FIRST_ROW - 4, top_rows, top, bottom)
        for row in rows:
            if row.children:
                _draw_busbar(page, _LEFT + _INDENT * (row.depth + 1), row.y, row.children, top, bottom)
            if top <= row.top < bottom:
                _draw_row(page, row)
        pages.append(svg.markup(page))
    return pages


def _lay_out(
    equipment: Sequence[Mapping[str, Any]], depth: int, rows: list[_Row], seen: Counter[str]
) -> list[_Row]:
    placed = []
    for element in equipment:
        model = ELEMENT_TYPES[element["type"]]
        seen[model.letter] += 1
        heading = f"{model.letter}{seen[model.letter]} {element.get('name') or say(model.label)}"
        details = ", ".join(
            rating.replace(" ", "\xa0") if len(rating) < 25 else rating for rating in ratings(element)
        )
        row = _Row(
            element,
            depth,
            rows[-1].bottom if rows else _FIRST_ROW,
            textwrap.wrap(heading, _LABEL_CHARACTERS - 8),
            textwrap.wrap(details, _LABEL_CHARACTERS),
        )
        rows.append(row)
        row.children = _lay_out(element.get("equipment", ()), depth + 1, rows, seen)
        placed.append(row)
    return placed


def _draw_grid(page: svg.Node, nominal_kv: float | None) -> None:
    hatching = "M4 4h24v20h-24zM4 4l24 20M28 4L4 24M16 4l12 10l-12 10L4 14z"
    svg.path(page, f"{hatching}M{_LEFT} 24V{_FIRST_ROW}", width=1.2)
    svg.add(page, "circle", cx=_LEFT, cy=44, r=4.5, fill="#fff", stroke=svg.INK, stroke_width=1.5)
    svg.text(page, 38, 19, _("Public grid"), fill=svg.MUTED)
    voltage = f", {number(nominal_kv)} kV" if nominal_kv else ""
    svg.text(page, 38, 48, _("Connection point") + voltage, 13, font_weight="bold")


def _draw_busbar(page: svg.Node, x: float, start: float, rows: list[_Row], top: float, bottom: float) -> None:
    end = min(rows[-1].y + 8 if rows else start + 16, bottom)
    if end > max(start, top):
        svg.path(page, f"M{x} {max(start - 0.75, top):g}V{end:g}", svg.ACCENT, 4)


def _draw_row(page: svg.Node, row: _Row) -> None:
    element, x = row.element, _LEFT + _INDENT * row.depth
    kind = element["type"]
    if kind.endswith("_bank"):
        reactors = element.get("detuning_pct") or element.get("tuned_hz") or element.get("reactors_mh")
        kind = "detuned_bank" if reactors else "capacitor_bank"
    svg.path(page, _SYMBOLS[kind], transform=f"translate({x} {row.y:g})", stroke_linejoin="round")
    svg.add(page, "circle", cx=x, cy=row.y, r=3.5, fill=svg.INK)
    if _SYMBOLS[kind] == _MACHINE:
        svg.text(page, x + 37, row.y + 4.5, ELEMENT_TYPES[kind].letter, 13, text_anchor="middle")
    baseline = row.y - 3 if row.details else row.y + 4
    for index, line in enumerate(row.heading + row.details):
        size, weight, colour = (
            (13, "bold", svg.INK) if index < len(row.heading) else (12, "normal", svg.MUTED)
        )
        svg.text(
            page, x + _INDENT + 12, baseline + _TEXT_LINE * index, line, size, font_weight=weight, fill=colour
        )
