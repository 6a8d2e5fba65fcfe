"""The letter's chart, drawn as SVG from the same curves as the page's. Plotly would need a browser."""

import math
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.ripple import curves
from engine.ripple.face import Sweep

_WIDTH = 640
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 630, 8, 236  # the edges of the plot
_LEGEND_TOP = 290
_LEGEND_ROW = 16
_LEGEND_COLUMNS = 2
_LIMIT_WIDTH = 1.25
_LIMIT_DASHES = "6 4"


class _LegendEntry(NamedTuple):
    name: str
    colour: str
    width: float
    dashes: str = "none"


class _Plot:
    """Places frequencies and values on the page. Both axes are logarithmic."""

    def __init__(self, sweep: Sweep, value_range: tuple[float, float]) -> None:
        self.frequencies = sweep.frequency_hz
        self.low, self.high = value_range

    def x(self, hz: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * _share(hz, self.frequencies[0], self.frequencies[-1])

    def y(self, value: float) -> float:
        """The height of a value. One beyond the axis is put at its end."""
        return _BOTTOM - (_BOTTOM - _TOP) * _share(min(max(value, self.low), self.high), self.low, self.high)

    def shape(self, frequency_hz: list[float], values: list[float]) -> str:
        """The SVG path of a curve."""
        return "M" + "L".join(
            f"{self.x(hz):.1f} {self.y(v):.1f}" for hz, v in zip(frequency_hz, values, strict=True)
        )


def sweep_svg(sweep: Sweep, ripple_hz: list[float]) -> SafeString:
    """The band of all states, with the worst state at each ripple frequency."""
    lines = [
        curves.Curve(
            curves.trace_name(trace),
            curves.trace_colour(trace, index),
            sweep.frequency_hz,
            curves.scaled(sweep, trace.impedance_ohm),
        )
        for index, trace in enumerate(sweep.traces)
        if trace.ripple_hz is not None
    ]
    return _draw(sweep, ripple_hz, lines, with_band=True)


def overlay_svg(sweep: Sweep, ripple_hz: list[float], others: list[curves.Curve]) -> SafeString:
    """The installation as applied for beside other curves, within their range of frequencies."""
    sweep = curves.narrowed(sweep, others[0])
    applied_for = curves.least_curve(sweep, _("As applied for"), svg.DANGER)
    return _draw(sweep, ripple_hz, [applied_for, *others], with_band=False)


def _draw(sweep: Sweep, ripple_hz: list[float], lines: list[curves.Curve], with_band: bool) -> SafeString:
    plot = _Plot(sweep, curves.value_range(sweep, () if with_band else lines))
    title = curves.value_title(sweep)
    legend_rows = math.ceil((len(lines) + 1 + with_band) / _LEGEND_COLUMNS)  # with room for the limit
    chart = svg.canvas(_WIDTH, _LEGEND_TOP + _LEGEND_ROW * legend_rows - 8, title)
    legend = []
    if with_band:
        _draw_band(chart, plot, sweep)
        legend.append(_LegendEntry(curves.band_name(sweep), curves.BAND, 8))
    _draw_axes(chart, plot, sweep, title)
    for line in lines:
        svg.path(chart, plot.shape(line.frequency_hz, line.values), line.colour)
        legend.append(_LegendEntry(line.name, line.colour, 1.5))
    if sweep.limit:
        across = f"M{_LEFT} {plot.y(sweep.limit):.1f}H{_RIGHT}"
        svg.path(chart, across, svg.DANGER, _LIMIT_WIDTH, stroke_dasharray=_LIMIT_DASHES)
        legend.append(_LegendEntry(curves.limit_name(sweep.limit), svg.DANGER, _LIMIT_WIDTH, _LIMIT_DASHES))
    for hz in ripple_hz:
        if sweep.frequency_hz[0] <= hz <= sweep.frequency_hz[-1]:
            _mark_frequency(chart, plot, hz)
    _draw_legend(chart, legend)
    return svg.markup(chart)


def _draw_band(chart: svg.Node, plot: _Plot, sweep: Sweep) -> None:
    """Fill the outline that runs out along the least values and back along the greatest."""
    frequency_hz = sweep.frequency_hz + sweep.frequency_hz[::-1]
    values = curves.scaled(sweep, sweep.least_ohm + sweep.greatest_ohm[::-1])
    svg.path(chart, plot.shape(frequency_hz, values) + "Z", "none", fill=curves.BAND)


def _mark_frequency(chart: svg.Node, plot: _Plot, hz: float) -> None:
    svg.path(chart, f"M{plot.x(hz):.1f} {_TOP}V{_BOTTOM}", width=1, stroke_dasharray="2 3")
    turned = svg.add(chart, "g", transform=f"translate({plot.x(hz) - 4:.1f} {_TOP + 4}) rotate(-90)")
    svg.text(turned, 0, 0, f"{number(hz)} Hz", 10, text_anchor="end")


def _draw_legend(chart: svg.Node, legend: list[_LegendEntry]) -> None:
    for index, entry in enumerate(legend):
        row, column = divmod(index, _LEGEND_COLUMNS)
        x, y = _LEFT + 290 * column, _LEGEND_TOP + _LEGEND_ROW * row
        svg.path(chart, f"M{x} {y - 4}h20", entry.colour, entry.width, stroke_dasharray=entry.dashes)
        svg.text(chart, x + 26, y, entry.name, 11)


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
    """How far along a logarithmic axis the value lies, from 0 to 1."""
    return math.log(value / low) / math.log(high / low)
