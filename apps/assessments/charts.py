"""The Plotly figures of a report. No label holds users' text, since Plotly reads labels as markup."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go
from django.utils.translation import gettext as _

from apps.assessments import curves
from apps.core import svg
from apps.core.language import language, number, say
from engine.report import Report, Resonance, StateRanking, Sweep, describe_state
from engine.wording import rounded

_GRID = "#e3e8ee"
_PASSING = "#2e7d52"
_LONGEST_LABEL = 44


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    figure: dict[str, Any]
    resonances: list[Resonance] = field(default_factory=list)


def main_charts(report: Report) -> Iterator[Chart]:
    deciding = report.curves.sweeps[0]
    yield sweep_chart(deciding, report.curves.ripple_hz)
    for ranking in report.curves.rankings:
        if ranking.states:
            yield _ranking_chart(ranking, deciding)


def further_charts(report: Report) -> list[Chart]:
    return [sweep_chart(sweep, report.curves.ripple_hz) for sweep in report.curves.sweeps[1:]]


def sweep_chart(sweep: Sweep, ripple_hz: list[float]) -> Chart:
    x, (low, high) = sweep.frequency_hz, curves.value_range(sweep)
    least, greatest = curves.scaled(sweep, sweep.least_ohm), curves.scaled(sweep, sweep.greatest_ohm)
    data = [
        *_band(sweep, least, greatest, "y"),
        *_band(sweep, sweep.least_phase_deg, sweep.greatest_phase_deg, "y2"),
    ]
    for index, trace in enumerate(sweep.traces):
        name = curves.trace_name(trace)
        line = {"color": curves.trace_colour(trace, index), "width": 1.25 if trace.ripple_hz is None else 2}
        common = {"x": x, "name": name, "legendgroup": name, "mode": "lines", "line": line}
        data.append(go.Scatter(y=curves.scaled(sweep, trace.impedance_ohm), **common))
        data.append(go.Scatter(y=trace.phase_deg, yaxis="y2", showlegend=False, **common))
    if sweep.limit:
        line = {"color": svg.DANGER, "dash": "dash", "width": 1.5}
        name = curves.limit_name(sweep.limit)
        data.append(
            go.Scatter(
                x=[x[0], x[-1]], y=[sweep.limit] * 2, name=name, mode="lines", line=line, hoverinfo="skip"
            )
        )
    ticks = curves.value_ticks(low, high)
    layout = go.Layout(
        height=520,
        hovermode="x unified",
        xaxis=_axis(
            _("Frequency in Hz"),
            type="log",
            anchor="y2",
            tickvals=curves.frequency_ticks(sweep),
            tickformat="d",
            tickangle=0,
            hoverformat=".2f",
        ),
        yaxis=_axis(
            curves.value_title(sweep),
            type="log",
            domain=[0.33, 1],
            range=[math.log10(low), math.log10(high)],
            tickvals=ticks,
            ticktext=[number(tick) for tick in ticks],
            hoverformat=".3~r",
        ),
        yaxis2=_axis(
            _("Phase in °"),
            domain=[0, 0.27],
            range=[-98, 98],
            tickvals=[-90, -45, 0, 45, 90],
            tickformat="d",
            hoverformat=".1f",
        ),
        shapes=[
            {
                "type": "line",
                "x0": hz,
                "x1": hz,
                "y0": 0,
                "y1": 1,
                "yref": "paper",
                "line": {"dash": "dot", "width": 1.5},
            }
            for hz in ripple_hz
        ],
        annotations=[
            # On a logarithmic axis Plotly wants the logarithm for an annotation, but not for a shape.
            {
                "x": math.log10(hz),
                "y": 1,
                "yref": "paper",
                "yanchor": "top",
                "xanchor": "right",
                "textangle": -90,
            }
            | {"text": f"{number(hz)} Hz", "showarrow": False}
            for hz in ripple_hz
        ],
    )
    title, caption = _sweep_heading(sweep)
    return Chart(title, caption, _figure(data, layout), sweep.resonances)


def _sweep_heading(sweep: Sweep) -> tuple[str, str]:
    if sweep.view == "simplified":
        return _("Transformer and capacitors alone"), _("Seen from the connection point, without losses.")
    if sweep.view == "connection_point":
        return _("Seen from the connection point"), _(
            "Each dip is a series resonance that absorbs the signal."
        )
    title = _("Seen from the %(kv)s kV busbar") % {"kv": number(sweep.nominal_kv)}
    caption = _("With the grid behind it. Each peak is a parallel resonance that amplifies harmonics.")
    return f"{sweep.designator}: {title}" if sweep.designator else title, caption


def _band(sweep: Sweep, least: list[float], greatest: list[float], axis: str) -> list[go.Scatter]:
    line = {"color": "#8fb4d9", "width": 0.75}
    common = {"x": sweep.frequency_hz, "yaxis": axis, "mode": "lines", "line": line, "legendgroup": "band"}
    return [
        go.Scatter(y=least, name=_("Least"), showlegend=False, **common),
        go.Scatter(
            y=greatest,
            name=curves.band_name(sweep),
            hovertemplate=_("Greatest") + ": %{y}<extra></extra>",
            fill="tonexty",
            fillcolor=curves.BAND,
            showlegend=axis == "y",
            **common,
        ),
    ]


def _ranking_chart(ranking: StateRanking, sweep: Sweep) -> Chart:
    factors = curves.scaled(sweep, [state.impedance_ohm for state in ranking.states])
    labels, rows, limit = _state_labels(ranking), list(range(len(factors))), sweep.limit
    bars = go.Bar(
        x=factors,
        y=rows,
        orientation="h",
        marker={
            "color": [svg.ACCENT if not limit else svg.DANGER if f < limit else _PASSING for f in factors]
        },
        text=[number(rounded(factor, limit)) for factor in factors],
        textposition="auto",
        insidetextanchor="start",
        hovertext=[say(describe_state(state.state[:12])) for state in ranking.states],
        hoverinfo="text",
        showlegend=False,
    )
    data: list[go.Bar | go.Scatter] = [bars]
    if limit:
        line = {"color": svg.INK, "dash": "dash", "width": 1.5}
        name = curves.limit_name(limit)
        data.append(
            go.Scatter(x=[limit] * 2, y=[-1, len(rows)], name=name, mode="lines", line=line, hoverinfo="skip")
        )
    reach = min(max(factors), 3 * max(factors[0], limit or 0))
    layout = go.Layout(
        height=130 + 20 * len(rows),
        showlegend=True,
        xaxis=_axis(curves.value_title(sweep), range=[0, 1.12 * max(reach, limit or 0)]),
        yaxis=_axis(
            "",
            tickvals=rows,
            ticktext=labels,
            range=[len(rows) - 0.4, -0.6],
            showgrid=False,
            tickfont={"size": 11},
        ),
    )
    title = _("State by state at %(frequency)s Hz") % {"frequency": number(ranking.frequency_hz)}
    return Chart(title, _ranking_caption(ranking), _figure(data, layout))


def _state_labels(ranking: StateRanking) -> list[str]:
    """A large site's states are too long to write out, so each says how it differs from the worst."""
    worst = ranking.states[0].state
    labels = [say(describe_state(each.state, brief=True)) for each in ranking.states]
    if max(map(len, labels)) > _LONGEST_LABEL:
        changes = (
            [new for new, old in zip(each.state, worst, strict=True) if new != old] for each in ranking.states
        )
        labels = [
            _("with %(change)s") % {"change": say(describe_state(change, brief=True))}
            if change
            else _("Worst state")
            for change in changes
        ]
    return [label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…" for label in labels]


def _ranking_caption(ranking: StateRanking) -> str:
    if ranking.scope == "all":
        return _("Every operating state that draws signal current, the worst first.")
    if ranking.scope == "lowest":
        counts = {"shown": len(ranking.states), "count": ranking.state_count}
        return _("The %(shown)d worst of %(count)d operating states.") % counts
    return _("There are too many states to list. These are the worst and those one switching step from it.")


def _axis(title: str, **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6},
        "gridcolor": _GRID,
        "zeroline": False,
        "automargin": True,
        **options,
    }


def _figure(data: list[Any], layout: go.Layout) -> dict[str, Any]:
    layout.update(
        font={"family": svg.FONT, "color": svg.INK, "size": 12},
        margin={"l": 8, "r": 8, "t": 36, "b": 8},
        legend={"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        separators=". " if language() == "en" else ", ",
    )
    return {"data": [trace.to_plotly_json() for trace in data], "layout": layout.to_plotly_json()}
