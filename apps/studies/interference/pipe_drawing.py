"""A pipe's voltage to soil as SVG, for the letter."""

import math

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.interference.ink import Legend, Points
from apps.studies.interference.pipe_figures import PipeFigure

_WIDTH = 640
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 628, 8, 178  # the edges of the plot
_LEGEND_TOP = _BOTTOM + 36
_LEGEND_COLUMNS = 3
_MOST_KM_STEPS, _MOST_VOLT_STEPS = 12, 6
_GRID = "#b8c4d0"
_LABEL_LETTER_WIDTH = 6.2  # on average


def pipe_svg(shown: PipeFigure) -> SafeString:
    """The curves with their limits, the earths and joints, and a legend."""
    lines = [*shown.curves, *shown.limits]
    all_marks = [*shown.fittings, shown.worst]
    legend = Legend([*lines, *all_marks], _LEGEND_COLUMNS)
    page = svg.canvas(_WIDTH, _LEGEND_TOP + legend.height, shown.title)
    _draw_axes(page, shown)
    for line in lines:
        line.stroke.draw(page, [_on_page(shown, piece) for piece in line.pieces])
    for marks in all_marks:
        for x, y in _on_page(shown, marks.points):
            marks.symbol.draw(page, x, y)
    _label_the_worst_place(page, shown)
    legend.draw(page, 4, _WIDTH, _LEGEND_TOP)
    return svg.markup(page)


def _on_page(shown: PipeFigure, points: Points) -> list[tuple[float, float]]:
    per_km = (_RIGHT - _LEFT) / shown.length_km
    per_volt = (_BOTTOM - _TOP) / shown.top_v
    return [(_LEFT + km * per_km, _BOTTOM - volts * per_volt) for km, volts in points]


def _label_the_worst_place(page: svg.Node, shown: PipeFigure) -> None:
    """Write the label on a white ground, which keeps it readable where a limit runs through it."""
    x, y = _on_page(shown, shown.worst.points)[0]
    width = _LABEL_LETTER_WIDTH * len(shown.worst_label)
    middle = x + shown.label_side * (8 + width / 2)
    svg.add(page, "rect", x=middle - width / 2, y=y - 23, width=width, height=14, fill="#fff")
    svg.text(page, middle, y - 12, shown.worst_label, 12, text_anchor="middle", font_weight="bold")


def _draw_axes(page: svg.Node, shown: PipeFigure) -> None:
    for km in _ticks(shown.length_km, _MOST_KM_STEPS):
        x, _y = _on_page(shown, [(km, 0)])[0]
        svg.path(page, f"M{x:.1f} {_TOP}V{_BOTTOM}", _GRID, 0.4)
        svg.text(page, x, _BOTTOM + 17, number(km), 10, text_anchor="middle")
    for volts in _ticks(shown.top_v, _MOST_VOLT_STEPS):
        _x, y = _on_page(shown, [(0, volts)])[0]
        svg.path(page, f"M{_LEFT} {y:.1f}H{_RIGHT}", _GRID, 0.4)
        svg.text(page, _LEFT - 10, y + 3.5, number(volts), 10, text_anchor="end")
    svg.path(page, f"M{_LEFT} {_TOP}H{_RIGHT}V{_BOTTOM}H{_LEFT}Z", svg.MUTED, 0.75)
    svg.text(page, (_LEFT + _RIGHT) / 2, _BOTTOM + 32, _("km along the pipe"), 11, text_anchor="middle")
    turned = svg.add(page, "g", transform=f"translate(11 {(_TOP + _BOTTOM) / 2}) rotate(-90)")
    svg.text(turned, 0, 0, _("Voltage to soil in V"), 11, text_anchor="middle")


def _ticks(end: float, most_steps: int) -> list[float]:
    """Round values from 0 to at most `end`, whose step is 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(end / most_steps))
    step = next(factor * power for factor in (1, 2, 5, 10) if end / (factor * power) <= most_steps)
    return [index * step for index in range(math.floor(end / step) + 1)]
