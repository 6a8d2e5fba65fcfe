"""The letter's chart, drawn as SVG from the same curves as the page's. Plotly would need a browser."""

import math

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.ripple import curves
from engine.ripple.face import Sweep

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 56, 630, 8, 236
_LEGEND_TOP, _LEGEND_ROW, _LEGEND_COLUMNS = 290, 16, 2


class _Plot:
    def __init__(self, sweep: Sweep, value_range: tuple[float, float]) -> None:
        self.frequencies = sweep.frequency_hz
        self.low, self.high = value_range

    def x(self, hz: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * _share(hz, self.frequencies[0], self.frequencies[-1])

    def y(self, value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * _share(min(max(value, self.low), self.high), self.low, self.high)

    def shape(self, frequency_hz: list[float], values: list[float]) -> str:
        return "M" + "L".join(
            f"{self.x(hz):.1f} {self.y(v):.1f}" for hz, v in zip(frequency_hz, values, strict=True)
        )


def sweep_svg(sweep: Sweep, ripple_hz: list[float]) -> SafeString:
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
    sweep = curves.narrowed(sweep, others[0])
    return _draw(
        sweep,
        ripple_hz,
        [curves.least_curve(sweep, _("As applied for"), svg.DANGER), *others],
        with_band=False,
    )


def _draw(sweep: Sweep, ripple_hz: list[float], lines: list[curves.Curve], with_band: bool) -> SafeString:
    plot, title = (
        _Plot(sweep, curves.value_range(sweep, () if with_band else lines)),
        curves.value_title(sweep),
    )
    rows = math.ceil((len(lines) + 1 + with_band) / _LEGEND_COLUMNS)
    chart = svg.canvas(_WIDTH, _LEGEND_TOP + _LEGEND_ROW * rows - 8, title)
    legend = [(line.name, line.colour, 1.5) for line in lines]
    if with_band:
        around = curves.scaled(sweep, sweep.least_ohm + sweep.greatest_ohm[::-1])
        svg.path(
            chart,
            plot.shape(sweep.frequency_hz + sweep.frequency_hz[::-1], around) + "Z",
            "none",
            fill=curves.BAND,
        )
        legend.insert(0, (curves.band_name(sweep), curves.BAND, 8))
    _draw_axes(chart, plot, sweep, title)
    for line in lines:
        svg.path(chart, plot.shape(line.frequency_hz, line.values), line.colour)
    if sweep.limit:
        svg.path(
            chart, f"M{_LEFT} {plot.y(sweep.limit):.1f}H{_RIGHT}", svg.DANGER, 1.25, stroke_dasharray="6 4"
        )
        legend.append((curves.limit_name(sweep.limit), svg.DANGER, 1.25))
    for hz in (hz for hz in ripple_hz if sweep.frequency_hz[0] <= hz <= sweep.frequency_hz[-1]):
        svg.path(chart, f"M{plot.x(hz):.1f} {_TOP}V{_BOTTOM}", width=1, stroke_dasharray="2 3")
        turned = svg.add(chart, "g", transform=f"translate({plot.x(hz) - 4:.1f} {_TOP + 4}) rotate(-90)")
        svg.text(turned, 0, 0, f"{number(hz)} Hz", 10, text_anchor="end")
    for index, (name, colour, width) in enumerate(legend):
        row, column = divmod(index, _LEGEND_COLUMNS)
        x, y = _LEFT + 290 * column, _LEGEND_TOP + _LEGEND_ROW * row
        svg.path(
            chart, f"M{x} {y - 4}h20", colour, width, stroke_dasharray="6 4" if width == 1.25 else "none"
        )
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
