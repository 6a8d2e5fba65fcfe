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
from apps.core.language import number
from apps.installations.ratings import label_of, power_limits, ratings
from engine.case.face import ELEMENT_TYPES

# Lengths are in the units of the SVG.
_LEFT = 16  # where the first busbar runs
_INDENT = 66  # from one busbar to the next, which is the length of a symbol
_LABEL_WIDTH = 270
_FIRST_ROW = 66  # below the symbol of the public grid
_ROW = 50  # the height of a row with up to two lines of text
_TEXT_LINE = 15
_LABEL_CHARACTERS = 38
_UNBROKEN_CHARACTERS = 25  # a shorter rating stays on one line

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
    "battery": "M0 0H26M26 -8h24v16h-24zM50 -3h3v6h-3M30 0h5M41 0h6M44 -3v6",
    "wallbox": "M0 0H26M26 -12h24v24h-24zM40 -8l-6 9h8l-6 8",
    "heat_pump": f"{_MACHINE}M31 -9L47.5 -3.5M31 9L47.5 3.5",
    "inverter": "M0 0H26M26 -12h24v24h-24zM26 12L50 -12M29 -5q2 -4 4 0t4 0M40 5h7M40 8h7",
}


@dataclass
class _PlacedElement:
    """An element with its row in the diagram and the lines of its label."""

    element: Mapping[str, Any]
    depth: int
    top: float
    heading: list[str]
    details: list[str]
    children: list["_PlacedElement"] = field(default_factory=list)

    @property
    def y(self) -> float:
        """The height of its symbol."""
        return self.top + _ROW / 2

    @property
    def bottom(self) -> float:
        """Where the next row begins. A long label makes a row higher."""
        return self.top + _ROW + _TEXT_LINE * max(0, len(self.heading) + len(self.details) - 2)


def diagram(installation: Mapping[str, Any], nominal_kv: float | None) -> SafeString:
    """The whole diagram as one SVG."""
    return diagram_pages(installation, nominal_kv, float("inf"))[0]


def diagram_pages(
    installation: Mapping[str, Any], nominal_kv: float | None, page_height: float
) -> list[SafeString]:
    """The diagram as one SVG for each page. It is cut between rows, so that none exceeds `page_height`."""
    rows: list[_PlacedElement] = []
    top_rows = _lay_out(installation["equipment"], 0, rows, Counter())
    width = _LEFT + _INDENT * (1 + max((row.depth for row in rows), default=0)) + _LABEL_WIDTH
    pages = []
    for top, bottom in pairwise(_page_edges(rows, page_height)):
        page = svg.canvas(width, bottom - top, _("Single-line diagram"), top)
        if top == 0:
            _draw_grid(page, nominal_kv)
            _draw_limits(page, installation)
        _draw_busbar(page, _LEFT, _FIRST_ROW - 4, top_rows, top, bottom)
        for row in rows:
            if row.children:
                _draw_busbar(page, _LEFT + _INDENT * (row.depth + 1), row.y, row.children, top, bottom)
            if top <= row.top < bottom:
                _draw_row(page, row)
        pages.append(svg.markup(page))
    return pages


def _page_edges(rows: list[_PlacedElement], page_height: float) -> list[float]:
    """The height at which each page begins, and that at which the last one ends."""
    edges = [0.0]
    for row in rows:
        if row.bottom - edges[-1] > page_height:
            edges.append(row.top)
    edges.append(rows[-1].bottom if rows else _FIRST_ROW + 20)
    return edges


def _lay_out(
    equipment: Sequence[Mapping[str, Any]], depth: int, rows: list[_PlacedElement], seen: Counter[str]
) -> list[_PlacedElement]:
    """Append the elements and all below them to `rows`, and return the rows of these elements alone.

    `seen` counts the elements by their letter, which gives the designators T1, T2 and so on.
    """
    placed = []
    for element in equipment:
        model = ELEMENT_TYPES[element["type"]]
        seen[model.letter] += 1
        heading = f"{model.letter}{seen[model.letter]} {element.get('name') or label_of(element)}"
        details = ", ".join(
            rating.replace(" ", "\xa0") if len(rating) < _UNBROKEN_CHARACTERS else rating
            for rating in ratings(element)
        )
        row = _PlacedElement(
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
    """Draw the public grid and the connection point, above the first row."""
    hatching = "M4 4h24v20h-24zM4 4l24 20M28 4L4 24M16 4l12 10l-12 10L4 14z"
    svg.path(page, f"{hatching}M{_LEFT} 24V{_FIRST_ROW}", width=1.2)
    svg.add(page, "circle", cx=_LEFT, cy=44, r=4.5, fill="#fff", stroke=svg.INK, stroke_width=1.5)
    svg.text(page, 38, 19, _("Public grid"), fill=svg.MUTED)
    voltage = f", {number(nominal_kv)}\N{NO-BREAK SPACE}kV" if nominal_kv else ""
    svg.text(page, 38, 48, _("Connection point") + voltage, 13, font_weight="bold")


def _draw_limits(page: svg.Node, installation: Mapping[str, Any]) -> None:
    """Write the export and import limit below the connection point, which is where they hold."""
    if limits := power_limits(installation):
        text = ", ".join(f"{label} {value}" for label, value in limits)
        svg.text(page, 38, 48 + _TEXT_LINE, text, 12, fill=svg.MUTED)


def _draw_busbar(
    page: svg.Node, x: float, start: float, rows: list[_PlacedElement], top: float, bottom: float
) -> None:
    """Draw a busbar from `start` to the last of its rows, as far as it lies between `top` and `bottom`."""
    end = min(rows[-1].y + 8 if rows else start + 16, bottom)
    if end > max(start, top):
        svg.path(page, f"M{x} {max(start - 0.75, top):g}V{end:g}", svg.ACCENT, 4)


def _draw_row(page: svg.Node, row: _PlacedElement) -> None:
    """Draw an element's symbol at its busbar, and its label beside it."""
    x = _LEFT + _INDENT * row.depth
    symbol = _symbol_of(row.element)
    svg.path(page, symbol, transform=f"translate({x} {row.y:g})", stroke_linejoin="round")
    svg.add(page, "circle", cx=x, cy=row.y, r=3.5, fill=svg.INK)
    if symbol == _MACHINE:
        letter = ELEMENT_TYPES[row.element["type"]].letter
        svg.text(page, x + 37, row.y + 4.5, letter, 13, text_anchor="middle")
    _draw_label(page, row, x + _INDENT + 12)


def _symbol_of(element: Mapping[str, Any]) -> str:
    """The element's SVG path. Some appliances have their own, and a bank's shows whether it has reactors."""
    if element.get("appliance") in _SYMBOLS:
        return _SYMBOLS[element["appliance"]]
    if element["type"].endswith("_bank"):
        has_reactors = element.get("detuning_pct") or element.get("tuned_hz") or element.get("reactors_mh")
        return _SYMBOLS["detuned_bank" if has_reactors else "capacitor_bank"]
    return _SYMBOLS[element["type"]]


def _draw_label(page: svg.Node, row: _PlacedElement, x: float) -> None:
    first_baseline = row.y - 3 if row.details else row.y + 4
    for index, line in enumerate(row.heading + row.details):
        y = first_baseline + _TEXT_LINE * index
        if index < len(row.heading):
            svg.text(page, x, y, line, 13, font_weight="bold", fill=svg.INK)
        else:
            svg.text(page, x, y, line, 12, font_weight="normal", fill=svg.MUTED)
