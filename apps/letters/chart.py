"""The letter's chart, drawn as SVG from the same curves as the page's. Plotly would need a browser."""

import math

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.assessments import curves
from apps.core import svg
from apps.core.language import number
from engine.report import Sweep

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 56, 630, 8, 236
_LEGEND_TOP, _LEGEND_ROW, _LEGEND_COLUMNS = 290, 16, 3


class _Plot:
    def __init__(self, sweep: Sweep) -> None:
        self.frequencies = sweep.frequency_hz
        self.low, self.high = curves.value_range(sweep)

    def x(self, hz: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * _share(hz, self.frequencies[0], self.frequencies[-1])

    def y(self, value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * _share(min(max(value, self.low), self.high), self.low, self.high)

    def points(self, values: list[float]) -> list[str]:
        return [f"{self.x(hz):.1f} {self.y(v):.1f}" for hz, v in zip(self.frequencies, values, strict=True)]


def sweep_svg(sweep: Sweep, ripple_hz: list[float]) -> SafeString:
    plot, title = _Plot(sweep), curves.value_title(sweep)
    traces = [trace for trace in sweep.traces if trace.ripple_hz is not None]
    rows = math.ceil((len(traces) + 2) / _LEGEND_COLUMNS)
    chart = svg.canvas(_WIDTH, _LEGEND_TOP + _LEGEND_ROW * rows - 8, title)
    least, greatest = (
        plot.points(curves.scaled(sweep, ohms)) for ohms in (sweep.least_ohm, sweep.greatest_ohm)
    )
    svg.path(chart, "M" + "L".join(least + greatest[::-1]) + "Z", "none", fill=curves.BAND)
    _draw_axes(chart, plot, sweep, title)
    legend = [(curves.band_name(sweep), curves.BAND, 8.0)]
    for index, trace in enumerate(traces):
        colour = curves.trace_colour(trace, index)
        svg.path(chart, "M" + "L".join(plot.points(curves.scaled(sweep, trace.impedance_ohm))), colour)
        legend.append((curves.trace_name(trace), colour, 1.5))
    if sweep.limit:
        svg.path(
            chart, f"M{_LEFT} {plot.y(sweep.limit):.1f}H{_RIGHT}", svg.DANGER, 1.25, stroke_dasharray="6 4"
        )
        legend.append((curves.limit_name(sweep.limit), svg.DANGER, 1.25))
    for hz in ripple_hz:
        svg.path(chart, f"M{plot.x(hz):.1f} {_TOP}V{_BOTTOM}", width=1, stroke_dasharray="2 3")
        turned = svg.add(chart, "g", transform=f"translate({plot.x(hz) - 4:.1f} {_TOP + 4}) rotate(-90)")
        svg.text(turned, 0, 0, f"{number(hz)} Hz", 10, text_anchor="end")
    for index, (name, colour, width) in enumerate(legend):
        row, column = divmod(index, _LEGEND_COLUMNS)
        x, y = _LEFT + 200 * column, _LEGEND_TOP + _LEGEND_ROW * row
        svg.path(chart, f"M{x} {y - 4}h20", colour, width)
        svg.text(chart, x + 26, y, name, 11)
    return svg.markup(chart)


def _draw_axes(chart: svg.Node, plot: _Plot, sweep: Sweep, title: str) -> None:
    for hz in curves.frequency_ticks(sweep):
        svg.path(chart, f"M{plot.x(hz):.1f} {_TOP}V{_BOTTOM}", "#b8c4d0", 0.4)
        svg.text(chart, plot.x(hz), _BOTTOM + 14, str(hz), 10, text_anchor="middle")
    for value in curves.value_ticks(plot.low, plot.high):
        svg.path(chart, f"M{_LEFT} {plot.y(value):.1f}H{_RIGHT}", "#b8c4d0", 0.4)
        svg.text(chart, _LEFT - 5, plot.y(value) + 3.5, number(value), 10, text_anchor="end")
    svg.path(chart, f"M{_LEFT} {_TOP}H{_RIGHT}V{_BOTTOM}H{_LEFT}Z", svg.MUTED, 0.75)
    svg.text(chart, (_LEFT + _RIGHT) / 2, _BOTTOM + 31, _("Frequency in Hz"), 11, text_anchor="middle")
    turned = svg.add(chart, "g", transform=f"translate(12 {(_TOP + _BOTTOM) / 2}) rotate(-90)")
    svg.text(turned, 0, 0, title, 11, text_anchor="middle")


def _share(value: float, low: float, high: float) -> float:
    return math.log(value / low) / math.log(high / low)
