"""The Plotly figures of a report."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, assert_never

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import COMPACT_HEIGHT, Chart, PlotlyDict, axis, figure, limit_line, packed, scatter
from apps.core.language import language, number
from apps.studies.limit_chart import (
    STATUS_COLOURS,
    Row,
    Sides,
    after_remedy,
    has_figures,
    limit_chart,
    recommended_remedy,
    titled,
)
from apps.studies.ripple import curves
from apps.studies.ripple.state_chart import ranking_chart
from engine import Finding, Report
from engine.ripple.face import DetuningRegion, Sweep

_FACTOR_VIEWS = {"impedance_factor": "connection_point", "simplified_impedance_factor": "simplified"}
_SIDES = Sides(
    least={*_FACTOR_VIEWS, "one_transformer_out", "lowest_level", "network_lowest_level", "detuning"},
    either={"abnormal_level", "tolerance"},
)
_ROOM_AROUND_VALUES = 4  # the axis of the cause reaches this many times above and below what is marked


def cause_chart(report: Report) -> Chart | None:
    """The one compact chart that shows the deciding finding with its limit, or None if it has no figures.

    A factor is drawn against the frequency, and any other finding as a bar. Beside a failure stands the
    plant with the recommended remedy.
    """
    deciding = report.deciding_finding
    if deciding is None or not has_figures(deciding):
        return limit_chart(report, _SIDES)
    sweep = _first_sweep_of_each_view(report).get(_FACTOR_VIEWS.get(deciding.id, ""))
    if sweep and curves.shows_factor(sweep):
        return _factor_chart(report, deciding, sweep)
    return limit_chart(report, _SIDES, before=list(_without_the_installation(deciding)))


def _without_the_installation(finding: Finding) -> Iterator[Row]:
    """The level as it is today, if the finding's working has it. That of an applicant's report has not."""
    if finding.id.endswith(("lowest_level", "highest_level")):
        for step in finding.working:
            if step.name in ("before_pct", "measured_pct"):
                today = finding.model_copy(update={"value": step.value, "status": "info"})
                yield Row(_("Without the installation"), today)


def _factor_chart(report: Report, deciding: Finding, sweep: Sweep) -> Chart:
    """The least factor over an octave to either side of the signal, with a dot where it is judged."""
    ripple_hz = report.curves.ripple_hz
    sweep = curves.between(sweep, min(ripple_hz) / 2, 2 * max(ripple_hz))
    applied_for = curves.least_curve(
        sweep, _("As applied for"), STATUS_COLOURS.get(deciding.status, svg.ACCENT)
    )
    judged = [(applied_for, deciding), *_with_the_remedy(report, deciding, sweep)]
    marked = [each.value for _line, each in judged if each and each.value] + [deciding.limit or 1]
    value_range = (min(marked) / _ROOM_AROUND_VALUES, max(marked) * _ROOM_AROUND_VALUES)
    layout = _sweep_layout(sweep, ripple_hz, value_range)
    layout.update(height=COMPACT_HEIGHT, hovermode="closest")
    layout["xaxis"]["range"] = [math.log10(sweep.frequency_hz[end]) for end in (0, -1)]
    layout["yaxis"]["title"]["text"] = curves.factor_title("connection_point")  # the long name does not fit
    if len(ripple_hz) == 1:  # several would overlap unless they stand upright
        layout["annotations"][0].update(textangle=0, xshift=-2)
    data = [*(_trace(line) for line, _finding in judged), *_limit_line(sweep)]
    for line, finding in judged:
        if finding and finding.value and finding.frequency_hz:
            data.append(_dot(finding, line))
            layout["annotations"].append(_value_label(finding, line.colour))
    caption = _("The worst operating state. At the dotted ripple frequency, it must lie above the limit.")
    return Chart(titled(deciding), caption, figure(data, layout))


def _with_the_remedy(
    report: Report, deciding: Finding, sweep: Sweep
) -> Iterator[tuple[curves.Curve, Finding | None]]:
    """The recommended remedy's curve and finding. A remedy has a curve only in the first sweep's view."""
    remedy = recommended_remedy(report)
    if remedy and remedy.curve and sweep.view == report.curves.sweeps[0].view:
        values = curves.scaled(sweep, remedy.curve.least_ohm)
        line = curves.Curve(_("With the remedy"), curves.PASSING, remedy.curve.frequency_hz, values)
        yield line, after_remedy(deciding, remedy)


def _dot(finding: Finding, line: curves.Curve) -> PlotlyDict:
    return scatter(
        x=[finding.frequency_hz],
        y=[finding.value],
        name=line.name,
        legendgroup=line.name,
        mode="markers",
        marker={"color": line.colour, "size": 11, "line": {"color": "#fff", "width": 1.5}},
        showlegend=False,
    )


def _value_label(finding: Finding, colour: str) -> PlotlyDict:
    """The value beside its dot, on the side that is away from the limit."""
    is_below = (finding.value or 0) < (finding.limit or 0)
    return {
        "x": math.log10(finding.frequency_hz or 1),
        "y": math.log10(finding.value or 1),
        "text": finding.shown_value(language()),
        "xanchor": "left",
        "xshift": 8,
        "yshift": -10 if is_below else 10,
        "showarrow": False,
        "font": {"color": colour, "size": 14, "weight": 600},
        "bgcolor": "rgba(255,255,255,0.85)",
    }


def main_charts(report: Report) -> Iterator[Chart]:
    """The charts of the factor, where one applies: the first sweep, the states and the detunings."""
    if _has_a_factor(report):
        yield sweep_chart(report.curves.sweeps[0], report.curves.ripple_hz)
    yield from (ranking_chart(each) for each in report.curves.rankings if each.states and each.limit)
    yield from (_region_chart(region) for region in report.curves.detuning_regions)


def further_charts(report: Report) -> list[Chart]:
    """The charts of the other sweeps. Without a factor, only those that show a resonance are of use."""
    sweeps = report.curves.sweeps
    further = sweeps[1:] if _has_a_factor(report) else [each for each in sweeps if each.resonances]
    return [sweep_chart(sweep, report.curves.ripple_hz) for sweep in further]


def _has_a_factor(report: Report) -> bool:
    return any(map(curves.shows_factor, report.curves.sweeps[:1]))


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
    base = curves.divisor_ohm(sweep)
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
    data = [_trace(line) for line in lines]
    layout = _sweep_layout(sweep, ripple_hz, curves.value_range(sweep, lines))
    layout.update(height=380, hovermode="closest")
    return Chart(
        title,
        _("Each curve is the least value over all operating states."),
        figure([*data, *_limit_line(sweep)], layout),
    )


def _trace(line: curves.Curve) -> PlotlyDict:
    return scatter(
        x=packed(line.frequency_hz),
        y=packed(line.values),
        name=line.name,
        legendgroup=line.name,
        mode="lines",
        line={"color": line.colour, "width": 2},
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
    return [limit_line(curves.limit_name(sweep.limit), sweep.limit, ends)]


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
