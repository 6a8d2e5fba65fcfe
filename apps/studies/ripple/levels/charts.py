"""The charts of a network. Plotly reads hover texts as markup, so ids and names are escaped."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import LINE_COLOURS, Chart, PlotlyDict, axis, figure, scatter
from apps.core.language import number
from engine.arrays import Floats, Indices
from engine.propagation.face import Levels, NetworkSurvey

MOST_DRAWN = 5000
_SHADES = ("#440154", "#3b528b", "#21918c", "#5ec962", "#d9c21a")


def _drawn(levels: Floats, marked: Sequence[int] = ()) -> Indices:
    """Of a large network: both extremes, and an even sample of the rest."""
    order = np.argsort(levels)
    sample = order[:: 1 + len(order) // MOST_DRAWN]
    return np.unique(np.concatenate([order[:500], order[-500:], sample, marked[:MOST_DRAWN]]).astype(np.intp))


def _hover(survey: NetworkSurvey, rows: Indices, levels: Floats) -> dict[str, Any]:
    texts = [
        escape(f"{survey.ids[n]} {survey.names[n]}", quote=False) + f": {number(round(levels[n], 3))} %"
        for n in rows
    ]
    return {"hovertext": texts, "hoverinfo": "text"}


def _shades(levels: Floats, rows: Indices) -> Iterator[tuple[str, str, Indices]]:
    """Steps, since Plotly's colour bar needs inline styles, which the Content-Security-Policy forbids."""
    edges = np.linspace(levels.min(), levels.max(), len(_SHADES) + 1)
    steps = np.digitize(levels[rows], edges[1:-1])
    for step in np.unique(steps)[::-1]:
        low, high = (number(round(each, 3)) for each in edges[step : step + 2])
        yield f"{low}–{high} %", _SHADES[step], rows[steps == step]


def _sampled(survey: NetworkSurvey) -> str:
    return " " + _("Only a sample of the buses is drawn.") if len(survey.ids) > MOST_DRAWN else ""


def map_chart(
    survey: NetworkSurvey, levels: Floats, caption: str, marked: Mapping[str, Collection[str]]
) -> Chart:
    """`marked` gives up to two sets of buses to ring, by their label."""
    places = np.array(survey.places)
    ringed = {label: [n for n, each in enumerate(survey.ids) if each in ids] for label, ids in marked.items()}
    rows = _drawn(levels, [n for each in ringed.values() for n in each])
    links = survey.links if len(survey.ids) <= MOST_DRAWN else []
    x, y = ([value for link in links for value in (*places[link, n].tolist(), None)] for n in (0, 1))

    def points(rows: Sequence[int] | Indices, **options: Any) -> PlotlyDict:
        return scatter(x=places[rows, 0].tolist(), y=places[rows, 1].tolist(), mode="markers", **options)

    data = [
        scatter(
            x=x, y=y, mode="lines", line={"color": "#9aa7b4", "width": 1}, hoverinfo="skip", showlegend=False
        ),
        *(
            points(some, name=name, marker={"color": colour, "size": 7}, **_hover(survey, some, levels))
            for name, colour, some in _shades(levels, rows)
        ),
        points(
            [survey.transmitter],
            name=_("Transmitter"),
            hoverinfo="skip",
            marker={"symbol": "square-open", "size": 16, "color": svg.INK},
        ),
    ]
    for (label, some), symbol, colour in zip(
        ringed.items(), ("circle-open", "diamond-open"), (svg.DANGER, svg.ACCENT), strict=False
    ):
        ring = {
            "symbol": symbol,
            "size": 13 if symbol == "circle-open" else 20,
            "color": colour,
            "line": {"width": 2},
        }
        data += [points(some[:MOST_DRAWN], name=label, hoverinfo="skip", marker=ring)] if some else []
    shape = {} if survey.is_laid_out else {"scaleanchor": "x"}
    layout = {"height": 520, "xaxis": {"visible": False}, "yaxis": {"visible": False, **shape}}
    note = (
        " " + _("The file has too few coordinates, so the buses are laid out.") if survey.is_laid_out else ""
    )
    return Chart(_("Network"), caption + note + _sampled(survey), figure(data, layout))


def distance_chart(survey: NetworkSurvey, levels: Levels) -> Chart:
    km, data = np.array(survey.km), []
    curves = {_("Heavy load"): np.array(levels.heavy_pct), _("Light load"): np.array(levels.light_pct)}
    for (name, values), colour in zip(curves.items(), LINE_COLOURS, strict=False):
        rows = _drawn(values)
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
    bounds = sorted(set(levels.least_pct)) + [levels.most_pct] * (max(levels.light_pct) > levels.most_pct / 2)
    for bound in bounds:
        line = {"dash": "dash", "color": svg.DANGER, "width": 1}
        data.append(
            scatter(
                x=[0, float(km.max())],
                y=[bound] * 2,
                name=f"{_('Limit')} {number(bound)} %",
                mode="lines",
                line=line,
            )
        )
    layout = {
        "height": 360,
        "xaxis": axis(_("km from the transmitter")),
        "yaxis": axis(_("Level in % of Un")),
    }
    return Chart(
        _("Level by distance"), _("Along the shortest way.") + _sampled(survey), figure(data, layout)
    )


def impedance_chart(frequency_hz: Floats, curves: Mapping[str, Floats], ripple_hz: Sequence[float]) -> Chart:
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
