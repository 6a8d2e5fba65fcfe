"""The charts of a network."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import LINE_COLOURS, Chart, PlotlyDict, axis, figure, limit_line, scatter
from apps.core.language import number
from apps.networks import maps
from engine.arrays import Floats, Indices
from engine.propagation.face import Levels, NetworkSurvey, Unserved

_RINGS = (
    {"symbol": "circle-open", "size": 13, "color": svg.DANGER, "line": {"width": 2}},
    {"symbol": "diamond-open", "size": 20, "color": svg.ACCENT, "line": {"width": 2}},
)
_SHADES = ("#440154", "#3b528b", "#21918c", "#5ec962", "#d9c21a")


def _named(buses: NetworkSurvey | Unserved, row: int) -> str:
    return maps.hover_label(buses.ids[row], buses.names[row])


def _percent(value: float) -> str:
    return f"{number(value)}\N{NO-BREAK SPACE}%"


def _hover(survey: NetworkSurvey, rows: Indices, levels: Floats) -> dict[str, Any]:
    """The options of a trace that show each bus's id, name and level under the pointer."""
    texts = [f"{_named(survey, n)}: {_percent(round(levels[n], 3))}" for n in rows]
    return {"hovertext": texts, "hoverinfo": "text"}


def _shades(levels: Floats, rows: Indices) -> Iterator[tuple[str, str, Indices]]:
    """The buses in steps of level, the highest first, each step with its name and colour.

    Plotly's colour bar needs inline styles, which the Content-Security-Policy forbids.
    """
    edges = np.linspace(levels.min(), levels.max(), len(_SHADES) + 1)
    steps = np.digitize(levels[rows], edges[1:-1])
    for step in np.unique(steps)[::-1]:
        low, high = (number(round(each, 3)) for each in edges[step : step + 2])
        yield f"{low}–{high}\N{NO-BREAK SPACE}%", _SHADES[step], rows[steps == step]


def map_chart(
    survey: NetworkSurvey,
    unserved: Unserved | None,
    levels: Floats,
    caption: str,
    marked: Mapping[str, Collection[str]],
) -> Chart:
    """The network from above, coloured by level. `marked` gives up to two sets of buses to ring, by label.

    The buses that the transmitter does not serve are grey.
    """
    places = np.array(survey.places)
    ringed = {label: [n for n, each in enumerate(survey.ids) if each in ids] for label, ids in marked.items()}
    drawn = maps.drawn_buses(levels, [n for rows in ringed.values() for n in rows])

    def points(rows: Sequence[int] | Indices, **options: Any) -> PlotlyDict:
        return scatter(x=places[rows, 0].tolist(), y=places[rows, 1].tolist(), mode="markers", **options)

    data = [*_grey_part(survey, unserved), maps.branch_lines(survey.links, places)]
    for name, colour, shaded in _shades(levels, drawn):
        dot = {"color": colour, "size": 7}
        data.append(points(shaded, name=name, marker=dot, **_hover(survey, shaded, levels)))
    square = {"symbol": "square-open", "size": 16, "color": svg.INK}
    data.append(points([survey.transmitter], name=_("Transmitter"), hoverinfo="skip", marker=square))
    for (label, rows), ring in zip(ringed.items(), _RINGS, strict=False):
        if rows:
            data.append(points(rows[: maps.MOST_DRAWN], name=label, hoverinfo="skip", marker=ring))
    caption += maps.sample_note(len(survey.ids), len(unserved.ids) if unserved else 0)
    return maps.network_map(_("Network"), caption, data, is_laid_out=survey.is_laid_out)


def _grey_part(survey: NetworkSurvey, unserved: Unserved | None) -> Iterator[PlotlyDict]:
    """The branches and the buses that the transmitter does not serve. Their entry is the legend's last."""
    if unserved is None or not unserved.ids:
        return
    yield maps.branch_lines(unserved.links, np.array(survey.places + unserved.places), "#cfd6dd")
    rows = range(0, len(unserved.ids), math.ceil(len(unserved.ids) / maps.MOST_DRAWN))
    not_served = _("Not served")
    yield scatter(
        x=[unserved.places[row][0] for row in rows],
        y=[unserved.places[row][1] for row in rows],
        name=f"{not_served} ({len(unserved.ids)})",
        mode="markers",
        marker=maps.GREY_DOT,
        hovertext=[f"{_named(unserved, row)}: {not_served}" for row in rows],
        hoverinfo="text",
        legendrank=2000,  # Plotly's default is 1000
    )


def distance_chart(survey: NetworkSurvey, levels: Levels) -> Chart:
    """Each bus's level against its distance from the transmitter, at heavy and at light load."""
    km = np.array(survey.km)
    data = []
    curves = {_("Heavy load"): np.array(levels.heavy_pct), _("Light load"): np.array(levels.light_pct)}
    for (name, values), colour in zip(curves.items(), LINE_COLOURS, strict=False):
        rows = maps.drawn_buses(values)
        marker = {"size": 5, "color": colour}
        data.append(
            scatter(
                x=km[rows].tolist(),
                y=values[rows].tolist(),
                name=name,
                mode="markers",
                marker=marker,
                **_hover(survey, rows, values),
            )
        )
    bounds = sorted(set(levels.least_pct))
    if max(levels.light_pct) > levels.most_pct / 2:  # far above all levels, it would only squeeze the chart
        bounds.append(levels.most_pct)
    for bound in bounds:
        name = _("Limit %(limit)s") % {"limit": _percent(bound)}
        data.append(limit_line(name, bound, [0, float(km.max()) or 1]))
    layout = {
        "height": 360,
        "xaxis": axis(_("km from the transmitter")),
        "yaxis": axis(_("Level in % of Un")),
    }
    return Chart(
        _("Level by distance"),
        _("Along the shortest way.") + maps.sample_note(len(survey.ids)),
        figure(data, layout),
    )


def impedance_chart(frequency_hz: Floats, curves: Mapping[str, Floats], ripple_hz: Sequence[float]) -> Chart:
    """The impedance at a bus against frequency, with one curve in ohms for each name."""
    data = [
        scatter(x=frequency_hz.tolist(), y=ohm.tolist(), name=name, mode="lines", line={"color": colour})
        for (name, ohm), colour in zip(curves.items(), LINE_COLOURS, strict=False)
    ]
    line = {"dash": "dot", "color": svg.MUTED, "width": 1}
    marks = [
        {"type": "line", "x0": hz, "x1": hz, "yref": "paper", "y0": 0, "y1": 1, "line": line}
        for hz in ripple_hz
    ]
    layout = {
        "height": 360,
        "xaxis": axis(_("Frequency in Hz")),
        "yaxis": axis(_("Impedance in Ω"), rangemode="tozero"),
        "shapes": marks,
    }
    caption = _(
        "Of the file's network in its normal state, with the transmitter as a short circuit. Dotted "
        "lines are the ripple frequencies."
    )
    return Chart(_("Impedance"), caption, figure(data, layout))
