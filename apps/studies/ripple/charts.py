"""The Plotly figures of a report."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, assert_never

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import Chart, PlotlyDict, axis, figure, packed, scatter
from apps.core.language import number
from apps.studies.ripple import curves
from apps.studies.ripple.state_chart import ranking_chart
from engine import Report
from engine.ripple.face import DetuningRegion, Sweep


def main_charts(report: Report) -> Iterator[Chart]:
    """The charts that are shown at once: the first sweep, the states and the permitted detunings."""
    yield from (sweep_chart(sweep, report.curves.ripple_hz) for sweep in report.curves.sweeps[:1])
    yield from (ranking_chart(ranking) for ranking in report.curves.rankings if ranking.states)
    yield from (_region_chart(region) for region in report.curves.detuning_regions)


def further_charts(report: Report) -> list[Chart]:
    """The charts of the other sweeps, which are one click away."""
    return [sweep_chart(sweep, report.curves.ripple_hz) for sweep in report.curves.sweeps[1:]]


def remedy_chart(report: Report) -> Chart | None:
    """The installation as applied for beside each remedy, or None if no remedy has a curve."""
    lines = curves.remedy_curves(report)
    if not lines or not report.curves.sweeps:
        return None
    sweep = curves.narrowed(report.curves.sweeps[0], lines[0])
    before = curves.least_curve(sweep, _("As applied for"), svg.DANGER)
    return _overlay(sweep, report.curves.ripple_hz, [before, *lines], _("Remedies"))


def comparison_chart(before: Report, after: Report) -> Chart | None:
    """The least impedance in two reports, or None unless both have the same kind of curve."""
    old = _first_sweep_of_each_view(before)
    new = _first_sweep_of_each_view(after)
    view = next((view for view in ("simplified", "connection_point") if view in old and view in new), None)
    if view is None:
        return None
    lines = [
        curves.least_curve(old[view], _("Before"), svg.MUTED),
        curves.least_curve(new[view], _("After"), svg.ACCENT),
    ]
    ripple_hz = sorted({*before.curves.ripple_hz, *after.curves.ripple_hz})
    return _overlay(new[view], ripple_hz, lines, _("Before and after"))


def _first_sweep_of_each_view(report: Report) -> dict[str, Sweep]:
    return {sweep.view: sweep for sweep in reversed(report.curves.sweeps)}


def sweep_chart(sweep: Sweep, ripple_hz: list[float]) -> Chart:
    """Impedance and phase against frequency: a band for all states, and a line for each traced state."""
    hz = packed(sweep.frequency_hz)
    base = sweep.base_ohm or 1
    data = [
        *_band(sweep, hz, packed(sweep.least_ohm, base), packed(sweep.greatest_ohm, base), "y"),
        *_band(sweep, hz, packed(sweep.least_phase_deg), packed(sweep.greatest_phase_deg), "y2"),
    ]
    for index, trace in enumerate(sweep.traces):
        name = curves.trace_name(trace)
        line = {"color": curves.trace_colour(trace, index), "width": 1.25 if trace.ripple_hz is None else 2}
        common = {"x": hz, "name": name, "legendgroup": name, "mode": "lines", "line": line}
        data.append(scatter(y=packed(trace.impedance_ohm, base), **common))
        data.append(scatter(y=packed(trace.phase_deg), yaxis="y2", showlegend=False, **common))
    widest_phase_deg = max(*sweep.greatest_phase_deg, -min(sweep.least_phase_deg))
    reach = 180 if widest_phase_deg > 95 else 90
    layout = _sweep_layout(sweep, ripple_hz, curves.value_range(sweep))
    layout.update(
        height=520,
        xaxis=layout["xaxis"] | {"anchor": "y2"},
        yaxis=layout["yaxis"] | {"domain": [0.33, 1]},
        yaxis2=axis(
            _("Phase in °"),
            domain=[0, 0.27],
            range=[-1.1 * reach, 1.1 * reach],
            dtick=reach / 2,
            hoverformat=".1f",
        ),
    )
    title, caption = _sweep_heading(sweep)
    return Chart(title, caption, figure([*data, *_limit_line(sweep)], layout), sweep.resonances)


def _overlay(sweep: Sweep, ripple_hz: list[float], lines: Sequence[curves.Curve], title: str) -> Chart:
    """Several curves on the axes of this sweep, with its limit."""
    data = [
        scatter(
            x=packed(line.frequency_hz),
            y=packed(line.values),
            name=line.name,
            mode="lines",
            line={"color": line.colour, "width": 2},
        )
        for line in lines
    ]
    layout = _sweep_layout(sweep, ripple_hz, curves.value_range(sweep, lines))
    layout.update(height=380, hovermode="closest")
    return Chart(
        title,
        _("Each curve is the least value over all operating states."),
        figure([*data, *_limit_line(sweep)], layout),
    )


def _sweep_layout(sweep: Sweep, ripple_hz: list[float], value_range: tuple[float, float]) -> PlotlyDict:
    """Logarithmic axes, with a dotted line at each ripple frequency."""
    ticks = curves.value_ticks(*value_range)
    marked = {"y0": 0, "y1": 1, "yref": "paper", "line": {"dash": "dot", "width": 1.5}}
    label = {
        "y": 1,
        "yref": "paper",
        "yanchor": "top",
        "xanchor": "right",
        "textangle": -90,
        "showarrow": False,
    }
    return {
        "hovermode": "x unified",
        "xaxis": axis(
            _("Frequency in Hz"),
            type="log",
            tickvals=curves.frequency_ticks(sweep),
            ticktext=[str(tick) for tick in curves.frequency_ticks(sweep)],
            tickangle=0,
            hoverformat=".2f",
        ),
        "yaxis": axis(
            curves.value_title(sweep),
            type="log",
            range=[math.log10(end) for end in value_range],
            tickvals=ticks,
            ticktext=[number(tick) for tick in ticks],
            hoverformat=".3~r",
        ),
        "shapes": [{"type": "line", "x0": hz, "x1": hz, **marked} for hz in ripple_hz],
        # On a logarithmic axis Plotly wants the logarithm for an annotation, but not for a shape.
        "annotations": [{"x": math.log10(hz), "text": f"{number(hz)} Hz", **label} for hz in ripple_hz],
    }


def _limit_line(sweep: Sweep) -> list[PlotlyDict]:
    if not sweep.limit:
        return []
    ends = [sweep.frequency_hz[0], sweep.frequency_hz[-1]]
    line = {"color": svg.DANGER, "dash": "dash", "width": 1.5}
    return [
        scatter(
            x=ends,
            y=[sweep.limit] * 2,
            name=curves.limit_name(sweep.limit),
            mode="lines",
            line=line,
            hoverinfo="skip",
        )
    ]


def _sweep_heading(sweep: Sweep) -> tuple[str, str]:
    """The chart's title and caption."""
    match sweep.view:
        case "simplified":
            title = _("Transformer and capacitors alone")
            caption = _("Seen from the connection point, without losses.")
        case "connection_point":
            title = _("Seen from the connection point")
            if sweep.phase:
                title += f", {sweep.phase}"
            caption = _("Each dip is a series resonance that absorbs the signal.")
        case "busbar":
            title = _("Seen from the %(kv)s kV busbar") % {"kv": number(sweep.nominal_kv)}
            if sweep.designator:
                title = f"{sweep.designator}: {title}"
            caption = _(
                "With the grid behind it. Each peak is a parallel resonance that amplifies harmonics."
            )
        case _:
            assert_never(sweep.view)
    return title, caption


def _band(
    sweep: Sweep, hz: PlotlyDict, least: PlotlyDict, greatest: PlotlyDict, on_axis: str
) -> list[PlotlyDict]:
    """Two traces with the area between them filled."""
    line = {"color": "#8fb4d9", "width": 0.75}
    common = {"x": hz, "yaxis": on_axis, "mode": "lines", "line": line, "legendgroup": "band"}
    return [
        scatter(y=least, name=_("Least"), showlegend=False, **common),
        scatter(
            y=greatest,
            name=curves.band_name(sweep),
            hovertemplate=_("Greatest") + ": %{y}<extra></extra>",
            fill="tonexty",
            fillcolor=curves.BAND,
            showlegend=on_axis == "y",
            **common,
        ),
    ]


def _region_chart(region: DetuningRegion) -> Chart:
    """The detunings that are permitted at each compensation ratio, and where this plant lies."""
    ratios = region.compensation_ratio
    top = 1.15 * max(14, *region.least_pct, *region.plant_detunings_pct)
    permitted: dict[str, Any] = {
        "mode": "lines",
        "fillcolor": "#d5eddf",
        "legendgroup": "permitted",
        "name": _("Permitted"),
    }
    edge = {"color": curves.PASSING, "width": 1.5}
    # The first trace is invisible. It is the top edge up to which the second is filled.
    data = [
        scatter(
            x=ratios,
            y=[top] * len(ratios),
            mode="lines",
            line={"width": 0},
            showlegend=False,
            hoverinfo="skip",
        ),
        scatter(x=ratios, y=region.least_pct, fill="tonexty", line=edge, **permitted),
    ]
    if region.greatest_pct:
        data.append(
            scatter(x=ratios, y=region.greatest_pct, fill="tozeroy", line=edge, showlegend=False, **permitted)
        )
    data.append(
        scatter(
            x=[region.plant_ratio] * len(region.plant_detunings_pct),
            y=region.plant_detunings_pct,
            name=_("This plant"),
            mode="markers",
            marker={"size": 13, "symbol": "diamond", "color": svg.INK},
            cliponaxis=False,
        )
    )
    layout = {
        "height": 340,
        "xaxis": axis(_("Compensation ratio k"), range=[0, ratios[-1]], hoverformat=".2f"),
        "yaxis": axis(_("Detuning p in %"), range=[0, top], hoverformat=".2f"),
    }
    title = _("Detuning against compensation ratio at %(frequency)s Hz") % {
        "frequency": number(region.frequency_hz)
    }
    caption = _("Where a bank with one detuning meets the simplified factor. Loads can shift the result.")
    return Chart(title, caption, figure(data, layout))
